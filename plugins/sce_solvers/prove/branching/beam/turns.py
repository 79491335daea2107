"""The beam's turns beside the proof: stocking its offers, and hearing what it found."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np

from ....instance.goal import Goal
from ....pricing.query import Columns
from ....pricing.search import LOWEST
from ....shared.arrays import Floats2, Ints1
from ....shared.tuning import BRANCHING
from ....shared.work import MILLISECOND
from ..bounding import Steps
from ..kernels.records import DEAD, MASS, Prices
from ..requests import Reply, Request
from ..setting import Setting
from .layout import Layout, Priced, Rules, values
from .search import search

# The most arcs and coefficients that are worth their tables.
_LARGEST = 3 * 10**6


class Quest(NamedTuple):
    """A series is sought whose value reaches the target. The goal has no levels.

    `bounded` hears of a value that no series exceeds, and `known` has good committees by kind.
    """

    goal: Goal
    prices: Prices
    target: int
    known: list[Columns]
    bounded: Callable[[int], None]


def turns(setting: Setting, ask: Callable[[], Quest | None]) -> Steps[None]:
    """A turn runs beside the caller, and is heard once the setting has done as much work.

    So it has the same outcome on one thread.
    """
    rules = Rules(setting)
    if setting.count * setting.m * (rules.moves.shape[1] + len(rules.sides.most)) > _LARGEST:
        return
    stock = _Stock(rules)
    rng = np.random.default_rng(setting.control.seed % 2**32)
    flag = np.zeros_like(setting.control.flag)
    budget = BRANCHING.beam_turn
    with ThreadPoolExecutor(1, "sce-beam") as pool:
        try:
            while quest := ask():
                layout = stock.layout(quest, budget)
                turn = partial(search, layout, budget, rng, flag) if layout else lambda: None
                hear = pool.submit(turn).result if setting.control.threads > 1 else turn
                until = setting.work + budget
                while setting.work < until:
                    yield
                better = False
                if passed := hear():
                    stock.discounts = passed.discounts
                    if passed.series:
                        better = setting.best.consider(passed.series)
                    # Premise: only a pass that had every committee, and dropped nothing, refutes.
                    elif passed.exhaustive and stock.whole:
                        quest.bounded(quest.target - 1)
                budget = min(budget if better else 2 * budget, BRANCHING.longest_turn)
                yield
        finally:
            flag[0] = 1


class _Stock:
    """Some committees for each stage. They are `whole` if they include all within the gap."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._setting = setting = rules.setting
        self._offers = [Columns.none(size) for size in setting.stages.sizes]
        self._quest: Quest | None = None
        self._tops: list[int] = []
        self.whole = False
        self.discounts: Floats2 = np.zeros((setting.count, setting.m))

    def layout(self, quest: Quest, budget: int) -> Layout | None:
        """None if some stage or candidate has nothing to choose from."""
        last, self._quest = self._quest, quest
        room = int(BRANCHING.offers * (budget / BRANCHING.beam_turn) ** 0.3)
        if not (last and last.goal is quest.goal and last.prices is quest.prices):
            self._priced = Priced(self._rules, quest.prices)
            self._setting.spend(5 * self._priced.losses.size)
            self.whole = False
            tops = self._restock(quest, 0 * self.discounts, room, room)
            self._tops = [top for top in tops if top is not None]
        elif not self.whole:
            self._restock(quest, self.discounts, room // 4 + 1, room)
        if self._priced.earn < DEAD // 2 or not all(self._offers):
            return None
        if len(self._tops) == self._setting.count and not self.whole:
            limit = self._priced.earn + sum(self._tops)
            quest.bounded(limit)
            self.whole = self._list(quest, limit - quest.target, 4 * room)
        return Layout(self._priced, quest.goal, self._offers, quest.target)

    def _ask(self, goal: Goal, stage: int, seats: Ints1, least: int, room: int) -> Reply:
        """The best committees or, from some `least` value, all of them."""
        duals = seats, np.zeros(1, np.int64), self._setting.cells[stage]
        budget = MILLISECOND * max(room // BRANCHING.offers, 1)
        return self._setting.search(
            Request(goal, stage, *duals, least, room, budget, least > LOWEST)
        )

    def _restock(self, quest: Quest, discounts: Floats2, more: int, room: int) -> list[int | None]:
        """Add the best committees at these discounts, and drop the worst. Gives the stages' tops."""
        setting, goal = self._setting, quest.goal
        most = MASS // (4 * setting.m)
        tops = []
        for stage, seats in enumerate(quest.prices.seats - discounts.clip(-most, most).astype(int)):
            reply = self._ask(goal, stage, seats, LOWEST, more)
            known = quest.known[setting.stages.kind[stage]]
            own = Columns.joined(reply.columns, self._offers[stage], known)
            own = own[own.scores >= goal.aim.floors[stage]]
            own = own[np.asarray(setting.cells[stage, own.members, 1].all(axis=1))]
            own = Columns.distinct(own[np.argsort(-values(goal, stage, own, seats), kind="stable")])
            self._offers[stage] = own[:room]
            tops.append(reply.top)
            setting.spend(200_000)
        return tops

    def _list(self, quest: Quest, gap: int, room: int) -> bool:
        """Take all the committees within the gap, if they are few enough."""
        listed = []
        for stage, top in enumerate(self._tops):
            least = max(top - max(gap, 0), DEAD)
            reply = self._ask(quest.goal, stage, quest.prices.seats[stage], least, room)
            if reply.top is None or not reply.columns:
                return False
            listed.append(reply.columns)
        self._offers = listed
        return True
