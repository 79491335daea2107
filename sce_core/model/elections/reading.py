"""How a table is read, as data: a role for each row and column, and a meaning for each word."""

import os
import tomllib
from collections.abc import Mapping
from typing import Any, Literal, Self

import attrs

from ...base.errors import InputError
from ...base.words import cause, listing, nearest

FORMAT = 1
_MAX_BYTES = 50_000_000

# The roles of a voter's or a person's own row. One that is not listed is an answer.
_RECORDS = {
    "header": "holds headings",
    "answer": "counts, whatever it looks like",
    "skip": "is passed over",
}
_FIELDS = {
    "ballots": {
        "candidate": "a mark or number for the candidate `name`; with `rank`, a mark is that place",
        "names": "the names that are approved",
        "ranking": "names, the best first",
        "choice": "the name in place `rank`",
        "scores": "names, each with its mark or number, as in Ann: 2",
        "voter": "who votes",
        "name": "the one candidate that a row is about, where a voter has several rows",
        "vote": "the mark or number for that candidate",
        "weight": "the number of voters",
        "group": "the voter's group, such as a district",
        "attends": "the terms that the voter is there for",
    },
    "roster": {
        "person": "the person's name, or a part of it",
        "term": "whether they can serve in the term `name`",
        "free": "the terms in which they can serve",
        "away": "the terms in which they cannot serve",
        "people": "those who signed up for the term `name`",
        "when": "the one term that a row is about, where a person has several rows",
        "wish": "whether they can serve in that term",
        "limit": "their most terms in a row",
        "served": "the terms that they served just before the first",
        "total": "their most terms in all",
        "min-total": "their fewest terms in all",
        "fact": "a text for constraints to read under `name`, such as their group",
    },
}
_SHARED = {"only": "a row counts only if it holds `name` here", "detail": "is passed over"}


@attrs.frozen
class Line:
    """A row or a column of a `Reading`.

    Attributes:
        at: The row's number or the column's, from 1. A file gives a column by its letter.
        role: One of the reading's `roles`.
        text: Its heading, or its cells if it has none, by which it is found in a later export.
            With None, `at` alone finds it.
        name: The candidate, term or text that the role speaks of. By default it is the heading.
        rank: The place that the role speaks of.
        to: The last of a run that is passed over, or -1 for the end of the table.
        note: Why it is passed over.

    Example:
        >>> Line(2, "candidate", text="Who? [Ann]", name="Ann").name
        'Ann'
    """

    at: int
    role: str
    text: str | None = attrs.field(default=None, kw_only=True)
    name: str = attrs.field(default="", kw_only=True)
    rank: int = attrs.field(default=0, kw_only=True)
    to: int = attrs.field(default=0, kw_only=True)
    note: str = attrs.field(default="", kw_only=True)


@attrs.frozen(kw_only=True)
class Reading:
    """What each part of a table is. A reader leaves one on its election, roster or error.

    Attributes:
        holds: "ballots" or "roster".
        turned: Whether a voter or a person has a column, and not a row.
        rows: The rows that have a role of their own.
        columns: The same for the columns.
        words: What each text in the cells means. `(blank)` is an empty cell, and `(heading)` one
            that repeats its heading.
        names: The candidates' names, where they stand in the cells.
        options: Reading options by keyword, such as `numbers`, `separator` and `sheet`.
        cells: For showing the table: the cells of some rows by their numbers. They are not saved.

    Example:
        >>> Reading(columns=(Line(1, "names"),)).to_json()["columns"]
        [{'at': 'A', 'role': 'names'}]
    """

    holds: Literal["ballots", "roster"] = "ballots"
    turned: bool = False
    rows: tuple[Line, ...] = ()
    columns: tuple[Line, ...] = ()
    words: Mapping[str, str | list[str]] = attrs.field(factory=dict, hash=False)
    names: tuple[str, ...] = ()
    options: Mapping[str, Any] = attrs.field(factory=dict, hash=False)
    cells: Mapping[int, Mapping[int, str]] = attrs.field(factory=dict, eq=False, repr=False)

    @property
    def roles(self) -> dict[str, dict[str, str]]:
        """Under `rows` and `columns`, each role that one can have, and what it says."""
        seats = {"seats": "gives the seats of each term"} if self.holds == "roster" else {}
        both = _RECORDS | seats, _FIELDS[self.holds] | _SHARED
        return {"rows": both[self.turned], "columns": both[not self.turned]}

    def to_json(self) -> dict[str, Any]:
        """The reading as its file holds it.

        Returns:
            Plain data, which `load` takes.

        Example:
            >>> Reading(words={"x": "yes"}).to_json()["words"]
            {'x': 'yes'}
        """
        return {
            "turned": self.turned,
            "rows": [_plain(line, False) for line in self.rows],
            "columns": [_plain(line, True) for line in self.columns],
            "names": list(self.names),
            "words": dict(self.words),
            "options": {k: list(v) if isinstance(v, tuple) else v for k, v in self.options.items()},
        }

    @classmethod
    def load(cls, given: object, holds: Literal["ballots", "roster"] = "ballots") -> Self:
        """Take a reading in any of its forms, and check it.

        Args:
            given: The path of a file that `sce read --save-reading` wrote, a reading, or its data.
            holds: Which of a file's readings is wanted.

        Returns:
            The reading.

        Raises:
            InputError: If it is none, with the entry that is at fault.

        Example:
            >>> Reading.load({"columns": [{"at": "B", "role": "names"}]}).columns[0].at
            2
        """
        if isinstance(given, Reading):
            given = given.to_json()
        elif isinstance(given, str | os.PathLike):
            given = _in_file(given, holds)
        data = _checked(given, _PARTS, "A reading")
        blank = cls(holds=holds, turned=data.get("turned", False))
        lines: dict[str, Any] = {
            key: tuple(_line(entry, key, roles) for entry in data.get(key, ()))
            for key, roles in blank.roles.items()
        }
        for word, meaning in (words := data.get("words", {})).items():
            _require_texts(meaning if isinstance(meaning, list) else [meaning], f"{word!r}")
        _require_texts(names := data.get("names", []), "Each of the names")
        options = data.get("options", {})
        return attrs.evolve(blank, **lines, words=words, names=tuple(names), options=options)


