"""Exact cover over listed columns, for the packings that lose least against the bound.

An item is a candidate in one layer: layer·m + candidate. Each item is either covered by a chosen
column or skipped at its price. A loss is the chosen columns' costs plus the skipped prices.
"""

from typing import Any

import numpy as np

from ...jit import kernel
from .vector import raised

OPEN, SKIPPED = -1, -2
# Fields of a node. The first three have one entry for each layer.
SPENT, LEFT, SLACK, START, END, BRANCHES, ITEM, TAKEN, PATH, FIELDS = (
    0,
    2,
    4,
    6,
    7,
    8,
    9,
    10,
    11,
    12,
)


@kernel
def _neighbours(items: Any, column: int, m: int, owner: Any) -> tuple[int, int]:
    """The chosen columns of the other layer that this one overlaps. (-2, -2) if over two."""
    a = b = -1
    for place in range(items.shape[1]):
        item = items[column, place]
        if item < 0:
            break
        node = owner[item + m if item < m else item - m]
        if node >= 0 and node != a and node != b:
            if b >= 0:
                return -2, -2
            a, b = (node, b) if a < 0 else (a, node)
    return a, b


@kernel
def _sift(
    items: Any, live: Any, costs: Any, first: int, last: int, node: Any, owner: Any, ends: Any
) -> None:
    """Copy to the node those of the live columns first to last that can still be chosen.

    ends[i] is the far end of the overlap path that chosen column i ends, or -1 if it ends none.
    """
    m, end = len(owner) // 2, node[START]
    joint = len(ends) > 0
    for at in range(first, last):
        column = live[at]
        layer = 1 if items[column, 0] >= m else 0
        if costs[at] > node[SLACK + layer] or not node[LEFT + layer]:
            continue
        free = True
        for place in range(items.shape[1]):
            item = items[column, place]
            if item >= 0 and owner[item] != OPEN:
                free = False
                break
        if free and joint:
            a, b = _neighbours(items, column, m, owner)
            free = a == -1 or (
                a >= 0 and ends[a] >= 0 and (b < 0 or (ends[b] >= 0 and ends[a] != b))
            )
        if free:
            live[end], costs[end] = column, costs[at]
            end += 1
    node[END] = end


@kernel
def _afford(node: Any, floors: Any, gap: int) -> bool:
    """Work out what each layer may still lose. False if the node has lost too much."""
    for layer in range(2):
        other = max(node[SPENT + 1 - layer], floors[1 - layer])
        node[SLACK + layer] = gap - other - node[SPENT + layer]
        if node[SLACK + layer] < 0 or floors[layer] + other > gap:
            return False
    return True


@kernel
def _ascend(
    items: Any, live: Any, costs: Any, node: Any, skips: Any, owner: Any, heads: Any, index: Any
) -> bool:
    """Dual ascent: move into the node's loss what each open item must cost either way.

    Leaves item i's live columns at index[heads[i]:heads[i + 1]]. False if the loss is too great.
    """
    m, k = len(owner) // 2, items.shape[1]
    for item in range(len(heads)):
        heads[item] = 0
    for at in range(node[START], node[END]):
        for place in range(k):
            if items[live[at], place] >= 0:
                heads[items[live[at], place]] += 1
    for item in range(1, len(heads)):
        heads[item] += heads[item - 1]
    for at in range(node[START], node[END]):
        for place in range(k):
            item = items[live[at], place]
            if item >= 0:
                heads[item] -= 1
                index[heads[item]] = at
    for item in range(2 * m):
        if owner[item] != OPEN or not skips[item]:
            continue
        step = skips[item]
        for i in range(heads[item], heads[item + 1]):
            step = min(step, costs[index[i]])
        if step:
            layer = 1 if item >= m else 0
            skips[item] -= step
            node[SPENT + layer] += step
            node[SLACK + layer] -= step
            if node[SLACK + layer] < 0:
                return False
            for i in range(heads[item], heads[item + 1]):
                costs[index[i]] -= step
    for layer in range(2):
        if heads[(layer + 1) * m] - heads[layer * m] < node[LEFT + layer]:
            return False
    return True


@kernel
def _branch(live: Any, costs: Any, node: Any, skips: Any, heads: Any, index: Any) -> None:
    """Choose a dear item with few columns, and move those columns to the node's front."""
    m, fewest = len(skips) // 2, np.inf
    for item in range(2 * m):
        if heads[item] == heads[item + 1]:
            continue
        slack, count = node[SLACK + (1 if item >= m else 0)], 0
        for i in range(heads[item], heads[item + 1]):
            count += costs[index[i]] <= slack
        dear = min(1.0, skips[item] / (slack + 1.0))
        key = (count + (dear < 1)) / (dear * dear + 0.001)
        if key < fewest:
            fewest, node[ITEM] = key, item
    front = node[START]
    for i in range(heads[node[ITEM] + 1] - 1, heads[node[ITEM]] - 1, -1):
        at = index[i]
        live[front], live[at] = live[at], live[front]
        costs[front], costs[at] = costs[at], costs[front]
        front += 1
    node[BRANCHES] = front


