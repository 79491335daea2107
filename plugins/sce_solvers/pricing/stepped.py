"""Scores that rise in steps, so that reaching each is a search of its own."""

from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property

import attrs
import numpy as np
from numpy.typing import NDArray

import sce_core as sce

from ..instance.rows import rows_over
from ..instance.scorer import Scorer
from ..shared.arrays import Bools3, Ints1, Ints2
from .implicit import Implicit
from .kernels.climbing import Duals
from .pricer import Guide, Pricer
from .query import Columns, Found, Query


class Stepped(Pricer):
    """Its scores are all among `levels`, which rise."""

    levels: Ints1

    @abstractmethod
    def reaching(self, level: int) -> tuple[Pricer, int]:
        """Where to find the committees that score at least `level`, and what they score there."""

    def search(
        self, query: Query, threshold: int, capacity: int, budget: int, every: bool
    ) -> Found:
        levels = self.levels[self.levels >= query.least]
        levels = levels[:1] if query.flat else levels[::-1]
        # Premise: no committee costs less than the prices below 0 add up to.
        rebate = -int(np.sort(query.prices)[: self.size].clip(max=0).sum())
        best = Columns.none(self.size)
        work = 0
        # Premise: a committee is found at the level of its score, and worth never rises going down.
        for level, worth in zip(levels.tolist(), query.worth(levels).tolist(), strict=True):
            if worth + rebate < threshold:
                break
            pricer, least = self.reaching(level)
            cheapest = attrs.evolve(query, slope=0, curve=None, least=least, hint=0)
            found = pricer.search(cheapest, threshold - worth, capacity, budget, every)
            work += found.work
            if found.columns and not (every and found.complete_from is None):
                rated = self.rate(found.columns.members)
                best = Columns.distinct(best, rated) if best else rated
            if found.complete_from is None or (every and len(best) > capacity):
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


class Worst(Stepped):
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
        self.ids = ids
        self.size = size
        self.bound = form.bound
        self._form = form
        self.values = form.values.T
        self._rest = (rows, partial, control)
        self.control = control
        self.levels = _distinct(form.values[form.values <= form.bound])
        self._voters = len(form.values)
        self._ones = np.ones(self._voters, dtype=np.int64)
        self._covers: dict[int, Implicit] = {}
        self.rows = rows_over(rows, ids, size)

    @cached_property
    def _smooth(self) -> Implicit:
        """A stand-in for heuristics: a voter's shortfall, cubed, is taken off."""
        short = 1 - self.values.astype(np.float64).clip(max=self.bound) / max(self.bound, 1)
        soft = np.rint(2**30 * (1 - short**3)).astype(np.int64)
        scorer = Scorer.of_values(soft, self._ones, self.ids, self._voters << 31)
        return Implicit(scorer, self.size, self._voters << 30, *self._rest)

    def _cover(self, level: int) -> Implicit:
        if level not in self._covers:
            if len(self._covers) >= 64:
                self._covers.clear()
            scorer = Scorer.of_bits(self.values >= level, self._ones, self.ids)
            self._covers[level] = Implicit(scorer, self.size, self._voters, *self._rest)
        return self._covers[level]

    def reaching(self, level: int) -> tuple[Pricer, int]:
        return self._cover(level), self._voters

    def rate(self, members: Ints2) -> Columns:
        # An empty place repeats a member, which changes nothing.
        full = self.ids[np.where(members < 0, members.max(axis=1, keepdims=True), members)]
        return Columns(members, self._form.evaluate(full))

    def guess(self, query: Query, threshold: int, near: Columns, budget: int = 0) -> Columns:
        if not query.flat:
            return Columns.none(self.size)
        strict = attrs.evolve(query, least=self._voters, hint=int(query.prices.max()) + 1)
        return self.rate(self._cover(query.least).guess(strict, threshold, near, budget).members)

    def packings(self, count: int) -> Sequence[Ints2]:
        return self._smooth.packings(count)

    def guide(self, floor: int | None) -> Guide:
        if floor is None:
            return Guide(self._smooth.scorer, None)
        return Guide(self._cover(floor).scorer, self._voters)


class Threshold(Stepped):
    """A score of 1 where another reaches a level, and else 0."""

    def __init__(self, inner: Pricer, level: int) -> None:
        self.ids, self.size, self.rows = inner.ids, inner.size, inner.rows
        self.bound = int(level <= inner.bound)
        self.levels = np.arange(self.bound + 1)
        self.climbs = inner.climbs
        self._inner = inner
        self._level = level

    def reaching(self, level: int) -> tuple[Pricer, int]:
        return self._inner, level * self._level

    def _outer(self, columns: Columns) -> Columns:
        return Columns(columns.members, (columns.scores >= self._level).astype(np.int64))

    def rate(self, members: Ints2) -> Columns:
        return self._outer(self._inner.rate(members))

    def climb(self, duals: Duals, cells: Bools3, starts: Ints2) -> Found:
        """The worth of a score of 1 becomes a lower threshold from the inner level on."""
        scores = np.arange(2)
        thresholds = duals.thresholds[:, np.searchsorted(duals.levels, scores, side="right")]
        worths = (duals.lines[:, :1] * scores + duals.lines[:, 1:]).min(axis=0)
        inner = duals._replace(
            lines=np.zeros((1, 2), dtype=np.int64),
            floors=duals.floors * self._level,
            levels=np.array([self._level]),
            thresholds=np.subtract(thresholds, np.outer(duals.weights, worths), order="C"),
        )
        found = self._inner.climb(inner, cells, starts)
        return attrs.evolve(found, columns=self._outer(found.columns))

    def packings(self, count: int) -> Sequence[Ints2]:
        return self._inner.packings(count)

    def guide(self, floor: int | None) -> Guide | None:
        inner = self._inner.guide(self._level)
        return inner and Guide(inner.scorer, inner.floor)
