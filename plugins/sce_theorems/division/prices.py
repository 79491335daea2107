"""Prices for the candidates, from the LP relaxation of a packing. No proof rests on them."""

from collections.abc import Callable

import numpy as np

from ..shared.arrays import Floats, Ints

# So many columns are handed to HiGHS at once. A longer table is priced between its runs.
_COLUMNS = 200
_OPTIONS = {"output_flag": False, "threads": 1, "presolve": "off", "simplex_strategy": 4}


def dual_prices(
    members: Ints, profits: Floats, count: float, candidates: int, checkpoint: Callable[[], None]
) -> tuple[Floats, int]:
    """The duals of the best fractional packing of at most `count` rows, and its fullest row."""
    import highspy

    lp = highspy.Highs()
    for option, value in _OPTIONS.items():
        lp.setOptionValue(option, value)
    upper = np.append(np.ones(candidates), min(count, candidates))
    lp.addRows(len(upper), np.full(len(upper), -np.inf), upper, 0, np.zeros(0, np.int32), [], [])
    duals = np.zeros(len(upper))
    outside = np.ones(len(members), dtype=bool)
    columns: list[int] = []
    while True:
        checkpoint()
        gains = profits - duals[members.T].sum(axis=0) - duals[-1]
        rows = np.flatnonzero(outside & (gains > 1e-7))
        if not len(rows):
            return duals[:-1], columns[int(np.argmax(lp.getSolution().col_value))]
        if len(rows) > _COLUMNS:
            # The best columns share their members, so take each candidate's best as well.
            rows = rows[np.argsort(gains[rows])]
            best = np.full(candidates, rows[-1])
            best[members[rows]] = rows[:, None]
            rows = np.union1d(best, rows[-_COLUMNS // 8 :])
        outside[rows] = False
        columns += rows.tolist()
        entries = np.column_stack([members[rows], np.full(len(rows), candidates)]).astype(np.int32)
        starts = np.arange(0, entries.size, entries.shape[1], dtype=np.int32)
        limits = np.zeros(len(rows)), np.full(len(rows), np.inf)
        ones = np.ones(entries.size)
        lp.addCols(len(rows), -profits[rows], *limits, entries.size, starts, entries.ravel(), ones)
        lp.run()
        duals = np.nan_to_num(-np.array(lp.getSolution().row_dual))
