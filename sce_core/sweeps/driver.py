"""`sweep`: hand out the questions that have no row yet, and write each row as it comes."""

import inspect
import json
import math
import pickle
import queue
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from pathlib import Path
from typing import Any, Protocol, TypeAlias, TypeVar

import attrs

from ..base.errors import InputError, SceError
from ..base.exact import positive, whole
from ..base.messages import Message, option
from ..base.words import nearest, texts
from ..engine.posing import NO_TERMS, parsed_seats, priority_of, seats_of
from ..io.reading import reading_options
from ..model.elections.election import Election
from ..model.elections.roster import Roster
from ..model.fields import takes
from ..model.files.format import parameters_of, split_spec
from ..model.files.parameter import Parameter, flag
from ..model.questions.question import Question
from ..plugin.registry import Registry, installed
from . import plan, rows
from .manifest import Manifest
from .plan import Grid
from .rows import Row
from .store import RowFile

T = TypeVar("T")
Some: TypeAlias = T | Iterable[T]


class Pool(Protocol):
    """Somewhere to ask questions. `submit` gives a future, and `room` caps the open ones."""

    def room(self) -> int: ...
    def submit(self, request: bytes) -> Any: ...
    def answer(self, future: Any) -> Row: ...
    def close(self) -> None: ...


@takes(*plan.SETTINGS)
def sweep(
    files: Some[str | Path] | Mapping[str, Election],
    size: Some[int] | None = None,
    terms: Some[int] | None = None,
    frequency: Some[int] | None = None,
    *,
    output: str | Path,
    roster: str | Path | Roster | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    threads: int = 1,
    memory_limit: float | None = None,
    retry: bool = False,
    progress: Callable[[Row, int, int], None] | None = None,
    registry: Registry | None = None,
    **reading: Any,
) -> dict[str, int]:
    """Solve every election under every combination of settings, a row each in `output`.

    Each setting is one value or a list of them, except `constraint`, `wish`, `roster` and
    `time_limit`.

    Args:
        files: Files and folders, or elections by the name to give them.
        output: A .jsonl or .csv file. The rows that it already has are kept, and not asked again.
        (the keywords)
        constraint: One or a list, which all hold in every question.
        roster: A roster or its file, for every election.
        time_limit: Seconds for one question.
        jobs: The questions to solve at once.
        scheduler: The address of a Dask scheduler, in place of local processes.
        threads: The cores for one question.
        memory_limit: GB for one question.
        retry: Keep only the rows that hold a result, and ask the others again.
        progress: `progress(row, done, total)` is called as each row is written.
        registry: The plugins. By default, the installed ones.
        **reading: The options of `read_election`.

    Returns:
        How many of the questions, old and new, have each status.

    Raises:
        InputError: If an argument or `output` cannot be used. A question that fails gets a row.

    Example:
        >>> sweep("examples/workshop.csv", size=[1, 2], terms=3, output="rows.jsonl", jobs=1)
        {'optimal': 2, 'feasible': 0, 'infeasible': 0, 'unknown': 0, 'skipped': 0, 'error': 0}
    """
    registry = registry or installed()
    asked = {field.name: reading.pop(field.name, field.default) for field in plan.SETTINGS}
    asked |= {"size": size, "terms": terms, "frequency": frequency}
    axes = plan.axes(asked["score"], asked["aggregator"], asked["algorithm"], registry)
    constraints = plan.constraints(asked["constraint"], registry)
    wished = plan.constraints(asked["wish"], registry)
    wishes, named = plan.roster_of(roster)
    limit = positive(asked["time_limit"], option("time_limit"))
    grid: dict[str, list[Any]] = {
        **{field.key: plan.numbers(field, asked[field.name]) for field in plan.NUMBERS},
        **{key: list(choices) for key, choices in axes.items()},
        "time_limit": [None if math.isinf(limit) else limit],
        "reading": [_reading(reading, files, isinstance(wishes, bytes), registry)],
        "constraints": [list(constraints) or None],
        "wishes": [list(wished) or None],
        "seats": plan.lists(asked["seats"], "seats", parsed_seats),
        "priority": plan.lists(asked["priority"], "priority", priority_of),
        "asked_quality": plan.qualities(asked["quality"]),
        **named,
    }
    format, _ = split_spec(reading.get("format"))
    others = [Path(output), *([Path(roster)] if isinstance(roster, str | Path) else [])]
    sources = plan.sources(files, others, format, registry)
    seats: list[int] = []
    if None in grid["seats"] and None in (size, terms):
        own = Roster()
        if terms is None or roster is not None:
            rules = [choice.given for choice in (*constraints.values(), *wished.values())]
            own = plan.roster_in(roster, sources, rules, grid["reading"][0], registry)
        grid["terms"] = [len(own.terms)] if terms is None else grid["terms"]
        seats = seats_of(Question(roster=own, terms=grid["terms"][0])) if size is None else []
    elif None in grid["seats"] and None in grid["terms"]:
        raise InputError(NO_TERMS)
    keys = [key for key in (*rows.QUESTION, *rows.RULES) if key in grid]
    questions = Grid(sources, {key: grid[key] for key in keys}, seats)
    manifest = attrs.evolve(
        Manifest.of(registry, axes),
        constraints=tuple(constraints.values()),
        wishes=tuple(wished.values()),
        roster=wishes,
    ).packed()
    allowances = (
        None if jobs is None else whole(jobs, option("jobs")),
        whole(threads, option("threads")),
        None if memory_limit is None else positive(memory_limit, option("memory_limit")),
    )
    with closing(_pool(scheduler, *allowances)) as pool, closing(RowFile(Path(output))) as store:
        if retry:
            _drop_unanswered(store, questions)
        run = _Run(pool, store, len(questions), progress)
        run.ask_all(questions, manifest)
    return run.tally


