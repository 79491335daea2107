"""The terms without their order: those that are alike share a stage, with a mix of committees.

Premise: a series gives each pool a mix, in which every row here holds. So any prices bound it, as
long as nothing is rounded or branched on as if a pool had one committee.
"""

from functools import cached_property
from typing import Self

import attrs
import numpy as np

import sce_core as sce

from ..shared.arrays import Ints1, Ints2
from .inequalities import Inequalities
from .stages import Stages


@attrs.frozen(eq=False, slots=False)
class Pooled(Stages):
    """`pool` gives each stage of `ordered` its stage here. Of tenure, only the loads are left."""

    ordered: Stages
    pool: Ints1

    @classmethod
    def over(cls, stages: Stages, weights: Ints1) -> Self:
        """Terms are alike if they have the same seats, ballots and weight."""
        traits = np.column_stack([stages.kind, weights])
        alike, pool, sizes = np.unique(traits, axis=0, return_inverse=True, return_counts=True)
        kind = tuple(alike[:, 0].tolist())
        repeats = tuple(sizes.tolist())
        return cls(stages.problem, repeats, (), stages.kinds, kind, stages, pool.ravel())

    def added(self, by_term: Ints1) -> Ints1:
        """For each pool, the sum over its terms."""
        return np.array([by_term[self.pool == pool].sum() for pool in range(len(self))])

    @cached_property
    def automaton(self) -> sce.Automaton:
        available = np.array([self.added(row) > 0 for row in self.ordered.automaton.available])
        return sce.Automaton(
            tenures=(sce.Tenure(len(self), rest=1),),
            kind=np.zeros(len(available), dtype=np.int64),
            available=available,
            required=np.zeros_like(available),
        )

    @cached_property
    def sides(self) -> Inequalities:
        fewest, most = self.ordered.counting.loads
        rows = self._evened()
        for c in range(len(most)):
            load = np.zeros((len(most), len(self)), dtype=np.int64)
            load[c] = 1
            rows += [(load, int(most[c])), (-load, -int(fewest[c]))]
        rows = [(grid * self.counts, side) for grid, side in rows]
        return Inequalities.of_grids([row for row in rows if row[0].clip(0).sum() > row[1]])

    def _evened(self) -> list[tuple[Ints2, int]]:
        """The rows over the series, with each candidate's least coefficient in each pool."""
        sides = self.ordered.sides
        sides = sides.only(~sides.loads(self.ordered.seated))
        rows = []
        for row, side in enumerate(sides.most.tolist()):
            own = slice(sides.first[row], sides.first[row + 1])
            # Premise: a start is a seat, so it counts at least 0 or, if it helps, as that seat.
            values = np.where(sides.starts[own], np.minimum(sides.value[own], 0), sides.value[own])
            grid = np.zeros(self.ordered.automaton.available.shape, dtype=np.int64)
            np.add.at(grid, (sides.who[own], sides.stage[own]), values)
            least = [grid[:, self.pool == pool].min(axis=1) for pool in range(len(self))]
            rows.append((np.column_stack(least), side))
        return rows
