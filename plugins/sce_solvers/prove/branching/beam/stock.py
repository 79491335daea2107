"""The committees and the prices that the beam works with."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ....instance.goal import Goal
from ....pricing.query import Columns, Query
from ....pricing.search import LOWEST
from ....shared.arrays import Ints1
from ....shared.tuning import BRANCHING
from ....shared.work import MILLISECOND
from ..kernels.records import DEAD, MASS, Prices
from ..requests import Reply, Request
from .layout import Layout, Priced, Rules, worths

_SHAKES = (0.7, 2, 6)
_FEW = 8


class Quest(NamedTuple):
    """A series is sought whose value reaches the target. The goal has no levels.

    `bounded` hears of a value that no series exceeds, and `known` has good committees by kind.
    """

    goal: Goal
    prices: Prices
    target: int
    known: list[Columns]
    bounded: Callable[[int], None]


class Stock:
    """Some committees for each stage, and the prices at which they give the lowest limit.

    They are `whole` if every series that reaches the target is made of them.
    """

    def __init__(self, rules: Rules, rng: np.random.Generator) -> None:
        self._rng = rng
        self._rules = rules
        self._setting = setting = rules.setting
        self._offers = [Columns.none(size) for size in setting.stages.sizes]
        self._quest: Quest | None = None
        self._priced: Priced | None = None
        self.whole = False

    def layout(self, quest: Quest, proposed: Prices | None, room: int) -> Layout | None:
        """Take the quest's prices if they are new, and try those proposed.

        None if some stage or candidate has nothing to choose from.
        """
        last, self._quest = self._quest, quest
        if not (last and last.goal is quest.goal):
            self._priced, self.whole = None, False
        kept = [self._priced] if self._priced else []
        tried = [self._stocked(quest, proposed, room)] if proposed and kept else []
        new = not (kept and last and last.prices is quest.prices)
        given = [self._stocked(quest, quest.prices, room)] if new else []
        if not all(self._offers) or any(priced.earn < DEAD for priced in given):
            return None
        # With no worth, a limit shrinks with the prices, so a lower one is no better.
        choices = (given or kept) if quest.goal.flat else kept + tried + given
        layout = min((self._layout(quest, each) for each in choices), key=lambda x: x.limit)
        self._priced = layout.priced
        if not self.whole and self._list(quest, layout.priced, 2 * room):
            self.whole = True
            layout = self._layout(quest, layout.priced)
        if self.whole:
            quest.bounded(max(layout.limit, quest.target - 1))
        return layout

    def _layout(self, quest: Quest, priced: Priced) -> Layout:
        self._setting.spend(5 * priced.losses.size + 100 * sum(map(len, self._offers)))
        offers = [(own.members, worths(quest.goal, t, own)) for t, own in enumerate(self._offers)]
        return Layout(priced, offers, quest.target)

    def _ask(self, goal: Goal, stage: int, seats: Ints1, least: int | None, room: int) -> Reply:
        """The best committees or, from some `least` value, all of them."""
        duals = seats, np.zeros(1, np.int64), self._setting.cells[stage]
        budget = MILLISECOND * (1 + room // BRANCHING.offers)
        threshold = LOWEST if least is None else least
        request = Request(goal, stage, *duals, threshold, room, budget, least is not None)
        return self._setting.search(request)

    def _stocked(self, quest: Quest, prices: Prices, room: int) -> Priced:
        """Add the best committees at these prices, and drop the worst."""
        setting, goal = self._setting, quest.goal
        priced = Priced(self._rules, prices)
        if self.whole:
            return priced
        more = 1 if goal.flat else room // 4 + 1 if self._priced else room
        replies = [self._ask(goal, t, seats, None, more) for t, seats in enumerate(prices.seats)]
        priced.tops = [reply.top for reply in replies if reply.top is not None]
        # With no worth, the best committees at any prices all hold the same few cheap members.
        gap = max(priced.earn + sum(priced.tops), 0) if len(priced.tops) == setting.count else 0
        spread = max(np.ptp(prices.seats) / 20, min(gap, MASS // setting.m) / setting.count, 1000)
        shake = goal.flat * spread * self._rng.choice(_SHAKES)
        shared = self._varied(quest, prices, shake) if shake else quest.known
        for stage, (seats, reply) in enumerate(zip(prices.seats, replies, strict=True)):
            known = shared[setting.stages.kind[stage]]
            own = Columns.distinct(reply.columns, self._offers[stage], known)
            rests, serves = setting.cells[stage].T
            floor = int(goal.aim.floors[stage])
            own = own[Query(seats, 0, least=floor, allowed=serves, required=~rests).admits(own)]
            losses = seats[own.members].sum(axis=1) - worths(goal, stage, own)
            losses = losses + 3 * shake * self._rng.random(len(own))
            self._offers[stage] = own[losses.argsort(kind="stable")[:room]]
            setting.spend(250_000)
        return priced

    def _varied(self, quest: Quest, prices: Prices, shake: float) -> list[Columns]:
        """By kind, the known committees and a few from each stage at prices that are shaken."""
        parts = [[known] for known in quest.known]
        for stage, seats in enumerate(prices.seats):
            shaken = seats + (shake * self._rng.random(len(seats))).astype(np.int64)
            reply = self._ask(quest.goal, stage, shaken, None, _FEW)
            parts[self._setting.stages.kind[stage]].append(reply.columns)
        return [Columns.joined(*own) for own in parts]

    def _list(self, quest: Quest, priced: Priced, room: int) -> bool:
        """Take all the committees within the gap, if they are few enough."""
        if len(priced.tops) < self._setting.count:
            return False
        quest.bounded(limit := priced.earn + sum(priced.tops))
        listed = []
        for stage, (seats, top) in enumerate(zip(priced.prices.seats, priced.tops, strict=True)):
            least = max(top - max(limit - quest.target, 0), DEAD)
            reply = self._ask(quest.goal, stage, seats, least, room)
            if reply.top is None or not reply.columns:
                return False
            listed.append(reply.columns)
        self._offers = listed
        return True
