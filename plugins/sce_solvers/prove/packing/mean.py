"""The worst of some disjoint committees scores at most their mean."""

from contextlib import suppress
from functools import cached_property

import sce_core as sce

from ...improve.incumbent import Incumbent
from ...instance.objective import Objective
from ...instance.stages import Stages
from ...instance.utility import Linear
from ...shared.tuning import PRICING
from .chains import evenest_scores
from .floors import FIRST_BUDGET
from .layers import TOLERANCES, Pricing

# Nearer than this to the best series, only the packing questions can help.
_CLOSE = 0.02
# A round of packing questions has about so many searches.
_LONGER = 12


class Mean:
    """Bounds the worst term where packing questions stay undecided.

    The prices for a total can be proved loosely, at a small part of the work. Those for a level
    that is nearly within reach cannot.
    """

    def __init__(self, best: Incumbent) -> None:
        self._best = best
        self._tolerances = [share for share in TOLERANCES if share >= _CLOSE]

    @cached_property
    def _layer(self) -> Pricing:
        best = self._best
        (pricer,) = best.pricers
        blocks = Objective(Stages.of_blocks(best.stages.problem), 1)
        count = len(blocks.stages)
        return Pricing(pricer, Linear(blocks, pricer.bound, [1] * count), count, 1, best.control)

    def lower(self, top: int, budget: int) -> int:
        """A bound of at most `top`, for about the work of a round with this budget."""
        best = self._best
        # Most questions about small committees end in their first round.
        if budget <= FIRST_BUDGET and best.pricers[0].size < PRICING.large:
            return top
        top = min(top, int(evenest_scores(best, sharp=True).min()))
        # Scores may be too large to add up, and still small enough for a level.
        with suppress(sce.TooLargeError):
            while self._tolerances:
                if best.merit[0] * (1 + self._tolerances[0]) < top:
                    layer = self._layer
                    layer.add(best.chain[:: best.stages.stride])
                    done = layer.prove(self._tolerances[0], _LONGER * budget)
                    # Premise: every series holds so many disjoint committees, each in some term.
                    top = min(top, layer.highest_score // layer.count)
                    best.tighten(best.objective.ceiling([top], best.pricers[0].bound))
                    if not done:
                        break
                del self._tolerances[0]
        return top
