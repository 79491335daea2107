"""Simulated annealing over legal series. A move trades two candidates over some stages."""

import math
from typing import NamedTuple

import numpy as np

from ...shared.arrays import Bools2, Bools3, Floats1, Floats2, Ints1, Ints2
from ...shared.committees.rows import Rows
from ...shared.committees.vector import Packed, load, raised
from ...shared.inequalities import Inequalities
from ...shared.jit.kernels import kernel, leaf
from .climbing import tangent
from .records import Graph

# The first moves only go up, and measure what a move down would cost.
_TRIALS = 300


class Merit(NamedTuple):
    """A series' merit is its weighted `lines` or, where `width` is above 0, a soft minimum.

    `popular` lists the candidates from the best, and `toll` is the work of rating a committee.
    """

    lines: Floats2
    weights: Floats1
    width: float
    popular: Ints1
    toll: int


@leaf
def _draw(seed: Ints1, count: int) -> int:
    seed[0] = seed[0] * 48271 % 2147483647
    return int(seed[0] * count >> 31)


@leaf
def _legal(graph: Graph, cells: Bools3, seated: Bools2, c: int) -> bool:
    kind, state = graph.kind[c], 0
    for stage in range(len(cells)):
        serves = 1 if seated[c, stage] else 0
        state = graph.moves[kind, state, serves]
        if state < 0 or not cells[stage, c, serves]:
            return False
    return bool(graph.final[kind, state])


@leaf
def _holds(sides: Inequalities, rows: Rows, seated: Bools2, members: Ints2) -> bool:
    for r in range(len(rows.most)):
        for stage in range(len(members)):
            left = rows.most[r]
            for c in members[stage]:
                left -= rows.coefficients[r, c]
            if left < 0:
                return False
    for r in range(len(sides.most)):
        left = sides.most[r]
        for i in range(sides.first[r], sides.first[r + 1]):
            c, stage = sides.who[i], sides.stage[i]
            if seated[c, stage] and not (sides.starts[i] and stage and seated[c, stage - 1]):
                left -= sides.value[i]
        if left < 0:
            return False
    return True


@leaf
def _trade(seated: Bools2, members: Ints2, move: Ints1) -> None:
    """A move is two candidates, a first stage and an end. Made again, it is undone."""
    one, other = move[0], move[1]
    for stage in range(move[2], move[3]):
        if seated[one, stage] != seated[other, stage]:
            seated[one, stage], seated[other, stage] = seated[other, stage], seated[one, stage]
            for seat in range(members.shape[1]):
                if members[stage, seat] == one or members[stage, seat] == other:
                    members[stage, seat] = one + other - members[stage, seat]


@leaf
def _propose(seated: Bools2, members: Ints2, popular: Ints1, seed: Ints1, move: Ints1) -> None:
    """Choose whom to trade with and where, given who leaves and a stage in `move`."""
    one, stage, (count, k) = move[0], move[2], members.shape
    start = end = stage
    while start and seated[one, start - 1]:
        start -= 1
    while end < count and seated[one, end]:
        end += 1
    kind = _draw(seed, 10)
    if kind < 2:
        move[1] = members[max(start - 1, 0) if kind else min(end, count - 1), _draw(seed, k)]
    elif kind < 7:
        move[1] = members[_draw(seed, count), _draw(seed, k)]
    else:
        move[1] = popular[
            _draw(seed, 1 + max(_draw(seed, len(popular)), _draw(seed, len(popular))))
        ]
    way = _draw(seed, 3) + 3 if kind < 2 else _draw(seed, 9)
    move[2] = start if way in (3, 5) else stage if way in (4, 6, 7) else 0
    move[3] = end if way in (3, 4) else stage + 1 if way in (5, 6, 8) else count


@leaf
def _merit(merit: Merit, scores: Ints1, worths: Floats1) -> tuple[float, float]:
    """What the search follows, and what its best series is judged by."""
    total, lowest = 0.0, scores[0]
    for stage in range(len(scores)):
        total, lowest = total + worths[stage], min(lowest, scores[stage])
    if not merit.width:
        return total, total
    soft = -merit.width * math.log(total)
    return soft, lowest + 1e-4 * soft


