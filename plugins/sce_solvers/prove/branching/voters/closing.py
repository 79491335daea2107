"""Every series that loses no more than a gap, built stage by stage from the listed committees.

Premise: a series falls short of the bound by what its committees, its candidates' rows and its
voters each lose against their best at the prices, and none of these is below 0.
"""

from collections.abc import Callable, Iterator
from heapq import nlargest
from itertools import accumulate, chain, islice
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

import sce_core as sce

from ....exhaustive.sums import RowSums, Sums
from ....instance.multipliers import TOO_HEAVY
from ....shared.arrays import Ints1, Ints2
from ....shared.tuning import BRANCHING
from ....shared.work import UNLIMITED
from ..kernels.records import NONE
from ..nodes import Bound, listed_within
from ..setting import Setting
from .parts import Parts
from .priced import Priced

# The bytes for the lists, and as many for remembering which beginnings have been followed.
_MEMORY = 8 * 10**7
_WAYS = 6


class _Stage(NamedTuple):
    """The committees with what each loses and gives."""

    committees: list[sce.Committee]
    members: Ints2
    losses: Ints1
    gives: Ints2


class _Start(NamedTuple):
    """The first stages of a series, with what its committees and candidates have lost.

    No series that begins so is worth more than its `hope`.
    """

    hope: int
    committees: tuple[sce.Committee, ...]
    states: Ints1
    sums: Sums
    satisfaction: Ints1
    lost: int


class Closing:
    """`target` gives the worth that a series must reach, and never falls."""

    def __init__(self, priced: Priced, bound: Bound, parts: Parts) -> None:
        self._priced = priced
        self._bound = bound
        self._parts = parts
        self._setting = setting = priced.setting
        self._voters = voters = priced.voters
        self.ceiling = bound.limit + priced.spare
        if (setting.m + 2) * self.ceiling > 2**61:
            raise sce.TooLargeError(TOO_HEAVY)
        self._moves = _move_losses(setting, bound, self.ceiling + 1)
        # By stage, the most that each bloc can get from there on.
        self._later = list(accumulate(voters.tops[::-1], initial=0 * voters.past))[::-1]
        self._rows = RowSums(setting.problem.series_rows, setting.size)
        self._onward = setting.graph.moves[setting.graph.kind]
        self._stages: list[_Stage] = []

    def listing(self, gap: int) -> bool:
        """List the committees that lose no more than this. False if they are too many."""
        setting, goal, bound = self._setting, self._priced.goal, self._bound
        room = min(BRANCHING.room, _MEMORY // (8 * len(self._voters.weights) * setting.count) + 100)
        node = listed_within(setting, goal, self._priced.root, bound, gap, (room, UNLIMITED))
        self._stages = []
        for stage in range(setting.count):
            columns = node.columns(stage)
            paid = np.append(bound.prices.seats[stage], 0)[columns.members].sum(axis=1)
            losses = bound.tops[stage] + paid - goal.aim.weights[stage] * goal.worth(columns.scores)
            # Only a committee that the stage's cells rule out can beat its top.
            near = np.flatnonzero((losses >= 0) & (losses <= gap))
            if not node.listed[stage] or len(near) > room:
                return False
            columns = columns[near]
            committees = columns.committees()
            gives = np.array([self._parts.of(stage, own) for own in committees])
            self._stages.append(_Stage(committees, columns.members, losses[near], gives))
        return True

    def _first(self) -> list[_Start]:
        sums, states = self._rows.start, np.zeros(self._setting.m, dtype=np.int64)
        return (
            [] if sums is None else [_Start(self.ceiling, (), states, sums, self._voters.past, 0)]
        )

    def _longer(self, start: _Start, target: Callable[[], int], seen: set[Any]) -> Iterator[_Start]:
        """The ways to go on that have not been seen, from the most hopeful."""
        self._setting.control.checkpoint()
        at = len(start.committees)
        stage = self._stages[at]
        everyone = np.arange(self._setting.m)
        moves = self._moves[at][everyone, start.states]
        serving = np.append(moves[:, 1] - moves[:, 0], 0)[stage.members].sum(axis=1)
        losses = moves[:, 0].sum() + serving + stage.losses
        if not len(near := np.flatnonzero(start.hope - losses >= max(target(), 0))):
            return
        lost = start.lost + losses[near]
        satisfactions = start.satisfaction + stage.gives[near]
        surplus = self._priced.surplus.most(satisfactions, self._later[at + 1])
        hopes = self._bound.limit - lost + surplus
        before = sum(1 << c for c in start.committees[-1]) if at else 0
        for i in np.argsort(-hopes, kind="stable").tolist():
            if hopes[i] < target():
                return
            members = stage.committees[near[i]]
            sums = start.sums and self._rows.after(start.sums, at, members, before)
            ways = np.zeros_like(everyone)
            ways[list(members)] = 1
            states = self._onward[everyone, start.states, ways]
            # Premise: this is all that the rest of a series depends on.
            key = at, states.tobytes(), sums, satisfactions[i].tobytes()
            if sums is not None and key not in seen:
                if len(seen) * (300 + states.nbytes + satisfactions[i].nbytes) > _MEMORY:
                    seen.clear()
                seen.add(key)
                committees = *start.committees, members
                yield _Start(hopes[i], committees, states, sums, satisfactions[i].copy(), lost[i])

    def every(self, target: Callable[[], int]) -> Iterator[sce.Series]:
        """A series for each set of satisfactions that may reach the target."""
        seen: set[Any] = set()
        stack = [iter(self._first())]
        while stack:
            if (start := next(stack[-1], None)) is None:
                stack.pop()
            elif len(start.committees) == len(self._stages):
                yield start.committees
            else:
                stack.append(self._longer(start, target, seen))

    def some(self, target: Callable[[], int]) -> Iterator[sce.Series]:
        """A quick look, which keeps only the most hopeful beginnings of each length."""
        starts = self._first()
        for _ in self._stages:
            seen: set[Any] = set()
            longer = (islice(self._longer(start, target, seen), _WAYS) for start in starts)
            starts = nlargest(BRANCHING.beam, chain(*longer), key=attrgetter("hope"))
        return (start.committees for start in starts[:_WAYS])


def _move_losses(setting: Setting, bound: Bound, most: int) -> list[Any]:
    """By stage, candidate, state and way, what that move forgoes. An illegal one, `most`."""
    graph, prices = setting.graph, bound.prices
    moves = graph.moves[graph.kind]
    who = np.arange(setting.m)[:, None, None]
    best = np.zeros(moves.shape[:2], dtype=np.int64)
    losses = []
    for stage in reversed(range(setting.count)):
        arcs = setting.stages.automaton.arcs[stage]
        earned = best[who, moves]
        earned[..., 1] += (prices.seats[stage] - prices.charges[0, stage])[:, None]
        earned[..., 1] -= prices.charges[1, stage][:, None] * ~graph.serving[graph.kind]
        best = np.where(arcs, earned, NONE).max(axis=-1)
        losses.append(np.where(arcs, np.minimum(best[..., None] - earned, most), most))
    return losses[::-1]
