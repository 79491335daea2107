"""A score's form as rows over one committee's 0/1 columns and some columns of its own."""

import itertools
import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

import numpy as np

import sce_core as sce

from ..shared.numbers import common_measure
from .programme import ENTRY_BYTES, Indices, Programme

# HiGHS works to a tolerance of 1e-6. Within these sums that stays far below one unit: in a row,
# where it is scaled by the coefficients, and in the objective, where it is not.
ROW_RANGE = 2**18
OBJECTIVE_RANGE = 2**24


Key = TypeVar("Key")


class ScoreRows:
    """The score is `constant` plus the most that `worth` adds up to, with no row above 0.

    Columns 0 to m − 1 are the candidates. All columns lie in [0, 1], and the `gates` are whole:
    each says that the score reaches some level. `exact` is False once anything was rounded up.
    With `parts`, it also notes the same for one voter of each ballot, with the constant at None.
    """

    def __init__(
        self, form: sce.FormData, size: int, control: sce.Control, *, parts: bool = False
    ) -> None:
        self._weights = form.election.weights.tolist()
        self.parts = [Counter[int | None]() for _ in self._weights] if parts else []
        self.control = control
        self.size = size
        self.m = self.width = len(form.election.candidates)
        self.entries: list[tuple[int, int, int]] = []
        self.height = 0
        self.gates: list[int] = []
        self.worth: Counter[int] = Counter()
        self.constant = 0
        self.exact = True
        self._covers: dict[int, int] = {}
        base = form.inner or form
        {
            "member-sum": self._member_sum,
            "thiele": self._thiele,
            "best-member": self._best_member,
            "worst-voter": self._worst_voter,
        }[base.kind](base)
        if form.inner is not None:
            self._threshold(int(form.values[0]))

    def add_to(
        self, programme: Programme, serves: Indices, gates: Indices | None = None
    ) -> Indices:
        """Add the rows for one stage's candidates. Gives where each of its columns stands there."""
        rows, columns, values = self._cells
        own = np.setdiff1d(np.arange(self.m, self.width), self.gates)
        place = np.empty(self.width, dtype=np.int64)
        place[: self.m] = serves
        place[own] = programme.columns(len(own), whole=False, name="earns")
        place[self.gates] = (
            programme.columns(len(self.gates), whole=True, name="reaches")
            if gates is None
            else gates
        )
        programme.rows(rows, place[columns], values, np.zeros(self.height))
        return place

    @cached_property
    def _cells(self) -> Indices:
        return np.array(self.entries, dtype=np.int64).reshape(-1, 3).T

    def lower_constant(self, constant: int) -> None:
        """Move the rest of the constant to a column that no row holds down."""
        if self.constant > constant:
            self.worth[self._columns(1)[0]] = self.constant - constant
            self.constant = constant

    @property
    def span(self) -> int:
        """A sum of `worth` that no committee exceeds."""
        members = sorted(value for column, value in self.worth.items() if column < self.m)
        return self.worth.total() - sum(members[: -self.size])

    def _columns(self, count: int) -> range:
        self.width += count
        return range(self.width - count, self.width)

    def _row(self, terms: dict[int, int]) -> None:
        self.control.checkpoint()
        self.control.reserve(len(self.entries) * ENTRY_BYTES, "The integer programme")
        self.entries += [(self.height, column, value) for column, value in terms.items()]
        self.height += 1

    def _earn(self, ballot: int, column: int | None, value: int) -> None:
        if column is None:
            self.constant += self._weights[ballot] * value
        else:
            self.worth[column] += self._weights[ballot] * value
        if self.parts:
            self.parts[ballot][column] += value

    def _member_sum(self, form: sce.FormData) -> None:
        if not self.parts:
            self.worth.update(dict(enumerate(form.values.tolist())))
        for part, values in zip(self.parts, form.values, strict=False):
            part.update({c: value for c, value in enumerate(values.tolist()) if value})

    def _thiele(self, form: sce.FormData) -> None:
        for ballot, marks in enumerate(form.election.approvals):
            approved = np.flatnonzero(marks).tolist()
            points = form.values[: len(approved)].tolist()
            if not points:
                continue
            # What even the last approved member earns needs no column.
            for c in approved if (base := points[-1]) else ():
                self._earn(ballot, c, base)
            if extra := [point - base for point in points if point > base]:
                steps = self._columns(len(extra))
                for step, point in zip(steps, extra, strict=True):
                    self._earn(ballot, step, point)
                self._row(dict.fromkeys(steps, 1) | dict.fromkeys(approved, -1))

    def _steps(self, values: list[int]) -> Iterator[tuple[int | None, int, int]]:
        """(column, value, next value) from a voter's best value down.

        The column can be 1 only if some member has that value or more, and is None once every
        committee has such a member. Voters with the same top set share a column.
        """
        self.control.checkpoint()
        order = sorted(range(self.m), key=values.__getitem__, reverse=True)
        above: list[int] = []
        top = seen = 0
        for value, group in itertools.groupby(order, key=values.__getitem__):
            added = list(group)
            seen += len(added)
            if seen > self.m - self.size:
                yield None, value, 0
                return
            top |= sum(1 << c for c in added)
            if seen == 1:
                self._covers[top] = added[0]
            elif top not in self._covers:
                (self._covers[top],) = self._columns(1)
                self._row({self._covers[top]: 1} | dict.fromkeys(above + added, -1))
            above = [self._covers[top]]
            yield above[0], value, values[order[seen]]

    def _best_member(self, form: sce.FormData) -> None:
        for ballot, values in enumerate(form.values):
            for column, value, lower in self._steps(values.tolist()):
                self._earn(ballot, column, value - lower)

    def _worst_voter(self, form: sce.FormData) -> None:
        # To score above `lower`, the committee must meet the top set of that column.
        needs: dict[int, int] = {}
        for values in form.values:
            for column, _, lower in self._steps(values.tolist()):
                if column is not None and lower < form.bound:
                    needs[column] = min(lower, needs.get(column, lower))
        levels = sorted({*needs.values(), form.bound})
        self.gates = list(self._columns(len(levels) - 1))
        gate = dict(zip(levels, self.gates, strict=False))
        self.constant = levels[0]
        for low, high in itertools.pairwise(levels):
            self.worth[gate[low]] = high - low
            if high in gate:
                self._row({gate[high]: 1, gate[low]: -1})
        for column, lower in needs.items():
            self._row({gate[lower]: 1, column: -1})

    def _threshold(self, level: int) -> None:
        unit = coarsen([self], ROW_RANGE)
        needed = -((self.constant - level) // unit)
        inner = self.worth
        self.worth = Counter()
        self.constant = int(needed <= 0)
        if 0 < needed <= inner.total():
            (gate,) = self._columns(1)
            self.gates.append(gate)
            self.worth[gate] = 1
            self._row({gate: needed} | {column: -value for column, value in inner.items()})


def coarsen(scores: Sequence[ScoreRows], most: int) -> int:
    """Divide every `worth` by one unit, so that each sum is about `most` or less.

    Premise: it is rounded up, so that no committee is underrated.
    """
    unit = math.gcd(*(value for score in scores for value in score.worth.values())) or 1
    span = max(score.span for score in scores)
    rounded = span > unit * most
    if rounded:
        unit = -(-span // max(most, 1))
    for score in scores:
        score.exact &= not rounded
        score.worth = Counter(
            {column: -(-value // unit) for column, value in (+score.worth).items()}
        )
    return unit


def in_range(
    costs: Mapping[Key, Fraction], reach: Callable[[Key], int]
) -> tuple[dict[Key, int], Fraction, bool]:
    """Whole costs, their unit and whether they are exact, for columns that go up to `reach`.

    Premise: they are rounded up, so that no series is underrated.
    """
    unit = common_measure([*costs.values()]) or Fraction(1)
    coarse = Fraction(sum(cost * reach(key) for key, cost in costs.items()), OBJECTIVE_RANGE)
    step = max(unit, coarse)
    return {key: math.ceil(cost / step) for key, cost in costs.items()}, step, step == unit
