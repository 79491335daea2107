"""`separable`: util with a score that sums over members, by sorting."""

import numpy as np

import sce_core as sce

from .instance import fold


def run(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """Give the best k candidates the first f terms, the next k the next f, and so on.

    Exact, in O(m log m + τ).

    Premise: there are k·τ seats and nobody fills more than f. Nor can more than k·⌊τ/f⌋ candidates
    fill more than τ mod f, so no series does better.
    """
    assert problem.form is not None
    order = np.argsort(-problem.form.values, kind="stable").tolist()
    k = problem.size
    packing = [tuple(order[i * k : (i + 1) * k]) for i in range(fold.blocks(problem))]
    return sce.Outcome(fold.held(problem, packing), proved=True)


ALGORITHM = sce.Algorithm(
    "separable",
    run,
    regimes=sce.Regime(forms="member-sum", aggregators="total", folds=True),
    estimate=lambda problem: sce.Estimate(1e-7 * len(problem.election.candidates)),
    summary="Sorts the candidates and fills blocks of terms.",
    source="Section 4; the fold",
)
