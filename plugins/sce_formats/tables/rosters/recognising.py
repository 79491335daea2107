"""Proposes the header, the rows and a role for each column of a roster."""

import difflib
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sce_core import name_key

from .. import header, headings, rows, stems, totals
from ..cast import Cast, role
from ..table import ABOVE, Column, Table, named, some
from . import counts, lists, long, people, signups, terms, wishes


class Proposal(NamedTuple):
    """In the product's `own` form every name is a candidate's. `title` may say what marks mean."""

    cast: Cast
    own: bool = False
    free_blank: bool = False
    title: str = ""


def roles(whole: Table, directory: people.People) -> Proposal:
    if sheet := signups.find(whole.remaining(), directory):
        return Proposal(signups.roles(sheet, directory))
    columns = _columns(whole.remaining(), directory)
    table = columns[0].table
    title = "".join(table.passed_over(ABOVE)[:1])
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
    own = headed or bool(numbers)
    found = dict.fromkeys(columns, role("detail"))
    found |= dict.fromkeys(ignored, role("detail", note="as asked"))
    found |= {column: role(part) for part, column in numbers.items()}
    found |= dict.fromkeys(who, role("person"))
    if not (who[1:] or kept or numbers or used) and (pairs := long.find(who[0], free)):
        return Proposal(Cast(table, found | pairs), title=title)
    grid = terms.among(free, used, own)
    free_blank = False
    if listing := lists.find(free, used, grid):
        grid = listing
        found |= dict.fromkeys(listing, role("free" if lists.are_free(listing[0]) else "away"))
    else:
        found |= {
            c: role("term", name=n) for c, n in zip(grid, terms.names(grid, own), strict=True)
        }
        plain = own or (who[0].key == "name" and len(grid) == len(free) and not table.turned)
        free_blank = bool(numbers) or (plain and any(map(wishes.refuses, grid)))
    kept += [column for column in _without(free, grid) if column.heading and column.counts]
    found |= {column: role("fact", name=_facts(column)) for column in kept}
    only_names = not (directory.election.voted or free)
    if not (grid or numbers or only_names or (kept and (own or table.given("columns")))):
        raise table.source.error("It has no terms. Head a column with each, as in: name,Mon,Tue")
    return Proposal(Cast(table, found), own, free_blank, "" if own else title)


def _without(columns: list[Column], others: Iterable[Column]) -> list[Column]:
    gone = set(others)
    return [column for column in columns if column not in gone]


def _facts(column: Column) -> str:
    """What a constraint calls a column."""
    return column.head.parts[-1] if column.head.question else column.heading


def _columns(table: Table, directory: people.People) -> list[Column]:
    """The columns of the table with a row a person."""
    table, heads = header.from_header(*people.orient(table, directory))
    table = answers(table, directory, by_labels=table.turned)
    columns = [Column(table, index, head) for index, head in enumerate(stems.split(heads))]
    return [column for column in columns if column.heading or column.counts]


def answers(table: Table, directory: people.People, by_labels: bool = False) -> Table:
    """The header and the rows of people."""
    table = counts.without_seats(table, directory)
    if by_labels:
        table = _without_details(table, directory)
    # A candidate's row is no total, whatever their name.
    starts = [[table.texts[code] for code in codes] for codes in table.codes[:, :3].tolist()]
    known = {
        row
        for row, texts in enumerate(starts)
        if directory.matches(texts[0])
        or any(t[:1].isalpha() and directory.matches(t) for t in texts)
    }
    return rows.answers(table, known)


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
