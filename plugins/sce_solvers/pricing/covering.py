"""Full committees of a worst-voter score, by one search over all its levels."""

from functools import cached_property

import numpy as np

from ..shared.arrays import NarrowInts2
from .kernels.covering import Wanted, cover
from .query import Columns, Found, Query
from .stepped import Worst


class Covering(Worst):
    """It cannot leave idle members out, which packings need, so it stands beside `Worst`.

    With a search for each level in its place, `branch-and-price` takes 1.4 times as long on the
    benchmark's questions under `ecc`, and up to 4 times.
    """

    @cached_property
    def _grades(self) -> NarrowInts2:
        """By candidate and voter, the place of their value among the levels."""
        self.control.reserve(24 * self.values.size, "Grading the ballots")
        # Premise: no committee scores above the form's bound, so higher values are as good as it.
        capped = np.minimum(self.values[self.ids], self.bound, dtype=np.int64)
        return np.ascontiguousarray(np.searchsorted(self.levels, capped), dtype=np.int32)

    def search(
        self, query: Query, threshold: int, capacity: int, budget: int, every: bool
    ) -> Found:
        people = query.prices.argsort(kind="stable")
        allowed = np.ones(len(people), dtype=np.bool_) if query.allowed is None else query.allowed
        required = people[:0] if query.required is None else np.flatnonzero(query.required)
        if len(required) > self.size or not allowed[required].all():
            return Found(Columns.none(self.size), threshold)
        worths = query.worth(np.maximum(self.levels, query.least))
        lowest = int(self.levels.searchsorted(query.least))
        prices = np.ascontiguousarray(query.prices)
        wanted = Wanted(worths, prices, people[allowed[people]], required, lowest, threshold, every)
        self.control.reserve(capacity * (120 * self.size + 200), "Listing the best committees")
        found = np.empty((capacity + every, self.size + 1), dtype=np.int64)
        count, complete_from, left = cover(
            self._grades, self.rows, wanted, budget, self.control.flag, found
        )
        self.control.checkpoint()
        columns = Columns(found[:count, :-1], self.levels[found[:count, -1]])
        return Found(columns, complete_from if left >= 0 else None, budget - left)
