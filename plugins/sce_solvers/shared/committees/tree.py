"""Branch and bound over committees, for the columns of greatest value at given prices."""

import numpy as np

from ..arrays import Ints1, Ints2, Ints3
from ..jit import kernel, leaf
from .vector import BLOCK, Packed, add, gain, raised

NONE = -(2**61)
# What a candidate adds: to the value, to the score, and to the value with the shadow's head start.
NET, GAIN, SHADE = range(3)


@leaf
def _tails(
    adds: Ints3, rests: Ints3, cuts: Ints3, task: tuple[int, int, int, int, int], top: Ints1
) -> None:
    """rests[i] sums the `take` largest adds after place i, and cuts[i] is the least of those.

    Values count as at least `least`, which is 0 where places may stay empty and otherwise NONE.
    """
    measure, depth, n, take, least = task
    for place in range(take):
        top[place] = least
    total, missing = 0, take if least == NONE else 0
    for i in range(n - 1, -1, -1):
        rests[measure, depth, i] = NONE if missing else total
        cuts[measure, depth, i] = top[take - 1]
        value = adds[measure, depth, i]
        if value > top[take - 1]:
            total += value - (0 if missing else top[take - 1])
            missing = max(missing - 1, 0)
            place = take - 1
            while place and top[place - 1] < value:
                top[place] = top[place - 1]
                place -= 1
            top[place] = value


