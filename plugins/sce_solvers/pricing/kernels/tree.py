"""Branch and bound over committees, for those of greatest value at given prices.

A node orders its candidates anew, by what they add, and branches on who comes first.
"""

from typing import NamedTuple

import numpy as np

from ...instance.aim import worth
from ...instance.rows import Rows
from ...instance.vector import BLOCK, SUM, Packed, add, gain, load, raised, vectors
from ...shared.arrays import Ints1, Ints2, Ints3
from ...shared.borrowing import borrowed
from ...shared.jit.kernels import kernel, leaf, subroutine
from .bounds import (
    CUT,
    FIELDS,
    GAIN,
    NET,
    NONE,
    REACH,
    RELAXED,
    REST,
    WHO,
    best_line,
    largest,
    sift,
    sort_into,
    sum_rests,
)
from .heap import keep
from .multipliers import dualise, sift_by_rows

# Fields of a node. BASE and RELAXED_BASE are what its members so far give to each bound. The last
# three count the nodes at its depth, those that worked out REACH, and the branches cut by that.
SCORE, COST, BASE, RELAXED_BASE, LINE, SIZE, CURSOR, UNITED, VISITS, TRIES, CUTS = range(11)


class Task(NamedTuple):
    """A committee's value is the lowest of `lines` at its score, less its `prices`.

    Attributes:
        people: Who may serve. The first `fixed` must, and leave a seat for the rest.
        line: The line to try first, and that of the relaxation over voters.
        least: The lowest score that counts.
        cap: Higher scores count as this one.
        cheapest: No seat costs less.
        partial: Leave out optional members who add nothing.
        stop: End as soon as the room for committees is full.
    """

    prices: Ints1
    lines: Ints2
    people: Ints1
    fixed: int
    line: int
    least: int
    cap: int
    cheapest: int
    threshold: int
    partial: bool
    stop: bool


class Memory(NamedTuple):
    """Addresses of states: one a depth, two to spare, and one a depth for the relaxation, or 0.

    `head_start` is the score of the relaxation's first state. It is not used for the `last` seats.
    """

    states: int
    spare: int
    relaxed: int
    head_start: int
    last: int


@leaf
def _has_idle(scorer: Packed, spare: int, rows: Rows, members: Ints1, score: int) -> bool:
    """Premise: no price is below 0, so the column without an idle member is found and as good."""
    for place in range(len(members) - 1):
        if rows.optional[members[place]] and load(scorer, spare, members, place)[0] >= score:
            return True
    return False


@leaf
def _open(
    task: Task,
    rows: Rows,
    node: Ints1,
    rooms: Ints2,
    table: Ints2,
    shape: tuple[int, int, int, bool],
    threshold: int,
    top: Ints1,
) -> int:
    """Bound a node, and count the candidates left. `shape` is (them, seats, tries, relaxed)."""
    n, take, tries, relaxed = shape
    partial = task.partial
    score = node[SCORE]
    room = rooms[0]
    n = sift_by_rows(table, n, take, partial, rows, room, top)
    if score < task.least:
        n = sift(table, table[GAIN, :n], take, partial, task.least - score, top)
    if relaxed:
        n = sift(table, table[RELAXED, :n], take, partial, threshold - node[RELAXED_BASE], top)
    if n and take > 1 and len(task.lines) > 1:
        at = n, take, score, node[LINE], tries
        need = threshold + node[COST]
        node[LINE] = best_line(table, task.prices, task.lines, at, partial, need, top)
    if not n or node[LINE] < 0:
        return 0
    slope, intercept = task.lines[node[LINE], 0], task.lines[node[LINE], 1]
    for i in range(n):
        table[NET, i] = slope * table[GAIN, i] - task.prices[table[WHO, i]]
    node[BASE] = slope * score + intercept - node[COST]
    node[BASE] += dualise(table, n, partial, rows, room, rooms[1], top[:take])
    return sift(table, table[NET, :n], take, partial, threshold - node[BASE], top)


@leaf
def _unite(scorer: Packed, state: int, spare: int, table: Ints2, n: int) -> None:
    """Work out REACH. Premise: the score never falls as members are added, even past the size."""
    total = 0
    for i in range(n - 1, -1, -1):
        total += gain(scorer, state, table[WHO, i])
        add(scorer, spare, state, table[WHO, i])
        table[REACH, i] = total
        state = spare


