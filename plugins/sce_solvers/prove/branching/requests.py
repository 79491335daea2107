"""Asking a pricer for one stage's committees."""

from typing import NamedTuple

import attrs
import numpy as np

from ...instance.goal import Goal
from ...instance.utility import Curve
from ...pricing.pricer import Pricer
from ...pricing.query import Columns, Query
from ...pricing.search import LOWEST
from ...shared.arrays import Bools2, Ints1
from ...shared.work import UNLIMITED

# The work of a call to a pricer, outside its search.
_CALL = 100_000


class Request(NamedTuple):
    """One stage's committees whose value, with `bonuses` and less `seats`, reaches a threshold.

    With `listing` all are wanted, if they fit the `room`, and otherwise some of the best.
    """

    goal: Goal
    stage: int
    seats: Ints1
    bonuses: Ints1
    cells: Bools2
    threshold: int
    room: int
    budget: int
    listing: bool

    def values(self, columns: Columns) -> Ints1:
        aim = self.goal.aim
        bonuses = self.bonuses[np.searchsorted(aim.levels, columns.scores, side="right")]
        worths = aim.weights[self.stage] * self.goal.worth(columns.scores)
        return np.asarray(worths + bonuses - self.seats[columns.members].sum(axis=1))


@attrs.frozen
class Reply:
    """What was found, and a value that none of the stage exceeds, or None if it was cut short."""

    columns: Columns
    top: int | None
    work: int


def search(pricer: Pricer, request: Request) -> Reply:
    utility = request.goal.utility
    weight = int(request.goal.aim.weights[request.stage])
    slope = weight * utility.slope if utility else 0
    # A term that is off has no weight.
    if not (weight and utility and utility.curve):
        return _by_pieces(pricer, request, slope, None)
    curve = _scaled(utility.curve, weight, pricer.size * pricer.bound)
    # One tangent is searched many times faster than all, but lets some committees in wrongly.
    nearest = int(np.abs(curve.lines[:, 0] - slope).argmin())
    tangent = Curve(curve.worth, curve.lines[nearest : nearest + 1])
    reply = _by_pieces(pricer, request._replace(room=max(request.room, 200)), slope, tangent)
    values = request.values(reply.columns)
    order = np.argsort(-values, kind="stable")[: np.count_nonzero(values >= request.threshold)]
    vague = reply.top is not None and reply.top >= request.threshold and not len(order)
    if reply.top is None if request.listing else vague:
        exact = _by_pieces(pricer, request, slope, curve)
        reply = attrs.evolve(exact, work=exact.work + reply.work)
    else:
        kept = order if request.listing else order[: request.room]
        reply = attrs.evolve(reply, columns=reply.columns[kept])
    if not request.listing and reply.columns:
        utility.focus(reply.columns.scores)
    return reply


def _scaled(curve: Curve, weight: int, span: int) -> Curve:
    """A curve for a stage of several terms, without the lines that would then overflow."""
    lines = curve.lines[curve.lines[:, 0] <= 2**59 // (weight * max(span, 1))] * weight
    return Curve(lambda scores: weight * curve.worth(scores), lines)


def _pieces(request: Request) -> list[tuple[int, int]]:
    """(least score, bonus), in rising order of both."""
    aim = request.goal.aim
    leasts = [max(level, int(aim.floors[request.stage])) for level in (0, *aim.levels.tolist())]
    pieces = list(zip(leasts, request.bonuses.tolist(), strict=False))
    # Premise: a piece that is worth no more than the one below it lies within that one.
    return [piece for i, piece in enumerate(pieces) if not i or piece[1] > pieces[i - 1][1]]


def _by_pieces(pricer: Pricer, request: Request, slope: int, curve: Curve | None) -> Reply:
    """Search from the highest piece down."""
    cells = {"allowed": request.cells[:, 1], "required": ~request.cells[:, 0]}
    parts = [Columns.none(pricer.size)]
    threshold = request.threshold
    top: int | None = threshold - 1
    ceiling = UNLIMITED
    work = 0
    for least, bonus in reversed(_pieces(request)):
        query = Query(request.seats, slope, least=least, curve=curve, hint=0, **cells)
        needed = max(threshold - bonus, LOWEST)
        found = pricer.search(query, needed, request.room, request.budget, request.listing)
        work += found.work + _CALL
        if request.listing:
            if found.complete_from is None:
                return Reply(parts[0], None, work)
            parts.append(found.columns[found.columns.scores < ceiling])
            ceiling = least
            continue
        parts.append(found.columns)
        if found.complete_from is None or top is None:
            top = None
            continue
        top = max(top, found.complete_from - 1 + bonus, *request.values(found.columns).tolist())
        threshold = top + 1
    return Reply(Columns.joined(*parts), top, work)
