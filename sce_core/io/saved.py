"""A saved series: a JSON result, or a schedule that someone may have edited."""

import json
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from statistics import mode
from typing import Any, TypeAlias

import attrs

from ..base.cells import unguarded
from ..base.errors import InputError
from ..base.names import name_key
from ..model.answers.result import Result
from ..model.answers.validation import validate
from ..model.elections.election import Election, joined_by
from ..model.elections.roster import Roster
from ..model.files.saved import Saved
from ..model.files.source import Source
from ..model.questions.question import asked_by
from ..plugin.registry import Registry
from .reading import File, Row, filled, load, open_sheets, with_code_page
from .roster_file import roster_from

# The rows of a workbook's About sheet that are not named as the keys of a result.
_KEYS = {"longestrun": "frequency"} | {
    field.name.replace("_", "-"): field.key for field in asked_by("check")
}

_SWITCHES = [field.key for field in asked_by("check") if field.typed is bool]
Schedule: TypeAlias = Result | File | Saved | Iterable[Iterable[Any]]


def as_saved(
    given: Schedule, election: Election | None, registry: Registry, history: bool = False
) -> Saved:
    if isinstance(given, str | os.PathLike):
        return with_roster(read_saved(given, registry, None), election, registry, history)
    return given if isinstance(given, Saved) else Saved.of(given)


def read_saved(path: File, registry: Registry, encoding: str | None) -> Saved:
    """All but a workbook's roster, which waits for the election. That may depend on this file."""
    source = with_code_page(load(path), encoding)
    if path == "-" or source.name.lower().endswith(".json"):
        return _from_json(source)
    sheets = open_sheets(source, registry)
    told: dict[str, Any] = {}
    for _, cells in filled(sheets.get("About", ())):
        key, value, *_ = [*cells.values(), ""]
        key = _KEYS.get(name_key(key), name_key(key))
        if key in ("constraints", "withdraw", "prefer", "wishes", "priority"):
            told.setdefault(key, []).append(value)
        elif key in (*_SWITCHES, "attendance"):
            told[key] = {"yes": True, "no": False}.get(value.lower(), value)
        elif key == "start":
            told[key] = value
        elif key == "seats":
            told[key] = [_whole(part.strip()) for part in value.split(",")]
        elif key == "keep":
            told.setdefault(key, []).append(None if value == "new" else [*cells.values()][2:])
        elif (key, value) != ("quality", "too long"):
            told[key] = _whole(value)
    rows = filled(source.rows(sheets, "Schedule"))
    labels, members, about = _schedule(source, rows, "words" in told)
    facts = _about(source, about) | told
    if isinstance(facts.get("digest"), str):
        facts["digest"] = facts["digest"].rpartition(":")[2]
    roster = _validated_roster(source, facts)
    return Saved(
        source=source, members=members, labels=labels, facts=facts, roster=roster, sheets=sheets
    )


def _whole(text: str) -> int | str:
    # A spreadsheet's largest number has 309 digits.
    return int(text) if re.fullmatch(r"\d{1,309}", text) else text


def knowing(election: Election, people: Iterable[str]) -> Election:
    """An election for reading a roster that still has rows for people from a history."""
    names = {name_key(name): name for name in people if name}.values()
    absent = [
        name for name in names if not (election.matches(name) or election.has_withdrawn(name))
    ]
    return joined_by(election, absent)


def with_roster(
    saved: Saved, election: Election | None, registry: Registry, history: bool = False
) -> Saved:
    """Read a workbook's roster. With a `history`, its people need not all stand any more."""
    source, sheets = saved.source, saved.sheets
    if "Roster" not in sheets:
        return saved
    # A sheet can be read only once.
    sheets = {name: list(sheets[name]) for name in ("Roster", "Groups") if name in sheets}
    people = [cells.get(1, "") for rows in sheets.values() for _, cells in list(filled(rows))[1:]]
    people = [name for name in people if name != "seats"]
    if election is None and saved.facts.get("ballots") != "none":
        return saved
    election = election or Election.without_ballots(dict.fromkeys(people))
    listed = election.candidates * (not election.voted)
    if history or saved.facts.get("start"):
        election = knowing(election, people)
    # The schedule says which headings are terms, whatever they are called.
    roster = roster_from(source.configure(terms=saved.labels), sheets["Roster"], election, registry)
    columns: dict[str, dict[str, str]] = {}
    rows = (cells for _, cells in filled(sheets.get("Groups", ())))
    headings = next(rows, {})
    for cells in rows:
        if not election.has_withdrawn(who := cells.pop(1, "")):
            key = election.candidates[election.find(who, ids_first=False)]
            for column in cells.keys() & headings.keys():
                columns.setdefault(headings[column], {})[key] = cells[column]
    roster = attrs.evolve(roster, columns=columns, candidates=listed)
    return _with_seats(attrs.evolve(saved, roster=roster), roster)


