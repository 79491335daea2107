"""`branch-and-price`: a price for each candidate in each term, for rules that break the fold.

docs/solvers.md describes the method.
"""

import attrs

import sce_core as sce

from ... import local
from ...instance.costs import overhead
from ...instance.stages import Stages, committee_count, shape, state_count
from ...shared.jit.waiting import loaded
from .forms import MOST_ROWS, way_of


def run(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """Exact, as every bound is evaluated in integers."""
    with loaded(problem, control, local.run):
        if problem.aggregator.over == "voters":
            from .voters.driver import solve
        else:
            from .driver import solve
        return solve(Stages.of(problem), control)


def estimate(problem: sce.Problem) -> sce.Estimate:
    m = len(problem.election.candidates)
    k = problem.size
    n = len(problem.election.weights)
    count = shape(problem)[0]
    kind = way_of(problem, problem.form)
    committees = committee_count(problem)
    cells = m * count
    # Small questions are left to `exhaustive`, which needs no compilation.
    seconds = (0.002 if problem.folds else 0.06) + 2e-7 * cells * state_count(problem)
    # The linear programme's rows: for the stages and those who serve, or cuts for each of those.
    used = min(m, 2 * k * count // min(problem.frequency, count))
    rows = count + used * (1 if kind == "summed" else count // 3 + 1)
    seconds += 2e-8 * min(rows, MOST_ROWS) ** 2.5 + 1e-7 * count**3
    # Past its rows it has no tight bound, where `milp` has one for a summed score.
    seconds *= 1000 if kind == "summed" and rows > MOST_ROWS else 1
    # With no scores and many rows over a long rota, HiGHS finds a series 10 to 50 times sooner.
    blank = kind == "summed" and problem.score_bound == 0
    seconds *= 1000 if blank and count > 12 and problem.series_rows[1:] else 1
    memory = 2e7 + 50 * count**2 + cells * (30 * state_count(problem) + 200)
    if kind == "tabled":
        seconds += committees * (3e-5 + 1e-8 * n * k + 1e-6 * count)
        memory += committees * (20 * k + 100 + 60 * count)
    elif kind != "summed":
        seconds += 2e-9 * count * m * n * k
        memory += 30 * m * n + 10 * cells * k * count + 3e5 * count * (k + 8)
    # Under the fold, `price-and-search` does better unless no committees are needed.
    further = overhead(problem) if kind != "summed" or problem.plain else 0
    return sce.Estimate(seconds + further, memory)


_RULES = sce.Regime(
    aggregators=("total", "minimum", "product", "leximin", "concave", "weighted"),
    rosters=True,
    varying=True,
    tenures="all",
    constraints=("committee", "series"),
)
ALGORITHM = sce.Algorithm(
    "branch-and-price",
    run,
    regimes=[
        _RULES,
        # Under a summed score only the loads matter, so series tie without end. `milp` does well.
        attrs.evolve(
            _RULES, aggregators="voter-thiele", forms=("thiele", "best-member"), voters=True
        ),
    ],
    estimate=estimate,
    summary="Prices each candidate in each term by an LP, then branches on who serves when.",
)
