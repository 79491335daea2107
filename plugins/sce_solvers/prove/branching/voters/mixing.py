"""The best mixture of the committees known so far. Its duals only guide: they become prices."""

from collections.abc import Iterable

import highspy
import numpy as np

import sce_core as sce

from ....instance.stages import Stages
from ....instance.welfare import Welfare
from ....milp.legality import add_legality
from ....milp.programme import Programme
from ....shared.arrays import Floats1
from .parts import Parts

# A row for each bloc is slow from a few hundred, so blocs share their cuts in so many groups.
_GROUPS = 24
_CUTTINGS = 6
_VOTERS = 1000
# The primal simplex, as most of its work follows new columns.
_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "presolve": "off",
    "simplex_strategy": 4,
    "simplex_iteration_limit": 1000,
}


class Mixing:
    """Each group's welfare lies below its tangents, which are added as the mixture moves.

    The programme counts in first units, for a thousand voters. `value` is the mixture's quality.
    """

    def __init__(
        self, stages: Stages, welfare: Welfare, parts: Parts, control: sce.Control
    ) -> None:
        self._welfare = welfare
        self._parts = parts
        self._control = control
        voters = welfare.voters
        self._weights = voters.weights / voters.weights.sum() * _VOTERS
        self._groups = np.array_split(np.arange(len(voters.weights)), _GROUPS)[: len(self._weights)]
        programme = Programme(control)
        serves, _ = add_legality(programme, stages)
        # Each of these rows makes a seat the sum of the committees that hold it.
        self._seats = programme.height + np.arange(serves.size).reshape(serves.shape)
        programme.sums(serves.reshape(-1, 1), -1, 0, 0)
        self._levels = programme.columns(len(self._groups), whole=False, high=np.inf)
        costs = np.zeros(programme.width)
        costs[self._levels] = 1
        self._lp = highspy.Highs()
        for option, value in _OPTIONS.items():
            self._lp.setOptionValue(option, value)
        self._lp.passModel(*programme.model(costs, relaxed=True))
        self._known: set[tuple[int, sce.Committee]] = set()
        # For each committee, the column of its share over all the terms that are alike.
        self._shares: list[int] = []
        self._gives = np.empty((0, len(self._weights)))
        # The row, the group and the slopes of each cut.
        self._cuts: list[tuple[int, int, Floats1]] = []
        self.value = 0.0

    def add(self, committees: Iterable[tuple[int, sce.Committee]]) -> bool:
        """Offer each, with its stage, to all the stages that are alike. True if any is new."""
        lp, parts = self._lp, self._parts
        fresh = {(parts.first[stage], members) for stage, members in committees if members}
        if not (keys := sorted(fresh - self._known)):
            return False
        self._known.update(keys)
        gives = np.array([parts.of(*key) for key in keys]) / self._welfare.voters.unit
        self._control.reserve(16 * (self._gives.size + gives.size), "The linear programme")
        self._gives = np.concatenate([self._gives, gives])
        rows = [row for row, _, _ in self._cuts]
        worths = np.array([self._worths(gives, *cut[1:]) for cut in self._cuts]).reshape(
            -1, len(keys)
        )
        for (first, members), worth in zip(keys, worths.T, strict=True):
            total = lp.getNumRow()
            lp.addRow(0, 0, 0, [], [])
            self._shares.append(lp.getNumCol())
            lp.addCol(0, 0, np.inf, len(rows) + 1, [*rows, total], np.append(-worth, -1))
            for stage in np.flatnonzero(np.equal(parts.first, first)):
                places = [*self._seats[list(members), stage], total]
                lp.addCol(0, 0, np.inf, len(places), places, np.ones(len(places)))
        return True

    def _worths(self, gives: np.ndarray, group: int, slopes: Floats1) -> Floats1:
        blocs = self._groups[group]
        return np.asarray(np.einsum("jv,v->j", gives[:, blocs], slopes * self._weights[blocs]))

    def cut(self, satisfaction: Floats1, levels: Floats1 | None = None) -> bool:
        """Add the tangent here of each group that is above it. True if there is any."""
        voters = self._welfare.voters
        worths, slopes = self._welfare.tangents(satisfaction)
        before = len(self._cuts)
        for group, blocs in enumerate(self._groups):
            weights = self._weights[blocs]
            if levels is None or levels[group] > (weights * worths[blocs]).sum() + 1e-6:
                gained = (satisfaction - voters.past)[blocs] / voters.unit
                side = (weights * (worths[blocs] - slopes[blocs] * gained)).sum()
                values = np.append(-self._worths(self._gives, group, slopes[blocs]), 1)
                self._cuts.append((self._lp.getNumRow(), group, slopes[blocs]))
                places = [*self._shares, self._levels[group]]
                self._lp.addRow(-np.inf, side, len(places), places, values)
        return len(self._cuts) > before

    def _run(self) -> None:
        """In slices, so that a stop is noticed."""
        while True:
            self._control.checkpoint()
            self._lp.run()
            if self._lp.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
                return

    def solve(self) -> tuple[Floats1, bool]:
        """What a little more is worth to each bloc, and whether the mixture needs no more cuts."""
        voters = self._welfare.voters
        for _ in range(_CUTTINGS):
            self._run()
            solution = self._lp.getSolution()
            values, duals = np.array(solution.col_value), np.abs(solution.row_dual)
            slopes = np.zeros(len(self._weights))
            for row, group, own in self._cuts:
                slopes[self._groups[group]] += duals[row] * own
            gains = np.einsum("j,jv->v", values[self._shares], self._gives)
            worth = float(values[self._levels].sum()) * float(self._welfare.points[0])
            self.value = worth * voters.weights.sum() / _VOTERS
            if not self.cut(voters.past + voters.unit * gains, values[self._levels]):
                return slopes, True
        return slopes, False
