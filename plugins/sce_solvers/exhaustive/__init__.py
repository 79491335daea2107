"""`exhaustive`: any score, aggregator and roster, by searching every series."""

import math

import sce_core as sce

from ..stages import Stages, folds, shape
from . import ordered, orderfree
from .space import ENTRY_BYTES, Space


def run(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """Choose committees stage by stage, merging the paths that leave the same candidates.

    Exact. The time grows as 2^m·C(m, k)² for an order-free aggregator, and C(m, k)^τ for others.
    """
    space = Space(problem, control, Stages.of(problem))
    opaque = problem.aggregator.kind == "opaque"
    search = ordered.Search(problem, space) if opaque else orderfree.Search(problem, space)
    # A stack of our own, as a series can be longer than Python's.
    stack = [search.root()]
    while stack:
        if (deeper := next(stack[-1], None)) is None:
            stack.pop()
        else:
            stack.append(deeper)
    if search.path is None:
        return sce.Outcome(proved=True)
    return sce.Outcome(space.series(search.path), proved=True)


def _grown(logarithm: float) -> float:
    return math.exp(min(logarithm, 300))


def estimate(problem: sce.Problem) -> sce.Estimate:
    m, k = len(problem.election.candidates), min(problem.size, len(problem.election.candidates))
    count, stride = shape(problem)
    choices = math.lgamma(m + 1) - math.lgamma(k + 1) - math.lgamma(m - k + 1)
    committees, paths = _grown(choices), _grown(choices * (count - 1))
    sets = min(paths, _grown(m * math.log(2)))
    if problem.aggregator.kind == "opaque":
        steps = paths * committees
    else:
        ages = _grown(k * math.log(max(stride - 1, 1)))
        steps = min(paths, sets * committees * (count * ages if stride > 1 else 1))
        steps *= 1 if folds(problem) else stride
    cells = len(problem.election.weights) * k
    each = 2e-6 + 3e-9 * cells if problem.score.form else 3e-5 + 1e-8 * cells
    seconds = 1e-3 + committees * each + 5e-6 * steps + 2e-6 * count * (count + problem.terms)
    return sce.Estimate(seconds, (committees + sets) * (ENTRY_BYTES + m // 7 + 4 * k))


ALGORITHM = sce.Algorithm(
    "exhaustive",
    run,
    regimes=sce.Regime(rosters=True),
    estimate=estimate,
    summary="Searches every series, with bounds. For small elections.",
)
