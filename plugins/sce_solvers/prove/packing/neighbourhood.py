"""Large-neighbourhood search: choose a few of the chain's committees anew, and keep the rest."""

import random
from collections.abc import Sequence

import attrs
import numpy as np

import sce_core as sce

from ...pricing.pricer import Pricer
from ...pricing.query import Columns
from ...shared.arrays import Ints2
from ...shared.work import MILLISECOND
from .closing import cheapest
from .layers import Pricing

# The work of one attempt.
BUDGET = 30 * MILLISECOND


def best_neighbour(
    pricer: Pricer,
    layers: Sequence[Pricing],
    chain: Ints2,
    gap: int,
    step: int,
    rng: random.Random,
    control: sce.Control,
) -> list[Columns]:
    """Packings that lose at most `gap` and differ from the chain in two stretches, if any."""
    stride = len(layers)
    kept = np.ones(len(chain), dtype=bool)
    for _ in range(2):
        length = rng.randint(stride, 2 * stride + 1)
        start = rng.randrange(1 - length, len(chain))
        kept[max(start, 0) : start + length] = False
    current = pricer.rate(chain)
    lists = []
    for i, layer in enumerate(layers):
        own = current[i::stride]
        free = np.ones(len(pricer.ids), dtype=bool)
        free[own.members[kept[i::stride]]] = False
        query = attrs.evolve(layer.query, allowed=free)
        found = pricer.find(query, layer.proof.top - gap // layer.weight, 2000, BUDGET // 4)
        lists.append(layer.shortlist(Columns.distinct(own, found.columns)))
    return cheapest(lists, gap, step, BUDGET // 2, control).packings
