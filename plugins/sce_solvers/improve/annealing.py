"""One run of annealing, on whatever each stage's pricer gives it to follow."""

import random
from collections.abc import Sequence

import attrs
import numpy as np

import sce_core as sce

from ..instance.goal import IDENTITY, Goal
from ..instance.rows import rows_over
from ..pricing.pricer import Pricer
from ..shared.arrays import Ints2, address
from ..shared.work import MILLISECOND
from .balance import balanced
from .kernel import Landscape, Rules, anneal

# The bytes of states that annealing may keep.
_CACHE = 2**23


def annealed(
    pricers: Sequence[Pricer],
    chain: Ints2,
    goal: Goal,
    budget: int,
    seed: int,
    control: sce.Control,
) -> Ints2:
    """A chain that may be better, for as many of the goal's stages as it has rows.

    It breaks the committees' rows only if the one given does. `pricers` go by kind of stage.
    """
    stages = goal.stages
    floors = goal.aim.floors[: len(chain)]
    asked = list(zip(stages.kind, floors.tolist(), strict=False))
    known = {own: pricers[own[0]].guide(own[1] if goal.flat else None) for own in set(asked)}
    if not (first := next(filter(None, map(known.get, asked)), None)):
        return chain
    # Only a term that is off lacks one, and its scorer is never read.
    guides = [known[own] or attrs.evolve(first, floor=0) for own in asked]
    scorer = first.scorer
    empties = {guide.scorer: guide.scorer.states(0) for guide in known.values() if guide}
    by_floors = first.floor is not None
    # A stand-in that turns a total into floors lifts every stage.
    lifted = floors == floors.max() if goal.flat else np.full(len(chain), by_floors)
    land = Landscape(
        scorers=np.array([[*each.scorer.packed, address(empties[each.scorer])] for each in guides]),
        lines=goal.lines if first.true else IDENTITY,
        aim=goal.aim._replace(
            weights=goal.aim.weights if first.true else np.sign(goal.aim.weights),
            floors=np.array([guide.floor or 0 for guide in guides]),
        ),
        lifted=(lifted & (stages.sizes[: len(chain)] > 0)).astype(np.int64),
        popular=scorer.popular,
    )
    rows = pricers[0].rows
    if stages.rules:
        rows = rows_over(stages.problem.committee_rows, pricers[0].ids, chain.shape[1])
    rules = Rules(stages.graph, stages.cells, rows, stages.sides, len(stages.layers))
    widest = max(empties, key=lambda each: empties[each].nbytes)
    states = widest.states(min(chain.size, _CACHE // empties[widest].nbytes))
    if by_floors and stages.folded:
        # Balancing needs several tries of every trade, and a poor start makes the LP slow.
        cost = 100 + stages.stride * chain.shape[1] * scorer.cost
        budget = max(budget, min(10 * chain.size**2 * cost, 30 * MILLISECOND))
    best = chain.copy()
    anneal(land, rules, states, (seed, budget), control.flag, chain.copy(), best)
    if stages.folded and scorer.additive and (by_floors or goal.curved):
        rng = random.Random(seed)
        return balanced(best, scorer.singles, stages.stride, rules.rows, budget, rng, control)
    return best
