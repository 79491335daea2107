"""The constraints' linear rows as arrays, each with one side."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

import sce_core as sce

from ..shared.arrays import Bools1, Ints1, Ints2


class Inequalities(NamedTuple):
    """Row r has the entries from `first[r]` to `first[r + 1]`, whose sum is at most `most[r]`.

    Entry i adds `value[i]` if candidate `who[i]` serves at `stage[i]` or, where `starts[i]` is 1,
    starts a run there.
    """

    first: Ints1
    most: Ints1
    who: Ints1
    stage: Ints1
    starts: Ints1
    value: Ints1

    @classmethod
    def of_grids(cls, rows: Sequence[tuple[Ints2, int]]) -> "Inequalities":
        """From the coefficients of seats, by candidate and stage, and the side of each row."""
        blocks = [np.empty((0, 4), dtype=np.int64)]
        for grid, _ in rows:
            values = grid[grid != 0]
            blocks.append(np.column_stack([*grid.nonzero(), 0 * values, values]))
        return _joined(blocks, [side for _, side in rows])

    @property
    def rows(self) -> Ints1:
        """The row of each entry."""
        return np.repeat(np.arange(len(self.most)), np.diff(self.first))

    def sums(self, values: NDArray[Any]) -> Ints1:
        """For each row, the sum of a value for each of its entries."""
        return np.diff(np.append(0, np.cumsum(values))[self.first])

    def forcing(self) -> Bools1:
        """The rows over seats that hold only if every entry adds the least that it can.

        Premise: such a row says no more and no less than that each of its seats is empty or taken.
        """
        tight = self.sums(np.minimum(self.value, 0)) == self.most
        return np.asarray(tight & (self.sums(self.starts) == 0))

    def loads(self, seated: Sequence[int]) -> Bools1:
        """The rows that only count one candidate's terms, at 1 or at -1 for each."""
        own = self.first[self.rows]
        alike = (self.who == self.who[own]) & (self.value == self.value[own])
        odd = ~alike | (self.starts > 0) | (np.abs(self.value) != 1)
        covered = self.sums(np.isin(self.stage, seated)) == len(seated)
        return np.asarray(covered & (self.sums(odd) == 0))

    def only(self, kept: Bools1) -> "Inequalities":
        first = np.append(0, np.diff(self.first)[kept].cumsum())
        entries = kept[self.rows]
        return Inequalities(first, self.most[kept], *(field[entries] for field in self[2:]))


def inequalities(
    series_rows: Iterable[sce.LinearRow],
    committee_rows: Iterable[sce.LinearRow] = (),
    stages: Sequence[int] = (),
) -> Inequalities:
    """The `series` rows, and the `committee` rows once for each of these stages."""
    given = [
        (row, [(*cell, 0, value) for cell, value in row.seats.items()], row.starts)
        for row in series_rows
    ]
    given += [
        (row, [(c, stage, 0, value) for c, value in row.seats.items()], {})
        for row in committee_rows
        for stage in stages
    ]
    blocks = [np.empty((0, 4), dtype=np.int64)]
    most = []
    for row, entries, starts in given:
        entries += [(*cell, 1, value) for cell, value in starts.items()]
        block = np.array(entries, dtype=np.int64).reshape(-1, 4)
        # Premise: the sum is a multiple of the coefficients' common factor, so a side rounds down.
        unit = math.gcd(*block[:, 3].tolist()) or 1
        for sign, side in ((1, row.most), (-1, row.least)):
            if side is not None:
                blocks.append(block * (1, 1, 1, sign) // (1, 1, 1, unit))
                most.append(sign * side // unit)
    return _joined(blocks, most)


def _joined(blocks: list[Ints2], most: list[int]) -> Inequalities:
    first = np.cumsum([len(block) for block in blocks])
    return Inequalities(first, np.array(most, dtype=np.int64), *np.concatenate(blocks).T.copy())
