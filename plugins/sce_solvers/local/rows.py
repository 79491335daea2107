"""One candidate's row of the series, as a mask with a bit for each stage served."""

from collections.abc import Iterator

import numpy as np

import sce_core as sce

from ..instance.tenures import one_run
from ..shared.masks import mask_of

_REMEMBERED = 2**17


def span(start: int, end: int) -> int:
    return (1 << end) - (1 << start)


def runs(row: int) -> Iterator[tuple[int, int]]:
    """The first stage of each run, and the one after its last."""
    while row:
        lowest = row & -row
        carry = (row + lowest) & ~row
        yield lowest.bit_length() - 1, carry.bit_length() - 1
        row &= -carry


def run_at(row: int, stage: int) -> tuple[int, int]:
    """The run that holds a stage of the row."""
    return next(run for run in runs(row) if stage < run[1])


class Tenures:
    """Tests and mends rows by the automaton. `work` counts its effort in rough nanoseconds."""

    def __init__(self, automaton: sce.Automaton, control: sce.Control) -> None:
        self.automaton = automaton
        self.control = control
        self.work = 0
        self.count = automaton.available.shape[1]
        self.one_run = one_run(automaton)
        self._moves: list[list[list[int]]] = automaton.moves.tolist()
        barred = needed = [0] * len(automaton.kind)
        # Without a roster the arrays are views of one cell, and too large to read through.
        if any(automaton.available.strides):
            barred = [mask_of(~cells) for cells in automaton.available]
            needed = [mask_of(cells) for cells in automaton.required]
        self._own = list(zip(automaton.kind.tolist(), barred, needed, strict=True))
        self.barred = barred
        self.needed = needed
        self._walks: dict[tuple[int, int], bool] = {}
        self._jumps: dict[tuple[int, int, int, int], int] = {}
        self._mends: dict[tuple[tuple[int, int, int], int, int, bool], int] = {}

    def legal(self, c: int, row: int) -> bool:
        kind, barred, needed = self._own[c]
        self.work += 500
        if row & barred or needed & ~row:
            return False
        known = self._walks.get((kind, row))
        if known is None:
            if len(self._walks) * (1 + self.count // 500) > _REMEMBERED:
                self._walks.clear()
            state = at = 0
            for start, end in runs(row):
                state = self._jump(kind, self._jump(kind, state, 0, start - at), 1, end - start)
                at = end
                self.work = self.work + 2000
            state = self._jump(kind, state, 0, self.count - at)
            known = self._walks[kind, row] = state >= 0 and self.automaton.final.item(kind, state)
        return known

    def _jump(self, kind: int, state: int, serves: int, length: int) -> int:
        key = kind, state, serves, length
        if key not in self._jumps:
            if len(self._jumps) > _REMEMBERED:
                self._jumps.clear()
            for _ in range(length):
                if state < 0 or state == (state := self._moves[kind][state][serves]):
                    break
                self.work += 60
            self._jumps[key] = state
        return self._jumps[key]

    def mend(self, c: int, row: int, pinned: int = 0, early: bool = False) -> int:
        """A legal row that differs in the fewest stages, and least of all in the `pinned` ones.

        `early` keeps the early stages, other things being equal. There must be a legal row.
        """
        key = self._own[c], row, pinned, early
        if key not in self._mends:
            if len(self._mends) * (1 + self.count // 200) > _REMEMBERED:
                self._mends.clear()
            self._mends[key] = self._nearest(*key)
        return self._mends[key]

    def _nearest(self, own: tuple[int, int, int], row: int, pinned: int, early: bool) -> int:
        kind, barred, needed = own
        count = self.count
        moves = self._moves[kind]
        never = 2**40
        self.control.reserve(8 * count * len(moves), "Mending a candidate's terms")
        self.work += 20_000 + count * (7000 + 10 * len(moves))
        onward = self.automaton.moves[kind].T.copy()
        # The extra state is what a move of -1 reads.
        left = np.full((count + 1, len(moves) + 1), never)
        left[count, :-1][self.automaton.final[kind]] = 0
        costs = [[0, 0] for _ in range(count)]
        for stage in reversed(range(count)):
            cost = costs[stage]
            cost[~row >> stage & 1] = count + 1 if pinned >> stage & 1 else 1
            cost[0] += never * (needed >> stage & 1)
            cost[1] += never * (barred >> stage & 1)
            rests, serves = left[stage + 1].take(onward)
            np.minimum(rests + cost[0], serves + cost[1], out=left[stage, :-1])
        self.control.checkpoint()
        state = mended = 0
        for stage, cost in enumerate(costs):
            rests, serves = (cost[i] + left.item(stage + 1, moves[state][i]) for i in (0, 1))
            choice = int(serves < rests) if serves != rests else (row >> stage & 1) ^ (not early)
            state = moves[state][choice]
            mended = mended | choice << stage
        return mended
