"""Solving the master programme, by adding the rows that it breaks and the columns that it lacks."""

import numpy as np

from ....instance.aim import Aim
from ....instance.tenures import Graph
from ....instance.vector import raised
from ....shared.arrays import Bools3, Floats1, Ints1
from ....shared.borrowing import borrowed
from ....shared.jit.kernels import kernel, leaf, subroutine
from .columns import Layout, add_listed, add_paths, add_starts, ban_committees, ban_paths
from .cuts import NEAR, Scratch, longest, separate, shaped
from .editing import add_row, drop_row, jitter, thin_columns
from .paths import idles
from .records import Lists
from .simplex import (
    BASIC,
    BEGIN,
    COST,
    DUAL,
    END,
    HEIGHT,
    IDLE,
    ORIGIN,
    PLACE,
    ROUNDS,
    SIDE,
    STAGE,
    VALUE,
    WIDTH,
    WORK,
    WORTH,
    Tableau,
    optimise,
    scatter,
)

_LOOSER = 1e-7


@leaf
def _restrict(
    lp: Tableau, layout: Layout, graph: Graph, aim: Aim, cells: Bools3, room: Scratch
) -> None:
    """Ban the columns that the cells rule out, and move each cut up to the rows that are left."""
    count = len(cells)
    m = cells.shape[1]
    if layout.whole:
        ban_committees(lp, layout, aim, cells)
    else:
        ban_paths(lp, layout, graph, cells)
    normal = room.vectors[4, : layout.planes * count]
    for row in range(count, lp.counts[HEIGHT]):
        if lp.rows[ORIGIN, row] >= 0:
            side = layout.most[lp.rows[ORIGIN, row]]
        else:
            for i in range(len(normal)):
                normal[i] = 0
            for entry in range(lp.rows[BEGIN, row], lp.rows[END, row]):
                normal[lp.feature[entry] // m] = lp.coefficient[entry]
            side = longest(graph, cells, ~lp.rows[ORIGIN, row], normal, room)
        lp.sides[SIDE, row] = side + _LOOSER * (1 + jitter(row))
    lp.counts[WORK] += 3 * room.back.size * lp.counts[HEIGHT] + 40 * lp.counts[WIDTH]


@leaf
def _solution(lp: Tableau, count: int, usage: Floats1) -> float:
    """`usage` gets the amount of each feature. Returns the rows' excess."""
    excess = 0.0
    first = len(lp.columns)
    for f in range(len(usage)):
        usage[f] = 0
    for place in range(lp.counts[HEIGHT]):
        j = lp.rows[BASIC, place]
        value = lp.sides[VALUE, place]
        if j < first:
            for at in range(lp.columns.shape[1] + STAGE):
                usage[lp.columns[j, at]] += value
        elif (j - first) & 1 or j - first < 2 * count:
            excess += abs(value)
    return excess


@leaf
def _add_cut(
    lp: Tableau, layout: Layout, graph: Graph, cells: Bools3, c: int, room: Scratch
) -> None:
    """Add the cut with the normal that `room` holds, if the point there breaks it."""
    size = layout.planes * len(cells)
    total = 0.0
    point, normal = room.vectors[5, :size], room.vectors[4, :size]
    for i in range(size):
        normal[i] *= abs(normal[i]) > 1e-6
        total += normal[i] * point[i]
    side = longest(graph, cells, c, normal, room)
    lp.counts[WORK] += 3 * room.back.size
    if total > side + NEAR / 2 and lp.counts[HEIGHT] < len(lp.inverse):
        begin = end = layout.first[-1] + lp.counts[HEIGHT] * size
        for i in range(size):
            if normal[i]:
                lp.feature[end], lp.coefficient[end] = i * cells.shape[1] + c, normal[i]
                end += 1
        add_row(lp, ~c, (begin, end), side + _LOOSER * (1 + jitter(begin + c)), layout.penalty)


@subroutine
def _add_cuts(
    lp: Tableau,
    layout: Layout,
    graph: Graph,
    cells: Bools3,
    usage: Floats1,
    inside: Floats1,
    room: Scratch,
) -> None:
    """Add broken rows. `inside[c]` is a checksum of the last point that needed no cut."""
    count = len(cells)
    m = cells.shape[1]
    size = layout.planes * len(cells)
    for row in range(count, len(layout.most)):
        total = -layout.most[row] - 1e-6
        for entry in range(layout.first[row], layout.first[row + 1]):
            total += lp.coefficient[entry] * usage[lp.feature[entry]]
        for other in range(lp.counts[HEIGHT] if total > 0 else 0):
            total *= lp.rows[ORIGIN, other] != row
        if total > 0 and lp.counts[HEIGHT] < len(lp.inverse):
            side = layout.most[row] + _LOOSER * (1 + jitter(row))
            add_row(lp, row, (layout.first[row], layout.first[row + 1]), side, layout.penalty)
    lp.counts[WORK] += layout.first[-1] + 3 * len(usage)
    point, normal = room.vectors[5, :size], room.vectors[4, :size]
    for c in range(m if layout.whole else 0):
        checksum = 0.0
        for i in range(size):
            point[i] = usage[i * m + c]
            checksum += point[i] * (1 + jitter(i)) if point[i] else 0.0
        if abs(checksum - inside[c]) < 1e-5 or lp.counts[HEIGHT] == len(lp.inverse):
            continue
        # A cut that is there already is broken only at a penalty, and would be found again.
        height = lp.counts[HEIGHT]
        excess = False
        for row in range(count, height):
            place = lp.states[PLACE, len(lp.columns) + 2 * row + 1]
            excess |= (
                lp.rows[ORIGIN, row] == ~c and place >= 0 and lp.sides[VALUE, place] > NEAR / 4
            )
        if excess:
            continue
        for shape in layout.templates[graph.kind[c]]:
            for at in range(shape[1]):
                if shaped(shape, at, count, point, normal[:0]) > shape[0] + NEAR:
                    shaped(shape, at, count, point, normal)
                    _add_cut(lp, layout, graph, cells, c, room)
            lp.counts[WORK] += 20 * shape[1]
        if lp.counts[HEIGHT] == height:
            outside, pivots = separate(graph, cells, c, point, normal, room)
            lp.counts[WORK] += (pivots + 1) * (3 * room.back.size + size * (10 + size // 4))
            if outside:
                _add_cut(lp, layout, graph, cells, c, room)
        if lp.counts[HEIGHT] == height:
            inside[c] = checksum


@leaf
def _drop_idle_rows(lp: Tableau, count: int, slot: int) -> None:
    # A row that is dropped may come back, so ever fewer are, lest the rounds go in circles.
    patience = 1 if 10 * lp.counts[HEIGHT] > 9 * len(lp.inverse) else 4 + lp.counts[ROUNDS] // 12
    for row in range(lp.counts[HEIGHT] - 1, count - 1, -1):
        idle = lp.states[PLACE, len(lp.columns) + 2 * row] >= 0
        lp.rows[IDLE, row] = lp.rows[IDLE, row] + 1 if idle else 0
        if lp.rows[IDLE, row] >= patience:
            drop_row(lp, row, slot)


@leaf
def _true_duals(lp: Tableau, layout: Layout, aim: Aim) -> None:
    """The duals of the basis at costs without jitter, which bound more finely."""
    height = lp.counts[HEIGHT]
    duals = lp.sides[DUAL]
    for i in range(height):
        duals[i] = 0
    for place in range(height):
        j = lp.rows[BASIC, place]
        cost = lp.numbers[COST, j] if j >= len(lp.columns) else 0.0
        if j < len(lp.columns) and lp.columns[j, STAGE] >= 0:
            worth = float(lp.columns[j, WORTH] - layout.highest)
            cost = (aim.weights[lp.columns[j, STAGE]] if layout.whole else 1) * worth / layout.unit
        for i in range(height if cost else 0):
            duals[i] += cost * lp.inverse[place, i]


@kernel
def generate(
    lp: Tableau,
    layout: Layout,
    graph: Graph,
    aim: Aim,
    cells: Bools3,
    tables: tuple[Lists, Lists],
    budget: int,
    flag: Ints1,
    usage: Floats1,
) -> tuple[bool, int, float]:
    """Solve over the committees of two tables, and leave the features' prices in `spread`.

    Returns whether it ended within the budget, the columns added, and the rows' excess.
    """
    lp, layout, graph, aim, cells, tables, usage = borrowed(
        (lp, layout, graph, aim, cells, tables, usage)
    )
    count = len(cells)
    m = cells.shape[1]
    size = layout.planes * count
    limit = lp.counts[WORK] + budget
    room = Scratch(
        np.empty((count, 2), np.int64),
        np.empty((count + 1, graph.moves.shape[1]), np.int64),
        np.empty((size + 1, size + 1), np.float64),
        np.empty((6, size + 1), np.float64),
    )
    inside = np.empty(m, np.float64)
    for c in range(m):
        inside[c] = 0 if idles(graph, cells, c) else -1
    for stage in range(lp.counts[HEIGHT], count):
        entries = layout.first[stage], layout.first[stage + 1]
        add_row(lp, stage, entries, layout.most[stage], layout.penalty)
        lp.numbers[COST, len(lp.columns) + 2 * stage] = -layout.penalty
    _restrict(lp, layout, graph, aim, cells, room)
    added = 0
    excess = 0.0
    ended = False
    stalls = 0
    before = 0.0
    while not ended:
        optimise(lp, limit)
        excess = _solution(lp, count, usage)
        if lp.counts[WORK] > limit or raised(flag):
            break
        value = 0.0
        for row in range(lp.counts[HEIGHT]):
            value += lp.sides[DUAL, row] * lp.sides[SIDE, row]
        stalls = stalls + 1 if abs(value - before) < 2e-6 else 0
        before = value
        _drop_idle_rows(lp, count, size)
        thin_columns(lp)
        height, width = lp.counts[HEIGHT], lp.counts[WIDTH]
        if stalls < layout.stalls:
            _add_cuts(lp, layout, graph, cells, usage, inside, room)
        due = lp.counts[HEIGHT] == height or (layout.whole and len(tables[1].ids) < 300)
        if excess > 1e-6 or (due and not layout.flat):
            scatter(lp, lp.sides[DUAL])
            if layout.whole:
                add_starts(lp, layout, count * m)
                for table in tables:
                    add_listed(lp, layout, aim, cells, table)
            else:
                add_paths(lp, layout, graph, cells, room)
        added += lp.counts[WIDTH] - width
        ended = lp.counts[HEIGHT] == height and lp.counts[WIDTH] == width
        lp.counts[ROUNDS] = 0 if ended else lp.counts[ROUNDS] + 1
    _true_duals(lp, layout, aim)
    scatter(lp, lp.sides[DUAL])
    return ended, added, excess
