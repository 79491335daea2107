"""The candidates by popularity, and the series that this alone suggests. It needs no kernel."""

import numpy as np
from numpy.typing import NDArray

import sce_core as sce

from ...instance import fold


def by_popularity(form: sce.FormData) -> NDArray[np.int64]:
    """The candidates, best alone first."""
    if form.kind == "member-sum":
        return np.argsort(-form.values, kind="stable")
    matrix = form.election.approvals if form.kind == "thiele" else form.values
    alone = np.einsum("vc,v->c", matrix, form.election.weights.astype(np.float64))
    return np.argsort(-alone, kind="stable")


def dealt(problem: sce.Problem, order: NDArray[np.int64]) -> sce.Series:
    """Deal the most popular candidates to the committees, back and forth."""
    count = fold.blocks(problem)
    seats = order[: count * problem.size].reshape(problem.size, count).copy()
    seats[1::2] = seats[1::2, ::-1]
    return fold.held(problem, seats.T.tolist())
