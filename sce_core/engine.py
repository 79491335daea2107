"""The engine: choose an algorithm, run it, then check and rescore what it returns."""

import math
import time
from collections.abc import Callable
from numbers import Real
from typing import Any

import attrs

from . import limits, planning
from .audit import audit_aggregator, audit_score
from .control import Progress, Standing, vetted
from .election import Election
from .errors import InputError, RegimeError, TooLargeError
from .exact import to_text, whole
from .guard import fault
from .legality import plain_series, shortage
from .planning import Option
from .problem import Problem
from .question import pose, resolve
from .records import Aggregator, Algorithm, Score
from .registry import Registry, installed
from .result import Result, Status
from .roster import Roster
from .runner import Runner
from .words import listing


def solve(
    election: Election,
    size: int,
    terms: int | None = None,
    frequency: int = 1,
    *,
    score: str | Score | Callable[..., Any] | None = None,
    aggregator: str | Aggregator | Callable[..., Any] = "util",
    algorithm: str | Algorithm = "auto",
    quality: object = None,
    time_limit: float | None = None,
    seed: int = 0,
    roster: Roster | None = None,
    threads: int | None = None,
    memory_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
    registry: Registry | None = None,
) -> Result:
    """Elect the best series of `terms` committees of `size`, or one that reaches `quality`.

    `time_limit` is in seconds and `memory_limit` in GB. Ctrl-C returns the best series so far.

    >>> election = Election.from_approvals([["ann", "bo"], ["bo"], ["cy"]], weights=[2, 1, 1])
    >>> result = solve(election, size=1, terms=3, frequency=2)
    >>> result.status, result.quality
    ('optimal', 8)
    """
    registry = registry or installed()
    started = time.perf_counter()
    problem = pose(
        election,
        size=size,
        terms=terms,
        frequency=frequency,
        score=score,
        aggregator=aggregator,
        quality=quality,
        roster=roster,
        registry=registry,
    )
    named = None if algorithm == "auto" else resolve(algorithm, Algorithm, registry.algorithms)
    runner = Runner(
        standing=Standing(problem),
        seed=whole(seed, "--seed", 0),
        threads=limits.cores() if threads is None else whole(threads, "--threads"),
        memory=allowed_memory(memory_limit),
        started=started,
        deadline=started + _positive(time_limit, "--time-limit"),
        progress=progress,
    )
    search = _Search(problem, runner)
    if reason := shortage(problem):
        search.refuted, search.reason = True, reason
    else:
        if problem.aggregator.monotone and problem.score_bound is not None:
            runner.standing.bound = problem.aggregate([problem.score_bound] * problem.terms)
        if named is None:
            search.auto(planning.options(problem, registry, runner.memory))
        else:
            search.run(_accepted(named, problem, registry, runner.memory))
    return search.result()


def allowed_memory(memory_limit: float | None) -> float:
    """The bytes that a search may use."""
    if memory_limit is None:
        return limits.spare_memory()
    return _positive(memory_limit, "--memory-limit") * 1e9


def _positive(value: object, what: str) -> float:
    if value is None:
        return math.inf
    if isinstance(value, bool) or not isinstance(value, Real) or not float(value) > 0:
        raise InputError(f"{what} must be a number above 0, not {value!r}.")
    return float(value)


def _accepted(algorithm: Algorithm, problem: Problem, registry: Registry, memory: float) -> Option:
    option = planning.consider(algorithm, problem, memory)
    if not option.objection:
        return option
    others = planning.options(problem, registry, memory)
    usable = listing(other.algorithm.name for other in others if not other.objection)
    error = RegimeError if option.regime is None else TooLargeError
    raise error(f"The algorithm {algorithm.name} {option.objection}. These apply: {usable}.")


