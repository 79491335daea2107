"""Finding committees that beat their price by swapping members, for all stages in one call."""

from typing import NamedTuple

import numpy as np

from ...shared.arrays import Bools3, Floats1, Floats2, Ints1, Ints2
from ...shared.committees.rows import Rows
from ...shared.committees.vector import Packed, gain, load, raised
from ...shared.jit.kernels import kernel, leaf
from .records import reached


class Market(NamedTuple):
    """A committee gains weight·(the lowest of `lines` at its score), less seats and a hurdle.

    `hurdles[stage]` goes by the number of `levels` that the score reaches.
    """

    lines: Floats2
    weights: Floats1
    floors: Ints1
    levels: Ints1
    seats: Floats2
    hurdles: Floats2


@leaf
def tangent(lines: Floats2, score: int) -> tuple[float, float]:
    best = 0
    for i in range(1, len(lines)):
        if (lines[i, 0] - lines[best, 0]) * score < lines[best, 1] - lines[i, 1]:
            best = i
    return lines[best, 0], lines[best, 1]


@kernel
def climb(
    scorer: Packed,
    states: int,
    singles: Ints1,
    rows: Rows,
    market: Market,
    cells: Bools3,
    starts: Ints2,
    flag: Ints1,
    found: Ints2,
) -> tuple[int, int]:
    """Each start is members, or -1 for none, and then a stage. A find is members and a score.

    Returns the number found, and the number of marginal gains worked out.
    """
    k, m, count, gains = starts.shape[1] - 1, len(singles), 0, 0
    inside, room = np.zeros(m + 1, np.int64), np.empty(len(rows.most), np.int64)
    for start in range(len(starts)):
        members, stage = starts[start, :k], starts[start, k]
        seats, floor, dearest, empty = market.seats[stage], market.floors[stage], 1e-9, 0
        for c in range(m):
            dearest = max(dearest, abs(seats[c]))
            if members[k - 1] < 0 and not cells[stage, c, 0]:
                members[empty], empty = c, empty + 1
        for c in members:
            inside[c] = 1
        # What a point below the floor costs. Starts differ in it, as no one rate suits them all.
        penalty = (1 + 3 * (start % 3) ** 2) * k * dearest / max(floor, 1)
        place, idle = empty % k, 0
        score = load(scorer, states, members, k)[0]
        for _ in range(5 * k):
            old, place, idle = members[place], (place + 1) % k, idle + 1
            if idle > k or raised(flag):
                break
            if old >= 0 and not cells[stage, old, 0]:
                continue
            seat = (place + k - 1) % k
            slope, intercept = tangent(market.lines, score if old >= 0 else floor + 2**40)
            slope, intercept = slope * market.weights[stage], intercept * market.weights[stage]
            base, state = load(scorer, states, members, seat)
            members[seat], inside[old], whole = -1, 0, 0
            for r in range(len(room)):
                room[r] = rows.most[r]
            for c in members:
                if c >= 0:
                    whole, intercept = whole + 1, intercept - seats[c]
                    for r in range(len(room)):
                        room[r] -= rows.coefficients[r, c]
            choice, best, noted, note, noted_score = -1, -1e300, 0.0, -1, 0
            for i in range(-1 if old >= 0 else 0, m):
                c = i if i >= 0 else old
                if inside[c] or not cells[stage, c, 1] or (i >= 0 and c == old):
                    continue
                total, rest, excess = base + singles[c], intercept - seats[c], 0
                for r in range(len(room)):
                    excess += max(rows.coefficients[r, c] - room[r], 0)
                for exact in range(2):
                    value = slope * total + rest
                    value -= market.hurdles[stage, reached(market.levels, total)]
                    merit = value - penalty * max(floor - total, 0) - 1e6 * excess
                    good = value > noted and total >= floor and not excess and whole == k - 1
                    if merit <= best + 1e-12 and not good:
                        break
                    if not exact:
                        total, gains = base + gain(scorer, state, c), gains + 1
                        continue
                    if merit > best + 1e-12:
                        choice, best, score = c, merit, total
                    if good:
                        note, noted, noted_score = c, value, total
            if note >= 0 and (note != old or idle == k) and count < len(found):
                for at in range(k):
                    found[count, at] = note if at == seat else members[at]
                found[count, k], count = noted_score, count + 1
            members[seat], inside[choice], gains = choice, 1, gains + 2 * k
            idle = idle if choice == old else 1
        for c in members:
            inside[c] = 0
    return count, gains
