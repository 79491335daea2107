"""How promising each choice is: by its loss, and by how many good series can still follow it."""

import numpy as np

from ....pricing.query import Columns
from ....shared.arrays import Floats1, Floats2, Floats3, Ints1
from ..kernels.belief import Beliefs, Weights, believe
from .layout import Layout

# A loss of more temperatures than this weighs no less, lest weights vanish.
_COLDEST = 40.0
_ROUNDS = 5
_NOISE = 0.3


class Outlook:
    """A loss of one `temperature` makes a series e times less likely. Promises are logarithms.

    The temperature and the way of believing are drawn, since no choice suits every question.
    """

    def __init__(self, layout: Layout, budget: int, rng: np.random.Generator, flag: Ints1) -> None:
        moves = self._moves = layout.rules.moves
        count, m, states, _ = layout.arcs.shape
        losses = np.concatenate([own.losses for own in layout.stages])
        usual = min(layout.gap / count, float(losses.mean()) or np.inf)
        self.temperature = max(usual, 64.0) * float(np.exp(rng.uniform(-1.5, 0.5)))
        convex = bool(rng.random() < (0.6 if not losses.any() else 0.3))
        self._arcs = -np.minimum(layout.arcs / self.temperature, _COLDEST)
        plain = _NOISE * rng.random(len(losses)) - np.minimum(losses / self.temperature, _COLDEST)
        first = np.cumsum([0, *(len(own.losses) for own in layout.stages)])
        members = Columns.joined(
            *(Columns(own.members, own.losses) for own in layout.stages)
        ).members
        weights = Weights(
            moves, np.exp(self._arcs) * (layout.arcs <= layout.gap), first, members, np.exp(plain)
        )
        behind = np.zeros((count + 1, m, states + 1))
        behind[-1, :, :-1] = 1
        beliefs = Beliefs(np.ones((count, m)), np.ones((count, m + 1)), behind, 0 * plain)
        adds = np.concatenate([own.adds for own in layout.stages])
        norms = np.abs(adds).max(axis=0, initial=1)
        adds, sides = adds / norms, layout.rules.sides.most / norms
        # Rows that the mixture would break are fined, as they have no beliefs of their own.
        fines = np.zeros(len(sides))
        promises = plain
        cost = _ROUNDS * (4 * layout.arcs.size + 3 * members.size + 60 * count * m) + 2 * adds.size
        turns = min(max(budget // cost, 4), 80)
        for _ in range(turns):
            if flag[0]:
                break
            believe(weights, beliefs, _ROUNDS, convex)
            if len(fines):
                fines = (fines + 2 * (beliefs.shares @ adds - sides).clip(-1, 1)).clip(0, _COLDEST)
                promises = plain - adds @ fines
                weights.committees[:] = np.exp(promises.clip(-5 * _COLDEST, 5 * _COLDEST))
        self.work = turns * cost + 15 * layout.arcs.size
        self.committees: list[Floats1] = np.split(promises, first[1:-1])
        self._behind = np.log(behind + 1e-100)
        # By stage and candidate, how much less a seat should cost.
        self.discounts: Floats2 = layout.unit * self.temperature * np.log(beliefs.offered[:, :-1])

    def arcs(self, stage: int) -> Floats3:
        who = np.arange(len(self._moves))[:, None, None]
        rise = self._behind[stage + 1][who, self._moves] - self._behind[stage, :, :-1, None]
        return np.asarray(self._arcs[stage] + rise)