@subroutine
def _walk(
    scorer: Packed,
    memory: Memory,
    task: Task,
    rows: Rows,
    share: tuple[int, int, int],
    flag: Ints1,
    found: Ints2,
    arrays: tuple[Ints3, Ints2, Ints2, Ints2, Ints1, Ints1],
) -> tuple[int, int, int]:
    """Depth first, a seat at each depth. Gives the columns kept, the threshold and the budget."""
    task, rows, flag, found, arrays = borrowed((task, rows, flag, found, arrays))
    tables, nodes, rooms, heap, path, top = arrays
    part, parts, budget = share
    prices, partial, cap, threshold = task.prices, task.partial, task.cap, task.threshold
    k = len(path)
    stride = vectors(scorer) * BLOCK
    cost = 8 + vectors(scorer)
    slope = task.lines[task.line, 0]
    peak = worth(task.lines, cap)
    coming = tables[k]
    depth = task.fixed
    kept = 0
    count = len(task.people) - depth
    checks = 0
    idlers = 0
    while depth >= task.fixed:
        node = nodes[depth]
        table = tables[depth]
        after = k - depth - 1
        state = memory.states + depth * stride
        dual = memory.relaxed + depth * stride
        # Premise: the parts deal out the branches two levels down, so until then they must all
        # see the same candidates in the same order, whatever each has found.
        level = depth - task.fixed
        relaxed = after >= memory.last
        if count:
            # 1. A node is entered: bound and sort the `count` candidates that came down to it.
            budget -= 60 + count * (10 + 8 * len(rows.most) + (12 if len(task.lines) > 1 else 0))
            if budget < 0 or raised(flag):
                return kept, threshold, -1
            shape = count, after + 1, 3 if level else 24, relaxed
            need = threshold if level > 1 else task.threshold
            n = _open(task, rows, node, rooms[depth:], coming, shape, need, top)
            sort_into(table, coming, n, 0 if cap == task.least else slope)
            if after:
                sum_rests(table, n, after, partial, top)
            node[SIZE] = n
            node[CURSOR] = 0
            count = 0
            node[VISITS] += 1
            # Uniting pays only where voters run out, so it is kept up only while it cuts.
            node[UNITED] = node[TRIES] < 8 + 4 * node[CUTS] + node[VISITS] // 128
            node[UNITED] &= after > 1 and n > 0 and scorer.mode != SUM
            if node[UNITED]:
                _unite(scorer, state, memory.spare + stride, table, n)
                node[TRIES] += 1
                budget -= 2 * n * cost
        n, score = node[SIZE], node[SCORE]
        for i in range(node[CURSOR], n if partial else n - after):
            # 2. Seat the next candidate who may reach the threshold, and keep what is whole.
            c = table[WHO, i]
            best = node[BASE] + table[NET, i] + (table[REST, i] if after else 0)
            if best < threshold:
                continue
            if level == 1 and (path[depth - 1] * 7 + c) % parts != part:
                continue
            path[depth] = c
            reached = score + table[GAIN, i]
            paid = node[COST] + prices[c]
            whole = reached >= task.least and (partial or not after)
            for r in range(len(rows.most)):
                rooms[depth + 1, r] = rooms[depth, r] - rows.coefficients[r, c]
                whole = whole and rooms[depth + 1, r] >= 0
            value = worth(task.lines, reached) - paid if whole else NONE
            if value >= threshold and (level or not part):
                idle = False
                if partial and checks < 64 + 16 * idlers:
                    idle = _has_idle(scorer, memory.spare, rows, path[: depth + 1], reached)
                    checks = checks + 1
                    idlers = idlers + idle
                    budget -= depth * depth * cost
                kept = kept if idle else keep(heap, kept, value, found, path[: depth + 1])
                if kept == len(heap):
                    if task.stop:
                        return kept, threshold, -1
                    threshold = heap[0, 0] + 1
            # 3. Cut the branch if no filling of the seats `after` this one can reach the need.
            # Premise: at the cap, further members would only add to the price.
            if not after or (whole and reached == cap):
                continue
            need = threshold if level else task.threshold
            # Premise: no score is worth more than the peak, and no seat is below the cheapest.
            dearest = peak - paid - (after - 1) * task.cheapest - need
            if node[UNITED]:
                most = min(score + table[REACH, i], cap)
                limit = worth(task.lines, most) - paid - after * task.cheapest
                if most < task.least or limit < need:
                    node[CUTS] += dearest >= task.cheapest
                    continue
            least_gain = 0
            least_relaxed = NONE
            if reached < task.least:
                spare = largest(table[GAIN, i + 1 : n], after, partial, top) + reached - task.least
                if spare < 0:
                    continue
                least_gain = top[after - 1] - spare
            relaxed_base = node[RELAXED_BASE] + table[RELAXED, i]
            if relaxed:
                spare = largest(table[RELAXED, i + 1 : n], after, partial, top)
                if spare < need - relaxed_base:
                    continue
                least_relaxed = top[after - 1] - (spare + relaxed_base - need)
            # 4. Hand down those later candidates who could still be in such a filling.
            add(scorer, state + stride, state, c)
            if after > memory.last:
                add(scorer, dual + stride, dual, c)
            cut = table[CUT, i]
            slack = best - need
            own_slope = task.lines[node[LINE], 0]
            for later in range(i + 1, n):
                # Premise: a parent's gains bound its children's, so most need no new look.
                other, stale = table[WHO, later], table[NET, later]
                if stale < cut - slack:
                    continue
                if table[GAIN, later] < least_gain or table[RELAXED, later] < least_relaxed:
                    continue
                if prices[other] > dearest:
                    continue
                budget -= cost
                added = min(gain(scorer, state + stride, other), cap - reached)
                net = stale - own_slope * (table[GAIN, later] - added)
                # Premise: if one of the best adds less than was thought, nobody above the cut
                # can take their place.
                slack -= max(stale, cut) - max(net, cut)
                if slack < 0:
                    count = 0
                    break
                # Premise: one who adds nothing now adds nothing later, and costs 0 or more.
                if net < cut - slack or (partial and not added and rows.optional[other]):
                    continue
                coming[WHO, count], coming[GAIN, count], coming[RELAXED, count] = other, added, 0
                if after > memory.last:
                    budget -= cost
                    lift = gain(scorer, dual + stride, other)
                    coming[RELAXED, count] = slope * lift - prices[other]
                count += 1
            budget -= 20 + cost + n - i
            if count:
                # 5. Go down, and come back to the next candidate.
                child = nodes[depth + 1]
                node[CURSOR] = i + 1
                child[SCORE], child[COST] = reached, paid
                # Near the root a curve is bounded best where it is flat, but not further down.
                child[LINE] = node[LINE] if cap == task.least else task.line
                child[RELAXED_BASE] = relaxed_base
                break
        depth += 1 if count else -1
    return kept, threshold, max(budget, 0)


