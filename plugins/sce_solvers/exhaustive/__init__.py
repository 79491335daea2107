"""`exhaustive`: any score, aggregator and rule, by searching every series."""

import math
from collections.abc import Iterator
from typing import TypeAlias

import sce_core as sce

from .. import local
from ..instance.counting import too_few
from ..instance.stages import Stages, committee_count, shape, state_count
from ..shared.tuning import LOCAL
from .ordered import SequenceSearch
from .orderfree import PackingSearch
from .space import ENTRY_BYTES, Path, Position, Space
from .voters import VoterSearch

_Search: TypeAlias = PackingSearch | SequenceSearch | VoterSearch


def run(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """Choose committees stage by stage, merging the paths that leave the same candidates.

    Exact. The time grows as 2^m·C(m, k)² for an order-free aggregator, and C(m, k)^τ for others.
    """
    return solve(Stages.of(problem), control)


def solve(stages: Stages, control: sce.Control) -> sce.Outcome:
    problem = stages.problem
    series = None
    if too_few(stages):
        return sce.Outcome(impossible=True)
    if estimate(problem).seconds > LOCAL.quick:
        series = local.start(stages, control, share=1 / 4).series
    space = Space(stages, control)
    if space.start is not None:
        kind: type[_Search] = PackingSearch
        if problem.aggregator.kind == "opaque":
            kind = VoterSearch if problem.aggregator.over == "voters" else SequenceSearch
        known = None if series is None else problem.evaluate(series)
        for path in _improvements(kind(problem, space, known), space.start):
            control.offer(series := space.series(path))
    if series is None:
        return sce.Outcome(impossible=True)
    return sce.Outcome(series, proved=True)


def _improvements(search: _Search, start: Position) -> Iterator[Path]:
    # A stack of our own, as a series can be longer than Python's.
    stack = [search.root(start)]
    last = None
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
    m = len(problem.election.candidates)
    k = min(problem.size, len(problem.election.candidates))
    count, stride = shape(problem)
    committees = committee_count(problem)
    paths = _grown(math.log(committees) * (count - 1))
    sets = min(paths, _grown(m * math.log(2)))
    states = state_count(problem)
    if problem.aggregator.kind == "opaque" or any(not rule.form for rule in problem.constraints):
        steps = paths * committees
        if problem.aggregator.over == "voters":
            steps *= 5 + len(problem.election.weights) / 100
    else:
        ages = _grown(k * math.log(max(stride - 1, 1)))
        # Few committees fit each set of candidates, and the bounds pass over most of those.
        steps = min(paths, sets * (2 + committees / 20) * (count * ages if stride > 1 else 1))
        steps *= 1 if problem.folds else stride
        if problem.rest is not None or problem.series_rows:
            # More paths differ, and the packings bound them less.
            sets = min(paths, _grown(m * math.log(states)) * (1 + len(problem.series_rows)))
            steps = max(steps, sets * committees / 20)
    cells = len(problem.election.weights) * k
    each = 2e-6 + 3e-9 * cells if problem.score.form else 3e-5 + 1e-8 * cells
    seconds = 4e-3 + committees * each + 5e-6 * steps + 2e-6 * count * (count + problem.terms)
    memory = (committees + sets) * (ENTRY_BYTES + m // 7 + 4 * k) + 20 * m * count * states
    return sce.Estimate(seconds, memory, worst_case=True)


ALGORITHM = sce.Algorithm(
    "exhaustive",
    run,
    regimes=sce.Regime(
        rosters=True, varying=True, voters=True, tenures="all", constraints="opaque"
    ),
    estimate=estimate,
    summary="Searches every series, with bounds. For small elections.",
)
