"""Where committees come from: a table of them all, or a search that suits the score's form."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

import sce_core as sce

from ..shared.arrays import Bools2, Bools3, Ints1, Ints2
from ..shared.committees.query import Columns, Curve, Query
from ..shared.committees.rows import meets, rows_over
from ..shared.committees.search import LOWEST, CommitteeSearch
from ..shared.work import UNLIMITED
from .goal import Goal
from .kernels.climbing import Market, climb
from .kernels.covering import Wanted, cover
from .kernels.records import Aim

# Up to this many committees in all stages together, listing them beats searching again and again.
_FEW = 40_000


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

    def worths(self, scores: Ints1) -> Ints1:
        aim = self.goal.aim
        bonuses = self.bonuses[np.searchsorted(aim.levels, scores, side="right")]
        return np.asarray(aim.weights[self.stage] * self.goal.worth(scores) + bonuses)

    def values(self, columns: Columns) -> Ints1:
        return np.asarray(self.worths(columns.scores) - self.seats[columns.members].sum(axis=1))


# What was found, and a value that none of the stage exceeds, or None if the search was cut short.
Answer = tuple[Columns, int | None]


class Source:
    """Scores are whole numbers up to `top`, of which one is `point` of the real score.

    `everything` is all the committees that meet the rows, if they are few. `work` counts effort.
    """

    everything: Columns | None = None
    climbs = False

    def __init__(self, problem: sce.Problem, control: sce.Control, top: int, denominator: int):
        self.problem, self.control, self.work = problem, control, 0
        self.top, self.point, self.size = top, Fraction(1, denominator), problem.size

    def search(self, request: Request) -> Answer:
        raise NotImplementedError

    def climb(self, goal: Goal, market: Market, cells: Bools3, starts: Ints2) -> Columns:
        """Some committees that gain on this market, found from those of `starts`."""
        raise NotImplementedError

    def _list_if_few(self, count: int) -> None:
        m = len(self.problem.election.candidates)
        if (room := math.comb(m, self.size)) * count <= _FEW:
            zeros = np.zeros(m, dtype=np.int64)
            goal = Goal(Aim(zeros, zeros, zeros[:0], zeros[:0], zeros))
            cells = np.ones((m, 2), dtype=np.bool_)
            request = Request(goal, 0, zeros, zeros, cells, 0, room, UNLIMITED, True)
            self.everything = self.search(request)[0]


class Tabled(Source):
    """Any score."""

    def __init__(self, problem: sce.Problem, control: sce.Control) -> None:
        table = problem.table(control)
        super().__init__(problem, control, int(table.values.max()), table.denominator)
        control.reserve(16 * table.committees.size, "Listing every committee")
        columns = Columns(table.committees.astype(np.int64), table.values)
        everyone = np.arange(len(problem.election.candidates))
        rows = rows_over(problem.committee_rows, everyone, self.size)
        self.everything = columns[meets(rows, columns.members)]


class Summed(Source):
    """A total of scores that sum over members needs no committees: its columns are rows."""

    def __init__(self, problem: sce.Problem, control: sce.Control, values: Ints1, denominator: int):
        super().__init__(
            problem, control, sum(sorted(values.tolist())[-problem.size :]), denominator
        )
        self.members = Columns(np.arange(len(values)).reshape(-1, 1), values)


class Submodular(Source):
    """A `member-sum`, `thiele` or `best-member` form, or a threshold on one."""

    climbs = True

    def __init__(self, problem: sce.Problem, control: sce.Control, form: sce.FormData, count: int):
        super().__init__(problem, control, form.bound, form.denominator)
        self.level = int(form.values[0]) if form.inner else None
        rows = problem.committee_rows
        self.searcher = CommitteeSearch.of(form.inner or form, self.size, control, rows)
        self._list_if_few(count)

    def _outer(self, columns: Columns) -> Columns:
        if self.level is None:
            return columns
        return Columns(columns.members, (columns.scores >= self.level).astype(np.int64))

    def _pieces(self, request: Request) -> list[tuple[int, int]]:
        """(least inner score, bonus), in rising order of both."""
        aim = request.goal.aim
        floor = int(aim.floors[request.stage])
        if self.level is not None:
            pairs = zip((0, self.level), request.worths(np.arange(2)).tolist(), strict=True)
            pieces = list(pairs)[floor:]
        else:
            leasts = [max(level, floor) for level in (0, *aim.levels.tolist())]
            pieces = list(zip(leasts, request.bonuses.tolist(), strict=False))
        # Premise: a piece that is worth no more than the one below it lies within that one.
        return [piece for i, piece in enumerate(pieces) if not i or piece[1] > pieces[i - 1][1]]

    def search(self, request: Request) -> Answer:
        goal = request.goal
        weight = int(goal.aim.weights[request.stage]) * (self.level is None)
        if not (goal.curve and weight):
            return self._search(request, weight, None)
        slope, curve = _scaled(goal.curve.query(request.seats), weight, self.size * self.top)
        # One tangent is searched many times faster than all, but lets some committees in wrongly.
        nearest = int(np.abs(curve.lines[:, 0] - slope).argmin())
        tangent = Curve(curve.worth, curve.lines[nearest : nearest + 1])
        columns, top = self._search(request._replace(room=max(request.room, 200)), slope, tangent)
        values = request.values(columns)
        order = np.argsort(-values, kind="stable")[: np.count_nonzero(values >= request.threshold)]
        vague = top is not None and top >= request.threshold and not len(order)
        if top is None if request.listing else vague:
            columns, top = self._search(request, slope, curve)
        else:
            columns = columns[order if request.listing else order[: request.room]]
        if not request.listing and len(columns):
            goal.curve.focus(columns.scores)
        return columns, top

    def _search(self, request: Request, slope: int, curve: Curve | None) -> Answer:
        search, pieces = self.searcher, self._pieces(request)
        allowed, required = request.cells[:, 1], ~request.cells[:, 0]
        parts, threshold, before = [Columns.none(self.size)], request.threshold, search.work
        top: int | None = threshold - 1
        ceiling = UNLIMITED
        for least, bonus in reversed(pieces):
            query = Query(
                request.seats, slope, least=least, curve=curve, allowed=allowed, required=required
            )
            needed = max(threshold - bonus, LOWEST)
            self.work += 100_000
            if request.listing:
                found = search.within(query, needed, request.room, request.budget)
                if found is None:
                    top = None
                    break
                parts.append(self._outer(found[found.scores < ceiling]))
                ceiling = least
                continue
            best = search.find(query, needed, request.room, request.budget)
            parts.append(self._outer(best.columns))
            if best.complete_from is None or top is None:
                top = None
                continue
            top = max(top, best.complete_from - 1 + bonus, *request.values(parts[-1]).tolist())
            threshold = top + 1
        self.work += search.work - before
        return joined(parts), top

    def climb(self, goal: Goal, market: Market, cells: Bools3, starts: Ints2) -> Columns:
        scorer, level = self.searcher.scorer, self.level
        if level is not None:
            scores = np.arange(2)
            hurdles = market.hurdles[:, np.searchsorted(market.levels, scores, side="right")]
            worths = (market.lines[:, :1] * scores + market.lines[:, 1:]).min(axis=0)
            market = market._replace(
                lines=np.zeros((1, 2)),
                floors=market.floors * level,
                levels=np.array([level]),
                hurdles=hurdles - np.outer(market.weights, worths),
            )
        states = scorer.states(1)
        found = np.empty((2 * self.size * len(starts), self.size + 1), dtype=np.int64)
        scoring = scorer.packed, states.ctypes.data, scorer.singles, self.searcher.rows
        count, gains = climb(*scoring, market, cells, starts, self.control.flag, found)
        self.work += 60_000 + gains * (10 + scorer.toll) + 10 * starts.size * scorer.m
        return self._outer(Columns(found[:count, :-1], found[:count, -1]))


def _scaled(query: Query, weight: int, span: int) -> tuple[int, Curve]:
    """A curve for a stage of several terms, without the lines that would then overflow."""
    curve = query.curve
    assert curve
    lines = curve.lines[curve.lines[:, 0] <= 2**59 // (weight * max(span, 1))] * weight
    return query.slope * weight, Curve(lambda scores: weight * curve.worth(scores), lines)


class WorstVoter(Source):
    """A `worst-voter` form, or a threshold on one. Grade g is the score `_scores[g]`."""

    def __init__(self, problem: sce.Problem, control: sce.Control, form: sce.FormData, count: int):
        super().__init__(problem, control, form.bound, form.denominator)
        values = form.values if form.inner is None else form.inner.values >= form.values[0]
        control.reserve(24 * values.size, "Grading the ballots")
        # Premise: no committee scores above the form's bound, so higher values are as good as it.
        capped = np.minimum(values.T, self.top, dtype=np.int64)
        self._scores = np.unique(capped)
        self._grades = np.ascontiguousarray(np.searchsorted(self._scores, capped), dtype=np.int32)
        self._rows = rows_over(problem.committee_rows, np.arange(len(capped)), self.size)
        self._list_if_few(count)

    def search(self, request: Request) -> Answer:
        people = request.seats.argsort(kind="stable")
        lowest = int(self._scores.searchsorted(request.goal.aim.floors[request.stage]))
        worths, threshold = request.worths(self._scores), request.threshold
        people = people[request.cells[people, 1]]
        wanted = Wanted(worths, request.seats, people, lowest, threshold, request.listing)
        found = np.empty((request.room, self.size + 1), dtype=np.int64)
        count, left = cover(
            self._grades,
            self._rows,
            wanted,
            request.cells,
            request.budget,
            self.control.flag,
            found,
        )
        self.work += 50_000 + request.budget - left
        members, grades = found[:count, :-1], found[:count, -1]
        values = [] if request.listing else worths[grades] - request.seats[members].sum(axis=1)
        top = None if left < 0 else int(max([threshold - 1, *values]))
        return Columns(members, self._scores[grades]), top


def joined(parts: list[Columns]) -> Columns:
    members = np.concatenate([part.members for part in parts])
    return Columns(members, np.concatenate([part.scores for part in parts]))
