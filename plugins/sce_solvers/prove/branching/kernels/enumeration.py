"""Depth-first search over listed committees, with no linear programme. It can be resumed."""

from typing import NamedTuple

import numpy as np

from ....instance.aim import Aim
from ....instance.inequalities import Inequalities
from ....instance.tenures import Graph
from ....instance.vector import raised
from ....shared.arrays import Bools4, Ints1, Ints3
from ....shared.borrowing import borrowed
from ....shared.jit.kernels import kernel, leaf
from .propagation import PICK, SHARE, SIZE, WORK, Entries, Room, sweep

ENDED, PAUSED, LEAF = range(3)


class Stack(NamedTuple):
    """The cells, seats' prices and fields of the open nodes, of which there are `depth[0]`."""

    cells: Bools4
    seats: Ints3
    nodes: Ints3
    depth: Ints1


@leaf
def _push(stack: Stack, depth: int) -> None:
    for stage in range(stack.cells.shape[1]):
        for c in range(stack.cells.shape[2]):
            stack.seats[depth + 1, stage, c] = stack.seats[depth, stage, c]
            for way in range(2):
                stack.cells[depth + 1, stage, c, way] = stack.cells[depth, stage, c, way]
        for field in range(PICK + 1):
            stack.nodes[depth + 1, field, stage] = stack.nodes[depth, field, stage]


@kernel
def descend(
    graph: Graph,
    sides: Inequalities,
    aim: Aim,
    entries: Entries,
    stack: Stack,
    prices: tuple[Ints3, int],
    budget: int,
    flag: Ints1,
) -> tuple[int, int]:
    """Go on to the next node that leaves each listed stage one committee. Also gives the work.

    `prices` is the charges, and the constant less the target. With no budget it only narrows the
    present node. A LEAF is left just above the open nodes.
    """
    graph, sides, aim, entries, stack, prices, flag = borrowed(
        (graph, sides, aim, entries, stack, prices, flag)
    )
    count = stack.cells.shape[1]
    m = stack.cells.shape[2]
    states = graph.moves.shape[1]
    room = Room(
        np.empty((m, count, 2), np.int64),
        np.empty((m, count + 1, states), np.int64),
        np.empty((m, 2, states), np.int64),
        np.zeros((SHARE + 1, m), np.int64),
        np.zeros(2, np.int64),
    )
    settled = False
    while stack.depth[0]:
        depth = stack.depth[0] - 1
        cells = stack.cells[depth]
        node = stack.nodes[depth]
        before = 0
        for stage in range(count):
            before += node[SIZE, stage]
        own = stack.seats[depth], prices[0], prices[1]
        if sweep(graph, sides, aim, entries, cells, own, node, room) < 0:
            stack.depth[0] = depth
            settled = False
            continue
        chosen = -1
        after = 0
        for stage in range(count):
            after += node[SIZE, stage]
            if node[PICK, stage] >= 0 and (chosen < 0 or node[SIZE, stage] < node[SIZE, chosen]):
                chosen = stage
        # Premise: the rows and counts are exact only in a sweep that begins with all cells fixed.
        if 10 * after < 7 * before or (chosen < 0 and not settled):
            settled = chosen < 0
            continue
        if room.totals[WORK] > budget or raised(flag):
            return PAUSED, room.totals[WORK]
        if chosen < 0:
            stack.depth[0] = depth
            settled = False
            return LEAF, room.totals[WORK]
        _push(stack, depth)
        stack.cells[depth + 1, chosen, node[PICK, chosen], 0] = False
        cells[chosen, node[PICK, chosen], 1] = False
        stack.depth[0] += 1
    return ENDED, room.totals[WORK]
