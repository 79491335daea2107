"""Exact cover over listed columns, for the packings that lose least against the bound.

An item is a candidate in one layer: layer·m + candidate. Each item is either covered by a chosen
column or skipped at its price. A loss is the chosen columns' costs plus the skipped prices.
"""

from typing import NamedTuple

import numpy as np

from ....instance.vector import raised
from ....shared.arrays import Ints1, Ints2, NarrowInts1, NarrowInts2
from ....shared.borrowing import borrowed
from ....shared.jit.kernels import kernel, leaf, subroutine
from .overlaps import OPEN, SKIPPED, fitting, link, list_holders, neighbours, stranded, twin

# Fields of a node. The first three have an entry for each layer, and STOPS one for each bucket.
# While a node is WAITING, the second layer takes no part.
SPENT = 0
LEFT = 2
SLACK = 4
START, BRANCHES, END, ITEM, TAKEN, SHARED, WIDTH, WAITING, STOPS = range(6, 15)
BUCKETS = 16


class Instance(NamedTuple):
    """Columns with their items, losses, kinds and tags, and the price of each item.

    Attributes:
        counts: The columns wanted of each kind.
        sizes: The columns wanted in each layer.
        floors: What each layer is known to lose.
        caps: What each layer may lose.
        seen: The sorted tags of choices to pass over.
        waiting: The number of columns that wait until the first layer is chosen: none, or all of
            the second layer, which then come last and by rising loss.
    """

    items: NarrowInts2
    losses: Ints1
    kinds: Ints1
    tags: Ints1
    prices: Ints1
    counts: Ints1
    sizes: Ints1
    floors: Ints1
    caps: Ints1
    seen: Ints2
    waiting: int


@subroutine
def _sift(
    instance: Instance,
    wanted: Ints1,
    live: NarrowInts1,
    costs: Ints1,
    span: tuple[int, int, int],
    node: Ints1,
    owner: NarrowInts1,
    skips: Ints1,
    ends: Ints1,
    owed: Ints1,
) -> None:
    """Copy to the node the live columns in `span` (first, last, gap) that can still be chosen."""
    items = instance.items
    m = len(owner) // 2
    end = node[START]
    mixed = len(wanted) > 1
    room = span[2] - node[SPENT] - node[SPENT + 1]
    if len(ends):
        for i in range(len(owed)):
            owed[i] = 0
        for item in range(2 * m):
            if owner[item] == OPEN and owner[twin(item, m)] >= 0:
                owed[owner[twin(item, m)]] += skips[item]
    for at in range(span[0], span[1]):
        column, cost = live[at], costs[at]
        layer = 1 if items[column, 0] >= m else 0
        if cost > node[SLACK + layer] or not node[LEFT + layer]:
            continue
        if mixed and not wanted[instance.kinds[column]]:
            continue
        taken = False
        for place in range(items.shape[1]):
            item = items[column, place]
            taken |= item >= 0 and owner[item] != OPEN
        if taken:
            continue
        if len(ends):
            here, there = stranded(items, column, owner, skips, ends, owed)
            if here < 0 or cost + here > node[SLACK + layer] or cost + here + there > room:
                continue
        live[end], costs[end] = column, cost
        end += 1
    node[END] = end


@leaf
def _afford(node: Ints1, floors: Ints1, caps: Ints1, gap: int) -> bool:
    """Work out what each layer may still lose. False if the node has lost too much."""
    for layer in range(2):
        other = max(node[SPENT + 1 - layer], floors[1 - layer])
        node[SLACK + layer] = min(gap - other, caps[layer]) - node[SPENT + layer]
        if node[SLACK + layer] < 0 or floors[layer] + other > gap:
            return False
    return True


@subroutine
def _ascend(
    items: NarrowInts2,
    live: NarrowInts1,
    costs: Ints1,
    node: Ints1,
    skips: Ints1,
    owner: NarrowInts1,
    heads: Ints1,
    index: NarrowInts1,
) -> bool:
    """Dual ascent: move into the node's loss what each open item must cost either way.

    Leaves item i's live columns at index[heads[i]:heads[i + 1]]. False if the loss is too great.
    Premise: an item is skipped or covered exactly once, and no cost is taken below 0.
    """
    m = len(owner) // 2
    k = items.shape[1]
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
    layers = 2 - node[WAITING]
    for item in range(layers * m):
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
    for layer in range(layers):
        if heads[(layer + 1) * m] - heads[layer * m] < node[LEFT + layer]:
            return False
    return True


