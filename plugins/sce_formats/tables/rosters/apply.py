"""Applies a reading to a roster's table. It guesses nothing, and asks about what is left over."""

import re
from collections.abc import Iterator
from itertools import compress
from typing import Any

import numpy as np

from sce_core import Election, Finding, Reading, Roster, name_key

from .. import pieces, words
from ..cast import Cast, cast_by, meaning_in, passed_over, selected, span, upright
from ..table import Choices, Column, Table, first, refuse_errors, some
from . import long, signups
from .people import People, names_in, rows_of
from .wishes import PARTS, WISHES

WHOLE = re.compile(r"(\d{1,9})([.,]0{1,2})?(E\+00)?")
_NUMBERS = ("limit", "served", "total", "min-total")
_SHOWN = {
    "person": "candidate",
    "people": "term",
    "free": "list of terms",
    "away": "list of terms away",
    "fact": "kept for constraints",
}


def shaped(cast: Cast) -> Cast:
    """The rows that count, with one way to give the terms. A row for each term becomes a grid."""
    ways = {cast.roles[c].role: c for c in cast.having("term", "free", "away", "people", "when")}
    if len(ways) > 1:
        ours, theirs, *_ = ways
        raise ways[theirs].error(f"The role {theirs} does not go with {ours}.")
    if "when" not in ways and (wish := cast.one("wish")):
        raise wish.error("The role wish needs a column with the role when.")
    return long.widened(selected(cast)) if "when" in ways else selected(cast)


def apply(whole: Table, reading: Reading, election: Election) -> Roster:
    listed = cast_by(whole, reading)
    cast, people = shaped(listed), People(election, reading.words)
    whole.findings.extend(passed_over(whole, reading))
    grid = cast.having("term", "people")
    terms = _terms(grid)
    parts: dict[str, Any] = {}
    if cast.having("people"):
        parts = _signed(grid, people, reading)
    else:
        ids = _rows(cast, people)
        if listing := cast.having("free", "away"):
            terms = [words.tidy(term) for term in reading.options["terms"]]
            parts = {"unavailable": _lists(listing, bool(cast.having("free")), terms, ids, reading)}
        elif grid and ids:
            parts = _wishes(grid, ids, reading)
        for part in _NUMBERS:
            if column := cast.one(part):
                parts[part.replace("-", "_")] = _numbers(column, ids)
        parts["columns"] = {column.heading: _texts(column, ids) for column in cast.having("fact")}
    for column, line in listed.roles.items():
        meaning = f"passed over, {line.note}" if line.note else _SHOWN.get(line.role, line.role)
        meaning += " (empty)" * (meaning == "detail" and not column.codes.any())
        whole.findings.append(Finding("column", column.heading, meaning, column.where))
    return Roster(terms=terms, seats=_seats(whole, reading, listed), reading=reading, **parts)


def _terms(columns: list[Column]) -> list[str]:
    seen = set()
    for column in columns:
        if not column.heading or column.key in seen:
            raise column.ask("Each term needs a name of its own.", column.ignored())
        seen.add(column.key)
    return [column.heading for column in columns]


def _rows(cast: Cast, people: People) -> dict[int, str]:
    """The candidate in each row that counts. Who is missing on either side is told."""
    table = cast.table
    found, strangers = rows_of(cast, people)
    present = set(found.values())
    absent = [label for key, label in people.election.labels.items() if key not in present]
    if strangers and not found:
        raise table.source.error(
            f"No name is a candidate's: it has {some(list(strangers.values()), 5)}, and the "
            f"candidates are {some(absent, 5)}."
        )
    _tell_of_strangers(table, {text: table.line(row + 1) for row, text in strangers.items()})
    table.findings.extend(Finding("no row", label) for label in absent)
    for row, text in enumerate(names_in(cast.having("person"))):
        if row not in found and row not in strangers:
            reason = "another answer of theirs" if people.matches(text) else "withdrawn"
            table.findings.append(Finding("passed over", text, reason, table.line(row + 1)))
    return found


def _tell_of_strangers(table: Table, places: dict[str, str]) -> None:
    if places:
        table.warn(f"Passed over, as they match no candidate: {some(list(places))}.", "")
    table.findings.extend(Finding("unmatched", name, place=place) for name, place in places.items())


