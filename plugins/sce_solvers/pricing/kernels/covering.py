"""Branch and bound over committees whose grade is that of their worst-off voter.

It branches on who represents the voter whose cheapest representative is dearest.
"""

from typing import NamedTuple

import numpy as np

from ...instance.rows import Rows
from ...instance.vector import raised
from ...shared.arrays import Ints1, Ints2, NarrowInts2
from ...shared.borrowing import borrowed
from ...shared.jit.kernels import kernel, subroutine
from .heap import keep


class Wanted(NamedTuple):
    """A committee's value is `worths[grade]`, which never falls, less its `prices`.

    Attributes:
        people: Those who may serve, from the cheapest.
        required: Those who must.
        lowest: The lowest grade that counts.
        stop: End as soon as the room for committees is full.
    """

    worths: Ints1
    prices: Ints1
    people: Ints1
    required: Ints1
    lowest: int
    threshold: int
    stop: bool


@subroutine
def _choose(
    grades: NarrowInts2, best: Ints1, wanted: Wanted, free: Ints1, left: int, spare: int
) -> int:
    """Whom to branch on, or -1 if no `left` more members make worth − price reach −`spare`."""
    prices = wanted.prices
    cheapest = 0
    if len(free) < left:
        return -1
    for place in range(left):
        cheapest += prices[free[place]]
    # Premise: no seats cost less than the cheapest, so a lower grade is not worth enough.
    grade = wanted.lowest
    while grade < len(wanted.worths) and wanted.worths[grade] + spare < cheapest:
        grade += 1
    if grade == len(wanted.worths):
        return -1
    latest = 0
    for voter in range(len(best)):
        if best[voter] < grade:
            place = 0
            while place < len(free) and grades[free[place], voter] < grade:
                place += 1
            if place == len(free):
                return -1
            latest = max(latest, place)
    dearer = max(prices[free[latest]] - prices[free[left - 1]], 0)
    return int(free[latest]) if wanted.worths[-1] + spare >= cheapest + dearer else -1


@kernel
def cover(
    grades: NarrowInts2,
    rows: Rows,
    wanted: Wanted,
    budget: int,
    flag: Ints1,
    found: Ints2,
) -> tuple[int, int, int]:
    """Fill `found` with the best committees that reach the threshold, each as members and a grade.

    Returns the number found, the value from which none is missing, and the budget left, which is
    below 0 if the search was cut short.
    """
    grades, rows, wanted, flag, found = borrowed((grades, rows, wanted, flag, found))
    m = len(grades)
    voters = grades.shape[1]
    k = found.shape[1] - 1
    best = np.zeros((k + 1, voters), np.int64)
    room = np.empty((k + 1, len(rows.most)), np.int64)
    path = np.empty(k + 1, np.int64)
    paid = np.zeros(k + 1, np.int64)
    free = np.empty(m, np.int64)
    # The depth from which a candidate is in the committee or shut out of it.
    closed = np.full(m, k + 1, np.int64)
    relief = np.zeros(len(rows.most), np.int64)
    for r in range(len(rows.most)):
        room[0, r] = rows.most[r]
        for c in wanted.people:
            relief[r] = max(relief[r], -rows.coefficients[r, c])
    heap = np.empty((len(found), 2), np.int64)
    threshold = wanted.threshold
    fixed = len(wanted.required)
    count = depth = 0
    while True:
        budget -= 30 + 2 * m + 4 * voters
        if budget < 0 or raised(flag):
            return count, threshold, -1
        c = -1
        left = k - depth
        possible = True
        for r in range(len(rows.most)):
            possible = possible and room[depth, r] + left * relief[r] >= 0
        if depth < fixed:
            c = wanted.required[depth]
        elif possible and left:
            length = 0
            for other in wanted.people:
                free[length], length = other, length + (closed[other] > depth)
            c = _choose(grades, best[depth], wanted, free[:length], left, -paid[depth] - threshold)
        elif possible:
            grade = len(wanted.worths) - 1
            for voter in range(voters):
                grade = min(grade, best[k, voter])
            if grade >= wanted.lowest and wanted.worths[grade] - paid[k] >= threshold:
                path[k] = grade
                count = keep(heap, count, wanted.worths[grade] - paid[k], found, path)
                if count == len(heap):
                    if wanted.stop:
                        return count, threshold, -1
                    threshold = heap[0, 0] + 1
        if c >= 0:
            path[depth], closed[c], paid[depth + 1] = c, depth, paid[depth] + wanted.prices[c]
            for voter in range(voters):
                best[depth + 1, voter] = max(best[depth, voter], grades[c, voter])
            for r in range(len(rows.most)):
                room[depth + 1, r] = room[depth, r] - rows.coefficients[r, c]
            depth += 1
            continue
        if depth == fixed:
            return count, threshold, budget
        for other in range(m if left else 0):
            closed[other] = k + 1 if closed[other] >= depth else closed[other]
        depth -= 1
