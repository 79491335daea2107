"""Arithmetic for estimates. Counts are floats that saturate, so no question is too big to cost."""

import math
from collections.abc import Callable

import sce_core as sce

# A product of several such counts is still a float, or at worst infinity.
HUGE = 1e60
_LOG_HUGE = math.log(HUGE)


def choose(n: int, k: int) -> float:
    if not 0 <= k <= n:
        return 0.0
    log = math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)
    return float(math.comb(n, k)) if log < _LOG_HUGE else HUGE


def power(base: float, exponent: int) -> float:
    return HUGE if base > 1 and exponent * math.log(base) > _LOG_HUGE else float(base) ** exponent


def with_table(
    search: Callable[[sce.Problem], sce.Estimate],
) -> Callable[[sce.Problem], sce.Estimate]:
    """Add to the cost of a search that of scoring every committee and checking the series."""

    def estimate(problem: sce.Problem) -> sce.Estimate:
        k, form = problem.size, problem.score.form
        count = choose(len(problem.election.candidates), k)
        cells = k * (1 if form and form.kind == "member-sum" else len(problem.election.weights))
        each = 1e-6 + 2e-7 * k + 8e-9 * cells if form else 5e-5 + 1e-7 * cells
        rest = search(problem)
        return sce.Estimate(
            4e-3 + 5e-6 * k * problem.terms + count * each + rest.seconds,
            2e6 + count * (12 * k + 96) + min(count * cells * 12, 2e7) + rest.memory,
        )

    return estimate


def unless_one_run(
    search: Callable[[sce.Problem], sce.Estimate],
) -> Callable[[sce.Problem], sce.Estimate]:
    """`with_table`, for an algorithm that needs no search when τ ≤ f."""
    return with_table(
        lambda problem: search(problem) if problem.terms > problem.frequency else sce.Estimate(0)
    )
