"""The whole question as one integer programme."""

import math
from fractions import Fraction

import numpy as np

import sce_core as sce

from ..instance.stages import Stages
from ..shared.arrays import Ints1, Ints2
from .legality import add_legality
from .linear import OBJECTIVE_RANGE, ROW_RANGE, ScoreRows, coarsen
from .programme import Programme


class Model:
    """Its objective is whole. It is the quality on another scale, or above it if not `exact`."""

    def __init__(self, stages: Stages, control: sce.Control) -> None:
        terms = stages.terms
        total = stages.problem.aggregator.kind == "total"
        pairs = zip(stages.forms, stages.kinds, strict=True)
        scores = [ScoreRows(form, own.size, control) for form, own in pairs]
        constant = min(score.constant for score in scores)
        for score in scores:
            score.lower_constant(constant)
        common = math.gcd(*stages.repeats)
        unit = coarsen(scores, OBJECTIVE_RANGE * common // terms if total else ROW_RANGE)
        denominator = stages.forms[0].denominator
        self._unit = Fraction(unit * (common if total else 1), denominator)
        self._base = Fraction(constant * (terms if total else 1), denominator)

        self.programme = programme = Programme(control)
        self.serves, whole_rows = add_legality(programme, stages)
        self.exact = whole_rows and all(score.exact for score in scores)
        paid = [
            self._add(score, np.flatnonzero(np.equal(stages.kind, kind)), total)
            for kind, score in enumerate(scores)
        ]
        if total:
            self.costs = np.zeros(programme.width)
            for own, columns, worth in paid:
                self.costs[columns] = np.outer(np.take(stages.repeats, own), worth) // common
            return
        (least,) = programme.columns(1, whole=True, high=min(each[2].sum() for each in paid))
        for own, columns, worth in paid:
            grid = np.column_stack([np.full(len(own), least), columns])
            programme.sums(grid, np.append(1, -worth), 0)
        self.costs = np.zeros(programme.width)
        self.costs[least] = 1

    def _add(self, score: ScoreRows, stages: Ints1, total: bool) -> tuple[Ints1, Ints2, Ints1]:
        """Add a score's rows for some stages. Gives them, their columns that earn, and how much."""
        programme = self.programme
        rows, columns, values = np.array(score.entries, dtype=np.int64).reshape(-1, 3).T
        paid, worth = np.array(list(score.worth.items()), dtype=np.int64).reshape(-1, 2).T
        own = np.setdiff1d(np.arange(score.m, score.width), score.gates)
        place = np.empty(score.width, dtype=np.int64)
        places: list[Ints1] = []
        for stage in stages.tolist():
            place[: score.m] = self.serves[:, stage]
            place[own] = programme.columns(len(own), whole=False)
            # The worst term reaches a level when all do, so a minimum needs each gate only once.
            if total or not places:
                place[score.gates] = programme.columns(len(score.gates), whole=True)
            programme.rows(rows, place[columns], values, np.zeros(score.height))
            places.append(place[paid])
        return stages, np.array(places), worth

    def bound(self, objective: float) -> Fraction:
        """The quality that no series exceeds, given HiGHS's bound on the objective."""
        return self._base + self._unit * math.floor(objective + 0.25)
