"""Finding an inequality that all of a candidate's legal rows meet, and a fractional row breaks.

A point has a number for each stage in up to three planes: seats, starts and stays. Stays count only
against the rows that name them, so a point may hold more of them than it must.
"""

from typing import NamedTuple

from ....instance.tenures import Graph
from ....shared.arrays import Bools3, Floats1, Floats2, Ints1, Ints2
from ....shared.jit.kernels import leaf, subroutine
from .editing import jitter
from .paths import backward
from .records import DEAD
from .simplex import exchange

_SCALE = 2**32
# A point nearer than this to the legal rows is taken to be among them.
NEAR = 2e-4


class Scratch(NamedTuple):
    """Room for a longest path, and for a simplex with a row for each number of a point."""

    rewards: Ints2
    back: Ints2
    inverse: Floats2
    vectors: Floats2


@leaf
def longest(graph: Graph, cells: Bools3, c: int, normal: Floats1, room: Scratch) -> float:
    """The most that a legal row reaches in this direction."""
    count = len(cells)
    planes = len(normal) // len(cells)
    for stage in range(count):
        for stays in range(2):
            extra = normal[(1 + stays) * count + stage] if planes > 1 + stays else 0.0
            room.rewards[stage, stays] = round((normal[stage] + extra) * _SCALE)
    best = backward(graph, cells, c, room.rewards, room.back)
    return best / _SCALE if best > DEAD else -1.0


@leaf
def shaped(shape: Ints1, at: int, count: int, point: Floats1, normal: Floats1) -> float:
    """What a point gives in a template put at a stage, which fills `normal` unless it is empty."""
    total = 0.0
    for i in range(len(normal)):
        normal[i] = 0
    for part in range(2, len(shape), 5):
        first, last = max(at + shape[part + 2], 0), min(at + shape[part + 3], count - 1)
        for i in range(
            shape[part] * count + first, shape[part] * count + last + 1, shape[part + 4]
        ):
            total += shape[part + 1] * point[i]
            if len(normal):
                normal[i] = shape[part + 1]
    return total


@leaf
def trace(graph: Graph, cells: Bools3, c: int, room: Scratch, path: Floats1) -> None:
    """The point of the row that `longest` has just found."""
    kind = graph.kind[c]
    state = 0
    count = len(cells)
    for i in range(len(path)):
        path[i] = 0
    for stage in range(count):
        off, on = graph.moves[kind, state, 0], graph.moves[kind, state, 1]
        if cells[stage, c, 0] and off >= 0 and room.back[stage + 1, off] == room.back[stage, state]:
            state = off
            continue
        other = (2 if graph.serving[kind, state] else 1) * count + stage
        path[stage], state = 1, max(on, 0)
        if other < len(path):
            path[other] = 1


@subroutine
def separate(
    graph: Graph, cells: Bools3, c: int, point: Floats1, normal: Floats1, room: Scratch
) -> tuple[bool, int]:
    """Is the point outside the mixtures of legal rows? Also the number of pivots.

    A simplex finds the nearest mixture, and its duals are the cut's `normal`.
    """
    size = len(point)
    count = len(cells)
    inverse = room.inverse
    values, costs, alpha = room.vectors[0], room.vectors[1], room.vectors[2]
    path = room.vectors[3, :size]
    for i in range(size):
        normal[i] = 2 * point[i] - 1 if i < count else 0.0
    longest(graph, cells, c, normal, room)
    trace(graph, cells, c, room, path)
    level = distance = 0.0
    for i in range(size + 1):
        for other in range(size + 1):
            inverse[i, other] = 0
    for i in range(size):
        # A little more of everything makes the cut count as many stages as it can.
        offset = point[i] + 1e-7 * (1 + jitter(i + c)) - path[i]
        sign = 1.0 if offset > 0 else -1.0
        values[i], costs[i] = abs(offset), 0.0 if i >= 2 * count and offset > 0 else 1.0
        inverse[i, i], inverse[i, size], normal[i] = sign, -sign * path[i], sign * costs[i]
        level += normal[i] * path[i]
        distance += costs[i] * values[i]
    inverse[size, size], values[size] = 1, 1
    pivots = 0
    while distance > NEAR and pivots < 10 * size + 20:
        pivots += 1
        chosen = -1
        gain = 1e-7
        for i in range(size):
            over = max(normal[i] - (i < 2 * count), -1 - normal[i])
            if over > gain:
                chosen = i
                gain = over
        if chosen >= 0:
            for i in range(size + 1):
                alpha[i] = inverse[i, chosen] if normal[chosen] > 0 else -inverse[i, chosen]
        else:
            gain = longest(graph, cells, c, normal, room) - level
            if gain < 1e-7:
                break
            trace(graph, cells, c, room, path)
            for i in range(size + 1):
                alpha[i] = inverse[i, size]
            for other in range(size):
                for i in range(size + 1 if path[other] else 0):
                    alpha[i] += inverse[i, other]
        place = -1
        step = 1e300
        for i in range(size + 1):
            if alpha[i] > 1e-7 and values[i] < step * alpha[i]:
                place = i
                step = values[i] / alpha[i]
        if place < 0:
            break
        exchange(inverse, alpha, place, size + 1)
        for i in range(size + 1):
            values[i] -= step * alpha[i]
        for i in range(size):
            normal[i] -= gain * inverse[place, i]
        level += gain * inverse[place, size]
        values[place] = step
        distance = distance - gain * step
    return distance > NEAR, pivots
