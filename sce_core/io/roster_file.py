"""A roster as a table: a row a candidate, a column a term."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import attrs

from ..base.errors import InputError
from ..base.names import Directory, name_key
from ..base.words import nearest
from ..model.election import Election
from ..model.format import format_for, parameters_of
from ..model.roster import Roster
from ..model.source import Rows, Source
from ..plugin.registry import Registry, installed
from .reading import (
    File,
    Row,
    check_keywords,
    configured,
    filled,
    load,
    open_sheets,
    origin,
    with_code_page,
)

_WHO = ("candidate", "candidates", "name")
_NUMBERS = ("limit", "served")
_WISHES = {
    **dict.fromkeys(["yes", "y", "true", "1", "✓", "✔", "✅", "available"], "yes"),
    **dict.fromkeys(["no", "n", "false", "0", "unavailable"], "no"),
    **dict.fromkeys(["must", "required"], "must"),
}


def read_roster(
    path: File,
    election: Election,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    columns: Iterable[str] = (),
    registry: Registry | None = None,
    **options: Any,
) -> Roster:
    """Read a CSV or spreadsheet roster for `election`. `encoding` is for a file not in Unicode."""
    if not isinstance(election, Election):
        raise InputError(f"election must be an Election (see read_election), not {election!r}.")
    registry = registry or installed()
    formats = registry.formats
    check_keywords("read_roster", options, list(parameters_of(formats, "roster")))
    source = with_code_page(load(path, role="roster", sheet=sheet), encoding)
    source = configured(source, options, format_for(formats, "sheets", source.name, None), formats)
    rows = source.rows(open_sheets(source, registry), "Roster")
    return attrs.evolve(roster_from(source, rows, election), path=origin(path))


def roster_from(source: Source, rows: Rows, election: Election) -> Roster:
    body = filled(rows)
    who, terms, numbers = _header(source, body)
    directory = Directory(election.names)
    wishes: dict[str, dict[str, list[str]]] = {w: defaultdict(list) for w in _WISHES.values()}
    counts: dict[str, dict[str, int]] = {heading: {} for heading in _NUMBERS}
    seen: dict[str, int] = {}
    for number, cells in body:
        if who not in cells:
            raise source.error("This row names no candidate.", f"row {number}")
        try:
            key = directory.find(cells.pop(who))
        except InputError as error:
            raise source.error(str(error), f"row {number}") from None
        if seen.setdefault(key, number) != number:
            fault = f"{directory.labels[key]} is in row {seen[key]} as well. Keep one row."
            raise source.error(fault, f"row {number}")
        for column, text in cells.items():
            place = source.cell(number, column)
            if column in numbers:
                counts[numbers[column]][key] = _count(source, text, numbers[column], place)
            elif column not in terms:
                raise source.error(
                    f"{text!r} is in a column with no heading. Name the term.", place
                )
            elif name_key(text) in _WISHES:
                wishes[_WISHES[name_key(text)]][key].append(terms[column])
            else:
                raise source.error(
                    f"Under {terms[column]!r} write yes, no, must or nothing, not {text!r}. Every "
                    "column but candidate, limit and served is a term.",
                    place,
                )
    return Roster(
        terms=terms.values(),
        unavailable=wishes["no"],
        must=wishes["must"],
        limit=counts["limit"],
        served=counts["served"],
    )


def _header(source: Source, rows: Iterator[Row]) -> tuple[int, dict[int, str], dict[int, str]]:
    """The candidate's column, the terms by column, and `limit` and `served` by column."""
    for number, cells in rows:
        keys = {column: name_key(text) for column, text in cells.items()}
        # "Name, Summer camp" may be a line of details above the table.
        who = next((c for word in _WHO for c in keys if keys[c] == word), None)
        if who is None or (keys[who] == "name" and len(cells) < 3):
            continue
        terms, numbers, taken = {}, {}, set()
        for column, key in keys.items():
            text, place = cells[column], source.cell(number, column)
            if key in taken:
                raise source.error(f"A second column is headed {text!r}. Rename one.", place)
            taken.add(key)
            if key in _NUMBERS:
                numbers[column] = key
            elif hint := nearest(key, _NUMBERS, cutoff=0.8):
                raise source.error(f"{text!r} would be taken for a term.{hint}", place)
            elif column != who:
                terms[column] = " ".join(text.split())
        return who, terms, numbers
    raise source.error(
        "No row has the heading 'candidate'. A roster starts as in: candidate,Mon,Tue,limit,served"
    )


def _count(source: Source, text: str, heading: str, place: str) -> int:
    if number := re.fullmatch(r"(\d{1,9})([.,]0{1,2})?(E\+00)?", text):
        return int(number[1])
    raise source.error(f"{heading} must be a whole number of terms, not {text!r}.", place)
