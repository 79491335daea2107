"""The columns of the master programme: committees, or else the rows of single candidates.

Features, in order: a plane of cells for seats, and maybe for starts and stays; one for each stage
and number of levels reached, or else for each candidate; and a
last one that no row names, which fills short columns.
"""

from typing import NamedTuple

from ....instance.aim import Aim, reached
from ....instance.tenures import Graph
from ....shared.arrays import Bools3, Floats1, Ints1, Ints2, Ints3
from ....shared.jit.kernels import leaf, subroutine
from .cuts import Scratch, longest, trace
from .editing import jitter
from .paths import fits, idles
from .records import DEAD, Lists, required
from .simplex import (
    BANNED,
    COST,
    OPTIMAL,
    PIVOTS,
    PLACE,
    REDUCED,
    SCORE,
    STAGE,
    WIDTH,
    WORK,
    WORTH,
    Tableau,
)

# A stage's list is cut into so many parts, and the best of each may come in.
_PARTS = 2


class Layout(NamedTuple):
    """The given rows, of which the first fill the stages, and the units.

    Attributes:
        first: Where each given row's entries begin. Those of the cuts come after all of them.
        templates: The shapes of cuts to try first.
        planes: How many planes of cells there are.
        whole: Columns are committees, and not candidates' rows.
        worths: Unless `whole`, what each candidate adds at each stage.
        highest: The highest worth, which costs 0.
        unit: What a cost of 1 stands for.
        penalty: The cost of breaking a row by 1.
        noise: How far costs are jittered.
        flat: Nothing has a worth, so any solution without an excess will do.
        stalls: After so many rounds of cuts that leave the value as it was, no more are added.
    """

    first: Ints1
    most: Floats1
    templates: Ints3
    planes: int
    whole: bool
    worths: Ints2
    highest: int
    unit: float
    penalty: float
    noise: float
    flat: bool
    stalls: int


@leaf
def _describe(lp: Tableau, layout: Layout, aim: Aim, cells: Bools3, j: int) -> None:
    """Set what the aim decides of a committee's column: its last feature and its cost."""
    column = lp.columns[j]
    count = len(cells)
    m = cells.shape[1]
    stage = column[STAGE]
    offset = 0.0
    level = (layout.planes * m + reached(aim.levels, column[SCORE])) * count + stage
    if column[STAGE - 1] != level and lp.states[PLACE, j] >= 0:
        lp.counts[PIVOTS] += 10**6
    column[STAGE - 1] = level
    for seat in range(len(column) + STAGE - 1):
        offset += jitter(column[seat]) / len(column)
    worth = aim.weights[stage] * float(column[WORTH] - layout.highest)
    lp.numbers[COST, j] = worth / layout.unit - layout.noise * offset


@leaf
def ban_committees(lp: Tableau, layout: Layout, aim: Aim, cells: Bools3) -> None:
    count = len(cells)
    m = cells.shape[1]
    needed = lp.rows[-1]
    for stage in range(count):
        needed[stage] = required(cells, stage)
    for j in range(lp.counts[WIDTH]):
        stage = lp.columns[j, STAGE]
        if stage >= 0:
            missing = needed[stage]
            allowed = lp.columns[j, SCORE] >= aim.floors[stage]
            for seat in range(aim.sizes[stage]):
                c = lp.columns[j, seat] - stage * m
                allowed = allowed and cells[stage, c, 1]
                missing -= not cells[stage, c, 0]
            lp.states[BANNED, j] = missing > 0 or not allowed
            _describe(lp, layout, aim, cells, j)


@leaf
def _new_column(lp: Tableau, stage: int) -> int:
    j = int(lp.counts[WIDTH])
    lp.counts[WIDTH] += 1
    lp.states[PLACE, j], lp.states[BANNED, j] = -1, 0
    lp.columns[j, STAGE] = stage
    lp.numbers[REDUCED, j] = 0
    return j


