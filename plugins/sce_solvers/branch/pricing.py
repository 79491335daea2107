"""Bounding a node by column generation.

The longer steps are generators, which yield whenever other work may take a turn.
"""

from collections.abc import Callable, Generator
from typing import TypeAlias, TypeVar

import attrs
import numpy as np

from ..shared.arrays import Ints1
from ..shared.committees.query import Columns
from ..shared.work import MILLISECOND, UNLIMITED
from .goal import Goal
from .kernels.paths import best_listed
from .kernels.records import DEAD, Prices
from .master import Master
from .nodes import Bound, Node
from .setting import Setting
from .sources import Request, Summed, joined

T = TypeVar("T")
Steps: TypeAlias = Generator[None, None, T]

# The most turns for one linear programme, whose prices are valid even if it never ends.
_TURNS = 150
_BATCH = 6


class Pricer:
    """With `guessing`, a search that takes long is cut short, so a bound may be untrue.

    `effort` is the most work that one stage's exact search has lately taken.
    """

    def __init__(self, setting: Setting, goal: Goal, step: int, guessing: bool) -> None:
        self.setting, self.source, self.guessing = setting, setting.source, guessing
        self.master, self.effort = Master(setting, goal, step), 0
        self.solved: Node | None = None
        known = self.source.members if isinstance(self.source, Summed) else None
        self._known = goal.shared(known or Columns.none(self.source.size))

    @property
    def goal(self) -> Goal:
        return self.master.goal

    @property
    def known(self) -> Columns:
        return Columns(self._known.members, self._known.scores)

    def searches(self, node: Node) -> bool:
        return self.setting.whole and not node.listed.all()

    def remember(self, columns: Columns) -> None:
        """Keep committees for every stage to try. The oldest make way."""
        most = 200 + 20 * self.setting.count
        if self.setting.whole:
            self._known = self.goal.shared(joined([self.known[-most:], columns]))

    def solve(self, node: Node) -> Steps[bool]:
        """Solve with the committees that are known or easily found. True if any came in."""
        master, before, climbed = self.master, self.master.added, -1
        self.solved = None
        for _ in range(_TURNS):
            self._known.spans[:, 1] = len(self._known.ids) * ~node.listed
            ended = master.solve(node.cells, (self._known, node.lists))
            yield
            if not ended:
                continue
            done = climbed == master.added or (self.goal.flat and not master.fined)
            if done or not (self.source.climbs and self.searches(node)):
                break
            market, starts = master.market(~node.listed)
            if not len(found := self.source.climb(self.goal, market, node.cells, starts)):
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
            if self.goal.flat and not self.master.fined:
                break
            first = False
            hope = Bound.of(self.setting, self.goal, node, *self.master.prices())
            if not self.searches(node) or hope.empty:
                return hope
            if hope.limit >= target and not thorough and self.source.climbs:
                break
            if self.goal.curve and len(scores := self.master.support()[1].scores):
                self.goal.sharpen(scores)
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
            self._known.spans[:, 1] = len(self._known.ids) * ~node.listed
            best_listed(self._known, node.cells, self.goal.aim, prices, tops)
            tops, _ = yield from self._tops(node, prices, tops)
        return Bound.of(self.setting, self.goal, node, prices, tops)

    def _tops(self, node: Node, prices: Prices, least: Ints1) -> Steps[tuple[Ints1, bool]]:
        """Raise each searched stage's value to that of its best committee. True if any rose."""
        tops, parts, source, effort = least.copy(), [], self.source, 0
        for stage in np.flatnonzero(~node.listed).tolist():
            market = prices.seats[stage], prices.bonuses[stage], node.cells[stage]
            budget = MILLISECOND if self.guessing else max(100 * MILLISECOND, 8 * self.effort)
            while True:
                threshold, before = int(tops[stage]) + 1, source.work
                request = Request(self.goal, stage, *market, threshold, _BATCH, budget, False)
                columns, top = source.search(request)
                effort = max(effort, source.work - before)
                parts += [columns] * bool(len(columns))
                self.setting.spend(10_000)
                yield
                if top is not None or self.guessing:
                    tops[stage] = (
                        request.values(columns).max(initial=threshold - 1) if top is None else top
                    )
                    break
                budget = min(8 * budget, UNLIMITED)
        self.effort = effort
        if parts:
            self.remember(joined(parts))
        return tops, bool(parts)
