"""One pass of the beam over the stages."""

import math
from typing import NamedTuple

import numpy as np

import sce_core as sce

from ....shared.arrays import Ints1
from ..kernels.beam import Arcs, Beginnings, Offers, Sums, extend
from ..kernels.records import Prices
from .layout import Layout
from .outlook import Outlook, usual_temperature

_BYTES = 100e6


class Heard(NamedTuple):
    """A series, prices to try, and a value that no series exceeds."""

    series: sce.Series | None = None
    prices: Prices | None = None
    bound: float = math.inf


def search(
    layout: Layout, whole: bool, budget: int, rng: np.random.Generator, flag: Ints1
) -> Heard:
    """It touches nothing but its arguments, so it can run beside the proof."""
    rules = layout.rules
    # No temperature suits every question. Where any series will do, a hot and convex way is best.
    temperature = usual_temperature(layout) * float(np.exp(rng.uniform(-1.3, 1)))
    convex = bool(rng.random() < (0.25 if layout.target else 0.8))
    shake = float(rng.choice([0.05, 1.0]))
    outlook = Outlook(layout, temperature * (1 if layout.target else 20), convex, flag)
    budget -= min(outlook.believe(0, layout.start, budget // 4), budget // 4)
    prices = outlook.prices()
    count, fields = len(layout.stages), layout.start.size
    widest = int(_BYTES / (32 * fields + 8 * count + 150))
    beam = _room(1, fields)
    origins = []
    exhaustive = whole
    for stage, (own, sums) in enumerate(zip(layout.stages, layout.sums(), strict=True)):
        left = count - stage
        # The beam drifts towards what the beliefs overrate, so they are renewed as the end nears.
        if left in (count // 2, count // 4, count // 8) and left > 2:
            beam.promises[:] -= outlook.states(stage, beam.states)
            budget -= outlook.believe(stage, beam.states[:100], budget // 4)
            beam.promises[:] += outlook.states(stage, beam.states)
        promises, starts = outlook.arcs(stage), rules.grid[1, stage]
        arcs = Arcs(rules.merging[stage], layout.arcs[stage], promises, rules.serving, starts)
        noise = shake * rng.random(len(own.losses))
        offers = Offers(own.members, own.losses, outlook.committees(stage) + noise, own.adds)
        # While nothing is dropped there is hope of a proof, which is worth a wider beam.
        cost = 5 * len(layout.losses) // count + 40 * fields
        width = min(max(budget // cost // (min(left, 4) if exhaustive else left), 20), widest)
        beam, kept, work = _extended((arcs, offers, sums), beam, width, layout.gap, flag)
        exhaustive &= kept and not flag[0]
        if not len(beam.losses):
            # Premise: only a pass that has dropped nothing within the gap refutes the target.
            return Heard(None, prices, layout.target - 1 if exhaustive else math.inf)
        budget -= work
        origins.append(beam.origins.astype(np.int32))
    at = int(beam.losses.argmin())
    series = []
    for own, origin in zip(layout.stages[::-1], origins[::-1], strict=True):
        at, chosen = origin[at]
        series.append(tuple(sorted(own.members[chosen].tolist())))
    return Heard(series[::-1], prices)


def _room(count: int, fields: int) -> Beginnings:
    states, origins = np.zeros((count, fields), np.int64), np.zeros((count, 2), np.int64)
    return Beginnings(states, np.zeros(count, np.int64), np.zeros(count), origins)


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
    return Beginnings(*(field[:count] for field in children)), least == -np.inf, work
