"""What a sweep will ask: its elections, and the grid of settings."""

import hashlib
import json
import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import product
from numbers import Integral
from pathlib import Path
from typing import Any

import attrs

from ..base.errors import InputError, SceError
from ..base.exact import parse_quality, to_text
from ..base.messages import Message, option, sentences
from ..base.words import listing, printable
from ..engine.posing import NO_TERMS, constraints_for, resolve
from ..io.reading import load, read_election, reading_options
from ..io.roster_file import read_roster
from ..model.answers.result import as_plain
from ..model.elections.election import Election
from ..model.elections.roster import Roster
from ..model.fields import Field
from ..model.files.format import format_for
from ..model.questions.question import asked_by, limits_of
from ..model.rules.aggregator import Aggregator
from ..model.rules.algorithm import Algorithm
from ..model.rules.constraint import Constraint, named_columns
from ..model.rules.records import Rule, Score
from ..plugin.registry import Registry
from .rows import RULES, Row

Ballots = bytes | Election

# What a sweep takes of a question. All but these few are axes of its grid, and so may be repeated.
SETTINGS = [
    field
    if field.name in ("constraint", "wish", "roster", "time_limit") or field.typed is bool
    else attrs.evolve(field, many=True, annotation=Any)
    for field in (*asked_by("sweep"), *limits_of("sweep"))
]
_OWN_FILE = "{file} is both an election and the {@output} or {@roster}. Change one."
NUMBERS = [field for field in SETTINGS if field.typed in (int, bool)]


def several(given: Any, what: str) -> list[Any]:
    """One value or many, as a list."""
    one = isinstance(given, str | os.PathLike) or not isinstance(given, Iterable)
    values = [given] if one else list(given)
    if not values:
        raise InputError(Message("no-value", "Give at least one value for {what}.", what=what))
    return values


def numbers(field: Field, given: Any) -> list[int | None]:
    """The values of a number or a switch. One that a row may leave out is None at its default."""
    values = (field.checked(value) for value in several(given, option(field.name)))
    absent = [field.default, False] if field.key in RULES else []
    return list(dict.fromkeys(None if value in absent else value for value in values))


def qualities(given: Any) -> list[str | None]:
    """In one spelling. A tuple is one quality, and a list is several."""
    values = [given] if isinstance(given, tuple) else several(given, option("quality"))
    return list(dict.fromkeys(v if v is None else to_text(parse_quality(v)) for v in values))


def lists(given: Any, keyword: str, parse: Callable[[Any], Sequence[Any]]) -> list[Any]:
    """Of a setting that is itself a list. Text, a tuple or a list of numbers is one value."""
    one = isinstance(given, tuple) or (isinstance(given, list) and all(map(_is_number, given)))
    values = [given] if one else several(given, option(keyword))
    parsed = dict.fromkeys(() if value is None else tuple(parse(value)) for value in values)
    return [list(value) or None for value in parsed]


def _is_number(value: object) -> bool:
    return isinstance(value, Integral)


def roster_of(given: Any) -> tuple[bytes | Roster | None, dict[str, list[Any]]]:
    """The roster as it is sent to a worker, and as it is named in the rows."""
    if given is None:
        return None, {}
    if isinstance(given, Roster):
        data = json.dumps(as_plain(given), sort_keys=True).encode()
        return given, {"roster_digest": [hashlib.sha256(data).hexdigest()]}
    data = load(given).data
    return data, {
        "roster_file": [printable(os.fspath(given))],
        "roster_digest": [hashlib.sha256(data).hexdigest()],
    }


def roster_in(
    roster: str | Path | Roster | None,
    sources: Mapping[str, Path | Election],
    rules: list[Any],
    reading: dict[str, Any],
    registry: Registry,
) -> Roster:
    """The roster, which must name the terms. A file is read for the first election that it fits."""
    own, theirs = reading_options(reading)
    columns = named_columns(constraints_for(rules, registry))
    fault = ""
    for source in sources.values():
        if roster is None or isinstance(roster, Roster):
            break
        # Each row carries its own warnings.
        with warnings.catch_warnings(action="ignore"):
            try:
                if not isinstance(source, Election):
                    source = read_election(source, registry=registry, **own)
                roster = read_roster(roster, source, columns=columns, registry=registry, **theirs)
            except SceError as error:
                fault = fault or str(error)
    if isinstance(roster, Roster) and roster.terms:
        return roster
    raise InputError(sentences(NO_TERMS, fault))


@attrs.frozen
class GivenRule:
    """A rule as the user gave it, with the name and provider that a worker must know."""

    given: Any
    name: str = ""
    provider: str = ""


