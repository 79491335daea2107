"""The committees of a submodular score, searched and never listed in full."""

import random
from collections.abc import Iterable
from itertools import accumulate

import numpy as np

import sce_core as sce

from ..shared.arrays import Ints1, Ints2, address
from ..shared.committees import swaps
from ..shared.committees.query import Columns, Found, Query
from ..shared.committees.relaxation import relaxation_of
from ..shared.committees.scorer import Scorer
from ..shared.committees.search import CommitteeSearch
from ..shared.work import MILLISECOND
from .balance import balanced
from .kernels.anneal import Goal, anneal
from .source import flat_caps

# The bytes of states that annealing may keep.
_CACHE = 2**23


class Implicit:
    """A `Source`. With `partial`, a column leaves out the members who add nothing."""

    def __init__(
        self,
        scorer: Scorer,
        size: int,
        bound: int,
        rows: Iterable[sce.LinearRow],
        partial: bool,
        control: sce.Control,
    ) -> None:
        self.scorer, self.ids, self.size, self.bound = scorer, scorer.ids, size, bound
        self._search = CommitteeSearch(scorer, size, bound, control, rows, partial)
        self.rows, self._control = self._search.rows, control
        self._seed = control.seed % 2**32
        # Pairs of a head start's score, and what each candidate adds to it.
        self._starts = [(0, scorer.singles)]

    def rate(self, members: Ints2) -> Columns:
        return self._search.rate(members)

    def caps(self, count: int) -> list[int]:
        caps = flat_caps(count, self.bound)
        # Premise: a committee scores at most what its members do alone, with any head start, and
        # some i committees hold none of the count − i best candidates.
        for base, gains in self._starts:
            sums = [0, *accumulate(sorted(gains.tolist(), reverse=True))]
            caps = [
                min(cap, i * base + sums[count - i + i * self.size] - sums[count - i])
                for i, cap in enumerate(caps, 1)
            ]
        return caps

    def sharpen(self, packing: Columns) -> None:
        if len(self._starts) == 1 and (relaxed := relaxation_of(self.scorer, self.size, False)):
            total = int(packing.scores.sum())
            self._starts.append(relaxed.for_packing(len(packing), total, self._control))

    def rate_of_exchange(self, prices: Ints1, columns: Columns) -> float:
        """Regress the members' prices on what each adds to the others."""
        others = np.where(np.eye(self.size, dtype=bool), -1, columns.members[:, None, :])
        without = self.scorer.rate(others.reshape(-1, self.size)).reshape(-1, self.size)
        there = columns.members >= 0
        adds = (columns.scores[:, None] - without)[there].astype(float)
        adds -= adds.sum() / len(adds)
        spread = adds @ adds
        return float(adds @ prices[columns.members[there]] / spread) if spread else 0.0

    def find(self, query: Query, threshold: int, capacity: int, budget: int) -> Found:
        return self._search.find(query, threshold, capacity, budget)

    def guess(self, query: Query, threshold: int, near: Columns, budget: int = 0) -> Columns:
        found = self._search.climb(query, threshold, near.members)
        tries = min(budget, 200 * MILLISECOND) // (4 * self.size * self.scorer.m * self.scorer.toll)
        if len(found) or tries < len(near) or not len(near):
            return found
        self._seed += 1
        rng, everyone = np.random.default_rng(self._seed), np.arange(tries)
        starts = near.members[everyone % len(near)]
        for _ in range(2 + self.size // 3):
            new = rng.choice(near.members.ravel(), tries)
            fresh = everyone[(starts != new[:, None]).all(axis=1) & (new >= 0)]
            starts[fresh, rng.integers(self.size, size=len(fresh))] = new[fresh]
        found = Columns.distinct(self._search.climb(query, threshold, starts))
        return found[np.argsort(-query.values(found), kind="stable")[: 4 * len(near)]]

    def packings(self, count: int) -> list[Ints2]:
        scorer, states = self.scorer, self.scorer.states(1)
        seats = np.arange(count * self.size).reshape(count, self.size)
        snake = seats.T.copy()
        snake[1::2] = snake[1::2, ::-1]
        found = []
        # One committee after another suits a total, and taking turns suits a minimum.
        for turns in (seats.ravel(), snake.ravel()):
            found.append(np.full(seats.shape, -1, dtype=np.int64))
            arguments = scorer.singles, turns, self._control.flag, found[-1]
            swaps.greedy(scorer.packed, address(states), *arguments)
        return found

    def improve(self, chain: Ints2, goal: Goal, budget: int) -> Ints2:
        scorer = self.scorer
        slots = max(1, min(chain.size, _CACHE // scorer.states(0).nbytes))
        states, self._seed = scorer.states(slots + 1), self._seed + 1
        if goal.target >= 0:
            # Balancing needs several tries of every trade, and a poor start makes the LP slow.
            cost = 100 + goal.layers * self.size * scorer.toll
            budget = max(budget, min(10 * chain.size**2 * cost, 30 * MILLISECOND))
        run, best = (scorer.m, budget, self._seed, slots), chain.copy()
        arguments = goal, self.rows, run, self._control.flag, chain.copy(), best
        anneal(scorer.packed, address(states), *arguments)
        if scorer.additive and (goal.target >= 0 or len(goal.lines) > 1):
            rng = random.Random(self._seed)
            best = balanced(
                best, scorer.singles, goal.layers, self.rows, budget, rng, self._control
            )
        return best