def _reading(options: Mapping[str, Any], files: object, roster: bool, registry: Registry) -> Any:
    """The options that are set, checked and in one spelling, as they are part of the question."""
    formats = registry.formats
    parameters = parameters_of(formats) | {"withdraw": Parameter(repeatable=True)}
    if roster:
        own = {"sheet": Parameter(), "encoding": Parameter()} | parameters_of(formats, "roster")
        parameters |= {f"roster_{key}": parameter for key, parameter in own.items()}
    keywords = [*parameters, "format", "encoding", "approve_top"]
    for key in sorted(options.keys() - keywords):
        hint = nearest(key, [*keywords, *inspect.signature(sweep).parameters])
        raise InputError(f"sweep has no option {key!r}.{hint}")
    given: dict[str, Any] = {}
    for key, value in options.items():
        if value is None:
            continue
        if key not in parameters:
            given[key] = whole(value, flag(key)) if key == "approve_top" else str(value)
        elif key.endswith("reading") and parameters[key].raw:
            # What it holds is part of the question, and a worker may not see its file.
            given[key] = parameters[key].value(value, flag(key)).to_json()
        elif typed := texts(value):
            kinds = [known.parameters[key] for known in formats.values() if key in known.parameters]
            # Where formats differ on an option, only each file's own can judge it.
            parsed = parameters[key].value(value, flag(key)) if len(set(kinds)) < 2 else value
            # The worker parses it again, so only a value that is its own text is kept parsed.
            plain = parameters[key].parse in (int, bool) and isinstance(parsed, int)
            given[key] = (
                typed if parameters[key].repeatable else parsed if plain else ",".join(typed)
            )
    if isinstance(files, Mapping) and (stray := reading_options(given)[0]):
        raise InputError(f"{min(stray)} is an option for files, and these elections are read.")
    return json.loads(json.dumps(given))


def _pool(scheduler: str | None, jobs: int | None, threads: int, memory: float | None) -> Pool:
    # Imported here, to keep processes and Dask out of every other command.
    if scheduler is None:
        from .local import LocalPool

        return LocalPool(jobs, threads, memory)
    if not isinstance(scheduler, str) or not scheduler.strip():
        words = "{@scheduler} must be an address such as tcp://127.0.0.1:8786, not {value}."
        raise InputError(Message("bad-scheduler", words, value=repr(scheduler)))
    from .cluster import ClusterPool

    return ClusterPool(scheduler, jobs, threads, memory)


def _drop_unanswered(store: RowFile, questions: Grid) -> None:
    """Rows of other sweeps in the same file stay, as nothing here would replace them."""
    again = set()
    for question, _ in questions:
        # A file that could not be opened left rows without a digest.
        for asked in (question, question | {"file_digest": ""}):
            if store.earlier.get(key := rows.identity(asked)) in rows.UNANSWERED:
                again.add(key)
    if again:
        store.drop(again.__contains__)


@attrs.define
class _Run:
    """It holds only the questions that are out, so memory does not grow with the sweep."""

    pool: Pool
    store: RowFile
    total: int
    progress: Callable[[Row, int, int], None] | None
    tally: dict[str, int] = attrs.Factory(lambda: dict.fromkeys(rows.STATUSES, 0))
    out: dict[Any, Row] = attrs.Factory(dict)
    finished: "queue.SimpleQueue[Any]" = attrs.Factory(queue.SimpleQueue)

    def ask_all(self, questions: Grid, manifest: bytes) -> None:
        for question, ballots in questions:
            if status := self.store.earlier.get(rows.identity(question)):
                self.tally[status] += 1
            elif isinstance(ballots, SceError):
                self._write(question, rows.failure("error", str(ballots)))
            else:
                while len(self.out) >= self.pool.room():
                    self._collect()
                future = self.pool.submit(pickle.dumps((manifest, question, ballots), protocol=5))
                self.out[future] = question
                future.add_done_callback(self.finished.put)
            while not self.finished.empty():
                self._collect()
        while self.out:
            self._collect()

    def _collect(self) -> None:
        try:
            future = self.finished.get(timeout=0.5)
        except queue.Empty:
            # Asking notices a lost scheduler, or workers that have come or gone.
            self.pool.room()
            return
        self._write(self.out.pop(future), self.pool.answer(future))

    def _write(self, question: Row, answer: Row) -> None:
        row = rows.complete(question, answer)
        self.store.add(row)
        self.tally[row["status"]] += 1
        if self.progress is not None:
            self.progress(row, sum(self.tally.values()), self.total)
