"""What can be read off a tenure automaton, without knowing the rules that it stands for."""

from typing import NamedTuple

import attrs
import numpy as np

import sce_core as sce

from ..shared.arrays import Bools2, Bools4, Ints1, Ints3
from .inequalities import Inequalities

# The most cells of a table by candidate, stage and state that is built without need.
_AFFORDABLE = 2 * 10**7


class Graph(NamedTuple):
    """The automaton for kernels. `serving[kind, state]` says that the last stage was served."""

    moves: Ints3
    final: Bools2
    serving: Bools2
    kind: Ints1


def graph_of(automaton: sce.Automaton) -> Graph:
    return Graph(automaton.moves, automaton.final, after_serving(automaton), automaton.kind)


def within_loads(automaton: sce.Automaton, loads: Inequalities) -> sce.Automaton:
    """Make rows that count one candidate's terms a part of their tenure."""
    if not len(loads.most):
        return automaton
    tenures = [automaton.tenures[kind] for kind in automaton.kind.tolist()]
    for first, side in zip(loads.first.tolist(), loads.most.tolist(), strict=False):
        own = tenures[c := loads.who[first]]
        # Premise: a tenure's totals count the terms before the first too.
        past = own.served + own.earlier
        if loads.value[first] < 0:
            tenures[c] = attrs.evolve(own, min_total=max(past - side, own.min_total or 0) or None)
        elif own.total is None or past + side < own.total:
            tenures[c] = attrs.evolve(own, total=past + side)
    kinds = {own: kind for kind, own in enumerate(dict.fromkeys(tenures))}
    kind = np.array([kinds[own] for own in tenures])
    return attrs.evolve(automaton, tenures=tuple(kinds), kind=kind)


def without_totals(automaton: sce.Automaton) -> sce.Automaton:
    """The same tenures with no rule on a candidate's terms in all, or itself if it has none."""
    if all(own.total is None and own.min_total is None for own in automaton.tenures):
        return automaton
    tenures = tuple(attrs.evolve(own, total=None, min_total=None) for own in automaton.tenures)
    return attrs.evolve(automaton, tenures=tenures)


def affordable_arcs(automaton: sce.Automaton) -> Bools4 | None:
    """`automaton.arcs`, unless they are too many to be worth building."""
    size = automaton.available.size * automaton.moves.shape[1]
    return automaton.arcs if size <= _AFFORDABLE else None


def after_serving(automaton: sce.Automaton) -> Bools2:
    """By kind and state: was the last stage served?

    Premise: no state is entered both by serving and by resting, and serving never enters state 0.
    """
    serving = np.zeros(automaton.final.shape, dtype=np.bool_)
    kinds, states = (automaton.moves[..., 1] >= 0).nonzero()
    serving[kinds, automaton.moves[kinds, states, 1]] = True
    return serving


def one_run(automaton: sce.Automaton) -> bool:
    """Is it certain that nobody who has served and then rested serves again?"""
    for moves, serving in zip(automaton.moves.tolist(), after_serving(automaton), strict=True):
        reached = {moves[state][0] for state in np.flatnonzero(serving).tolist()} - {-1}
        pending = list(reached)
        while pending:
            rests, serves = moves[pending.pop()]
            if serves >= 0:
                return False
            if rests >= 0 and rests not in reached:
                reached.add(rests)
                pending.append(rests)
    return True


def most_stages(automaton: sce.Automaton) -> Ints1:
    """For each candidate, a number of stages that they cannot exceed."""
    count = automaton.available.shape[1]
    kinds, states, _ = automaton.moves.shape
    if count * kinds * states > 5 * _AFFORDABLE:
        return np.full(len(automaton.kind), count)
    # The extra state is what a move of -1 reads.
    most = np.full((kinds, states + 1), -2 * count)
    most[:, :-1][automaton.final] = 0
    own = np.arange(kinds)[:, None]
    rests = automaton.moves[..., 0]
    serves = automaton.moves[..., 1]
    for _ in range(count):
        most[:, :-1] = np.maximum(most[own, rests], most[own, serves] + 1)
    return np.asarray(most[automaton.kind, 0].clip(0))
