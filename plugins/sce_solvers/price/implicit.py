"""The committees of a submodular score, searched and never listed in full."""

import numpy as np

import sce_core as sce

from ..shared.committees import swaps, tree
from ..shared.committees.scorer import Ints, Scorer
from .columns import LANES, MILLISECOND, Columns, Found, Prices, in_lanes
from .shadow import Shadow

# Below this much work, starting threads costs more than it saves.
_ALONE = 3 * MILLISECOND


class Implicit:
    """A `Source`. With `partial`, a column leaves out the members who add nothing."""

    def __init__(
        self, scorer: Scorer, size: int, bound: int, partial: bool, control: sce.Control
    ) -> None:
        self.scorer, self.ids, self.size, self.bound = scorer, scorer.ids, size, bound
        self._partial, self._control = partial, control
        self._shadow = Shadow(scorer, size, partial) if scorer.values is not None else None
        self._seed = control.seed % 2**32

    def rate(self, members: Ints) -> Columns:
        return Columns(members, self.scorer.rate(members))

    def most(self, count: int) -> int:
        alone = np.sort(self.scorer.singles)[-count * self.size :]
        return min(count * self.bound, sum(alone.tolist()))

    def margins(self, columns: Columns) -> Ints:
        others = np.where(np.eye(self.size, dtype=bool), -1, columns.members[:, None, :])
        without = self.scorer.rate(others.reshape(-1, self.size)).reshape(-1, self.size)
        return columns.scores[:, None] - without

    def _query(self, prices: Prices, threshold: int) -> tuple[int, int, int, int, int]:
        return prices.scale, prices.floor, threshold, int(self._partial), int(self.scorer.tails)

    def find(self, prices: Prices, threshold: int, capacity: int, budget: int) -> Found:
        control, query = self._control, self._query(prices, threshold)
        lists = 80 * self.size * self.scorer.m * control.threads
        control.reserve(capacity * (120 * self.size + 200) + lists, "Listing the best committees")

        def search(lane: int, lanes: int, budget: int) -> tuple[Ints, int, int]:
            states = self.scorer.states(self.size)
            head_start = self._shadow.states() if self._shadow else None
            found = np.empty((-(-capacity // lanes), self.size), dtype=np.int64)
            count, complete_from, left = tree.search(
                self.scorer.packed,
                states.ctypes.data,
                (head_start[0].ctypes.data, head_start[1]) if head_start else (0, 0),
                prices.of,
                query,
                (lane, lanes),
                budget // lanes,
                control.flag,
                found,
            )
            return found[:count], complete_from, left

        parts = [search(0, 1, min(budget, _ALONE))]
        if parts[0][2] < 0 and budget > _ALONE:
            if self._shadow:
                self._shadow.fit(prices, threshold, control)
            parts = in_lanes(control, lambda lane: search(lane, LANES, budget))
        control.checkpoint()
        members, complete_from, left = zip(*parts, strict=True)
        return Found(
            self.rate(np.concatenate(members)), max(complete_from) if min(left) >= 0 else None
        )

    def guess(self, prices: Prices, threshold: int, near: Columns) -> Columns:
        scorer, control, query = self.scorer, self._control, self._query(prices, threshold)
        lanes = 2 if len(near) * self.size * scorer.m * scorer.toll > _ALONE else 1

        def climb(lane: int) -> Ints:
            starts, states = near.members[lane::lanes].copy(), scorer.states(1)
            found = np.empty((4 * self.size * len(starts), self.size), dtype=np.int64)
            arguments = scorer.singles, prices.of, query, control.flag, starts, found
            return found[: swaps.climb(scorer.packed, states.ctypes.data, *arguments)]

        parts = in_lanes(control, climb, lanes) if lanes > 1 else [climb(0)]
        return self.rate(np.concatenate(parts))

    def packings(self, count: int) -> list[Ints]:
        scorer, states = self.scorer, self.scorer.states(1)
        seats = np.arange(count * self.size).reshape(count, self.size)
        snake = seats.T.copy()
        snake[1::2] = snake[1::2, ::-1]
        found = []
        # One committee after another suits a total, and taking turns suits a minimum.
        for turns in (seats.ravel(), snake.ravel()):
            found.append(np.full(seats.shape, -1, dtype=np.int64))
            arguments = scorer.singles, turns, self._control.flag, found[-1]
            swaps.greedy(scorer.packed, states.ctypes.data, *arguments)
        return found

    def improve(self, chain: Ints, weights: Ints, layers: int, target: int, budget: int) -> Ints:
        scorer, states, best = self.scorer, self.scorer.states(1), chain.copy()
        self._seed += 1
        cost = 60 + 3 * layers * self.size * scorer.toll
        if target >= 0:
            # Balancing needs several tries of every trade, and a poor start makes the LP slow.
            budget = max(budget, min(10 * chain.size**2 * cost, 30 * MILLISECOND))
        moves = budget // cost
        shape = scorer.m, layers, moves, self._seed
        arguments = shape, weights, target, self._control.flag, chain.copy(), best
        swaps.anneal(scorer.packed, states.ctypes.data, *arguments)
        return best
