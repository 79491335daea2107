"""Every run that a candidate could serve. A node of the search is a mask over them."""

import numpy as np
from numpy.typing import NDArray

from ..shared.committees.scorer import Ints
from ..shared.rosters.rules import Rules
from .menus import LOWEST

Mask = NDArray[np.bool_]


class Runs:
    """Run i is candidate `who[i]` from stage `start[i]` up to `end[i]`. One may be empty."""

    def __init__(self, rules: Rules) -> None:
        self.shape = m, count = rules.allowed.shape
        absences = np.pad(np.cumsum(~rules.allowed, axis=1), ((0, 0), (1, 0)))
        duties = np.pad(np.cumsum(rules.required, axis=1), ((0, 0), (1, 0)))
        parts = []
        for length in range(int(rules.limit.max()) + 1):
            start = np.arange(count - length + 1 if length else 1)
            legal = absences[:, start + length] == absences[:, start]
            legal &= duties[:, start + length] - duties[:, start] == duties[:, -1:]
            legal &= (length <= rules.limit[:, None]) & ((start == 0) | ~rules.anchored[:, None])
            who, first = legal.nonzero()
            parts.append(np.array([who, first, first + length]))
        table = np.concatenate(parts, axis=1)
        self.who, self.start, self.end = table[:, np.argsort(table[0], kind="stable")]
        self._firsts = np.searchsorted(self.who, np.arange(m))

    def __len__(self) -> int:
        return len(self.who)

    def cells(self, live: Mask) -> tuple[Mask, Mask]:
        """By stage and candidate: does some live run hold the cell, and do all?"""
        m, count = self.shape
        who, size = self.who[live], (count + 1) * m
        steps = np.bincount(self.start[live] * m + who, minlength=size)
        steps -= np.bincount(self.end[live] * m + who, minlength=size)
        holding = np.cumsum(steps.reshape(-1, m)[:-1], axis=0)
        return holding > 0, holding == np.bincount(who, minlength=m)

    def incomes(self, prices: Ints, live: Mask) -> tuple[Ints, Ints]:
        """What each live run earns at these prices, and the most that each candidate can."""
        sums = np.zeros((len(prices) + 1, self.shape[0]), dtype=np.int64)
        np.cumsum(prices, axis=0, out=sums[1:])
        earned = np.where(live, sums[self.end, self.who] - sums[self.start, self.who], LOWEST)
        return earned, np.maximum.reduceat(earned, self._firsts)

    def split(self, live: Mask, stage: int, c: int) -> tuple[Mask, Mask]:
        """The nodes in which c does not serve at this stage, and does."""
        own, holds = self.who == c, (self.start <= stage) & (stage < self.end)
        return live & ~(own & holds), live & ~(own & ~holds)
