"""`set-packing`: weighted set packing over representative families (Theorems 6 and 9)."""

import math
from collections.abc import Iterable, Iterator
from itertools import chain

import attrs
import numpy as np
from numpy.typing import NDArray

import sce_core as sce

from .shared import costs, representative, tables
from .shared.arrays import Ints

# Pruning costs more than carrying a packing along, so a family may pass its bound so many times.
SLACK = 16
# The rates were fitted up to about this W. Beyond it, the time is short only if the bounds prune.
_MEASURED = 5000


@attrs.frozen(eq=False)
class Family:
    """Packings: the rows of their committees, their members as bit masks, and their qualities."""

    rows: Ints
    masks: NDArray[np.uint64]
    values: Ints

    def __len__(self) -> int:
        return len(self.values)

    def take(self, places: NDArray[np.integer | np.bool_]) -> "Family":
        return Family(self.rows[places], self.masks[places], self.values[places])


def run(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """Pack p = ⌈τ/f⌉ committees in the order of their first members, keeping few packings.

    Under egal, a family that keeps the best minimum is representative at every threshold at once.
    Exact, in O*(W³) time, where W is the greatest of the C(kp − j, (k − 1)j).
    """
    count = tables.packing_size(problem)
    combine = tables.combiner(problem)
    with tables.tabulated(problem, control) as table:
        if count == 1:
            return tables.repeat_best(problem, table)
        committees = table.committees
        values = table.values
        k = problem.size
        best = tables.greedy(committees, values, count, control)
    control.offer(tables.stretch(problem, committees[best]))
    least = tables.least_wanted(problem, table)
    beat = max(int(combine.reduce(values[best])), least - 1)
    # Premise: no other committee of a packing scores more than the best one.
    others = combine.reduce(np.full(count - 1, values.max()))
    rows = np.flatnonzero(combine(values, others) > beat)
    rows = rows[np.argsort(-values[rows], kind="stable")]
    # Premise: by swapping one at a time, all p committees may come from one representative family.
    if len(rows) > math.comb(k * count, k):
        rows = rows[representative.represent(committees[rows], k * (count - 1), control)]
    if len(rows) >= count:
        sweep = LeaderSweep(_renumbered(committees[rows]), values[rows], count, combine, control)
        for packing in sweep.improvements(beat):
            best = rows[packing].tolist()
            control.offer(tables.stretch(problem, committees[best]))
    reached = combine.reduce(values[best]) >= least
    return sce.Outcome(tables.stretch(problem, committees[best]) if reached else None, proved=True)


def _renumbered(committees: Ints) -> Ints:
    """Number the candidates so that the first few meet as many of the best committees as can be."""
    names, members = np.unique(committees, return_inverse=True)
    members = members.reshape(committees.shape)
    left = members
    order = []
    while len(left):
        shares = np.repeat(1 / np.arange(1, len(left) + 1), len(left[0]))
        order.append(left[0, np.bincount(left.ravel(), shares)[left[0]].argmax()])
        left = left[(left != order[-1]).all(axis=1)]
    numbers = np.argsort([*order, *np.setdiff1d(np.arange(len(names)), order)])
    return np.sort(numbers[members], axis=1)


@attrs.frozen(eq=False)
class LeaderSweep:
    """A committee's leader is its first member. Packings take their leaders in rising order.

    So once a leader has been passed, no packing needs to remember them, nor anyone before them.
    """

    members: Ints
    values: Ints
    count: int
    combine: np.ufunc
    control: sce.Control

    def improvements(self, beat: int) -> Iterator[Ints]:
        """The rows of ever better packings above `beat`. The last is the best."""
        members, values, count, combine = self.members, self.values, self.count, self.combine
        words = int(members.max()) // 64 + 1
        singles = Family(np.arange(len(values))[:, None], _masks(members, words), values)
        led = {c: singles.take(members[:, 0] == c) for c in np.unique(members[:, 0]).tolist()}
        tops = sorted(int(family.values.max()) for family in led.values())
        families: dict[int, Family] = {}
        for leader, committees in led.items():
            tops.remove(committees.values.max())
            forgotten = _masks(np.arange(leader + 1)[None], words)
            for size in range(min(count, max(families, default=0) + 1), 0, -1):
                left = count - size
                if left > len(tops):
                    families.pop(size, None)
                    continue
                # Premise: the committees to come have distinct leaders, all after this one.
                ceiling = combine.reduce(tops[-left:]) if left else None
                parts: Iterable[Family] = [families.pop(size)] if size in families else []
                if size == 1:
                    parts = chain(parts, [committees])
                elif size - 1 in families:
                    parts = chain(parts, self._joined(families[size - 1], committees))
                family = self._gathered(parts, ceiling, beat, forgotten)
                if family is not None and not left:
                    beat = int(family.values[0])
                    yield family.rows[0]
                elif family is not None:
                    families[size] = self._pruned(family, leader)

    def _joined(self, family: Family, committees: Family) -> Iterator[Family]:
        """Each packing with each committee that it avoids."""
        for row, mask, value in zip(*attrs.astuple(committees, recurse=False), strict=True):
            self.control.checkpoint()
            apart = family.take(~(family.masks & mask).any(axis=1))
            rows = np.column_stack([apart.rows, np.repeat(row, len(apart))])
            yield Family(rows, apart.masks | mask, self.combine(apart.values, value))

    def _gathered(
        self, parts: Iterable[Family], ceiling: int | None, beat: int, forgotten: NDArray[np.uint64]
    ) -> Family | None:
        """Best first, the packings that `ceiling` lifts above `beat`, one for each set in use."""
        kept = []
        size = 0
        for part in parts:
            hopes = part.values if ceiling is None else self.combine(part.values, ceiling)
            kept.append(part.take(hopes > beat))
            size += kept[-1].rows.nbytes + kept[-1].masks.nbytes + kept[-1].values.nbytes
            self.control.reserve(5 * size, "A family of packings")
        if not size:
            return None
        columns = zip(*(attrs.astuple(part, recurse=False) for part in kept), strict=True)
        rows, masks, values = map(np.concatenate, columns)
        # Premise: packings that use the same candidates after this leader have the same futures.
        masks &= ~forgotten
        order = np.lexsort((-values, *masks.T))
        order = order[np.append(True, (masks[order[1:]] != masks[order[:-1]]).any(axis=1))]
        return Family(rows, masks, values).take(order[np.argsort(-values[order], kind="stable")])

    def _pruned(self, family: Family, leader: int) -> Family:
        """A family that is small enough, and has a best packing for each way to finish."""
        k, size = self.members.shape[1], family.rows.shape[1]
        to_come = k * (self.count - size)
        if len(family) <= SLACK * math.comb((k - 1) * size + to_come, to_come):
            return family
        # Premise: no later committee holds anyone up to this leader, so they all count as one.
        remembered = np.maximum(self.members[family.rows, 1:], leader).reshape(len(family), -1)
        return family.take(representative.represent(remembered, to_come, self.control))


def _masks(sets: Ints, words: int) -> NDArray[np.uint64]:
    bits = np.zeros((len(sets), 64 * words), dtype=bool)
    np.put_along_axis(bits, sets, True, axis=1)
    return np.packbits(bits, axis=1).view(np.uint64)


def _widest(problem: sce.Problem) -> float:
    """W, or the number of sets to remember if that is less."""
    m = len(problem.election.candidates)
    k = problem.size
    count = tables.packing_size(problem)
    sizes = range(1, min(count, 200))
    return max(1, *(costs.choose(min(k * count, m) - j, (k - 1) * j) for j in sizes))


def _steps(problem: sce.Problem) -> costs.Steps:
    k = problem.size
    count = tables.packing_size(problem)
    rows = max(costs.choose(len(problem.election.candidates), k), 1)
    width = costs.choose(k * count, k)
    traits = costs.traits(problem)
    total = 1 + (problem.aggregator.kind == "total")
    return {
        "first family": (rows * width * (rows > width), rows, width, total),
        "leaders": (count * min(rows, width), count),
        "families": (_widest(problem), _widest(problem), total, *traits),
    }


def _memory(problem: sce.Problem) -> float:
    """As if the bounds pruned nothing."""
    k = problem.size
    count = tables.packing_size(problem)
    width = max(_widest(problem), costs.choose(k * count, k))
    return representative.memory(width, width, k * count) + SLACK * width * 4000


ALGORITHM = sce.Algorithm(
    "set-packing",
    run,
    regimes=tables.PACKINGS,
    estimate=costs.model(_steps, _memory, worst_case=lambda problem: _widest(problem) > _MEASURED),
    summary="Packs disjoint committees by dynamic programming over representative families.",
    source="Theorems 6 and 9; Lemma 3; Proposition 1",
)
