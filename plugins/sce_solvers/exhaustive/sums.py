"""The running sums of the `series` rows along a path."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TypeAlias

import sce_core as sce

# For each row its sum so far, or None once it holds whatever follows.
Sums: TypeAlias = tuple[int | None, ...]


class RowSums:
    """`start` is None if some row can never hold. No committee has more than k members."""

    def __init__(self, rows: Sequence[sce.LinearRow], k: int) -> None:
        self.rows = rows
        self.counts_starts = any(row.starts for row in self.rows)
        # By term: (row, what a member adds who stays or who starts, the range of what follows).
        self._parts: dict[int, list[tuple[int, dict[int, tuple[int, int]], int, int]]] = {}
        start: list[int | None] = []
        possible = True
        for number, row in enumerate(self.rows):
            adds: dict[int, dict[int, tuple[int, int]]] = defaultdict(dict)
            for cell in {*row.seats, *row.starts}:
                seat = row.seats.get(cell, 0)
                adds[cell[1]][cell[0]] = seat, seat + row.starts.get(cell, 0)
            low = high = 0
            for term in sorted(adds, reverse=True):
                self._parts.setdefault(term, []).append((number, adds[term], low, high))
                # Premise: a term adds at most k coefficients, and may be able to add none.
                low += sum(sorted(min(0, *pair) for pair in adds[term].values())[:k])
                high += sum(sorted(max(0, *pair) for pair in adds[term].values())[-k:])
            possible &= _meets(row, high, low)
            start.append(None if _meets(row, low, high) else 0)
        self.start = tuple(start) if possible else None

    def after(self, totals: Sums, term: int, members: Sequence[int], before: int) -> Sums | None:
        """The sums with one more committee, after the one with this mask. None if a row fails."""
        found = list(totals)
        for number, adds, low, high in self._parts.get(term, ()):
            if (total := found[number]) is None:
                continue
            total += sum(adds[c][not before >> c & 1] for c in members if c in adds)
            if not _meets(self.rows[number], total + high, total + low):
                return None
            found[number] = None if _meets(self.rows[number], total + low, total + high) else total
        return tuple(found)


def _meets(row: sce.LinearRow, for_least: int, for_most: int) -> bool:
    return (row.least is None or for_least >= row.least) and (
        row.most is None or for_most <= row.most
    )
