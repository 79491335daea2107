"""`local-search`: a good series for any score, aggregator and rule, with a cheap bound.

It stands beside the annealer because it needs no kernel and no form. So it answers while the
kernels compile, and under opaque rules.
"""

import random

import attrs
import numpy as np

import sce_core as sce

from ..instance.counting import too_few
from ..instance.objective import kind_of
from ..instance.stages import Stages, shape
from ..shared.tuning import LOCAL
from .bounds import cheap_bound
from .first import greedy, make_legal
from .rating import FormRater, raters_of
from .search import LateAcceptance
from .seating import Seating
from .voters import VoterRaters, VoterSearch

_BLANK = "any-legal-series"
_NONE = "No legal series was found, and none was shown not to exist."


def answer(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """Heuristic. The seed and a count of the work done decide its course, never the clock."""
    stages = Stages.of(problem)
    # Under this form, the time is better left to the exact algorithms.
    budget = LOCAL.budget / (8 if kind_of(problem.aggregator) == "voter-thiele" else 1)
    outcome = explore(stages, control, (LOCAL.patience, budget), control.seed)
    if outcome.series is not None or outcome.impossible:
        return outcome
    found = _any_series(problem, control)
    if found.impossible:
        return sce.Outcome(impossible=True)
    return explore(stages, control, (LOCAL.budget, LOCAL.budget), control.seed, found.series)


def run(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """As `answer`, but it asks no other algorithm, and so needs no compiled kernel."""
    return explore(Stages.of(problem), control, (LOCAL.budget, LOCAL.budget), control.seed)


def start(stages: Stages, control: sce.Control, share: float = 1) -> sce.Outcome:
    """A short search for an exact algorithm to begin with. It may find no series.

    `share` scales the work spent on improving one.
    """
    budget = min(2e5 * stages.sizes.sum() * len(stages.problem.election.candidates), 3e8)
    return explore(stages, control, (budget / 10, min(share * budget, LOCAL.start)), 0)


def legal(stages: Stages, control: sce.Control, budget: float, seed: int) -> sce.Outcome:
    """Try for so much work to find a legal series, and do not improve it."""
    return explore(stages, control, (budget, 0), seed)


def blank(problem: sce.Problem) -> sce.Problem:
    """The question whether any series keeps to all but the opaque constraints."""
    zeros = np.zeros(len(problem.election.candidates), dtype=np.int64)
    return attrs.evolve(
        problem,
        score=sce.Score(_BLANK, lambda *_: 0, form=sce.Form("member-sum", lambda *_: zeros)),
        aggregator=sce.Aggregator("total", sum, kind="total"),
        quality=None,
        constraints=[rule for rule in problem.constraints if rule.form or rule.allowance],
    )


def _any_series(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    if problem.score.name == _BLANK:
        # This is that very question, and the exact algorithms have left it open.
        return sce.Outcome()
    try:
        return control.solve(blank(problem), seconds=control.remaining / 2)
    except (sce.RegimeError, sce.TooLargeError):
        return sce.Outcome()


def explore(
    stages: Stages,
    control: sce.Control,
    budgets: tuple[float, float],
    seed: int,
    first: sce.Series | None = None,
) -> sce.Outcome:
    """Find a legal series and improve it, with a budget for each."""
    problem = stages.problem
    k = problem.size
    if stages.plain:
        # An answer for a time limit that runs out before the ballots have been gone through.
        blocks = (stage // stages.stride * k for stage in range(len(stages)))
        control.offer(stages.series([range(block, block + k) for block in blocks]))
    elif too_few(stages):
        return sce.Outcome(impossible=True)
    control.checkpoint()
    rng = random.Random(seed)
    over_voters = problem.aggregator.over == "voters"
    raters = VoterRaters(stages, control) if over_voters else raters_of(stages, control)
    first = first or (None if stages.folded else control.known)
    committees = stages.committees(first) if first else greedy(stages, raters, rng, control)
    seating = Seating(stages, committees, control)
    if not make_legal(seating, raters, rng, budgets[0]):
        return sce.Outcome(reason=_NONE)
    control.offer(series := stages.series(seating.committees()))
    control.checkpoint()
    if not budgets[1]:
        return sce.Outcome(series)
    if stages.alike and isinstance(rater := raters[0], FormRater) and problem.aggregator.monotone:
        control.tighten(cheap_bound(problem, control, rater, series))
    series = (VoterSearch if over_voters else LateAcceptance)(seating, raters, rng).improve(
        control, budgets[1]
    )
    control.offer(series)
    return sce.Outcome(series)


def estimate(problem: sce.Problem) -> sce.Estimate:
    m = len(problem.election.candidates)
    count = shape(problem)[0]
    cells = m * len(problem.election.weights)
    seats = count * problem.size
    seconds = min(2 * LOCAL.budget / 1e9, 0.05 + 3e-3 * m * seats) + 5e-9 * cells * min(m, seats)
    return sce.Estimate(seconds, 4 * cells + 200 * seats + min(cells * 50 + m**3 * 100, 1e8))


ALGORITHM = sce.Algorithm(
    "local-search",
    answer,
    regimes=sce.Regime(
        rosters=True,
        varying=True,
        voters=True,
        tenures="all",
        constraints="opaque",
        guarantee="heuristic",
    ),
    estimate=estimate,
    summary="Improves a greedy series by reseating candidates. Rarely a proof.",
)
