"""An aggregator over voters, as a search needs it: quick to compare, and with a slope."""

from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

import sce_core as sce

from ..shared.arrays import Floats1, Ints1
from .objective import kind_of


class Welfare:
    """Its floats only guide. `points` are exact, and are those of a `voter-thiele` form."""

    def __init__(self, problem: sce.Problem) -> None:
        self.problem = problem
        self.voters = voters = problem.voters
        self.kind = kind_of(problem.aggregator)
        self.top: Ints1 = sum(voters.tops, voters.past)
        self.units = int(self.top.max()) // voters.unit + 1

    @cached_property
    def points(self) -> list[Fraction]:
        """What each unit is worth that any voter can reach. Another kind is guided by 1/j."""
        rule = self.problem.aggregator
        units = range(1, self.units + 1)
        if rule.form is None or rule.form.values is None:
            return [Fraction(1, j) for j in units]
        points = [Fraction(rule.form.values(j, **rule.arguments)) for j in units]
        if points != sorted(points, reverse=True) or points[-1] < 0:
            raise sce.PluginError(
                f"The aggregator {rule.name} declares a form that is not concave."
            )
        return points

    @cached_property
    def _points(self) -> Floats1:
        return np.array([float(point / (self.points[0] or 1)) for point in self.points])

    @cached_property
    def _earned(self) -> Floats1:
        return np.cumsum(self._points) - self._points

    def merit(self, satisfaction: Ints1) -> tuple[Any, ...]:
        """Sorts as the quality does, but for rounding."""
        weights = self.voters.weights
        if self.kind == "voter-thiele":
            units, rest = np.divmod(satisfaction, self.voters.unit)
            worth = self._earned[units] + rest / self.voters.unit * self._points[units]
            return (float((worth * weights).sum()),)
        if self.kind == "voter-leximin":
            levels, places = np.unique(satisfaction, return_inverse=True)
            return tuple(
                zip(levels.tolist(), (-np.bincount(places, weights)).tolist(), strict=True)
            )
        return (self.problem.welfare(satisfaction),)

    def tangents(self, satisfaction: Floats1) -> tuple[Floats1, Floats1]:
        """Under `voter-thiele`, a voter's welfare in first units, and its slope just above."""
        shares = satisfaction / self.voters.unit
        units = shares.astype(np.int64).clip(0, self.units - 1)
        return self._earned[units] + (shares - units) * self._points[units], self._points[units]

    def slopes(self, satisfaction: Ints1 | Floats1) -> Floats1:
        """Roughly what a little more is worth to one voter of each bloc."""
        shares = satisfaction / self.voters.unit
        if self.kind != "voter-leximin":
            return np.interp(shares, np.arange(self.units), self._points)
        # Those who can get no more are no reason to neglect the next worst.
        lowest = shares.min(where=satisfaction < self.top, initial=shares.max())
        return np.asarray(np.exp(-6 * np.maximum(shares - lowest, 0)))
