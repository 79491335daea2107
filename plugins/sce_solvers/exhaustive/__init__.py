"""`exhaustive`: any score, aggregator and roster, by searching every series."""

import math
from collections.abc import Iterator

import sce_core as sce

from .. import local
from ..shared.stages import Stages, committee_count, folds, shape
from . import ordered, orderfree
from .space import ENTRY_BYTES, Path, Space

# A search that takes fewer seconds than this needs no series to begin with.
_QUICK = 0.2


def run(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """Choose committees stage by stage, merging the paths that leave the same candidates.

    Exact. The time grows as 2^m·C(m, k)² for an order-free aggregator, and C(m, k)^τ for others.
    """
    stages, series = Stages.of(problem), None
    if problem.restrictions is None or not stages.rules.plainly_impossible(problem.size):
        if estimate(problem).seconds > _QUICK:
            series = local.modest_start(problem, control)
        space = Space(problem, control, stages)
        kind = ordered.Search if problem.aggregator.kind == "opaque" else orderfree.Search
        known = None if series is None else problem.evaluate(series)
        for path in _improvements(kind(problem, space, known)):
            control.offer(series := space.series(path))
    if series is None:
        return sce.Outcome(impossible=True)
    return sce.Outcome(series, proved=True)


def _improvements(search: ordered.Search | orderfree.Search) -> Iterator[Path]:
    # A stack of our own, as a series can be longer than Python's.
    stack, last = [search.root()], None
    while stack:
        if (deeper := next(stack[-1], None)) is None:
            stack.pop()
        else:
            stack.append(deeper)
        if search.path is not last:
            yield (last := search.path)


def _grown(logarithm: float) -> float:
    return math.exp(min(logarithm, 300))


def estimate(problem: sce.Problem) -> sce.Estimate:
    m, k = len(problem.election.candidates), min(problem.size, len(problem.election.candidates))
    count, stride = shape(problem)
    committees = committee_count(problem)
    paths = _grown(math.log(committees) * (count - 1))
    sets = min(paths, _grown(m * math.log(2)))
    if problem.aggregator.kind == "opaque":
        steps = paths * committees
    else:
        ages = _grown(k * math.log(max(stride - 1, 1)))
        # Few committees fit each set of candidates, and the bounds pass over most of those.
        steps = min(paths, sets * (2 + committees / 20) * (count * ages if stride > 1 else 1))
        steps *= 1 if folds(problem) else stride
    cells = len(problem.election.weights) * k
    each = 2e-6 + 3e-9 * cells if problem.score.form else 3e-5 + 1e-8 * cells
    # An impossible roster is searched again and again, to explain it.
    setup = 4e-3 if problem.restrictions is None else 0.05
    seconds = setup + committees * each + 5e-6 * steps + 2e-6 * count * (count + problem.terms)
    return sce.Estimate(seconds, (committees + sets) * (ENTRY_BYTES + m // 7 + 4 * k))


ALGORITHM = sce.Algorithm(
    "exhaustive",
    run,
    regimes=sce.Regime(rosters=True),
    estimate=estimate,
    summary="Searches every series, with bounds. For small elections.",
)
