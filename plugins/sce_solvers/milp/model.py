"""The whole question as one integer programme."""

import math
from fractions import Fraction

import numpy as np

import sce_core as sce

from ..shared.stages import Stages
from .legality import add_legality
from .linear import OBJECTIVE_RANGE, ROW_RANGE, Linear
from .programme import Programme


class Model:
    """Its objective is whole. It is the quality on another scale, or above it if not `exact`."""

    def __init__(self, problem: sce.Problem, control: sce.Control, stages: Stages) -> None:
        assert problem.form is not None
        total = problem.aggregator.kind == "total"
        linear = Linear(problem.form, problem.size, control)
        common = math.gcd(*stages.repeats)
        unit = linear.coarsen(OBJECTIVE_RANGE * common // problem.terms if total else ROW_RANGE)
        self._unit = Fraction(unit * (common if total else 1), problem.form.denominator)
        self._base = Fraction(
            linear.constant * (problem.terms if total else 1), problem.form.denominator
        )

        self.programme = programme = Programme(control)
        self.serves, whole_rows = add_legality(programme, problem, stages)
        self.exact = linear.exact and whole_rows
        rows, columns, values = np.array(linear.entries, dtype=np.int64).reshape(-1, 3).T
        paid, worth = np.array(list(linear.worth.items()), dtype=np.int64).reshape(-1, 2).T
        own = np.setdiff1d(np.arange(linear.m, linear.width), linear.gates)
        place, places = np.empty(linear.width, dtype=np.int64), []
        for stage in range(len(stages)):
            place[: linear.m] = self.serves[:, stage]
            place[own] = programme.columns(len(own), whole=False)
            # The worst term reaches a level when all do, so a minimum needs each gate only once.
            if total or stage == 0:
                place[linear.gates] = programme.columns(len(linear.gates), whole=True)
            programme.rows(rows, place[columns], values, np.zeros(linear.height))
            places.append(place[paid])
        if not total:
            (least,) = programme.columns(1, whole=True, high=worth.sum())
            grid = np.column_stack([np.full(len(stages), least), np.array(places)])
            programme.sums(grid, np.append(1, -worth), 0)
        self.costs = np.zeros(programme.width)
        if total:
            self.costs[np.array(places)] = np.outer(stages.repeats, worth) // common
        else:
            self.costs[least] = 1

    def bound(self, objective: float) -> Fraction:
        """The quality that no series exceeds, given HiGHS's bound on the objective."""
        return self._base + self._unit * math.floor(objective + 0.25)
