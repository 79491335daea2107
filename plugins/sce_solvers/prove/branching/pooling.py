"""A long series without its order: a bound within milliseconds, and prices to seek a series by."""

from collections.abc import Callable

import numpy as np

from ...instance.goal import Goal
from ...instance.pooled import Pooled
from ...instance.tenures import affordable_arcs, one_run
from ...shared.tuning import BRANCHING
from .bounding import NodeSolver, Steps
from .kernels.records import Prices
from .nodes import Bound, Node
from .setting import Setting


class _Within(Setting):
    """The pooled stages, whose work counts as that of the ordered ones."""

    def __init__(self, outer: Setting, pooled: Pooled) -> None:
        super().__init__(outer.best, stages=pooled)
        self._outer = outer

    def spend(self, work: int) -> None:
        self._outer.spend(work)


class Pooling:
    def __init__(self, setting: Setting, pooled: Pooled, goal: Goal, step: int) -> None:
        self.setting = setting
        self.pooled = pooled
        # With one run each, the order matters too much for these prices to lead to a series.
        self.guides = not one_run(setting.stages.automaton)
        self._own = _Within(setting, pooled)
        self.solver = NodeSolver(self._own, self._pooled(goal), step, False)
        self._root = Node.root(self._own, self.solver.goal)

    @classmethod
    def of(cls, setting: Setting, goal: Goal, step: int = 1) -> "Pooling | None":
        """None for a short series, whose own programme is quick."""
        stages = setting.stages
        if stages.folded or not setting.whole or len(stages) < BRANCHING.long:
            return None
        if affordable_arcs(stages.counting) is None:
            return None
        pooled = Pooled.over(stages, goal.aim.weights)
        pays = len(stages) >= BRANCHING.pool * len(pooled)
        return cls(setting, pooled, goal, step) if pays else None

    def _pooled(self, goal: Goal) -> Goal:
        """The goal must ask the same of all the terms in a pool."""
        pooled = self.pooled
        aim = goal.aim._replace(
            weights=pooled.added(goal.aim.weights),
            floors=pooled.added(goal.aim.floors) // pooled.repeats,
            repeats=np.array(pooled.counts),
            sizes=pooled.sizes,
        )
        return Goal(pooled, aim, goal.utility)

    def bound(
        self, goal: Goal, target: int, report: Callable[[int], None] | None = None
    ) -> Steps[Bound | None]:
        """As `NodeSolver.bound`, for the root."""
        self.solver.master.goal = self._pooled(goal)
        return self.solver.bound(self._root, target, not goal.flat, report)

    def by_term(self, prices: Prices | None) -> Prices | None:
        """The price of a seat in each term, if that is a guide. With none given, seats are free."""
        free = self.setting.free(0)
        if not (self.guides and prices):
            return free if self.guides else None
        seats = prices.seats // np.array(self.pooled.repeats)[:, None]
        return free._replace(seats=seats[self.pooled.pool])
