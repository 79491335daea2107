"""Finding committees that beat their price by swapping members, for many stages in one call."""

from typing import NamedTuple

import numpy as np

from ...instance.aim import lowest_line, reached, worth
from ...instance.rows import Rows
from ...instance.vector import Packed, gain, load, raised
from ...shared.arrays import Bools3, Floats1, Floats2, Ints1, Ints2
from ...shared.borrowing import borrowed
from ...shared.jit.kernels import kernel, leaf

_NONE = -1e300


class Duals(NamedTuple):
    """A committee gains its stage's weight times its worth, less its prices and a threshold.

    Attributes:
        lines: The worth of a score is the lowest of these.
        floors: By stage, the lowest score that counts.
        prices: By stage and candidate.
        thresholds: By stage, and by the number of `levels` that the score reaches.
        penalty: What a point below the floor costs on the way, or 0 to try several rates.
        partial: A seat may stay empty.
    """

    lines: Ints2
    weights: Floats1
    floors: Ints1
    levels: Ints1
    prices: Floats2
    thresholds: Floats2
    penalty: float = 0.0
    partial: bool = False


@leaf
def _value(duals: Duals, stage: int, score: int, earned: float, penalty: float) -> float:
    """The gain of a committee whose worth is `earned`, before it pays its members."""
    short = max(duals.floors[stage] - score, 0)
    threshold = duals.thresholds[stage, reached(duals.levels, score)]
    return float(duals.weights[stage] * earned - threshold - penalty * short)


@leaf
def _overflow(rows: Rows, room: Ints1, c: int) -> int:
    """By how much c, or nobody, breaks the rows that have this much room left."""
    total = 0
    for r in range(len(room)):
        total += max((rows.coefficients[r, c] if c >= 0 else 0) - room[r], 0)
    return total


@leaf
def _others(rows: Rows, prices: Floats1, members: Ints1, room: Ints1) -> tuple[int, float]:
    """The empty seats, and what the members cost. `room` gets what they leave of each row."""
    empty = 0
    paid = 0.0
    for r in range(len(room)):
        room[r] = rows.most[r]
    for c in members:
        empty += c < 0
        paid += prices[c] if c >= 0 else 0.0
        for r in range(len(room) if c >= 0 else 0):
            room[r] -= rows.coefficients[r, c]
    return empty, paid


@kernel
def climb(
    scorer: Packed,
    states: int,
    singles: Ints1,
    rows: Rows,
    duals: Duals,
    cells: Bools3,
    starts: Ints2,
    flag: Ints1,
    found: Ints2,
) -> tuple[int, int]:
    """Each start is members, or -1 for none, and then a stage. A find is members and a score.

    Returns the number found, and the number of marginal gains worked out.
    """
    singles, rows, duals, cells, starts, flag, found = borrowed(
        (singles, rows, duals, cells, starts, flag, found)
    )
    k = starts.shape[1] - 1
    count = gains = 0
    inside = np.zeros(len(singles) + 1, np.int64)
    room = np.empty(len(rows.most), np.int64)
    for start in range(len(starts)):
        # 1. Seat those who must serve, and choose the penalty, as no one rate suits all starts.
        members = starts[start, :k]
        stage = starts[start, k]
        prices = duals.prices[stage]
        floor = duals.floors[stage]
        bare = members[0] < 0 and not duals.partial
        place = 0 if bare else start % k
        dearest = 1e-9
        for c in range(len(singles) if bare or (floor and not duals.penalty) else 0):
            dearest = max(dearest, abs(prices[c]))
            if bare and not cells[stage, c, 0]:
                members[place] = c
                place = (place + 1) % k
        penalty = duals.penalty or (1 + 3 * (start % 3) ** 2) * k * dearest / max(floor, 1)
        for c in members:
            inside[c] = 1
        idle = 0
        for _ in range(6 * k):
            # 2. Take the next seat whose member may leave, until a whole round changes nothing.
            seat = place
            old = members[seat]
            place = (place + 1) % k
            idle += 1
            if idle > k or raised(flag):
                break
            if old >= 0 and not cells[stage, old, 0]:
                continue
            members[seat] = -1
            base, state = load(scorer, states, members, k)
            empty, paid = _others(rows, prices, members, room)
            gains += 2 * k

            # 3. Rate the seat as it was, and as it would be empty.
            choice = old
            score = base + (gain(scorer, state, old) if old >= 0 else 0)
            best = _NONE
            broken = 2**62
            if old >= 0 or duals.partial:
                best = _value(duals, stage, score, worth(duals.lines, score), penalty)
                best -= prices[old] if old >= 0 else 0.0
                broken = _overflow(rows, room, old)
            line = lowest_line(duals.lines, score if best > _NONE else max(score, floor))
            if duals.partial and base and not _overflow(rows, room, -1):
                value = _value(duals, stage, base, worth(duals.lines, base), penalty)
                if value > best:
                    choice = -1
                    score = base
                    best = value
                    broken = 0

            # 4. Try everyone else. Meeting the rows comes first. Most fail on their score alone.
            slope, intercept = float(duals.lines[line, 0]), float(duals.lines[line, 1])
            for c in range(len(singles)):
                most = base + singles[c]
                hope = _value(duals, stage, most, slope * most + intercept, penalty) - prices[c]
                if (hope <= best and not broken) or inside[c] or not cells[stage, c, 1]:
                    continue
                over = _overflow(rows, room, c)
                if over > broken:
                    continue
                total = base + gain(scorer, state, c)
                gains += 1
                if (
                    _value(duals, stage, total, slope * total + intercept, penalty) - prices[c]
                    <= best
                    and over == broken
                ):
                    continue
                value = _value(duals, stage, total, worth(duals.lines, total), penalty) - prices[c]
                if value > best or over < broken:
                    choice = c
                    score = total
                    best = value
                    broken = over

            # 5. Note a new committee that gains.
            members[seat] = choice
            if choice == old:
                continue
            inside[old] = 0
            inside[choice] = 1
            idle = 1
            whole = duals.partial or empty == 1
            if whole and not broken and score >= floor and best > paid and count < len(found):
                for at in range(k):
                    found[count, at] = members[at]
                found[count, k] = score
                count += 1
        for c in members:
            inside[c] = 0
    return count, gains
