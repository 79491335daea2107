"""Even scores: the evenest that some caps allow, and evening out summed scores by subset sums."""

import random
from collections.abc import Sequence

import numpy as np

import sce_core as sce

from ..instance.rows import Rows, meets
from ..shared.arrays import Floats1, Ints1, Ints2
from ..shared.work import MILLISECOND

# A trade is chosen among the subsets of so many members on either side.
_WIDEST = 10
_TRADE = MILLISECOND // 10


def evenest(caps: Sequence[int]) -> list[int]:
    """The rising scores, each as high as can be, whose first i add up to at most `caps[i − 1]`.

    Premise: any other rising scores within the caps have no greater sum of their first i, for any
    i. So they are no better by leximin, nor by a total of any rising concave function.
    """
    left = np.array(caps, dtype=np.int64)
    spans = np.arange(1, len(caps) + 1)
    scores = []
    while len(left):
        scores.append(int((left // spans[: len(left)]).min()))
        left = left[1:] - scores[-1]
    return scores


def balanced(
    chain: Ints2,
    values: Ints1,
    layers: int,
    rows: Rows,
    budget: int,
    rng: random.Random,
    control: sce.Control,
) -> Ints2:
    """Trade members between two committees of a layer, so that their sums of values come closer."""
    chain, sums = chain.copy(), values[chain].sum(axis=1)
    stages = np.full((2, len(values)), -1)
    for stage, members in enumerate(chain):
        stages[stage % layers, members] = stage
    failures = 0
    while failures < max(budget // _TRADE, 2 * len(chain)) and not control.stopped:
        spreads = [int(np.ptp(sums[layer::layers])) for layer in range(layers)]
        if max(spreads) <= 1:
            break
        layer = rng.choice([layer for layer in range(layers) if spreads[layer] > 1])
        pair = rng.sample(range(layer, len(chain), layers), 2)
        if (
            rng.random() < 0.5
            and (worst := layer + layers * sums[layer::layers].argmin()) != pair[1]
        ):
            pair[0] = int(worst)
        places = []
        for here, there in (pair, pair[::-1]):
            other = stages[1 - layer, chain[here]]
            free = np.flatnonzero((other < 0) | (np.abs(other - there) == 1)).tolist()
            places.append(rng.sample(free, min(len(free), _WIDEST)))
        i, j = pair
        trial = chain[pair]
        before = int(sums[i] - sums[j])
        out, back = _trade(values[trial[0, places[0]]], values[trial[1, places[1]]], before)
        ours = [place for bit, place in enumerate(places[0]) if out >> bit & 1]
        theirs = [place for bit, place in enumerate(places[1]) if back >> bit & 1]
        trial[0, ours], trial[1, theirs] = chain[j, theirs], chain[i, ours]
        new = values[trial].sum(axis=1)
        after = abs(int(new[0] - new[1]))
        accepted = after <= abs(before) and bool(meets(rows, trial).all())
        failures += not accepted or after == abs(before)
        if accepted:
            chain[pair], sums[pair] = trial, new
            stages[layer, trial[0]], stages[layer, trial[1]] = pair
    return chain


def _trade(ours: Ints1, theirs: Ints1, lead: int) -> tuple[int, int]:
    """Equally many of each, not none, as bit masks, whose trade best cancels our lead."""
    if not len(ours) or not len(theirs):
        return 0, 0
    # So much for each member keeps subsets of different sizes apart. Rounding only costs a miss.
    apart = 4.0 * (float(ours.sum() + theirs.sum()) + abs(lead) + 1)
    given, taken = (_subset_sums(2.0 * side + apart) for side in (ours, theirs))
    order = np.argsort(taken, kind="stable")
    near = np.searchsorted(taken[order], given - lead)
    options = order[np.stack([near - 1, near]).clip(0, len(order) - 1)]
    misses = np.abs(given - lead - taken[options])
    side, out = divmod(int(misses.argmin()), len(given))
    back = int(options[side, out]) + 1
    return (out + 1, back) if (out + 1).bit_count() == back.bit_count() else (0, 0)


def _subset_sums(values: Floats1) -> Floats1:
    sums = np.zeros(1 << len(values))
    for bit, value in enumerate(values.tolist()):
        sums[1 << bit : 2 << bit] = sums[: 1 << bit] + value
    return sums[1:]
