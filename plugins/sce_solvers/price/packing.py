"""Are there so many disjoint committees that all reach a level?"""

import attrs
import numpy as np

import sce_core as sce

from ..shared.committees.scorer import Ints
from .closing import Menu, cheapest
from .columns import Columns, Prices, Source, padded
from .master import Master


@attrs.frozen
class Answer:
    """A packing, a proof that there is none, or neither if the budget ran out."""

    packing: Ints | None = None
    refuted: bool = False


class Packer:
    """Prices the candidates so that each committee at the level costs about one unit.

    If they all cost at least c, then fewer than `count` fit once the prices add up to less than
    count·c. Otherwise the excess is the gap within which a packing must lie.
    """

    def __init__(self, source: Source, control: sce.Control) -> None:
        self._source, self._control = source, control
        self._pool = Columns.none(source.size)

    def decide(self, level: int, count: int, near: Ints, budget: int) -> Answer:
        source, m = self._source, len(self._source.ids)
        master, unit = Master(m, source.size, None, 1), 2**56 // max(m, 1)
        start = source.rate(near)
        for known in (self._pool, start):
            master.add(known[known.scores >= level])
        while True:
            self._control.checkpoint()
            shares = np.minimum(master.solve(), 1)
            prices = self._with_slope(
                np.rint(shares * unit).astype(np.int64), level, master.support, unit
            )
            cheapest_known = -int(prices.values(master.columns).max(initial=-unit))
            # Costing more than an equal share of all prices is enough for a refutation.
            least = min(cheapest_known - unit // 10**4, prices.total // count + 1)
            starts = master.support if len(master.support) else start
            if master.add(source.guess(prices, 1 - least, starts)):
                continue
            found = source.find(prices, 1 - least, 64, budget)
            complete = found.complete_from is not None
            if complete:
                least = -int(prices.values(found.columns).max(initial=-least))
            if (complete and prices.total < count * least) or not master.add(found.columns):
                break
        self._remember(master, prices)
        gap = prices.total - count * least
        if gap < 0:
            return Answer(refuted=complete)
        columns, reach = master.columns, -1
        if complete:
            found = source.find(prices, -least - gap, max(2000, budget // 2000), budget)
            columns = Columns.distinct(found.columns, columns)
            reach = -1 if found.complete_from is None else -least - found.complete_from
        menu = Menu(columns, -prices.values(columns) - least, prices.of, count)
        choice = cheapest([menu], gap, gap + 1, budget, self._control)
        if choice.packings:
            return Answer(padded(choice.packings[0], m))
        return Answer(refuted=choice.complete and reach >= gap)

    def _remember(self, master: Master, prices: Prices) -> None:
        """Keep the cheapest columns, as a start at the next level."""
        order = np.argsort(-prices.values(master.columns), kind="stable")
        keep = 4 * len(master.support)
        self._pool = Columns.distinct(master.columns[order[:keep]], self._pool)[: 2 * keep + 100]

    def _with_slope(self, prices: Ints, level: int, support: Columns, unit: int) -> Prices:
        """Add a guess at what a point of score costs: how prices rise with what members add."""
        source = self._source
        slope = unit / max(level, 1)
        if len(support) and (adds := source.margins(support)) is not None:
            there = support.members >= 0
            x, y = adds[there].astype(float), prices[support.members[there]].astype(float)
            x -= x.mean()
            if spread := x @ x:
                slope = max(float(x @ y / spread), slope / 8)
        most = 2**58 // (max(source.bound, level, 1) * source.size)
        return Prices(prices, max(1, min(int(slope), most)), level)
