"""The committees of a submodular score, searched and never listed in full."""

from collections.abc import Iterable
from itertools import accumulate

import numpy as np

import sce_core as sce

from ..instance.goal import IDENTITY
from ..instance.scorer import Scorer
from ..shared.arrays import Bools3, Ints1, Ints2, address
from ..shared.tuning import PRICING
from ..shared.work import MILLISECOND, in_parts
from .kernels.climbing import Duals, climb
from .kernels.greedy import greedy
from .pricer import Guide
from .query import Columns, Found, Query
from .relaxation import relaxation_of
from .search import CommitteeSearch


class Implicit(CommitteeSearch):
    """The exact search, with all that can save calls to it."""

    climbs = True

    def __init__(
        self,
        scorer: Scorer,
        size: int,
        bound: int,
        rows: Iterable[sce.LinearRow],
        partial: bool,
        control: sce.Control,
    ) -> None:
        super().__init__(scorer, size, bound, rows, partial, control)
        self._seed = control.seed % 2**32
        # Pairs of a head start's score, and what each candidate adds to it.
        self._starts = [(0, scorer.singles)]

    def caps(self, count: int) -> list[int]:
        caps = super().caps(count)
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

    def climb(self, duals: Duals, cells: Bools3, starts: Ints2) -> Found:
        scorer = self.scorer
        parts = 2 if starts.size * scorer.m * scorer.cost > PRICING.alone else 1

        def climb_part(part: int) -> tuple[Ints2, int]:
            own = starts[part::parts].copy()
            states = scorer.states(1)
            found = np.empty((4 * self.size * len(own), self.size + 1), dtype=np.int64)
            scoring = scorer.packed, address(states), scorer.singles, self.rows
            count, gains = climb(*scoring, duals, cells, own, self._control.flag, found)
            return found[:count], gains

        tables, gains = zip(*in_parts(self._control, climb_part, parts), strict=True)
        found = np.concatenate(tables)
        work = 60_000 + sum(gains) * (10 + scorer.cost) + 10 * starts.size * scorer.m
        return Found(Columns(found[:, :-1], found[:, -1]), None, work)

    def _climbed(self, query: Query, threshold: int, near: Ints2) -> Columns:
        """One stage's climb, in floating point, of which what is exactly good enough is kept."""
        duals = Duals(
            lines=query.curve.lines if query.curve else IDENTITY,
            weights=np.array([1 if query.curve else query.slope], dtype=np.float64),
            floors=np.array([query.least]),
            levels=near[:0, 0].copy(),
            prices=query.prices[None].astype(np.float64),
            thresholds=np.array([[threshold - 0.5]]),
            penalty=float(query.hint),
            partial=self._partial,
        )
        cells = np.ones((1, self.scorer.m, 2), dtype=np.bool_)
        if query.allowed is not None:
            cells[0, :, 1] = query.allowed
        starts = np.zeros((len(near), self.size + 1), dtype=np.int64)
        starts[:, :-1] = near
        found = self.climb(duals, cells, starts).columns
        return found[query.admits(found) & (query.values(found) >= threshold)] if found else found

    def guess(self, query: Query, threshold: int, near: Columns, budget: int = 0) -> Columns:
        found = self._climbed(query, threshold, near.members)
        tries = min(budget, 200 * MILLISECOND) // (4 * self.size * self.scorer.m * self.scorer.cost)
        if len(found) or tries < len(near) or not len(near):
            return found
        self._seed += 1
        rng = np.random.default_rng(self._seed)
        everyone = np.arange(tries)
        starts = near.members[everyone % len(near)]
        for _ in range(2 + self.size // 3):
            new = rng.choice(near.members.ravel(), tries)
            fresh = everyone[(starts != new[:, None]).all(axis=1) & (new >= 0)]
            starts[fresh, rng.integers(self.size, size=len(fresh))] = new[fresh]
        found = Columns.distinct(self._climbed(query, threshold, starts))
        return found[np.argsort(-query.values(found), kind="stable")[: 4 * len(near)]]

    def packings(self, count: int) -> list[Ints2]:
        scorer = self.scorer
        states = self.scorer.states(1)
        seats = np.arange(count * self.size).reshape(count, self.size)
        snake = seats.T.copy()
        snake[1::2] = snake[1::2, ::-1]
        found = []
        # One committee after another suits a total, and taking turns suits a minimum.
        for turns in (seats.ravel(), snake.ravel()):
            found.append(np.full(seats.shape, -1, dtype=np.int64))
            arguments = scorer.singles, turns, self._control.flag, found[-1]
            greedy(scorer.packed, address(states), *arguments)
        return found

    def guide(self, floor: int | None) -> Guide:
        return Guide(self.scorer, floor, true=True)
