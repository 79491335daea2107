"""Rating the committees that differ in one seat, all at once where the score has a form.

A rater gives *guides*: numbers that rise with the score, and also tell apart committees whose
scores tie on a plateau. `work` counts its effort in rough nanoseconds, without reading a clock.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

import sce_core as sce

from ..instance.stages import Stages

Cell = TypeVar("Cell", bound=np.generic)
Values: TypeAlias = NDArray[np.int64]
# Given some members: their own value, and their value with each other candidate added.
Extension: TypeAlias = Callable[[list[int]], tuple[int, Values]]

_BLOCK = 2**22
_REMEMBERED = 2**22
_SAMPLE = 8
_TRIED = 60


class Rater:
    """Knows nothing of the score: every choice is random."""

    denominator = 1

    def __init__(self) -> None:
        self.work = 0

    def pick(self, base: sce.Committee, options: Values, rng: random.Random, rank: int = 0) -> int:
        """The option that is best to add to `base`, or the one `rank` places behind it."""
        return int(options[rng.randrange(len(options))])

    def best_fit(
        self, base: sce.Committee, options: Values, fits: Callable[[int], bool], rng: random.Random
    ) -> int | None:
        """The option that is best to add to `base`, of those that fit."""
        tried = rng.sample(range(len(options)), min(len(options), _TRIED))
        self.work += 500 * len(tried)
        fitting = list(islice(filter(fits, options[tried].tolist()), _SAMPLE))
        return self.pick(base, np.array(fitting), rng) if fitting else None

    def guide(self, committee: sce.Committee) -> sce.Number:
        return 0

    def points(self, guide: sce.Number) -> sce.Number:
        """The score with this guide, times `denominator`."""
        return guide


class OpaqueRater(Rater):
    """Calls the score on a sample of the options."""

    def __init__(self, problem: sce.Problem, control: sce.Control) -> None:
        super().__init__()
        self.problem = problem
        self.control = control
        self.cost = 20_000 + 3 * len(problem.election.weights) * problem.size

    def pick(self, base: sce.Committee, options: Values, rng: random.Random, rank: int = 0) -> int:
        if len(base) + 1 < self.problem.size:
            return super().pick(base, options, rng)
        places = rng.sample(range(len(options)), min(len(options), max(1, _SAMPLE - rank)))
        return int(max(options[places].tolist(), key=lambda c: self.guide((*base, c))))

    def guide(self, committee: sce.Committee) -> sce.Number:
        self.control.checkpoint()
        self.work += self.cost
        return self.problem.rate(committee)


class SortingRater(Rater):
    """Rates all the options at once."""

    def extend(self, base: sce.Committee) -> tuple[int, NDArray[Any]]:
        """The value of some members, and their value with each other candidate added."""
        raise NotImplementedError

    def pick(self, base: sce.Committee, options: Values, rng: random.Random, rank: int = 0) -> int:
        values = self.extend(base)[1][options]
        if rank == 0:
            return int(options[values.argmax()])
        return int(options[np.argsort(-values, kind="stable")[rank % len(options)]])

    def best_fit(
        self, base: sce.Committee, options: Values, fits: Callable[[int], bool], rng: random.Random
    ) -> int | None:
        self.work += 10_000 + 60 * len(options)
        order = np.argsort(-self.extend(base)[1][options], kind="stable")
        return next(filter(fits, options[order].tolist()), None)


class FormRater(SortingRater):
    """Works from the form. A threshold is guided by the score that it tests."""

    def __init__(self, form: sce.FormData, control: sce.Control) -> None:
        super().__init__()
        self.denominator = form.denominator
        self.level = int(form.values[0]) if form.inner else None
        self.form = form = form.inner or form
        voters, self.m = len(form.election.weights), len(form.election.candidates)
        crowded = form.kind == "worst-voter" and int(form.values.max()) * voters < 2**60
        self.spread = voters + 1 if crowded else 1
        self.cost = 15_000 + 10 * self.m
        if form.kind == "member-sum":
            self._extend = _summed(form)
        elif form.kind == "thiele":
            self._extend = _thiele(form, control)
            self.cost += 3 * int(np.count_nonzero(form.election.approvals)) + 20 * voters
        else:
            self._extend = _represented(form, self.spread, control)
            self.cost += 2 * voters * self.m
        self.known: dict[sce.Committee, tuple[int, Values]] = {}
        self.guides: dict[sce.Committee, int] = {}

    def extend(self, base: sce.Committee) -> tuple[int, Values]:
        if base not in self.known:
            if len(self.known) * (self.m + len(base) + 40) > _REMEMBERED:
                self.known.clear()
            self.work += self.cost
            self.known[base] = self._extend(list(base))
        return self.known[base]

    def guide(self, committee: sce.Committee) -> int:
        if committee not in self.guides:
            if len(self.guides) * (len(committee) + 40) > _REMEMBERED:
                self.guides.clear()
            self.work += 20_000 + len(self.form.election.weights) * (len(committee) + 10)
            if self.form.kind == "worst-voter":
                best = self.form.values.T[list(committee)].max(axis=0)
                self.guides[committee] = int(_worst(best[None], self.spread)[0])
            else:
                self.guides[committee] = int(self.form.evaluate(np.array([committee]))[0])
        return self.guides[committee]

    def points(self, guide: sce.Number) -> int:
        value = guide // self.spread
        return value if self.level is None else int(value >= self.level)


class Raters:
    """The rater of each stage. Stages that are alike share one."""

    def __init__(self, stages: Stages, by_kind: Sequence[Rater]) -> None:
        self._by_kind = by_kind
        self.denominator = by_kind[0].denominator
        # A term that is off gets a rater that scores nothing.
        self._by_stage = [[*by_kind, Rater()][kind] for kind in stages.kind]

    def __getitem__(self, stage: int) -> Rater:
        return self._by_stage[stage]

    @property
    def work(self) -> int:
        return sum(rater.work for rater in self._by_kind)

    def seat(self, stage: int, committee: sce.Committee) -> None:
        """Take note of a stage's committee, where that bears on how the others are rated."""


