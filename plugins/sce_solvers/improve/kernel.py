"""Simulated annealing over legal series. A move trades two candidates over some stages."""

import math
from typing import NamedTuple

import numpy as np

from ..instance.aim import Aim, worth
from ..instance.inequalities import Inequalities
from ..instance.rows import Rows
from ..instance.tenures import Graph
from ..instance.vector import Packed, add, gain, raised, vectors
from ..shared.arrays import Bools2, Bools3, Ints1, Ints2
from ..shared.borrowing import borrowed
from ..shared.jit.kernels import kernel, leaf, subroutine

_NONE = -(2**62)
# Fields of the tallies, by stage: the score, by how much the rows are broken, and its changes.
_SCORE, _BREACH, _AGE = range(3)


class Rules(NamedTuple):
    """What a series keeps to. Under the fold, `layers` packings alternate, and else it is 0."""

    graph: Graph
    cells: Bools3
    rows: Rows
    sides: Inequalities
    layers: int


class Landscape(NamedTuple):
    """What makes a series good: the total of its weighted worths or, with no weights, its floors.

    In that case the stages with the highest floor are `lifted`: their worst is to reach it, and
    then to rise. The others are to keep their floors.

    Attributes:
        scorers: By stage, the fields of a `Packed` and the address of its empty state.
        popular: The candidates from the best alone, and each candidate's place among them.
    """

    scorers: Ints2
    lines: Ints2
    aim: Aim
    lifted: Ints1
    popular: Ints2


class Move(NamedTuple):
    """Two candidates trade places at the stages of a range. Made again, it is undone."""

    one: int
    other: int
    first: int
    end: int
    step: int


class _Workspace(NamedTuple):
    """`trial` has the tallies that a move would give, and `cache` what `_rescore` remembers."""

    seed: Ints1
    seated: Bools2
    tallies: Ints2
    trial: Ints2
    changed: Ints1
    cache: Ints2


@leaf
def chance(seed: Ints1) -> float:
    seed[0] = seed[0] * 6364136223846793005 + 1442695040888963407
    return float((seed[0] >> 33) & 0x7FFFFFFF) / 2**31


@leaf
def _below(seed: Ints1, count: int) -> int:
    return int(chance(seed) * count)


@leaf
def _excess(rows: Rows, members: Ints1) -> int:
    """By how much a committee breaks the rows."""
    total = 0
    for r in range(len(rows.most)):
        over = -rows.most[r]
        for c in members:
            over += rows.coefficients[r, c] if c >= 0 else 0
        total += max(over, 0)
    return total


@leaf
def _holds(sides: Inequalities, seated: Bools2) -> bool:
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
def _legal(graph: Graph, cells: Bools3, seated: Bools2, c: int) -> bool:
    kind = graph.kind[c]
    state = 0
    for stage in range(seated.shape[1]):
        serves = 1 if seated[c, stage] else 0
        state = graph.moves[kind, state, serves]
        if state < 0 or not cells[stage, c, serves]:
            return False
    return bool(graph.final[kind, state])


@leaf
def _flip(seated: Bools2, move: Move) -> None:
    for stage in range(move.first, move.end, move.step):
        one, other = seated[move.one, stage], seated[move.other, stage]
        seated[move.one, stage], seated[move.other, stage] = other, one


@leaf
def _reseat(seated: Bools2, members: Ints2, move: Move, changed: Ints1) -> None:
    """Follow a flip in the members. `changed[stage]` gets the seat, or -2 for a second one."""
    for stage in range(move.first, move.end, move.step):
        if seated[move.one, stage] != seated[move.other, stage]:
            for seat in range(members.shape[1]):
                c = members[stage, seat]
                if c == move.one or c == move.other:
                    members[stage, seat] = move.one + move.other - c
                    changed[stage] = seat if changed[stage] in (-1, seat) else -2