def _with_seats(saved: Saved, roster: Roster) -> Saved:
    """A row of seats that was added to a workbook's roster amends those of its question."""
    if not roster.seats:
        return saved
    told = saved.facts.get("seats") or ()
    usual = mode(filter(None, told)) if any(told) else saved.facts.get("size")
    old = [*told, *[usual] * len(roster.seats)]
    seats = [old[term] if own is None else own for term, own in enumerate(roster.seats)]
    return attrs.evolve(saved, roster=attrs.evolve(roster, seats=seats))


def _from_json(source: Source) -> Saved:
    try:
        data = json.loads(source.text())
    except json.JSONDecodeError as error:
        raise source.error(f"It is not JSON: {error.msg}.", f"line {error.lineno}") from None
    except (ValueError, RecursionError):
        raise source.error("It is not a saved sce result.") from None
    if not isinstance(data, dict) or "committees" not in data:
        raise source.error("It is not a saved sce result: it has no 'committees'.")
    roster = _validated_roster(source, data)
    rows = data["committees"]
    if not rows:
        raise source.error(f"It holds no series to check: its status is {data.get('status')}.")
    members = [list(map(str, row)) for row in rows]
    return Saved(source=source, members=members, facts=data, roster=roster)


def _validated_roster(source: Source, data: dict[str, Any]) -> Roster | None:
    """Refuse damage to any key, naming the file, and give the roster among them."""
    try:
        validate(data, whole=False)
    except InputError as error:
        raise source.error(str(error)) from None
    return Roster(**data["roster"]) if data.get("roster") else None


def _about(source: Source, cell: str) -> dict[str, Any]:
    """What the `about` cell of a CSV schedule tells."""
    try:
        return dict(json.loads(cell or "{}"))
    except (TypeError, ValueError, RecursionError):
        raise source.error(
            "Its 'about' cell has been changed. Delete that column, and give the question as "
            "options."
        ) from None


def _in_usual_words(keys: dict[int, str], worded: bool) -> dict[int, str]:
    """Headings in a user's words, such as `week, score, usher 1`, are known by their places."""
    score = next((column for column in reversed(keys) if keys[column] == "score"), None)
    term = max((column for column in keys if score and column < score), default=min(keys))
    stems = [key[:-1] for c, key in keys.items() if c > term and re.fullmatch(r".*\D1", key)]
    # A roster may have "Week 1" too.
    if not stems or not (worded or score or "about" in keys.values()):
        return keys
    seats = {c: "member" for c, key in keys.items() if key.rstrip("0123456789") == stems[0]}
    return keys | seats | {term: "term"}


def _is_header(keys: dict[int, str]) -> bool:
    return "term" in keys.values() and any(key.startswith("member") for key in keys.values())


def _schedule(
    source: Source, rows: Iterator[Row], worded: bool
) -> tuple[list[str], list[list[str]], str]:
    """The term and the members in each row, and the `about` cell if there is one."""
    for _, header in rows:
        keys = {column: name_key(text) for column, text in header.items()}
        if _is_header(keys) or _is_header(keys := _in_usual_words(keys, worded)):
            break
    else:
        raise source.error("No row has the headings of a schedule: term, member 1, member 2, …")
    term = next(column for column, key in keys.items() if key == "term")
    # A name typed after the last member lands under `about`, and must not be lost.
    others = {column for column, key in keys.items() if not re.match("member|about$", key)}
    for column in sorted(others):
        if keys[column] not in ("term", "score"):
            source.warn(f"The column {header[column]!r} is passed over: it is not 'member …'.")
    labels = []
    members = []
    about = ""
    for number, cells in rows:
        for column in [c for c, text in cells.items() if keys.get(c) == "about" and "{" in text]:
            about = cells.pop(column)
        if term not in cells:
            raise source.error("This row names no term.", source.cell(number, term))
        labels.append(unguarded(cells[term]))
        members.append([text for column, text in cells.items() if column not in others])
    if not labels:
        raise source.error("It holds no series to check: there is no row under the headings.")
    label, times = Counter(labels).most_common(1)[0]
    if times > 1:
        raise source.error(f"The term {label!r} has {times} rows. Keep one row a term.")
    return labels, members, about
