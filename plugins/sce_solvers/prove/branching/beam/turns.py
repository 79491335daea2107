"""The beam's turns beside the proof."""

import itertools
import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial

import numpy as np

import sce_core as sce

from ....milp.listed import best_listed
from ....shared.tuning import BRANCHING
from ....shared.work import MILLISECOND
from ..bounding import Steps
from ..setting import Setting
from .layout import Layout, Rules
from .outlook import cooled
from .search import Heard, Pass
from .stock import Quest, Stock

# The most arcs and coefficients that are worth their tables, and the most arcs for HiGHS.
_LARGEST = 3 * 10**6
_FLOWS = 12_000
_POLL = 0.02


class Beam:
    """A turn runs beside the caller, and is heard once the setting has done as much work.

    So it has the same outcome on one thread.
    """

    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._rng = np.random.default_rng(setting.control.seed % 2**32)
        self._flag = np.zeros_like(setting.control.flag)
        self._budget = BRANCHING.beam_turn
        # The limit and the gap before the prices were last cooled.
        self._cooled: tuple[float, int] = math.inf, 0
        self._growth = 1.0

    def steps(self, ask: Callable[[], Quest | None]) -> Steps[None]:
        setting = self._setting
        rules = Rules(setting)
        coefficients = len(rules.sides.most) * (setting.m + 2 * BRANCHING.offers)
        if setting.count * (setting.m * rules.moves.shape[1] + coefficients) > _LARGEST:
            return
        stock = Stock(rules, self._rng.spawn(1)[0])
        heard = Heard()
        with ThreadPoolExecutor(1, "sce-beam") as pool:
            try:
                for number, quest in zip(itertools.count(), iter(ask, None)):
                    room = int(BRANCHING.offers * (self._budget / BRANCHING.beam_turn) ** 0.3)
                    layout = stock.layout(quest, heard.prices, room)
                    turn, work = self._turn(layout, stock.whole, number)
                    job = pool.submit(turn) if setting.control.threads > 1 else None
                    until = setting.work + work
                    while setting.work < until:
                        yield
                    job = job or pool.submit(turn)
                    while wait([job], _POLL).not_done:
                        setting.control.checkpoint()
                    heard = job.result()
                    self._hear(heard, quest)
                    yield
            finally:
                self._flag[0] = 1

    def _turn(
        self, layout: Layout | None, whole: bool, number: int
    ) -> tuple[Callable[[], Heard], int]:
        """Every other turn may go to better prices, or to HiGHS. Also gives its work."""
        budget, flag = self._budget, self._flag
        if layout is None:
            return Heard, budget
        if number % 2:
            # Waiting for HiGHS may take seconds, so the proof has its chance first.
            late = self._setting.work > 3 * BRANCHING.highs_turn // 2
            if whole and late and (band := self._band(layout)):
                work = int(BRANCHING.highs_turn * self._growth**3)
                self._growth *= 1.3
                return partial(self._by_highs, band, work), work
            if layout.target and self._worth_cooling(layout):
                work = BRANCHING.cooling * layout.arcs.size
                return lambda: Heard(prices=cooled(layout, work, flag)), 2 * work
        return lambda: Pass(layout, whole, self._rng, flag).run(budget), budget

    def _worth_cooling(self, layout: Layout) -> bool:
        """Yes while it helps, and whenever a far better series allows a lower temperature."""
        limit, gap = self._cooled
        if limit - layout.limit <= gap / 10 and layout.limit - layout.target >= gap / 10:
            return False
        self._cooled = layout.limit, layout.limit - layout.target
        return True

    def _band(self, layout: Layout) -> Layout | None:
        """The same for a target that leaves HiGHS few enough committees, unless that is far off."""
        losses, most = np.sort(layout.losses), int(BRANCHING.short * self._growth)
        if len(losses) <= most:
            band = layout
        elif (gap := int(losses[most]) - 1) >= layout.gap / 3:
            band = Layout(layout.priced, layout.offers, layout.limit - gap * layout.unit)
        else:
            return None
        return band if self._setting.stages.automaton.arcs.sum() <= _FLOWS else None

    def _by_highs(self, layout: Layout, work: int) -> Heard:
        setting = self._setting
        nodes = work // (10 * MILLISECOND) + 1
        try:
            series, bound = best_listed(setting.stages, layout.offers, nodes, setting.control)
        except sce.TooLargeError:
            return Heard()
        # Premise: a series that is not made of whole offers falls short of the target.
        return Heard(series, None, max(bound, layout.target - 1))

    def _hear(self, heard: Heard, quest: Quest) -> None:
        setting = self._setting
        seated = np.zeros((setting.count, setting.m), dtype=np.bool_)
        for row, members in zip(seated, heard.series or (), strict=False):
            row[list(members)] = True
        series = heard.series and setting.series(seated)
        if not (series and setting.best.consider(series)):
            self._budget = min(3 * self._budget // 2, BRANCHING.longest_turn)
        if heard.bound < math.inf:
            quest.bounded(int(heard.bound))