@leaf
def _choose(costs: Ints1, node: Ints1, skips: Ints1, heads: Ints1, index: NarrowInts1) -> None:
    """Branch on a dear item with few columns. An option that spends much slack counts for less."""
    m = len(skips) // 2
    fewest = np.inf
    for item in range(2 * m):
        if heads[item] == heads[item + 1]:
            continue
        share = 1 / (node[SLACK + (1 if item >= m else 0)] + 1.0)
        options = max(0.0, 1 - skips[item] * share) ** 2 * (node[END] - node[START])
        for i in range(heads[item], heads[item + 1]):
            options += 1 + (1 - min(1.0, costs[index[i]] * share)) ** 2
        if options < fewest:
            fewest = options
            node[ITEM] = item


@subroutine
def _arrange(
    live: NarrowInts1, costs: Ints1, node: Ints1, heads: Ints1, index: NarrowInts1, spare: Ints2
) -> None:
    """Put the item's columns first, and the rest in buckets by cost, so children can stop early."""
    front = node[START]
    for i in range(heads[node[ITEM] + 1] - 1, heads[node[ITEM]] - 1, -1):
        at = index[i]
        live[front], live[at] = live[at], live[front]
        costs[front], costs[at] = costs[at], costs[front]
        front += 1
    node[BRANCHES], node[WIDTH] = front, 0
    while (max(node[SLACK], node[SLACK + 1 - node[WAITING]]) >> node[WIDTH]) >= BUCKETS:
        node[WIDTH] += 1
    for bucket in range(BUCKETS + 1):
        node[STOPS + bucket] = 0
    for at in range(front, node[END]):
        spare[at - front, 0], spare[at - front, 1] = live[at], costs[at]
        node[STOPS + min(costs[at] >> node[WIDTH], BUCKETS)] += 1
    start = front
    for bucket in range(BUCKETS + 1):
        node[STOPS + bucket], start = start, start + node[STOPS + bucket]
    for i in range(node[END] - front):
        stop = STOPS + min(spare[i, 1] >> node[WIDTH], BUCKETS)
        live[node[stop]], costs[node[stop]] = spare[i, 0], spare[i, 1]
        node[stop] += 1


@leaf
def _is_new(instance: Instance, nodes: Ints2, tags: Ints1) -> bool:
    """Are the tags of the chosen columns, sorted into `tags`, in no row of `seen`?"""
    for i in range(len(tags)):
        tag = instance.tags[nodes[i, TAKEN]]
        at = i
        while at and tags[at - 1] > tag:
            tags[at] = tags[at - 1]
            at -= 1
        tags[at] = tag
    for row in range(len(instance.seen)):
        differs = False
        for i in range(len(tags)):
            differs |= instance.seen[row, i] != tags[i]
        if not differs:
            return False
    return True


