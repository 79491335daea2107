"""`local-search`: a good series for any score, aggregator and roster, with a cheap bound."""

import random
from collections.abc import Callable

import sce_core as sce

from ..shared.rosters.relax import use_relaxation
from ..shared.rosters.rules import Rules
from ..shared.stages import Stages, shape
from .bounds import cheap_bound
from .feasible import seat, seat_by_hand
from .rating import FormRater, rater_of
from .search import Search
from .seating import Seating

# The most work that a full search does, in the rough nanoseconds that the raters count.
_BUDGET = 6 * 10**9


def run(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """Heuristic. The seed and a count of the work done decide its course, never the clock."""
    return _search(problem, control, _BUDGET, control.seed)


def start(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """What an exact algorithm does first: a short search, and the question without its roster.

    The outcome has a series, or else proves that there is none.
    """
    outcome = _search(problem, control, _short(problem), 0)
    if outcome.series is not None and problem.restrictions is not None:
        use_relaxation(problem, control, Rules.of(problem.restrictions))
    return outcome


def modest_start(problem: sce.Problem, control: sce.Control) -> sce.Series | None:
    """A short search that loads no solver, and so may find no series where there is one."""
    stages = Stages.of(problem)
    first = _first(problem, stages, control, seat_by_hand)
    return first and _improved(problem, control, stages, first, _short(problem) / 4, 0)


def _short(problem: sce.Problem) -> float:
    return min(2e5 * shape(problem)[0] * problem.size * len(problem.election.candidates), 3e8)


def _first(
    problem: sce.Problem,
    stages: Stages,
    control: sce.Control,
    finder: Callable[[Rules, int, sce.Control], sce.Series | None],
) -> sce.Series | None:
    if problem.restrictions is not None:
        return finder(stages.rules, problem.size, control)
    blocks = (stage // stages.stride * problem.size for stage in range(len(stages)))
    return [range(block, block + problem.size) for block in blocks]


def _search(problem: sce.Problem, control: sce.Control, budget: float, seed: int) -> sce.Outcome:
    stages = Stages.of(problem)
    if first := _first(problem, stages, control, seat):
        return sce.Outcome(_improved(problem, control, stages, first, budget, seed))
    return sce.Outcome(impossible=True)


def _improved(
    problem: sce.Problem,
    control: sce.Control,
    stages: Stages,
    first: sce.Series,
    budget: float,
    seed: int,
) -> sce.Series:
    """Offer the first committees at once, then greedy ones, then what a search makes of those."""
    control.offer(stages.series(first))
    control.checkpoint()
    rng, rater = random.Random(seed), rater_of(problem, control)
    seating = Seating(stages.rules, problem.size, control)
    if not seating.complete(rater, rng, tries=200):
        seating.adopt(first)
    search = Search(problem, stages, seating, rater, rng)
    series = stages.series(search.committees)
    control.offer(series)
    if isinstance(rater, FormRater) and problem.aggregator.monotone:
        longest = problem.frequency if stages.folded else int(stages.rules.limit.max())
        control.tighten(cheap_bound(problem, control, rater, series, min(longest, problem.terms)))
    control.offer(series := search.improve(control, budget))
    return series


def estimate(problem: sce.Problem) -> sce.Estimate:
    m, count = len(problem.election.candidates), shape(problem)[0]
    cells, seats = m * len(problem.election.weights), count * problem.size
    seconds = min(2 * _BUDGET / 1e9, 0.05 + 3e-3 * m * seats) + 5e-9 * cells * min(m, seats)
    return sce.Estimate(seconds, 4 * cells + 200 * seats + min(cells * 50 + m**3 * 100, 1e8))


ALGORITHM = sce.Algorithm(
    "local-search",
    run,
    regimes=sce.Regime(rosters=True, guarantee="heuristic"),
    estimate=estimate,
    summary="Improves a greedy series by reseating candidates. Rarely a proof.",
)
