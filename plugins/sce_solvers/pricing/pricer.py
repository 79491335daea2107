"""Where columns come from. A column is a committee as the LP sees it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import attrs

from ..instance.rows import Rows
from ..instance.scorer import Scorer
from ..shared.arrays import Bools3, Ints1, Ints2
from .kernels.climbing import Duals
from .query import Columns, Found, Query


@attrs.frozen
class Guide:
    """What annealing follows at a stage: a scorer, and the floor in its units, or None to add up.

    If it is `true`, it gives the very scores of its pricer.
    """

    scorer: Scorer
    floor: int | None
    true: bool = False


class Pricer(ABC):
    """The committees that meet `rows`, over candidates 0 to m − 1, where c stands for `ids[c]`.

    Scores are whole numbers up to `bound`. A *partial* pricer may leave out members who add
    nothing. Every committee that a query admits then has a part that is a column, meets the rows,
    and has at least its value. Only `rate` and `search` prove anything: the rest is a head start.
    """

    ids: Ints1
    size: int
    bound: int
    rows: Rows
    # Does `climb` find anything?
    climbs = False

    @abstractmethod
    def rate(self, members: Ints2) -> Columns:
        """Score these committees."""

    @abstractmethod
    def search(
        self, query: Query, threshold: int, capacity: int, budget: int, every: bool
    ) -> Found:
        """About `capacity` of the best columns whose value reaches the threshold.

        If `every` one is wanted, the search is cut short once there are more.
        """

    def find(self, query: Query, threshold: int, capacity: int, budget: int) -> Found:
        return self.search(query, threshold, capacity, budget, False)

    @abstractmethod
    def packings(self, count: int) -> Sequence[Ints2]:
        """Some good ways to choose `count` disjoint committees, which may break the rows."""

    def caps(self, count: int) -> list[int]:
        """Of `count` disjoint committees, the worst i score at most entry i − 1 together."""
        return [self.bound * i for i in range(1, count + 1)]

    def sharpen(self, packing: Columns) -> None:
        """Spend some work on lower caps for as many committees as this good packing has."""
        return

    def rate_of_exchange(self, prices: Ints1, columns: Columns) -> float:
        """A guess at the price of a point of score near these columns, or 0 for none."""
        return 0.0

    def climb(self, duals: Duals, cells: Bools3, starts: Ints2) -> Found:
        """Some columns that gain at these duals. Each start is members, or -1, and a stage."""
        return Found(Columns.none(self.size), None)

    def guess(self, query: Query, threshold: int, near: Columns, budget: int = 0) -> Columns:
        """Some columns whose value reaches the threshold, found from those given.

        If none is, the budget may be spent on further starts.
        """
        return Columns.none(self.size)

    def guide(self, floor: int | None) -> Guide | None:
        """For a stage that is to reach a floor, or else to add to a total."""
        return None
