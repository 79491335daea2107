"""One question, in the shape that the kernels read, and the work that has gone into it."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

import sce_core as sce

from ...improve.incumbent import Incumbent
from ...instance.goal import Goal
from ...instance.inequalities import inequalities
from ...instance.stages import Stages
from ...pricing.listed import Listed
from ...pricing.pricer import Pricer
from ...pricing.query import Columns, Query
from ...shared.arrays import Bools2, Floats1, Ints1, Ints2, Ints3
from ...shared.tuning import BRANCHING
from ...shared.work import UNLIMITED
from .kernels.paths import incomes
from .kernels.records import DEAD, Lists, Prices
from .requests import Reply, Request, search
from .templates import templates


class Setting:
    """Given each candidate's `values` by stage, the score is their sum and columns are their rows.

    Otherwise columns are `whole` committees, which meet the `committee` rows by themselves.
    """

    def __init__(
        self, best: Incumbent, values: Ints2 | None = None, stages: Stages | None = None
    ) -> None:
        self.best = best
        self.stages = stages = stages or best.stages
        self.problem = stages.problem
        self.control = best.control
        self.pricers = best.pricers
        self.whole = values is None
        self._values = values
        self.work = 0
        self.graph = stages.graph
        self.cells = stages.cells
        self.count, self.m, _ = stages.cells.shape
        # The most seats, and the highest score, of any stage.
        self.size = max(pricer.size for pricer in self.pricers)
        self.top = max(pricer.bound for pricer in self.pricers)
        self.sides = sides = stages.sides
        if not self.whole and (rows := self.problem.committee_rows):
            self.sides = sides = inequalities(self.problem.series_rows, rows, stages.seated)
        self._rows = sides.rows
        self.touches = np.zeros((self.count, len(sides.most)), dtype=np.bool_)
        self.touches[sides.stage, self._rows] = True
        self.touches[np.maximum(sides.stage - sides.starts, 0), self._rows] = True
        self.no_charges: Ints3 = np.zeros((2, self.count, self.m), dtype=np.int64)

    def spend(self, work: int) -> None:
        """Count work, in rough nanoseconds, and end here if asked to."""
        self.work += work
        self.control.checkpoint()

    def search(self, request: Request) -> Reply:
        reply = search(self.pricers[self.stages.kind[request.stage]], request)
        self.spend(reply.work)
        return reply

    def worths(self, goal: Goal) -> Ints2:
        """Unless columns are `whole`, what each candidate adds to the value at each stage."""
        if self._values is None:
            return np.zeros((0, 0), dtype=np.int64)
        return np.asarray(goal.aim.weights[:, None] * goal.worth(self._values))

    @cached_property
    def everything(self) -> list[Columns | None]:
        """For each kind of stage, all the committees that meet the rows, if they are few."""
        return [self._all_of(pricer) if self.whole else None for pricer in self.pricers]

    def _all_of(self, pricer: Pricer) -> Columns | None:
        if isinstance(pricer, Listed):
            return pricer.everything
        if (room := math.comb(self.m, pricer.size)) * self.count > BRANCHING.few:
            return None
        found = pricer.search(Query(self.no_charges[0, 0], 0), 0, room, UNLIMITED, True)
        self.spend(100_000 + found.work)
        return found.columns

    def lists(self, goal: Goal, parts: Sequence[Columns], owners: Sequence[int]) -> Lists:
        """A table of committees, in which stage t has those of `parts[owners[t]]`."""
        columns = Columns.joined(*parts) if len(parts) > 1 else parts[0]
        ends = np.cumsum([0, *map(len, parts)])
        spans = ends[np.add.outer(owners, (0, 1))]
        members = np.ascontiguousarray(columns.widened(self.size))
        scores = np.ascontiguousarray(columns.scores)
        return Lists(members, scores, goal.worth(scores), np.arange(len(columns)), spans)

    def free(self, steps: int) -> Prices:
        """Prices of 0, for an aim with so many levels."""
        bonuses = np.zeros((self.count, steps + 1), dtype=np.int64)
        return Prices(self.no_charges[0], self.no_charges, bonuses, 0, 0 * self.sides.most)

    @cached_property
    def features(self) -> tuple[int, Ints1, Ints1, Floats1, Floats1]:
        """For the master: the planes, each entry's row, feature and coefficient, and the norms.

        A start that helps a row is a seat less a stay, so that starts and stays only ever harm.
        """
        sides, rows = self.sides, self._rows
        norms = np.ones(len(sides.most))
        np.maximum.at(norms, rows, np.abs(sides.value).astype(np.float64))
        cells = sides.stage * self.m + sides.who
        helps = (sides.starts > 0) & (sides.value < 0)
        plane = self.count * self.m
        features = np.append(cells + plane * sides.starts * ~helps, cells[helps] + 2 * plane)
        rows = np.append(rows, rows[helps])
        values = np.append(sides.value, -sides.value[helps])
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
        if (seated.sum(axis=1) != self.stages.sizes).any():
            return None
        cells = self.cells & np.stack([~seated, seated], axis=-1)
        if incomes(self.graph, cells, self.free(0), np.empty(cells.shape, dtype=np.int64)) < DEAD:
            return None
        committees = committees_of(seated)
        rows = problem.committee_rows + problem.series_rows
        return committees if all(row.holds(committees) for row in rows) else None


def committees_of(seated: Bools2) -> list[sce.Committee]:
    return [tuple(row.nonzero()[0].tolist()) for row in seated]
