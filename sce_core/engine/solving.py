"""`solve`: checks the arguments, and hands the problem to the right algorithms."""

import time
from collections.abc import Callable
from typing import Any

from ..base import limits
from ..base.errors import RegimeError, TooLargeError
from ..base.exact import positive, whole
from ..base.words import listing
from ..model.election import Election
from ..model.legality import shortage
from ..model.problem import Problem
from ..model.records import Aggregator, Algorithm, Score
from ..model.result import Result
from ..model.roster import Roster
from ..plugin.registry import Registry, installed
from . import planning
from .control import Progress, Standing
from .planning import Option
from .question import pose, resolve
from .runner import Runner, enclosing_registry
from .search import Search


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
    registry = registry or enclosing_registry.get() or installed()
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
        deadline=started + positive(time_limit, "--time-limit"),
        progress=progress,
        registry=registry,
    )
    search = Search(problem, runner)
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
    return positive(memory_limit, "--memory-limit") * 1e9


def _accepted(algorithm: Algorithm, problem: Problem, registry: Registry, memory: float) -> Option:
    option = planning.consider(algorithm, problem, memory)
    if not option.objection:
        return option
    others = planning.options(problem, registry, memory)
    usable = listing(other.algorithm.name for other in others if not other.objection)
    error = RegimeError if option.regime is None else TooLargeError
    raise error(f"The algorithm {algorithm.name} {option.objection}. These apply: {usable}.")
