"""From the cells of a table to a roster, by the same steps as for ballots."""

import difflib
import functools
import re
from collections.abc import Iterable, Sequence

import attrs

from sce_core import Election, Finding, Roster, Source, name_key

from .. import header, headings, rows, stems, words
from ..doubts import settle
from ..table import Column, Table, named, some
from . import people, terms, wishes

_NUMBERS = ("limit", "served")


def read(source: Source, cells: Iterable[Sequence[str]], election: Election) -> Roster:
    table = Table.of(source, cells)
    roster, table = settle(table, functools.partial(_read, election))
    return attrs.evolve(roster, findings=tuple(table.findings))


def _read(election: Election, table: Table) -> Roster:
    directory = people.People(election, table)
    columns = _columns(table, directory)
    table = columns[0].table
    ignored = named(columns, "ignore", strict=not table.turned)
    free = [column for column in columns if column not in ignored]
    if not free:
        raise table.source.error("Every column is passed over.")
    who = people.column_of(free, directory)
    free = [column for column in free if column not in who]
    kept = _kept(columns, table.given("columns"))
    wanted = set(map(name_key, table.given("terms")))
    used = named(columns, "use", strict=not table.turned)
    used += [c for c in free if wanted & set(map(name_key, (c.heading, *c.head.parts[-1:])))]
    numbers = _numbers([column for column in free if column not in used])
    free = [column for column in free if column not in (*kept, *numbers.values())]
    # The product's own form, in which a blank is no wish and every name is a candidate's.
    own = who[0].key in ("candidate", "candidates") or bool(numbers)
    grid = terms.among(free, used, own)
    lister = terms.listing(free, used, grid)
    ids = people.rows_of(who, directory, strict=own)
    must: dict[str, list[str]] = {}
    if lister:
        grid = []
        names, unavailable = terms.listed(lister, ids)
    else:
        names = terms.names(grid, own)
        plain = own or (who[0].key == "name" and len(grid) == len(free) and not table.turned)
        unavailable, must = _wishes(grid, names, ids, plain, bool(numbers))
    termed = set(grid)
    kept += [c for c in free if c not in termed and c is not lister and c.heading and c.counts]
    if not (names or numbers or (kept and (own or table.given("columns")))):
        raise table.source.error(
            "It has no terms. Head a column with each, as in: candidate,Mon,Tue"
        )
    roles = dict.fromkeys(kept, "kept for constraints") | dict.fromkeys(
        ignored, "passed over, as asked"
    )
    roles |= dict.fromkeys(who, "candidate") | dict.fromkeys(grid, "term")
    roles |= {column: heading for heading, column in numbers.items()}
    for column in columns:
        role = "list of terms" if column is lister else roles.get(column, "detail (empty)")
        table.findings.append(Finding("column", column.heading, role, column.where))
    return Roster(
        terms=names,
        unavailable={key: when for key, when in unavailable.items() if when},
        must=must,
        limit=_counts(numbers.get("limit"), ids),
        served=_counts(numbers.get("served"), ids),
        columns={c.heading: _texts(c, ids) for c in sorted(kept, key=lambda c: c.index)},
    )


def _columns(table: Table, directory: people.People) -> list[Column]:
    table, anchor, body = people.orient(table, directory)
    table, heads, _ = header.from_header(table, anchor, body)
    if table.turned:
        table = _without_details(table, directory)
    known = {
        row
        for row in range(1, len(table.rows))
        if any(words.kind(t) == "text" and directory.matches(t) for t in table.row(row)[:3])
        or (table.row(0)[0].lower() == "candidate" and directory.matches(table.row(row)[0]))
    }
    table = rows.answers(table, known)
    columns = [Column(table, index, head) for index, head in enumerate(stems.split(heads))]
    return [column for column in columns if column.heading or column.counts]


def _without_details(table: Table, directory: people.People) -> Table:
    """Turned round, the file's columns of remarks and totals stand among the people."""
    given = set(map(name_key, table.given("ignore")))
    keep = [0]
    for row in range(1, len(table.rows)):
        label, line = table.texts[table.codes[row, 0]], name_key(table.line(row))
        if given & {name_key(label), line, line.removeprefix("column")}:
            table.pass_over(row, "as asked")
        elif not directory.matches(label) and (headings.is_known(label) or rows.TOTAL.match(label)):
            table.pass_over(row, "no person")
        else:
            keep.append(row)
    return table.only(keep)


def _kept(columns: list[Column], wanted: Sequence[str]) -> list[Column]:
    """The columns that a constraint names."""
    by_key = {column.key: column for column in columns if column.heading}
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
        elif (
            column.kinds <= {"number"}
            and column.key not in map(name_key, column.table.given("columns"))
            and (close := difflib.get_close_matches(column.key[:20], _NUMBERS, n=1, cutoff=0.8))
        ):
            raise column.ask(
                f"{column.label} is neither a term nor a known heading. Did you mean "
                f"{close[0]!r}? If so, correct it.",
                column.ignored(),
            )
    return found


def _wishes(
    grid: list[Column], names: list[str], ids: dict[int, str], plain: bool, numbered: bool
) -> tuple[dict[str, list[str]], dict[str, list[str]]]:
    """The terms in which each candidate cannot serve, and those in which they must."""
    found: dict[str, dict[str, list[str]]] = {"no": {}, "must": {}, "yes": {}}
    if grid and ids:
        refusals = any(wishes.refuses(text) for column in grid for text in column.cells)
        meanings = wishes.read(
            grid, list(ids), numbered or (plain and refusals), grid[0].head.question
        )
        block = grid[0].table.codes[1:, [column.index for column in grid]]
        for row, key in ids.items():
            for name, code in zip(names, block[row].tolist(), strict=True):
                if meanings[code] != "yes":
                    found[meanings[code]].setdefault(key, []).append(name)
    return found["no"], found["must"]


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
