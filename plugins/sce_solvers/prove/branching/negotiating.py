"""Feeding a negotiation with the committees that are best at its present penalties."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from ...improve.negotiation import Limits, Offers, State, negotiate
from ...instance.goal import Goal
from ...instance.tenures import graph_of, without_totals
from ...pricing.query import Columns
from ...pricing.search import LOWEST
from ...shared.arrays import Bools1, Bools2, Ints1, Ints2
from ...shared.tuning import BRANCHING
from ...shared.work import MILLISECOND
from .bounding import Steps
from .kernels.records import MASS
from .pooling import Pooling
from .requests import Request

# How fast the common penalty rises, before and after the first legal series.
_HASTE = 1.03
_PRESSURE = 1.005
# The shares of the prices' range by which they are shaken, so that the stages' offers differ.
_SHAKES = 0.002, 0.01, 0.04


class Negotiation:
    """It goes on from turn to turn. `_unit` is the value that a penalty of 1 stands for."""

    def __init__(self, pooling: Pooling) -> None:
        self._setting = setting = pooling.setting
        self._pooling = pooling
        self._rng = np.random.default_rng(seed := setting.control.seed % 2**32)
        self._graph = graph_of(without_totals(setting.stages.automaton))
        # Rows within one stage sift its offers, as penalties on single seats would keep pairs out.
        self._local = setting.touches.sum(axis=0) == 1
        self._sides = setting.sides.only(~self._local)
        rows = 2 * setting.m + len(self._sides.most)
        self._state = State.fresh(self._graph, setting.count, rows, seed)
        self._offers = [Columns.none(size) for size in setting.stages.sizes]
        self._unit = 0.0
        self._legal = False
        self._flag = np.zeros_like(setting.control.flag)

    def _limits(self) -> Limits:
        """Each candidate's most and fewest terms, at their price, and then the series' rows."""
        setting, sides = self._setting, self._sides
        fewest, most = self._pooling.pooled.loads
        m, count = setting.m, setting.count
        loads = np.repeat(np.arange(2 * m), count)
        stage = np.append(np.tile(np.arange(count), 2 * m), sides.stage)
        order = np.argsort(stage, kind="stable")
        prices = self._pooling.prices[setting.stages.seated].mean(axis=0) / self._unit
        signed = np.append(prices, -prices)
        signed = np.where(np.tile(fewest == most, 2), signed, signed.clip(0))
        return Limits(
            first=np.searchsorted(stage[order], np.arange(count + 1)),
            row=np.append(loads, 2 * m + sides.rows)[order],
            who=np.append(loads % m, sides.who)[order],
            value=np.append(np.where(loads < m, 1, -1), sides.value)[order].astype(np.float64),
            most=np.concatenate([most, -fewest, sides.most], dtype=np.float64),
            prices=np.append(signed, np.zeros(len(sides.most))),
        )

    def _within(self, stage: int, members: Ints2) -> Bools1:
        setting = self._setting
        own = setting.sides.only(self._local & setting.touches[stage])
        grid = np.zeros((len(own.most), setting.m + 1), dtype=np.int64)
        grid[own.rows, own.who] = own.value
        return np.asarray((grid[:, members].sum(axis=2) <= own.most[:, None]).all(axis=0))

    def _seats(self, stage: int) -> Ints1:
        """What a seat costs: about its price or, more often, its present penalties."""
        prices, m = self._pooling.prices[stage], self._setting.m
        if not self._unit or self._rng.random() < 0.3:
            shake = int(np.ptp(prices) * self._rng.choice(_SHAKES)) + 2
            return np.asarray(prices + self._rng.integers(shake, size=m))
        costs = -self._unit * self._state.gains[stage, :-1]
        return np.asarray(costs.clip(-MASS // m, MASS // m).astype(np.int64))

    def _restock(self, goal: Goal) -> None:
        setting = self._setting
        bonuses = setting.free(len(goal.aim.levels)).bonuses
        losses = []
        for stage, old in enumerate(self._offers):
            duals = self._seats(stage), bonuses[stage], setting.cells[stage]
            old = old[old.scores >= goal.aim.floors[stage]]
            room = BRANCHING.offers // (8 if len(old) else 2) + 1
            request = Request(goal, stage, *duals, LOWEST, room, MILLISECOND, False)
            new = setting.search(request).columns
            values = np.sort(request.values(new))[-50:]
            losses += [values[-1] - values[0]] if len(new) else []
            new = new[self._within(stage, new.members)]
            self._offers[stage] = Columns.distinct(new, old)[: BRANCHING.offers]
            setting.spend(300_000)
        if not self._unit:
            spread = np.ptp(self._pooling.prices) / 1000
            self._unit = max(float(np.median(losses or [0])) / 4, spread, 1.0)

    def steps(self, aim: Callable[[], tuple[Goal, float] | None]) -> Steps[None]:
        """Take turns for ever. `aim` gives each one's goal and a value that is enough, if any.

        A turn runs beside the caller, and is heard once the setting has done as much work. So it
        has the same outcome on one thread.
        """
        setting = self._setting
        budget = BRANCHING.negotiation
        with ThreadPoolExecutor(1, "sce-negotiation") as pool:
            try:
                while aimed := aim():
                    self._restock(aimed[0])
                    turn = self._turn(*aimed, budget)
                    hear = pool.submit(turn).result if setting.control.threads > 1 else turn
                    until = setting.work + budget
                    while setting.work < until:
                        yield
                    series = None if (seated := hear()) is None else setting.series(seated)
                    self._legal |= series is not None
                    better = series is not None and setting.best.consider(series)
                    budget = max(budget // 2, BRANCHING.negotiation) if better else 2 * budget
                    budget = min(budget, BRANCHING.longest_annealing)
                    yield
            finally:
                self._flag[0] = 1

    def _turn(self, goal: Goal, enough: float, budget: int) -> Callable[[], Bools2 | None]:
        """It gives the seats of the best series that it sees, and leaves the setting alone."""
        if not all(self._offers):
            return lambda: None
        setting, state = self._setting, self._state
        columns = Columns.joined(*self._offers)
        sizes = [*map(len, self._offers)]
        values = np.repeat(goal.aim.weights, sizes) * goal.worth(columns.scores) / self._unit
        offers = Offers(np.cumsum([0, *sizes]), columns.members, values)
        rules = self._graph, setting.cells, (limits := self._limits())
        cost = offers.members.size + 3 * len(limits.row)
        cost += setting.cells.size * (8 + 3 * self._graph.moves.shape[1])
        if goal.flat:
            state.unit[0] = 1
        pressure = _PRESSURE if self._legal or goal.flat else _HASTE
        run = budget // cost + 1, enough / self._unit, pressure

        def turn() -> Bools2 | None:
            choices = np.full((2, setting.count), -1)
            negotiate(rules, offers, state, run, self._flag, choices)
            seated = np.zeros((setting.count, setting.m + 1), dtype=np.bool_)
            np.put_along_axis(seated, columns.members[choices[1]], True, axis=1)
            return seated[:, :-1] if choices[1, 0] >= 0 else None

        return turn
