"""A bound under a concave sum over voters, from questions under `util` with the voters reweighted.

Premise: at any price for a unit, a voter's welfare is at most the best of its worth less the price,
plus the price of what they get. The second part adds up to a total score.
"""

import math
import time
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate
from typing import Any

import attrs
import numpy as np

import sce_core as sce

from ..shared.arrays import Ints1
from .relaxed import as_constraint
from .welfare import Welfare

_ROUNDS = 12
# Prices are whole numbers up to this, since each bit of a weight costs the kernels time.
_FINEST = 127
_LONGEST = 30


def priced_series(
    problem: sce.Problem, control: sce.Control, series: sce.Series, seconds: float
) -> Iterator[sce.Series]:
    """Tighten the bound, and yield the legal series that turn up. The first is that of `util`.

    After that, the prices follow the slopes at a running mean of those series.
    """
    voters, welfare = problem.voters, Welfare(problem)
    values = [own for own in voters.values if own is not None]
    longest = max(values, key=len)
    if voters.weights.sum() > 2**30 or any((own != longest[: len(own)]).any() for own in values):
        return
    end = time.perf_counter() + min(seconds, _LONGEST)
    mean = voters.satisfaction(series).astype(float)
    for number in range(_ROUNDS):
        # At a whole number of units, any price from the last point to the next is a slope.
        slopes = welfare.slopes(np.maximum(mean - voters.unit / 2, 0) * bool(number))
        if not slopes.any() or (left := end - time.perf_counter()) <= 0:
            return
        highest = _FINEST if number else 1
        prices = np.rint(slopes * (highest / slopes.max())).astype(np.int64)
        step = welfare.points[0] * Fraction(slopes.max()).limit_denominator(10**6) / highest
        try:
            found = control.solve(_reweighted(problem, longest, prices), seconds=left)
        except (sce.TooLargeError, sce.RegimeError, sce.InputError):
            return
        if found.series is None or found.bound is None:
            return
        control.tighten(_bound(welfare, prices, step, found.bound))
        if all(rule.form for rule in problem.constraints):
            yield found.series
        mean += (voters.satisfaction(found.series) - mean) / (number + 3) * bool(number)


def _bound(welfare: Welfare, prices: Ints1, step: Fraction, total: sce.Quality) -> Fraction:
    """A unit costs a bloc its price times `step`, and no series is paid over `total` in prices."""
    voters = welfare.voters
    earned = list(accumulate(welfare.points, initial=Fraction(0)))
    reach = -(-welfare.top // voters.unit)
    pairs, places = np.unique(np.column_stack([prices, reach]), axis=0, return_inverse=True)
    numbers = np.bincount(places.ravel(), voters.weights).astype(np.int64).tolist()
    spare = sum(
        number * max(earned[units] - price * step * units for units in range(most + 1))
        for number, (price, most) in zip(numbers, pairs.tolist(), strict=True)
    )
    past = (prices * voters.weights).astype(object) @ voters.past.astype(object)
    return Fraction(math.ceil((spare + step * (total + past) / voters.unit) * 1000), 1000)


def _reweighted(problem: sce.Problem, values: Any, prices: Ints1) -> sce.Problem:
    """A question under `util` that allows every series of this one."""
    voters, old = problem.voters, problem.election
    weights = prices * voters.weights
    if old.has_attendance:
        there = np.pad(voters.present, ((len(problem.history), 0), (0, 0)), constant_values=True)
        weights = (there * weights).T
    rated = voters.kind != "thiele"
    ballots = (values if rated else old.approvals)[voters.ballots]
    election = sce.Election.from_array(
        ballots > 0,
        "approval",
        old.candidates,
        weights.tolist(),
        names=old.names,
        ratings=ballots if rated else None,
    )

    def declared(own: sce.Election, size: int) -> Any:
        if not rated:
            return values.tolist()
        return (
            own.weights @ own.ratings.astype(np.int64)
            if voters.kind == "member-sum"
            else own.ratings
        )

    def score(own: sce.Election, committee: sce.Committee) -> Any:
        if not rated:
            return own.total(
                np.append(0, np.cumsum(values))[own.approvals[:, committee].sum(axis=1)]
            )
        members = own.ratings[:, committee].astype(np.int64)
        return own.total(
            members.sum(axis=1) if voters.kind == "member-sum" else members.max(axis=1)
        )

    return attrs.evolve(
        problem,
        election=election,
        score=sce.Score(
            "priced", score, form=sce.Form(voters.kind, declared), regime=sce.Regime(ratings=rated)
        ),
        aggregator=sce.Aggregator("total", sum, kind="total"),
        quality=None,
        # The constraints themselves may read the ballots.
        constraints=[
            as_constraint(kind, rows)
            for kind, rows in (
                ("committee", problem.committee_rows),
                ("series", problem.series_rows),
            )
            if rows
        ],
        wishes=(),
    )
