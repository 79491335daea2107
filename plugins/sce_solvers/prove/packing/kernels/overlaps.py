"""Keeps the overlaps between the two layers' chosen columns a union of paths.

Chosen columns are numbered by depth. ends[i] is the far end of the path that column i ends: i
itself if it overlaps nothing yet, and -1 if it has its two neighbours.
"""

from ....shared.arrays import Ints1, Ints2, NarrowInts1, NarrowInts2
from ....shared.jit.kernels import leaf

OPEN = -1
SKIPPED = -2


@leaf
def twin(item: int, m: int) -> int:
    """The same candidate in the other layer."""
    return item + m if item < m else item - m


@leaf
def neighbours(items: NarrowInts2, column: int, owner: NarrowInts1) -> tuple[int, int]:
    """The chosen columns that this one overlaps, with -1 for none. (-2, -2) if over two."""
    a = b = -1
    for place in range(items.shape[1]):
        item = items[column, place]
        if item < 0:
            break
        node = owner[twin(item, len(owner) // 2)]
        if node >= 0 and node != a and node != b:
            if b >= 0:
                return -2, -2
            a, b = (node, b) if a < 0 else (a, node)
    return a, b


@leaf
def link(before: Ints1, after: Ints1, new: int, near: tuple[int, int]) -> None:
    """Join the new column to the paths that its neighbours end."""
    for i in range(new):
        after[i] = before[i]
    after[new] = -1
    a, b = near
    left = before[a] if a >= 0 else new
    right = before[b] if b >= 0 else new
    for node in near:
        if node >= 0:
            after[node] = -1
    after[left], after[right] = right, left


@leaf
def stranded(
    items: NarrowInts2, column: int, owner: NarrowInts1, skips: Ints1, ends: Ints1, owed: Ints1
) -> tuple[int, int]:
    """The prices that choosing this column forfeits, in its layer and in the other.

    Premise: a column with two neighbours can share no more members.

    owed[i] is what column i's members
    still open in the other layer would lose. Returns (-1, -1) if the overlaps would be illegal.
    """
    a, b = neighbours(items, column, owner)
    if a == -1:
        return 0, 0
    if a < 0 or ends[a] < 0 or (b >= 0 and (ends[b] < 0 or ends[a] == b)):
        return -1, -1
    here = (owed[a] if ends[a] != a else 0) + (owed[b] if b >= 0 and ends[b] != b else 0)
    there = 0
    for place in range(items.shape[1]):
        item = items[column, place]
        if item < 0:
            break
        other = twin(item, len(owner) // 2)
        node = owner[other]
        if node >= 0 and ends[node] != node:
            here -= skips[item]
        elif node == OPEN and b >= 0:
            there += skips[other]
    return here, there


@leaf
def list_holders(items: NarrowInts2, holders: Ints2) -> None:
    """Set bit b of holders[w, c] if column 64·w + b of the second layer holds candidate c."""
    m = holders.shape[1]
    for column in range(len(items)):
        for item in items[column]:
            if item >= 0:
                holders[column >> 6, item - m] |= 1 << (column & 63)


@leaf
def fitting(
    losses: Ints1,
    offset: int,
    most: int,
    chosen: NarrowInts2,
    holders: Ints2,
    live: NarrowInts1,
    end: int,
) -> tuple[int, int]:
    """Add to `live` the columns from `offset` on that lose at most `most` and could be chosen.

    Returns the new end and the work. Premise: none can that overlaps three of the `chosen`.
    """
    word = 0
    while word < len(holders) and losses[offset + 64 * word] <= most:
        once = twice = thrice = 0
        for i in range(len(chosen)):
            here = 0
            for place in range(chosen.shape[1]):
                here |= holders[word, chosen[i, place]] if chosen[i, place] >= 0 else 0
            once, twice, thrice = once | here, twice | once & here, thrice | twice & here
        for bit in range(0 if thrice == -1 else min(64, len(losses) - offset - 64 * word)):
            live[end] = offset + 64 * word + bit
            end += 1 - (thrice >> bit & 1)
        word += 1
    return end, word * (chosen.size + 30)
