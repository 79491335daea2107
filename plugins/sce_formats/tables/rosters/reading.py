"""From the cells of a table to a roster, by the same steps as for ballots."""

import difflib
import functools
import re
from collections.abc import Iterable, Sequence
from itertools import compress

import attrs
import numpy as np

from sce_core import Election, Finding, Roster, Source, name_key

from .. import header, headings, rows, stems, totals
from ..doubts import settle
from ..table import Column, Table, named, some
from . import lists, long, people, signups, terms, wishes

_NUMBERS = ("limit", "served")


def read(source: Source, cells: Iterable[Sequence[str]], election: Election) -> Roster:
    table = Table.of(source, cells)
    roster, table = settle(table, functools.partial(_read, election))
    return attrs.evolve(roster, findings=tuple(table.findings))


def _read(election: Election, table: Table) -> Roster:
    directory = people.People(election, table)
    if sheet := signups.find(table, directory):
        return signups.read(sheet, directory)
    columns, title = _columns(table, directory)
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
    numbers = _numbers(_without(free, used))
    free = _without(free, numbers.values())
    # The product's own form, in which a blank is no wish and every name is a candidate's.
    own = who[0].key in ("candidate", "candidates") or bool(numbers)
    if not (who[1:] or kept or numbers or used) and (wide := long.widened(who[0], free)):
        columns, who, free, used, own = wide, wide[:1], wide[1:], wide[1:], False
    grid = terms.among(free, used, own)
    lister = lists.find(free, used, grid)
    ids = people.rows_of(who, directory, strict=own)
    must: dict[str, list[str]] = {}
    if lister:
        grid = [lister]
        names, unavailable = lists.read(lister, ids)
    else:
        names = terms.names(grid, own)
        plain = own or (who[0].key == "name" and len(grid) == len(free) and not table.turned)
        free_blank = bool(numbers) or (plain and any(map(wishes.refuses, grid)))
        unavailable, must = _wishes(grid, names, ids, free_blank, "" if own else title)
    kept += [column for column in _without(free, grid) if column.heading and column.counts]
    if not (names or numbers or (kept and (own or table.given("columns")))):
        raise table.source.error("It has no terms. Head a column with each, as in: name,Mon,Tue")
    roles = {
        **dict.fromkeys(kept, "kept for constraints"),
        **dict.fromkeys(ignored, "passed over, as asked"),
        **dict.fromkeys(who, "candidate"),
        **dict.fromkeys(grid, "list of terms" if lister else "term"),
        **{column: heading for heading, column in numbers.items()},
    }
    table.findings.extend(
        Finding("column", c.heading, roles.get(c, "detail (empty)"), c.where) for c in columns
    )
    return Roster(
        terms=names,
        unavailable={key: when for key, when in unavailable.items() if when},
        must=must,
        limit=_counts(numbers.get("limit"), ids),
        served=_counts(numbers.get("served"), ids),
        columns={_facts(c): _texts(c, ids) for c in sorted(kept, key=lambda c: c.index)},
    )


def _without(columns: list[Column], others: Iterable[Column]) -> list[Column]:
    gone = set(others)
    return [column for column in columns if column not in gone]


def _facts(column: Column) -> str:
    """What a constraint calls a column."""
    return column.head.parts[-1] if column.head.question else column.heading


def _columns(table: Table, directory: people.People) -> tuple[list[Column], str]:
    """The columns of the table with a row a person, and the title above it."""
    table, anchor, body = people.orient(table, directory)
    table, heads, _ = header.from_header(table, anchor, body)
    title = next((f.text for f in table.findings if f.meaning == "above the header"), "")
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
    return [column for column in columns if column.heading or column.counts], title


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


def _numbers(columns: list[Column]) -> dict[str, Column]:
    """The columns `limit` and `served`."""
    found: dict[str, Column] = {}
    for column in columns:
        if column.key in _NUMBERS:
            if found.setdefault(column.key, column) is not column:
                raise column.error(f"A second column is headed {column.label}. Rename one.")
        elif column.key.isalpha() and len(column.key) < 10 and column.kinds <= {"number"}:
            for close in difflib.get_close_matches(column.key, _NUMBERS, n=1, cutoff=0.8):
                fault = f"{column.label} is no known heading. Did you mean {close!r}? Correct it."
                raise column.ask(fault, column.ignored())
    return found


def _wishes(
    grid: list[Column], names: list[str], ids: dict[int, str], free_blank: bool, title: str
) -> tuple[dict[str, list[str]], dict[str, list[str]]]:
    """The terms in which each candidate cannot serve, and those in which they must."""
    if not (grid and ids):
        return {}, {}
    block = grid[0].table.codes[1:, [column.index for column in grid]][list(ids)]
    meanings = wishes.read(
        grid, np.unique(block).tolist(), free_blank, grid[0].head.question or title
    )

    def wishing(wish: str) -> dict[str, list[str]]:
        cells = np.isin(block, [code for code, meaning in meanings.items() if meaning == wish])
        rows = zip(ids.values(), cells.tolist(), strict=True)
        return {key: list(compress(names, row)) for key, row in rows if any(row)}

    return wishing("no"), wishing("must")


def _texts(column: Column, ids: dict[int, str]) -> dict[str, str]:
    codes, texts = column.codes.tolist(), column.table.texts
    return {key: texts[codes[row]] for row, key in ids.items() if codes[row]}


def _counts(column: Column | None, ids: dict[int, str]) -> dict[str, int]:
    found = {}
    for row, key in ids.items():
        if column and (text := column.table.texts[column.codes[row]]):
            if not (number := re.fullmatch(r"(\d{1,9})([.,]0{1,2})?(E\+00)?", text)):
                raise column.error(
                    f"{column.key} must be a whole number of terms, not {text!r}.", row
                )
            found[key] = int(number[1])
    return found
