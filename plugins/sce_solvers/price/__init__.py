"""`price-and-search`: LP prices bound the fold's packings, and a search closes the gap.

docs/price-and-search.md describes the method. It is exact: every bound is evaluated in integers.
"""

import numpy as np

import sce_core as sce

from ..shared.stages import committee_count
from .popularity import by_popularity, dealt


def run(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    form, m = problem.form, len(problem.election.candidates)
    order = by_popularity(form.inner or form) if form else np.arange(m)
    # An answer for a time limit that runs out while the kernels load or compile.
    first = dealt(problem, order)
    # Premise: blocks of disjoint committees are legal, unless a constraint forbids one of them.
    if all(row.holds(first) for row in problem.committee_rows):
        control.offer(first)
    control.checkpoint()

    from .driver import search

    # The search ends at a checkpoint, once its bound meets its series.
    try:
        return search(problem, order, control)
    except sce.TooLargeError as error:
        # The series and the bound so far are worth more than a refusal.
        return sce.Outcome(reason=f"No proof was possible. {error}")


def estimate(problem: sce.Problem) -> sce.Estimate:
    m, n = len(problem.election.candidates), len(problem.election.weights)
    k, form = problem.size, problem.score.form
    if form is None:
        committees = committee_count(problem)
        return sce.Estimate(0.03 + committees * (2e-5 + 1e-8 * n * k), committees * (30 * k + 130))
    kind = (form.inner or form).kind
    cell = {"member-sum": 0, "thiele": 2, "best-member": 20, "worst-voter": 48}[kind]
    return sce.Estimate(0.03 + 2e-9 * cell * m * n, 1e7 + cell * m * n)


ALGORITHM = sce.Algorithm(
    "price-and-search",
    run,
    regimes=sce.Regime(
        aggregators=("total", "minimum", "product", "leximin", "concave"),
        constraints="committee",
        folds=True,
    ),
    estimate=estimate,
    summary="Prices the candidates by an LP, then searches the committees within the gap.",
    source="The fold",
)
