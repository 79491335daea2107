"""What makes a series good, exactly. Every solver reads the aggregator through this record."""

import math
from collections.abc import Sequence
from fractions import Fraction
from operator import mul
from typing import Any

import attrs

import sce_core as sce

from ..shared.numbers import ratio
from .stages import Stages


def kind_of(aggregator: sce.Aggregator) -> str:
    """Its form if it declares one, and else `total`, `minimum`, `sum` or `opaque`."""
    return aggregator.form.kind if aggregator.form else aggregator.kind


def weights_of(problem: sce.Problem, counts: Sequence[int]) -> list[sce.Number]:
    """Each stage's weight in a sum, where so many of its terms count."""
    form = problem.aggregator.form
    if form is None or form.kind != "weighted" or form.values is None:
        return list(counts)
    terms = sum(map(bool, problem.sizes))
    exact = [Fraction(weight) for weight in form.values(terms, **problem.aggregator.arguments)]
    if len(exact) != terms or min(exact) < 0:
        raise ValueError(f"{problem.aggregator.name} must give each term a weight of at least 0")
    weights = iter(exact)
    return [next(weights) if size else 0 for size in problem.sizes]


@attrs.frozen(eq=False)
class Objective:
    """Judges the stages' scores, each of which is given times `denominator`."""

    stages: Stages
    denominator: int

    @property
    def kind(self) -> str:
        return kind_of(self.stages.problem.aggregator)

    @property
    def by_levels(self) -> bool:
        """Is it the worst term that counts first?"""
        return self.kind in ("minimum", "leximin")

    @property
    def weights(self) -> list[sce.Number]:
        return weights_of(self.stages.problem, self.stages.counts)

    @property
    def wanted_level(self) -> int | None:
        """The score that the worst term needs, if a quality is asked for."""
        quality = self.stages.problem.quality
        first = quality[0] if isinstance(quality, tuple) else quality
        return None if first is None else max(math.ceil(first * self.denominator), 0)

    def by_term(self, scores: Sequence[Any]) -> list[Any]:
        each = []
        for score, times in zip(scores, self.stages.counts, strict=True):
            each += [score] * times
        return each

    def quality(self, scores: Sequence[sce.Number]) -> sce.Quality:
        real = [ratio(score, self.denominator) for score in scores]
        return self.stages.problem.aggregate(self.by_term(real))

    def merit(self, scores: Sequence[sce.Number]) -> Any:
        """Orders series as their quality does. Under a minimum, the next worst terms break ties."""
        if self.kind == "total":
            return sum(map(mul, scores, self.stages.counts))
        return sorted(self.by_term(scores)) if self.by_levels else self.quality(scores)

    def ceiling(self, worst: Sequence[int], top: int) -> sce.Quality:
        """The best quality by levels whose lowest terms score `worst`, and no term above `top`."""
        rest = [ratio(top, self.denominator)] * (self.stages.terms - len(worst))
        real = [*(ratio(score, self.denominator) for score in worst), *rest]
        return real[0] if self.kind == "minimum" else tuple(real)