@kernel
def anneal(
    scorer: Packed,
    states: int,
    graph: Graph,
    cells: Bools3,
    rules: tuple[Inequalities, Rows],
    merit: Merit,
    run: tuple[int, int, float],
    flag: Ints1,
    best: Ints2,
) -> None:
    """Improve the legal series in `best`. `run` is a seed, a budget and the first temperature."""
    (count, k), budget, seed = best.shape, run[1], np.empty(1, np.int64)
    members, seated = np.empty((count, k), np.int64), np.zeros((cells.shape[1], count), np.bool_)
    scores, worths = np.empty((2, count), np.int64), np.empty((2, count), np.float64)
    moves, dirty = np.zeros((2, 4), np.int64), np.empty(count, np.bool_)
    for stage in range(count):
        for seat in range(k):
            members[stage, seat], seated[best[stage, seat], stage] = best[stage, seat], True
    seed[0], centre = 1 + run[0] * 7919, load(scorer, states, members[0], k)[0]
    made, trials, scale, now, record = 0, -1, 0.0, -1e300, -1e300
    checks = len(rules[0].who) + len(rules[1].most) * members.size
    while budget > 0 and not raised(flag):
        fine = True
        if trials >= 0:
            made, budget = 1, budget - 80 - 6 * count
            moves[0, 2] = _draw(seed, count)
            moves[0, 0] = members[moves[0, 2], _draw(seed, k)]
            _propose(seated, members, merit.popular, seed, moves[0])
            one, other = moves[0, 0], moves[0, 1]
            for stage in range(count):
                inside = moves[0, 2] <= stage < moves[0, 3]
                dirty[stage] = inside and seated[one, stage] != seated[other, stage]
            _trade(seated, members, moves[0])
            fine = one != other and _legal(graph, cells, seated, one)
            if fine and not _legal(graph, cells, seated, other):
                # The newcomer's other seats may go to a third candidate.
                early = _draw(seed, 2) == 0
                third = merit.popular[_draw(seed, len(merit.popular))]
                moves[1, 0], moves[1, 1], made = other, third, 2
                moves[1, 2], moves[1, 3] = (0, moves[0, 2]) if early else (moves[0, 3], count)
                for stage in range(moves[1, 2], moves[1, 3]):
                    dirty[stage] = seated[other, stage] != seated[third, stage]
                _trade(seated, members, moves[1])
                fine = _legal(graph, cells, seated, other) and _legal(graph, cells, seated, third)
            budget -= checks * fine
            fine = fine and _holds(rules[0], rules[1], seated, members)
        for stage in range(count if fine else 0):
            scores[1, stage], worths[1, stage] = scores[0, stage], worths[0, stage]
            if trials < 0 or dirty[stage]:
                score, budget = load(scorer, states, members[stage], k)[0], budget - merit.toll
                if merit.width:
                    worth = math.exp(min(max((centre - score) / merit.width, -600.0), 600.0))
                else:
                    slope, intercept = tangent(merit.lines, score)
                    worth = merit.weights[stage] * (slope * score + intercept)
                scores[1, stage], worths[1, stage] = score, worth
        if fine:
            value, mark = _merit(merit, scores[1], worths[1])
            trials, heat = trials + 1, 0.0
            if trials <= _TRIALS:
                scale += max(now - value, 0.0) / _TRIALS
            elif value < now:
                heat = scale * run[2] * math.exp(4.0 * (budget / run[1] - 1))
                heat *= -math.log((_draw(seed, 2**30) + 1) / 2**30)
            fine = value >= now - heat
            if fine:
                now = value
                for stage in range(count):
                    scores[0, stage], worths[0, stage] = scores[1, stage], worths[1, stage]
                    for seat in range(k if mark > record else 0):
                        best[stage, seat] = members[stage, seat]
                record = max(record, mark)
        for undone in range(0 if fine else made):
            _trade(seated, members, moves[made - 1 - undone])
