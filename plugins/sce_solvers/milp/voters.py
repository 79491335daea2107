"""The integer programme for an aggregator over voters: each bloc's satisfaction is a sum."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby

import attrs
import numpy as np

import sce_core as sce

from ..instance.stages import Stages
from ..instance.welfare import Welfare
from ..shared.arrays import Floats1, Ints1
from .legality import add_legality
from .linear import OBJECTIVE_RANGE, ROW_RANGE, ScoreRows, in_range
from .programme import Programme


class _Satisfactions:
    """`gains` has a column for each bloc: what it gets beyond `least`, in whole numbers."""

    def __init__(self, stages: Stages, control: sce.Control) -> None:
        self.welfare = Welfare(stages.problem)
        self.voters = voters = stages.problem.voters
        self.programme = programme = Programme(control)
        self.serves, self.exact = add_legality(programme, stages)
        self.least = voters.past.copy()
        scores: dict[int, ScoreRows] = {}
        cells: list[tuple[int, int, int]] = []
        for stage in stages.seated:
            if (size := voters.sizes[stage]) not in scores:
                own = stages.forms[stages.kind[stage]]
                values = np.asarray(voters.values[stage])
                form = attrs.evolve(own, election=voters.election, values=values)
                scores[size] = ScoreRows(form, size, control, parts=True)
            place = scores[size].add_to(programme, self.serves[:, stage]).tolist()
            for bloc in np.flatnonzero(voters.present[stage]).tolist():
                part = scores[size].parts[voters.ballots[bloc]]
                self.least[bloc] += part[None]
                cells += [(bloc, place[c], -value) for c, value in part.items() if c is not None]
        room = self.welfare.top - self.least
        if room.max() > ROW_RANGE:
            raise sce.TooLargeError(
                "The voters' parts are too fine for the floating point of milp."
            )
        self.gains = programme.columns(len(room), whole=False, high=room, name="gets")
        cells += [(bloc, column, 1) for bloc, column in enumerate(self.gains.tolist())]
        rows, columns, values = np.array(cells, dtype=np.int64).T
        programme.rows(rows, columns, values, np.zeros(len(room)))

    def costs_of(self, columns: Ints1, values: Ints1) -> Floats1:
        costs = np.zeros(self.programme.width)
        costs[columns] = values
        return costs


class ThieleModel(_Satisfactions):
    """A column for each bloc and each stretch of units that are worth the same."""

    def __init__(self, stages: Stages, control: sce.Control) -> None:
        super().__init__(stages, control)
        voters, top = self.voters, self.welfare.top
        blocs: dict[Fraction, Ints1] = {}
        widths: dict[Fraction, Ints1] = {}
        end = 0
        for point, run in groupby(self.welfare.points):
            start, end = end, end + voters.unit * sum(1 for _ in run)
            width = np.minimum(top, end) - np.maximum(self.least, start)
            if point and (width > 0).any():
                blocs[point], widths[point] = np.flatnonzero(width > 0), width[width > 0]
        costs = {
            (point, bloc): point * int(voters.weights[bloc]) / voters.unit
            for point in blocs
            for bloc in blocs[point].tolist()
        }
        reach = dict(zip(costs, (int(w) for own in widths.values() for w in own), strict=True))
        whole, self.unit, exact = in_range(costs, reach.__getitem__)
        self.exact &= exact
        # Premise: the points never rise, so the best use of a gain fills the units in order.
        pieces = self.programme.columns(
            len(costs), whole=False, high=list(reach.values()), name="units"
        )
        everyone = np.arange(len(top))
        rows = np.array([*(bloc for _, bloc in costs), *everyone], dtype=np.int64)
        signs = np.repeat([1, -1], [len(pieces), len(top)])
        self.programme.rows(rows, np.append(pieces, self.gains), signs, np.zeros(len(top)))
        self.costs = self.costs_of(pieces, np.array(list(whole.values())))
        self.base = stages.problem.welfare(self.least)

    def bound(self, objective: float) -> sce.Quality:
        return self.base + self.unit * math.floor(objective + 0.25)


class LeximinModel(_Satisfactions):
    """The voters' shortfall below each level is made least, from the lowest level up.

    Premise: satisfactions are whole, so that orders series as the sorted satisfactions do.
    """

    def __init__(self, stages: Stages, control: sce.Control) -> None:
        super().__init__(stages, control)
        self.weights = self.voters.weights // math.gcd(*self.voters.weights.tolist())
        room = self.welfare.top.max() - self.least
        self.exact &= self.weights.astype(float) @ room <= OBJECTIVE_RANGE
        self.costs = np.empty(0)
        self._objective = math.inf
        self._settled: tuple[sce.Number, ...] = ()
        self._top = stages.problem.welfare(self.welfare.top)

    def levels(self, best: list[Ints1]) -> Iterator[None]:
        """Set each step's costs. The caller solves it, and puts the satisfactions in `best`."""
        welfare = self.welfare.problem.welfare
        level = 0
        if not best:
            self.costs = np.zeros(self.programme.width)
            yield
        while self.exact and level <= best[0].max():
            # Premise: of those not below the last level, the best series keeps all up to the next
            # satisfaction that it has. No series does better, so those levels need no search.
            level = int(best[0].min(where=best[0] >= level, initial=best[0].max()))
            self._hold(level, *self._shortfalls(level), best[0])
            below = int(self.voters.weights[best[0] < level].sum())
            self._settled = welfare(best[0])[:below]
            level += 1
            blocs, columns = self._shortfalls(level)
            if (self.welfare.top[best[0] < level] >= level).any():
                self.costs = self.costs_of(columns, -self.weights[blocs])
                yield
                # HiGHS's own best may have slipped through a row, and so have been passed over.
                self.exact &= self._objective < 0.75 - self._shortfall(level, best[0])
            self._hold(level, blocs, columns, best[0])
        self._settled = welfare(best[0]) if self.exact else self._settled

    def _shortfalls(self, level: int) -> tuple[Ints1, Ints1]:
        """The blocs that can be below a level, and a column for how far each is."""
        blocs = np.flatnonzero(self.least < level)
        need = level - self.least[blocs]
        columns = self.programme.columns(len(blocs), whole=False, high=need)
        self.programme.sums(np.column_stack([columns, self.gains[blocs]]), -1, -need)
        return blocs, columns

    def _hold(self, level: int, blocs: Ints1, columns: Ints1, best: Ints1) -> None:
        self.programme.sums(columns[None], self.weights[blocs], self._shortfall(level, best))

    def _shortfall(self, level: int, satisfaction: Ints1) -> int:
        return int(self.weights @ np.maximum(level - satisfaction, 0))

    def bound(self, objective: float = math.inf) -> sce.Quality:
        """What is settled, and after that the most that the best placed of the others could get."""
        self._objective = objective
        return (*self._settled, *self._top[len(self._settled) :])
