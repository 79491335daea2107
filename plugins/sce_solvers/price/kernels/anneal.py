"""Simulated annealing on a chain of committees."""

import math
from typing import NamedTuple

import numpy as np

from ...shared.arrays import Ints1, Ints2
from ...shared.committees.bounds import worth
from ...shared.committees.rows import Rows
from ...shared.committees.swaps import excess
from ...shared.committees.vector import BLOCK, Packed, add, gain, load, raised
from ...shared.jit.kernels import kernel, leaf


class Goal(NamedTuple):
    """What makes a chain good, in which `layers` packings alternate.

    With a `target` below 0, it is the total of the committees' worths by `lines`, each times its
    entry of `stages`. Otherwise a committee whose entry is 0 or more must keep that score, and the
    worst of the others is to reach the target and then rise.
    """

    lines: Ints2
    stages: Ints1
    target: int
    layers: int


def total_goal(stages: int, layers: int) -> Goal:
    """The plain sum of the scores."""
    return Goal(np.array([[1, 0]]), np.ones(stages, dtype=np.int64), -1, layers)


def level_goal(floors: Ints1, target: int, layers: int) -> Goal:
    """Keep the floors that are 0 or more, and lift the other committees."""
    return Goal(np.array([[1, 0]]), floors, target, layers)


@leaf
def _draw(seed: Ints1) -> float:
    seed[0] = seed[0] * 6364136223846793005 + 1442695040888963407
    return float((seed[0] >> 33) & 0x7FFFFFFF) / 2**31


