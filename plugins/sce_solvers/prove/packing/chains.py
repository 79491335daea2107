"""From packings of columns to a chain of committees, in which the fold's layers alternate."""

from collections.abc import Sequence

import numpy as np

import sce_core as sce

from ...improve.balance import evenest
from ...improve.incumbent import Incumbent
from ...instance import fold
from ...instance.goal import Goal
from ...instance.objective import Objective
from ...instance.rows import Rows, meets
from ...instance.stages import Stages
from ...instance.utility import Linear
from ...pricing.query import Columns
from ...shared.arrays import Ints1, Ints2
from ...shared.tuning import PACKING
from ...shared.work import MILLISECOND, UNLIMITED
from .floors import FIRST_BUDGET, Packer


class Unfillable(Exception):
    """The best columns leave places empty that nobody is free to fill."""


class Finished(Exception):
    """The question is answered, but not by a bound that meets a series."""

    def __init__(self, outcome: sce.Outcome) -> None:
        self.outcome = outcome


def filled(chain: Ints2, layers: int, rows: Rows) -> Ints2:
    """Fill a chain's empty places, first with those who serve one neighbour and nowhere else.

    Premise: a further member never lowers a score.
    """
    if chain.min() >= 0:
        return chain
    stages = np.bincount(chain[chain >= 0], minlength=len(rows.optional))
    unused = np.flatnonzero(stages == 0).tolist()
    full = chain.copy()
    for i, place in np.argwhere(chain < 0).tolist():
        near = [j for j in (i - 1, i + 1) if layers > 1 and 0 <= j < len(chain)]
        options = [c for j in near for c in full[j].tolist() if c >= 0 and stages[c] == 1]
        options += unused if len(rows.most) else unused[:1]
        if len(rows.most):
            room = rows.most - rows.coefficients[:, full[i][full[i] >= 0]].sum(axis=1)
            fit = (rows.coefficients[:, options] <= room[:, None]).all(axis=0)
            options = [c for c, fits in zip(options, fit, strict=True) if fits]
        if not options:
            raise Unfillable
        if not stages[c := options[0]]:
            unused.remove(c)
        full[i, place], stages[c] = c, stages[c] + 1
    return full


def start(best: Incumbent, packer: Packer, *, report: bool = True) -> None:
    """Find a first series, or prove that the rows leave none."""
    (pricer,) = best.pricers
    count = best.stages.layers[0].count

    def mended(packing: Ints2, budget: int) -> Ints2:
        if meets(pricer.rows, packing).all():
            return packing
        blocks = Objective(Stages.of_blocks(best.stages.problem), 1)
        goal = Goal.of(blocks.stages, Linear(blocks, pricer.bound, [1] * count))
        return annealed(best, packing, goal, budget)

    packings = [mended(packing, MILLISECOND) for packing in pricer.packings(count)]
    valid = [packing for packing in packings if meets(pricer.rows, packing).all()]
    budget = FIRST_BUDGET
    while not valid:
        # Premise: a series exists exactly when its first layer does.
        answer = packer.decide([(0,) * count], [pricer.rate(p) for p in packings[:1]], budget)
        if answer.refuted:
            raise Finished(sce.Outcome(impossible=True))
        repaired = [mended(packing, budget) for packing in packings[:1]]
        valid = [packing for packing in repaired if meets(pricer.rows, packing).all()]
        valid = valid or list(answer.packings[:1])
        budget = min(4 * budget, UNLIMITED)
    best.offer(*(_repeated(best, packing) for packing in valid), report=report)


def annealed(best: Incumbent, chain: Ints2, goal: Goal, budget: int) -> Ints2:
    return best.annealed(chain, goal, budget) if PACKING.heuristics else chain


def lifted(best: Incumbent, packing: Ints2, level: int, budget: int) -> Ints2:
    """Disjoint committees whose worst may be nearer to a level, or further above it."""
    goal = Goal.of(Stages.of_blocks(best.stages.problem), floors=level)
    return annealed(best, packing, goal, budget)


def _repeated(best: Incumbent, packing: Ints2) -> Ints2:
    """The chain whose second layer, if any, repeats the best committees of its first."""
    (pricer,) = best.pricers
    packing = filled(packing, 1, pricer.rows)
    packing = packing[np.argsort(-pricer.rate(packing).scores, kind="stable")]
    return np.repeat(packing, best.stages.stride, axis=0)[: len(best.stages)]


def offer_packings(best: Incumbent, packings: Sequence[Ints2]) -> Columns:
    """Offer one packing for each layer, or the first layer's alone."""
    if len(packings) == 1:
        return best.offer(_repeated(best, packings[0]))
    order = fold.interleave(*([tuple(row[row >= 0]) for row in rows] for rows in packings))
    assert order is not None
    return best.offer(filled(best.stages.chain(order), 2, best.pricers[0].rows))


def evenest_scores(best: Incumbent, sharp: bool = False) -> Ints1:
    """A score for each stage, such that no chain is better by any aggregator taken here.

    A `sharp` one takes some work, which pays only where a proof is slow.
    """
    (pricer,) = best.pricers
    stages = best.stages
    if sharp:
        pricer.sharpen(best.chain[:: stages.stride])
    scores = np.empty(len(stages), dtype=np.int64)
    for i, layer in enumerate(stages.layers):
        scores[i :: stages.stride] = evenest(pricer.caps(layer.count))
    return scores


def tighten_evenly(best: Incumbent, sharp: bool = False) -> None:
    best.tighten(best.objective.quality(evenest_scores(best, sharp).tolist()))
