"""Longest paths through the tenure automaton, and the other exact parts of a bound.

`rewards[stage]` is what serving earns there after a rest (0) and after serving (1).
"""

import numpy as np

from ....instance.aim import Aim, reached
from ....instance.inequalities import Inequalities
from ....instance.tenures import Graph
from ....shared.arrays import Bools3, Ints1, Ints2, Ints3, Ints4
from ....shared.jit.kernels import kernel, leaf
from .records import DEAD, NONE, Lists, Prices, required


@leaf
def idles(graph: Graph, cells: Bools3, c: int) -> bool:
    """May the candidate never serve?"""
    kind = graph.kind[c]
    state = 0
    for stage in range(len(cells)):
        state = graph.moves[kind, state, 0]
        if state < 0 or not cells[stage, c, 0]:
            return False
    return bool(graph.final[kind, state])


@leaf
def unused(graph: Graph, cells: Bools3, c: int) -> bool:
    """Is never serving the candidate's one legal row?"""
    for stage in range(len(cells)):
        if cells[stage, c, 1]:
            return False
    return idles(graph, cells, c)


@leaf
def pay(seats: Ints2, charges: Ints3, c: int, rewards: Ints2) -> None:
    for stage in range(len(seats)):
        rewards[stage, 1] = seats[stage, c] - charges[0, stage, c]
        rewards[stage, 0] = rewards[stage, 1] - charges[1, stage, c]


@leaf
def backward(graph: Graph, cells: Bools3, c: int, rewards: Ints2, back: Ints2) -> int:
    """Fill `back[stage, state]` with the most that is still to be earned. Returns the whole."""
    kind = graph.kind[c]
    count = len(cells)
    moves = graph.moves
    for state in range(back.shape[1]):
        back[count, state] = 0 if graph.final[kind, state] else NONE
    for stage in range(count - 1, -1, -1):
        rests, serves = cells[stage, c, 0], cells[stage, c, 1]
        for state in range(back.shape[1]):
            off, on = moves[kind, state, 0], moves[kind, state, 1]
            best = back[stage + 1, off] if rests and off >= 0 else NONE
            if serves and on >= 0:
                reward = rewards[stage, 1] if graph.serving[kind, state] else rewards[stage, 0]
                best = max(best, back[stage + 1, on] + reward)
            back[stage, state] = best
    return int(back[0, 0])


@leaf
def split(graph: Graph, c: int, reward: Ints1, front: Ints1, back: Ints1) -> tuple[int, int]:
    """The best rows that rest and that serve at a stage, from what lies before and behind it."""
    kind = graph.kind[c]
    resting = NONE
    serving = NONE
    for state in range(len(front)):
        if front[state] > DEAD:
            off, on = graph.moves[kind, state, 0], graph.moves[kind, state, 1]
            if off >= 0:
                resting = max(resting, front[state] + back[off])
            if on >= 0:
                earned = reward[1] if graph.serving[kind, state] else reward[0]
                serving = max(serving, front[state] + earned + back[on])
    return resting, serving


@leaf
def forward(
    graph: Graph, c: int, ways: tuple[bool, bool], reward: Ints1, front: Ints1, after: Ints1
) -> None:
    """Carry the most that has been earned in each state over one stage."""
    kind = graph.kind[c]
    for state in range(len(front)):
        after[state] = NONE
    for state in range(len(front)):
        if front[state] > DEAD:
            off, on = graph.moves[kind, state, 0], graph.moves[kind, state, 1]
            if ways[0] and off >= 0:
                after[off] = max(after[off], front[state])
            if ways[1] and on >= 0:
                earned = reward[1] if graph.serving[kind, state] else reward[0]
                after[on] = max(after[on], front[state] + earned)


