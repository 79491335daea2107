"""Good series where few are legal: each stage in turn takes its best committee, at a penalty.

A rule that stays broken grows dearer until some stage gives way, and all grow cheaper once the
series is legal. Annealing cannot follow, as it keeps every rule and changes one seat at a time.
"""

from typing import NamedTuple

import numpy as np

from ..instance.tenures import Graph
from ..instance.vector import raised
from ..shared.arrays import Bools2, Bools3, Floats1, Floats2, Floats3, Ints1, Ints2
from ..shared.borrowing import borrowed
from ..shared.jit.kernels import kernel, leaf, subroutine
from .kernel import chance

_NEVER = 1e30
# What is left of a raised penalty after a sweep, and of the common one after a legal series.
_FADE = 0.93
_RELIEF = 0.8
_DEAREST = 1e4
_NOISE = 0.2


class Offers(NamedTuple):
    """Stage s chooses among the committees from `first[s]` to `first[s + 1]`.

    `values` are in units of the first penalty. Members below 0 fill a short committee.
    """

    first: Ints1
    members: Ints2
    values: Floats1


class Limits(NamedTuple):
    """Rows, with the entries of stage s from `first[s]` to `first[s + 1]`.

    Each unit by which row r exceeds `most[r]` costs `prices[r]` and its penalty.
    """

    first: Ints1
    row: Ints1
    who: Ints1
    value: Floats1
    most: Floats1
    prices: Floats1


class State(NamedTuple):
    """A negotiation under way. Penalties are multiples of the common one in `unit`.

    Attributes:
        strays: By candidate and stage, the penalty for differing there from a legal row.
        fines: The penalty of each row.
        sums: What each row adds up to.
        behind: By candidate, stage and state, the least penalty from there to the end.
        ahead: By candidate and state, the least penalty up to the stage at hand. One row is spare.
        gains: By stage and candidate, what a seat last saved in penalties. One column is spare.
    """

    seed: Ints1
    unit: Floats1
    seated: Bools2
    strays: Floats2
    fines: Floats1
    sums: Floats1
    behind: Floats3
    ahead: Floats2
    gains: Floats2

    @classmethod
    def fresh(cls, graph: Graph, count: int, rows: int, seed: int) -> "State":
        m, states = len(graph.kind), graph.moves.shape[1] + 1
        return cls(
            seed=np.array([seed]),
            unit=np.ones(1),
            seated=np.zeros((m, count), np.bool_),
            strays=np.ones((m, count)),
            fines=np.ones(rows),
            sums=np.zeros(rows),
            behind=np.full((m, count + 1, states), _NEVER),
            ahead=np.full((m + 1, states), _NEVER),
            gains=np.zeros((count, m + 1)),
        )


@leaf
def _steps(cells: Bools3, state: State, c: int, stage: int) -> tuple[float, float]:
    """The penalties of a legal row that rests, and of one that serves."""
    stray = state.strays[c, stage]
    rests, serves = (stray, 0.0) if state.seated[c, stage] else (0.0, stray)
    return rests if cells[stage, c, 0] else _NEVER, serves if cells[stage, c, 1] else _NEVER


@leaf
def _look_back(graph: Graph, cells: Bools3, state: State, c: int) -> None:
    """Fill `behind`, whose last state is what a move of -1 reads, and start `ahead`."""
    moves, behind = graph.moves[graph.kind[c]], state.behind[c]
    for at in range(len(moves)):
        behind[len(cells), at] = 0.0 if graph.final[graph.kind[c], at] else _NEVER
        state.ahead[c, at] = _NEVER if at else 0.0
    for stage in range(len(cells) - 1, -1, -1):
        rests, serves = _steps(cells, state, c, stage)
        later = behind[stage + 1]
        for at in range(len(moves)):
            behind[stage, at] = min(later[moves[at, 0]] + rests, later[moves[at, 1]] + serves)


@leaf
def _raised(penalty: float, seed: Ints1) -> float:
    return min(penalty * (1 + chance(seed)), _DEAREST)


@subroutine
def _penalise(graph: Graph, cells: Bools3, limits: Limits, state: State) -> bool:
    """Raise the penalties of all that is broken, and say whether anything is."""
    broken = False
    for c in range(cells.shape[1]):
        _look_back(graph, cells, state, c)
        if not 0 < state.behind[c, 0, 0] < _NEVER:
            continue
        broken = True
        moves = graph.moves[graph.kind[c]]
        at = 0
        for stage in range(len(cells)):
            rests, serves = _steps(cells, state, c, stage)
            later = state.behind[c, stage + 1]
            way = later[moves[at, 1]] + serves < later[moves[at, 0]] + rests
            at = moves[at, 1 if way else 0]
            if way != state.seated[c, stage]:
                state.strays[c, stage] = _raised(state.strays[c, stage], state.seed)
    for row in range(len(limits.most)):
        if state.sums[row] > limits.most[row]:
            broken = True
            state.fines[row] = _raised(state.fines[row], state.seed)
    return broken


