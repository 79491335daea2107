"""The records that the kernels share.

`cells[stage, c, serves]` says whether candidate c may still rest (0) or serve (1) at a stage.
"""

from typing import NamedTuple

from ...shared.arrays import Bools2, Bools3, Ints1, Ints2, Ints3
from ...shared.jit.kernels import leaf

# Premise: the prices' sizes add up to MASS at most, and a series' worth, bonuses and charges to
# half of that each. So no sum overflows, and whatever has NONE in it stays below DEAD.
MASS = 2**59
NONE, DEAD = -6 * MASS, -3 * MASS


class Graph(NamedTuple):
    """The tenure automaton. `serving[kind, state]` says that the last stage was served."""

    moves: Ints3
    final: Bools2
    serving: Bools2
    kind: Ints1


class Aim(NamedTuple):
    """What a series is worth, and what is asked of its scores.

    Attributes:
        weights: By stage, the factor of a committee's worth.
        floors: By stage, the lowest score allowed.
        levels: Scores that never fall, of which `levels[j]` must be reached in `counts[j]` terms.
        repeats: The terms of each stage.
    """

    weights: Ints1
    floors: Ints1
    levels: Ints1
    counts: Ints1
    repeats: Ints1


class Prices(NamedTuple):
    """Lagrangian multipliers, in whole numbers.

    Attributes:
        seats: By stage and candidate, what a committee pays and the candidate earns.
        charges: What the series' rows take from a candidate for a seat (0) and for a start (1).
        bonuses: By stage, what a committee earns that reaches so many of the aim's levels.
        constant: What the sides of the rows and the counts add to a bound.
    """

    seats: Ints2
    charges: Ints3
    bonuses: Ints2
    constant: int


class Lists(NamedTuple):
    """A table of committees. Stage t has the rows `ids[spans[t, 0] : spans[t, 1]]`."""

    members: Ints2
    scores: Ints1
    worths: Ints1
    ids: Ints1
    spans: Ints2


@leaf
def reached(levels: Ints1, score: int) -> int:
    count = 0
    while count < len(levels) and levels[count] <= score:
        count += 1
    return count


@leaf
def required(cells: Bools3, stage: int) -> int:
    count = 0
    for c in range(cells.shape[1]):
        count += not cells[stage, c, 0]
    return count
