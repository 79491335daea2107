"""One packing of a division under construction: its bounds, and how to branch on it."""

from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import attrs
import numpy as np

from ..shared.arrays import Ints
from .ranking import Keys, Ranking
from .relaxations import Weighting

# Fewer ways to finish a packing than about this are quicker tried than priced.
UNPRICED_PACKINGS = 500

# Would a whole packing with these keys improve on what is known?
Test: TypeAlias = Callable[[Keys], bool]


class Packing(NamedTuple):
    """A packing so far: the rows `chosen`, and `left` more to come from `rows`, best first.

    One of those to come has a key of at most `cap`, and no way to finish is better than the keys
    `ceiling`. It has `prices` for each relaxation, found when it had `priced` rows. `branch` is the
    row to decide on next, after the number of rows that compete with it.
    """

    chosen: tuple[int, ...]
    left: int
    rows: Ints
    ceiling: Keys
    cap: float = np.inf
    prices: tuple[Ints, ...] = ()
    priced: float = np.inf
    branch: tuple[int, int] = (0, 0)


def promising(keys: Ints, rows: Ints, have: Keys, left: int, wanted: Test) -> Ints:
    """The rows that could be among the `left` committees that follow `have`."""
    # Premise: rows come best first, and raising a key never lowers the quality.
    others = have + tuple(keys[rows[: left - 1]].tolist())
    return rows[: bisect_left(rows, True, key=lambda row: not wanted((*others, int(keys[row]))))]


@attrs.frozen(eq=False)
class Narrower:
    """Takes from a packing the rows that cannot help, by the ranking and the `relaxations`."""

    ranking: Ranking
    relaxations: list[Weighting]

    def narrow(self, packing: Packing, wanted: Test) -> Packing | None:
        """The packing with fewer rows and a lower ceiling, or None if it cannot be `wanted`."""
        keys = self.ranking.keys
        have = self.ranking.keys_of(packing.chosen)
        left = packing.left
        if not left:
            return packing._replace(ceiling=have) if wanted(have) else None
        if len(packing.rows) < left or not wanted(packing.ceiling):
            return None
        rows = promising(keys, packing.rows, have, left, wanted)
        if len(rows) < left or int(keys[rows[-1]]) > packing.cap:
            return None
        # Premise: the committees to come are distinct rows, and one of them is within the cap.
        low = max(left - 1, self._above(rows, packing.cap))
        ceiling = have + self.ranking.keys_of([*rows[: left - 1], rows[low]])
        if not wanted(ceiling):
            return None
        ceiling = self._lower(packing.ceiling, ceiling)
        packing = packing._replace(rows=rows, ceiling=ceiling, branch=(len(rows), int(rows[0])))
        narrow = packing if left == 1 else self._repriced(packing, have, wanted)
        if narrow is None or narrow.cap == np.inf:
            return narrow
        within = narrow.rows[self._above(narrow.rows, narrow.cap) :]
        if not len(within):
            return None
        return narrow._replace(branch=min(narrow.branch, (len(within), int(within[0]))))

    def split(self, packing: Packing) -> list[Packing]:
        """Bisect on the worst key to come, where that outweighs all others, as under leximin."""
        ranking = self.ranking
        rows = packing.rows
        if ranking.scale.kind != "sum" or packing.left == 1 or not self.relaxations:
            return []
        worst, top = ranking.keys_of([rows[-1], rows[0]])
        if worst >= min(top, packing.cap):
            return []
        levels = np.unique(ranking.keys[rows[self._above(rows, packing.cap) :]]).tolist()
        if len(levels) < 2 or levels[1] == top:
            return []
        if ranking.scale.aggregate([levels[1]] * 2) <= ranking.scale.aggregate([worst, top]):
            return []
        middle = levels[(len(levels) - 1) // 2]
        higher = packing._replace(rows=rows[: self._above(rows, middle)], priced=np.inf)
        return [packing._replace(cap=middle), higher]

    def _above(self, rows: Ints, key: float) -> int:
        """How many of the rows have a greater key."""
        return bisect_left(rows, True, key=lambda row: int(self.ranking.keys[row]) <= key)

    def _lower(self, one: Keys, other: Keys) -> Keys:
        return min(one, other, key=self.ranking.scale.aggregate)

    def _repriced(self, packing: Packing, have: Keys, wanted: Test) -> Packing | None:
        # The prices at hand cost little, and leave the LP fewer rows.
        narrow = self._priced(packing, have, wanted)
        left = packing.left
        if narrow is None or not self.relaxations:
            return narrow
        count = len(narrow.rows)
        if count ** min(left, 3) <= UNPRICED_PACKINGS * left**2 or count > 0.8 * narrow.priced:
            return narrow
        prices = []
        for relaxation in self.relaxations:
            some, favourite = relaxation.prices(narrow.rows, left)
            prices.append(some)
        first = narrow.priced == np.inf
        narrow = self._priced(narrow._replace(prices=tuple(prices), priced=count), have, wanted)
        # Following the LP finds good packings early.
        if narrow is not None and first and favourite in narrow.rows:
            return narrow._replace(branch=(narrow.branch[0], favourite))
        return narrow

    def _priced(self, packing: Packing, have: Keys, wanted: Test) -> Packing | None:
        """Apply the Lagrangian bounds, and pick the row to branch on."""
        left = packing.left
        for relaxation, prices in zip(self.relaxations, packing.prices, strict=False):
            bound = relaxation.bound(packing.rows, left, prices)
            # Premise: weights are whole numbers from 0 to the heaviest.
            most = min(bound.most // relaxation.unit, left * relaxation.heaviest)
            ceiling = have + relaxation.best(left, most)
            if most < 0 or not wanted(ceiling):
                return None
            slack = bound.most - _need(relaxation, have, left, most, wanted) * relaxation.unit
            # Premise: no loss is negative, so one above the slack leaves the packing too light.
            kept = bound.losses <= slack
            rows = packing.rows[kept]
            packing = packing._replace(
                rows=rows,
                ceiling=self._lower(packing.ceiling, ceiling),
                branch=self._branch(rows, bound.losses[kept], prices, slack),
            )
        return packing

    def _branch(self, rows: Ints, losses: Ints, prices: Ints, slack: int) -> tuple[int, int]:
        """The best row of the rarest candidate too dear to leave out, or else of the dearest."""
        members = self.ranking.members[rows]
        counts = np.bincount(members.ravel(), minlength=len(prices))
        present = np.flatnonzero(counts)
        needed = present[prices[present] > slack]
        candidate = (
            needed[counts[needed].argmin()] if len(needed) else present[prices[present].argmax()]
        )
        holding = np.flatnonzero((members == candidate).any(axis=1))
        rivals = len(holding) if len(needed) else len(rows)
        return rivals, int(rows[holding[losses[holding].argmin()]])


def _need(relaxation: Weighting, have: Keys, left: int, most: int, wanted: Test) -> int:
    """The least weight with which the rest of the packing could be wanted."""
    return bisect_left(range(most), True, key=lambda w: wanted(have + relaxation.best(left, w)))
