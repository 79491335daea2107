"""Column generation for one layer of a total: prices, and the bound that they prove."""

import attrs
import numpy as np

import sce_core as sce

from .closing import Menu
from .columns import Columns, Prices, Source
from .master import Master


@attrs.frozen
class Proof:
    """No column's value exceeds `top`, so `count` disjoint ones score at most `limit` / scale."""

    prices: Prices
    top: int
    count: int

    @property
    def limit(self) -> int:
        return self.prices.total + self.count * self.top


class Pricing:
    """The best `count` disjoint committees, each of which counts `weight` times."""

    def __init__(
        self, source: Source, count: int, weight: int, scale: int, control: sce.Control
    ) -> None:
        self.count, self.weight = count, weight
        self._source, self._scale, self._control = source, scale, control
        m = len(source.ids)
        self.master = Master(m, source.size, count, source.bound)
        self.proof = Proof(Prices(np.zeros(m, dtype=np.int64), scale), scale * source.bound, count)
        # What every packing is known to lose against the proof's limit.
        self.floor = 0

    @property
    def bound(self) -> int:
        return (self.proof.limit - self.floor) // self._scale

    def settle(self) -> tuple[Prices, int]:
        """Add guessed columns until none is found. Returns prices and the best known value."""
        while True:
            self._control.checkpoint()
            duals = np.minimum(self.master.solve(), self._source.bound)
            prices = Prices(np.rint(duals * self._scale).astype(np.int64), self._scale)
            top = int(prices.values(self.master.columns).max())
            guessed = self._source.guess(prices, top + self._noise + 1, self.master.support)
            if not self.master.add(guessed):
                return prices, top

    @property
    def _noise(self) -> int:
        """A rise in value too small to be worth another round."""
        return self._scale // (64 * self.count)

    def prove(self, tolerance: float, budget: int, reached: int) -> bool:
        """Prove the LP's bound, to within this share. False if a search ran out of budget.

        `reached` is the score of a known packing. A bound that meets it ends the work early.
        """
        while self.bound > reached:
            prices, top = self.settle()
            margin = max(self._noise, int(tolerance * self._scale * self.master.value / self.count))
            enough = (self._scale * (reached + 1) - 1 - prices.total) // self.count
            top = max(top + margin, enough)
            found = self._source.find(prices, top + 1, 64, budget)
            if found.complete_from is not None:
                best = int(prices.values(found.columns).max(initial=top))
                self.proof = min(Proof(prices, best, self.count), self.proof, key=lambda p: p.limit)
            if not self.master.add(found.columns):
                return found.complete_from is not None
        return True

    def menu(self, columns: Columns) -> Menu:
        """The columns with their losses, in the units of the whole series."""
        proof, weight = self.proof, self.weight
        # Past this no loss is within any gap, and weighting it could overflow.
        losses = np.minimum(proof.top - proof.prices.values(columns), 2**61 // weight)
        prices = weight * proof.prices.of
        return Menu(columns, weight * losses, prices, self.count, weight * self.floor)
