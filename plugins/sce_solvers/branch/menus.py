"""The committees that one stage may choose from: listed, or searched for on demand."""

from typing import Protocol

import attrs
import numpy as np
from numpy.typing import NDArray

import sce_core as sce

from ..shared.committees.query import Columns, Query
from ..shared.committees.scorer import Ints
from ..shared.committees.search import CommitteeSearch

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
        self._search = CommitteeSearch.of(form, size, control)

    def best(self, offer: Offer, count: int) -> Listed:
        return _listed(self._search.best(_query(offer), count))

    def within(self, offer: Offer, floor: int, most: int) -> Listed | None:
        found = self._search.within(query := _query(offer), floor, most)
        if found is None:
            return None
        return _listed(found[np.argsort(-query.values(found), kind="stable")])


def _query(offer: Offer) -> Query:
    masks = {"allowed": offer.allowed, "required": offer.required}
    return Query(offer.prices, offer.slope, least=offer.least, **masks)


def _listed(columns: Columns) -> Listed:
    return Listed(np.ascontiguousarray(np.sort(columns.members).T), columns.scores)
