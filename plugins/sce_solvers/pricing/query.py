"""What is asked of a search over committees, and what it answers."""

from typing import Self

import attrs
import numpy as np
from numpy.typing import NDArray

from ..instance.utility import Curve, Utility
from ..shared.arrays import Bools1, Ints1, Ints2


@attrs.frozen(eq=False)
class Columns:
    """Rows of members, with their scores. A row that leaves out idle members ends in -1."""

    members: Ints2
    scores: Ints1

    @classmethod
    def none(cls, size: int) -> Self:
        return cls(np.empty((0, size), dtype=np.int64), np.empty(0, dtype=np.int64))

    @classmethod
    def joined(cls, *parts: "Columns") -> Self:
        """Narrower rows are filled up with -1."""
        size = max(part.members.shape[1] for part in parts)
        members = np.concatenate([part.widened(size) for part in parts])
        return cls(members, np.concatenate([part.scores for part in parts]))

    @classmethod
    def distinct(cls, *parts: "Columns") -> Self:
        whole = cls.joined(*parts)
        members = -np.sort(-whole.members, axis=1)
        # Sorting by a hash lets go of the GIL, unlike sorting rows. A repeat missed does no harm.
        hashes = members @ np.cumprod(np.full(members.shape[1], 1_000_003))
        order = np.argsort(hashes, kind="stable")
        pairs = np.flatnonzero(np.diff(hashes[order]) == 0)
        earlier, later = order[pairs], order[pairs + 1]
        keep = np.ones(len(members), dtype=bool)
        keep[later[(members[earlier] == members[later]).all(axis=1)]] = False
        return cls(members[keep], whole.scores[keep])

    def widened(self, size: int) -> Ints2:
        missing = size - self.members.shape[1]
        return (
            np.pad(self.members, ((0, 0), (0, missing)), constant_values=-1)
            if missing
            else self.members
        )

    def committees(self) -> list[tuple[int, ...]]:
        """The members of each row, in order and without the -1s."""
        return [tuple(sorted(c for c in row if c >= 0)) for row in self.members.tolist()]

    def __len__(self) -> int:
        return len(self.scores)

    def __getitem__(self, which: slice | NDArray[np.intp] | Bools1) -> "Columns":
        return Columns(self.members[which], self.scores[which])


@attrs.frozen(eq=False)
class Query:
    """Gives each committee a value: `slope`·score, less its members' prices.

    Attributes:
        prices: Whole numbers of any sign, one for each candidate.
        slope: At least 0.
        least: Only committees count that score this much.
        allowed: Only committees count whose members are all marked. None allows everyone.
        required: Only committees count that hold all who are marked.
        curve: Takes the place of `slope`·score. `slope` is then its typical slope.
        hint: A guess at what reaching `least` costs a point, which only guides the search.
    """

    prices: Ints1
    slope: int
    least: int = attrs.field(default=0, kw_only=True)
    allowed: Bools1 | None = attrs.field(default=None, kw_only=True)
    required: Bools1 | None = attrs.field(default=None, kw_only=True)
    curve: Curve | None = attrs.field(default=None, kw_only=True)
    hint: int = attrs.field(default=0, kw_only=True)

    @classmethod
    def under(cls, utility: Utility, prices: Ints1) -> Self:
        return cls(prices, utility.slope, least=utility.least, curve=utility.curve)

    @property
    def flat(self) -> bool:
        """Is a score worth nothing, beyond reaching `least`?"""
        return not self.slope and self.curve is None

    @property
    def total(self) -> int:
        """The sum of all prices."""
        return sum(self.prices.tolist())

    def worth(self, scores: Ints1) -> Ints1:
        return self.curve.worth(scores) if self.curve else self.slope * scores

    def values(self, columns: Columns) -> Ints1:
        prices = np.append(self.prices, 0)
        # Seat by seat, as a list may be too long to copy.
        paid = sum(prices[seat] for seat in columns.members.T)
        return np.asarray(self.worth(columns.scores) - paid)

    def admits(self, columns: Columns) -> Bools1:
        """Which of the columns count?"""
        fits = columns.scores >= self.least
        if self.allowed is not None:
            fits &= np.append(self.allowed, True)[columns.members].all(axis=1)
        if self.required is not None:
            held = np.append(self.required, False)[columns.members].sum(axis=1)
            fits &= held == np.count_nonzero(self.required)
        return fits


@attrs.frozen
class Found:
    """Columns, and the value from which none is missing, or None if the search was cut short."""

    columns: Columns
    complete_from: int | None
    work: int = 0
