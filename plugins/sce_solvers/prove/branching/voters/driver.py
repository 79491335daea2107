"""Prices for the voters, in rounds, and then targets that go down from the bound."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

import sce_core as sce

from .... import local
from ....instance.multipliers import prices_at, reweighted, shared_values
from ....instance.stages import Stages
from ....instance.welfare import Welfare
from ....shared.numbers import common_measure
from ....shared.tuning import BRANCHING, LOCAL
from ..nodes import Bound
from .closing import Closing
from .mixing import Mixing
from .parts import Parts
from .priced import Priced

# The most seconds for the series of `util`, which is only a start.
_FOR_UTIL = 10
_UNLIKE = "What a member gives a voter depends on the term's seats, so voters have no one price."


class _Search:
    def __init__(self, stages: Stages, control: sce.Control, series: sce.Series) -> None:
        self.stages = stages
        self.control = control
        self.welfare = welfare = Welfare(stages.problem)
        self.voters = voters = welfare.voters
        self.parts = Parts(voters)
        self.series = series
        self.quality = control.offer(series)
        self._grain = common_measure(welfare.points) / voters.unit

    def consider(self, series: sce.Series | None) -> None:
        if series and (quality := self.stages.problem.evaluate(series)) > self.quality:
            self.series, self.quality = series, quality
            self.control.offer(series)

    def polish(self, series: sce.Series | None) -> None:
        if series:
            budgets = 0, LOCAL.start / 10
            self.consider(local.explore(self.stages, self.control, budgets, 0, series).series)

    def needed(self, priced: Priced, least: int = 0) -> int:
        """The worth of a better series. Premise: qualities differ by multiples of the grain."""
        return max(math.ceil((self.quality + self._grain) * priced.surplus.scale), least)

    def priced(self) -> tuple[Priced, Bound]:
        """Go on until the mixture is worth nearly as much as the lowest bound."""
        welfare, voters = self.welfare, self.voters
        mixing = Mixing(self.stages, welfare, self.parts, self.control)
        known = [(stage, tuple(sorted(members))) for stage, members in enumerate(self.series)]
        mixing.add(known)
        satisfaction = voters.satisfaction(self.series)
        for shift in (-0.5, 0.5):
            mixing.cut(np.maximum(satisfaction + shift * voters.unit, 0))
        slopes = centre = welfare.slopes(np.maximum(satisfaction - voters.unit / 2, 0))
        lowest = None
        settled = False
        for _ in range(BRANCHING.rounds):
            priced = Priced(welfare, prices_at(slopes), self.control)
            bound = priced.bound(known)
            ceiling = (bound.limit + priced.spare) / priced.surplus.scale
            if lowest is None or ceiling < lowest[0]:
                lowest, centre = (ceiling, priced, bound), slopes
            if lowest[0] < self.quality + self._grain:
                break
            known = [*known[-40 * len(self.series) :], *priced.committees()]
            fresh = mixing.add(known)
            if settled and not fresh:
                break
            slopes, settled = mixing.solve()
            if settled and lowest[0] - mixing.value < 0.02 * (lowest[0] - self.quality):
                break
            if fresh:
                # Half a step keeps the prices from swinging.
                slopes, settled = (slopes + centre) / 2, False
        assert lowest is not None
        return lowest[1:]

    def _aims(self, priced: Priced, closing: Closing) -> Iterator[int]:
        """Worths ever further below the bound, down to that of a better series, each listed."""
        aim = closing.ceiling + 1
        gap = (closing.ceiling - self.needed(priced)) >> 7
        while aim > self.needed(priced):
            aim = self.needed(priced, closing.ceiling - gap)
            if not closing.listing(closing.ceiling - aim):
                return
            yield aim
            gap = 3 * gap + 1

    def close(self, priced: Priced, bound: Bound) -> None:
        """Return once no series is better than the best."""
        closing = Closing(priced, bound, self.parts)
        for _ in self._aims(priced, closing):
            for series in closing.some(partial(self.needed, priced)):
                self.consider(series)
        high = closing.ceiling
        for aim in self._aims(priced, closing):
            for series in closing.every(partial(self.needed, priced, aim)):
                self.consider(series)
            high = aim - 1
            self.control.tighten(max(priced.quality(high), self.quality))
        if high >= self.needed(priced):
            raise sce.TooLargeError("Too many committees are nearly as good as the best.")


def solve(stages: Stages, control: sce.Control) -> sce.Outcome:
    problem = stages.problem
    if shared_values(problem.voters) is None:
        return sce.Outcome(reason=_UNLIKE)
    start = local.start(stages, control, 1 / 4)
    plain = reweighted(problem, np.ones_like(problem.voters.weights))
    util = control.solve(plain, seconds=min(control.remaining / 4, _FOR_UTIL))
    if start.series is None and util.series is None and not util.impossible:
        util = control.solve(local.blank(problem))
    if (series := start.series or util.series) is None:
        return sce.Outcome(impossible=util.impossible)
    search = _Search(stages, control, series)
    search.polish(util.series)
    if search.welfare.points[0]:
        search.close(*search.priced())
    return sce.Outcome(search.series, proved=True)
