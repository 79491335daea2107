"""Takes the one reading that fits, or asks. Each choice is tried before it is offered."""

from collections.abc import Callable, Iterator, Mapping
from itertools import islice
from typing import Any, Generic, TypeVar

import attrs

from sce_core import AmbiguityError, Choice, SceError, Source, name_key

from .table import ROWS, Table

T = TypeVar("T")

# The most choices into which a run of questions is merged.
_MERGED = 8
# The readings that are tried behind one choice, and the cells that they may read together.
_TRIES = 24
_CELLS = 2_000_000


@attrs.frozen
class _Ending(Generic[T]):
    """Where some choices lead. With no `reading`, the tries ran out before that was known."""

    labels: tuple[str, ...]
    questions: tuple[str, ...]
    source: Source
    reading: tuple[T, Table] | None


def settle(table: Table, read: Callable[[Table], T]) -> tuple[T, Table]:
    """What `read` makes of the table, and the table with its findings. Warnings are given here."""
    try:
        reading = _attempt(table, table.source, read)
    except AmbiguityError as error:
        reading = _resolve(table, read, error)
    for message, place in reading[1].warnings:
        table.source.warn(message, place)
    return reading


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


def _attempt(table: Table, source: Source, read: Callable[[Table], T]) -> tuple[T, Table]:
    fresh = attrs.evolve(table, source=source, findings=[], warnings=[])
    if not fresh.codes.size:
        raise source.error("It is empty. Check that the whole file was saved.")
    both = set(fresh.given("use")) & set(fresh.given("ignore"))
    if both:
        raise source.error(f"{min(both)!r} cannot be both used and passed over.")
    return read(_without_ignored_rows(fresh)), fresh


def _without_ignored_rows(table: Table) -> Table:
    keep = table.rows > 0
    for key in map(name_key, table.given("ignore")):
        if span := ROWS.fullmatch(key):
            low, high = int(span[1]), int(span[2] or span[1])
            found = ((table.rows >= low) & (table.rows <= high)).nonzero()[0]
            if not found.size:
                raise table.source.error(f"Row {low} is empty, so it cannot be passed over.")
            for row in found.tolist():
                table.pass_over(row, "as asked")
            keep[found] = False
    if not keep.any():
        raise table.source.error("Every row is passed over.")
    return table if keep.all() else table.only(keep).trimmed()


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
    if len(readings) > 1 and all(reading[0] == readings[0][0] for reading in readings):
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
            reading = _attempt(self.table, chosen, self.read) if self.tries >= 0 else None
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
