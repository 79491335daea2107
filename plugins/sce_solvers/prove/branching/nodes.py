"""A node of the search, and narrowing it to what a bound leaves possible."""

from typing import Self

import attrs
import numpy as np

import sce_core as sce

from ...instance.goal import Goal
from ...pricing.query import Columns
from ...shared.arrays import Bools1, Bools3, Ints1, Ints3
from .kernels import enumeration
from .kernels.paths import best_listed, best_summed, incomes
from .kernels.propagation import PICK, REACH, SIZE, TOP, Entries
from .kernels.records import DEAD, MASS, NONE, Lists, Prices
from .requests import Request
from .setting import Setting, committees_of


@attrs.frozen(eq=False)
class Node:
    """The cells still open and, for the stages that are `listed`, all committees in question."""

    cells: Bools3
    lists: Lists
    listed: Bools1

    @classmethod
    def root(cls, setting: Setting, goal: Goal) -> Self:
        kinds = setting.stages.kind
        parts = [Columns.none(setting.size) if own is None else own for own in setting.everything]
        listed = np.array([setting.everything[kind] is not None for kind in kinds])
        return cls(setting.cells, setting.lists(goal, parts, kinds), listed)

    def columns(self, stage: int) -> Columns:
        ids = self.lists.ids[slice(*self.lists.spans[stage])]
        return Columns(self.lists.members[ids], self.lists.scores[ids])


@attrs.frozen(eq=False)
class Bound:
    """No series of a node has a value above `limit`.

    Premise: committees pay what candidates earn, and no row's slack is below 0. So at any prices
    a value is at most the stages' `tops`, the candidates' best incomes and the constant.
    """

    prices: Prices
    tops: Ints1
    earned: int
    losses: Ints3

    @classmethod
    def of(cls, setting: Setting, goal: Goal, node: Node, prices: Prices, tops: Ints1) -> Self:
        """`tops` is believed for the stages whose committees would have to be searched."""
        tops = np.where(node.listed, NONE, tops)
        losses = np.empty(node.cells.shape, dtype=np.int64)
        if not setting.whole:
            best_summed(setting.worths(goal), node.cells, goal.aim, prices.seats, tops)
        elif len(node.lists.ids):
            best_listed(node.lists, node.cells, goal.aim, prices, tops)
        entries = int((node.lists.spans[:, 1] - node.lists.spans[:, 0]).sum())
        setting.spend(60_000 + 10 * entries + 4 * losses.size * setting.graph.moves.shape[1])
        return cls(prices, tops, incomes(setting.graph, node.cells, prices, losses), losses)

    @property
    def empty(self) -> bool:
        """Has some candidate no legal row, or some stage no committee?"""
        return bool(min(self.earned, self.tops.min()) < DEAD)

    @property
    def limit(self) -> int:
        return NONE if self.empty else self.earned + self.prices.constant + sum(self.tops.tolist())


def listed_within(
    setting: Setting, goal: Goal, node: Node, bound: Bound, gap: int, allowance: tuple[int, int]
) -> Node:
    """List each stage whose committees within the gap fit an allowance of (room, budget)."""
    found: dict[int, Columns] = {}
    gap = min(gap, 3 * MASS)
    failures = 0
    cells = node.cells & (bound.losses <= gap)
    # Premise: candidates' losses add up, and counting less than a loss is sound.
    losses = np.minimum(bound.losses, MASS // (4 * setting.m)) * cells.all(axis=2, keepdims=True)
    seats = bound.prices.seats + losses[..., 1] - losses[..., 0]
    for stage in np.argsort(cells[..., 1].sum(axis=1), kind="stable").tolist():
        if node.listed[stage] or failures > 1 + len(found):
            continue
        threshold = max(int(bound.tops[stage] + losses[stage, :, 0].sum()) - gap, DEAD)
        duals = seats[stage], bound.prices.bonuses[stage], cells[stage]
        reply = setting.search(Request(goal, stage, *duals, threshold, *allowance, True))
        setting.spend(100 * len(reply.columns))
        if reply.top is None:
            failures += 1
        else:
            found[stage] = reply.columns
    if not found:
        return node
    listed = node.listed.copy()
    listed[list(found)] = True
    parts = [
        found[stage] if stage in found else node.columns(stage) for stage in range(len(listed))
    ]
    return Node(cells, setting.lists(goal, parts, range(len(parts))), listed)


class Enumeration:
    """The compiled search over a node's listed stages, from the prices of a bound."""

    def __init__(self, setting: Setting, goal: Goal, node: Node, bound: Bound) -> None:
        self._setting = setting
        self._aim = goal.aim
        self._node = node
        self._prices = bound.prices
        lists = node.lists
        aim = goal.aim
        count = setting.count
        sizes = lists.spans[:, 1] - lists.spans[:, 0]
        first = sizes.cumsum() - sizes
        stages = np.repeat(np.arange(count), sizes)
        setting.control.reserve(60 * len(stages), "Listing the committees of each term")
        ids = lists.ids[np.arange(len(stages)) + (lists.spans[:, 0] - first)[stages]]
        values = aim.weights[stages] * lists.worths[ids]
        if len(aim.levels):
            steps = aim.levels.searchsorted(lists.scores[ids], side="right")
            values += bound.prices.bonuses[stages, steps]
        self._entries = Entries(
            lists.members, lists.scores, ids, values, first, node.listed, aim.sizes, setting.touches
        )
        depth = setting.size * int(node.listed.sum()) + 2
        self._stack = stack = enumeration.Stack(
            np.empty((depth, *node.cells.shape), dtype=np.bool_),
            np.empty((depth, count, setting.m), dtype=np.int64),
            np.empty((depth, 4, count), dtype=np.int64),
            np.ones(1, dtype=np.int64),
        )
        stack.cells[0], stack.seats[0], fields = node.cells, bound.prices.seats, stack.nodes[0]
        # Premise: no value exceeds these. They add up within 64 bits, which loose tops may not.
        most = aim.weights * goal.worth(np.array([setting.top]))
        most += np.abs(bound.prices.seats).sum(axis=1) + bound.prices.bonuses[:, -1]
        fields[SIZE], fields[REACH], fields[PICK] = sizes, -NONE, -1
        fields[TOP] = np.minimum(bound.tops, most)
        setting.spend(50_000 + 20 * len(ids))

    def advance(self, target: int, budget: int) -> int:
        """Go on to ENDED, PAUSED or a LEAF."""
        setting, prices = self._setting, self._prices
        status, work = enumeration.descend(
            *(setting.graph, setting.sides, self._aim, self._entries, self._stack),
            *((prices.charges, prices.constant - target), budget, setting.control.flag),
        )
        setting.spend(30_000 + work)
        return status

    def root(self) -> tuple[Node, Prices]:
        """The node and its prices, after a first `advance` with no budget."""
        entries, stack = self._entries, self._stack
        sizes = stack.nodes[0, SIZE]
        ends = sizes.cumsum()
        kept = np.arange(ends[-1]) + np.repeat(entries.first - ends + sizes, sizes)
        spans = np.column_stack([ends - sizes, ends])
        lists = self._node.lists._replace(ids=entries.ids[kept], spans=spans)
        prices = self._prices._replace(seats=stack.seats[0].copy())
        return Node(stack.cells[0].copy(), lists, self._node.listed), prices

    def leaf(self) -> list[sce.Committee]:
        return committees_of(self._stack.cells[self._stack.depth[0], ..., 1])