def choices(given: Any, kind: type[Rule], registry: Registry) -> dict[str, GivenRule]:
    """The rules of one axis by SPEC. An unknown name is refused before any work is done."""
    known = getattr(registry, f"{kind.noun}s")
    found: dict[str, GivenRule] = {}
    for value in several(given, option(kind.noun)):
        if (kind, value) in ((Score, None), (Algorithm, "auto")):
            found[value or ""] = GivenRule(value)
            continue
        rule = resolve(value, kind, known)
        named = isinstance(value, str)
        choice = GivenRule(rule.spec, rule.name, rule.provider) if named else GivenRule(rule)
        if found.setdefault(rule.spec, choice) != choice:
            raise InputError(
                f"Two {kind.noun}s are called {rule.spec!r}, so their rows could not be told "
                f"apart. Name each, as in sce.{kind.__name__}('name', function)."
            )
    return found


def constraints(given: Any, registry: Registry) -> dict[str, GivenRule]:
    """They are no axis: all hold in every question."""
    return choices(given, Constraint, registry) if given else {}


def axes(score: Any, aggregator: Any, algorithm: Any, registry: Registry) -> dict[str, Any]:
    return {
        "asked_score": choices(score, Score, registry),
        "aggregator": choices(aggregator, Aggregator, registry),
        "asked_algorithm": choices(algorithm, Algorithm, registry),
    }


def sources(
    given: Any, others: Iterable[Path], format: str | None, registry: Registry
) -> Mapping[str, Path | Election]:
    """The elections by the name that their rows carry, each once. `others` are no elections."""
    if isinstance(given, Mapping):
        if not given or not all(isinstance(value, Election) for value in given.values()):
            raise InputError("A mapping to sweep must hold one or more Elections by name.")
        return {printable(str(name)): election for name, election in given.items()}
    readable = {
        extension
        for known in registry.formats.values()
        if known.read is not None
        for extension in known.extensions
    }
    if format is not None:
        format_for(registry.formats, "read", option("format"), format)
    endings = tuple(readable) if format is None else ("",)
    found: dict[str, Path] = {}
    ours = set(map(os.path.realpath, others))
    for value in several(given, "the files to sweep"):
        if not isinstance(value, str | os.PathLike):
            raise InputError(
                f"A sweep takes files, folders or a mapping of names to Elections, not {value!r}."
            )
        paths = _files(Path(value), endings)
        if not (paths := [path for path in paths if os.path.realpath(path) not in ours]):
            why = "holds no file" + f" ending in {listing(sorted(endings), 'or')}" * (not format)
            raise InputError(
                f"{value} {why}. Name the files, or another folder."
                if Path(value).is_dir()
                else Message("input-is-output", _OWN_FILE, file=str(value))
            )
        for path in paths:
            found.setdefault(os.path.abspath(path), path)
    return {printable(str(path)): path for path in found.values()}


def _files(path: Path, endings: tuple[str, ...]) -> list[Path]:
    if not os.path.exists(path):
        raise InputError(f"There is no file or folder {path}.")
    if not path.is_dir():
        return [path]

    def refuse(error: OSError) -> None:
        raise InputError(f"Cannot list {error.filename}: {error.strerror}.")

    found: list[Path] = []
    seen = set()
    for folder, subfolders, names in os.walk(path, onerror=refuse, followlinks=True):
        # A link may lead back to a folder above it.
        if (real := os.path.realpath(folder)) in seen:
            subfolders.clear()
            continue
        seen.add(real)
        subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
        # ~$ marks the lock file beside an open spreadsheet.
        shown = (name for name in sorted(names) if not name.startswith((".", "~$")))
        found += (Path(folder, name) for name in shown if name.lower().endswith(endings))
    return found


@attrs.frozen
class Grid:
    """Every question, made only as it is needed. `grid` has the values for each key of a row."""

    sources: Mapping[str, Path | Election]
    grid: Mapping[str, list[Any]]
    # Those of the roster, where no size is given.
    seats: Sequence[int] = ()

    def __len__(self) -> int:
        total = len(self.sources)
        for values in self.grid.values():
            total *= len(values)
        return total

    def __iter__(self) -> Iterator[tuple[Row, Ballots | SceError]]:
        for name, source in self.sources.items():
            ballots, digest = _load(source)
            for values in product(*self.grid.values()):
                pairs = zip(self.grid, values, strict=True)
                settings = {k: v for k, v in pairs if v is not None or k not in RULES}
                seats = settings.get("seats") or self.seats
                # A row tells these three, whichever way they were asked for.
                settings["size"] = settings["size"] or max(seats, default=None)
                settings["terms"] = settings["terms"] or len(seats) or None
                settings["frequency"] = settings["frequency"] or settings.get("mandate", 1)
                yield {"file": name, "file_digest": digest, **settings}, ballots


def _load(source: Path | Election) -> tuple[Ballots | SceError, str]:
    if isinstance(source, Election):
        return source, source.digest
    if os.path.exists(source) and not os.path.isfile(source):
        # A pipe could block for ever, and could not be read again to resume.
        return InputError(f"{source} cannot be swept: it is not an ordinary file."), ""
    try:
        data = load(source).data
    except SceError as error:
        return error, ""
    return data, hashlib.sha256(data).hexdigest()