def _wishes(grid: list[Column], ids: dict[int, str], reading: Reading) -> dict[str, Any]:
    """For each part of a roster, the terms in which each candidate has that wish."""
    table = grid[0].table
    block = table.codes[1:, [column.index for column in grid]][list(ids)]
    meanings = {}
    for column, codes in zip(grid, block.T, strict=True):
        for code in np.unique(codes).tolist():
            text = table.texts[code]
            meanings[code] = meaning_in(column, text, reading)
            if meanings[code] not in list(WISHES):
                raise _unknown(column, code)
    table.findings.extend(
        Finding("word", table.texts[c], WISHES[meanings[c]]) for c in sorted(meanings)
    )
    terms = [column.heading for column in grid]

    def wishing(wish: str) -> dict[str, list[str]]:
        cells = np.isin(block, [code for code, meaning in meanings.items() if meaning == wish])
        rows = zip(ids.values(), cells.tolist(), strict=True)
        return {key: list(compress(terms, row)) for key, row in rows if any(row)}

    return {part: wishing(wish) for wish, part in PARTS.items()}


def _unknown(column: Column, code: int) -> Exception:
    refuse_errors([column], [code])
    text, place = column.first([code])
    word = text or "blank"
    choices: Choices = {
        f"They {verb}": {"means": [f"{word}={wish}"]} for wish, verb in WISHES.items()
    }
    question = f"The reading gives no wish for {word[:60]!r} under {column.label}."
    return column.table.source.ask(question, choices, place)


def _lists(
    columns: list[Column], free: bool, terms: list[str], ids: dict[int, str], reading: Reading
) -> dict[str, list[str]]:
    """The terms in which each candidate cannot serve."""
    table = columns[0].table
    every = set(map(name_key, terms))

    def meant(code: int, parts: list[str]) -> Iterator[str]:
        for part in parts:
            said = reading.words.get(part, part)
            own = (
                every
                if said == "yes"
                else [said] * (said != "no")
                if isinstance(said, str)
                else said
            )
            if not every.issuperset(map(name_key, own)):
                place = first(columns, [code])[2]
                raise table.source.error(f"{part[:60]!r} is not among the reading's terms.", place)
            yield from map(name_key, own)

    cells = pieces.of(columns, reading.options.get("separator"), [*terms, *reading.words])
    listed = {code: set(meant(code, parts)) for code, parts in cells.items()}
    table.findings.extend(Finding("word", term, "a term") for term in terms)
    found = {}
    for row, who in ids.items():
        own = set().union(*(listed.get(int(column.codes[row]), ()) for column in columns))
        if away := [term for term in terms if (name_key(term) in own) != free]:
            found[who] = away
    return found


def _signed(columns: list[Column], people: People, reading: Reading) -> dict[str, Any]:
    table, election = columns[0].table, people.election
    listed, strangers = signups.people_in(columns, people)
    wish = str(reading.words["listed"])
    _tell_of_strangers(table, dict.fromkeys(strangers, ""))
    table.findings.append(Finding("word", "listed", wish))
    when = {
        key: terms
        for key in election.candidates
        if (terms := [c.heading for c, ids in listed.items() if (key in ids) != (wish == "yes")])
    }
    return {PARTS.get(wish, "unavailable"): when}


def _numbers(column: Column, ids: dict[int, str]) -> dict[str, int]:
    found = {}
    for row, key in ids.items():
        if text := column.table.texts[column.codes[row]]:
            if not (number := WHOLE.fullmatch(text)):
                what = column.heading.lower()
                raise column.error(f"{what} must be a whole number of terms, not {text!r}.", row)
            found[key] = int(number[1])
    return found


def _texts(column: Column, ids: dict[int, str]) -> dict[str, str]:
    codes, texts = column.codes.tolist(), column.table.texts
    return {key: texts[codes[row]] for row, key in ids.items() if codes[row]}


def _seats(whole: Table, reading: Reading, cast: Cast) -> list[int | None]:
    """A blank is the usual size."""
    sheet, records, _ = upright(whole, reading)
    rows = [span(sheet, line).start for line in records if line.role == "seats"]
    if rows[1:]:
        raise sheet.source.error("There is a second row of seats.", sheet.place(rows[1], 0))
    if rows and cast.having("free", "away", "when"):
        fault = "A row of seats needs a column for each term."
        raise sheet.source.error(fault, sheet.place(rows[0], 0))
    seats = []
    for column in cast.having("term", "people") if rows else ():
        text = sheet.texts[sheet.codes[rows[0], column.index]]
        if text and not WHOLE.fullmatch(text):
            fault = f"The seats of {column.label} must be a whole number, not {text!r}."
            raise sheet.source.error(fault, sheet.place(rows[0], column.index))
        seats.append(int(re.split(r"\D", text)[0]) if text else None)
    return seats
