"""The committees of an opaque score, each scored once."""

import math
from collections.abc import Iterable

import numpy as np

import sce_core as sce

from ..instance.rows import meets, rows_over
from ..shared.arrays import Ints2
from .pricer import Pricer
from .query import Columns, Found, Query


def best_of(columns: Columns, query: Query, threshold: int, capacity: int) -> Found:
    """What `Pricer.find` gives, where all the columns are at hand."""
    values = query.values(columns)
    good = np.flatnonzero((values >= threshold) & query.admits(columns))
    if len(good) > capacity:
        # Scrambled, so that tied columns do not all begin with the same candidates.
        good = good[np.random.default_rng(0).permutation(len(good))]
        good = good[np.argsort(-values[good], kind="stable")]
        good, threshold = good[:capacity], int(values[good[capacity]]) + 1
    return Found(columns[good], threshold)


class Listed(Pricer):
    """`everything` is the committees of a table that meet the rows. A term off meets them all."""

    def __init__(
        self, table: sce.Table, rows: Iterable[sce.LinearRow], control: sce.Control
    ) -> None:
        control.reserve(
            table.committees.size * 24 + table.values.size * 64, "Pricing every committee"
        )
        self.size = table.committees.shape[1]
        self.ids = np.arange(table.committees[-1].max(initial=-1) + 1)
        self.rows = rows_over(rows if self.size else (), self.ids, self.size)
        self._scores = table.values
        self._control = control
        self.everything = Columns(table.committees.astype(np.int64), table.values)
        if len(self.rows.most):
            self.everything = self.everything[meets(self.rows, self.everything.members)]
        self.bound = int(self.everything.scores.max(initial=0))
        m = len(self.ids)
        k = self.size
        # How many committees follow one whose member at place i is c, and agree with it before i.
        self._later = np.array(
            [[math.comb(m - 1 - c, k - i) if c >= i else 0 for c in range(m)] for i in range(k)],
            dtype=np.int64,
        ).reshape(k, m)

    def rate(self, members: Ints2) -> Columns:
        later = self._later[np.arange(self.size), np.sort(members, axis=1)].sum(axis=1)
        return Columns(members, self._scores[len(self._scores) - 1 - later])

    def search(
        self, query: Query, threshold: int, capacity: int, budget: int, every: bool
    ) -> Found:
        self._control.checkpoint()
        found = best_of(self.everything, query, threshold, capacity)
        return Found(found.columns, None) if every and found.complete_from != threshold else found

    def packings(self, count: int) -> list[Ints2]:
        left = self.everything
        chosen = []
        for _ in range(count):
            if not len(left):
                return []
            chosen.append(left.members[np.argmax(left.scores)])
            left = left[np.isin(left.members, chosen[-1]).sum(axis=1) == 0]
        return [np.array(chosen)]
