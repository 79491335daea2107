"""The packing LP over the columns known so far. Its prices only guide: no proof rests on HiGHS."""

import highspy
import numpy as np
from numpy.typing import NDArray

from .columns import Columns


class Master:
    """A row for each candidate. It packs `count` columns of greatest total score or, with no
    count, as many columns as fit."""

    def __init__(self, candidates: int, size: int, count: int | None, bound: int) -> None:
        self.columns = Columns.none(size)
        self.support = self.columns
        self.value = 0.0
        self._known: set[bytes] = set()
        self._m, self._count = candidates, count
        # Costs near a million keep HiGHS's absolute tolerances meaningful.
        self._unit = max(1.0, bound / 1e6)
        self._lp = lp = highspy.Highs()
        for option, value in (
            ("output_flag", False),
            ("presolve", "off"),
            ("simplex_strategy", 4),
            ("simplex_scale_strategy", 0),
        ):
            lp.setOptionValue(option, value)
        lower, upper = np.full(candidates + 1, -highspy.kHighsInf), np.ones(candidates + 1)
        lower[-1], upper[-1] = (count, count) if count else (-highspy.kHighsInf, highspy.kHighsInf)
        lp.addRows(candidates + 1, lower, upper, 0, np.zeros(candidates + 1, np.int32), [], [])

    def add(self, columns: Columns) -> int:
        """Add the columns that are new, and count them."""
        if not len(columns):
            return 0
        members = -np.sort(-columns.members, axis=1)
        fresh = []
        for i, key in enumerate(members.view(f"V{8 * members.shape[1]}").ravel().tolist()):
            if key not in self._known:
                self._known.add(key)
                fresh.append(i)
        if not fresh:
            return 0
        members, scores, n = members[fresh], columns.scores[fresh], len(fresh)
        self.columns = Columns(
            np.concatenate([self.columns.members, members]),
            np.concatenate([self.columns.scores, scores]),
        )
        rows = np.column_stack([np.full(n, self._m), members])
        lengths = np.count_nonzero(rows >= 0, axis=1)
        entries = rows[rows >= 0].astype(np.int32)
        self._lp.addCols(
            n,
            -scores / self._unit if self._count else -np.ones(n),
            np.zeros(n),
            np.full(n, highspy.kHighsInf),
            len(entries),
            (np.cumsum(lengths) - lengths).astype(np.int32),
            entries,
            np.ones(len(entries)),
        )
        return n

    def solve(self) -> NDArray[np.float64]:
        """The candidates' prices, never below 0."""
        if not len(self.columns):
            return np.zeros(self._m)
        self._lp.run()
        solution = self._lp.getSolution()
        unit = self._unit if self._count else 1.0
        self.value = -self._lp.getObjectiveValue() * unit
        self.support = self.columns[np.array(solution.col_value) > 1e-7]
        return np.asarray(np.fmax(-np.array(solution.row_dual[: self._m]), 0) * unit)
