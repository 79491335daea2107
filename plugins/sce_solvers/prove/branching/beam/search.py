"""One pass of the beam over the stages."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

import sce_core as sce

from ....shared.arrays import Ints1, NarrowInts2
from ..kernels.beam import Arcs, Beginnings, Offers, Sums, extend
from ..kernels.records import Prices
from .layout import Layout
from .outlook import Outlook, usual_temperature
from .pace import Pace

_BYTES = 100e6
_END = 7
_STRETCH = 13


class Heard(NamedTuple):
    """A series, prices to try, and a value that no series exceeds."""

    series: sce.Series | None = None
    prices: Prices | None = None
    bound: float = math.inf


class Pass:
    """It touches nothing but its arguments, so it can run beside the proof.

    With `whole` offers it can refute the target, while it drops nothing within the gap.
    """

    def __init__(self, layout: Layout, whole: bool, rng: np.random.Generator, pace: Pace) -> None:
        self._layout, self._rng, self._pace = layout, rng, pace
        self._exhaustive = whole
        self._sums = layout.sums()
        # No way suits every question. Where any series will do, a hot and convex one often does.
        hot = not layout.target and rng.random() < 0.5
        temperature = usual_temperature(layout) * float(np.exp(rng.uniform(-1.3, 1) + 3 * hot))
        self._outlook = Outlook(layout, temperature, hot or rng.random() < 0.2, pace)
        self._shake = float(rng.choice([0.05, 1.0]))
        self._spare = 0
        self._origins: list[NarrowInts2] = []
        count, fields = len(layout.stages), layout.start.size
        self._widest = int(_BYTES / (32 * fields + 8 * count + 150))
        self._cost = 4 * len(layout.losses) // count + 30 * fields

    def run(self, budget: int) -> Heard:
        layout, outlook = self._layout, self._outlook
        count = len(layout.stages)
        outlook.believe(0, layout.start, budget // 4)
        prices = outlook.prices()
        self._spare = budget
        beam = _room(1, layout.start.size)
        width = budget // (4 * count * self._cost) + 20
        # The beam drifts towards what the beliefs overrate, so they are renewed on the way.
        stops = [*range(count - _STRETCH, 0, -_STRETCH)[::-1], max(count - _END, 0)]
        for first, last in pairwise([0, *stops]):
            beam = self._go(beam, range(first, last), width, budget // (4 * len(stops)))
        # Most beams die at the end, where the loads must come out right.
        ends = beam
        for factor in (1, 5) if len(beam.losses) else ():
            wide = factor * (budget // (4 * _END * self._cost) + 100)
            ends = self._go(beam, range(stops[-1], count), wide, budget // 40)
            if len(ends.losses) or self._exhaustive:
                break
        if len(ends.losses):
            return Heard(self._series(int(ends.losses.argmin())), prices)
        # Premise: only a pass that has dropped nothing within the gap refutes the target.
        return Heard(None, prices, layout.target - 1 if self._exhaustive else math.inf)

    def _go(self, beam: Beginnings, stages: range, width: int, budget: int) -> Beginnings:
        """Through these stages, after spending the budget on beliefs."""
        layout, outlook, rules = self._layout, self._outlook, self._layout.rules
        del self._origins[stages.start :]
        if stages.start and len(beam.losses):
            past = beam.promises - outlook.states(stages.start, beam.states)
            outlook.believe(stages.start, beam.states[:100], budget)
            beam = beam._replace(promises=past + outlook.states(stages.start, beam.states))
        for stage in stages:
            if not len(beam.losses):
                break
            own, starts = layout.stages[stage], rules.grid[1, stage]
            promises = outlook.arcs(stage)
            arcs = Arcs(rules.merging[stage], layout.arcs[stage], promises, rules.serving, starts)
            noise = self._shake * self._rng.random(len(own.losses))
            offers = Offers(own.members, own.losses, outlook.committees(stage) + noise, own.adds)
            # The hope of a proof is worth a wider beam.
            most = max(width, self._spare // (6 * self._cost)) if self._exhaustive else width
            step = arcs, offers, self._sums[stage]
            beam, kept, work = _extended(
                step, beam, min(most, self._widest), layout.gap, self._pace.flag
            )
            self._spare -= work
            self._pace.work += work
            self._exhaustive &= kept and not self._pace.flag[0]
            if not self._exhaustive:
                beam = _first(beam, width)
            self._origins.append(beam.origins.astype(np.int32))
        return beam

    def _series(self, at: int) -> sce.Series:
        series = []
        for own, origins in zip(self._layout.stages[::-1], self._origins[::-1], strict=True):
            at, chosen = origins[at]
            series.append(tuple(sorted(own.members[chosen].tolist())))
        return series[::-1]


def _room(count: int, fields: int) -> Beginnings:
    states, origins = np.zeros((count, fields), np.int64), np.zeros((count, 2), np.int64)
    return Beginnings(states, np.zeros(count, np.int64), np.zeros(count), origins)


def _first(beam: Beginnings, count: int) -> Beginnings:
    states, losses, promises, origins = beam
    return Beginnings(states[:count], losses[:count], promises[:count], origins[:count])


def _extended(
    stage: tuple[Arcs, Offers, Sums], parents: Beginnings, width: int, gap: int, flag: Ints1
) -> tuple[Beginnings, bool, int]:
    """The most promising children, best first, whether those are all, and the work."""
    offers = len(stage[1].losses)
    room = min(2 * width, offers * len(parents.losses)) + offers
    children = _room(room, parents.states.shape[1])
    parent = count = work = 0
    least = -np.inf
    while parent < len(parents.losses) and not flag[0]:
        parent, count, more = extend(stage, parents, children, (parent, count), (gap, least), flag)
        work += more + 30_000 + 100 * count
        order = np.argsort(-children.promises[:count], kind="stable")
        if count > width:
            least, count = children.promises[order[width]], width
        for field in children:
            field[:count] = field[order[:count]]
    return _first(children, count), least == -np.inf, work
