"""Adding up and comparing parts of a series, for each kind of order-free aggregator."""

import operator
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import attrs

import sce_core as sce

from .space import Space


@attrs.frozen
class Bags:
    """A *bag* stands for the scores of some terms. `unit[grade]` is the bag of one score.

    Bags of equally many terms compare by `worth`, and joining keeps that order.
    """

    unit: list[Any]
    empty: Any
    join: Callable[[Any, Any], Any]
    times: Callable[[Any, int], Any]
    worth: Callable[[Any], Any]


def bags_of(problem: sce.Problem, space: Space) -> Bags:
    if problem.aggregator.kind == "total":
        return Bags(space.levels, 0, operator.add, operator.mul, operator.pos)
    if problem.aggregator.kind == "minimum":
        return Bags(space.levels, space.levels[-1], min, lambda bag, _: bag, operator.pos)
    scores = [space.score(grade) for grade in range(len(space.levels))]

    @lru_cache(maxsize=2**20 // problem.terms)
    def quality(bag: tuple[int, ...]) -> sce.Quality:
        return problem.aggregate([scores[grade] for grade in bag]) if bag else 0

    unit = [(grade,) for grade in range(len(scores))]
    return Bags(unit, (), operator.add, operator.mul, lambda bag: quality(tuple(sorted(bag))))
