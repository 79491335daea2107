"""The committees of an opaque score, each scored once."""

import math

import numpy as np

import sce_core as sce

from ..shared.committees.scorer import Ints
from .columns import Columns, Found, Prices


class Listed:
    """A `Source` over every committee, given in lexicographic order."""

    def __init__(self, everything: Columns, ids: Ints, control: sce.Control) -> None:
        self._all, self._control = everything, control
        self.ids, self.size = ids, everything.members.shape[1]
        self.bound = int(everything.scores.max())
        m, k = len(ids), self.size
        # How many committees follow one whose member at place i is c, and agree with it before i.
        self._later = np.array(
            [[math.comb(m - 1 - c, k - i) if c >= i else 0 for c in range(m)] for i in range(k)]
        )

    def rate(self, members: Ints) -> Columns:
        later = self._later[np.arange(self.size), np.sort(members, axis=1)].sum(axis=1)
        return Columns(members, self._all.scores[len(self._all) - 1 - later])

    def most(self, count: int) -> int:
        return count * self.bound

    def margins(self, columns: Columns) -> None:
        return None

    def find(self, prices: Prices, threshold: int, capacity: int, budget: int) -> Found:
        self._control.checkpoint()
        values = prices.values(self._all)
        good = np.flatnonzero((values >= threshold) & (self._all.scores >= prices.floor))
        if len(good) > capacity:
            # Scrambled, so that tied columns do not all begin with the same candidates.
            good = good[np.random.default_rng(0).permutation(len(good))]
            good = good[np.argsort(-values[good], kind="stable")]
            good, threshold = good[:capacity], int(values[good[capacity]]) + 1
        return Found(self._all[good], threshold)

    def guess(self, prices: Prices, threshold: int, near: Columns) -> Columns:
        return Columns.none(self.size)

    def packings(self, count: int) -> list[Ints]:
        left, chosen = self._all, []
        for _ in range(count):
            chosen.append(left.members[np.argmax(left.scores)])
            left = left[~np.isin(left.members, chosen[-1]).any(axis=1)]
        return [np.array(chosen)]

    def improve(self, chain: Ints, weights: Ints, layers: int, target: int, budget: int) -> Ints:
        return chain
