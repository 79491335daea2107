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
from ..base.words import nearest
from ..io.reading import reading_options
from ..model.aggregator import Aggregator
from ..model.algorithm import Algorithm
from ..model.constraint import Constraint
from ..model.election import Election
from ..model.format import parameters_of, split_spec
from ..model.parameter import Parameter, flag, texts
from ..model.records import Score
from ..model.roster import Roster
from ..plugin.registry import Registry, installed
from . import plan, rows
from .manifest import Manifest
from .plan import Plan
from .rows import Row
from .store import Store

T = TypeVar("T")
Some: TypeAlias = T | Iterable[T]


class Pool(Protocol):
    """Somewhere to ask questions. `submit` gives a future, and `room` caps the open ones."""

    def room(self) -> int: ...
    def submit(self, request: bytes) -> Any: ...
    def answer(self, future: Any) -> Row: ...
    def close(self) -> None: ...


def sweep(
    files: Some[str | Path] | Mapping[str, Election],
    size: Some[int],
    terms: Some[int] | None = None,
    frequency: Some[int] = 1,
    *,
    output: str | Path,
    score: Some[str | Score | Callable[..., Any] | None] = None,
    aggregator: Some[str | Aggregator | Callable[..., Any]] = "util",
    algorithm: Some[str | Algorithm] = "auto",
    seed: Some[int] = 0,
    rest: Some[int | None] = None,
    total: Some[int | None] = None,
    min_run: Some[int | None] = None,
    constraint: Some[str | Constraint | Callable[..., Any]] | None = None,
    quality: object = None,
    roster: str | Path | Roster | None = None,
    time_limit: float | None = None,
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

    Each setting from `size` to `min_run`, and `quality`, is one value or a list of them.

    Args:
        files: Files and folders, or elections by the name to give them.
        size: The members of each committee.
        terms: The committees in the series. A roster that names the terms implies it.
        frequency: The most terms in a row for a candidate.
        output: A .jsonl or .csv file. The rows that it already has are kept, and not asked again.
        score: As for `solve`.
        aggregator: As for `solve`.
        algorithm: As for `solve`.
        seed: As for `solve`.
        rest: As for `solve`.
        total: As for `solve`.
        min_run: As for `solve`.
        constraint: One or a list, which all hold in every question.
        quality: As for `solve`.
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
    axes = plan.axes(score, aggregator, algorithm, registry)
    constraints, (wishes, named) = plan.constraints(constraint, registry), plan.roster_of(roster)
    limit = positive(time_limit, "--time-limit")
    grid: dict[str, list[Any]] = {
        "size": plan.numbers(size, "--size"),
        "terms": [] if terms is None else plan.numbers(terms, "--terms"),
        "frequency": plan.numbers(frequency, "--frequency"),
        **{key: list(choices) for key, choices in axes.items()},
        "time_limit": [None if math.isinf(limit) else limit],
        "seed": plan.numbers(seed, "--seed", 0),
        "reading": [_reading(reading, files, isinstance(wishes, bytes), registry)],
        "rest": plan.optional(rest, "--rest"),
        "total": plan.optional(total, "--total"),
        "min_run": plan.optional(min_run, "--min-run", 1),
        "constraints": [list(constraints) or None],
        "asked_quality": plan.qualities(quality),
        **named,
    }
    format, _ = split_spec(reading.get("format"))
    others = [Path(output), *([Path(roster)] if isinstance(roster, str | Path) else [])]
    sources = plan.sources(files, others, format, registry)
    if terms is None:
        rules = [choice.given for choice in constraints.values()]
        grid["terms"] = [plan.terms_in(roster, sources, rules, grid["reading"][0], registry)]
    questions = Plan(sources, grid)
    manifest = attrs.evolve(
        Manifest.of(registry, axes), constraints=tuple(constraints.values()), roster=wishes
    ).packed()
    allowances = (
        None if jobs is None else whole(jobs, "--jobs"),
        whole(threads, "--threads"),
        None if memory_limit is None else positive(memory_limit, "--memory-limit"),
    )
    with closing(_pool(scheduler, *allowances)) as pool, closing(Store(Path(output))) as store:
        if reading.get("withdraw") or any(any(grid.get(key, ())) for key in rows.RULES):
            store.widen()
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
        raise InputError(
            f"--scheduler must be an address such as tcp://127.0.0.1:8786, not {scheduler!r}."
        )
    from .cluster import ClusterPool

    return ClusterPool(scheduler, jobs, threads, memory)


def _drop_unanswered(store: Store, questions: Plan) -> None:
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
    store: Store
    total: int
    progress: Callable[[Row, int, int], None] | None
    tally: dict[str, int] = attrs.Factory(lambda: dict.fromkeys(rows.STATUSES, 0))
    out: dict[Any, Row] = attrs.Factory(dict)
    finished: "queue.SimpleQueue[Any]" = attrs.Factory(queue.SimpleQueue)

    def ask_all(self, questions: Plan, manifest: bytes) -> None:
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
