"""The check of an algorithm against brute force."""

from fractions import Fraction
from functools import partial

from ..api.solving import solve
from ..base.errors import TooLargeError
from ..base.exact import Quality, to_text
from ..engine.planning import consider
from ..engine.question import resolve
from ..model.algorithm import Algorithm
from ..model.problem import Problem
from ..model.records import label
from ..model.result import Result
from ..plugin.registry import installed
from .brute import brute_force
from .strategies import HEAVY, problems
from .trials import Breach, describe_problem, try_out

_MEMORY_GB = 2


def check_algorithm(
    algorithm: Algorithm | str,
    *,
    examples: int = 100,
    candidates: int = 6,
    weight: int = HEAVY,
    time_limit: float = 120,
) -> None:
    """Raise AssertionError unless the algorithm agrees with brute force in each of its regimes.

    An exact one must find and prove the optimum, and decide rightly at it and just above it. Any
    other must make no false claim, and find a series at least once. `time_limit` is for one run.
    """
    known = installed().algorithms if isinstance(algorithm, str) else {}
    record = resolve(algorithm, Algorithm, known)
    for regime in record.regimes:
        answered: list[Problem] = []
        trial = partial(_trial, record, time_limit, answered)
        strategy = problems(regime, candidates=candidates, weight=weight)
        try_out(record, strategy, trial, describe_problem, examples)
        if not answered:
            raise AssertionError(f"The {label(record)} found no series in its regime '{regime}'.")


def _trial(record: Algorithm, time_limit: float, answered: list[Problem], problem: Problem) -> None:
    best = brute_force(problem)
    exact = consider(record, problem, _MEMORY_GB * 1e9).exact
    for target in [None] if best is None else [None, best, _just_above(best)]:
        try:
            result = solve(
                problem.election,
                problem.size,
                problem.terms,
                problem.frequency,
                score=problem.score,
                aggregator=problem.aggregator,
                algorithm=record,
                quality=target,
                roster=problem.roster,
                time_limit=time_limit,
                threads=1,
                memory_limit=_MEMORY_GB,
            )
        except TooLargeError:
            # Declining for want of memory is no false claim.
            continue
        if result.interrupted:
            raise KeyboardInterrupt
        _judge(result, best, exact)
        if result.committees:
            answered.append(problem)


def _just_above(quality: Quality) -> Quality:
    step = Fraction(1, 1000)
    return (*quality[:-1], quality[-1] + step) if isinstance(quality, tuple) else quality + step


def _judge(result: Result, best: Quality | None, exact: bool) -> None:
    """The engine has checked the series and rescored it. What is left to judge is the claims."""
    target = result.target
    reachable = best is not None and (target is None or best >= target)
    if not reachable:
        wanted = {"infeasible"}
    else:
        wanted = {"optimal"} if target is None else {"optimal", "feasible"}
    if not exact:
        wanted |= {"unknown", "feasible"} if reachable else {"unknown"}
    false_optimum = result.status == "optimal" and result.quality != best
    false_bound = best is not None and result.bound is not None and result.bound < best
    if result.status in wanted and not false_optimum and not false_bound:
        return
    claims = {"quality": result.quality, "bound": result.bound, "target": target}
    said = "".join(f", {key} {to_text(v)}" for key, v in claims.items() if v is not None)
    truth = "no legal series" if best is None else f"a best quality of {to_text(best)}"
    raise Breach(f"ends as {result.status}{said}, where brute force finds {truth}")
