"""`set-packing`: weighted set packing over representative families (Theorems 6 and 9)."""

import math

import attrs
import numpy as np

import sce_core as sce

from . import costs, representative, tables
from .tables import Array


@attrs.frozen(eq=False)
class Family:
    """Packings, each a row of its committees' members side by side, and their qualities."""

    packings: Array
    values: Array

    def take(self, rows: Array) -> "Family":
        return Family(self.packings[rows], self.values[rows])

    def pruned(self, seats: int, control: sce.Control) -> "Family":
        """Best first, and only those that some way to fill all `seats` could need."""
        ranked = self.take(np.argsort(-self.values, kind="stable"))
        filled = self.packings.shape[1]
        if len(self.values) <= math.comb(seats, filled):
            return ranked
        rows = representative.represent(ranked.packings, seats - filled, control.checkpoint)
        return ranked.take(rows)


def run(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """Pack p = ⌈τ/f⌉ committees one at a time, keeping at most C(kp, kj) packings of j.

    Under egal, a family that keeps the best minimum is representative at every threshold at once.
    Exact, in O*(C(m, k)·C(kp, k)² + 8^(kp)·C(kp, k)) time.
    """
    count = tables.packing_size(problem)
    with tables.tabulated(problem, control) as table:
        if count == 1:
            return tables.repeat_best(problem, table)
        seats = count * problem.size
        everything = Family(table.committees, table.values)
        # Swapping one committee at a time shows that all p may come from this one family.
        family = base = everything.take(tables.good_enough(problem, table)).pruned(seats, control)
        for _ in range(count - 1):
            if len(family.values):
                family = _join(family, base, tables.combiner(problem), control)
                family = family.pruned(seats, control)
    if not len(family.values):
        return sce.Outcome(proved=True)
    return sce.Outcome(tables.stretch(problem, family.packings[0].reshape(count, -1)), proved=True)


def _join(family: Family, base: Family, combine: np.ufunc, control: sce.Control) -> Family:
    """Each packing with each committee that it avoids. Of those with one union, the best."""
    packings, values = [], []
    for committee, value in zip(base.packings, base.values, strict=True):
        control.checkpoint()
        apart = family.take(~(family.packings[:, :, None] == committee).any(axis=(1, 2)))
        packings.append(np.hstack([apart.packings, np.tile(committee, (len(apart.values), 1))]))
        values.append(combine(apart.values, value))
    joined = Family(np.concatenate(packings), np.concatenate(values))
    unions = np.sort(joined.packings, axis=1)
    order = np.lexsort((-joined.values, *unions.T))
    first = np.ones(len(order), dtype=bool)
    first[1:] = np.diff(unions[order], axis=0).any(axis=1)
    return joined.take(order[first])


def _cost(problem: sce.Problem) -> sce.Estimate:
    m, k, count = len(problem.election.candidates), problem.size, tables.packing_size(problem)
    seats, base = k * count, costs.choose(k * count, k)
    # Larger sets would outgrow the exact sums of `representative`, and any memory.
    if costs.choose(seats, count // 2 * k) > 2**23:
        return sce.Estimate(costs.HUGE, costs.HUGE)
    seconds = memory = 0.0
    listed = costs.choose(m, k)
    for filled in range(k, seats + 1, k):
        sets, width = min(listed, costs.choose(m, filled)), costs.choose(seats, filled)
        seconds += 3e-4 + 6e-5 * base + listed * filled * (1e-7 + 1e-8 * k)
        memory = max(memory, listed * (12 * filled + 64))
        if sets > width:
            each = 5e-6 + seats * (2e-8 * filled + 4e-9 * width) + 1e-10 * width**2
            seconds += 5e-4 + sets * each + width * (6e-5 + 1e-6 * width + 1e-8 * width**2)
            memory += 12 * width**2 + 48 * representative.BLOCK * width
        listed = width * base
    return sce.Estimate(seconds, memory)


ALGORITHM = sce.Algorithm(
    "set-packing",
    run,
    regimes=tables.PACKINGS,
    estimate=costs.unless_one_run(_cost),
    summary="Packs disjoint committees by dynamic programming over representative families.",
    source="Theorems 6 and 9; Lemma 3; Proposition 1",
)
