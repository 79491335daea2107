"""Building an integer programme, and handing it to HiGHS."""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

import sce_core as sce

from ..shared.arrays import Floats2
from .process import run_apart, run_here
from .worker import News

Indices: TypeAlias = NDArray[np.int64]
# A candidate and a stage for each column.
Seats: TypeAlias = tuple[Indices, Indices]

ENTRY_BYTES = 600
# With a whole objective, any gap below 1 is a proof. The rest is room for rounding errors.
_GAP = 0.5
# These solve programmes of their own, for seconds in which they never ask whether to stop.
_NO_SUBPROBLEMS = {
    f"mip_heuristic_run_{name}": False for name in ("rins", "rens", "root_reduced_cost")
}


class Programme:
    """Maximises over bounded columns. Rows are added in blocks, as arrays."""

    def __init__(self, control: sce.Control) -> None:
        self.control = control
        self.width = self.height = self.entries = 0
        # For a file that people read: what each block of columns stands for.
        self.blocks: list[tuple[str, Indices, Seats | None]] = []
        self._columns: list[Floats2] = []
        self._sides: list[Floats2] = []
        self._cells: list[Floats2] = []

    def columns(
        self,
        count: int,
        *,
        whole: bool,
        low: ArrayLike = 0,
        high: ArrayLike = 1,
        name: str = "column",
        seats: Seats | None = None,
    ) -> Indices:
        self._columns.append(np.array(np.broadcast_arrays(low, high, [whole] * count), float))
        self.width += count
        self.blocks.append((name, added := np.arange(self.width - count, self.width), seats))
        return added

    def rows(
        self,
        rows: Indices,
        columns: Indices,
        values: ArrayLike,
        high: ArrayLike,
        low: ArrayLike = -math.inf,
    ) -> None:
        """Entries by row, numbered from 0, for low ≤ sum ≤ high. `high` has a number for each."""
        self.control.checkpoint()
        self.entries += len(rows)
        self.control.reserve(self.entries * ENTRY_BYTES, "The integer programme")
        cells = np.array(np.broadcast_arrays(rows + self.height, columns, values), float)
        self._cells.append(cells[:, np.argsort(rows, kind="stable")])
        self._sides.append(np.array(np.broadcast_arrays(low, high), float))
        self.height += np.size(high)

    def sums(
        self, grid: Indices, values: ArrayLike, high: ArrayLike, low: ArrayLike = -math.inf
    ) -> None:
        """A row for each line of `grid`, which holds columns."""
        weights = np.broadcast_to(values, grid.shape)
        used = weights != 0
        self.rows(used.nonzero()[0], grid[used], weights[used], np.full(len(grid), high), low)

    def model(self, costs: NDArray[np.float64], *, relaxed: bool = False) -> tuple[Any, ...]:
        """The arguments of HiGHS's `passModel`."""
        low, high, whole = np.concatenate(self._columns, axis=1)
        rows, columns, values = np.concatenate(self._cells, axis=1)
        starts = np.searchsorted(rows, np.arange(self.height)).astype(np.int32)
        rowwise = 2
        maximise = -1
        return (
            *(self.width, self.height, self.entries, rowwise, maximise, 0.0),
            *(costs, low, high, *np.concatenate(self._sides, axis=1)),
            *(starts, columns.astype(np.int32), values, (whole * (not relaxed)).astype(np.int32)),
        )

    def solve(
        self,
        costs: NDArray[np.float64],
        serves: Indices,
        report: Callable[[sce.Series | None, float], None],
        start: sce.Series | None = None,
        stop: Callable[[], bool] | None = None,
    ) -> bool:
        """Report committees and bounds on a whole objective. False if there is no solution.

        `stop` is for small models. It is asked at points that do not depend on the clock.
        """
        self.control.checkpoint()
        seated = np.zeros(serves.shape)
        for stage, committee in enumerate(start or ()):
            seated[list(committee), stage] = 1
        job = {
            "model": self.model(costs),
            "options": {
                "mip_rel_gap": 0.0,
                "mip_abs_gap": _GAP,
                **(_NO_SUBPROBLEMS if stop else {}),
            },
            "watched": serves.ravel().astype(np.int32),
            "start": seated.ravel() if start else None,
        }
        status = ""

        def listen(news: News) -> None:
            nonlocal status
            status, solution, dual, primal = news
            found = None
            if solution is not None:
                found = [np.flatnonzero(s > 0.5).tolist() for s in solution.reshape(serves.shape).T]
            # Nodes within the gap of the best solution may have been dropped.
            known = math.isfinite(dual) and math.isfinite(primal)
            report(found, max(dual, primal + _GAP) if known else math.inf)

        # HiGHS ends these soon or polls often, and a process would cost more than the solve.
        small = (
            serves.size <= 80 and self.entries <= 6000 if costs.any() else self.entries <= 20_000
        )
        if small or stop:
            run_here(job, listen, self.control, stop or (lambda: False))
        else:
            run_apart(job, listen, self.control)
        self.control.checkpoint()
        if not status:
            raise sce.TooLargeError("HiGHS ended with no answer, perhaps for lack of memory.")
        if status not in ("kOptimal", "kInfeasible", "kInterrupt"):
            raise RuntimeError(f"HiGHS ended with {status}")
        return status != "kInfeasible"
