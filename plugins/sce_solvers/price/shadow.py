"""A Lagrangian bound over voters, for scores in which each voter adds their best member.

Give each voter a head start, as if a shadow member served them that well. No committee scores
less for it, so any head start gives a bound. A good one takes out of the gains what nearly every
candidate offers, which the plain submodular bound would count k times.
"""

import numpy as np
from numpy.typing import NDArray

import sce_core as sce

from ..shared.committees.scorer import Ints, Scorer
from .columns import Prices

_ROUNDS = 250


class Shadow:
    def __init__(self, scorer: Scorer, size: int, partial: bool) -> None:
        assert scorer.values is not None
        self._scorer, self._values, self._size, self._partial = scorer, scorer.values, size, partial
        self._start: NDArray[np.float64] | None = None

    def states(self) -> tuple[Ints, int] | None:
        """Room for a search that begins with the head start, and the head start's score."""
        if self._start is None:
            return None
        states = self._scorer.states(self._size)
        return states, self._write(self._start, states)

    def _write(self, start: NDArray[np.float64], states: Ints) -> int:
        first = states[0].view(self._values.dtype)
        first[:] = start
        return int(first.sum())

    def fit(self, prices: Prices, threshold: int, control: sce.Control) -> None:
        """Lower the bound at these prices by subgradient steps."""
        values, k = self._values, self._size
        most = values.max(axis=0).astype(np.float64)
        start = best = most.copy() if self._start is None else self._start
        everyone, states = np.arange(len(values)).reshape(-1, 1), self._scorer.states(1)
        costs, goal = prices.of / prices.scale, threshold / prices.scale + max(prices.floor, 0)
        lowest, pace, idle = np.inf, 1.0, 0
        for _ in range(_ROUNDS):
            control.checkpoint()
            base = self._write(start, states)
            nets = self._scorer.rate(everyone, states) - costs
            chosen = np.argpartition(-nets, k - 1)[:k]
            chosen = chosen[nets[chosen] > 0] if self._partial else chosen
            bound = base + nets[chosen].sum()
            idle += 1
            if bound < lowest:
                lowest, best, idle = bound, start, 0
            if idle >= 8:
                pace, idle = pace / 2, 0
            # A voter served by several of the chosen needs more head start; one by none, less.
            excess = (values[chosen] > start).sum(axis=0) - 1.0
            excess[(start <= 0) & (excess < 0)] = 0
            length = float(most @ excess**2)
            if bound < goal or not length or pace < 0.004:
                break
            start = np.clip(start + pace * (bound - goal + 1) / length * most * excess, 0, most)
        self._start = best
