"""A second opinion, where an exact cover neither finds a packing nor rules all out."""

from contextlib import suppress
from functools import cached_property

import sce_core as sce

from ...improve.incumbent import Incumbent
from ...instance.stages import Stages
from ...shared.tuning import PACKING
from ..branching.bounding import Steps
from ..branching.driver import setting_of, turns
from ..branching.levels import Levels


class SecondOpinion:
    """`branch-and-price` on the same question, for three times the work that covers spend in vain.

    An early choice can hold the cover up for ever, where a programme at each node sees the fault.
    Both report to the engine, and they take turns, so no race decides a tie.
    """

    def __init__(self, best: Incumbent) -> None:
        self._best = best
        self._due = -3 * PACKING.patience

    @cached_property
    def _search(self) -> tuple[Levels, Steps[None]]:
        best = self._best
        method = Levels(setting_of(Stages.of(best.stages.problem), best.control))
        return method, turns(method)

    def earn(self, work: int) -> None:
        self._due += 3 * work
        series = self._best.series
        if self._due <= 0 or series is None or not self._best.objective.by_levels:
            return
        with suppress(sce.TooLargeError, StopIteration):
            method, steps = self._search
            method.best.consider(method.best.stages.committees(series))
            while method.setting.work < self._due:
                next(steps)
