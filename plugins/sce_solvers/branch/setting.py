"""The rules of one question, in the shape that the kernels read."""

from functools import cached_property

import numpy as np

import sce_core as sce

from ..shared.arrays import Bools2, Bools3, Floats1, Ints1, Ints3
from ..shared.inequalities import inequalities
from ..shared.stages import Stages
from ..shared.tenures import after_serving
from .kernels.paths import incomes
from .kernels.records import DEAD, Graph, Prices
from .sources import Source, Summed
from .templates import templates


class Setting:
    """`whole` says that columns are committees, which meet the `committee` rows by themselves."""

    def __init__(self, problem: sce.Problem, stages: Stages, source: Source) -> None:
        self.problem, self.stages, self.source = problem, stages, source
        self.control, self.whole = source.control, not isinstance(source, Summed)
        automaton = stages.automaton
        self.m, self.count = automaton.available.shape
        self.graph = Graph(
            automaton.moves, automaton.final, after_serving(automaton), automaton.kind
        )
        self.cells: Bools3 = np.empty((self.count, self.m, 2), dtype=np.bool_)
        self.cells[..., 0], self.cells[..., 1] = ~automaton.required.T, automaton.available.T
        rows = () if self.whole else problem.committee_rows
        self.sides = sides = inequalities(problem.series_rows, rows, self.count)
        self._rows = np.repeat(np.arange(len(sides.most)), sides.first[1:] - sides.first[:-1])
        self.touches = np.zeros((self.count, len(sides.most)), dtype=np.bool_)
        self.touches[sides.stage, self._rows] = True
        self.touches[np.maximum(sides.stage - sides.starts, 0), self._rows] = True
        self.no_charges: Ints3 = np.zeros((2, self.count, self.m), dtype=np.int64)

    def spend(self, work: int) -> None:
        """Count work, in rough nanoseconds, and end here if asked to."""
        self.source.work += work
        self.control.checkpoint()

    def free(self, steps: int) -> Prices:
        """Prices of 0, for an aim with so many levels."""
        bonuses = np.zeros((self.count, steps + 1), dtype=np.int64)
        return Prices(self.no_charges[0], self.no_charges, bonuses, 0)

    @cached_property
    def features(self) -> tuple[int, Ints1, Ints1, Floats1, Floats1]:
        """For the master: the planes, each entry's row, feature and coefficient, and the norms.

        A start that helps a row is a seat less a stay, so that starts and stays only ever harm.
        """
        sides, rows = self.sides, self._rows
        norms = np.ones(len(sides.most))
        np.maximum.at(norms, rows, np.abs(sides.value).astype(np.float64))
        cells, helps = sides.stage * self.m + sides.who, (sides.starts > 0) & (sides.value < 0)
        plane = self.count * self.m
        features = np.append(cells + plane * sides.starts * ~helps, cells[helps] + 2 * plane)
        rows, values = np.append(rows, rows[helps]), np.append(sides.value, -sides.value[helps])
        order = np.argsort(rows, kind="stable")
        planes = 1 + int(features.max(initial=0)) // plane
        return planes, rows[order], features[order], (values / norms[rows])[order], norms

    @cached_property
    def templates(self) -> Ints3:
        return templates(self.stages.automaton, self.features[0])

    @cached_property
    def sizes(self) -> Floats1:
        """For each row, the sizes of its numbers added up."""
        sides = self.sides
        sums = np.bincount(self._rows, np.abs(sides.value), len(sides.most))
        return np.add(sums, np.abs(sides.most), dtype=np.float64)

    def series(self, seated: Bools2) -> list[sce.Committee] | None:
        """The committees of these cells, by stage and candidate, if they are legal."""
        problem = self.problem
        if (seated.sum(axis=1) != problem.size).any():
            return None
        cells = self.cells & np.stack([~seated, seated], axis=-1)
        if incomes(self.graph, cells, self.free(0), np.empty(cells.shape, dtype=np.int64)) < DEAD:
            return None
        committees = list(map(tuple, seated.nonzero()[1].reshape(self.count, -1).tolist()))
        rows = problem.committee_rows + problem.series_rows
        return committees if all(row.holds(committees) for row in rows) else None
