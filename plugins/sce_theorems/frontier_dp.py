"""`frontier-dp`: dynamic programming over the used candidates (Theorems 3 and 4)."""

import numpy as np

import sce_core as sce

from .shared import costs, frontier, tables


def run(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """Fill the table of `frontier` term by term, and read a best series back from it.

    It assumes nothing about the shape of an optimum, so it is an independent check of the fold.
    Exact, in O(τ·C(m, k)·(2f)^k·2^(m−k)) time.
    """
    with tables.tabulated(problem, control) as table:
        numbers = frontier.number_type(int(table.values.max()) * problem.terms)
        programme = frontier.Frontier(len(problem.election.candidates), problem, control)
        return sce.Outcome(programme.series(table.values.astype(numbers)), proved=True)


def _steps(problem: sce.Problem) -> costs.Steps:
    cost = frontier.cost(len(problem.election.candidates), problem)
    return {"frontier calls": (cost.calls,), "frontier updates": (cost.updates,)}


def _memory(problem: sce.Problem) -> float:
    numbers = frontier.number_type(problem.form.bound * problem.terms) if problem.form else np.int64
    cost = frontier.cost(len(problem.election.candidates), problem)
    return cost.memory(problem.terms, np.dtype(numbers).itemsize)


ALGORITHM = sce.Algorithm(
    "frontier-dp",
    run,
    regimes=sce.Regime(aggregators=["total", "minimum"]),
    estimate=costs.model(_steps, _memory, searches_one_run=True),
    summary="Dynamic programming over the used candidates and the sitting members' ages.",
    source="Theorems 3 and 4",
)
