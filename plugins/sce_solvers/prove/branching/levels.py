"""A minimum, and `leximin`: the highest level for the worst term, and then for the next worst."""

import random
from collections.abc import Callable

import attrs
import numpy as np

from ...improve.incumbent import Neighbourhoods
from ...instance.goal import Goal
from ...shared.arrays import Ints1
from ...shared.work import MILLISECOND
from .beam.stock import Quest
from .bounding import Steps
from .kernels.records import Prices
from .nodes import Bound, Node
from .pooling import Pooling
from .setting import Setting
from .tree import Tree


class Levels:
    """The lowest scores of a best series are `settled`, and the next is at most `high`."""

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.best = best = setting.best
        self.whole_order = best.objective.kind == "leximin"
        self.settled: list[int] = []
        self.high = setting.top
        self._least = best.objective.wanted_level or 0
        self.goal = self._goal(0)
        self.root = Node.root(setting, self.goal)
        self.prover = Tree(setting, self.goal, best.consider)
        self.pooling = Pooling.of(setting, self.goal)
        # Those that refuted the lowest level so far, for the beam.
        self.prices: Prices | None = None
        # The level of its last turn, and how far below the bound, as a share of the gap.
        self._tried = -1
        self._sought = self.goal
        self._modesty = 0.0

    def _goal(self, level: int) -> Goal:
        """The settled scores, and `level` in all other terms."""
        wanted = [*self.settled, level]
        terms = self.setting.stages.terms
        rises = [
            j for j in range(1, len(wanted)) if wanted[j] > wanted[j - 1] or j == len(self.settled)
        ]
        counts = {terms - j: wanted[j] for j in rises}
        return Goal.of(self.setting.stages, floors=wanted[0], counts=counts)

    @property
    def low(self) -> int:
        """The highest level that is reached, or that is not good enough."""
        reached = self.best.merit[len(self.settled)] if self.best.chain else -1
        return reached if self.settled else max(reached, self._least - 1)

    def _tighten(self, level: int) -> None:
        self.high = min(self.high, level)
        worst = [*self.settled, max(self.high, 0)]
        self.best.tighten(self.best.objective.ceiling(worst, self.setting.top))

    def annealing_goal(self) -> Goal:
        kept = min(len(self.settled), len(self.setting.stages.seated) - 1)
        return Goal.lifting(self.setting.stages, self.best.chain.scores, kept)

    def _sketch(self) -> Steps[None]:
        """Bound the next term without the order of the terms, and then by each term alone."""
        if not (pooling := self.pooling):
            return
        solver = self.prover.solver
        prices = None

        def pooled(goal: Goal) -> Steps[Bound | None]:
            nonlocal prices
            if (bound := (yield from pooling.bound(goal, 0))) and bound.limit < 0:
                prices = bound.prices
            return bound

        def alone(goal: Goal) -> Steps[Bound | None]:
            self.prover.aim_at(goal)
            return solver.at(self.root, self.setting.free(0))

        yield from self._bisect(pooled)
        solver.remember(pooling.solver.known)
        if not self.settled:
            yield from self._bisect(alone)
            self.prices = pooling.by_term(prices)

    def _bisect(self, bound_at: Callable[[Goal], Steps[Bound | None]]) -> Steps[None]:
        """Lower `high` to a level that this does not refute. That is often `high` itself."""
        possible = self.low
        level = self.high
        while possible < self.high:
            bound = yield from bound_at(self._goal(level))
            if bound and bound.limit < 0:
                self._tighten(level - 1)
            else:
                possible = level
            level = (possible + self.high + 1) // 2

    def quest(self) -> Quest | None:
        """Choose the next level for the worst term: nearer the bound if the last was reached."""
        if self.settled or self.low >= self.high:
            return None
        assert self.prices
        self._modesty = self._modesty / 2 if self.low >= self._tried else (self._modesty + 1) / 2
        level = self.high - round(self._modesty * (self.high - self.low - 1))
        if level != self._tried:
            self._tried, self._sought = level, self._goal(level)

        def bounded(limit: int) -> None:
            if limit < 0 and not self.settled:
                self._tighten(level - 1)

        return Quest(self._sought, self.prices, 0, self.prover.solver.known, bounded)

    def prove(self) -> Steps[None]:
        setting = self.setting
        while True:
            yield from self._sketch()
            yield from self._settle()
            reached = self.best.merit[len(self.settled) :] if self.best.chain else []
            if not (self.whole_order and reached[1:] and self.best.merit[0] >= self._least):
                return
            known = self.prover.solver.known
            self.settled.append(reached[0])
            self.high = setting.top
            self.prover = Tree(setting, goal := self._goal(self.low), self.best.consider)
            self.prover.solver.remember(known)
            if pooling := self.pooling and Pooling.of(setting, goal):
                pooling.solver.remember(known)
                self.pooling = pooling

    def _settle(self) -> Steps[None]:
        """Bisect on what the linear programme allows, and then search down from there."""
        tree, setting = self.prover, self.setting
        guide: Prices | None = None
        seen = self.best.changes
        possible = self.low
        stride = 1 if self.settled else setting.top
        while (possible := max(possible, self.low)) < self.high:
            if self.best.changes > seen and possible == self.low:
                # A series that was just found may well be the best.
                seen = self.best.changes
                stride = 1
            level = min((possible + self.high + 1) // 2, possible + max(stride, 1))
            tree.aim_at(self._goal(level))
            bound = yield from tree.solver.bound(self.root, 0, False)
            if bound and bound.limit < 0:
                # Prices that refute a level leave little room just below it.
                guide = bound.prices
                self._tighten(level - 1)
                continue
            possible = level
            stride = max(8 * stride, (self.high - level) >> 8)
            if not (self.settled or tree.solver.master.broken):
                at, mixed = tree.solver.master.support()
                possible = max(level, int(mixed.scores[setting.stages.sizes[at] > 0].min()))
        guide = guide or (None if self.settled else self.prices)
        self.prices = guide or setting.free(0)
        step = 1
        while self.low < self.high:
            level = max(self.high + 1 - step, self.low + 1)
            before = setting.work
            if self._least and not (self.settled or self.whole_order):
                level = self.low + 1
            tree.aim_at(self._goal(level))
            bound = None if guide is None else (yield from tree.solver.at(self.root, guide))

            def target(level: int = level) -> int | None:
                return 0 if self.low < level <= self.high else None

            if (yield from tree.search(self.root, target, bound)) and self.low < level:
                self._tighten(level - 1)
                cheap = setting.work - before < 3 * MILLISECOND * self.setting.count
                step = max(step * 4 if cheap else step * 2, self.high >> 14)
            else:
                step = self.high - self.low

    def improve(self) -> Steps[None]:
        """Dive at some levels, and raise the low terms of the best series in its neighbourhoods."""
        setting = self.setting
        best = self.best
        rng = random.Random(0)
        root = self.root
        tree = Tree(setting, self.goal, best.consider, guessing=True)
        near = Neighbourhoods(best, root.cells)
        rise = 1
        ceiling = self.high
        allowance = 4 * MILLISECOND * setting.count

        def reach(floors: Ints1 | int, node: Node, work: int) -> Steps[bool]:
            tree.aim_at(goal := Goal.of(setting.stages, floors=floors))

            def target() -> int | None:
                return None if best.chain and goal.met(best.chain.scores) else 0

            return (yield from tree.search(node, target, None, work)) or target() is None

        while best.chain:
            if not self.settled and self.low < (ceiling := min(ceiling, self.high)):
                level = (self.low + 2 * ceiling + 2) // 3
                tree.solver.remember(self.prover.solver.known)
                yield from reach(level, root, allowance)
                ceiling = ceiling if self.low >= level else (self.low + level) // 2
            elif rng.random() < 0.05:
                ceiling = self.high
                allowance = 2 * allowance
            for _ in range(3):
                place = len(self.settled)
                if self.whole_order and rng.random() < 0.5:
                    place = rng.randrange(place, len(best.merit))
                scores = best.chain.scores
                stage = rng.choice(
                    [s for s in best.stages.seated if scores[s] == best.merit[place]]
                )
                changes = best.changes
                floors = np.minimum(best.chain.scores, best.merit[place] + rise)
                floors[stage] += rise
                node = attrs.evolve(root, cells=near.draw(stage))
                near.ended((yield from reach(floors, node, 20 * MILLISECOND)))
                rise = 2 * rise if best.changes > changes else max(rise // 2, 1)
                yield
