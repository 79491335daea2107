"""Takes the one reading that fits, or asks. Each choice is tried before it is offered."""

import re
from collections.abc import Callable, Iterator, Mapping
from itertools import islice
from typing import Any, Generic, TypeVar

import attrs

from sce_core import AmbiguityError, Choice, InputError, Line, Reading, SceError, Source, name_key

from .cast import options_of, span, texts_over
from .table import ROWS, Table

T = TypeVar("T")

# The most choices into which a run of questions is merged.
_MERGED = 8
# The readings that are tried behind one choice, and the cells that they may read together.
_TRIES = 24
_CELLS = 2_000_000
# The first rows of a table that are kept for showing it.
_SHOWN = 25


@attrs.frozen
class _Ending(Generic[T]):
    """Where some choices lead. With no `reading`, the tries ran out before that was known."""

    labels: tuple[str, ...]
    questions: tuple[str, ...]
    source: Source
    reading: tuple[T, Table] | None


def settle(table: Table, read: Callable[[Table], T]) -> tuple[T, Table]:
    """What `read` makes of the table, and the table with its findings. Warnings are given here.

    An error carries the reading so far, for the user to mend.
    """
    first = _fresh(table, table.source)
    try:
        try:
            result = read(_checked(first)), first
        except AmbiguityError as error:
            result = _resolve(table, read, error)
    except InputError as error:
        if table.codes.size:
            error.reading = shown(table, (first.drafts or [_blank(first)])[-1])
        raise
    for message, place in result[1].warnings:
        table.source.warn(message, place)
    return result


def _blank(table: Table) -> Reading:
    """The reading that was given, or else one in which every column is a detail."""
    if "reading" in table.source.arguments:
        return table.told
    marked = [r for r in range(min(len(table.rows), 200)) if table.reason(r) == "header"]
    header = marked or [0]
    columns = zip(table.columns.tolist(), texts_over(table, header), strict=True)
    return Reading(
        holds=table.source.role,
        rows=tuple(Line(int(table.rows[row]), "header") for row in header),
        columns=tuple(Line(number, "detail", text=text) for number, text in columns),
        options=options_of(table.source),
    )


