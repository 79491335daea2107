"""Lagrangian bounds on a packing, for any order-free sum.

Each committee gets a whole weight. Prices bound the total weight of a packing, and `best` says how
good so many committees of that total weight can be.
"""

from bisect import bisect_right
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..shared.arrays import Ints
from .prices import dual_prices
from .ranking import Keys, Ranking

# Weights are multiplied up to about this, so that whole prices lose little.
_RESOLUTION = 2**30
# The greatest total weight in the table of an order-free sum, whose cost is about its square.
GRADES = 500
# Logarithms have so many steps for a factor of 2.
_OCTAVE = 2**24
_FEW = 16


class Ceiling(NamedTuple):
    """No packing weighs more than `most` less the `losses` of its rows, in 1/unit of a weight."""

    most: int
    losses: Ints


class Weighting:
    """The weight of a committee is its key, which suits a total."""

    def __init__(self, ranking: Ranking, weights: Ints, checkpoint: Callable[[], None]) -> None:
        self.ranking = ranking
        self.weights = weights
        self.checkpoint = checkpoint
        self.heaviest = int(weights.max())
        self.unit = max(1, _RESOLUTION // (self.heaviest + 1))

    def best(self, count: int, weight: int) -> Keys:
        """As good as any `count` keys whose committees weigh at most `weight` together."""
        return (weight,) + (0,) * (count - 1)

    def prices(self, rows: Ints, count: int) -> tuple[Ints, int]:
        """Good prices for packing `count` of these rows, and the row that the LP favours."""
        ranking = self.ranking
        weights = self.weights[rows]
        members = ranking.members[rows]
        spread = max(1, int(np.ptp(weights)))
        # The constant makes a further committee worth more than better ones.
        profits = (weights - weights.min()) / spread + (2 * count if self.heaviest else 1)
        most = count if self.heaviest else np.inf
        duals, place = dual_prices(members, profits, most, ranking.candidates, self.checkpoint)
        # Premise: `bound` holds for any prices that are not negative, and no row's sum overflows.
        dearest = 2**61 // members.shape[1]
        prices = np.rint(np.clip(duals * spread * self.unit, 0, dearest))
        return prices.astype(np.int64), int(rows[place])

    def bound(self, rows: Ints, count: int, prices: Ints) -> Ceiling:
        """The bound that these prices give on `count` disjoint rows, in exact arithmetic."""
        members = self.ranking.members[rows].T
        reduced = self.weights[rows] * self.unit - prices[members].sum(axis=0)
        present = np.zeros(len(prices), dtype=bool)
        present[members] = True
        top = int(reduced.max())
        # Premise: disjoint committees pay for each candidate at most once.
        return Ceiling(sum(prices[present].tolist()) + count * top, top - reduced)


class Existence(Weighting):
    """Every weight is 0, so the bound only shows that there is no packing, or none with a row."""

    def __init__(self, ranking: Ranking, checkpoint: Callable[[], None]) -> None:
        super().__init__(ranking, np.zeros_like(ranking.keys), checkpoint)

    def best(self, count: int, weight: int) -> Keys:
        return (int(self.ranking.keys[0]),) * count


class Logarithmic(Weighting):
    """The weight of a committee is the logarithm of its key, which suits a product."""

    def __init__(self, ranking: Ranking, checkpoint: Callable[[], None]) -> None:
        # Premise: a float's logarithm errs by far less than the one step that is added to it.
        logarithms = np.log2(np.maximum(ranking.keys, 1)) * _OCTAVE
        super().__init__(ranking, np.ceil(logarithms).astype(np.int64) + 1, checkpoint)

    def best(self, count: int, weight: int) -> Keys:
        octaves, steps = divmod(max(weight, 0), _OCTAVE)
        # Premise: the product is a whole number, and the step added outweighs a float's error.
        product = int(2 ** (50 + (steps + 1) / _OCTAVE)) << octaves >> 50
        return (product,) + (1,) * (count - 1)


class Graded(Weighting):
    """Keys above `floor` fall into even grades, and a knapsack table asks the aggregator itself."""

    def __init__(
        self, ranking: Ranking, floor: int, count: int, checkpoint: Callable[[], None]
    ) -> None:
        above = np.maximum(ranking.keys - floor, 0)
        step = int(above[0]) // max(1, GRADES // count) + 1
        super().__init__(ranking, -(-above // step), checkpoint)
        # Premise: rows come best first, so the first of each grade is as good as any in it.
        grades, firsts = np.unique(self.weights, return_index=True)
        self._grades = list(zip(grades.tolist(), ranking.keys[firsts].tolist(), strict=True))
        self._tables: list[list[tuple[int, Keys]]] = [[(0, ())]]

    def best(self, count: int, weight: int) -> Keys:
        while len(self._tables) <= count:
            self._tables.append(self._longer(self._tables[-1]))
        table = self._tables[count]
        return table[max(0, bisect_right(table, weight, key=lambda entry: entry[0]) - 1)][1]

    def _longer(self, table: list[tuple[int, Keys]]) -> list[tuple[int, Keys]]:
        """With one more key, the best keys for each total weight that beats all lower ones."""
        options: dict[int, set[Keys]] = {}
        for weight, keys in table:
            for grade, key in self._grades:
                options.setdefault(weight + grade, set()).add(tuple(sorted((*keys, key))))
        longer: list[tuple[int, Keys]] = []
        aggregate = self.ranking.scale.aggregate
        for weight in sorted(options):
            self.checkpoint()
            # Premise: in an order-free sum, the best keys stay the best beside any further ones.
            keys = max(options[weight], key=aggregate)
            if not longer or aggregate(keys) > aggregate(longer[-1][1]):
                longer.append((weight, keys))
        return longer


def relaxations(
    ranking: Ranking, floor: int, count: int, checkpoint: Callable[[], None]
) -> list[Weighting]:
    """Those that suit the aggregator, for up to `count` keys that are likely to reach `floor`."""
    if ranking.scale.kind == "total":
        return [Weighting(ranking, ranking.keys, checkpoint)]
    if ranking.scale.kind == "minimum":
        return [Existence(ranking, checkpoint)]
    if ranking.scale.kind == "product":
        # Logarithms cannot tell a tie from a gain. Few keys mean many ties, which grades can tell.
        few = len(np.unique(ranking.keys[ranking.keys >= floor])) <= _FEW
        graded = [Graded(ranking, floor, count, checkpoint)] if few else []
        return [Existence(ranking, checkpoint), *graded, Logarithmic(ranking, checkpoint)]
    return [Existence(ranking, checkpoint), Graded(ranking, floor, count, checkpoint)]
