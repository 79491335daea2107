"""The search for a series whose value reaches a target, branching on who serves at which stage."""

import math
from collections.abc import Callable

import attrs
import numpy as np

import sce_core as sce

from ...instance.goal import Goal
from ...shared.arrays import Bools3
from ...shared.tuning import BRANCHING
from ...shared.work import MILLISECOND
from .bounding import NodeSolver, Steps
from .kernels.enumeration import ENDED, LEAF
from .nodes import Bound, Enumeration, Node, listed_within
from .setting import Setting


@attrs.frozen
class _Open:
    """A node, its parent's bound, and the depth and the gap at which to try listing again."""

    node: Node
    bound: Bound | None
    wait: int = 0
    gap: float = 0


class Tree:
    """With `guessing` it dives and may drop nodes unproved, so it only finds series.

    `accept` is given each legal series that is met. `top` is the root of the present search, less
    what cannot reach the target.
    """

    def __init__(
        self,
        setting: Setting,
        goal: Goal,
        accept: Callable[[list[sce.Committee]], object],
        *,
        step: int = 1,
        guessing: bool = False,
    ) -> None:
        self.setting = setting
        self.accept = accept
        self.guessing = guessing
        self.solver = NodeSolver(setting, goal, step, guessing)
        self.top: Node | None = None
        self._pace = float(MILLISECOND // 2)

    def _meet(self, committees: list[sce.Committee]) -> None:
        self.setting.work += 100_000
        self.accept(committees)

    def aim_at(self, goal: Goal) -> None:
        """Take a goal with other floors or levels."""
        self.solver.master.goal = goal

    def search(
        self,
        root: Node,
        target: Callable[[], int | None],
        bound: Bound | None = None,
        allowance: float = math.inf,
    ) -> Steps[bool]:
        """True if it ran to the end, so that every series that reaches the last target was met.

        The target never falls, and None ends the search. A `bound` must hold for the root.
        """
        setting = self.setting
        self.top = None
        stack = [_Open(root, bound)]
        while stack:
            if (needed := target()) is None or allowance < 0:
                return False
            steps = self._visit(stack.pop(), needed, target, stack)
            before = setting.work
            for _ in steps:
                allowance -= setting.work - before
                yield
                before = setting.work
                if target() is None or allowance < 0:
                    return False
            allowance -= setting.work - before
        return True

    def _visit(
        self, task: _Open, needed: int, target: Callable[[], int | None], stack: list[_Open]
    ) -> Steps[None]:
        setting = self.setting
        pricer = self.solver
        node = task.node
        bound = task.bound
        goal = pricer.goal
        first = self.top is None
        before = pricer.master.work
        due = pricer.searches(node) and task.wait <= 0
        fresh = None
        if not (first and bound and not goal.flat):
            fresh = yield from pricer.bound(node, needed, due and not goal.flat)
        elif pricer.solved is not node:
            yield from pricer.solve(node)
        if fresh and fresh.limit < needed:
            return
        self._pace += (pricer.master.work - before + 300_000 - self._pace) / 8
        serving = pricer.master.serving
        if (np.abs(serving - 0.5) > 0.49).all() and (series := setting.series(serving > 0.5)):
            self._meet(series)
            if (raised := target()) is None:
                yield
                return
            needed = raised
        if fresh and not goal.flat:
            bound = fresh
        else:
            # Premise: a parent's tops hold for its children, and with no worth 0 holds for all.
            prices = bound.prices if bound else setting.free(len(goal.aim.levels))
            tops = bound.tops if bound else goal.aim.weights * goal.worth(np.array([setting.top]))
            bound = Bound.of(setting, goal, node, prices, tops)
        if (gap := bound.limit - needed) < 0:
            return
        wait = task.wait - 1
        tried = task.gap
        if pricer.searches(node) and (due or gap < tried / 3):
            room = (
                BRANCHING.room
                if first and not self.guessing and bound.prices.seats.any()
                else BRANCHING.little_room
            )
            budget = 300 * room + 6 * pricer.effort
            node = listed_within(setting, goal, node, bound, gap, (room, budget))
            wait = 1 if self.guessing else setting.size
            tried = gap
        search = Enumeration(setting, goal, node, bound)
        if search.advance(needed, 0) == ENDED:
            return
        node, prices = search.root()
        self.top = self.top or node
        if node.listed.any() and (yield from self._enumerate(search, node, target)):
            return
        if not node.cells.all(axis=2).any():
            if series := setting.series(node.cells[..., 1]):
                self._meet(series)
            return
        bound = attrs.evolve(bound, prices=prices)
        for cells in self._split(node.cells, bound):
            stack.append(_Open(attrs.evolve(node, cells=cells), bound, wait, tried))

    def _enumerate(
        self, search: Enumeration, node: Node, target: Callable[[], int | None]
    ) -> Steps[bool]:
        """True if the node is done with. Where some stage is not listed, it can only refute."""
        setting = self.setting
        left = int(BRANCHING.patience * self._pace)
        while left > 0 and (needed := target()) is not None:
            before = setting.work
            status = search.advance(needed, left)
            if status == ENDED:
                return True
            if status != LEAF or not node.listed.all():
                break
            left -= setting.work - before
            self._meet(search.leaf())
            yield
        yield
        return False

    def _split(self, cells: Bools3, bound: Bound) -> list[Bools3]:
        """Split on an open cell, the likelier side last. Dear candidates matter most."""
        master = self.solver.master
        serving = master.serving.clip(0, 1)
        undecided = cells.all(axis=2)
        dear = np.abs(bound.prices.seats).astype(np.float64)
        dear = (dear + dear.max(axis=0)) / max(2 * dear.max(), 1) + 0.1
        doubt = serving * (1 - serving) * dear + 1e-9 * serving
        if self.guessing or (not self.setting.whole and self.solver.goal.flat):
            doubt = serving * (serving < 0.99) + 1e-9 * serving
        stage, c = divmod(int(np.where(undecided, doubt, -1).argmax()), serving.shape[1])
        without, holding = cells.copy(), cells.copy()
        without[stage, c, 1] = holding[stage, c, 0] = False
        if self.guessing and self.setting.whole:
            at, columns = master.support()
            chosen = columns.members[(at == stage) & (columns.members == c).any(axis=1)]
            holding[stage, chosen[:1, : self.setting.stages.sizes[stage]], 0] = False
        if np.count_nonzero(~holding[stage, :, 0]) >= self.setting.stages.sizes[stage]:
            holding[stage, :, 1] &= ~holding[stage, :, 0]
        return (
            [without, holding] if serving[stage, c] >= 0.3 or self.guessing else [holding, without]
        )
