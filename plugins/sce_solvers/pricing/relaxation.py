"""A Lagrangian relaxation over voters, for scores in which each voter adds their best member.

A voter's multiplier is a head start: a value that they have whoever serves. A good one takes out of
the gains what nearly every candidate offers, which the plain submodular bound would count k times.
Premise: no committee scores less for a head start, so any gives a bound, however it was rounded.
"""

import numpy as np
from numpy.typing import NDArray

import sce_core as sce

from ..instance.scorer import Scorer
from ..instance.vector import BEST32, BEST64
from ..shared.arrays import Floats1, Ints1, Ints2
from ..shared.tuning import PRICING


class Relaxation:
    """For a scorer of best values. `shallow` says that it pays only near the root of a search."""

    shallow = False

    def __init__(self, scorer: Scorer, size: int, partial: bool) -> None:
        self._scorer = scorer
        self._size = size
        self._partial = partial
        self._start: Floats1 | None = None
        self._useful = False

    def states(self) -> tuple[Ints2, int] | None:
        """Room for a search that begins with the head start, and the head start's score."""
        if self._start is None or not self._useful:
            return None
        states = self._scorer.states(self._size)
        return states, self._write(self._start, states)

    def _most(self) -> Floats1:
        """The highest head start of any use to each voter."""
        return np.asarray(self._scorer.cells.max(axis=0), dtype=np.float64)

    def _write(self, start: Floats1, states: Ints2) -> int:
        first = states[0].view(self._scorer.cells.dtype)
        first[:] = start
        return int(first.sum())

    def _serving(self, chosen: Ints1, start: Floats1) -> NDArray[np.integer]:
        """How many of the chosen give each voter more than their head start."""
        return np.asarray((self._scorer.cells[chosen] > start).sum(axis=0))

    def for_packing(self, count: int, reached: int, control: sce.Control) -> tuple[int, Ints1]:
        """A head start for `count` disjoint committees: its score, and what each candidate adds.

        Some such committees are known to have `reached` a total.
        """
        self.fit(np.zeros(self._scorer.m), reached, control, count)
        states = self._scorer.states(1)
        everyone = np.arange(self._scorer.m).reshape(-1, 1)
        base = 0 if self._start is None else self._write(self._start, states)
        return base, self._scorer.rate(everyone, states)

    def fit(self, costs: Floats1, goal: float, control: sce.Control, count: int = 1) -> None:
        """Lower the bound on `count` scores less costs towards the goal, by subgradient steps."""
        k = self._size * count
        most = self._most()
        start = best = most / (1 + self.shallow) if self._start is None else self._start
        everyone = np.arange(len(costs)).reshape(-1, 1)
        states = self._scorer.states(1)
        lowest = np.inf
        pace = 1.0
        idle = 0
        for turn in range(PRICING.rounds // (1 + 3 * self.shallow)):
            control.checkpoint()
            base = self._write(start, states)
            nets = self._scorer.rate(everyone, states) - costs
            chosen = np.argpartition(-nets, k - 1)[:k]
            chosen = chosen[nets[chosen] > 0] if self._partial else chosen
            bound = count * base + nets[chosen].sum()
            idle += 1
            if bound < lowest:
                lowest = bound
                best = start
                idle = 0
                # A few levels of branching make up for little.
                self._useful = not self.shallow or bound - goal < 0.06 * (
                    bound + costs[chosen].sum()
                )
            if count == 1 and not self._useful and turn >= (30 if self._start is None else 6):
                break
            if idle >= (4 if self.shallow else 8):
                pace = pace / 2
                idle = 0
            # A voter served by several of the chosen needs more head start; one by none, less.
            excess = self._serving(chosen, start) / count - 1
            excess[(start <= 0) & (excess < 0)] = 0
            length = float((most * excess * excess).sum())
            if bound < goal or not length or pace < 0.004:
                break
            start = np.clip(
                start + pace * (bound - goal + 1) / count / length * most * excess, 0, most
            )
        self._start = best


class CoverageRelaxation(Relaxation):
    """For a scorer of bits with one level, where a voter's head start is all or nothing.

    A multiplier in between is rounded by a threshold of the voter's own, which evens out over many.
    """

    shallow = True

    def _most(self) -> Floats1:
        weights = self._scorer.bit_weights
        self._worths = np.repeat(weights, 64) * self._bits(np.bitwise_or.reduce(self._scorer.cells))
        self._thresholds = self._worths * (np.arange(len(self._worths)) * 0.618034 % 1)
        return self._worths.astype(np.float64)

    def _bits(self, words: NDArray[np.signedinteger]) -> NDArray[np.uint8]:
        return np.unpackbits(words.view(np.uint8), axis=-1)

    def _write(self, start: Floats1, states: Ints2) -> int:
        ahead = start > self._thresholds
        states[0].view(np.uint8)[:] = ~np.packbits(ahead)
        return int(ahead.reshape(-1, 64).sum(axis=1) @ self._scorer.bit_weights)

    def _serving(self, chosen: Ints1, start: Floats1) -> NDArray[np.integer]:
        serving = self._bits(self._scorer.cells[chosen]).sum(axis=0, dtype=np.int16)
        count = len(chosen) // self._size or 1
        return np.asarray(np.where(start < self._worths, serving, np.minimum(serving, count)))


def relaxation_of(scorer: Scorer, size: int, partial: bool) -> Relaxation | None:
    if scorer.mode in (BEST32, BEST64):
        return Relaxation(scorer, size, partial)
    return (
        CoverageRelaxation(scorer, size, partial)
        if scorer.covers and size >= PRICING.large
        else None
    )
