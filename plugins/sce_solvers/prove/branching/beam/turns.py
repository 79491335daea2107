"""The beam's turns beside the proof."""

import itertools
import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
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
from .pace import Pace
from .search import Heard, Pass
from .stock import Quest, Stock

# The most arcs and coefficients that are worth their tables, and the most arcs for HiGHS.
_LARGEST = 3 * 10**6
_FLOWS = 12_000
# The work of a turn that its steps do not count.
_TURN = 3 * MILLISECOND
# The work of HiGHS between two questions whether to stop: mostly a round of cuts.
_ROUND = 80 * MILLISECOND


class Beam:
    """Its turns run beside the caller, and have the same outcome on one thread."""

    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._rng = np.random.default_rng(setting.control.seed % 2**32)
        self._pace = Pace()
        self._budget = BRANCHING.beam_turn
        self._highs_budget = BRANCHING.highs_turn
        # The limit and the gap before the prices were last cooled.
        self._cooled: tuple[float, int] = math.inf, 0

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
                    self._pace.work = _TURN
                    job = pool.submit(self._turn(layout, stock.whole, number))
                    yield from self._pace.alongside(job, setting)
                    heard = job.result()
                    self._hear(heard, quest)
                    yield
            finally:
                self._pace.flag[0] = 1

    def _turn(self, layout: Layout | None, whole: bool, number: int) -> Callable[[], Heard]:
        """Every other turn may go to better prices, or to HiGHS."""
        budget, pace = self._budget, self._pace
        if layout is None:
            pace.work = budget
            return Heard
        if number % 2:
            if layout.target and self._worth_cooling(layout):
                work = BRANCHING.cooling * layout.arcs.size
                return lambda: Heard(prices=cooled(layout, work, pace))
            if whole and self._worth_highs(layout):
                work = self._highs_budget
                self._highs_budget = int(2.197 * work)
                return partial(self._by_highs, layout, work)
        return lambda: Pass(layout, whole, self._rng, pace).run(budget)

    def _worth_cooling(self, layout: Layout) -> bool:
        """Yes while it helps, and whenever a far better series allows a lower temperature."""
        limit, gap = self._cooled
        if limit - layout.limit <= gap / 10 and layout.limit - layout.target >= gap / 10:
            return False
        self._cooled = layout.limit, layout.limit - layout.target
        return True

    def _worth_highs(self, layout: Layout) -> bool:
        """Yes for few committees, once the passes have had their chance."""
        setting = self._setting
        if setting.work < BRANCHING.highs_turn or len(layout.losses) > BRANCHING.short:
            return False
        return bool(setting.stages.uncounted.arcs.sum() <= _FLOWS)

    def _by_highs(self, layout: Layout, work: int) -> Heard:
        setting, pace = self._setting, self._pace

        def stop() -> bool:
            pace.work += _ROUND
            return bool(pace.flag[0]) or pace.work > work

        try:
            asked = layout.offers, layout.target, stop
            series, bound = best_listed(setting.stages, *asked, setting.control)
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
