"""One stage of the beam: each beginning of a series goes on with each committee on offer."""

from typing import NamedTuple

import numpy as np

from ....instance.vector import raised
from ....shared.arrays import Bools2, Floats1, Floats3, Ints1, Ints2, Ints3
from ....shared.borrowing import borrowed
from ....shared.jit.kernels import kernel, leaf


class Arcs(NamedTuple):
    """By candidate, state and way (rests, serves): the next state, the loss and the promise.

    `starts[c]` is added to the rows' sums when c serves in a state that is not `serving`.
    """

    moves: Ints3
    losses: Ints3
    promises: Floats3
    serving: Bools2
    starts: Ints2


class Offers(NamedTuple):
    """Committees by rising loss, and what each `adds` to the rows' sums."""

    members: Ints2
    losses: Ints1
    promises: Floats1
    adds: Ints2


class Sums(NamedTuple):
    """By row: a sum up to `safe` can no longer break it, and one above `most` must.

    Each unit of slack loses the row's rate.
    """

    safe: Ints1
    most: Ints1
    rates: Ints1


class Beginnings(NamedTuple):
    """A state has each candidate's, and then each row's sum. An origin is a parent and an offer."""

    states: Ints2
    losses: Ints1
    promises: Floats1
    origins: Ints2


@leaf
def _slot(table: Ints1, states: Ints2, new: int) -> int:
    """The place in a hash table of an equal state, or else a free one."""
    code = 0
    for value in states[new]:
        code = (code * 1_000_003 + (value & 0xFFFFFFFF)) & 0x3FFFFFFFFFF
    slot = ((code ^ code >> 21) * 1_000_003 >> 12) & (len(table) - 1)
    while table[slot] >= 0:
        differs = False
        for i in range(states.shape[1]):
            differs |= states[table[slot], i] != states[new, i]
        if not differs:
            break
        slot = (slot + 1) & (len(table) - 1)
    return slot


@leaf
def _follow(
    arcs: Arcs, offers: Offers, j: int, sums: Sums, before: Ints1, after: Ints1, gap: int
) -> int:
    """Fill in the state after offer j. Returns what the rows lose, or more than the gap."""
    m = len(arcs.moves)
    for c in range(m):
        after[c] = arcs.moves[c, before[c], 0]
    for c in offers.members[j]:
        after[c] = arcs.moves[c, before[c], 1]
    loss = 0
    for row in range(len(sums.most)):
        total = before[m + row] + offers.adds[j, row]
        for c in offers.members[j]:
            total += 0 if arcs.serving[c, before[c]] else arcs.starts[c, row]
        if total > sums.most[row]:
            return gap + 1
        # Premise: what a sum lacks of `safe` is slack in every series, and is lost only once.
        after[m + row] = max(total, sums.safe[row])
        loss += sums.rates[row] * (after[m + row] - total)
    return loss


@kernel
def extend(
    stage: tuple[Arcs, Offers, Sums],
    parents: Beginnings,
    children: Beginnings,
    done: tuple[int, int],
    limits: tuple[int, float],
    flag: Ints1,
) -> tuple[int, int, int]:
    """Go on from so many parents and children, while there is room. Returns both, and the work.

    `limits` is the gap, and the least promise.
    """
    stage, parents, children, flag = borrowed((stage, parents, children, flag))
    arcs, offers, sums = stage
    (parent, count), (gap, least) = done, limits
    m, width = len(arcs.moves), children.states.shape[1]
    size = 1
    while size < 2 * len(children.losses):
        size *= 2
    table = np.empty(size, np.int64)
    for slot in range(size):
        table[slot] = -1
    for child in range(count):
        table[_slot(table, children.states, child)] = child
    losses, promises = np.empty(m, np.int64), np.empty(m, np.float64)
    work = size + 3 * count * width
    last = len(children.losses) - len(offers.losses)
    while parent < len(parents.losses) and count <= last and not raised(flag):
        before = parents.states[parent]
        resting, hope = parents.losses[parent], parents.promises[parent]
        for c in range(m):
            at = before[c]
            resting += arcs.losses[c, at, 0]
            hope += arcs.promises[c, at, 0]
            losses[c] = arcs.losses[c, at, 1] - arcs.losses[c, at, 0]
            promises[c] = arcs.promises[c, at, 1] - arcs.promises[c, at, 0]
        work += 20 + 3 * m
        for j in range(len(offers.losses)):
            if parents.losses[parent] + offers.losses[j] > gap:
                break
            loss, promise = resting + offers.losses[j], hope + offers.promises[j]
            for seat in range(offers.members.shape[1]):
                loss += losses[offers.members[j, seat]]
                promise += promises[offers.members[j, seat]]
            work += 1 + offers.members.shape[1]
            if (loss > gap) | (promise < least):
                continue
            work += 40 + 4 * width
            loss += _follow(arcs, offers, j, sums, before, children.states[count], gap)
            if loss > gap:
                continue
            slot = _slot(table, children.states, count)
            if table[slot] < 0:
                table[slot] = count
                count += 1
            # Premise: the same can follow equal states, so the one that has lost less will do.
            elif children.losses[table[slot]] <= loss:
                continue
            child = table[slot]
            children.losses[child], children.promises[child] = loss, promise
            children.origins[child, 0], children.origins[child, 1] = parent, j
        parent += 1
    return parent, count, work
