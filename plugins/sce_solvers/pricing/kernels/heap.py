"""The best columns that a search has met."""

from ...shared.arrays import Ints1, Ints2
from ...shared.jit.kernels import leaf


@leaf
def keep(heap: Ints2, kept: int, value: int, found: Ints2, members: Ints1) -> int:
    """Put a column into a min-heap of (value, row of `found`). A full heap drops its least."""
    if kept < len(heap):
        at, row = kept, kept
        while at and heap[(at - 1) // 2, 0] > value:
            heap[at, 0], heap[at, 1] = heap[(at - 1) // 2, 0], heap[(at - 1) // 2, 1]
            at = (at - 1) // 2
        kept += 1
    else:
        at = 0
        row = heap[0, 1]
        while 2 * at + 1 < kept:
            child = 2 * at + 1
            if child + 1 < kept and heap[child + 1, 0] < heap[child, 0]:
                child += 1
            if heap[child, 0] >= value:
                break
            heap[at, 0], heap[at, 1] = heap[child, 0], heap[child, 1]
            at = child
    heap[at, 0], heap[at, 1] = value, row
    for place in range(found.shape[1]):
        found[row, place] = members[place] if place < len(members) else -1
    return kept
