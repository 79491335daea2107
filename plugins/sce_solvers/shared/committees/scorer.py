"""Packs a score's form into the rows that the vector kernels read."""

from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

import sce_core as sce

from . import swaps, vector

Ints = NDArray[np.int64]


def _aligned(rows: int, words: int) -> Ints:
    """Zeroed rows that start on a cache line and are a whole number of vectors long."""
    words = -(-words // 8) * 8
    room = np.zeros(rows * words + 8, dtype=np.int64)
    start = -room.ctypes.data % vector.BLOCK // 8
    return room[start : start + rows * words].reshape(rows, words)


class Scorer:
    """A monotone submodular score over candidates 0 to m − 1, where candidate c is `ids[c]`.

    Where `tails` is set, row m + c is a candidate as good as all those from c on together.
    """

    def __init__(
        self, mode: int, rows: Ints, ids: Ints, shifts: Ints | None = None, steps: Any = (1,)
    ) -> None:
        self.ids, self.m = ids, len(ids)
        self.tails = mode != vector.SUM and len(steps) == 1
        lanes: NDArray[Any] = rows.view(np.int32) if mode == vector.BEST32 else rows
        # Each candidate's weighted value to each voter, where voters add up their best.
        self.values = lanes[: self.m] if mode in (vector.BEST32, vector.BEST64) else None
        if self.tails:
            join = np.bitwise_or if mode == vector.BITS else np.maximum
            join.accumulate(lanes[self.m - 1 :: -1], axis=0, out=lanes[: self.m - 1 : -1])
        self._arrays = rows, rows if shifts is None else shifts, np.array(steps, dtype=np.int64)
        at = [array.ctypes.data for array in self._arrays]
        self.packed: vector.Packed = (mode, at[0], rows.shape[1] // 8, len(steps), at[1], at[2])
        # Roughly the nanoseconds that one marginal gain takes.
        self.toll = 5 + rows.shape[1] * len(steps) // 16
        self.singles = self.rate(np.arange(self.m).reshape(-1, 1))

    @classmethod
    def of(cls, form: sce.FormData, ids: Ints) -> Self:
        weights = form.election.weights
        if form.kind == "member-sum":
            rows = _aligned(len(ids), 1)
            rows[:, 0] = form.values[ids]
            return cls(vector.SUM, rows, ids)
        if form.kind == "thiele":
            return cls.of_bits(form.election.approvals.T, weights, ids, form.values)
        if form.values.max() <= 1:
            return cls.of_bits(form.values.T, weights, ids)
        return cls.of_values(form.values.T, weights, ids, form.bound)

    @classmethod
    def of_values(cls, values: NDArray[Any], weights: Ints, ids: Ints, bound: int) -> Self:
        """Each voter adds the best of `values[c, voter]`."""
        narrow = bound < 2**31
        rows = _aligned(2 * len(ids), -(-len(weights) // 2) if narrow else len(weights))
        lanes = rows.view(np.int32) if narrow else rows
        np.multiply(values[ids], weights, out=lanes[: len(ids), : len(weights)], casting="unsafe")
        return cls(vector.BEST32 if narrow else vector.BEST64, rows, ids)

    @classmethod
    def of_bits(cls, approves: NDArray[Any], weights: Ints, ids: Ints, points: Any = (1,)) -> Self:
        """A Thiele score on `approves[c, voter]`. A weight is split into its powers of two."""
        powers = range(int(weights.max()).bit_length())
        planes = [np.flatnonzero(weights >> power & 1) for power in powers]
        words = [-(-len(plane) // 64) for plane in planes]
        rows, shifts = _aligned(2 * len(ids), sum(words)), _aligned(1, sum(words))
        start = 0
        for power, plane, length in zip(powers, planes, words, strict=True):
            bits = np.packbits(approves.take(plane, axis=1), axis=1)
            rows.view(np.uint8)[: len(ids), 8 * start : 8 * start + bits.shape[1]] = bits[ids]
            shifts[0, start : start + length] = power
            start += length
        steps = -np.diff(points, append=0)
        return cls(vector.BITS, rows, ids, shifts, steps[: max(1, np.count_nonzero(points))])

    def undominated(self, seats: int, control: sce.Control) -> Ints:
        """The ids that can matter to a series of at most `seats` different members."""
        kept, states = np.empty(self.m, dtype=np.int64), self.states(1)
        if self.packed[0] == vector.SUM:
            return self.ids[:seats]
        count = swaps.undominated(self.packed, states.ctypes.data, seats, control.flag, kept)
        return self.ids[kept[:count]]

    def states(self, count: int) -> Ints:
        """The empty committee's state and room for `count` more. Keep it while a kernel runs."""
        mode, _, blocks, levels, _, _ = self.packed
        states = _aligned(count + 1, 8 * blocks * levels)
        states[0] = -1 if mode == vector.BITS else 0
        return states

    def rate(self, committees: Ints, states: Ints | None = None) -> Ints:
        """What each committee adds to the first of `states`, by default the empty one."""
        scores = np.empty(len(committees), dtype=np.int64)
        states = self.states(1) if states is None else states
        vector.rate(self.packed, states.ctypes.data, np.ascontiguousarray(committees), scores)
        return scores
