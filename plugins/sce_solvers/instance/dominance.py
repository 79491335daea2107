"""The candidates who can be left out, as enough others are at least as good."""

import numpy as np

from ..shared.arrays import Ints1
from ..shared.jit.kernels import kernel
from .rows import Rows
from .vector import BLOCK, SUM, Packed, add, gain, raised


@kernel
def undominated(
    plain: Packed, states: int, rows: Rows, seats: int, flag: Ints1, kept: Ints1
) -> int:
    """List in `kept` the candidates who can matter, and return how many they are.

    Premise: a series has at most `seats` members, so of that many who each serve every voter at
    least as well as c, and weigh no more in any row, one is always free to take c's place.
    """
    state = states + plain.blocks * BLOCK
    count = 0
    better = np.zeros(len(kept), np.int64)
    for c in range(len(kept)):
        if better[c] >= seats:
            continue
        kept[count] = c
        count += 1
        if count > (4 * seats + 100) * (1 + len(rows.most)) or raised(flag):
            continue
        add(plain, state, states, c)
        own = gain(plain, state, c) if plain.mode == SUM else 0
        for later in range(c + 1, len(kept)):
            replaces = better[later] < seats and gain(plain, state, later) <= own
            for r in range(len(rows.most) if replaces else 0):
                replaces = replaces and rows.coefficients[r, c] <= rows.coefficients[r, later]
            better[later] += replaces
    return count
