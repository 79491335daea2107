"""An objective that adds up, in the whole numbers that bounds use.

A series has an exact *merit*, which is its quality on the scale of whole scores, and a *total*: the
sum of its stages' worths, each times its weight.

Premise: a worth is rounded up, so a bound on totals is one on merits.
"""

import math
from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, cached_property

import attrs
import numpy as np

import sce_core as sce

from ..shared.arrays import Ints1, Ints2
from ..shared.numbers import common_measure, ratio
from . import logarithm
from .objective import Objective

# No total is higher, which leaves 64 bits room for prices.
_MOST = 2**58


@attrs.frozen(eq=False)
class Curve:
    """A worth that never falls as the score rises.

    Attributes:
        worth: The worth of each of some scores.
        lines: Rows of (slope, intercept), by falling slope, each nowhere below the worth.
    """

    worth: Callable[[Ints1], Ints1]
    lines: Ints2


class Utility(ABC):
    """Scores are whole numbers from 0 to `top`.

    Attributes:
        weights: By stage, how often its worth counts.
        step: Worths are multiples of this.
        slope: About what a point of score is worth.
        least: Lower scores are in no series worth finding.
        exact: Totals order series as their merits do.
        curve: Lines above the worth, once it has a `focus`, unless it is `slope` times the score.
    """

    step = slope = 1
    least = 0
    exact = False
    curve: Curve | None = None

    def __init__(self, objective: Objective, top: int) -> None:
        self.problem = objective.stages.problem
        self.point = Fraction(1, objective.denominator)
        self.top = top
        self.weights: Ints1 = np.array(objective.stages.counts)
        self.terms = objective.stages.terms

    @property
    def lines(self) -> Ints2:
        return self.curve.lines if self.curve else np.array([[self.slope, 0]])

    @abstractmethod
    def worth(self, scores: Ints1) -> Ints1: ...

    @property
    def unit(self) -> sce.Number:
        """Quality over merit."""
        return 1

    def merit(self, quality: sce.Quality) -> sce.Number:
        assert isinstance(quality, int | Fraction)
        return ratio(Fraction(quality) / self.unit, 1)

    def quality_within(self, total: int) -> sce.Number:
        return ratio(self.merit_within(total) * self.unit, 1)

    @abstractmethod
    def total_at(self, merit: sce.Number) -> int:
        """A total that every series of at least this merit reaches."""

    def total_above(self, merit: sce.Number) -> int:
        """A total that every series of a higher merit reaches."""
        return self.total_at(merit) + 1

    @abstractmethod
    def merit_within(self, total: int) -> sce.Number:
        """A merit that no series of at most this total exceeds."""

    def focus(self, scores: Ints1, *, middle: bool = False) -> None:
        """Make the curve sharp at these scores. With `middle`, take the slope at their median."""
        return