@kernel
def search(
    instance: Instance,
    limits: tuple[int, int, int],
    part: tuple[int, int],
    flag: Ints1,
    best: Ints1,
) -> tuple[int, int]:
    """Write to `best` the columns of the least loss within the gap.

    `limits` is (gap, step, budget): after a find, only a loss smaller by `step` is of interest.
    `part` is (index, count). Returns the loss or -1, and the budget left, below 0 if cut.
    """
    instance, flag, best = borrowed((instance, flag, best))
    items, losses, kinds, _, prices, counts, sizes, floors, caps, _, waiting = instance
    gap, step, budget = limits
    n, k = items.shape
    m = len(prices) // 2
    total = len(best)
    # 1. Lay out the state of each depth, and the root.
    wanted = np.empty((total + 1, len(counts)), np.int64)
    for kind in range(len(counts)):
        wanted[0, kind] = counts[kind]
    nodes = np.zeros((total + 1, STOPS + BUCKETS + 1), np.int64)
    skips = np.zeros((total + 1, 2 * m), np.int64)
    ends = np.zeros((total + 1, total if sizes[0] and sizes[1] else 0), np.int64)
    owners = np.zeros((total + 1, 2 * m), np.int32)
    live = np.empty(n * (total + 1), np.int32)
    costs = np.empty(n * (total + 1), np.int64)
    heads = np.empty(2 * m + 1, np.int64)
    index = np.empty(n * k, np.int32)
    owed = np.empty(total, np.int64)
    spare = np.empty((n, 2), np.int64)
    holders = np.zeros((-(-waiting // 64), m), np.int64)
    chosen = np.empty((total, k), np.int32)
    list_holders(items[n - waiting :], holders)
    for column in range(n - waiting):
        live[column], costs[column] = column, losses[column]
    for item in range(2 * m):
        skips[0, item], owners[0, item] = prices[item], OPEN
    nodes[0, LEFT], nodes[0, LEFT + 1] = sizes[0], sizes[1]
    depth = 0
    first = 0
    last = n - waiting
    least = -1
    nodes[0, WAITING] = waiting > 0
    nodes[0, SHARED] = part[1] > 1
    turn = 0
    entering = True
    while depth >= 0:
        node, owner = nodes[depth], owners[depth]
        # Premise: the parts deal out the children of shared nodes in turn, and see the same ones.
        limit = limits[0] if node[SHARED] else gap
        alive = _afford(node, floors, caps, limit)
        if alive and entering:
            # 2. Sift the node's columns and raise its bound. Then choose an item, or note a find.
            budget -= 100 + 8 * m + 2 * k * (last - first)
            if budget < 0 or raised(flag):
                return least, -1
            skip = skips[depth]
            end = ends[depth, : 0 if node[WAITING] else total]
            if node[WAITING] and not node[LEFT]:
                # Those whom the first layer leaves out are lost, which leaves less for the second.
                for item in range(m):
                    node[SPENT] += skip[item] if owner[item] == OPEN else 0
                    skip[item] = 0
                node[WAITING], end, first = 0, ends[depth], node[START]
                most = node[SLACK + 1] if _afford(node, floors, caps, limit) else -1
                last, work = fitting(
                    losses, n - waiting, most, chosen[:depth], holders, live, first
                )
                for at in range(first, last):
                    costs[at] = losses[live[at]]
                budget -= work + 2 * k * (last - first)
            span = first, last, limit
            _sift(instance, wanted[depth], live, costs, span, node, owner, skip, end, owed)
            budget -= 8 * k * (node[END] - node[START])
            alive = _ascend(items, live, costs, node, skips[depth], owner, heads, index)
            alive = alive and _afford(node, floors, caps, limit)
            if alive and depth < total:
                _choose(costs, node, skips[depth], heads, index)
                _arrange(live, costs, node, heads, index, spare)
            elif alive and node[SPENT] + node[SPENT + 1] <= gap and _is_new(instance, nodes, owed):
                least = node[SPENT] + node[SPENT + 1]
                gap = least - step
                for i in range(total):
                    best[i] = nodes[i, TAKEN]
        entering = False
        if not alive or depth == total or gap < 0:
            depth -= 1
            continue
        # 3. Cover the item with its cheapest column left, or else go on without it.
        layer = 1 if node[ITEM] >= m else 0
        at = node[START]
        for other in range(node[START], node[BRANCHES]):
            if costs[other] < costs[at]:
                at = other
        if node[START] == node[BRANCHES] or costs[at] > node[SLACK + layer]:
            owner[node[ITEM]] = SKIPPED
            node[SPENT + layer] += skips[depth, node[ITEM]]
            first = node[BRANCHES]
            last = node[END]
            entering = True
            continue
        column, cost = live[at], costs[at]
        live[at], costs[at] = live[node[START]], costs[node[START]]
        node[START] += 1
        child = nodes[depth + 1]
        child[SHARED], child[WAITING] = 0, node[WAITING]
        if node[SHARED]:
            # The two cheapest children hold most of the work, so they are shared in turn.
            child[SHARED] = node[SHARED] <= 2 and depth < 3
            node[SHARED] = node[SHARED] + 1
            turn = turn + 1
            if not child[SHARED] and turn % part[1] != part[0]:
                continue
        # 4. Make the child, which sees only the columns that its slack can afford.
        node[TAKEN] = column
        for field in range(SLACK):
            child[field] = node[field]
        child[SPENT + layer] += cost
        child[LEFT + layer] -= 1
        child[START] = node[END]
        for kind in range(len(counts)):
            wanted[depth + 1, kind] = wanted[depth, kind] - (kind == kinds[column])
        for item in range(2 * m):
            skips[depth + 1, item], owners[depth + 1, item] = skips[depth, item], owner[item]
        for place in range(k):
            chosen[depth, place] = items[column, place]
            if items[column, place] >= 0:
                owners[depth + 1, items[column, place]] = depth
        if ends.shape[1]:
            link(ends[depth], ends[depth + 1], depth, neighbours(items, column, owner))
        other = min(node[SLACK + 1 - layer], limit - child[SPENT] - child[SPENT + 1])
        most = max(node[SLACK + layer] - cost, 0 if node[WAITING] else other)
        first, last = node[BRANCHES], node[STOPS + min(most >> node[WIDTH], BUCKETS)]
        depth = depth + 1
        entering = True
    return least, max(budget, 0)
