"""A first legal series: greedy committees, and then moves against whatever they break."""

import random

import numpy as np

import sce_core as sce

from ..instance.stages import Stages
from ..instance.tenures import affordable_arcs
from ..shared.arrays import Bools1
from .moves import Moves
from .rating import Raters, blind_raters
from .seating import Seating


def greedy(stages: Stages, raters: Raters, rng: random.Random, control: sce.Control) -> sce.Series:
    """Members stay as long as they may, and the best who can serve fill the other seats.

    The committees are full, and legal if the question is plain.
    """
    automaton = stages.automaton
    m = len(stages.problem.election.candidates)
    committees: list[sce.Committee] = []

    def filled(members: list[int], *groups: Bools1) -> sce.Committee:
        stage = len(committees)
        for group in groups:
            group[members] = False
            while len(members) < stages.sizes[stage] and group.any():
                control.checkpoint()
                members.append(raters[stage].pick(tuple(sorted(members)), group.nonzero()[0], rng))
                group[members[-1]] = False
        return tuple(sorted(members))

    if stages.plain:
        unused = np.ones(m, dtype=np.bool_)
        while len(committees) < len(stages):
            committees += [filled([], unused)] * stages.stride
        return committees[: len(stages)]
    arcs = affordable_arcs(automaton)
    everyone = np.arange(m)
    states = np.zeros(m, dtype=np.int64)
    seated = np.zeros(m, dtype=np.bool_)
    for stage in range(len(stages)):
        control.checkpoint()
        onward = automaton.moves[automaton.kind, states]
        free = automaton.available[:, stage]
        rests, serves = (onward >= 0 if arcs is None else arcs[stage, everyone, states]).T
        due = automaton.required[:, stage] | serves & ~rests
        able = serves & free
        staying = [*np.flatnonzero(due).tolist(), *np.flatnonzero(able & seated & ~due).tolist()]
        committees.append(filled(staying[: stages.sizes[stage]], able, free.copy(), everyone >= 0))
        raters.seat(stage, committees[-1])
        seated[:] = False
        seated[list(committees[-1])] = True
        after = onward[everyone, seated.astype(np.int64)]
        states = np.where(after >= 0, after, states)
    return committees


def make_legal(seating: Seating, raters: Raters, rng: random.Random, budget: float) -> bool:
    """Keep each short chain of repairs that breaks no more than before, and a few that do."""
    blind = blind_raters(seating.stages)
    moves = Moves(seating, raters, rng)
    penalty = seating.penalty
    budget += seating.work + raters.work
    lowest = penalty
    idle = 0
    while penalty and seating.work + moves.work + raters.work < budget:
        seating.control.checkpoint()
        # Good candidates are tried first, but they may be just what stands in the way.
        moves.raters = raters if idle < 20 or rng.random() < 0.2 else blind
        if idle > 20 and rng.random() < 0.2:
            stage = rng.choice(seating.stages.seated)
            moves.substitute(stage, rng.choice(seating.committee(stage)))
        elif idle > 20 and rng.random() < 0.05:
            moves.reorder()
        else:
            moves.repair()
        for _ in range(rng.randrange(4)):
            if seating.penalty <= penalty:
                break
            moves.repair()
        if (rise := seating.penalty - penalty) <= 0 or rng.random() < (idle > 50) * 0.03**rise:
            seating.keep()
            penalty += rise
        else:
            seating.undo()
        lowest, idle = (penalty, 0) if penalty < lowest else (lowest, idle + 1)
        moves.work += 20_000
    return not penalty
