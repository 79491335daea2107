"""How promising each choice is: by its loss, and by how many good series can still follow it."""

import numpy as np

from ....pricing.query import Columns
from ....shared.arrays import Floats1, Floats2, Floats3, Ints2
from ..kernels.belief import Beliefs, Weights, believe
from ..kernels.records import Prices
from .layout import Layout, Priced
from .pace import Pace

# A loss of more temperatures than this weighs no less, lest weights vanish.
_COLDEST = 40.0
_ROUNDS = 5
_TURNS = 100
_COOLINGS = 6


class Outlook:
    """A loss of one `temperature` makes a series e times less likely. Promises are logarithms."""

    def __init__(self, layout: Layout, temperature: float, convex: bool, pace: Pace) -> None:
        self._layout, self._convex, self._pace = layout, convex, pace
        self._scale = layout.unit * temperature
        count, m, states, _ = layout.arcs.shape
        self._arcs = -np.minimum(layout.arcs / temperature, _COLDEST)
        self._plain = self._fined = -np.minimum(layout.losses / temperature, _COLDEST)
        first = np.cumsum([0, *(len(own.losses) for own in layout.stages)])
        columns = Columns.joined(*(Columns(own.members, own.losses) for own in layout.stages))
        arcs = np.exp(self._arcs) * (layout.arcs <= layout.gap)
        committees = first, columns.members, np.exp(self._plain)
        self._weights = Weights(layout.rules.moves, arcs, *committees)
        behind = np.zeros((count + 1, m, states + 1))
        behind[-1, :, :-1] = 1
        odds = np.ones((count, m)), np.ones((count, m + 1))
        self._beliefs = Beliefs(*odds, behind, np.zeros(len(columns)))
        adds = np.concatenate([own.adds for own in layout.stages])
        self._norms = np.abs(adds).max(axis=0, initial=1)
        self._adds = adds / self._norms
        # Rows over seats that the mixture would break are fined, as they have no beliefs.
        self._fines = np.zeros(len(self._norms))
        self._seats = ~layout.rules.grid[1].any(axis=(0, 1))

    def believe(self, stage: int, states: Ints2, budget: int) -> None:
        """Look ahead from a stage, at which the series are in these states."""
        weights, beliefs = self._weights, self._beliefs
        m = len(weights.moves)
        chances = np.zeros(beliefs.behind[0].shape)
        np.add.at(chances, (np.arange(m), states[:, :m]), 1 / len(states))
        later = slice(weights.first[stage], None)
        room = (self._layout.rules.sides.most - states[:, m:].mean(axis=0)) / self._norms
        cells = (
            weights.arcs[stage:].size
            + weights.members[later].size
            + 20 * beliefs.wanted[stage:].size
        )
        cost = 3 * _ROUNDS * cells + 2 * self._adds.size + 20_000
        for _ in range(min(max(budget // cost, 2), _TURNS)):
            if self._pace.flag[0]:
                break
            self._pace.work += cost
            believe(weights, beliefs, (stage, chances), _ROUNDS, self._convex)
            if len(room):
                excess = (beliefs.shares[later] @ self._adds[later] - room).clip(-1, 1)
                self._fines = (self._fines + 2 * excess * self._seats).clip(0, _COLDEST)
                self._fined = self._plain - self._adds @ self._fines
                weights.committees[:] = np.exp(self._fined.clip(-5 * _COLDEST, 5 * _COLDEST))

    def prices(self) -> Prices:
        """Those at which the stages would choose as they are believed to."""
        seats = -np.log(self._beliefs.offered[:, :-1])
        return self._layout.priced.moved(
            self._scale * seats, self._scale * self._fines / self._norms
        )

    def _behind(self, stage: int) -> Floats2:
        return np.asarray(np.log(self._beliefs.behind[stage] + 1e-100))

    def states(self, stage: int, states: Ints2) -> Floats1:
        m = len(self._weights.moves)
        fines = states[:, m:] @ (self._fines / self._norms)
        return np.asarray(self._behind(stage)[np.arange(m), states[:, :m]].sum(axis=1) - fines)

    def committees(self, stage: int) -> Floats1:
        return self._fined[self._weights.first[stage] : self._weights.first[stage + 1]]

    def arcs(self, stage: int) -> Floats3:
        moves = self._weights.moves
        after = self._behind(stage + 1)[np.arange(len(moves))[:, None, None], moves]
        return np.asarray(self._arcs[stage] + after - self._behind(stage)[:, :-1, None])


def usual_temperature(layout: Layout) -> float:
    """About what a stage may lose. With nothing to lose, it only sets the scale of the prices."""
    mean = float(layout.losses.mean()) / 5 or np.inf
    return max(min(layout.gap / len(layout.stages), mean), 64.0)


def cooled(layout: Layout, budget: int, pace: Pace) -> Prices:
    """Prices near those of the linear programme over the offers, in a small part of its time."""
    offers = layout.offers
    temperature = layout.unit * usual_temperature(layout)
    for _ in range(_COOLINGS):
        temperature /= 2
        outlook = Outlook(layout, temperature / layout.unit, True, pace)
        outlook.believe(0, layout.start, budget // _COOLINGS)
        prices = outlook.prices()
        layout = Layout(Priced(layout.rules, prices), offers, layout.target)
    return prices