_PARTS = {
    "turned": bool,
    "words": dict,
    "options": dict,
    "rows": list,
    "columns": list,
    "names": list,
}
_LINE = {"at": int | str, "to": int | str, "rank": int} | dict.fromkeys(
    ["role", "text", "name", "note"], str
)


def letters(column: int) -> str:
    """What a spreadsheet calls a column."""
    return letters((column - 1) // 26) + chr(65 + (column - 1) % 26) if column else ""


def _plain(line: Line, lettered: bool) -> dict[str, Any]:
    own = attrs.asdict(line, filter=lambda field, value: value != field.default)
    return own | {k: letters(own[k]) for k in ("at", "to") if lettered and own.get(k, 0) > 0}


def _checked(given: object, kinds: Mapping[str, Any], what: str) -> dict[str, Any]:
    if not isinstance(given, Mapping):
        raise InputError(f"{what} must be a table of {listing(kinds)}, not {given!r:.60}.")
    for key, value in given.items():
        if key not in kinds:
            raise InputError(f"{what} has no {key!r}.{nearest(str(key), kinds)}")
        if not isinstance(value, kinds[key]):
            raise InputError(f"{what} cannot have {key} = {value!r:.60}.")
    return dict(given)


def _require_texts(values: list[Any], what: str) -> None:
    if not all(isinstance(value, str) and value.strip() for value in values):
        raise InputError(f"{what} must be given a text in quotes, not {values!r:.60}.")


def _line(given: object, among: str, roles: Mapping[str, str]) -> Line:
    own = _checked(given, _LINE, f"Each of the {among}")
    what = f"{among[:-1].capitalize()} {own.get('at', 'with no `at`')}"
    for key in own.keys() & {"at", "to"}:
        if isinstance(text := own[key], str):
            valid = among == "columns" and text.isascii() and text.isalpha() and len(text) < 6
            places = enumerate(reversed(text.upper()))
            own[key] = valid * sum((ord(letter) - 64) * 26**n for n, letter in places)
    at, to = own.get("at", 0), own.get("to", -1)
    if not 0 < at < 2**31 or not (to == -1 or at <= to < 2**31):
        raise InputError(f"{what} is no place. Give a row's number or a column's letter.")
    if own.get("role") not in roles:
        raise InputError(f"{what} must have a role: {listing(roles, 'or')}.")
    if not 0 <= own.get("rank", 0) < 2**15:
        raise InputError(f"{what} must have a rank from 1 to {2**15 - 1:,}.")
    return Line(**own)


def _in_file(path: str | os.PathLike[str], holds: str) -> object:
    try:
        with open(path, "rb") as stream:
            data = tomllib.loads(stream.read(_MAX_BYTES).decode("utf-8-sig"))
    except (OSError, ValueError, RecursionError) as error:
        raise InputError(f"It cannot be read as TOML: {cause(error)}.") from None
    if data.get("format") != FORMAT:
        raise InputError(f"It must say format = {FORMAT}. A higher one needs a later sce.")
    if holds not in data:
        raise InputError(f"It has no [{holds}] part.")
    return data[holds]
