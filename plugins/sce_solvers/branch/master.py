"""The LP that mixes committees for each stage and runs for each candidate, so that they agree.

Its prices only guide the search. No proof rests on HiGHS.
"""

import highspy
import numpy as np
from numpy.typing import NDArray

import sce_core as sce

from .menus import Listed
from .runs import Mask, Runs

Floats = NDArray[np.float64]

# New columns leave the last basis primal feasible, and new bounds leave it dual feasible.
_DUAL, _PRIMAL = 1, 4


class Master:
    """Rows: one for each cell, stage and candidate. Columns: runs, fines, then committees.

    A seat on which the two sides disagree costs `fine`, so the LP always has a solution.
    """

    def __init__(self, runs: Runs, size: int, fine: float, control: sce.Control) -> None:
        self.m, self.count = runs.shape
        self.size, self.cells = size, self.m * self.count
        self.lp = highspy.Highs()
        options = {
            "output_flag": False,
            "threads": 1,
            "presolve": "off",
            "simplex_scale_strategy": 0,
        }
        for name, value in options.items():
            self.lp.setOptionValue(name, value)
        self.lp.cbSimplexInterrupt.subscribe(lambda event: event.interrupt(control.stopped))
        sides = np.repeat([0.0, 1.0], [self.cells, self.count + self.m])
        self.lp.addRows(len(sides), sides, sides, 0, np.zeros(len(sides), np.int32), [], [])
        lengths = runs.end - runs.start + 1
        starts = np.cumsum(lengths) - lengths
        stages = np.arange(lengths.sum()) + np.repeat(runs.start - starts - 1, lengths)
        rows, values = stages * self.m + np.repeat(runs.who, lengths), np.full(len(stages), -1.0)
        rows[starts], values[starts] = self.cells + self.count + runs.who, 1
        self._append(np.zeros(len(runs)), starts, rows, values)
        each = np.arange(2 * self.cells)
        self._append(np.full(len(each), fine), each, each // 2, each % 2 * 2.0 - 1)
        self.first = len(runs) + len(each)
        self.live = np.ones(len(runs), dtype=np.bool_)
        self.rows = np.empty((0, size + 1), dtype=np.int64)
        self.known: set[bytes] = set()
        self.shares = np.empty(0)

    def _append(
        self, costs: Floats, starts: NDArray[np.int64], rows: NDArray[np.int64], values: Floats
    ) -> None:
        n = len(costs)
        entries = starts.astype(np.int32), rows.astype(np.int32), values
        self.lp.addCols(n, costs, np.zeros(n), np.full(n, np.inf), len(rows), *entries)

    def add(self, found: list[Listed], worths: Floats) -> int:
        """Add each stage's committees, at its worth for a point of score. Counts the new ones."""
        blocks, costs = [], []
        for stage, listed in enumerate(found):
            own = np.full(len(listed), self.cells + stage)
            blocks.append(np.column_stack([listed.members.T + stage * self.m, own]))
            costs.append(-worths[stage] * listed.scores)
        rows = np.ascontiguousarray(np.concatenate(blocks))
        keys = [row.tobytes() for row in rows]
        fresh = [i for i, key in enumerate(keys) if key not in self.known]
        if fresh:
            self.known.update(keys)
            rows = rows[fresh]
            self.rows = np.concatenate([self.rows, rows])
            starts = np.arange(len(rows)) * (self.size + 1)
            self._append(np.concatenate(costs)[fresh], starts, rows.ravel(), np.ones(rows.size))
            self.lp.setOptionValue("simplex_strategy", _PRIMAL)
        return len(fresh)

    def fine_idle_seats(self, fine: float) -> None:
        """Set the cost of a run's seat that no committee takes. At 0, no price is negative."""
        idle = np.arange(len(self.live) + 1, self.first, 2, dtype=np.int32)
        self.lp.changeColsCost(len(idle), idle, np.full(len(idle), fine))

    def restrict(self, live: Mask) -> None:
        changed = np.flatnonzero(live != self.live).astype(np.int32)
        upper = np.where(live[changed], np.inf, 0)
        self.lp.changeColsBounds(len(changed), changed, np.zeros(len(changed)), upper)
        self.lp.setOptionValue("simplex_strategy", _DUAL)
        self.live = live

    def solve(self) -> tuple[float, Floats, Floats]:
        """The value, the prices by stage and candidate, and what a new column must beat."""
        self.lp.run()
        solution = self.lp.getSolution()
        duals = np.zeros(self.cells + self.count + self.m)
        self.shares = np.zeros(len(self.rows))
        if solution.dual_valid and solution.value_valid:
            duals = -np.nan_to_num(np.array(solution.row_dual))
            self.shares = np.array(solution.col_value[self.first :])
        prices = duals[: self.cells].reshape(self.count, self.m)
        return -self.lp.getObjectiveValue(), prices, duals[self.cells : self.cells + self.count]

    def serving(self) -> Floats:
        """By stage and candidate, the share of the solution's committees that hold the cell."""
        used = np.flatnonzero(self.shares > 1e-7)
        shares = np.repeat(self.shares[used], self.size)
        held = np.bincount(self.rows[used, :-1].ravel(), shares, minlength=self.cells)
        return held.astype(np.float64).reshape(self.count, self.m)

    def thin(self, keep: int) -> None:
        """Drop all but the `keep` most promising committees, as a long LP is slow."""
        if len(self.shares) != len(self.rows) or len(self.rows) < 2 * keep:
            return
        losses = np.array(self.lp.getSolution().col_dual[self.first :])
        drop = np.sort(np.argsort(losses, kind="stable")[keep:])
        drop = drop[losses[drop] > 1e-6]
        self.lp.deleteCols(len(drop), (drop + self.first).astype(np.int32))
        self.known.difference_update(row.tobytes() for row in self.rows[drop])
        self.rows, self.shares = np.delete(self.rows, drop, axis=0), np.delete(self.shares, drop)
