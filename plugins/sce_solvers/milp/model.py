"""The whole question as one integer programme."""

import math
from fractions import Fraction
from itertools import pairwise
from typing import TypeAlias

import numpy as np

import sce_core as sce

from ..instance.objective import kind_of
from ..instance.stages import Stages
from ..shared.arrays import Ints1, Ints2
from .legality import add_legality
from .linear import OBJECTIVE_RANGE, ROW_RANGE, ScoreRows, coarsen, in_range
from .programme import Programme

_Paid: TypeAlias = tuple[Ints1, Ints2, Ints1]


class Model:
    """The quality is `base` plus `unit` times its whole objective, or less if not `exact`."""

    def __init__(self, stages: Stages, control: sce.Control) -> None:
        terms = stages.terms
        kind = kind_of(stages.problem.aggregator)
        total = kind == "total"
        pairs = zip(stages.forms, stages.kinds, strict=True)
        scores = [ScoreRows(form, own.size, control) for form, own in pairs]
        constant = min(score.constant for score in scores)
        for score in scores:
            score.lower_constant(constant)
        common = math.gcd(*stages.repeats)
        unit = coarsen(scores, OBJECTIVE_RANGE * common // terms if total else ROW_RANGE)
        denominator = stages.forms[0].denominator
        self.unit = Fraction(unit * (common if total else 1), denominator)
        self.base = Fraction(constant * (terms if total else 1), denominator)

        self.programme = programme = Programme(control)
        self.serves, whole_rows = add_legality(programme, stages)
        self.exact = whole_rows and all(score.exact for score in scores)
        paid = [
            self._add(score, np.flatnonzero(np.equal(stages.kind, place)), kind == "minimum")
            for place, score in enumerate(scores)
        ]
        if total:
            self.costs = np.zeros(programme.width)
            for own, columns, worth in paid:
                self.costs[columns] = np.outer(np.take(stages.repeats, own), worth) // common
            return
        if kind == "owa":
            self._add_sorted(stages, paid)
            return
        top = min(each[2].sum() for each in paid)
        (least,) = programme.columns(1, whole=True, high=top, name="worst")
        for own, columns, worth in paid:
            grid = np.column_stack([np.full(len(own), least), columns])
            programme.sums(grid, np.append(1, -worth), 0)
        self.costs = np.zeros(programme.width)
        self.costs[least] = 1

    def _add(self, score: ScoreRows, stages: Ints1, shared: bool) -> _Paid:
        """Add a score's rows for some stages. Gives them, their columns that earn, and how much."""
        paid, worth = np.array(list(score.worth.items()), dtype=np.int64).reshape(-1, 2).T
        places: list[Ints1] = []
        for stage in stages.tolist():
            # The worst term reaches a level when all do, so a minimum needs each gate only once.
            gates = places[0][score.gates] if shared and places else None
            places.append(score.add_to(self.programme, self.serves[:, stage], gates))
        return stages, np.array(places)[:, paid], worth

    def _add_sorted(self, stages: Stages, paid: list[_Paid]) -> None:
        """Weights that never rise are a sum of multiples of the j worst scores, for some j.

        Premise: those j add up to the most, over all levels, of j levels less the shortfalls.
        """
        programme, rule = self.programme, stages.problem.aggregator
        declared = rule.form.values if rule.form else None
        assert declared is not None
        weights = [Fraction(weight) for weight in (*declared(stages.terms, **rule.arguments), 0)]
        top = max(int(worth.sum()) for _, _, worth in paid)
        drops = {j: high - low for j, (high, low) in enumerate(pairwise(weights), 1) if high > low}
        steps, step, exact = in_range(drops, lambda j: j * top)
        costs: dict[int, int] = {}
        for j, times in steps.items():
            (level,) = programme.columns(1, whole=True, high=top, name="level")
            costs[level] = j * times
            for own, columns, worth in paid:
                short = programme.columns(len(own), whole=False, high=top, name="short")
                grid = np.column_stack([np.full(len(own), level), short, columns])
                programme.sums(grid, np.append([1, -1], -worth), 0)
                costs |= zip(short, -times * np.take(stages.repeats, own), strict=True)
        self.costs = np.zeros(programme.width)
        self.costs[list(costs)] = list(costs.values())
        self.unit *= step
        self.base *= sum(weights)
        self.exact &= exact

    def bound(self, objective: float) -> Fraction:
        """The quality that no series exceeds, given HiGHS's bound on the objective."""
        return self.base + self.unit * math.floor(objective + 0.25)
