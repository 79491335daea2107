"""`milp`: HiGHS on a compact model, folded where the fold holds."""

import math
from contextlib import suppress
from typing import Any

import sce_core as sce

from .. import local
from ..instance.costs import overhead
from ..instance.objective import kind_of
from ..instance.relaxed import use_relaxation, use_total
from ..instance.stages import Stages, shape, state_count
from .linear import OBJECTIVE_RANGE, ROW_RANGE
from .model import Model
from .programme import ENTRY_BYTES
from .voters import LeximinModel, ThieleModel

_MODELS: dict[str, Any] = {"voter-thiele": ThieleModel, "voter-leximin": LeximinModel}
_COARSE = (
    "The numbers are too large for the floating point of milp to tell all of them apart. "
    "The other exact algorithms work in integers; see sce plan."
)


def run(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """Exact while sums stay within what floats can carry. Beyond that it gives a true bound.

    It never claims a proof: it reports a bound, and the engine sees whether the series meets it.
    """
    return solve(Stages.of(problem), control)


def solve(stages: Stages, control: sce.Control) -> sce.Outcome:
    problem = stages.problem
    kind = kind_of(problem.aggregator)
    # With no scores, HiGHS finds a series sooner than a search that mends one.
    blank = problem.score_bound == 0
    share = 1 / 4 if kind == "voter-thiele" else 1
    start = local.legal(stages, control, 0, 0) if blank else local.start(stages, control, share)
    if start.impossible:
        return start
    control.checkpoint()
    if kind == "owa" and estimate(problem).seconds > 1:
        use_total(problem, control, control.remaining / 2)
    use_relaxation(stages, control, control.remaining / 5)
    model = _MODELS.get(kind, Model)(stages, control)
    rows = problem.committee_rows + problem.series_rows
    known = start.series and stages.committees(start.series)
    # Under voter-leximin, the satisfactions of the best series so far.
    best = [problem.voters.satisfaction(known)] if known and kind == "voter-leximin" else []

    def allowed(committees: sce.Series) -> bool:
        return all(each.cost(committees) <= each.most for each in problem.allowances)

    def report(committees: sce.Series | None, objective: float) -> None:
        nonlocal known
        # A row that was made weaker lets illegal series through.
        if committees and all(row.holds(committees) for row in rows) and allowed(committees):
            quality = control.offer(stages.series(committees))
            if kind == "voter-leximin" and not (best and quality <= problem.welfare(best[0])):
                best[:] = [problem.voters.satisfaction(known := committees)]
        if objective < math.inf:
            control.tighten(model.bound(objective))

    for _ in model.levels(best) if isinstance(model, LeximinModel) else [None]:
        if not model.programme.solve(model.costs, model.serves, report, known):
            if known:
                raise RuntimeError("HiGHS found no series where there is one")
            return sce.Outcome(impossible=True)
    if isinstance(model, LeximinModel):
        control.tighten(model.bound())
    return sce.Outcome(reason="" if model.exact else _COARSE)


def aside(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """Work beside another algorithm on its question. Only the engine hears of the bounds."""
    with suppress(sce.RegimeError, sce.TooLargeError):
        if not control.stopped:
            return control.solve(problem, relaxation=True, algorithm=ALGORITHM)
    return sce.Outcome()


def estimate(problem: sce.Problem) -> sce.Estimate:
    form = problem.form
    assert form is not None
    base = form.inner or form
    total = problem.aggregator.kind == "total"
    m = len(problem.election.candidates)
    count = shape(problem)[0]
    over_voters = problem.aggregator.over == "voters"
    summed = base.kind == "member-sum" and not over_voters
    cells = 0 if summed else count * m * len(problem.election.weights)
    flows = 4 * m * count * state_count(problem)
    memory = ENTRY_BYTES * (flows + cells / (4 if base.kind == "thiele" else 0.5))
    plain = total and form.inner is None
    if not over_voters and base.bound * (problem.terms if plain else 1) > (
        OBJECTIVE_RANGE if plain else ROW_RANGE
    ):
        return sce.Estimate(math.inf, memory)
    least = 0.2 + overhead(problem)
    if summed and plain:
        # With no scores, the first series ends the search.
        return sce.Estimate(least + (1e-4 if base.bound else 1e-5) * (flows / 16) ** 1.3, memory)
    # The relaxation is weak, so the tree grows with the number of seats.
    tree = 2.0 ** min(count * problem.size / 4, 200)
    return sce.Estimate(least + 0.1 + 2e-4 * (flows + cells) * tree, memory, worst_case=True)


ALGORITHM = sce.Algorithm(
    "milp",
    run,
    regimes=sce.Regime(
        forms=("member-sum", "best-member", "thiele", "worst-voter", "threshold"),
        aggregators=("total", "minimum", "owa", "voter-thiele", "voter-leximin"),
        voters=True,
        rosters=True,
        varying=True,
        tenures="all",
        constraints=("committee", "series", "allowance"),
    ),
    estimate=estimate,
    summary="An integer programme, solved by HiGHS.",
)