class Linear(Utility):
    """A weighted sum of the scores. A series' total is at least `scale` times its merit.

    Premise: weights are rounded up, and merits are multiples of the weights' common `grain`.
    """

    def __init__(self, objective: Objective, top: int, weights: Sequence[sce.Number] = ()) -> None:
        super().__init__(objective, top)
        weights = weights or objective.weights
        self._grain = common_measure(weights)
        total = max(top, 1) * sum(weights)
        # A fine scale leaves room for prices between two totals.
        self.step = self.slope = max(2**42 * self._grain // total, 1)
        self._scale = self.step / self._grain
        heaviest = max(weights)
        coarse = max(Fraction(2**46, total), Fraction(2**10, heaviest))
        self.exact = self._scale * total <= _MOST and not self._scale > coarse > 2**20 / heaviest
        if not self.exact:
            self._scale = coarse
            self.step = self.slope = 1
        factor = self._scale / self.step
        rounded = {weight: min(math.ceil(weight * factor), 2 * _MOST) for weight in set(weights)}
        self.weights = np.array([rounded[weight] for weight in weights])
        if top * self.step * sum(self.weights.tolist()) > _MOST:
            raise sce.TooLargeError("The weighted scores are too large to price exactly.")

    def worth(self, scores: Ints1) -> Ints1:
        return self.step * scores

    @property
    def unit(self) -> sce.Number:
        return self.point

    def total_at(self, merit: sce.Number) -> int:
        return math.ceil(math.ceil(merit / self._grain) * self._grain * self._scale)

    def total_above(self, merit: sce.Number) -> int:
        return self.total_at(merit + self._grain)

    def merit_within(self, total: int) -> sce.Number:
        return total / self._scale // self._grain * self._grain


class Curved(Utility):
    """A worth that is at most `error` above a rising concave function."""

    error = 1

    def __init__(self, objective: Objective, top: int) -> None:
        super().__init__(objective, top)
        self._anchors: set[int] = set()
        self._size = int(objective.stages.sizes.max())

    @abstractmethod
    def term(self, score: int, times: int) -> sce.Number:
        """The merit of one score, held for some terms."""

    def join(self, a: sce.Number, b: sce.Number) -> sce.Number:
        return a + b

    def successor(
        self, merit: sce.Number, stages: Sequence[tuple[list[int], int]], allowance: int
    ) -> sce.Number | float | None:
        """The lowest merit above this one, if each stage holds one of its scores so many times.

        Infinity if there is none, and None if it would take more steps than the allowance.
        """
        halves = []
        for half in (stages[: len(stages) // 2], stages[len(stages) // 2 :]):
            merits = {self.term(0, 0)}
            for scores, times in half:
                if (allowance := allowance - len(merits) * len(scores)) < 0:
                    return None
                terms = {self.term(score, times) for score in scores}
                merits = {self.join(a, b) for a in merits for b in terms}
            halves.append(sorted(merits))
        lowest: sce.Number | float = math.inf
        for a in halves[0]:
            place = bisect_right(halves[1], merit, key=lambda b: self.join(a, b))
            lowest = min([lowest, *(self.join(a, b) for b in halves[1][place : place + 1])])
        return lowest

    def focus(self, scores: Ints1, *, middle: bool = False) -> None:
        anchors = self._anchors
        known = len(anchors)
        if middle or not known:
            median = max(int(np.sort(scores)[len(scores) // 2]), self.least)
            at = median + np.array([0, 1]) - (median >= self.top)
            self.slope = max(1, int(np.diff(self.worth(at.clip(0)))[0]))
        if not known:
            spread = np.append(self.top * 0.94 ** np.arange(60), median * _NEAR)
            anchors.update(spread.astype(np.int64).tolist())
        if known < 1000:
            anchors.update(scores.tolist())
        if len(anchors) > known:
            self.curve = Curve(self.worth, self._lines())

    def _lines(self) -> Ints2:
        """Premise: at whole scores, a concave function is below the line through two neighbours."""
        top, error = self.top, self.error
        at = np.array(sorted({max(min(score, top - 1), self.least) for score in self._anchors}))
        worths = self.worth(at)
        slopes = self.worth(at + 1) - worths
        if (slopes < 0).any() or (np.diff(slopes) > 2 * error).any():
            name = self.problem.aggregator.name
            raise sce.PluginError(f"The aggregator {name} declares a form that is not concave.")
        lines = []
        steepest = 2**59 // (self._size * max(top, 1))
        for score, worth, slope in zip(at.tolist(), worths.tolist(), slopes.tolist(), strict=True):
            if 0 < slope <= steepest:
                # A slope is off by the rounding at most, and a line by that much for each point.
                lines.append((slope, worth - slope * score + error * (top + 2)))
                steepest = slope - 16 * error
        return np.array([*lines, (0, int(self.worth(np.array([top]))[0]))])


_NEAR = np.exp(np.sinh(np.linspace(-4, 4, 81)) / 100)


class Logarithm(Curved):
    """The product of the scores, where some series has no score of 0."""

    least = 1
    error = logarithm.ERROR

    def __init__(self, objective: Objective, top: int) -> None:
        super().__init__(objective, top)
        span = _span(objective) * top.bit_length()
        self._bits = min(logarithm.MOST_BITS, 56 - span.bit_length())

    def _below(self, numbers: Ints1) -> Ints1:
        results = np.empty(len(numbers), dtype=np.int64)
        logarithm.logarithms(np.ascontiguousarray(numbers), self._bits, results)
        return results

    def worth(self, scores: Ints1) -> Ints1:
        return self._below(scores) + self.error

    def term(self, score: int, times: int) -> int:
        return int(score**times)

    def join(self, a: sce.Number, b: sce.Number) -> sce.Number:
        return a * b

    @property
    def unit(self) -> sce.Number:
        return self.point**self.terms

    def total_at(self, merit: sce.Number) -> int:
        whole = max(math.ceil(merit), 1)
        shift = max(whole.bit_length() - 61, 0)
        return int(self._below(np.array([whole >> shift]))[0]) + (shift << self._bits)

    def total_above(self, merit: sce.Number) -> int:
        return max(super().total_above(merit), self.total_at(merit + 1))

    def merit_within(self, total: int) -> int:
        power, rest = divmod(max(total, 0), 1 << self._bits)
        # The float is only a first guess, which is raised until its own logarithm is high enough.
        guess = int(2 ** (59 + rest / 2**self._bits))
        while self.total_at(guess) < rest + (59 << self._bits):
            guess += (guess >> self._bits) + 1
        return guess << power >> 59


# The most stretches of a concave function that are looked at, to find where it is straight.
_PIECES = 4000


class Concave(Curved):
    """The sum of a declared function of the scores."""

    def __init__(self, objective: Objective, top: int) -> None:
        super().__init__(objective, top)
        self._of = cache(lambda score: _single(self.problem, score * self.point))
        self._base = self._of(0)
        room = 2**54 // _span(objective)
        self._scale = room / Fraction(self._of(top) - self._base or 1)
        self._worth = cache(lambda score: math.ceil((self._of(score) - self._base) * self._scale))

    def worth(self, scores: Ints1) -> Ints1:
        distinct, places = np.unique(scores, return_inverse=True)
        return np.array([*map(self._worth, distinct.tolist())], dtype=np.int64)[places]

    def term(self, score: int, times: int) -> sce.Number:
        return self._of(score) * times

    def total_at(self, merit: sce.Number) -> int:
        above = merit - self.terms * self._base
        if self._grain:
            above = math.ceil(above / self._grain) * self._grain
        return math.floor(above * self._scale)

    def total_above(self, merit: sce.Number) -> int:
        return max(super().total_above(merit), self.total_at(merit + self._grain))

    def merit_within(self, total: int) -> sce.Number:
        above = total / self._scale
        if self._grain:
            above -= above % self._grain
        return Fraction(above + self.terms * self._base)

    @cached_property
    def _grain(self) -> Fraction:
        """A number of which all differences between merits are multiples, or 0 if none is found.

        Premise: a concave function that meets a chord between its ends is straight there.
        """
        grain = Fraction(0)
        pending = [(0, self.top)] * (self.top > 0)
        for _ in range(_PIECES):
            if not pending:
                return grain
            low, high = pending.pop()
            middle = (low + high) // 2
            slope = Fraction(self._of(high) - self._of(low), high - low)
            if self._of(middle) != self._of(low) + slope * (middle - low):
                pending += [(low, middle), (middle, high)]
                continue
            grain = common_measure([grain, slope])
            if 0 < grain * self._scale < 1:
                break
        return Fraction(0)


def utility_of(objective: Objective, top: int) -> Utility:
    """For a total, or an aggregator of form `weighted`, `product` or `concave`."""
    return {"product": Logarithm, "concave": Concave}.get(objective.kind, Linear)(objective, top)


def _span(objective: Objective) -> int:
    """The most worths that are ever added up."""
    return max(objective.stages.problem.terms, int(objective.stages.sizes.max()))


def _single(problem: sce.Problem, score: Fraction) -> sce.Number:
    # A concave form is of kind `sum`, whose function takes a single score too.
    quality = problem.aggregate([score.numerator if score.denominator == 1 else score])
    assert isinstance(quality, int | Fraction)
    return quality
