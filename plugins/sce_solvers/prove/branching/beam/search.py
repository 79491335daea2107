"""One pass of the beam over the stages."""

from typing import NamedTuple

import numpy as np

import sce_core as sce

from ....shared.arrays import Floats2, Ints1
from ..kernels.beam import Arcs, Beginnings, Offers, Sums, extend
from .layout import Layout
from .outlook import Outlook

_BYTES = 100e6


class Passed(NamedTuple):
    """The best series met, if any. It is `exhaustive` if no beginning within the gap was dropped."""

    series: list[sce.Committee] | None
    exhaustive: bool
    discounts: Floats2


def search(layout: Layout, budget: int, rng: np.random.Generator, flag: Ints1) -> Passed:
    """It touches nothing but its arguments, so it can run beside the proof."""
    rules = layout.rules
    outlook = Outlook(layout, budget // 3, rng, flag)
    budget = max(budget - outlook.work, budget // 2)
    count, m, *_ = layout.arcs.shape
    fields = m + len(layout.rates)
    widest = int(_BYTES / (32 * fields + 8 * count + 150))
    beam = _room(1, fields)
    origins = []
    exhaustive = True
    cost = 0.0
    for stage, (own, sums) in enumerate(zip(layout.stages, layout.sums(), strict=True)):
        promises, starts = outlook.arcs(stage), rules.grid[1, stage]
        arcs = Arcs(rules.moves, layout.arcs[stage], promises, rules.serving, starts)
        offers = Offers(own.members, own.losses, outlook.committees[stage], own.adds)
        cost = cost or 2 * own.members.size + 30 * fields
        # While nothing is dropped there is hope of a proof, which is worth a wider beam.
        share = min(count - stage, 8) if exhaustive else count - stage
        width = min(max(int(budget / share / cost), 10), widest)
        parents = len(beam.losses)
        beam, whole, work = _extended((arcs, offers, sums), beam, width, layout.gap, flag)
        exhaustive &= whole and not flag[0]
        if not len(beam.losses):
            return Passed(None, exhaustive, outlook.discounts)
        budget -= work
        cost = work / parents if 4 * parents > width else cost
        origins.append(beam.origins.astype(np.int32))
    at = int(beam.losses.argmin())
    series = []
    for own, origin in zip(layout.stages[::-1], origins[::-1], strict=True):
        at, chosen = origin[at]
        series.append(tuple(sorted(own.members[chosen].tolist())))
    return Passed(series[::-1], exhaustive, outlook.discounts)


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