def raters_of(stages: Stages, control: sce.Control) -> Raters:
    if stages.forms:
        return Raters(stages, [FormRater(form, control) for form in stages.forms])
    return Raters(stages, [OpaqueRater(own, control) for own in stages.kinds])


def blind_raters(stages: Stages) -> Raters:
    return Raters(stages, [Rater() for _ in stages.kinds])


def blocks(matrix: NDArray[Cell], control: sce.Control) -> Iterator[NDArray[Cell]]:
    """The rows of a large matrix, in parts small enough to stop between."""
    step = max(1, _BLOCK // matrix.shape[1])
    for first in range(0, len(matrix), step):
        control.checkpoint()
        yield matrix[first : first + step]


def _summed(form: sce.FormData) -> Extension:
    def extend(base: list[int]) -> tuple[int, Values]:
        own = int(form.values[base].sum())
        return own, own + form.values

    return extend


def _thiele(form: sce.FormData, control: sce.Control) -> Extension:
    approvals = form.election.approvals.T
    weights = form.election.weights
    points = np.append(form.values, 0)
    earned = np.cumsum(points) - points
    supporters = []
    for block in blocks(approvals, control):
        # Everyone gets one supporter of no weight, as reduceat cannot sum an empty range.
        padded = np.pad(block, ((0, 0), (0, 1)), constant_values=True)
        sizes = np.count_nonzero(padded, axis=1)
        voters = (np.flatnonzero(padded) % padded.shape[1]).astype(np.int32)
        supporters.append((voters, np.cumsum(sizes) - sizes))

    def extend(base: list[int]) -> tuple[int, Values]:
        approved = approvals[base].sum(axis=0, dtype=np.int16)
        marginal = np.append(points.take(approved) * weights, 0)
        gains = []
        for voters, starts in supporters:
            control.checkpoint()
            gains.append(np.add.reduceat(marginal.take(voters), starts))
        own = int(earned.take(approved) @ weights)
        return own, own + np.concatenate(gains)

    return extend


def _worst(best: NDArray[np.integer], spread: int) -> Values:
    """Each row's least value, and after it how few voters have that value."""
    least = best.min(axis=1)
    tied = np.count_nonzero(best == least[:, None], axis=1)
    return np.asarray(least.astype(np.int64) * spread + np.maximum(spread - 1 - tied, 0))


def _represented(form: sce.FormData, spread: int, control: sce.Control) -> Extension:
    def rate(best: NDArray[np.integer]) -> Values:
        if form.kind == "worst-voter":
            return _worst(best, spread)
        return np.asarray(np.einsum("cv,v->c", best, form.election.weights))

    def extend(base: list[int]) -> tuple[int, Values]:
        best = form.values.T[base].max(axis=0, initial=0)
        parts = [rate(np.maximum(block, best)) for block in blocks(form.values.T, control)]
        return int(rate(best[None])[0]), np.concatenate(parts)

    return extend
