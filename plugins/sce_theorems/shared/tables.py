"""What the algorithms share: the table of scores, and Proposition 1."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

import sce_core as sce

from .arrays import Ints

# The questions that are a packing of disjoint committees.
PACKINGS = (
    sce.Regime(aggregators="total", frequency=1),
    sce.Regime(aggregators="minimum", folds=True),
)


def packing_size(problem: sce.Problem) -> int:
    """⌈τ/f⌉, the number of disjoint committees that a series needs."""
    return -(-problem.terms // problem.frequency)


def stretch(problem: sce.Problem, packing: Sequence[Sequence[int]] | Ints) -> sce.Series:
    """Proposition 1: hold each of ⌈τ/f⌉ disjoint committees for f terms."""
    # Premise: under a minimum, or at f = 1, no series is better than its terms 1, f + 1, 2f + 1, ….
    committees = [tuple(map(int, committee)) for committee in packing]
    return [committees[term // problem.frequency] for term in range(problem.terms)]


def repeat_best(problem: sce.Problem, table: sce.Table) -> sce.Outcome:
    """The optimum when τ ≤ f, for a monotone aggregator."""
    # Premise: τ ≤ f lets one committee serve throughout, and the aggregator is monotone.
    return sce.Outcome(stretch(problem, [table.committees[table.values.argmax()]]), proved=True)


def combiner(problem: sce.Problem) -> np.ufunc:
    """How a total or a minimum takes in one more score."""
    return np.minimum if problem.aggregator.kind == "minimum" else np.add


def good_enough(problem: sce.Problem, table: sce.Table) -> Ints:
    """The rows that a series may use: under egal, those that reach the quality asked for."""
    if problem.quality is None or problem.aggregator.kind != "minimum":
        return np.arange(len(table.values))
    # Premise: a minimum reaches the quality only if every term does.
    return np.flatnonzero(table.values >= least_wanted(problem, table))


def least_wanted(problem: sce.Problem, table: sce.Table) -> int:
    """The quality asked for in the table's whole numbers, rounded up. It is 0 if none is."""
    assert not isinstance(problem.quality, tuple)
    return math.ceil((problem.quality or 0) * table.denominator)


@contextmanager
def tabulated(
    problem: sce.Problem, control: sce.Control, *, slow: bool = False
) -> Iterator[sce.Table]:
    """Score every committee. A run that is cut short leaves a greedy series behind.

    That series is held back until then, as it could settle the question before the method ran.
    If checkpoints are `slow` to come, the engine may not wait for one, and gets it at once.
    """
    k = problem.size
    count = packing_size(problem)
    packing: Sequence[Sequence[int]] = [range(i * k, (i + 1) * k) for i in range(count)]
    try:
        table = problem.table(control)
        packing = table.committees[greedy(table.committees, table.values, count, control)].tolist()
        if slow:
            control.offer(stretch(problem, packing))
        yield table
    except BaseException:
        if control.stopped:
            control.offer(stretch(problem, packing))
        raise


def greedy(committees: Ints, values: Ints, count: int, control: sce.Control) -> list[int]:
    """The rows of `count` disjoint committees, each the best that is left of a whole table."""
    rows = np.arange(len(values))
    packing = [int(values.argmax())]
    taken = np.zeros(int(committees.max()) + 1, dtype=bool)
    while len(packing) < count:
        control.checkpoint()
        taken[committees[packing[-1]]] = True
        rows = rows[~taken[committees[rows].T].any(axis=0)]
        packing.append(int(rows[values[rows].argmax()]))
    return packing
