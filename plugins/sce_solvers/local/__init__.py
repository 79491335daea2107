"""`local-search`: a good series for any score, aggregator and rule, with a cheap bound."""

import random

import attrs
import numpy as np

import sce_core as sce

from ..shared.counting import too_few
from ..shared.stages import TENURES, Stages, shape
from .bounds import cheap_bound
from .first import greedy, make_legal
from .rating import FormRater, rater_of
from .search import LateAcceptance
from .seating import Seating

# The most work that a full search does, in the rough nanoseconds that the raters count.
_BUDGET = 6 * 10**9
# The work spent on finding a legal series before an exact algorithm is asked for one.
_PATIENCE = 10**8
_BLANK = "any-legal-series"
_NONE = "No legal series was found, and none was shown not to exist."


def answer(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """Heuristic. The seed and a count of the work done decide its course, never the clock."""
    outcome = _search(problem, control, (_PATIENCE, _BUDGET), control.seed)
    if outcome.series is not None or outcome.impossible:
        return outcome
    found = _any_series(problem, control)
    if found.impossible:
        return sce.Outcome(impossible=True)
    return _search(problem, control, (_BUDGET, _BUDGET), control.seed, found.series)


def run(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """As `answer`, but it asks no other algorithm, and so needs no compiled kernel."""
    return _search(problem, control, (_BUDGET, _BUDGET), control.seed)


def start(problem: sce.Problem, control: sce.Control, share: float = 1) -> sce.Outcome:
    """A short search for an exact algorithm to begin with. It may find no series.

    `share` scales the work spent on improving one.
    """
    seats = shape(problem)[0] * problem.size
    budget = min(2e5 * seats * len(problem.election.candidates), 3e8)
    return _search(problem, control, (budget / 10, share * budget), 0)


def legal(problem: sce.Problem, control: sce.Control, budget: float, seed: int) -> sce.Outcome:
    """Try for so much work to find a legal series, and do not improve it."""
    return _search(problem, control, (budget, 0), seed)


def blank(problem: sce.Problem) -> sce.Problem:
    """The question whether any series keeps to all but the opaque constraints."""
    zeros = np.zeros(len(problem.election.candidates), dtype=np.int64)
    return attrs.evolve(
        problem,
        score=sce.Score(_BLANK, lambda *_: 0, form=sce.Form("member-sum", lambda *_: zeros)),
        aggregator=sce.Aggregator("total", sum, kind="total"),
        quality=None,
        constraints=[rule for rule in problem.constraints if rule.form],
    )


def _any_series(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    if problem.score.name == _BLANK:
        # This is that very question, and the exact algorithms have left it open.
        return sce.Outcome()
    try:
        return control.solve(blank(problem), seconds=control.remaining / 2)
    except (sce.RegimeError, sce.TooLargeError):
        return sce.Outcome()


def _search(
    problem: sce.Problem,
    control: sce.Control,
    budgets: tuple[float, float],
    seed: int,
    first: sce.Series | None = None,
) -> sce.Outcome:
    """Find a legal series and improve it, with a budget for each."""
    stages, k = Stages.of(problem), problem.size
    if problem.plain:
        # An answer for a time limit that runs out before the ballots have been gone through.
        blocks = (stage // stages.stride * k for stage in range(len(stages)))
        control.offer(stages.series([range(block, block + k) for block in blocks]))
    elif too_few(problem, stages):
        return sce.Outcome(impossible=True)
    control.checkpoint()
    rng, rater = random.Random(seed), rater_of(problem, control)
    committees = stages.committees(first) if first else greedy(problem, stages, rater, rng, control)
    seating = Seating(problem, stages, committees, control)
    if not make_legal(seating, rater, rng, budgets[0]):
        return sce.Outcome(reason=_NONE)
    control.offer(series := stages.series(seating.committees()))
    control.checkpoint()
    if not budgets[1]:
        return sce.Outcome(series)
    if isinstance(rater, FormRater) and problem.aggregator.monotone:
        control.tighten(cheap_bound(problem, control, rater, series))
    return sce.Outcome(_improved(LateAcceptance(problem, seating, rater, rng), control, budgets[1]))


def _improved(search: LateAcceptance, control: sce.Control, budget: float) -> sce.Series:
    control.offer(series := search.improve(control, budget))
    return series


def estimate(problem: sce.Problem) -> sce.Estimate:
    m, count = len(problem.election.candidates), shape(problem)[0]
    cells, seats = m * len(problem.election.weights), count * problem.size
    seconds = min(2 * _BUDGET / 1e9, 0.05 + 3e-3 * m * seats) + 5e-9 * cells * min(m, seats)
    return sce.Estimate(seconds, 4 * cells + 200 * seats + min(cells * 50 + m**3 * 100, 1e8))


ALGORITHM = sce.Algorithm(
    "local-search",
    answer,
    regimes=sce.Regime(rosters=True, tenures=TENURES, constraints="opaque", guarantee="heuristic"),
    estimate=estimate,
    summary="Improves a greedy series by reseating candidates. Rarely a proof.",
)
