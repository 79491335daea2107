"""Aggregators that add up: targets go down from the bound until a series meets one."""

import attrs
import numpy as np

import sce_core as sce

from ...improve.incumbent import Neighbourhoods
from ...instance.goal import Goal
from ...instance.utility import Curved, utility_of
from ...shared.tuning import BRANCHING
from ...shared.work import MILLISECOND
from .beam.stock import Quest
from .bounding import Steps
from .forms import far_apart
from .kernels.records import MASS, Prices
from .nodes import Node
from .pooling import Pooling
from .setting import Setting
from .tree import Tree
from .weighted import RESOLUTION, ScoreBranching


class Totals:
    """`bound` is a total that no series better than the best exceeds."""

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.best = setting.best
        self.utility = utility = utility_of(self.best.objective, setting.top)
        utility.focus(np.array([max(setting.top * 2 // 3, utility.least)]))
        self.goal = Goal.of(setting.stages, utility, floors=utility.least)
        self._can_branch = setting.whole and not self.goal.curved
        self.root = Node.root(setting, self.goal)
        self.bound = sum(utility.weights.tolist()) * int(
            self.goal.worth(np.array([setting.top]))[0]
        )
        self._span = self.bound
        self._seen = -1
        # Series that only tied with the best, since the target was last set.
        self.ties = 0
        self._needed = self._least = self._aim = self._margin = 0
        if (wanted := setting.problem.quality) is not None:
            self._least = min(max(utility.total_at(utility.merit(wanted)), 0), MASS)
        self.prover = Tree(setting, self.goal, self._accept, step=utility.step)
        self.pooling = Pooling.of(setting, self.goal, utility.step)
        # The best prices so far, for the beam.
        self.prices: Prices | None = None

    def annealing_goal(self) -> Goal:
        return self.goal

    def _sketch(self) -> Steps[None]:
        """Bound the total without the order of the terms."""
        if pooling := self.pooling:
            bound = yield from pooling.bound(self.goal, self.needed(), self._tighten)
            assert bound is not None
            self._tighten(bound.limit)
            self.prices = pooling.by_term(bound.prices)
            self.prover.solver.remember(pooling.solver.known)

    def quest(self) -> Quest:
        assert self.prices
        return Quest(self.goal, self.prices, self.needed(), self.prover.solver.known, self._tighten)

    def needed(self) -> int:
        """A total that every series reaches that is better than the best and good enough."""
        if self._seen != self.best.changes:
            self._seen = self.best.changes
            self._needed = self._least
            if self.best.chain:
                above = self.utility.total_above(self.utility.merit(self.best.quality))
                self._needed = max(self._least, above)
        return self._needed

    def _accept(self, committees: list[sce.Committee]) -> None:
        self.ties += not self.best.consider(committees)

    def _tighten(self, total: int) -> None:
        # A search at the quality asked for says nothing of the series below it.
        self.bound = min(self.bound, max(total, self._least - 1))
        self.best.tighten(self.utility.quality_within(max(self.bound, 0)))

    def prove(self) -> Steps[None]:
        yield from self._sketch()
        tree, utility = self.prover, self.utility
        bound = yield from tree.solver.bound(self.root, self.needed(), True, self._tighten)
        assert bound is not None
        self._tighten(bound.limit)
        self.prices = bound.prices
        # A high target leaves few committees in question, and failing it lowers the bound.
        step = self._span >> (20 if self.goal.curved else 14)
        weights = self.best.objective.weights
        # Where a weight is too small for the prices to see, they cannot close the last of the gap.
        margin = int(self._span * RESOLUTION) * (self._can_branch and far_apart(weights))
        while self.bound >= self.needed():
            aim = utility.total_at(utility.merit_within(max(self.bound - step, 0)))
            aim = min(aim, self.bound)
            if self._least or not self.setting.whole or aim - step < self.needed():
                aim = self.needed()
            before = self.setting.work
            self.ties = 0
            self._aim = aim
            self._margin = margin
            stuck = self.bound < self.needed() + margin
            if stuck or not (yield from tree.search(self.root, self._target, bound)):
                yield from ScoreBranching(self.setting).prove()
                return
            aim = max(aim, self.needed() + margin) if margin else aim
            self._tighten(aim - 1)
            cheap = self.setting.work - before < 3 * MILLISECOND * self.setting.count
            step = max(step * 3 if cheap else step * 3 // 2, utility.step)

    def _target(self) -> int | None:
        top = self.prover.top
        curve = self.utility
        rounded = self._can_branch and self.utility.step == 1
        if rounded and self.ties >= 30 * BRANCHING.ties:
            return None
        if isinstance(curve, Curved) and top and self.best.chain and self.ties >= BRANCHING.ties:
            self.ties = -10 * BRANCHING.ties
            stages = []
            every = list(range(curve.least, min(curve.top, 10**4) + 1))
            for stage, times in enumerate(self.setting.stages.counts):
                listed = np.unique(top.columns(stage).scores).tolist()
                stages.append((listed if top.listed[stage] else every, times))
            # Premise: each stage of a series that is still in question has one of these scores.
            if top.listed.all() or curve.top <= 10**4:
                after = curve.successor(self.utility.merit(self.best.quality), stages, 200_000)
                if after is not None:
                    total = MASS if isinstance(after, float) else curve.total_at(after)
                    self._aim = max(self._aim, total)
        return max(self._aim, self.needed() + self._margin)

    def improve(self) -> Steps[None]:
        """Dive once, and then search neighbourhoods of the best series for ever."""
        setting = self.setting
        tree = Tree(setting, self.goal, self.best.consider, step=self.utility.step, guessing=True)
        tree.solver.remember(self.prover.solver.known)
        yield from tree.search(self.root, self.needed, None, 15 * MILLISECOND * setting.count)
        near = Neighbourhoods(self.best, self.root.cells)
        while self.best.chain:
            node = attrs.evolve(self.root, cells=near.draw())
            near.ended((yield from tree.search(node, self.needed, None, 30 * MILLISECOND)))
            yield
