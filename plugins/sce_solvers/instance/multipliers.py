"""A price for each voter's satisfaction turns a concave sum over voters into a total score.

Premise: at any prices, a voter's welfare is their surplus plus the price of what they get. The
second part adds up to a series' quality under `util`, with the voters reweighted.
"""

import math
from fractions import Fraction
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

import sce_core as sce

from ..shared.arrays import Floats1, Ints1
from .relaxed import as_constraint
from .welfare import Welfare

# The price that a first unit is worth. Each of the first twelve harmonic steps is then whole.
_FINEST = 27720
TOO_HEAVY = "The voters are too many, or their points too fine, to price exactly."


def prices_at(slopes: Floats1) -> Ints1:
    """Whole prices, from shares of a first unit's worth."""
    return np.rint(slopes * _FINEST).clip(1, _FINEST).astype(np.int64)


class Surplus:
    """In whole numbers: a series is worth at least `scale` times its quality.

    A point of the reweighted score counts `step`. Premise: the worth of each point is rounded up.
    """

    def __init__(self, welfare: Welfare, prices: Ints1, step: int) -> None:
        self._voters = voters = welfare.voters
        first = Fraction(_FINEST * step) / welfare.points[0]
        self.scale = first * voters.unit
        if (
            _FINEST * step * int(voters.weights.astype(object) @ (welfare.top + voters.unit))
            > 2**61
        ):
            raise sce.TooLargeError(TOO_HEAVY)
        self._points = np.array([math.ceil(point * first) for point in welfare.points])
        self._earned = (np.cumsum(self._points) - self._points) * voters.unit
        self._prices = prices * step
        # Premise: the points never rise, so a surplus grows up to here and no further.
        self._peak = voters.unit * np.searchsorted(-self._points, -self._prices)

    def most(self, satisfaction: NDArray[np.int64], later: Ints1) -> Any:
        """The voters' highest surplus if each gets up to so much more, for each row given."""
        voters = self._voters
        best = np.minimum(np.maximum(self._peak, satisfaction), satisfaction + later)
        units, rest = np.divmod(best, voters.unit)
        worths = self._earned[units] + rest * self._points[units]
        return (worths - self._prices * (best - voters.past)) @ voters.weights


def shared_values(voters: sce.Voters) -> Any:
    """The score's values, unless they depend on the term's seats."""
    values = [own for own in voters.values if own is not None]
    longest = max(values, key=len)
    return None if any((own != longest[: len(own)]).any() for own in values) else longest


def reweighted(problem: sce.Problem, prices: Ints1) -> sce.Problem:
    """A question under `util` that allows every series of this one."""
    voters, old = problem.voters, problem.election
    values = shared_values(voters)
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
        return own.ratings if rated else values.tolist()

    def score(own: sce.Election, committee: sce.Committee) -> Any:
        if not rated:
            return own.total(
                np.append(0, np.cumsum(values))[own.approvals[:, committee].sum(axis=1)]
            )
        return own.total(own.ratings[:, committee].max(axis=1).astype(np.int64))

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
