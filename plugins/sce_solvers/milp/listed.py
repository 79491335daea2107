"""A choice among a few listed committees for each stage, which HiGHS's cuts often settle."""

import math
from collections.abc import Callable, Sequence

import numpy as np

import sce_core as sce

from ..instance.stages import Stages
from ..shared.arrays import Ints1, Ints2
from .legality import add_legality
from .linear import ROW_RANGE
from .programme import Programme


def best_listed(
    stages: Stages,
    lists: Sequence[tuple[Ints2, Ints1]],
    target: int,
    stop: Callable[[], bool],
    control: sce.Control,
) -> tuple[sce.Series | None, float]:
    """The best series found before `stop`, and a bound on the totals that reach the target.

    Each list has members and their values. The series may break a row that was made weaker.
    """
    programme = Programme(control)
    serves, _ = add_legality(programme, stages)
    tops = [int(values.max()) for _, values in lists]
    losses = [top - values for top, (_, values) in zip(tops, lists, strict=True)]
    unit = int(np.gcd.reduce(np.concatenate(losses))) or 1
    gap = min(sum(tops) - target, sum(int(own.max()) for own in losses))
    unit *= max(gap, *(int(own.max()) for own in losses)) // (unit * ROW_RANGE) + 1
    first = programme.width
    for (members, _), seats in zip(lists, serves.T, strict=True):
        chosen = programme.columns(len(members), whole=True)
        holds = (members[:, :, None] == np.arange(len(seats))).any(axis=1).T
        grid = np.column_stack([seats, np.broadcast_to(chosen, holds.shape)])
        programme.sums(grid, np.column_stack([np.full(len(seats), -1), holds]), 0, 0)
    # Premise: losses that are rounded down leave a bound, and all that reach the target.
    costs = np.zeros(programme.width)
    costs[first:] = -(np.concatenate(losses) // unit)
    # As a row, the target gives HiGHS cuts that a bound on the objective does not.
    programme.sums(np.arange(first, programme.width)[None], -costs[first:], gap // unit)
    best, bound = None, math.inf

    def report(series: sce.Series | None, objective: float) -> None:
        nonlocal best, bound
        best = series or best
        if objective < math.inf:
            bound = min(bound, sum(tops) + unit * math.floor(objective + 0.25))

    possible = programme.solve(costs, serves, report, stop=stop)
    return best, bound if possible else -math.inf
