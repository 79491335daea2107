"""What the algorithms share: the table of scores, and Proposition 1."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

import sce_core as sce

Array: TypeAlias = NDArray[Any]

# The questions that are a packing of disjoint committees.
PACKINGS = (
    sce.Regime(aggregators="total", frequency=1),
    sce.Regime(aggregators="minimum", folds=True),
)


def packing_size(problem: sce.Problem) -> int:
    """⌈τ/f⌉, the number of disjoint committees that a series needs."""
    return -(-problem.terms // problem.frequency)


def stretch(problem: sce.Problem, packing: Sequence[Sequence[int]] | Array) -> sce.Series:
    """Proposition 1: hold each of ⌈τ/f⌉ disjoint committees for f terms."""
    committees = [tuple(map(int, committee)) for committee in packing]
    return [committees[term // problem.frequency] for term in range(problem.terms)]


def repeat_best(problem: sce.Problem, table: sce.Table) -> sce.Outcome:
    """The optimum when τ ≤ f, for a monotone aggregator."""
    return sce.Outcome(stretch(problem, [table.committees[table.values.argmax()]]), proved=True)


def combiner(problem: sce.Problem) -> np.ufunc:
    """How a total or a minimum takes in one more score."""
    return np.minimum if problem.aggregator.kind == "minimum" else np.add


def good_enough(problem: sce.Problem, table: sce.Table) -> Array:
    """The rows that a series may use: under egal, those that reach the quality asked for."""
    if problem.quality is None or problem.aggregator.kind != "minimum":
        return np.arange(len(table.values))
    least = -(-Fraction(problem.quality) * table.denominator // 1)
    return np.flatnonzero(table.values >= min(max(least, 0), int(table.values.max()) + 1))


@contextmanager
def tabulated(
    problem: sce.Problem, control: sce.Control, *, slow: bool = False
) -> Iterator[sce.Table]:
    """Score every committee. A run that is cut short leaves a greedy series behind.

    That series is held back until then, so that a finished run shows its own method's answer.
    If checkpoints are `slow` to come, the engine may not wait for one, and gets it at once.
    """
    k, count = problem.size, packing_size(problem)
    packing: Sequence[Sequence[int]] = [range(i * k, (i + 1) * k) for i in range(count)]
    try:
        table = problem.table(control)
        packing = _greedy(table, count, control)
        if slow:
            control.offer(stretch(problem, packing))
        yield table
    except BaseException:
        if control.stopped:
            control.offer(stretch(problem, packing))
        raise


def _greedy(table: sce.Table, count: int, control: sce.Control) -> list[list[int]]:
    rows, values = table.committees, table.values
    packing = [rows[values.argmax()].tolist()]
    taken = np.zeros(int(rows.max()) + 1, dtype=bool)
    while len(packing) < count:
        control.checkpoint()
        taken[packing[-1]] = True
        free = ~taken[rows].any(axis=1)
        rows, values = rows[free], values[free]
        packing.append(rows[values.argmax()].tolist())
    return packing
