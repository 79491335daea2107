"""What the seats still open at a node of the search can add, and who can fill them.

A table has a row for each field below, and a column for each candidate still in question.
Premise: the score is submodular, so candidates add no more together than their gains' sum.
"""

from ...shared.arrays import Ints1, Ints2
from ...shared.jit.kernels import leaf, subroutine

NONE = -(2**62)
# The candidate, and what they add: to the score, to the value along the node's line, and to the
# value in the relaxation over voters. REACH is what they add together with all who follow.
# REST sums the best nets that follow, one for each further seat, and CUT is the least of those.
WHO, GAIN, NET, RELAXED, REACH, REST, CUT, KEY = range(8)
FIELDS = 8


@leaf
def insert(top: Ints1, take: int, value: int) -> None:
    """Put a value among the `take` largest so far, which are in falling order."""
    place = take - 1
    if value > top[place]:
        while place and top[place - 1] < value:
            top[place] = top[place - 1]
            place -= 1
        top[place] = value


@leaf
def largest(values: Ints1, take: int, partial: bool, top: Ints1) -> int:
    """The sum of the `take` largest values, left in `top`, or NONE if there are too few.

    With `partial`, a seat may stay empty and add 0.
    """
    for place in range(take):
        top[place] = 0 if partial else NONE
    for value in values:
        insert(top, take, value)
    if top[take - 1] == NONE:
        return NONE
    total = 0
    for place in range(take):
        total += top[place]
    return total


@leaf
def sift(table: Ints2, values: Ints1, take: int, partial: bool, need: int, top: Ints1) -> int:
    """Keep those who are among some `take` whose values add up to `need`. Returns how many."""
    total = largest(values, take, partial, top)
    kept = 0
    if total < need:
        return 0
    least = top[take - 1] - (total - need)
    for i in range(len(values)):
        if values[i] >= least:
            for field in range(REACH):
                table[field, kept] = table[field, i]
            kept += 1
    return kept


@subroutine
def best_line(
    table: Ints2,
    prices: Ints1,
    lines: Ints2,
    node: tuple[int, int, int, int, int],
    partial: bool,
    need: int,
    top: Ints1,
) -> int:
    """Gallop and bisect for the line that bounds a node best, or -1 if one is below `need`.

    `node` is (candidates, open seats, score, the line to try first, tries).
    """
    n, take, score, j, tries = node
    low = 0
    high = len(lines) - 1
    step = 1
    best = j
    lowest = -NONE
    for _ in range(tries):
        for i in range(n):
            table[NET, i] = lines[j, 0] * table[GAIN, i] - prices[table[WHO, i]]
        total = largest(table[NET, :n], take, partial, top)
        bound = total + lines[j, 0] * score + lines[j, 1]
        if total == NONE or bound < need:
            return -1
        if bound < lowest:
            best = j
            lowest = bound
        reached = score
        left = take
        for i in range(n):
            if left and table[NET, i] >= top[take - 1]:
                reached = reached + table[GAIN, i]
                left = left - 1
        here = lines[j, 0] * reached + lines[j, 1]
        if j < high and lines[j + 1, 0] * reached + lines[j + 1, 1] < here:
            low = j + 1
            j = min(j + step, (low + high + 1) // 2)
        elif j > low and lines[j - 1, 0] * reached + lines[j - 1, 1] < here:
            high = j - 1
            j = max(j - step, (low + high) // 2)
        else:
            break
        step *= 2
    return best


@leaf
def sort_into(target: Ints2, table: Ints2, n: int, slope: int) -> None:
    """Copy the candidates, first those who add most, since the bound overrates them most.

    Their nets count as much as their gains at `slope`, or with a slope of 0 not at all. It is a
    Shell sort, as they come nearly in order.
    """
    keys = target[KEY]
    order = table[KEY]
    gap = 1
    for i in range(n):
        keys[i] = table[NET, i] + slope * table[GAIN, i] if slope else table[GAIN, i]
        order[i] = i
    while 12 * gap < n:
        gap = 3 * gap + 1
    while gap:
        for i in range(gap, n):
            key = keys[i]
            index = order[i]
            at = i
            while at >= gap and keys[at - gap] < key:
                keys[at], order[at] = keys[at - gap], order[at - gap]
                at -= gap
            keys[at], order[at] = key, index
        gap //= 3
    for i in range(n):
        for field in range(REACH):
            target[field, i] = table[field, order[i]]


@leaf
def sum_rests(table: Ints2, n: int, take: int, partial: bool, top: Ints1) -> None:
    """Work out REST and CUT, for `take` further seats. Without enough candidates, REST is NONE."""
    for place in range(take):
        top[place] = 0 if partial else NONE
    total = 0
    missing = 0 if partial else take
    for i in range(n - 1, -1, -1):
        table[REST, i], table[CUT, i] = NONE if missing else total, top[take - 1]
        if table[NET, i] > top[take - 1]:
            total += table[NET, i] - (0 if missing else top[take - 1])
            missing = max(missing - 1, 0)
            insert(top, take, table[NET, i])
