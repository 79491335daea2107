"""Columns, which are committees as the LP sees them, and the interface that finds them."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Protocol, Self, TypeVar

import attrs
import numpy as np

import sce_core as sce

from ..shared.committees.scorer import Ints

T = TypeVar("T")

# Budgets count work, in units of about a nanosecond, so that no clock can change a result.
MILLISECOND = 10**6
UNLIMITED = 2**62
# Work is cut into the same lanes for any number of threads, which keeps results the same too.
LANES = 8


def in_lanes(control: sce.Control, work: Callable[[int], T], lanes: int = LANES) -> list[T]:
    if control.threads == 1:
        return [work(lane) for lane in range(lanes)]
    with ThreadPoolExecutor(min(control.threads, lanes)) as pool:
        return list(pool.map(work, range(lanes)))


@attrs.frozen
class Columns:
    """Rows of members, with their scores. A row that leaves out idle members ends in -1."""

    members: Ints
    scores: Ints

    @classmethod
    def none(cls, size: int) -> Self:
        return cls(np.empty((0, size), dtype=np.int64), np.empty(0, dtype=np.int64))

    @classmethod
    def distinct(cls, *parts: "Columns") -> Self:
        members = -np.sort(-np.concatenate([part.members for part in parts]), axis=1)
        scores = np.concatenate([part.scores for part in parts])
        # Sorting by a hash lets go of the GIL, unlike sorting rows. A repeat missed does no harm.
        hashes = members @ np.cumprod(np.full(members.shape[1], 1_000_003))
        order = np.argsort(hashes, kind="stable")
        pairs = np.flatnonzero(np.diff(hashes[order]) == 0)
        earlier, later = order[pairs], order[pairs + 1]
        keep = np.ones(len(members), dtype=bool)
        keep[later[(members[earlier] == members[later]).all(axis=1)]] = False
        return cls(members[keep], scores[keep])

    def __len__(self) -> int:
        return len(self.scores)

    def __getitem__(self, which: object) -> "Columns":
        return Columns(self.members[which], self.scores[which])  # type: ignore[call-overload]


@attrs.frozen
class Prices:
    """Whole-number prices, which give each column a value: scale·score less its members' prices.

    With a `floor`, only columns that score that much count, and the value is minus the price.
    `scale` is then a guess at what a point of score costs, and only guides the search.
    """

    of: Ints
    scale: int
    floor: int = -1

    def values(self, columns: Columns) -> Ints:
        paid: Ints = np.append(self.of, 0)[columns.members].sum(axis=1)
        return -paid if self.floor >= 0 else self.scale * columns.scores - paid

    @property
    def total(self) -> int:
        return sum(self.of.tolist())


@attrs.frozen
class Found:
    """Columns, and the value from which none is missing, or None if the budget ran out."""

    columns: Columns
    complete_from: int | None


class Source(Protocol):
    """All the committees of one score, over candidates 0 to m − 1, where c stands for `ids[c]`."""

    ids: Ints
    size: int
    bound: int

    def rate(self, members: Ints) -> Columns:
        """Score these committees."""

    def most(self, count: int) -> int:
        """A quick bound on the total of `count` disjoint committees."""

    def margins(self, columns: Columns) -> Ints | None:
        """What each member adds to the others, where a search can make use of that."""

    def find(self, prices: Prices, threshold: int, capacity: int, budget: int) -> Found:
        """About `capacity` of the best columns whose value reaches the threshold."""

    def guess(self, prices: Prices, threshold: int, near: Columns) -> Columns:
        """Some columns whose value reaches the threshold, found cheaply from those given."""

    def packings(self, count: int) -> Sequence[Ints]:
        """Some good ways to choose `count` disjoint committees."""

    def improve(self, chain: Ints, weights: Ints, layers: int, target: int, budget: int) -> Ints:
        """A chain that may be better: in its worst committee or, if target < 0, in total."""


def padded(members: Ints, candidates: int) -> Ints:
    """Fill the empty places with candidates who serve nowhere."""
    full = members.copy()
    unused = np.flatnonzero(np.bincount(members[members >= 0], minlength=candidates) == 0)
    full[members < 0] = unused[: np.count_nonzero(members < 0)]
    return full


class NoStandIns(Exception):
    """The best columns leave places empty that nobody is free to fill."""


def padded_chain(chain: list[sce.Committee], candidates: int, size: int) -> Ints:
    """Fill two alternating layers, first with those who serve one neighbour and nowhere else."""
    rows, stages = [list(committee) for committee in chain], np.zeros(candidates, dtype=np.int64)
    for row in rows:
        stages[row] += 1
    unused = np.flatnonzero(stages == 0).tolist()[::-1]
    for i, row in enumerate(rows):
        near = [c for j in (i - 1, i + 1) if 0 <= j < len(rows) for c in rows[j] if stages[c] == 1]
        while len(row) < size:
            if not near and not unused:
                raise NoStandIns
            row.append(near.pop(0) if near else unused.pop())
            stages[row[-1]] += 1
    return np.array(rows, dtype=np.int64)
