"""From the cells of a table to a roster, by the same steps as for ballots."""

import difflib
import functools
from collections.abc import Iterable, Sequence
from itertools import compress
from typing import Any

import attrs
import numpy as np

from sce_core import Election, Finding, Roster, Source, name_key

from .. import header, headings, rows, stems, totals
from ..doubts import settle
from ..table import Column, Table, named, some
from . import counts, lists, long, people, signups, terms, wishes


def read(source: Source, cells: Iterable[Sequence[str]], election: Election) -> Roster:
    table = Table.of(source, cells)
    roster, table = settle(table, functools.partial(_read, election))
    return attrs.evolve(roster, findings=tuple(table.findings))


def names(source: Source, cells: Iterable[Sequence[str]]) -> list[str]:
    """Who is in a roster, where there are no ballots to tell."""
    return settle(Table.of(source, cells), people.listed)[0]


def _read(election: Election, table: Table) -> Roster:
    directory = people.People(election, table)
    if sheet := signups.find(table, directory):
        return signups.read(sheet, directory)
    columns, title, seats = _columns(table, directory)
    table = columns[0].table
    ignored = named(columns, "ignore", strict=not table.turned)
    used = named(columns, "use", strict=not table.turned)
    free = _without(columns, ignored)
    if not free:
        raise table.source.error("Every column is passed over.")
    who = people.column_of(free, directory)
    kept = _kept(columns, table.given("columns"))
    free = _without(free, who + kept)
    if wanted := set(map(name_key, table.given("terms"))):
        used += [c for c in free if wanted & set(map(name_key, (c.heading, *c.head.parts[-1:])))]
    headed = who[0].key in ("candidate", "candidates")
    numbers = counts.columns_in(_without(free, used), headed)
    free = _without(free, numbers.values())
    # The product's own form, in which a blank is no wish and every name is a candidate's.
    own = headed or bool(numbers)
    if not (who[1:] or kept or numbers or used) and (wide := long.widened(who[0], free)):
        columns, who, free, used, own = wide, wide[:1], wide[1:], wide[1:], False
    grid = terms.among(free, used, own)
    lister = lists.find(free, used, grid)
    ids = people.rows_of(who, directory, strict=own)
    if seats and (lister or who[0].table is not table):
        raise table.source.error("A row of seats needs a column for each term.", seats.place(0, 0))
    parts: dict[str, Any]
    if lister:
        grid = [lister]
        when, unavailable = lists.read(lister, ids)
        parts = {"unavailable": {key: away for key, away in unavailable.items() if away}}
    else:
        when = terms.names(grid, own)
        if grid and not election.voted:
            counts.doubt_the_people(grid, ids)
        plain = own or (who[0].key == "name" and len(grid) == len(free) and not table.turned)
        free_blank = bool(numbers) or (plain and any(map(wishes.refuses, grid)))
        parts = _wishes(grid, when, ids, free_blank, "" if own else title)
    parts |= {part: counts.numbers_in(column, ids) for part, column in numbers.items()}
    kept += [column for column in _without(free, grid) if column.heading and column.counts]
    only_names = not (election.voted or free)
    if not (when or numbers or only_names or (kept and (own or table.given("columns")))):
        raise table.source.error("It has no terms. Head a column with each, as in: name,Mon,Tue")
    roles = {
        **dict.fromkeys(kept, "kept for constraints"),
        **dict.fromkeys(ignored, "passed over, as asked"),
        **dict.fromkeys(who, "candidate"),
        **dict.fromkeys(grid, "list of terms" if lister else "term"),
        **{column: part.replace("_", "-") for part, column in numbers.items()},
    }
    table.findings.extend(
        Finding("column", c.heading, roles.get(c, "detail (empty)"), c.where) for c in columns
    )
    return Roster(
        terms=when,
        **parts,
        seats=counts.seats_in(seats, grid) if seats else (),
        columns={_facts(c): _texts(c, ids) for c in sorted(kept, key=lambda c: c.index)},
    )


def _without(columns: list[Column], others: Iterable[Column]) -> list[Column]:
    gone = set(others)
    return [column for column in columns if column not in gone]


def _facts(column: Column) -> str:
    """What a constraint calls a column."""
    return column.head.parts[-1] if column.head.question else column.heading


def _columns(table: Table, directory: people.People) -> tuple[list[Column], str, Table | None]:
    """The columns of the table with a row a person, the title above it, and its row of seats."""
    table, anchor, body = people.orient(table, directory)
    table, heads, _ = header.from_header(table, anchor, body)
    title = next((f.text for f in table.findings if f.meaning == "above the header"), "")
    table, seats = counts.without_seats(table, directory)
    if table.turned:
        table = _without_details(table, directory)
    # A candidate's row is no total, whatever their name.
    starts = [[table.texts[code] for code in codes] for codes in table.codes[:, :3].tolist()]
    known = {
        row
        for row, texts in enumerate(starts)
        if directory.matches(texts[0])
        or any(t[:1].isalpha() and directory.matches(t) for t in texts)
    }
    table = rows.answers(table, known)
    columns = [Column(table, index, head) for index, head in enumerate(stems.split(heads))]
    return [column for column in columns if column.heading or column.counts], title, seats


def _without_details(table: Table, directory: people.People) -> Table:
    """Turned round, the file's columns of remarks and totals stand among the people."""
    given = set(map(name_key, table.given("ignore")))
    keep = [0]
    for row in range(1, len(table.rows)):
        label, line = table.texts[table.codes[row, 0]], name_key(table.line(row))
        if given & {name_key(label), line, line.removeprefix("column")}:
            table.pass_over(row, "as asked")
        elif not directory.matches(label) and (
            headings.is_known(label) or totals.TOTAL.match(label)
        ):
            table.pass_over(row, "no person")
        else:
            keep.append(row)
    return table.only(keep)


def _kept(columns: list[Column], wanted: Sequence[str]) -> list[Column]:
    """The columns that a constraint names."""
    by_key = {name_key(_facts(column)): column for column in columns if column.heading}
    for text in wanted:
        if name_key(text) not in by_key:
            close = difflib.get_close_matches(name_key(text), by_key, n=1, cutoff=0)
            hint = f" Did you mean {by_key[close[0]].heading!r}?" if close else ""
            known = some([column.label for column in by_key.values()])
            raise columns[0].table.source.error(f"It has no column {text!r}.{hint} It has {known}.")
    return list({by_key[name_key(text)]: None for text in wanted})


def _wishes(
    grid: list[Column], names: list[str], ids: dict[int, str], free_blank: bool, title: str
) -> dict[str, Any]:
    """For each part of a roster, the terms in which each candidate has that wish."""
    if not (grid and ids):
        return {}
    block = grid[0].table.codes[1:, [column.index for column in grid]][list(ids)]
    meanings = wishes.read(
        grid, np.unique(block).tolist(), free_blank, grid[0].head.question or title
    )

    def wishing(wish: str) -> dict[str, list[str]]:
        cells = np.isin(block, [code for code, meaning in meanings.items() if meaning == wish])
        rows = zip(ids.values(), cells.tolist(), strict=True)
        return {key: list(compress(names, row)) for key, row in rows if any(row)}

    return {part: wishing(wish) for wish, part in wishes.PARTS.items()}


def _texts(column: Column, ids: dict[int, str]) -> dict[str, str]:
    codes, texts = column.codes.tolist(), column.table.texts
    return {key: texts[codes[row]] for row, key in ids.items() if codes[row]}
