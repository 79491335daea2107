"""The records that the kernels share.

`cells[stage, c, serves]` says whether candidate c may still rest (0) or serve (1) at a stage.
"""

from typing import NamedTuple

from ....shared.arrays import Bools3, Ints1, Ints2, Ints3
from ....shared.jit.kernels import leaf

# Premise: the prices' sizes add up to MASS at most, and a series' worth, bonuses and charges to
# half of that each. So no sum overflows, and whatever has NONE in it stays below DEAD.
MASS = 2**59
NONE = -6 * MASS
DEAD = -3 * MASS


class Prices(NamedTuple):
    """Lagrangian multipliers, in whole numbers.

    Attributes:
        seats: By stage and candidate, what a committee pays and the candidate earns.
        charges: What the series' rows take from a candidate for a seat (0) and for a start (1).
        bonuses: By stage, what a committee earns that reaches so many of the aim's levels.
        constant: What the sides of the rows and the counts add to a bound.
        rates: The multipliers of the series' rows, from which the charges come.
    """

    seats: Ints2
    charges: Ints3
    bonuses: Ints2
    constant: int
    rates: Ints1


class Lists(NamedTuple):
    """A table of committees. Stage t has the rows `ids[spans[t, 0] : spans[t, 1]]`."""

    members: Ints2
    scores: Ints1
    worths: Ints1
    ids: Ints1
    spans: Ints2


@leaf
def required(cells: Bools3, stage: int) -> int:
    count = 0
    for c in range(cells.shape[1]):
        count += not cells[stage, c, 0]
    return count