@leaf
def _exchange(chain: Ints2, seats: Ints2, layers: int, c: int, d: int) -> None:
    """Let c and d trade their seats in the layers of this bit mask."""
    k = chain.shape[1]
    for layer in range(2):
        if layers >> layer & 1:
            a, b = seats[layer, c], seats[layer, d]
            seats[layer, c], seats[layer, d] = b, a
            if a >= 0:
                chain[a // k, a % k] = d
            if b >= 0:
                chain[b // k, b % k] = c


@leaf
def _quality(goal: Goal, scores: Ints1) -> int:
    quality = 2**62 if goal.target >= 0 else 0
    for i in range(len(scores)):
        if goal.target < 0:
            quality += goal.stages[i] * worth(goal.lines, scores[i])
        elif goal.stages[i] < 0:
            quality = min(quality, scores[i])
        elif scores[i] < goal.stages[i]:
            return -(2**62)
    return quality


@leaf
def _rescore(
    scorer: Packed, states: int, cache: Ints2, members: Ints1, seat: int, age: int
) -> tuple[int, int]:
    """A committee's score with a new member in one seat, and the number of gains that it took.

    A row of the cache has a seat, the age of its committee, and the others' score. Their state is
    two places on in `states`.
    """
    slot, place, gains = seat % len(cache), seat % len(members), 1
    target = states + (slot + 2) * scorer[2] * scorer[3] * BLOCK
    if cache[slot, 0] != seat or cache[slot, 1] != age:
        state, score, gains = states, 0, 2 * len(members)
        for other in range(len(members)):
            if other != place:
                score += gain(scorer, state, members[other])
                add(scorer, target, state, members[other])
                state = target
        cache[slot, 0], cache[slot, 1], cache[slot, 2] = seat, age, score
    state = target if len(members) > 1 else states
    return cache[slot, 2] + gain(scorer, state, members[place]), gains


@kernel
def anneal(
    scorer: Packed,
    states: int,
    goal: Goal,
    rows: Rows,
    run: tuple[int, int, int, int],
    flag: Ints1,
    chain: Ints2,
    best: Ints2,
) -> None:
    """Leave in `best` the best chain seen within the rows.

    `run` is (candidates, budget, seed, slots). `states` has room for one more state than slots.
    """
    m, budget, start, slots = run
    (j, k), target, layers = chain.shape, goal.target, goal.layers
    seed, seats = np.zeros(1, np.int64), np.zeros((2, m), np.int64)
    scores, breaches = np.zeros(j, np.int64), np.zeros(j, np.int64)
    trial, cache = np.zeros((4, 3), np.int64), np.zeros((slots, 3), np.int64)
    ages, work, toll = np.zeros(j, np.int64), 0, 4 + scorer[2] * scorer[3]
    seed[0], broken = start, 0
    for c in range(m):
        seats[0, c] = seats[1, c] = -1
    for seat in range(j * k):
        seats[seat // k % layers, chain[seat // k, seat % k]] = seat
    for i in range(j):
        scores[i], breaches[i] = load(scorer, states, chain[i], k)[0], excess(rows, chain[i])
        broken += breaches[i]
    record, typical, changed = -(2**62), 0.0, True
    while True:
        quality = _quality(goal, scores) if changed and not broken else record
        if quality > record:
            record = quality
            target = max(target, quality + 1) if target >= 0 else target
            for seat in range(j * k):
                best[seat // k, seat % k] = chain[seat // k, seat % k]
        changed = False
        work += 70 + 2 * k * len(rows.most)
        if work > budget or raised(flag):
            break
        seat, other = int(_draw(seed) * j * k), int(_draw(seed) * j * k)
        c, d = int(chain[seat // k, seat % k]), int(chain[other // k, other % k])
        kind = _draw(seed)
        if kind < (0.5 if broken else 0.1):
            d = int(_draw(seed) * m)
        elif kind < 0.5:
            # Candidates are sorted by popularity, and trades between near equals succeed most.
            d = min(m - 1, abs(c + int((_draw(seed) - 0.5) * (8 + j * k // (2 * layers)))))
        elif kind < 0.7 and layers == 2:
            other = (seat + int((_draw(seed) - 0.5) * 5 * k)) % (j * k)
            d = int(chain[other // k, other % k])
        mask = 3 if _draw(seed) < 0.5 else 1 << (seat // k % layers)
        for layer in range(2):
            if seats[layer, c] // k == seats[layer, d] // k:
                mask &= 2 >> layer
        if not mask:
            continue
        _exchange(chain, seats, mask, c, d)
        legal, touched, breach, delta = True, 0, 0, 0.0
        for who in (c, d):
            a, b = seats[0, who], seats[1, who]
            legal = legal and (a < 0 or b < 0 or abs(a // k - b // k) == 1)
        for layer in range(layers if legal else 0):
            a, b = seats[layer, c], seats[layer, d]
            for moved in (a, b):
                if moved >= 0 and mask >> layer & 1:
                    i = moved // k
                    new, gains = _rescore(scorer, states, cache, chain[i], moved, ages[i] + 1)
                    old, own, work = scores[i], goal.stages[i], work + 20 + gains * toll
                    trial[touched, 0], trial[touched, 1] = i, new
                    trial[touched, 2] = excess(rows, chain[i])
                    breach, touched = breach + trial[touched, 2] - breaches[i], touched + 1
                    if target < 0:
                        delta += own * float(worth(goal.lines, new) - worth(goal.lines, old))
                    elif own < 0:
                        delta += min(new, target) - min(old, target) + 0.1 * (new - old)
                    else:
                        delta += 3.0 * (min(new, own) - min(old, own))
        if delta < 0:
            # Tracks a low quantile of the losses, which sets the temperature for any score.
            typical = typical * (1.01 if -delta > typical else 0.95) if typical else -delta
        heat = (0.2 + 0.25 * (start % 3)) * typical * (1 - work / budget) ** 2
        if broken:
            legal = legal and (breach <= 0 or _draw(seed) < 0.1 / (j * k))
        else:
            legal = legal and not breach and delta >= heat * math.log(_draw(seed) + 1e-12)
        if legal:
            changed, broken = breach != 0, broken + breach
            for i in range(touched):
                changed = changed or scores[trial[i, 0]] != trial[i, 1]
                scores[trial[i, 0]], breaches[trial[i, 0]] = trial[i, 1], trial[i, 2]
                ages[trial[i, 0]] += 1
        else:
            _exchange(chain, seats, mask, c, d)
