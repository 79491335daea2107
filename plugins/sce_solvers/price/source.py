"""Where columns come from. A column is a committee as the LP sees it."""

from collections.abc import Sequence
from typing import Protocol

from ..shared.arrays import Ints1, Ints2
from ..shared.committees.query import Columns, Found, Query
from ..shared.committees.rows import Rows
from .kernels.anneal import Goal


class Source(Protocol):
    """The committees that meet `rows`, over candidates 0 to m − 1, where c stands for `ids[c]`.

    A column may leave out members who add nothing. Every committee that a query admits then has
    a part that is a column, meets the rows, and has at least its value.
    """

    ids: Ints1
    size: int
    bound: int
    rows: Rows

    def rate(self, members: Ints2) -> Columns:
        """Score these committees."""

    def caps(self, count: int) -> list[int]:
        """Of `count` disjoint committees, the worst i score at most entry i − 1 together."""

    def sharpen(self, packing: Columns) -> None:
        """Spend some work on lower caps for as many committees as this good packing has."""

    def rate_of_exchange(self, prices: Ints1, columns: Columns) -> float:
        """A guess at the price of a point of score near these columns, or 0 for none."""

    def find(self, query: Query, threshold: int, capacity: int, budget: int) -> Found:
        """About `capacity` of the best columns whose value reaches the threshold."""

    def guess(self, query: Query, threshold: int, near: Columns, budget: int = 0) -> Columns:
        """Some columns whose value reaches the threshold, found from those given.

        If none is, the budget may be spent on further starts.
        """

    def packings(self, count: int) -> Sequence[Ints2]:
        """Some good ways to choose `count` disjoint committees, which may break the rows."""

    def improve(self, chain: Ints2, goal: Goal, budget: int) -> Ints2:
        """A chain that may be better. It breaks the rows only if the one given does."""


def flat_caps(count: int, bound: int) -> list[int]:
    return [bound * i for i in range(1, count + 1)]
