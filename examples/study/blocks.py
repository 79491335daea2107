"""A plugin with the study's baseline: the best series that only repeats disjoint committees."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

import sce_core as sce

FINISHED = "No series of repeated disjoint committees is better."


def blocks(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """Branch and bound over committees by falling score. The last block may be the shortest."""
    table = problem.table(control)
    order = np.argsort(-table.values, kind="stable")
    committees, values = table.committees[order], table.values[order]
    best = -1

    def extend(series: list[Any], total: int, free: NDArray[np.intp]) -> None:
        nonlocal best
        left = problem.terms - len(series)
        if not left:
            best = total
            control.offer(series)
            return
        repeats = min(left, problem.frequency)
        for place, row in enumerate(free):
            value = int(values[row])
            if total + left * value <= best:
                break
            control.checkpoint()
            taken = np.zeros(len(problem.election.candidates), dtype=bool)
            taken[committees[row]] = True
            rest = free[place + 1 :] if left > repeats else free[:0]
            rest = rest[~taken[committees[rest]].any(axis=1)]
            extend(series + [committees[row].tolist()] * repeats, total + repeats * value, rest)

    extend([], 0, np.arange(len(values)))
    return sce.Outcome(reason=FINISHED)


@sce.hookimpl
def sce_algorithms() -> list[sce.Algorithm]:
    regime = sce.Regime(aggregators="total", guarantee="heuristic")
    return [sce.Algorithm("blocks", blocks, regimes=regime)]
