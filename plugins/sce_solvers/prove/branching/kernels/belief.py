"""Belief propagation between the stages and the candidates. No proof rests on it.

Each series has a weight: the product of those of its committees and of its candidates' arcs.
"""

from typing import NamedTuple

import numpy as np

from ....shared.arrays import Floats1, Floats2, Floats3, Floats4, Ints1, Ints2, Ints3
from ....shared.borrowing import borrowed
from ....shared.jit.kernels import kernel, leaf

_TINY = 1e-200
_SURE = 1e9


class Weights(NamedTuple):
    """Stage s has the committees from `first[s]` on. `arcs` is shaped as `arc_losses`."""

    moves: Ints3
    arcs: Floats4
    first: Ints1
    members: Ints2
    committees: Floats1


class Beliefs(NamedTuple):
    """The last state of `behind` is what a move of -1 reads, and so for members and `offered`.

    Attributes:
        wanted: By stage and candidate, the odds of a seat as the stage sees them.
        offered: The same as the candidate sees them.
        behind: By stage, candidate and state, the weight of all ways to the end.
        shares: The chance of each committee.
    """

    wanted: Floats2
    offered: Floats2
    behind: Floats3
    shares: Floats1


@leaf
def _normalise(weights: Floats1) -> None:
    total = _TINY
    for weight in weights:
        total += weight
    for i in range(len(weights)):
        weights[i] *= 1 / total


@leaf
def _look_back(weights: Weights, beliefs: Beliefs, first: int) -> None:
    for stage in range(len(weights.arcs) - 1, first - 1, -1):
        for c in range(len(weights.moves)):
            arcs, moves = weights.arcs[stage, c], weights.moves[c]
            later, here = beliefs.behind[stage + 1, c], beliefs.behind[stage, c]
            for at in range(len(moves)):
                serves = arcs[at, 1] * beliefs.wanted[stage, c] * later[moves[at, 1]]
                here[at] = arcs[at, 0] * later[moves[at, 0]] + serves
            _normalise(here)


@leaf
def _odds(arcs: Floats2, moves: Ints2, ahead: Floats1, later: Floats1) -> float:
    rests = serves = _TINY
    for at in range(len(moves)):
        rests += ahead[at] * arcs[at, 0] * later[moves[at, 0]]
        serves += ahead[at] * arcs[at, 1] * later[moves[at, 1]]
    return min(max(serves / rests, 1 / _SURE), _SURE)


@leaf
def _mix(weights: Weights, beliefs: Beliefs, stage: int, seats: Floats1) -> None:
    """Share a stage among its committees. `seats` gets each candidate's chance."""
    first, last = weights.first[stage], weights.first[stage + 1]
    shares, members = beliefs.shares, weights.members
    for j in range(first, last):
        share = weights.committees[j]
        for seat in range(members.shape[1]):
            share *= beliefs.offered[stage, members[j, seat]]
        shares[j] = min(share, 1 / _TINY)
    _normalise(shares[first:last])
    for c in range(len(seats)):
        seats[c] = 0
    for j in range(first, last):
        for seat in range(members.shape[1]):
            seats[members[j, seat]] += shares[j]


@leaf
def _advance(arcs: Floats2, moves: Ints2, wanted: float, ahead: Floats1, after: Floats1) -> None:
    for at in range(len(after)):
        after[at] = 0
    for at in range(len(moves)):
        if ahead[at]:
            after[moves[at, 0]] += ahead[at] * arcs[at, 0]
            after[moves[at, 1]] += ahead[at] * arcs[at, 1] * wanted
    for at in range(len(after)):
        ahead[at] = after[at]
    _normalise(ahead)


@kernel
def believe(
    weights: Weights, beliefs: Beliefs, start: tuple[int, Floats2], rounds: int, convex: bool
) -> None:
    """Pass so many times over the stages from a first, where the states have these weights.

    The `convex` way always settles, but is vaguer.
    """
    first, states = start
    weights, beliefs = borrowed((weights, beliefs))
    moves, arcs = weights.moves, weights.arcs
    wanted, offered, behind, _ = beliefs
    m = len(moves)
    ahead = np.empty((m + 1, behind.shape[2]), np.float64)
    odds, seats = np.empty(m, np.float64), np.empty(m + 1, np.float64)
    for _round in range(rounds):
        _look_back(weights, beliefs, first)
        for c in range(m):
            for at in range(ahead.shape[1]):
                ahead[c, at] = states[c, at]
        for stage in range(first, len(arcs)):
            for c in range(m):
                odds[c] = _odds(arcs[stage, c], moves[c], ahead[c], behind[stage + 1, c])
                offered[stage, c] = 1 / wanted[stage, c] if convex else odds[c]
            _mix(weights, beliefs, stage, seats)
            for c in range(m):
                mixed = (seats[c] + 1 / _SURE) / (max(1 - seats[c], 0.0) + 1 / _SURE)
                # A quarter of the way to agreement, as the members of a committee move together.
                step = min(max(mixed / (odds[c] * wanted[stage, c]), 0.01), 100.0) ** 0.25
                wanted[stage, c] = min(max(wanted[stage, c] * step, 1 / _SURE), _SURE)
                _advance(arcs[stage, c], moves[c], wanted[stage, c], ahead[c], ahead[m])
    _look_back(weights, beliefs, first)
