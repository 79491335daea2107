"""The committees from best to worst, and the aggregator as a function of whole numbers."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

import attrs
import numpy as np

import sce_core as sce

from ..shared.arrays import Ints

# The keys of some committees.
Keys: TypeAlias = tuple[int, ...]

# The core allows a total no greater.
_GREATEST = 2**58


class Scale(NamedTuple):
    """`aggregate` of the keys of all terms is `factor` times the quality less `offset`.

    `kind` is `total`, `minimum` or `product` where that is just what `aggregate` is, or else `sum`.
    """

    kind: str
    aggregate: Callable[[Sequence[int]], sce.Quality]
    factor: int = 1
    offset: sce.Number = 0

    def quality(self, value: sce.Quality) -> sce.Quality:
        return value if isinstance(value, tuple) else Fraction(value, self.factor) + self.offset

    def value(self, quality: sce.Quality) -> sce.Quality:
        return quality if isinstance(quality, tuple) else (quality - self.offset) * self.factor


@attrs.frozen(eq=False)
class Ranking:
    """Row i has the committee `members[i]` and the key `keys[i]`, which stands for its score.

    Keys never rise from one row to the next, and raising a key never lowers the aggregate.
    """

    members: Ints
    keys: Ints
    candidates: int
    scale: Scale

    def keys_of(self, rows: Sequence[int]) -> Keys:
        return tuple(self.keys[list(rows)].tolist())


def rank(problem: sce.Problem, table: sce.Table, control: sce.Control) -> Ranking:
    """Sort the table, by keys that make the aggregator as plain as its declaration allows."""
    keys, scale = _keys(problem, table, control)
    rows = np.argsort(-keys, kind="stable")
    return Ranking(table.committees[rows], keys[rows], len(problem.election.candidates), scale)


def _keys(problem: sce.Problem, table: sce.Table, control: sce.Control) -> tuple[Ints, Scale]:
    rule = problem.aggregator
    unit = table.denominator
    if rule.kind != "sum":
        return table.values, Scale(rule.kind, sum if rule.kind == "total" else min, unit)
    form = rule.form.kind if rule.form else None
    if form == "product":
        return table.values, Scale("product", math.prod, unit**problem.terms)
    levels, places = np.unique(table.values, return_inverse=True)
    exact = [Fraction(v, unit) if v % unit else v // unit for v in levels.tolist()]

    def alone(score: sce.Number) -> sce.Quality:
        control.checkpoint()
        return problem.aggregate([score])

    if form == "concave":
        # Premise: the form says that the quality is the total of what each score is worth alone.
        worths: list[sce.Number] = list(map(alone, exact))
        least = min(worths)
        factor = 1
        for worth in worths:
            if factor < _GREATEST:
                factor = math.lcm(factor, (worth - least).denominator)
        if factor < _GREATEST and (max(worths) - least) * factor * problem.terms <= _GREATEST:
            keys = np.array([int((worth - least) * factor) for worth in worths])
            return keys[places], Scale("total", sum, factor, least * problem.terms)
    keys = table.values
    scores = dict(zip(levels.tolist(), exact, strict=True))
    if not rule.monotone:
        # Premise: in an order-free sum, a score that is better alone is no worse beside others.
        order = sorted(range(len(exact)), key=lambda level: alone(exact[level]))
        keys = np.argsort(order)[places]
        scores = dict(enumerate(exact[i] for i in order))
    return keys, Scale("sum", lambda some: problem.aggregate([scores[key] for key in some]))
