"""The search over the committees of a submodular score, which never lists them all."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

import sce_core as sce

from ..instance.rows import meets, rows_over
from ..instance.scorer import Scorer
from ..shared.arrays import Ints2, address
from ..shared.tuning import PRICING
from ..shared.work import PARTS, in_parts
from .kernels import tree
from .pricer import Pricer
from .query import Columns, Found, Query
from .relaxation import relaxation_of

LOWEST = -(2**61)
# Multipliers on the least score, as multiples of a guess: fine steps near it, and wide ones beyond.
_STEPS = np.cumsum([0.002, 0.004, 0.01, 0.02, 0.04, *[0.07] * 8, *[0.15] * 6, *[0.5] * 6])
_LADDER = np.exp(np.concatenate([_STEPS[::-1], [0], -_STEPS])).tolist()


@lru_cache(maxsize=16)
def _ladder(slope: int, least: int, guess: int, steepest: int) -> tuple[Ints2, int]:
    """Premise: at or above the least score, no multiple of the surplus is below 0."""
    rates = sorted({0, *(min(int(guess * step), steepest) for step in _LADDER)}, reverse=True)
    lines = np.array([(slope + rate, -least * rate) for rate in rates])
    return lines, sum(rate > (0 if slope else guess) for rate in rates)


class CommitteeSearch(Pricer):
    """Finds the committees of greatest value under a `Query`, among those that meet some rows.

    Candidates are numbered as in the scorer. With `partial`, a column leaves out members who add
    nothing and whom no row needs, and stands for every committee that it is part of. No price may
    then be below 0, and nobody be required.
    """

    def __init__(
        self,
        scorer: Scorer,
        size: int,
        bound: int,
        rows: Iterable[sce.LinearRow],
        partial: bool,
        control: sce.Control,
    ) -> None:
        self.scorer = scorer
        self.ids = scorer.ids
        self.size = size
        self.bound = bound
        self.rows = rows_over(rows, scorer.ids, size)
        self._partial = partial
        self._control = control
        self._everyone = np.arange(scorer.m)
        self._relaxation = relaxation_of(scorer, size, partial)

    def rate(self, members: Ints2) -> Columns:
        return Columns(members, self.scorer.rate(members))

    def _lines(self, query: Query, dearest: int) -> tuple[Ints2, int]:
        """Lines above the worth of every score that counts, and the one to try first."""
        if query.curve:
            lines = query.curve.lines
            return lines, int(np.argmin(np.abs(lines[:, 0] - query.slope)))
        if not query.least:
            return np.array([[query.slope, 0]]), 0
        steepest = 2**58 // (self.bound * self.size + query.least)
        guess = min(query.hint or dearest * self.size // query.least + 1, steepest)
        return _ladder(query.slope, query.least, guess, steepest)

    def _task(self, query: Query, threshold: int, stop: bool) -> tree.Task:
        prices = np.ascontiguousarray(query.prices)
        low, high = int(prices.min()), int(prices.max())
        assert not self._partial or (low >= 0 and query.required is None)
        lines, line = self._lines(query, max(high, -low))
        # Premise: no sum in a kernel overflows.
        if self.size * (int(lines[0, 0]) * self.bound + max(high, -low)) > 2**60:
            raise sce.TooLargeError(
                "The scores are too large to price exactly. Use smaller weights."
            )
        everyone = self._everyone
        people = everyone if query.allowed is None else everyone[query.allowed]
        fixed = 0
        if query.required is not None:
            fixed = int(np.count_nonzero(query.required))
            people = np.concatenate([everyone[query.required], people[~query.required[people]]])
        cap = query.least if query.flat else self.bound
        limits = query.least, cap, 0 if self._partial else low, max(threshold, LOWEST)
        return tree.Task(prices, lines, people, fixed, line, *limits, self._partial, stop)

    def search(
        self, query: Query, threshold: int, capacity: int, budget: int, every: bool
    ) -> Found:
        # The number of columns kept by a search of the whole, and by one of a part.
        room = (capacity + 1, capacity + 1) if every else (capacity, -(-capacity // PARTS))
        scorer, control, size = self.scorer, self._control, self.size
        if query.least > self.bound:
            return Found(Columns.none(size), threshold)
        task = self._task(query, threshold, every)
        if query.required is not None:
            barred = query.allowed is not None and (query.required & ~query.allowed).any()
            if barred or task.fixed >= size:
                only = self.rate(task.people[None, :size]) if task.fixed == size else None
                return Found(self._counted(only, query, threshold), threshold)
        tables = 50 * (size + 1) * scorer.m * min(control.threads, PARTS)
        control.reserve(room[0] * (120 * size + 200) + tables, "Listing the best committees")

        def search(part: int, parts: int, budget: int) -> tuple[Ints2, int, int]:
            states, spare = scorer.states(size), scorer.states(1)
            relaxed = self._relaxation.states() if self._relaxation else None
            last = max(size - 3, 1) if self._relaxation and self._relaxation.shallow else 1
            head_start = (address(relaxed[0]), relaxed[1], last) if relaxed else (0, 0, size)
            memory = tree.Memory(address(states), address(spare), *head_start)
            found = np.empty((room[parts > 1], size), dtype=np.int64)
            share = part, parts, budget // parts
            count, complete_from, left = tree.search(
                scorer.packed, memory, task, self.rows, share, control.flag, found
            )
            return found[:count], complete_from, left

        results = [search(0, 1, min(budget, PRICING.alone))]
        full = every and len(results[0][0]) == room[0]
        if results[0][2] < 0 and budget > PRICING.alone and not full:
            self._relax(task)
            results = in_parts(control, lambda part: search(part, PARTS, budget))
        control.checkpoint()
        members, complete_from, left = zip(*results, strict=True)
        columns = self.rate(np.concatenate(members))
        work = (
            min(budget, PRICING.alone)
            + (budget // PARTS * PARTS if len(results) > 1 else 0)
            - sum(left)
        )
        ended = min(left) >= 0 and not (every and len(columns) > capacity)
        return Found(columns, max(complete_from) if ended else None, work)

    def _counted(self, only: Columns | None, query: Query, threshold: int) -> Columns:
        if only is None:
            return Columns.none(self.size)
        fits = query.admits(only) & meets(self.rows, only.members)
        return only[fits & (query.values(only) >= threshold)]

    def _relax(self, task: tree.Task) -> None:
        slope, intercept = task.lines[task.line].tolist()
        if not self._relaxation or not slope:
            return
        costs = np.full(self.scorer.m, 2.0 * self.bound)
        costs[task.people] = task.prices[task.people] / slope
        goal = (task.threshold - intercept) / slope
        if task.threshold == LOWEST:
            start = self.rate(task.people[None, : self.size])
            goal = float(start.scores[0] - costs[start.members].sum())
        self._relaxation.fit(costs, goal, self._control)
