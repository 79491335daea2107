"""Bounding a node by column generation.

The longer steps are generators, which yield whenever other work may take a turn.
"""

from collections.abc import Callable, Generator, Sequence
from typing import TypeAlias, TypeVar, cast

import attrs
import numpy as np

from ...instance.goal import Goal
from ...pricing.query import Columns
from ...shared.arrays import Ints1
from ...shared.work import MILLISECOND, UNLIMITED
from .kernels.paths import best_listed
from .kernels.records import DEAD, Lists, Prices
from .master import Master
from .nodes import Bound, Node
from .requests import Request
from .setting import Setting

T = TypeVar("T")
Steps: TypeAlias = Generator[None, None, T]

# The most turns for one linear programme, whose prices are valid even if it never ends.
_TURNS = 150
_BATCH = 6


def result_of(steps: Steps[T]) -> T:
    """Take all the steps at once."""
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return cast(T, end.value)


class NodeSolver:
    """Solves the LP of a node, and bounds the node by its prices.

    With `guessing`, a search that takes long is cut short, so a bound may be untrue.
    `effort` is the most work that one stage's exact search has lately taken.
    """

    def __init__(self, setting: Setting, goal: Goal, step: int, guessing: bool) -> None:
        self.setting = setting
        self.guessing = guessing
        self.master = Master(setting, goal, step)
        self.effort = 0
        self.solved: Node | None = None
        self._climbs = setting.pricers[0].climbs
        # By kind of stage, committees for every such stage to try.
        self.known = [Columns.none(pricer.size) for pricer in setting.pricers]
        self._table = setting.lists(goal, self.known, setting.stages.kind)

    @property
    def goal(self) -> Goal:
        return self.master.goal

    def searches(self, node: Node) -> bool:
        return self.setting.whole and not node.listed.all()

    def remember(self, found: Sequence[Columns]) -> None:
        """Keep some committees of each kind. The oldest make way."""
        most = 200 + 20 * self.setting.count
        pairs = zip(self.known, found, strict=True)
        self.known = [Columns.joined(old[-most:], new) for old, new in pairs]
        self._table = self.setting.lists(self.goal, self.known, self.setting.stages.kind)

    def _to_try(self, node: Node) -> Lists:
        """The known committees, for the stages that have no list of their own."""
        return self._table._replace(spans=self._table.spans * ~node.listed[:, None])

    def _climb(self, node: Node) -> list[Columns]:
        setting = self.setting
        duals, starts = self.master.climb_from(~node.listed)
        kinds = np.take(setting.stages.kind, starts[:, -1])
        found = []
        for kind, pricer in enumerate(setting.pricers):
            own = starts[kinds == kind][:, [*range(pricer.size), -1]]
            climbed = pricer.climb(duals, node.cells, own)
            setting.spend(climbed.work)
            found.append(climbed.columns)
        return found

    def solve(self, node: Node) -> Steps[bool]:
        """Solve with the committees that are known or easily found. True if any came in."""
        master = self.master
        before = self.master.added
        climbed = -1
        self.solved = None
        for _ in range(_TURNS):
            ended = master.solve(node.cells, (self._to_try(node), node.lists))
            yield
            if not ended:
                continue
            done = climbed == master.added or (self.goal.flat and not master.broken)
            if done or not (self._climbs and self.searches(node)):
                break
            if not any(found := self._climb(node)):
                break
            self.remember(found)
            climbed = master.added
        self.solved = node
        return master.added > before

    def bound(
        self, node: Node, target: int, thorough: bool, report: Callable[[int], None] | None = None
    ) -> Steps[Bound | None]:
        """The best bound found. Unless `thorough`, it may give up on one above the target."""
        best: Bound | None = None
        first = True
        while (yield from self.solve(node)) or first:
            if self.goal.flat and not self.master.broken:
                break
            first = False
            hope = Bound.of(self.setting, self.goal, node, *self.master.prices())
            if not self.searches(node) or hope.empty:
                return hope
            if hope.limit >= target and not thorough and self._climbs:
                break
            if (curve := self.goal.curved) and len(scores := self.master.support()[1].scores):
                curve.focus(scores, middle=True)
            # What the bound can spare makes each search shorter.
            spare = min(max(target - 1 - hope.limit, 0) // int((~node.listed).sum()), 2**58)
            tops, found = yield from self._tops(node, hope.prices, hope.tops + spare * ~node.listed)
            bound = attrs.evolve(hope, tops=tops)
            if best is None or bound.limit < best.limit:
                best = bound
                if report:
                    report(best.limit)
            if best.limit < target or not found:
                break
        return best

    def at(self, node: Node, prices: Prices) -> Steps[Bound]:
        """The bound at given prices."""
        tops = np.full(self.setting.count, DEAD // 2)
        if self.searches(node):
            best_listed(self._to_try(node), node.cells, self.goal.aim, prices, tops)
            tops, _ = yield from self._tops(node, prices, tops)
        return Bound.of(self.setting, self.goal, node, prices, tops)

    def _tops(self, node: Node, prices: Prices, least: Ints1) -> Steps[tuple[Ints1, bool]]:
        """Raise each searched stage's value to that of its best committee. True if any rose."""
        setting = self.setting
        tops = least.copy()
        parts = [[Columns.none(pricer.size)] for pricer in setting.pricers]
        effort = 0
        for stage in np.flatnonzero(~node.listed).tolist():
            duals = prices.seats[stage], prices.bonuses[stage], node.cells[stage]
            budget = MILLISECOND if self.guessing else max(100 * MILLISECOND, 8 * self.effort)
            while True:
                threshold = int(tops[stage]) + 1
                request = Request(self.goal, stage, *duals, threshold, _BATCH, budget, False)
                reply = setting.search(request)
                effort = max(effort, reply.work)
                parts[setting.stages.kind[stage]].append(reply.columns)
                yield
                if reply.top is not None:
                    tops[stage] = reply.top
                    break
                if self.guessing:
                    tops[stage] = request.values(reply.columns).max(initial=threshold - 1)
                    break
                budget = min(8 * budget, UNLIMITED)
        self.effort = effort
        if any(found := [Columns.joined(*own) for own in parts]):
            self.remember(found)
        return tops, any(found)
