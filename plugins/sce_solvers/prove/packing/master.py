"""The packing LP over the columns known so far. Its prices only guide: no proof rests on HiGHS."""

from collections.abc import Sequence

import highspy
import numpy as np

from ...pricing.query import Columns
from ...shared.arrays import Floats1, Ints1

_OPTIONS = (
    ("output_flag", False),
    ("threads", 1),
    ("presolve", "off"),
    ("simplex_strategy", 4),
    ("simplex_scale_strategy", 0),
)


class PackingMaster:
    """A row for each candidate, and one for each kind of column, of which `counts` are wanted.

    Given the `top` of all worths, it packs just so many columns of greatest total worth. Otherwise
    it packs the greatest multiple of the counts that fits.
    """

    def __init__(self, candidates: int, size: int, counts: Sequence[int], top: int = 0) -> None:
        self.columns = self.support = Columns.none(size)
        self.kinds = self.support_kinds = np.empty(0, dtype=np.int64)
        self.shares = np.empty(0)
        self._known: set[bytes] = set()
        self._m = candidates
        self._fixed = top > 0
        # Costs near a million keep HiGHS's absolute tolerances meaningful.
        self._unit = top / 1e6 if top else 1.0
        self._lp = lp = highspy.Highs()
        for option, value in _OPTIONS:
            lp.setOptionValue(option, value)
        rows = candidates + len(counts)
        wanted = np.array(counts, dtype=np.float64)
        lower = np.full(rows, -highspy.kHighsInf)
        upper = np.ones(rows)
        lower[candidates:] = wanted if top else 0
        upper[candidates:] = wanted if top else highspy.kHighsInf
        lp.addRows(rows, lower, upper, 0, np.zeros(rows, np.int32), [], [])
        if not top:
            places = np.arange(candidates, rows, dtype=np.int32)
            lp.addCol(-wanted.sum(), 0, highspy.kHighsInf, len(counts), places, -wanted)

    def add(self, columns: Columns, kind: int = 0, worths: Ints1 | None = None) -> int:
        """Add the columns that are new, and count them."""
        if not len(columns):
            return 0
        rows = np.empty((len(columns), columns.members.shape[1] + 1), dtype=np.int32)
        rows[:, 0], rows[:, 1:] = self._m + kind, np.sort(columns.members, axis=1)[:, ::-1]
        fresh = []
        for i, key in enumerate(rows.view(f"V{4 * rows.shape[1]}").ravel().tolist()):
            if key not in self._known:
                self._known.add(key)
                fresh.append(i)
        if not fresh:
            return 0
        which = np.array(fresh)
        rows = rows[which]
        n = len(fresh)
        self.columns = Columns(
            np.concatenate([self.columns.members, rows[:, 1:]]),
            np.concatenate([self.columns.scores, columns.scores[which]]),
        )
        self.kinds = np.concatenate([self.kinds, rows[:, 0] - self._m])
        there = rows >= 0
        zeros = np.zeros(n)
        lengths = there.sum(axis=1)
        entries = rows[there]
        self._lp.addCols(
            n,
            zeros if worths is None else worths[which] / -self._unit,
            zeros,
            zeros + highspy.kHighsInf,
            len(entries),
            (lengths.cumsum() - lengths).astype(np.int32),
            entries,
            np.ones(len(entries)),
        )
        return n

    def solve(self) -> tuple[Floats1, Floats1]:
        """The prices of the candidates and of the kinds, never below 0."""
        self._lp.run()
        solution = self._lp.getSolution()
        self.shares = np.array(solution.col_value[0 if self._fixed else 1 :])
        used = self.shares > 1e-7
        self.support, self.support_kinds = self.columns[used], self.kinds[used]
        duals = np.array(solution.row_dual) * self._unit
        return np.fmax(-duals[: self._m], 0), np.fmax(duals[self._m :], 0)