@subroutine
def add_listed(lp: Tableau, layout: Layout, aim: Aim, cells: Bools3, lists: Lists) -> None:
    """Add committees that beat their price. `spread` holds the features' prices."""
    count = len(cells)
    m = cells.shape[1]
    for stage in range(count):
        size = aim.sizes[stage]
        begin, end = lists.spans[stage, 0], lists.spans[stage, 1]
        needed = required(cells, stage) if begin < end else 0
        seats, thresholds = lp.spread[stage * m :], lp.spread[layout.planes * count * m + stage :]
        weight = aim.weights[stage] / layout.unit
        floor = aim.floors[stage]
        for part in range(_PARTS):
            chosen = -1
            best = layout.noise + 3 * OPTIMAL
            low, high = (end - begin) * part // _PARTS, (end - begin) * (part + 1) // _PARTS
            for place in range(begin + low, begin + high):
                i = lists.ids[place]
                if lists.scores[i] < floor:
                    continue
                gain = weight * (lists.worths[i] - layout.highest)
                gain -= thresholds[reached(aim.levels, lists.scores[i]) * count]
                for seat in range(size):
                    gain -= seats[lists.members[i, seat]]
                if gain > best and fits(cells, stage, lists.members[i, :size], needed):
                    chosen = i
                    best = gain
            if chosen >= 0 and lp.counts[WIDTH] < len(lp.columns):
                j = _new_column(lp, stage)
                for seat in range(size):
                    lp.columns[j, seat] = stage * m + lists.members[chosen, seat]
                for seat in range(size, lp.columns.shape[1] + STAGE - 1):
                    lp.columns[j, seat] = len(lp.spread) - 1
                lp.columns[j, SCORE] = lists.scores[chosen]
                lp.columns[j, WORTH] = lists.worths[chosen]
                _describe(lp, layout, aim, cells, j)
        lp.counts[WORK] += (end - begin) * (3 + size) + m


@leaf
def add_starts(lp: Tableau, layout: Layout, cell_count: int) -> None:
    """Add a column for each start or stay that is worth having."""
    for f in range(cell_count, layout.planes * cell_count):
        if lp.spread[f] < -layout.noise - 3 * OPTIMAL and lp.counts[WIDTH] < len(lp.columns):
            j = _new_column(lp, -1)
            for at in range(lp.columns.shape[1] + STAGE):
                lp.columns[j, at] = len(lp.spread) - 1 if at else f
            lp.numbers[COST, j] = -layout.noise * jitter(f)


@leaf
def ban_paths(lp: Tableau, layout: Layout, graph: Graph, cells: Bools3) -> None:
    """The last given rows say, for each candidate, whether they must have a path."""
    count = len(cells)
    m = cells.shape[1]
    for c in range(m):
        layout.most[len(layout.most) - m + c] = 0 if idles(graph, cells, c) else -1
    for j in range(lp.counts[WIDTH]):
        c = lp.columns[j, STAGE]
        banned = False
        for stage in range(count):
            banned |= not cells[stage, c, 1 if lp.columns[j, stage] < count * m else 0]
        lp.states[BANNED, j] = banned


@subroutine
def add_paths(lp: Tableau, layout: Layout, graph: Graph, cells: Bools3, room: Scratch) -> None:
    """Add each candidate's best row if it beats its price. `spread` holds the features' prices."""
    count = len(cells)
    m = cells.shape[1]
    size = layout.planes * len(cells)
    path = room.vectors[3, :size]
    normal = room.vectors[4, :size]
    spread = lp.spread
    for c in range(m):
        gain = hope = -spread[size * m + c]
        for i in range(size):
            # Jitter by the cell, and not by the row, leaves the optimum whole wherever it can be.
            cost = layout.worths[i, c] / layout.unit if i < count else 0.0
            normal[i] = cost - layout.noise * jitter(i * m + c) - spread[i * m + c]
            hope += max(normal[i], 0.0)
        if hope <= 10 * OPTIMAL or lp.counts[WIDTH] == len(lp.columns):
            continue
        longest(graph, cells, c, normal, room)
        trace(graph, cells, c, room, path)
        lp.counts[WORK] += 3 * room.back.size
        for i in range(size):
            gain += normal[i] * path[i]
        if gain > 10 * OPTIMAL and room.back[0, 0] > DEAD:
            j = _new_column(lp, c)
            worth = 0
            offset = 0.0
            for at in range(lp.columns.shape[1] + STAGE - 1):
                lp.columns[j, at] = len(spread) - 1
            for i in range(size):
                if path[i]:
                    lp.columns[j, i % count + count * (i >= count)] = i * m + c
                    worth += layout.worths[i, c] if i < count else 0
                    offset += jitter(i * m + c)
            lp.columns[j, STAGE - 1], lp.columns[j, WORTH] = size * m + c, worth
            lp.numbers[COST, j] = worth / layout.unit - layout.noise * offset
    lp.counts[WORK] += 3 * size * m
