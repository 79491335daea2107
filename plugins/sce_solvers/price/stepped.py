"""Scores that rise in steps, so that reaching each is a search of its own."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import attrs
import numpy as np
from numpy.typing import NDArray

import sce_core as sce

from ..shared.arrays import Ints1, Ints2
from ..shared.committees.query import Columns, Found, Query
from ..shared.committees.rows import Rows
from ..shared.committees.scorer import Scorer
from .implicit import Implicit
from .kernels.anneal import Goal, level_goal, total_goal
from .source import Source, flat_caps


class _Stepped(ABC):
    """A `Source` whose scores are all among `levels`, which rise."""

    ids: Ints1
    size: int
    bound: int
    rows: Rows
    levels: Ints1

    @abstractmethod
    def rate(self, members: Ints2) -> Columns: ...

    @abstractmethod
    def reaching(self, level: int, query: Query) -> tuple[Source, Query]:
        """Where to find the cheapest committees that score at least `level`, and how to ask."""

    def caps(self, count: int) -> list[int]:
        return flat_caps(count, self.bound)

    def sharpen(self, packing: Columns) -> None:
        return

    def rate_of_exchange(self, prices: Ints1, columns: Columns) -> float:
        return 0.0

    def find(self, query: Query, threshold: int, capacity: int, budget: int) -> Found:
        levels = self.levels[self.levels >= query.least]
        levels = levels[:1] if query.flat else levels[::-1]
        best, work = Columns.none(self.size), 0
        # Premise: a committee is found at the level of its score, and worth never rises going down.
        for level, worth in zip(levels.tolist(), query.worth(levels).tolist(), strict=True):
            if worth < threshold:
                break
            source, cheapest = self.reaching(level, query)
            found = source.find(cheapest, threshold - worth, capacity, budget)
            work += found.work
            if len(found.columns):
                best = Columns.distinct(best, self.rate(found.columns.members))
            if found.complete_from is None:
                return Found(best, None, work)
            threshold = found.complete_from + worth
            if len(best) > capacity:
                values = query.values(best)
                order = np.argsort(-values, kind="stable")
                threshold = max(threshold, int(values[order[capacity]]) + 1)
                best = best[order[:capacity]]
        return Found(best, threshold, work)


def _distinct(values: NDArray[np.integer]) -> Ints1:
    # np.unique would import numpy.ma, which takes longer than most searches.
    ordered = np.sort(values, kind="stable")
    return np.asarray(ordered[np.append(True, ordered[1:] > ordered[:-1])], dtype=np.int64)


class Worst(_Stepped):
    """A worst-voter score. Reaching a level is a hitting set, so a coverage of every voter."""

    def __init__(
        self,
        form: sce.FormData,
        ids: Ints1,
        size: int,
        rows: Sequence[sce.LinearRow],
        partial: bool,
        control: sce.Control,
    ) -> None:
        self.ids, self.size, self.bound = ids, size, form.bound
        self._form, self._values, self._rest = form, form.values.T, (rows, partial, control)
        self.levels = _distinct(form.values[form.values <= form.bound])
        self._voters = len(form.values)
        self._ones = np.ones(self._voters, dtype=np.int64)
        self._covers: dict[int, Implicit] = {}
        # A smooth stand-in for heuristics: a voter's shortfall, cubed, is taken off.
        short = 1 - self._values.astype(np.float64).clip(max=form.bound) / max(form.bound, 1)
        soft = np.rint(2**30 * (1 - short**3)).astype(np.int64)
        scorer = Scorer.of_values(soft, self._ones, self.ids, self._voters << 31)
        self._smooth = Implicit(scorer, size, self._voters << 30, *self._rest)
        self.rows = self._smooth.rows

    def _cover(self, level: int) -> Implicit:
        if level not in self._covers:
            if len(self._covers) >= 64:
                self._covers.clear()
            scorer = Scorer.of_bits(self._values >= level, self._ones, self.ids)
            self._covers[level] = Implicit(scorer, self.size, self._voters, *self._rest)
        return self._covers[level]

    def reaching(self, level: int, query: Query) -> tuple[Source, Query]:
        return self._cover(level), Query(query.prices, 0, least=self._voters, allowed=query.allowed)

    def rate(self, members: Ints2) -> Columns:
        # An empty place repeats a member, which changes nothing.
        full = self.ids[np.where(members < 0, members.max(axis=1, keepdims=True), members)]
        return Columns(members, self._form.evaluate(full))

    def guess(self, query: Query, threshold: int, near: Columns, budget: int = 0) -> Columns:
        if not query.flat:
            return Columns.none(self.size)
        cover, cheapest = self.reaching(query.least, query)
        strict = attrs.evolve(cheapest, hint=int(query.prices.max()) + 1)
        return self.rate(cover.guess(strict, threshold, near, budget).members)

    def packings(self, count: int) -> Sequence[Ints2]:
        return self._smooth.packings(count)

    def improve(self, chain: Ints2, goal: Goal, budget: int) -> Ints2:
        if goal.target < 0:
            return self._smooth.improve(chain, total_goal(len(chain), goal.layers), budget)
        if (goal.stages >= 0).any():
            return chain
        return self._cover(goal.target).improve(chain, goal._replace(target=self._voters), budget)


class Threshold(_Stepped):
    """A score of 1 where another reaches a level, and else 0."""

    def __init__(self, inner: Source, level: int) -> None:
        self.ids, self.size, self.rows = inner.ids, inner.size, inner.rows
        self.bound = int(level <= inner.bound)
        self.levels = np.arange(self.bound + 1)
        self._inner, self._level = inner, level

    def reaching(self, level: int, query: Query) -> tuple[Source, Query]:
        return self._inner, Query(query.prices, 0, least=level * self._level, allowed=query.allowed)

    def rate(self, members: Ints2) -> Columns:
        return Columns(members, (self._inner.rate(members).scores >= self._level).astype(np.int64))

    def guess(self, query: Query, threshold: int, near: Columns, budget: int = 0) -> Columns:
        return Columns.none(self.size)

    def packings(self, count: int) -> Sequence[Ints2]:
        return self._inner.packings(count)

    def improve(self, chain: Ints2, goal: Goal, budget: int) -> Ints2:
        everyone = level_goal(np.full(len(chain), -1), self._level, goal.layers)
        return self._inner.improve(chain, everyone, budget)