@kernel
def search(
    items: Any,
    losses: Any,
    prices: Any,
    counts: Any,
    floors: Any,
    limits: tuple[int, int, int],
    lane: tuple[int, int, int],
    flag: Any,
    best: Any,
) -> tuple[int, int]:
    """Write to `best` the columns of the least loss within the gap.

    `counts` are the columns wanted in each layer, and `floors` what each is known to lose.
    `limits` is (gap, step, budget): after a find, only a loss smaller by `step` is of interest.
    `lane` is (index, count, depth). Returns the loss or -1, and the budget left, below 0 if cut.
    """
    gap, step, budget = limits
    n, k = items.shape
    m, total = len(prices) // 2, counts[0] + counts[1]
    nodes = np.zeros((total + 1, FIELDS), np.int64)
    skips = np.zeros((total + 1, 2 * m), np.int64)
    ends = np.zeros((total + 1, total if counts[0] and counts[1] else 0), np.int64)
    owners = np.zeros((total + 1, 2 * m), np.int32)
    live, costs = np.empty(n * (total + 1), np.int32), np.empty(n * (total + 1), np.int64)
    heads, index = np.empty(2 * m + 1, np.int64), np.empty(n * k, np.int64)
    for column in range(n):
        live[column], costs[column] = column, losses[column]
    for item in range(2 * m):
        skips[0, item], owners[0, item] = prices[item], OPEN
    nodes[0, LEFT], nodes[0, LEFT + 1] = counts[0], counts[1]
    depth, first, last, least = np.int64(0), np.int64(0), n, -1
    entering = True
    while depth >= 0:
        node, owner = nodes[depth], owners[depth]
        # Above the depth at which lanes part, all of them must see the same tree.
        alive = _afford(node, floors, limits[0] if depth < lane[2] else gap)
        if alive and entering:
            budget -= 50 + 4 * m + 3 * (last - first)
            if budget < 0 or raised(flag):
                return least, -1
            _sift(items, live, costs, first, last, node, owner, ends[depth])
            budget -= 4 * k * (node[END] - node[START])
            alive = _ascend(items, live, costs, node, skips[depth], owner, heads, index)
            alive = alive and _afford(node, floors, limits[0] if depth < lane[2] else gap)
            if alive and depth < total:
                _branch(live, costs, node, skips[depth], heads, index)
            elif alive and node[SPENT] + node[SPENT + 1] <= gap:
                least = node[SPENT] + node[SPENT + 1]
                gap = least - step
                for i in range(total):
                    best[i] = nodes[i, TAKEN]
        entering = False
        if not alive or depth == total or gap < 0:
            depth -= 1
            continue
        layer = 1 if node[ITEM] >= m else 0
        at = node[START]
        for other in range(node[START], node[BRANCHES]):
            if costs[other] < costs[at]:
                at = other
        if node[START] == node[BRANCHES] or costs[at] > node[SLACK + layer]:
            owner[node[ITEM]] = SKIPPED
            node[SPENT + layer] += skips[depth, node[ITEM]]
            first, last, entering = node[BRANCHES], node[END], True
            continue
        column, cost = np.int64(live[at]), costs[at]
        live[at], costs[at] = live[node[START]], costs[node[START]]
        node[START] += 1
        child = nodes[depth + 1]
        child[PATH] = (node[PATH] * 31 + column) % 1000003
        if depth + 1 == lane[2] and child[PATH] % lane[1] != lane[0]:
            continue
        node[TAKEN] = column
        for field in range(SLACK):
            child[field] = node[field]
        child[SPENT + layer] += cost
        child[LEFT + layer] -= 1
        child[START] = node[END]
        for item in range(2 * m):
            skips[depth + 1, item], owners[depth + 1, item] = skips[depth, item], owner[item]
        for place in range(k):
            if items[column, place] >= 0:
                owners[depth + 1, items[column, place]] = depth
        if ends.shape[1]:
            _link(ends[depth], ends[depth + 1], depth, _neighbours(items, column, m, owner))
        first, last, entering = node[BRANCHES], node[END], True
        depth += 1
    return least, max(budget, 0)


@kernel
def _link(before: Any, after: Any, new: int, near: tuple[int, int]) -> None:
    """Join the new column to the paths that its neighbours end."""
    for i in range(new):
        after[i] = before[i]
    after[new] = -1
    a, b = near
    left, right = before[a] if a >= 0 else new, before[b] if b >= 0 else new
    for node in near:
        if node >= 0:
            after[node] = -1
    after[left], after[right] = right, left
