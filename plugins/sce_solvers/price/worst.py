"""The committees of a worst-voter score. Reaching a level is a hitting set, so a coverage."""

import attrs
import numpy as np

import sce_core as sce

from ..shared.committees.scorer import Ints, Scorer
from .columns import Columns, Found, Prices
from .implicit import Implicit


class Worst:
    """A `Source` that asks one coverage `Implicit` for each level."""

    def __init__(
        self, form: sce.FormData, ids: Ints, size: int, partial: bool, control: sce.Control
    ) -> None:
        self.ids, self.size, self.bound = ids, size, form.bound
        self._values, self._partial, self._control = form.values.T, partial, control
        self._form = form
        self._levels = [level for level in np.unique(form.values).tolist() if level <= form.bound]
        self._voters = len(form.values)
        self._ones = np.ones(self._voters, dtype=np.int64)
        self._covers: dict[int, Implicit] = {}
        # A smooth stand-in for heuristics: a voter's shortfall, cubed, is taken off.
        short = 1 - np.minimum(self._values, form.bound) / max(form.bound, 1)
        soft = np.rint(2**30 * (1 - short**3)).astype(np.int64)
        scorer = Scorer.of_values(soft, self._ones, self.ids, self._voters << 31)
        self._smooth = Implicit(scorer, size, self._voters << 30, partial, control)

    def _cover(self, level: int) -> Implicit:
        if level not in self._covers:
            if len(self._covers) >= 64:
                self._covers.clear()
            scorer = Scorer.of_bits(self._values >= level, self._ones, self.ids)
            self._covers[level] = Implicit(
                scorer, self.size, self._voters, self._partial, self._control
            )
        return self._covers[level]

    def _everyone(self, prices: Prices, voters: int) -> Prices:
        """The prices for covering everyone, if `voters` are worth the dearest candidate."""
        slope = min(int(prices.of.max()) // voters + 1, 2**58 // (self._voters * self.size))
        return attrs.evolve(prices, scale=slope, floor=self._voters)

    def rate(self, members: Ints) -> Columns:
        # An empty place repeats a member, which changes nothing.
        full = self.ids[np.where(members < 0, members.max(axis=1, keepdims=True), members)]
        return Columns(members, self._form.evaluate(full))

    def most(self, count: int) -> int:
        return count * self.bound

    def margins(self, columns: Columns) -> None:
        return None

    def find(self, prices: Prices, threshold: int, capacity: int, budget: int) -> Found:
        everyone = self._everyone(prices, self._voters)
        if prices.floor >= 0:
            found = self._cover(prices.floor).find(everyone, threshold, capacity, budget)
            return Found(self.rate(found.columns.members), found.complete_from)
        best = Columns.none(self.size)
        for level in reversed(self._levels):
            worth = prices.scale * level
            if worth < threshold:
                break
            found = self._cover(level).find(everyone, threshold - worth, capacity, budget)
            best = Columns.distinct(best, self.rate(found.columns.members))
            if found.complete_from is None:
                return Found(best, None)
            threshold = found.complete_from + worth
            if len(best) > capacity:
                values = prices.values(best)
                order = np.argsort(-values, kind="stable")
                best, threshold = (
                    best[order[:capacity]],
                    max(threshold, int(values[order[capacity]]) + 1),
                )
        return Found(best, threshold)

    def guess(self, prices: Prices, threshold: int, near: Columns) -> Columns:
        if prices.floor < 0:
            return Columns.none(self.size)
        strict = self._everyone(prices, 1)
        return self.rate(self._cover(prices.floor).guess(strict, threshold, near).members)

    def packings(self, count: int) -> list[Ints]:
        return self._smooth.packings(count)

    def improve(self, chain: Ints, weights: Ints, layers: int, target: int, budget: int) -> Ints:
        if target < 0:
            return self._smooth.improve(chain, np.ones_like(weights), layers, target, budget)
        return self._cover(target).improve(chain, weights, layers, self._voters, budget)
