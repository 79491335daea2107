"""Branch and bound over committees, for the columns of greatest value at given prices."""

from typing import Any

import numpy as np

from ...jit import kernel, leaf
from .vector import BLOCK, Packed, add, gain, raised

NONE = -(2**61)


@leaf
def _tails(values: Any, n: int, take: int, least: int, top: Any, sums: Any, cuts: Any) -> None:
    """sums[i] adds up the `take` largest values after place i, and cuts[i] is the least of those.

    Values count as at least `least`, which is 0 where places may stay empty and otherwise NONE.
    """
    for place in range(take):
        top[place] = least
    total, missing = 0, take if least == NONE else 0
    for i in range(n - 1, -1, -1):
        sums[i], cuts[i] = NONE if missing else total, top[take - 1]
        value = values[i]
        if value > top[take - 1]:
            total += value - (0 if missing else top[take - 1])
            missing = max(missing - 1, 0)
            place = take - 1
            while place and top[place - 1] < value:
                top[place] = top[place - 1]
                place -= 1
            top[place] = value


@leaf
def _keep(heap: Any, kept: int, value: int, found: Any, path: Any, length: int) -> int:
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
    prices: Any,
    query: tuple[int, int, int, int, int],
    lane: tuple[int, int],
    budget: int,
    flag: Any,
    found: Any,
) -> tuple[int, int, int]:
    """Fill `found` with the best columns whose value reaches the threshold.

    `query` is (scale, floor, threshold, partial, tails). A column's value is scale·score less its
    price. With a floor of 0 or more it must score that much, its value is minus its price, and
    `scale` only weighs the floor in the bound. With `partial`, members that add nothing are left
    out. With `tails`, row m + c holds all candidates from c on. `lane` is (index, count).

    Returns the number found, the value from which none is missing, and the budget left, which is
    below 0 if the search was cut short.
    """
    scale, floor, threshold, partial, tails = query
    m, k = len(prices), found.shape[1]
    stride = scorer[2] * scorer[3] * BLOCK
    toll = 5 + scorer[2] * scorer[3] // 2
    hard = floor >= 0
    offset = scale * floor if hard else 0
    heap = np.empty((len(found), 2), np.int64)
    # For each depth: the candidates left, what each adds, and bounds on what can follow it.
    lists = np.empty((7, k, m), np.int64)
    who, gains, nets, rests, cuts, more, drops = (
        lists[0], lists[1], lists[2], lists[3], lists[4], lists[5], lists[6],
    )  # fmt: skip
    stack = np.zeros((6, k + 1), np.int64)
    path, score, cost, size, cursor, top = (
        stack[0],
        stack[1],
        stack[2],
        stack[3],
        stack[4],
        stack[5],
    )
    for c in range(m):
        who[0, c], gains[0, c] = c, gain(scorer, states, c)
        nets[0, c] = scale * gains[0, c] - prices[c]
    size[0] = m
    depth, kept, fresh = 0, 0, True
    while depth >= 0:
        n, after = size[depth], k - depth - 1
        if fresh and after:
            _tails(nets[depth], n, after, 0 if partial else NONE, top, rests[depth], cuts[depth])
            if hard:
                _tails(gains[depth], n, after, 0, top, more[depth], drops[depth])
            budget -= 20 + 4 * n
            if budget < 0 or raised(flag):
                return kept, threshold, -1
        fresh = False
        state = states + depth * stride
        base = scale * score[depth] - cost[depth] - offset
        for i in range(cursor[depth], n):
            rest = rests[depth, i] if after else 0
            slack = base + nets[depth, i] + rest - threshold
            if slack < 0 or rest == NONE:
                continue
            c = who[depth, i]
            reached, paid = score[depth] + gains[depth, i], cost[depth] + prices[c]
            spare = reached + (more[depth, i] if hard and after else 0) - floor
            if hard and (spare < 0 or -paid < threshold):
                continue
            if depth == 1 and (path[0] * 7 + c) % lane[1] != lane[0]:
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
            least = cuts[depth, i] - slack
            size[depth + 1] = 0
            ready = False
            for later in range(i + 1, n):
                other = who[depth, later]
                if nets[depth, later] < least:
                    continue
                if hard and (
                    gains[depth, later] < drops[depth, i] - spare
                    or -paid - prices[other] < threshold
                ):
                    continue
                if not ready:
                    add(scorer, state + stride, state, c)
                    ready = True
                budget -= toll
                added = gain(scorer, state + stride, other)
                net = scale * added - prices[other]
                if net >= least and (added or not partial):
                    at = size[depth + 1]
                    who[depth + 1, at], gains[depth + 1, at], nets[depth + 1, at] = (
                        other,
                        added,
                        net,
                    )
                    size[depth + 1] = at + 1
            budget -= n - i
            if size[depth + 1]:
                cursor[depth], cursor[depth + 1] = i + 1, 0
                score[depth + 1], cost[depth + 1] = reached, paid
                fresh = True
                break
        depth += 1 if fresh else -1
    return kept, threshold, max(budget, 0)
