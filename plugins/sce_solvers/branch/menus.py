"""The committees that one stage may choose from: listed, or searched for on demand."""

from typing import Protocol

import attrs
import numpy as np
from numpy.typing import NDArray

import sce_core as sce

from ..shared.committees.scorer import Ints, Scorer
from .kernel import best_committees

LOWEST = -(2**62)


@attrs.frozen
class Offer:
    """One stage's terms: a committee's value is slope·score less its members' prices.

    Only committees count that score at least `least`, and hold all required and only allowed.
    """

    prices: Ints
    slope: int
    least: int
    allowed: NDArray[np.bool_]
    required: NDArray[np.bool_]


class Menu(Protocol):
    def best(self, offer: Offer, count: int) -> "Listed":
        """The `count` committees of greatest value, best first."""

    def within(self, offer: Offer, floor: int, most: int) -> "Listed | None":
        """All committees whose value reaches `floor`. It may give up if they are over `most`."""


@attrs.frozen
class Listed:
    """`members[seat, i]` and `scores[i]` describe committee i."""

    members: NDArray[np.intp]
    scores: Ints

    def __len__(self) -> int:
        return len(self.scores)

    def __getitem__(self, which: NDArray[np.intp]) -> "Listed":
        return Listed(self.members.take(which, axis=1), self.scores[which])

    def values(self, offer: Offer) -> Ints:
        """LOWEST for those that do not count."""
        marks = offer.required - len(self.members) * ~offer.allowed
        fits = marks.take(self.members).sum(axis=0) == np.count_nonzero(offer.required)
        values = offer.slope * self.scores - offer.prices.take(self.members).sum(axis=0)
        return np.where(fits & (self.scores >= offer.least), values, LOWEST)

    def best(self, offer: Offer, count: int) -> "Listed":
        values = self.values(offer)
        cut = np.partition(values, -count)[-count] if len(values) > count else LOWEST
        good = np.flatnonzero(values >= max(cut, LOWEST + 1))
        return self[good[np.argsort(-values[good], kind="stable")[:count]]]

    def within(self, offer: Offer, floor: int, most: int) -> "Listed":
        return self[np.flatnonzero(self.values(offer) >= max(floor, LOWEST + 1))]


class Implicit:
    """All committees of a submodular form."""

    def __init__(self, form: sce.FormData, size: int, control: sce.Control) -> None:
        self.size, self.control = size, control
        self.scorer = Scorer.of(form, np.arange(len(form.election.candidates)))

    def _search(self, offer: Offer, floor: int, room: int, quit_when_full: bool) -> Listed:
        scorer, fixed = self.scorer, np.flatnonzero(offer.required)
        if len(fixed) >= self.size:
            only = fixed[None, : self.size]
            return Listed(only.T, scorer.rate(only)).within(offer, floor, room)
        rest = np.flatnonzero(offer.allowed & ~offer.required)
        alone = offer.slope * scorer.singles[rest] - offer.prices[rest]
        people = np.append(fixed, rest[np.argsort(-alone, kind="stable")])
        found, states = np.empty((room, self.size + 2), dtype=np.int64), scorer.states(self.size)
        query = len(fixed), offer.slope, offer.least, floor, int(quit_when_full)
        prices, flag = np.ascontiguousarray(offer.prices), self.control.flag
        kept = best_committees(
            scorer.packed, states.ctypes.data, prices, people, query, flag, found
        )
        self.control.checkpoint()
        found = found[np.argsort(-found[:kept, 0], kind="stable")]
        return Listed(np.ascontiguousarray(np.sort(found[:, 2:]).T), found[:, 1].copy())

    def best(self, offer: Offer, count: int) -> Listed:
        return self._search(offer, LOWEST, count, quit_when_full=False)

    def within(self, offer: Offer, floor: int, most: int) -> Listed | None:
        found = self._search(offer, max(floor, LOWEST), most + 1, quit_when_full=True)
        return found if len(found) <= most else None