@leaf
def _keep(heap: Ints2, kept: int, value: int, found: Ints2, path: Ints1, length: int) -> int:
    """Put a column into a min-heap of (value, row of `found`). A full heap drops its least."""
    if kept < len(heap):
        at, row = kept, kept
        while at and heap[(at - 1) // 2, 0] > value:
            heap[at, 0], heap[at, 1] = heap[(at - 1) // 2, 0], heap[(at - 1) // 2, 1]
            at = (at - 1) // 2
        kept += 1
    else:
        at, row = 0, heap[0, 1]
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
        found[row, place] = path[place] if place < length else -1
    return kept


@kernel
def search(
    scorer: Packed,
    states: int,
    shadow: tuple[int, int],
    prices: Ints1,
    query: tuple[int, int, int, int, int],
    lane: tuple[int, int],
    budget: int,
    flag: Ints1,
    found: Ints2,
) -> tuple[int, int, int]:
    """Fill `found` with the best columns whose value reaches the threshold.

    `query` is (scale, floor, threshold, partial, tails). A column's value is scale·score less its
    price. With a floor of 0 or more it must score that much, its value is minus its price, and
    `scale` only weighs the floor in the bound. With `partial`, members that add nothing are left
    out. With `tails`, row m + c holds all candidates from c on. `lane` is (index, count).
    `shadow` is (states, score) of a head start that gives a second bound, or (0, 0) for none.

    Returns the number found, the value from which none is missing, and the budget left, which is
    below 0 if the search was cut short.
    """
    scale, floor, threshold, partial, tails = query
    m, k = len(prices), found.shape[1]
    stride = scorer[2] * scorer[3] * BLOCK
    toll = 5 + scorer[2] * scorer[3] // 2
    hard, shaded = floor >= 0, shadow[0] != 0
    offset = scale * floor if hard else 0
    heap = np.empty((len(found), 2), np.int64)
    # For each depth: the candidates left and, for each measure, what they add and can lead to.
    who = np.empty((k, m), np.int64)
    adds, rests, cuts = (
        np.empty((3, k, m), np.int64),
        np.empty((3, k, m), np.int64),
        np.empty((3, k, m), np.int64),
    )
    stack = np.zeros((7, k + 1), np.int64)
    path, score, cost, shade, size, cursor = (
        stack[0],
        stack[1],
        stack[2],
        stack[3],
        stack[4],
        stack[5],
    )
    for c in range(m):
        who[0, c], adds[GAIN, 0, c] = c, gain(scorer, states, c)
        adds[NET, 0, c] = scale * adds[GAIN, 0, c] - prices[c]
        adds[SHADE, 0, c] = scale * gain(scorer, shadow[0], c) - prices[c] if shaded else 0
    size[0], shade[0] = m, scale * shadow[1] - offset
    depth, kept, fresh = 0, 0, True
    while depth >= 0:
        n, after = size[depth], k - depth - 1
        if fresh and after:
            for measure in range(3):
                if measure == NET or (hard if measure == GAIN else shaded):
                    least = 0 if partial or measure == GAIN else NONE
                    _tails(adds, rests, cuts, (measure, depth, n, after, least), stack[6])
                    budget -= 20 + 6 * n
            if budget < 0 or raised(flag):
                return kept, threshold, -1
        fresh = False
        state, dark = states + depth * stride, shadow[0] + depth * stride
        base = scale * score[depth] - cost[depth] - offset
        for i in range(cursor[depth], n):
            # How far each measure's bound is above what is needed.
            slack = base + adds[NET, depth, i] + (rests[NET, depth, i] if after else 0) - threshold
            if slack < 0 or (after and rests[NET, depth, i] == NONE):
                continue
            c = who[depth, i]
            reached, paid = score[depth] + adds[GAIN, depth, i], cost[depth] + prices[c]
            spare = reached + (rests[GAIN, depth, i] if hard and after else 0) - floor
            if hard and (spare < 0 or -paid < threshold):
                continue
            leeway = 0
            if shaded and after:
                leeway = shade[depth] + adds[SHADE, depth, i] + rests[SHADE, depth, i] - threshold
            if leeway < 0 or (depth == 1 and (path[0] * 7 + c) % lane[1] != lane[0]):
                continue
            path[depth] = c
            value = -paid if hard else scale * reached - paid
            whole = reached >= floor and (partial or not after)
            if whole and value >= threshold and (depth or not lane[0]):
                kept = _keep(heap, kept, value, found, path, depth + 1)
                if kept == len(heap):
                    threshold = heap[0, 0] + 1
            if not after or (whole and hard):
                continue
            if tails and after > 1:
                most = score[depth] + gain(scorer, state, m + c)
                if most < floor or (not hard and scale * most - paid < threshold):
                    continue
            # A parent's gains bound its children's, so most candidates need no new look.
            least_net = cuts[NET, depth, i] - slack
            least_gain = cuts[GAIN, depth, i] - spare if hard else 0
            least_shade = cuts[SHADE, depth, i] - leeway if shaded else 0
            count, ready = 0, False
            for later in range(i + 1, n):
                other = who[depth, later]
                if adds[NET, depth, later] < least_net or adds[SHADE, depth, later] < least_shade:
                    continue
                if hard and (
                    adds[GAIN, depth, later] < least_gain or -paid - prices[other] < threshold
                ):
                    continue
                if not ready:
                    add(scorer, state + stride, state, c)
                    if shaded:
                        add(scorer, dark + stride, dark, c)
                    ready = True
                budget -= toll
                added = gain(scorer, state + stride, other)
                net, shadowed = scale * added - prices[other], 0
                if net < least_net or (partial and not added):
                    continue
                if shaded and after > 1:
                    shadowed = scale * gain(scorer, dark + stride, other) - prices[other]
                who[depth + 1, count], adds[GAIN, depth + 1, count] = other, added
                adds[NET, depth + 1, count], adds[SHADE, depth + 1, count] = net, shadowed
                count += 1
            budget -= n - i
            if count:
                size[depth + 1], cursor[depth], cursor[depth + 1] = count, i + 1, 0
                score[depth + 1], cost[depth + 1] = reached, paid
                shade[depth + 1] = shade[depth] + adds[SHADE, depth, i]
                fresh = True
                break
        depth += 1 if fresh else -1
    return kept, threshold, max(budget, 0)
