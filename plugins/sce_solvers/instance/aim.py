"""The objective as the kernels read it."""

from typing import NamedTuple

from ..shared.arrays import Ints1, Ints2
from ..shared.jit.kernels import leaf


class Aim(NamedTuple):
    """What a series is worth, and what is asked of its scores.

    Attributes:
        weights: By stage, the factor of a committee's worth.
        floors: By stage, the lowest score allowed.
        levels: Scores that never fall, of which `levels[j]` must be reached in `counts[j]` terms.
        repeats: The terms of each stage.
        sizes: The seats of each stage.
    """

    weights: Ints1
    floors: Ints1
    levels: Ints1
    counts: Ints1
    repeats: Ints1
    sizes: Ints1


@leaf
def reached(levels: Ints1, score: int) -> int:
    count = 0
    while count < len(levels) and levels[count] <= score:
        count += 1
    return count


@leaf
def lowest_line(lines: Ints2, score: int) -> int:
    """Of some rows of (slope, intercept), by falling slope, the one that is lowest at a score."""
    low, high = 0, len(lines) - 1
    while low < high:
        j = (low + high) // 2
        if lines[j + 1, 0] * score + lines[j + 1, 1] < lines[j, 0] * score + lines[j, 1]:
            low = j + 1
        else:
            high = j
    return low


@leaf
def worth(lines: Ints2, score: int) -> int:
    """The lowest of the lines at this score. Premise: any of them bounds the true worth."""
    low = lowest_line(lines, score)
    return int(lines[low, 0] * score + lines[low, 1])
