"""Branch and bound over one stage's committees, where prices may be negative and seats fixed."""

import numpy as np

from ..shared.arrays import Ints1, Ints2
from ..shared.committees.vector import BLOCK, Packed, add, gain, raised
from ..shared.jit import kernel, leaf


@leaf
def _largest(values: Ints1, first: int, end: int, take: int, top: Ints1) -> int:
    """The sum of the `take` largest of some values that are 0 or more."""
    for place in range(take):
        top[place] = 0
    total = 0
    for i in range(first, end if take else first):
        place = take - 1
        if values[i] > top[place]:
            total += values[i] - top[place]
            while place and top[place - 1] < values[i]:
                top[place] = top[place - 1]
                place -= 1
            top[place] = values[i]
    return total


@leaf
def _keep(found: Ints2, kept: int, value: int, score: int, path: Ints1) -> None:
    """Put (value, score, members) into a min-heap of rows. A full heap drops its least."""
    at = kept if kept < len(found) else 0
    while True:
        if kept < len(found):
            near = (at - 1) // 2
            if at == 0 or found[near, 0] <= value:
                break
        else:
            near = 2 * at + 1
            if near + 1 < kept and found[near + 1, 0] < found[near, 0]:
                near += 1
            if near >= kept or found[near, 0] >= value:
                break
        for column in range(found.shape[1]):
            found[at, column] = found[near, column]
        at = near
    found[at, 0], found[at, 1] = value, score
    for place in range(len(path)):
        found[at, place + 2] = path[place]


@kernel
def best_committees(
    scorer: Packed,
    states: int,
    prices: Ints1,
    people: Ints1,
    query: tuple[int, int, int, int, int],
    flag: Ints1,
    found: Ints2,
) -> int:
    """Fill `found` with the committees of greatest value, slope·score − price. Returns how many.

    `query` is (fixed, slope, least score, least value, quit when full). The first `fixed` of
    `people` are in every committee, and leave at least one seat for the rest.
    """
    fixed, slope, least, floor, quit_when_full = query
    k, stride = found.shape[1] - 2, scorer[2] * scorer[3] * BLOCK
    # For each depth, the candidates left by falling net gain, which bounds that at any depth below.
    lists = np.empty((3, k, len(people)), np.int64)
    who, gains, nets = lists[0], lists[1], lists[2]
    stack = np.zeros((6, k), np.int64)
    path, score, value, size, cursor, top = (
        stack[0],
        stack[1],
        stack[2],
        stack[3],
        stack[4],
        stack[5],
    )
    for depth in range(fixed):
        c = path[depth] = people[depth]
        added = gain(scorer, states + depth * stride, c)
        add(scorer, states + (depth + 1) * stride, states + depth * stride, c)
        score[depth + 1] = score[depth] + added
        value[depth + 1] = value[depth] + slope * added - prices[c]
    depth, kept, coming = fixed, 0, len(people) - fixed
    for i in range(coming):
        who[depth, i] = people[fixed + i]
    while depth >= fixed and not raised(flag):
        if coming:
            for i in range(coming):
                c, at = who[depth, i], i
                added = gain(scorer, states + depth * stride, c)
                net = slope * added - prices[c]
                while at and nets[depth, at - 1] < net:
                    for row in range(3):
                        lists[row, depth, at] = lists[row, depth, at - 1]
                    at -= 1
                who[depth, at], gains[depth, at], nets[depth, at] = c, added, net
            size[depth], cursor[depth], coming = coming, 0, 0
        i, after, n = cursor[depth], k - depth - 1, size[depth]
        cursor[depth] += 1
        slack = -1
        if i + after < n:
            slack = value[depth] - floor
            for later in range(i, i + after + 1):
                slack += nets[depth, later]
        if slack < 0:
            depth -= 1
            continue
        path[depth] = who[depth, i]
        reached, worth = score[depth] + gains[depth, i], value[depth] + nets[depth, i]
        if reached < least and reached + _largest(gains[depth], i + 1, n, after, top) < least:
            continue
        if after:
            for later in range(i + 1, n):
                if nets[depth, later] < nets[depth, i + after] - slack:
                    break
                who[depth + 1, coming] = who[depth, later]
                coming += 1
            add(scorer, states + (depth + 1) * stride, states + depth * stride, path[depth])
            depth += 1
            score[depth], value[depth] = reached, worth
            continue
        _keep(found, kept, worth, reached, path)
        kept = min(kept + 1, len(found))
        if kept == len(found):
            if quit_when_full:
                break
            floor = found[0, 0] + 1
    return kept
