"""A candidate's marginal gain, in 512-bit vector instructions.

LLVM splits the vectors on processors with narrower ones. Rows and states are passed by address,
which spares the inner loops numba's reference counts; `Scorer` keeps the arrays alive.
"""

from typing import NamedTuple

from ..shared.arrays import Ints1, Ints2
from ..shared.jit.kernels import kernel, leaf
from .intrinsics import BLOCK as BLOCK
from .intrinsics import clear, counted, excess32, excess64, join, raise32, raise64, word

BITS, BEST32, BEST64, SUM = range(4)


class Packed(NamedTuple):
    """A scorer. Each candidate has a row of `blocks` vectors, from the address `rows` on.

    In mode BITS a row has a bit for each voter who approves, and word w counts 2^shifts[w] times.
    Level l of a state marks the voters with at most l approved members, and is worth steps[l]. In
    the other modes a row has a weighted value for each voter, and a state has the best so far.
    """

    mode: int
    rows: int
    blocks: int
    levels: int
    shifts: int
    steps: int


@leaf
def vectors(scorer: Packed) -> int:
    """The length of a state, which is also about the nanoseconds that one gain takes."""
    return scorer.blocks * scorer.levels


@leaf
def raised(flag: Ints1) -> bool:
    """Has another thread asked for a stop?"""
    return bool(word(flag.ctypes.data) != 0)


@leaf
def gain(scorer: Packed, state: int, candidate: int) -> int:
    """What the candidate adds to the committee whose state is at this address."""
    mode, rows, blocks, levels, shifts, steps = scorer
    row = rows + candidate * blocks * BLOCK
    total = 0
    if mode == BITS:
        for level in range(levels):
            voters = counted(blocks, row, state + level * blocks * BLOCK, shifts)
            total += word(steps + 8 * level) * voters
    elif mode == BEST32:
        total = excess32(blocks, row, state, state)
    elif mode == BEST64:
        total = excess64(blocks, row, state, state)
    else:
        total = word(row)
    return total


@leaf
def add(scorer: Packed, target: int, state: int, candidate: int) -> None:
    """Write to `target`, which may be `state` itself, the state with one more member."""
    mode, rows, blocks, levels, _, _ = scorer
    width = blocks * BLOCK
    row = rows + candidate * width
    if mode == BITS:
        for level in range(levels - 1, -1, -1):
            plane = target + level * width
            clear(blocks, plane, state + level * width, row)
            if level:
                join(blocks, plane, plane, state + (level - 1) * width)
    elif mode == BEST32:
        raise32(blocks, target, state, row)
    elif mode == BEST64:
        raise64(blocks, target, state, row)


@leaf
def load(scorer: Packed, states: int, members: Ints1, omit: int) -> tuple[int, int]:
    """The score of the members but for place `omit`, and the address of their state.

    `states` holds the empty committee's state and room for one more. A member below 0 is none.
    """
    state = states
    score = 0
    target = states + vectors(scorer) * BLOCK
    for place in range(len(members)):
        if place != omit and members[place] >= 0:
            score += gain(scorer, state, members[place])
            add(scorer, target, state, members[place])
            state = target
    return score, state


@kernel
def rate(scorer: Packed, states: int, committees: Ints2, scores: Ints1) -> None:
    for i in range(len(committees)):
        scores[i] = load(scorer, states, committees[i], len(committees[i]))[0]