@kernel
def search(
    scorer: Packed,
    memory: Memory,
    task: Task,
    rows: Rows,
    share: tuple[int, int, int],
    flag: Ints1,
    found: Ints2,
) -> tuple[int, int, int]:
    """Fill `found` with the best columns that meet the rows and reach the threshold.

    `share` is (part, parts, budget). Returns the number found, the value from which none is
    missing, and the budget left, which is below 0 if the search was cut short.
    """
    k = found.shape[1]
    stride = vectors(scorer) * BLOCK
    tables = np.empty((k + 1, FIELDS, len(task.people)), np.int64)
    nodes = np.zeros((k, CUTS + 1), np.int64)
    stack = np.zeros((2, k), np.int64)
    rooms = np.empty((k + 1, len(rows.most)), np.int64)
    heap = np.empty((len(found), 2), np.int64)
    root = nodes[task.fixed]
    coming = tables[k]
    slope = task.lines[task.line, 0]
    root[LINE], root[RELAXED_BASE] = task.line, slope * memory.head_start + task.lines[task.line, 1]
    for r in range(len(rows.most)):
        rooms[task.fixed, r] = rows.most[r]
    for i in range(len(task.people)):
        c = task.people[i]
        at = min(i, task.fixed) * stride
        added = min(gain(scorer, memory.states + at, c), task.cap - root[SCORE])
        net = slope * gain(scorer, memory.relaxed + at, c) - task.prices[c] if memory.relaxed else 0
        if i >= task.fixed:
            place = i - task.fixed
            coming[WHO, place], coming[GAIN, place], coming[RELAXED, place] = c, added, net
            continue
        stack[0, i] = c
        root[SCORE] += added
        root[COST] += task.prices[c]
        root[RELAXED_BASE] += net
        for r in range(len(rows.most)):
            rooms[task.fixed, r] -= rows.coefficients[r, c]
        add(scorer, memory.states + at + stride, memory.states + at, c)
        if memory.relaxed:
            add(scorer, memory.relaxed + at + stride, memory.relaxed + at, c)
    arrays = tables, nodes, rooms, heap, stack[0], stack[1]
    return _walk(scorer, memory, task, rows, share, flag, found, arrays)
