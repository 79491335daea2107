"""The parts of an estimate. Counts are floats that saturate, so no question is too big to cost.

The rates of the steps are in rates.json, which the study fits (docs/study.md).
"""

import math
from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias

import attrs

import sce_core as sce

Steps: TypeAlias = dict[str, tuple[float, ...]]

# A product of several such counts is still a float, or at worst infinity.
HUGE = 1e60
_LOG_HUGE = math.log(HUGE)
# A search of so many seconds is estimated at twice its typical time.
_BRIEF = 0.005


def choose(n: int, k: int) -> float:
    if not 0 <= k <= n:
        return 0.0
    log = math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)
    return float(math.comb(n, k)) if log < _LOG_HUGE else HUGE


def power(base: float, exponent: int) -> float:
    return HUGE if base > 1 and exponent * math.log(base) > _LOG_HUGE else float(base) ** exponent


def levels(problem: sce.Problem) -> float:
    """The most distinct scores that the committees can have."""
    count = choose(len(problem.election.candidates), problem.size)
    return min(count, problem.form.bound + 1) if problem.form else count


def totals_unknown(problem: sce.Problem) -> bool:
    """Does a count of totals have to assume that no two committees score the same?"""
    return problem.aggregator.kind == "total" and problem.score.form is None


def may_end_early(problem: sce.Problem) -> bool:
    """With so few distinct scores, a series often meets the ceiling before the search is over."""
    return problem.size > 1 and levels(problem) <= len(problem.election.candidates)


def traits(problem: sce.Problem) -> tuple[float, ...]:
    """What may bear on a search whose bounds prune, as factors that get fitted powers."""
    m = len(problem.election.candidates)
    k = problem.size
    count = min(-(-problem.terms // problem.frequency), 100)
    crowding = min(k * count / m, 1)
    sizes = max(choose(m, k), 1), max(levels(problem), 1), len(problem.election.weights)
    return *sizes, math.exp(count), math.exp(min(k, 100)), math.exp(crowding)


class HeavyTailed(sce.CostModel):
    """For a search whose longer runs are now and then far longer than is typical.

    The time of the search is raised up to fourfold, so that `auto` does not take that risk for a
    small gain.
    """

    def __call__(self, problem: sce.Problem, **arguments: float) -> sce.Estimate:
        typical = super().__call__(problem, **arguments)
        search = typical.seconds - model(lambda _: {}, lambda _: 0)(problem).seconds
        return attrs.evolve(typical, seconds=typical.seconds + search * min(search / _BRIEF, 3))


def model(
    steps: Callable[..., Steps],
    memory: Callable[[sce.Problem], float],
    *,
    worst_case: Callable[[sce.Problem], bool] = lambda _: False,
    searches_one_run: bool = False,
    kind: type[sce.CostModel] = sce.CostModel,
) -> sce.CostModel:
    """The cost of a search, and of scoring every committee. Most need no search when τ ≤ f."""

    def searches(problem: sce.Problem) -> bool:
        return searches_one_run or problem.terms > problem.frequency

    def all_steps(problem: sce.Problem, **arguments: float) -> Steps:
        m, n = len(problem.election.candidates), len(problem.election.weights)
        count, cells = _table(problem)
        form = problem.score.form
        how = (form.inner or form).kind if form else "opaque"
        table: Steps = {
            "start": (1,),
            "check": (problem.size * problem.terms,),
            "read": (m * n,),
            "list": (count * problem.size,),
            f"score {'matrix' if how in ('best-member', 'worst-voter') else how}": (count * cells,),
            "call": (count * (form is None),),
        }
        return table | (steps(problem, **arguments) if searches(problem) else {})

    def all_memory(problem: sce.Problem) -> float:
        count, cells = _table(problem)
        table = 2e6 + count * (12 * problem.size + 96) + min(count * cells * 12, 2e7)
        return table + (memory(problem) if searches(problem) else 0)

    return kind(
        all_steps,
        Path(__file__).with_name("rates.json"),
        memory=all_memory,
        worst_case=lambda problem: searches(problem) and worst_case(problem),
    )


def _table(problem: sce.Problem) -> tuple[float, int]:
    """How many committees there are, and how many numbers it takes to score one."""
    form = problem.score.form
    k = problem.size
    summed = form and (form.inner or form).kind == "member-sum"
    return choose(len(problem.election.candidates), k), k * (
        1 if summed else len(problem.election.weights)
    )
