"""Large-neighbourhood search: choose a few of the chain's committees anew, and keep the rest."""

import random
from collections.abc import Sequence

import attrs
import numpy as np

import sce_core as sce

from ..shared.committees.scorer import Ints
from .closing import cheapest
from .columns import MILLISECOND, Columns, Source
from .pricing import Pricing

# The work of one attempt.
BUDGET = 30 * MILLISECOND


def reworked(
    source: Source,
    layers: Sequence[Pricing],
    chain: Ints,
    gap: int,
    rng: random.Random,
    control: sce.Control,
) -> list[Ints]:
    """Packings that lose at most `gap` and differ from the chain in two stretches, if any."""
    step, kept = len(layers), np.ones(len(chain), dtype=bool)
    for _ in range(2):
        length = rng.randint(step, 2 * step + 1)
        start = rng.randrange(1 - length, len(chain))
        kept[max(start, 0) : start + length] = False
    current, menus = source.rate(chain), []
    for i, layer in enumerate(layers):
        own, prices = current[i::step], layer.proof.prices
        taken = np.zeros(len(prices.of), dtype=bool)
        taken[own.members[kept[i::step]]] = True
        # No committee can pay this price, so those who stay put are left alone.
        barred = attrs.evolve(
            prices, of=np.where(taken, 2 * prices.scale * source.bound, prices.of)
        )
        found = source.find(barred, layer.proof.top - gap // layer.weight, 2000, BUDGET // 4)
        menus.append(layer.menu(Columns.distinct(own, found.columns)))
    return cheapest(menus, gap, layers[0].proof.prices.scale, BUDGET // 2, control).packings