@attrs.define
class _Search:
    """One `solve`, from the first algorithm to the result."""

    problem: Problem
    runner: Runner
    algorithm: str = ""
    refuted: bool = False
    reason: str = ""

    @property
    def finished(self) -> bool:
        return self.refuted or self.runner.standing.settled or self.runner.over

    def auto(self, options: list[Option]) -> None:
        usable = [option for option in options if not option.objection]
        if not usable:
            reasons = " ".join(f"{o.algorithm.name} {o.objection}." for o in options)
            raise RegimeError(f"No algorithm takes this question. {reasons}".strip())
        exact = [option for option in usable if option.exact]
        fallback = next((option for option in usable if not option.exact), None)
        left = self.runner.deadline - time.perf_counter()
        if exact and fallback and exact[0].seconds > left:
            # A proof is unlikely in time, so make sure of a good series first.
            self.run(fallback, until=time.perf_counter() + left / 10)
        obstacle = next((o.objection for o in options if o.exact), "") if not exact else ""
        for option in exact:
            if self.algorithm and self.finished:
                break
            # After a refusal, a proof that would take days is no better than none.
            if obstacle and option.seconds > 600:
                break
            try:
                self.run(option)
            except TooLargeError as error:
                if fallback is None:
                    raise
                obstacle = obstacle or str(error)
        if fallback and not (self.algorithm and self.finished):
            self.run(fallback)
            if not self.refuted:
                why = (
                    "No proof fits in the memory allowed."
                    if obstacle
                    else "No exact algorithm applies."
                )
                self.reason = f"{why} {self.reason}".strip()
        standing = self.runner.standing
        if standing.best is None and self.problem.restrictions is None and not self.refuted:
            plain = vetted(self.problem, usable[0].algorithm, plain_series(self.problem))
            standing.best = attrs.evolve(plain, algorithm=self.algorithm)

    def run(self, option: Option, until: float = math.inf) -> None:
        algorithm, standing = option.algorithm, self.runner.standing
        self.algorithm = algorithm.spec
        try:
            outcome, control = self.runner.run(algorithm, until)
        except MemoryError:
            raise TooLargeError(f"The algorithm {algorithm.name} ran out of memory.") from None
        self.reason = outcome.reason
        if outcome.series is not None:
            quality = control.offer(outcome.series)
            # Only an exact method proves by finishing; any other must show a bound.
            if outcome.proved and option.exact:
                control.tighten(quality)
                standing.best = vetted(self.problem, algorithm, outcome.series)
        elif outcome.proved:
            target, best = self.problem.quality, standing.best
            if target is None:
                exists = best is not None or self.problem.restrictions is None
            else:
                exists = best is not None and best.quality >= target
            if exists:
                raise fault(algorithm, "claims that no series will do, and one does")
            self.refuted = option.exact or (
                self.problem.restrictions is not None and bool(outcome.reason)
            )
        if outcome.bound is not None:
            control.tighten(outcome.bound)

    def result(self) -> Result:
        problem, election, target = self.problem, self.problem.election, self.problem.quality
        best, bound = self.runner.standing.best, self.runner.standing.bound
        if self.algorithm:
            audit_score(problem, best.series if best else ())
            audit_aggregator(problem, [problem.rate(c) for c in best.series] if best else [])
        status: Status
        if best is not None and (target is None or best.quality >= target):
            status = "optimal" if best.quality == bound else "feasible"
            reason = "" if status == "optimal" or target is not None else self._why_open()
        elif self.refuted or (target is not None and bound is not None and bound < target):
            status, best = "infeasible", None
            bound = bound if target is not None and bound is not None and bound < target else None
            reason = (self.refuted and self.reason) or self._why_none(bound)
        else:
            found = f" The best found has quality {to_text(best.quality)}." if best else ""
            status, best, reason = "unknown", None, (self._why_open() + found).strip()
        ids = {
            c: tuple(election.candidates[i] for i in c) for c in set(best.series if best else ())
        }
        scores = {committee: problem.rate(committee) for committee in ids}
        return Result(
            status=status,
            quality=best.quality if best else None,
            bound=bound,
            algorithm=best.algorithm if best and status != "optimal" else self.algorithm,
            committees=tuple(ids[c] for c in best.series) if best else (),
            scores=tuple(scores[c] for c in best.series) if best else (),
            names=election.names,
            reason=reason,
            interrupted=self.runner.interrupted,
            size=problem.size,
            terms=problem.terms,
            frequency=problem.frequency,
            score=problem.score.spec,
            aggregator=problem.aggregator.spec,
            target=target,
            seed=self.runner.seed,
            roster=problem.roster,
            digest=election.digest,
            seconds=time.perf_counter() - self.runner.started,
        )

    def _why_open(self) -> str:
        if self.runner.over:
            cause = "The search was interrupted." if self.runner.interrupted else "Time ran out."
            return f"{self.reason} {cause}".strip()
        return self.reason or f"The algorithm {self.algorithm} ended without a proof."

    def _why_none(self, bound: Any) -> str:
        if self.problem.quality is None:
            return "No series meets the roster."
        most = f": none exceeds {to_text(bound)}" if bound is not None else ""
        return (
            f"No series reaches quality {to_text(self.problem.quality)}{most}. "
            "Lower --quality, or leave it out to get the best series."
        )
