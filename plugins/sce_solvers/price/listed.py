"""The committees of an opaque score, each scored once."""

import math
from collections.abc import Iterable

import numpy as np

import sce_core as sce

from ..shared.arrays import Ints1, Ints2
from ..shared.committees.query import Columns, Found, Query
from ..shared.committees.rows import meets, rows_over
from .kernels.anneal import Goal
from .source import flat_caps


def best_of(columns: Columns, query: Query, threshold: int, capacity: int) -> Found:
    """What `Source.find` gives, where all the columns are at hand."""
    values = query.values(columns)
    good = np.flatnonzero((values >= threshold) & query.admits(columns))
    if len(good) > capacity:
        # Scrambled, so that tied columns do not all begin with the same candidates.
        good = good[np.random.default_rng(0).permutation(len(good))]
        good = good[np.argsort(-values[good], kind="stable")]
        good, threshold = good[:capacity], int(values[good[capacity]]) + 1
    return Found(columns[good], threshold)


class Listed:
    """A `Source` over every committee, given in lexicographic order."""

    def __init__(
        self, everything: Columns, ids: Ints1, rows: Iterable[sce.LinearRow], control: sce.Control
    ) -> None:
        self.ids, self.size = ids, everything.members.shape[1]
        self.rows = rows_over(rows, ids, self.size)
        self._scores, self._control = everything.scores, control
        self._all = everything
        if len(self.rows.most):
            self._all = everything[meets(self.rows, everything.members)]
        self.bound = int(self._all.scores.max(initial=0))
        m, k = len(ids), self.size
        # How many committees follow one whose member at place i is c, and agree with it before i.
        self._later = np.array(
            [[math.comb(m - 1 - c, k - i) if c >= i else 0 for c in range(m)] for i in range(k)]
        )

    def rate(self, members: Ints2) -> Columns:
        later = self._later[np.arange(self.size), np.sort(members, axis=1)].sum(axis=1)
        return Columns(members, self._scores[len(self._scores) - 1 - later])

    def caps(self, count: int) -> list[int]:
        return flat_caps(count, self.bound)

    def sharpen(self, packing: Columns) -> None:
        return

    def rate_of_exchange(self, prices: Ints1, columns: Columns) -> float:
        return 0.0

    def find(self, query: Query, threshold: int, capacity: int, budget: int) -> Found:
        self._control.checkpoint()
        return best_of(self._all, query, threshold, capacity)

    def guess(self, query: Query, threshold: int, near: Columns, budget: int = 0) -> Columns:
        return Columns.none(self.size)

    def packings(self, count: int) -> list[Ints2]:
        left, chosen = self._all, []
        for _ in range(count):
            if not len(left):
                return []
            chosen.append(left.members[np.argmax(left.scores)])
            left = left[np.isin(left.members, chosen[-1]).sum(axis=1) == 0]
        return [np.array(chosen)]

    def improve(self, chain: Ints2, goal: Goal, budget: int) -> Ints2:
        return chain