@leaf
def _count(limits: Limits, state: State, stage: int, sign: int) -> None:
    for i in range(limits.first[stage], limits.first[stage + 1]):
        if state.seated[limits.who[i], stage]:
            state.sums[limits.row[i]] += sign * limits.value[i]


@leaf
def _weigh(graph: Graph, limits: Limits, state: State, stage: int, unit: float) -> None:
    """What each candidate's seat in an empty stage saves in penalties."""
    for c in range(len(state.seated)):
        moves, later = graph.moves[graph.kind[c]], state.behind[c, stage + 1]
        rests = serves = _NEVER
        for at in range(len(moves)):
            rests = min(rests, state.ahead[c, at] + later[moves[at, 0]])
            serves = min(serves, state.ahead[c, at] + later[moves[at, 1]])
        stray = state.strays[c, stage]
        saved = min(max(rests - serves, -stray), stray)
        state.gains[stage, c] = unit * (saved + _NOISE * (chance(state.seed) - 0.5))
    for i in range(limits.first[stage], limits.first[stage + 1]):
        row = limits.row[i]
        over = state.sums[row] - limits.most[row]
        rise = max(over + limits.value[i], 0.0) - max(over, 0.0)
        state.gains[stage, limits.who[i]] -= rise * (limits.prices[row] + unit * state.fines[row])


@leaf
def _advance(graph: Graph, cells: Bools3, state: State, c: int, stage: int) -> None:
    moves, ahead, after = graph.moves[graph.kind[c]], state.ahead[c], state.ahead[-1]
    rests, serves = _steps(cells, state, c, stage)
    for at in range(len(moves)):
        after[at] = _NEVER
    for at in range(len(moves)):
        after[moves[at, 0]] = min(after[moves[at, 0]], ahead[at] + rests)
        after[moves[at, 1]] = min(after[moves[at, 1]], ahead[at] + serves)
    for at in range(len(moves)):
        ahead[at] = after[at]


@subroutine
def _sweep(
    rules: tuple[Graph, Bools3, Limits], offers: Offers, state: State, unit: float, chosen: Ints1
) -> None:
    graph, cells, limits = rules
    for stage in range(len(cells)):
        _count(limits, state, stage, -1)
        _weigh(graph, limits, state, stage, unit)
        top = -_NEVER
        for j in range(offers.first[stage], offers.first[stage + 1]):
            value = offers.values[j]
            for seat in range(offers.members.shape[1]):
                value += state.gains[stage, offers.members[j, seat]]
            if value > top:
                top, chosen[stage] = value, j
        for c in range(len(state.seated)):
            state.seated[c, stage] = False
        for c in offers.members[chosen[stage]]:
            if c >= 0:
                state.seated[c, stage] = True
        _count(limits, state, stage, 1)
        for c in range(len(state.seated)):
            _advance(graph, cells, state, c, stage)


@kernel
def negotiate(
    rules: tuple[Graph, Bools3, Limits],
    offers: Offers,
    state: State,
    run: tuple[int, float, float],
    flag: Ints1,
    choices: Ints2,
) -> None:
    """Leave in `choices[1]` the best legal choice seen, if any.

    `run` is the most sweeps, a total that is enough, and the rise of the common penalty in a sweep
    that leaves a rule broken. `choices[0]` is the choice at hand.
    """
    rules, offers, state, flag, choices = borrowed((rules, offers, state, flag, choices))
    graph, cells, limits = rules
    sweeps, enough, pressure = run
    unit = state.unit
    record = -_NEVER
    _penalise(graph, cells, limits, state)
    for _ in range(sweeps):
        _sweep(rules, offers, state, unit[0], choices[0])
        broken = _penalise(graph, cells, limits, state)
        total = 0.0
        for j in choices[0]:
            total += offers.values[j]
        if not broken and total > record:
            record = total
            for stage in range(len(cells)):
                choices[1, stage] = choices[0, stage]
        if record >= enough or raised(flag):
            return
        unit[0] = min(max(unit[0] * (pressure if broken else _RELIEF), 1 / _DEAREST), _DEAREST)
        for c in range(len(state.seated)):
            for stage in range(len(cells)):
                state.strays[c, stage] = 1 + (state.strays[c, stage] - 1) * _FADE
        for row in range(len(state.fines)):
            state.fines[row] = 1 + (state.fines[row] - 1) * _FADE