@kernel
def incomes(graph: Graph, cells: Bools3, prices: Prices, losses: Ints3) -> int:
    """The most that the candidates earn, or NONE. `losses` gets what each way of a cell forgoes."""
    count = len(cells)
    states = graph.moves.shape[1]
    rewards = np.empty((count, 2), np.int64)
    back = np.empty((count + 1, states), np.int64)
    fronts = np.empty((2, states), np.int64)
    total = 0
    for c in range(cells.shape[1]):
        pay(prices.seats, prices.charges, c, rewards)
        best = backward(graph, cells, c, rewards, back)
        if best < DEAD:
            return NONE
        total += best
        for state in range(states):
            fronts[0, state] = NONE if state else 0
        for stage in range(count):
            front = fronts[stage & 1]
            ways = (cells[stage, c, 0], cells[stage, c, 1])
            resting, serving = split(graph, c, rewards[stage], front, back[stage + 1])
            losses[stage, c, 0] = best - resting if ways[0] and resting > DEAD else -NONE
            losses[stage, c, 1] = best - serving if ways[1] and serving > DEAD else -NONE
            forward(graph, c, ways, rewards[stage], front, fronts[~stage & 1])
    return total


@kernel
def arc_losses(graph: Graph, cells: Bools3, prices: Prices, losses: Ints4) -> int:
    """As `incomes`, with what is forgone by stage, candidate, state and way. A row's add up."""
    count = len(cells)
    rewards = np.empty((count, 2), np.int64)
    back = np.empty((count + 1, graph.moves.shape[1]), np.int64)
    total = 0
    for c in range(cells.shape[1]):
        pay(prices.seats, prices.charges, c, rewards)
        best = backward(graph, cells, c, rewards, back)
        if best < DEAD:
            return NONE
        total += best
        for stage in range(count):
            for state in range(back.shape[1]):
                reward = rewards[stage, 1 if graph.serving[graph.kind[c], state] else 0]
                for way in range(2):
                    after = graph.moves[graph.kind[c], state, way]
                    loss = back[stage, state] - way * reward - back[stage + 1, after]
                    legal = cells[stage, c, way] and after >= 0 and back[stage + 1, after] > DEAD
                    losses[stage, c, state, way] = loss if legal else -NONE
    return total


@kernel
def charge(sides: Inequalities, multipliers: Ints1, charges: Ints3) -> int:
    """Spread the rows' multipliers over seats and starts. Returns what their sides add."""
    constant = 0
    for row in range(len(sides.most)):
        constant += multipliers[row] * sides.most[row]
        for i in range(sides.first[row], sides.first[row + 1] if multipliers[row] else 0):
            amount = multipliers[row] * sides.value[i]
            charges[sides.starts[i], sides.stage[i], sides.who[i]] += amount
    return constant


@leaf
def fits(cells: Bools3, stage: int, members: Ints1, needed: int) -> bool:
    """Are all the members allowed, and are `needed` of them required?"""
    for c in members:
        if not cells[stage, c, 1]:
            return False
        needed -= not cells[stage, c, 0]
    return needed <= 0


@kernel
def best_listed(lists: Lists, cells: Bools3, aim: Aim, prices: Prices, tops: Ints1) -> None:
    """Raise each stage's top to the value of its best listed committee."""
    for stage in range(len(cells)):
        needed = required(cells, stage)
        seats = prices.seats[stage]
        for place in range(lists.spans[stage, 0], lists.spans[stage, 1]):
            i = lists.ids[place]
            value = aim.weights[stage] * lists.worths[i]
            value += prices.bonuses[stage, reached(aim.levels, lists.scores[i])]
            for seat in range(aim.sizes[stage]):
                value -= seats[lists.members[i, seat]]
            good = value > tops[stage] and lists.scores[i] >= aim.floors[stage]
            if good and fits(cells, stage, lists.members[i, : aim.sizes[stage]], needed):
                tops[stage] = value


@kernel
def best_summed(worths: Ints2, cells: Bools3, aim: Aim, seats: Ints2, tops: Ints1) -> None:
    """Each stage's best committee where a score sums over members: the required, and the best."""
    best = np.empty(cells.shape[1] + 1, np.int64)
    for stage in range(len(cells)):
        free = aim.sizes[stage] - required(cells, stage)
        total = 0
        kept = 0
        for c in range(cells.shape[1]):
            value = worths[stage, c] - seats[stage, c]
            if not cells[stage, c, 0]:
                total += value
            elif cells[stage, c, 1] and free > 0:
                at = kept
                while at and best[at - 1] < value:
                    best[at] = best[at - 1]
                    at -= 1
                best[at], kept = value, min(kept + 1, free)
        for at in range(kept):
            total += best[at]
        tops[stage] = total if kept == free else NONE
