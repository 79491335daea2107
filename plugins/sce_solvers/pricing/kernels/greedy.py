"""Greedy committees, for a first series."""

import numpy as np

from ...instance.vector import Packed, gain, load, raised
from ...shared.arrays import Ints1, Ints2
from ...shared.jit.kernels import kernel


@kernel
def greedy(
    scorer: Packed, states: int, singles: Ints1, turns: Ints1, flag: Ints1, committees: Ints2
) -> None:
    """Fill the seats in the order `turns`, each with the unused candidate who adds most."""
    k = committees.shape[1]
    used = np.zeros(len(singles), np.int64)
    for seat in turns:
        members = committees[seat // k]
        state = load(scorer, states, members, k)[1]
        best, choice = -1, -1
        for c in range(len(singles)):
            if not used[c] and singles[c] > best:
                added = gain(scorer, state, c)
                if added > best:
                    best = added
                    choice = c
                if raised(flag):
                    break
        members[seat % k] = choice
        used[choice] = 1