def shown(table: Table, reading: Reading) -> Reading:
    """The reading with the cells of the table's ends, and of the rows that it names."""
    size = len(table.rows)
    own = (span(table, line).start for line in reading.rows[:_SHOWN])
    rows = {*range(_SHOWN), *own, *range(size - _SHOWN // 5, size)}
    part = table.only(sorted(row for row in rows if 0 <= row < size), slice(10 * _SHOWN))
    cells = {
        number: {c: text[:80] for c, text in zip(part.columns.tolist(), part.row(row), strict=True)}
        for row, number in enumerate(part.rows.tolist())
    }
    return attrs.evolve(reading, cells=cells)


class _Silent(Source):
    def warn(self, message: str, place: str = "") -> None:
        pass


def opened(source: Source, open_: Callable[[Source], Table], read: Callable[[Table], T]) -> Table:
    """The table in a file. A question about its sheet or its quotes has its choices tried too."""

    def leads_on(choice: Choice) -> bool:
        trial = _Silent(**attrs.asdict(source, recurse=False)).configure(**choice.options)
        try:
            settle(open_(trial), read)
        except SceError as error:
            return isinstance(error, AmbiguityError)
        return True

    try:
        return open_(source)
    except AmbiguityError as error:
        asked = error.ambiguity
    tried = len(source.data) * len(asked.choices) < 10 * _CELLS
    alive = tuple(filter(leads_on, asked.choices)) if tried else ()
    raise AmbiguityError(attrs.evolve(asked, choices=alive or asked.choices))


def _fresh(table: Table, source: Source) -> Table:
    return attrs.evolve(table, source=source, findings=[], warnings=[], aside={}, drafts=[])


def _checked(table: Table) -> Table:
    """The whole table, in which the rows that the options pass over are set aside."""
    source = table.source
    if not table.codes.size:
        raise source.error("It is empty. Check that the whole file was saved.")
    if both := set(table.given("use")) & set(table.given("ignore")):
        raise source.error(f"{min(both)!r} cannot be both used and passed over.")
    for key in map(name_key, table.given("ignore")):
        if run := ROWS.fullmatch(key):
            rows = span(table, Line(int(run[1]), "skip", to=int(run[2] or 0)))
            if rows.start >= rows.stop:
                raise source.error(f"Row {run[1]} is empty, so it cannot be passed over.")
            for row in range(rows.start, rows.stop):
                table.pass_over(row, "as asked")
    if table.marked(answers=False).all():
        raise source.error("Every row is passed over.")
    used = set(map(name_key, table.given("use")))
    for row in (int(key[3:]) for key in used if re.fullmatch(r"row\d{1,9}", key)):
        table.aside[False, row] = "", "answer"
    across = table.transposed()
    for row in range(len(across.rows) * any(key.startswith("column") for key in used)):
        if name_key(across.line(row)) in used:
            across.pass_over(row, "answer")
    return table


def _resolve(table: Table, read: Callable[[Table], T], error: AmbiguityError) -> tuple[T, Table]:
    asked, source = error.ambiguity, table.source
    tries = max(min(_TRIES, _CELLS // table.codes.size), 1)
    paths: dict[Choice, list[_Ending[T]]] = {}
    refusals: list[SceError] = []
    for choice in asked.choices:
        search = _Search(table, read, tries)
        found = list(islice(search.follow(source, choice), _MERGED + 1))
        hopeless = len(search.refusals) > 2 and not any(ending.reading for ending in found)
        paths[choice] = [] if hopeless else found
        refusals += search.refusals
    endings = [ending for found in paths.values() for ending in found]
    if not endings:
        # A fault that every choice runs into is the one to mend.
        same = len(refusals) > 1 and len(set(map(str, refusals))) == 1
        raise (refusals[0] if same else source.error(asked.question, asked.place)) from None
    readings = [ending.reading for ending in endings if ending.reading]
    if len(readings) < len(endings) or len(endings) > _MERGED:
        alive = tuple(choice for choice, found in paths.items() if found)
        raise AmbiguityError(attrs.evolve(asked, choices=alive)) from None
    # Where a row can be given up for its odd cell, every choice may lose the same vote.
    rows = (each for choice in asked.choices for each in choice.options.get("ignore", ()))
    lossy = asked.place.startswith("cell") and any(map(ROWS.fullmatch, map(name_key, rows)))
    if not lossy and readings[1:] and all(reading[0] == readings[0][0] for reading in readings):
        return readings[0]
    # A later question is put as well if every choice leads to it.
    later = [q for q in endings[0].questions if all(q in e.questions for e in endings)]
    choices = {"; ".join(e.labels): _added(source, e.source) for e in endings}
    question = " ".join(dict.fromkeys([asked.question, *later]))
    raise source.ask(question, choices, asked.place) from None


@attrs.define
class _Search(Generic[T]):
    table: Table
    read: Callable[[Table], T]
    tries: int
    refusals: list[SceError] = attrs.Factory(list)

    def follow(self, source: Source, choice: Choice) -> Iterator[_Ending[T]]:
        """The readings that a choice leads to, through any further questions."""
        # A second weight would undo the first, and the questions would go round.
        if "weight" in source.arguments and "weight" in choice.options:
            return
        chosen = source.configure(**choice.options)
        self.tries -= 1
        try:
            fresh = _fresh(self.table, chosen)
            reading = (self.read(_checked(fresh)), fresh) if self.tries >= 0 else None
            if reading and _is_nonsense(reading[0]):
                raise chosen.error("It would give many candidates from a few names.")
        except AmbiguityError as error:
            asked = error.ambiguity
        except SceError as error:
            self.refusals.append(error.with_traceback(None))
            return
        else:
            yield _Ending((choice.label,), (), chosen, reading)
            return
        for further in asked.choices:
            # A choice that changes nothing would be asked for ever.
            if _added(chosen, chosen.configure(**further.options)):
                for end in self.follow(chosen, further):
                    labels = (choice.label, *end.labels)
                    yield _Ending(labels, (asked.question, *end.questions), end.source, end.reading)


def _is_nonsense(result: object) -> bool:
    """Are a handful of names, joined in every way, taken for as many candidates?"""
    names = getattr(result, "names", ())
    parts = {part for name in names[:2000] for part in re.findall(r"\w+", name)}
    return 0 < 2 * len(parts) < min(len(names), 2000) and len(names) > 9


def _added(before: Source, after: Source) -> Mapping[str, Any]:
    added: dict[str, Any] = {}
    for key, value in after.arguments.items():
        old = before.arguments.get(key)
        if isinstance(value, list | tuple):
            if new := [item for item in value if item not in (old or ())]:
                added[key] = new
        elif value != old:
            added[key] = value
    return added