@leaf
def _propose(
    members: Ints2, seated: Bools2, popular: Ints2, layers: int, luck: float, seed: Ints1
) -> Move:
    """A member, a partner and a range. With `luck` near 0 the partner is anyone at all."""
    count, k = members.shape
    m = len(seated)
    start = end = stage = _below(seed, count)
    one = members[stage, _below(seed, k)]
    while start and seated[one, start - 1]:
        start -= 1
    while end < count and seated[one, end]:
        end += 1
    way = _below(seed, 9)
    if luck < 0.1:
        other = _below(seed, m)
    elif luck < (0.5 if layers else 0.3):
        # Trades between near equals succeed most.
        place = popular[1, one] + int((chance(seed) - 0.5) * (8 + count * k // 3))
        other = popular[0, min(m - 1, abs(place))]
    elif luck < 0.8:
        other = members[_below(seed, count), _below(seed, k)]
    else:
        # Someone who serves just before or after the run takes it over, or a part of it.
        other = members[max(start - 1, 0) if luck < 0.9 else min(end, count - 1), _below(seed, k)]
        way = 3 + way % 3
    if layers:
        step = 1 + _below(seed, layers)
        return Move(one, other, stage % step, count, step)
    first = start if way in (3, 5) else stage if way in (4, 6, 7) else 0
    last = end if way in (3, 4) else stage + 1 if way in (5, 6, 8) else count
    return Move(one, other, first, last, 1)


@leaf
def _rescore(
    fields: Ints1, target: int, known: Ints1, members: Ints1, seat: int, key: int
) -> tuple[int, int]:
    """A committee's score with a new member in one seat, and the work that it took.

    If `known` has the same key, it has the other members' score too, and `target` their state.
    """
    scorer = Packed(fields[0], fields[1], fields[2], fields[3], fields[4], fields[5])
    gains = 1
    if known[0] != key or key < 0:
        state = fields[6]
        score = 0
        for other in range(len(members)):
            if other != seat and members[other] >= 0:
                score += gain(scorer, state, members[other])
                add(scorer, target, state, members[other])
                state = target
        known[0], known[1], known[2] = key, score, state
        gains = 2 * len(members)
    return known[1] + gain(scorer, known[2], members[seat]), 20 + gains * (4 + vectors(scorer))


@leaf
def _rise(land: Landscape, stage: int, old: int, new: int, target: int) -> float:
    """What the search gains as a stage's score changes. Lifted stages are `target` above floor."""
    aim = land.aim
    if land.lifted[stage]:
        level = aim.floors[stage] + target
        return float(min(new, level) - min(old, level) + 0.1 * (new - old))
    if aim.weights[stage]:
        return float(aim.weights[stage] * float(worth(land.lines, new) - worth(land.lines, old)))
    return float(3 * (min(new, aim.floors[stage]) - min(old, aim.floors[stage])))


@subroutine
def _mark(land: Landscape, scores: Ints1) -> int:
    """What the best series is judged by: its total, or its lifted stages' least surplus."""
    total = 0
    lowest = -_NONE
    for stage in range(len(scores)):
        surplus = scores[stage] - land.aim.floors[stage]
        if land.lifted[stage]:
            lowest = min(lowest, surplus)
        elif land.aim.weights[stage]:
            total += land.aim.weights[stage] * worth(land.lines, scores[stage])
        elif surplus < 0:
            return _NONE
    return total if lowest == -_NONE else lowest


@subroutine
def _anneal(
    land: Landscape,
    rules: Rules,
    states: Ints2,
    run: tuple[int, int],
    flag: Ints1,
    members: Ints2,
    best: Ints2,
    space: _Workspace,
) -> None:
    land, rules, flag, members, best = borrowed((land, rules, flag, members, best))
    seed, seated, tallies, trial, changed, cache = borrowed(space)
    count, k = members.shape
    budget = run[1]
    first_state = int(np.int64(states.ctypes.data))
    width = states.strides[0]
    broken = 0
    for stage in range(count):
        # A term that is off has no score, breaks no row, and is changed by no move.
        if not land.aim.sizes[stage]:
            continue
        for c in members[stage]:
            if c >= 0:
                seated[c, stage] = True
        score, _ = _rescore(land.scorers[stage], first_state, cache[0], members[stage], 0, -1)
        tallies[_SCORE, stage] = score
        tallies[_BREACH, stage] = _excess(rules.rows, members[stage])
        broken += tallies[_BREACH, stage]
    record = _NONE
    target = work = 0
    typical = 0.0
    moved = True
    while True:
        # 1. Keep the best series, and aim above it.
        mark = _mark(land, tallies[_SCORE]) if moved and not broken else record
        if mark > record:
            record = mark
            target = max(target, mark + 1)
            for seat in range(count * k):
                best[seat // k, seat % k] = members[seat // k, seat % k]
        moved = False
        work += 60 + 4 * count
        if work > budget or raised(flag):
            break

        # 2. Draw a trade that leaves both rows legal. A third may take the newcomer's other seats.
        luck = 0.0 if broken and chance(seed) < 0.5 else chance(seed)
        move = _propose(members, seated, land.popular, rules.layers, luck, seed)
        one, other = move.one, move.other
        if one < 0 or other < 0 or one == other:
            continue
        mend = Move(other, other, 0, 0, 1)
        _flip(seated, move)
        legal = _legal(rules.graph, rules.cells, seated, one)
        if legal and not _legal(rules.graph, rules.cells, seated, other):
            legal = not rules.layers
            if legal:
                third = _below(seed, len(seated))
                first, end = (0, move.first) if _below(seed, 2) else (move.end, count)
                mend = Move(other, third, first, end, 1)
                _flip(seated, mend)
                legal = _legal(rules.graph, rules.cells, seated, other)
                legal = legal and _legal(rules.graph, rules.cells, seated, third)

        if legal:
            # 3. Rate the committees that changed.
            for stage in range(count):
                changed[stage] = -1
            _reseat(seated, members, move, changed)
            _reseat(seated, members, mend, changed)
            breach = 0
            rise = 0.0
            for stage in range(count):
                seat = changed[stage]
                if seat != -1:
                    place = stage * k + max(seat, 0)
                    slot = place % len(cache)
                    key = (tallies[_AGE, stage] + 1) * count * k + place if seat >= 0 else -1
                    room = first_state + slot * width
                    score, cost = _rescore(
                        land.scorers[stage], room, cache[slot], members[stage], max(seat, 0), key
                    )
                    trial[_SCORE, stage] = score
                    trial[_BREACH, stage] = _excess(rules.rows, members[stage])
                    breach += trial[_BREACH, stage] - tallies[_BREACH, stage]
                    rise += _rise(land, stage, tallies[_SCORE, stage], score, target)
                    work += cost + k * (1 + len(rules.rows.most))

            # 4. Decide. A low quantile of the losses sets the temperature, whatever the score.
            if rise < 0:
                typical = typical * (1.01 if -rise > typical else 0.95) if typical else -rise
            heat = (0.2 + 0.25 * (run[0] % 3)) * typical * (1 - work / budget) ** 2
            if broken:
                legal = breach <= 0 or chance(seed) < 0.1 / (count * k)
            else:
                legal = not breach and rise >= heat * math.log(chance(seed) + 1e-12)
            work += len(rules.sides.who) * legal
            legal = legal and _holds(rules.sides, seated)
            if legal:
                moved = breach != 0
                broken += breach
                for stage in range(count):
                    if changed[stage] != -1:
                        moved = moved or tallies[_SCORE, stage] != trial[_SCORE, stage]
                        tallies[_SCORE, stage] = trial[_SCORE, stage]
                        tallies[_BREACH, stage] = trial[_BREACH, stage]
                        tallies[_AGE, stage] += 1
                continue
            _reseat(seated, members, mend, changed)
            _reseat(seated, members, move, changed)
        _flip(seated, mend)
        _flip(seated, move)


@kernel
def anneal(
    land: Landscape,
    rules: Rules,
    states: Ints2,
    run: tuple[int, int],
    flag: Ints1,
    members: Ints2,
    best: Ints2,
) -> None:
    """Leave in `best` the best series seen. The first may break the `rows`, and nothing else.

    `run` is a seed and a budget. Each row of `states` is room for one.
    """
    count = len(members)
    space = _Workspace(
        seed=np.full(1, run[0], np.int64),
        seated=np.zeros((land.popular.shape[1], count), np.bool_),
        tallies=np.zeros((3, count), np.int64),
        trial=np.zeros((2, count), np.int64),
        changed=np.empty(count, np.int64),
        cache=np.zeros((len(states), 3), np.int64),
    )
    _anneal(land, rules, states, run, flag, members, best, space)
