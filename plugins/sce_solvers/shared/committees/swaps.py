"""Kernels that add and swap members: for a first series, for new columns, and for dominance."""

import numpy as np

from ..arrays import Ints1, Ints2
from ..jit.kernels import kernel, leaf
from .bounds import worth
from .rows import Rows
from .tree import Task
from .vector import BLOCK, SUM, Packed, add, gain, load, raised


@leaf
def excess(rows: Rows, members: Ints1) -> int:
    """By how much a committee breaks the rows."""
    total = 0
    for r in range(len(rows.most)):
        over = -rows.most[r]
        for c in members:
            over += rows.coefficients[r, c] if c >= 0 else 0
        total += max(over, 0)
    return total


@kernel
def greedy(
    scorer: Packed, states: int, singles: Ints1, turns: Ints1, flag: Ints1, committees: Ints2
) -> None:
    """Fill the seats in the order `turns`, each with the unused candidate who adds most."""
    k = committees.shape[1]
    used = np.zeros(len(singles), np.int64)
    for seat in turns:
        members = committees[seat // k]
        state = load(scorer, states, members, k)[1]
        best, choice = -1, -1
        for c in range(len(singles)):
            if not used[c] and singles[c] > best:
                added = gain(scorer, state, c)
                if added > best:
                    best, choice = added, c
                if raised(flag):
                    break
        members[seat % k], used[choice] = choice, 1


@kernel
def undominated(
    plain: Packed, states: int, rows: Rows, seats: int, flag: Ints1, kept: Ints1
) -> int:
    """List in `kept` the candidates who can matter, and return how many they are.

    Premise: a series has at most `seats` members, so of that many who each serve every voter at
    least as well as c, and weigh no more in any row, one is always free to take c's place.
    """
    state, count = states + plain[2] * BLOCK, 0
    better = np.zeros(len(kept), np.int64)
    for c in range(len(kept)):
        if better[c] >= seats:
            continue
        kept[count] = c
        count += 1
        if count > (4 * seats + 100) * (1 + len(rows.most)) or raised(flag):
            continue
        add(plain, state, states, c)
        own = gain(plain, state, c) if plain[0] == SUM else 0
        for later in range(c + 1, len(kept)):
            replaces = better[later] < seats and gain(plain, state, later) <= own
            for r in range(len(rows.most) if replaces else 0):
                replaces = replaces and rows.coefficients[r, c] <= rows.coefficients[r, later]
            better[later] += replaces
    return count


@kernel
def climb(
    scorer: Packed,
    states: int,
    singles: Ints1,
    task: Task,
    rows: Rows,
    flag: Ints1,
    starts: Ints2,
    found: Ints2,
) -> int:
    """Swap members of each start while its value rises, and note columns that reach the threshold.

    Below the least score, the task's first line says what falling short costs. Returns the number
    of rows written to `found`.
    """
    prices, cap, k = task.prices, task.cap, starts.shape[1]
    lines = task.lines[task.line : task.line + 1] if cap == task.least else task.lines
    slope, intercept = task.lines[task.line, 0], task.lines[task.line, 1]
    inside, count = np.zeros(len(prices) + 1, np.int64), 0
    for start in range(len(starts)):
        members, paid = starts[start], 0
        for c in members:
            inside[c] = 1
            paid += prices[c] if c >= 0 else 0
        value = worth(lines, min(load(scorer, states, members, k)[0], cap)) - paid
        place, idle = start % k, 0
        while idle < k and not raised(flag):
            old = members[place]
            score, state = load(scorer, states, members, place)
            rest = paid - (prices[old] if old >= 0 else 0)
            choice, reached = old, 0
            for i in range(-1 if task.partial and score else 0, len(task.people)):
                c = task.people[i] if i >= 0 else -1
                total, cost = score, rest
                if c >= 0:
                    cost += prices[c]
                    if (
                        inside[c]
                        or slope * min(score + singles[c], cap) + intercept - cost <= value
                    ):
                        continue
                    total += gain(scorer, state, c)
                if slope * min(total, cap) + intercept - cost > value:
                    members[place], rise = c, worth(lines, min(total, cap)) - cost - value
                    if rise > 0 and not excess(rows, members):
                        choice, reached, value = c, total, value + rise
            members[place] = choice
            idle += 1
            if choice != old:
                inside[old], inside[choice] = 0, 1
                paid, idle = rest + (prices[choice] if choice >= 0 else 0), 1
                if reached >= task.least and value >= task.threshold and count < len(found):
                    for i in range(k):
                        found[count, i] = members[i]
                    count += 1
            place = (place + 1) % k
        for c in members:
            inside[c] = 0
    return count
