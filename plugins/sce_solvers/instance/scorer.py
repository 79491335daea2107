"""Packs a score's form into the rows that the vector kernels read."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np
from numpy.typing import NDArray

import sce_core as sce

from ..shared.arrays import Ints1, Ints2, address
from . import dominance, vector
from .rows import Rows

_ONE = np.ones(1, dtype=np.int64)


def _aligned(rows: int, words: int) -> Ints2:
    """Zeroed rows that start on a cache line and are a whole number of vectors long."""
    words = -(-words // 8) * 8
    room = np.zeros(rows * words + 8, dtype=np.int64)
    start = -address(room) % vector.BLOCK // 8
    return room[start : start + rows * words].reshape(rows, words)


class Scorer:
    """A monotone submodular score over candidates 0 to m − 1, where candidate c is `ids[c]`."""

    def __init__(
        self, mode: int, rows: Ints2, ids: Ints1, shifts: Ints2 | None = None, steps: Ints1 = _ONE
    ) -> None:
        self.ids = ids
        self.m = len(ids)
        self.mode = mode
        self.additive = mode == vector.SUM
        self.covers = mode == vector.BITS and len(steps) == 1
        # A row for each candidate: words of bits, or their weighted value to each voter.
        self.cells: NDArray[np.signedinteger] = rows
        if mode == vector.BEST32:
            self.cells = rows.view(np.int32)
        self._arrays = rows, rows if shifts is None else shifts, np.ascontiguousarray(steps)
        at = [address(array) for array in self._arrays]
        self.packed = vector.Packed(mode, at[0], rows.shape[1] // 8, len(steps), at[1], at[2])
        # Roughly the nanoseconds that one marginal gain takes.
        self.cost = 5 + rows.shape[1] * len(steps) // 16
        self._spare = self.states(1)
        self.singles = self.rate(np.arange(self.m).reshape(-1, 1))

    @classmethod
    def of(cls, form: sce.FormData, ids: Ints1) -> Self:
        weights = form.election.weights
        if form.kind == "member-sum":
            rows = _aligned(len(ids), 1)
            rows[:, 0] = form.values[ids]
            return cls(vector.SUM, rows, ids)
        if form.kind == "thiele":
            return cls.of_bits(form.election.approvals.T, weights, ids, form.values.tolist())
        if form.values.max() <= 1:
            return cls.of_bits(form.values.T, weights, ids)
        return cls.of_values(form.values.T, weights, ids, form.bound)

    @classmethod
    def of_values(cls, values: NDArray[np.number], weights: Ints1, ids: Ints1, bound: int) -> Self:
        """Each voter adds the best of `values[c, voter]`."""
        # Premise: no gain exceeds the bound, so below 2^31 it can be added up in 32 bits.
        narrow = bound < 2**31
        rows = _aligned(len(ids), -(-len(weights) // 2) if narrow else len(weights))
        cells = rows.view(np.int32) if narrow else rows
        np.multiply(values[ids], weights, out=cells[:, : len(weights)], casting="unsafe")
        return cls(vector.BEST32 if narrow else vector.BEST64, rows, ids)

    @classmethod
    def of_bits(
        cls,
        approves: NDArray[np.integer | np.bool_],
        weights: Ints1,
        ids: Ints1,
        points: Sequence[int] = (1,),
    ) -> Self:
        """A Thiele score on `approves[c, voter]`. A weight is split into its powers of two."""
        powers = range(int(weights.max()).bit_length())
        planes = [np.flatnonzero(weights >> power & 1) for power in powers]
        words = [-(-len(plane) // 64) for plane in planes]
        rows, shifts = _aligned(len(ids), sum(words)), _aligned(1, sum(words))
        start = 0
        for power, plane, length in zip(powers, planes, words, strict=True):
            bits = np.packbits(approves.take(plane, axis=1), axis=1)
            rows.view(np.uint8)[:, 8 * start : 8 * start + bits.shape[1]] = bits[ids]
            shifts[0, start : start + length] = power
            start += length
        # Premise: points never rise, so no level is worth less than 0, and the zeros come last.
        steps = np.array([a - b for a, b in pairwise([*points, 0])], dtype=np.int64)
        return cls(vector.BITS, rows, ids, shifts, steps[: max(1, np.count_nonzero(points))])

    def undominated(self, seats: int, rows: Rows, control: sce.Control) -> "Scorer":
        """The candidates who can matter to a series of at most `seats` different members."""
        # Premise: one level that counts every voter. The score's own first level is worth nothing
        # where its first two points are equal.
        plain = self.packed._replace(levels=1, steps=_ONE.ctypes.data)
        kept = np.empty(self.m, dtype=np.int64)
        states = self.states(1)
        kept = kept[
            : dominance.undominated(plain, address(states), rows, seats, control.flag, kept)
        ]
        if len(kept) == self.m:
            return self
        fewer = _aligned(len(kept), 8 * plain.blocks)
        fewer[:] = self._arrays[0][kept]
        weighing = self._arrays[1] if self.mode == vector.BITS else None
        return Scorer(self.mode, fewer, self.ids[kept], weighing, self._arrays[2])

    @cached_property
    def popular(self) -> Ints2:
        """The candidates from the best alone, and each candidate's place among them."""
        order = np.argsort(-self.singles, kind="stable")
        return np.array([order, np.argsort(order)])

    @property
    def bit_weights(self) -> Ints1:
        """For a coverage, what a bit of each word is worth."""
        return np.asarray(self._arrays[2][0] << self._arrays[1][0])

    def states(self, count: int) -> Ints2:
        """The empty committee's state and room for `count` more. Keep it while a kernel runs."""
        states = _aligned(count + 1, 8 * self.packed.blocks * self.packed.levels)
        if self.mode == vector.BITS:
            states[0] = -1
        return states

    def rate(self, committees: Ints2, states: Ints2 | None = None) -> Ints1:
        """What each committee adds to the first of `states`, by default the empty one."""
        scores = np.empty(len(committees), dtype=np.int64)
        if len(committees):
            states = self._spare if states is None else states
            vector.rate(self.packed, address(states), np.ascontiguousarray(committees), scores)
        return scores
