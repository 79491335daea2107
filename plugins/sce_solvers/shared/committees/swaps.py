"""Heuristics that add and swap members: for a first series, and for new columns."""

import math

import numpy as np

from ..arrays import Ints1, Ints2
from ..jit import kernel, leaf
from .vector import BLOCK, Packed, add, gain, load, raised, rate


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
def undominated(scorer: Packed, states: int, seats: int, flag: Ints1, kept: Ints1) -> int:
    """List in `kept` the candidates who can matter, and return how many they are.

    If `seats` earlier candidates each serve every voter at least as well as c, one of them is
    always free to take c's place.
    """
    mode, rows, blocks, levels, shifts, _ = scorer
    # Premise: c reaches nobody whom the other does not. That is asked of plain coverage, since
    # the score's own first level is worth nothing where its first two points are equal.
    step = np.ones(1, np.int64)
    plain = mode, rows, blocks, min(levels, 1), shifts, np.int64(step.ctypes.data)
    state, count = states + blocks * levels * BLOCK, 0
    better = np.zeros(len(kept), np.int64)
    for c in range(len(kept)):
        if better[c] >= seats:
            continue
        kept[count] = c
        count += 1
        if count <= 4 * seats + 100 and not raised(flag):
            add(plain, state, states, c)
            for later in range(c + 1, len(kept)):
                if better[later] < seats and not gain(plain, state, later):
                    better[later] += step[0]
    return count


@kernel
def climb(
    scorer: Packed,
    states: int,
    singles: Ints1,
    prices: Ints1,
    query: tuple[int, int, int, int, int],
    flag: Ints1,
    starts: Ints2,
    found: Ints2,
) -> int:
    """Swap members of each start while its value rises, and note columns that reach the threshold.

    `query` is as in `tree.search`. Returns the number of rows written to `found`.
    """
    scale, floor, threshold, partial, _ = query
    m, k = len(prices), starts.shape[1]
    cap = floor if floor >= 0 else 2**62
    inside = np.zeros(m + 1, np.int64)
    count = 0
    for start in range(len(starts)):
        members, paid = starts[start], 0
        for c in members:
            inside[c] = 1
            paid += prices[c] if c >= 0 else 0
        value = scale * min(load(scorer, states, members, k)[0], cap) - paid
        place, idle = start % k, 0
        while idle < k and not raised(flag):
            old = members[place]
            score, state = load(scorer, states, members, place)
            rest = paid - (prices[old] if old >= 0 else 0)
            choice, reached = old, 0
            if partial and score and scale * min(score, cap) - rest > value:
                choice, reached, value = -1, score, scale * min(score, cap) - rest
            for c in range(m):
                if inside[c] or scale * min(score + singles[c], cap) - rest - prices[c] <= value:
                    continue
                total = score + gain(scorer, state, c)
                if scale * min(total, cap) - rest - prices[c] > value:
                    choice, reached, value = c, total, scale * min(total, cap) - rest - prices[c]
            idle += 1
            if choice != old:
                members[place], inside[old], inside[choice] = choice, 0, 1
                paid, idle = rest + (prices[choice] if choice >= 0 else 0), 1
                worth = -paid if floor >= 0 else value
                if reached >= floor and worth >= threshold and count < len(found):
                    for i in range(k):
                        found[count, i] = members[i]
                    count += 1
            place = (place + 1) % k
        for c in members:
            inside[c] = 0
    return count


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


@kernel
def anneal(
    scorer: Packed,
    states: int,
    shape: tuple[int, int, int, int],
    weights: Ints1,
    target: int,
    flag: Ints1,
    chain: Ints2,
    best: Ints2,
) -> None:
    """Simulated annealing on a chain of committees, with the best one seen left in `best`.

    `shape` is (candidates, layers, moves, seed). Two layers alternate along the chain. With a
    target of 0 or more the worst committee counts, and otherwise the weighted total.
    """
    m, layers, moves, start = shape
    j, k = chain.shape
    seed = np.zeros(1, np.int64)
    seed[0] = start
    seats = np.zeros((2, m), np.int64)
    for c in range(m):
        seats[0, c] = seats[1, c] = -1
    for seat in range(j * k):
        seats[seat // k % layers, chain[seat // k, seat % k]] = seat
    scores, trial = np.zeros(j, np.int64), np.zeros((4, 2), np.int64)
    rate(scorer, states, chain, scores)
    record, typical, changed = -1, 0.0, True
    for move in range(moves + 1):
        if changed:
            quality = scores[0] if target >= 0 else 0
            for i in range(j):
                quality = (
                    min(quality, scores[i]) if target >= 0 else quality + weights[i] * scores[i]
                )
            if quality > record:
                record = quality
                target = max(target, quality + 1) if target >= 0 else target
                for seat in range(j * k):
                    best[seat // k, seat % k] = chain[seat // k, seat % k]
        changed = False
        if move == moves or raised(flag):
            break
        seat, other = int(_draw(seed) * j * k), int(_draw(seed) * j * k)
        c, d = int(chain[seat // k, seat % k]), int(chain[other // k, other % k])
        kind = _draw(seed)
        if kind < 0.1:
            d = int(_draw(seed) * m)
        elif kind < 0.5:
            # Candidates are sorted by popularity, and trades between near equals succeed most.
            d = min(m - 1, abs(c + int((_draw(seed) - 0.5) * (8 + j * k // (2 * layers)))))
        elif kind < 0.7 and layers == 2:
            other = (seat + int((_draw(seed) - 0.5) * 5 * k)) % (j * k)
            d = int(chain[other // k, other % k])
        mask = 3 if _draw(seed) < 0.5 else 1 << (seat // k % layers)
        if seats[0, c] // k == seats[0, d] // k and seats[1, c] // k == seats[1, d] // k:
            continue
        _exchange(chain, seats, mask, c, d)
        legal, touched, delta = True, 0, 0.0
        for who in (c, d):
            a, b = seats[0, who], seats[1, who]
            legal = legal and (a < 0 or b < 0 or abs(a // k - b // k) == 1)
        for layer in range(layers if legal else 0):
            a, b = seats[layer, c] // k, seats[layer, d] // k
            for i in (a, b):
                if i >= 0 and a != b and mask >> layer & 1:
                    new, old = load(scorer, states, chain[i], k)[0], scores[i]
                    trial[touched, 0], trial[touched, 1] = i, new
                    touched += 1
                    if target >= 0:
                        delta += min(new, target) - min(old, target) + 0.1 * (new - old)
                    else:
                        delta += weights[i] * float(new - old)
        if delta < 0:
            # Tracks a low quantile of the losses, which sets the temperature for any score.
            typical = typical * (1.01 if -delta > typical else 0.95) if typical else -delta
        heat = 0.3 * typical * (1 - move / moves) ** 2
        if legal and delta >= heat * math.log(_draw(seed) + 1e-12):
            for i in range(touched):
                changed = changed or scores[trial[i, 0]] != trial[i, 1]
                scores[trial[i, 0]] = trial[i, 1]
        else:
            _exchange(chain, seats, mask, c, d)
