"""The goals beside the quality. Each is a count to be made small, which can then be held there."""

from abc import ABC, abstractmethod
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import TypeAlias

import numpy as np

from ...base.errors import RegimeError
from ...base.messages import joined, option
from ...model.elections.roster import Wish, marked
from ...model.questions.problem import Problem
from ...model.questions.question import GOALS
from ...model.rules.automaton import cheapest
from ...model.rules.constraint import Allowance, LinearRow, checked_rows, summed, terms_of
from ...model.rules.records import Series
from .conditions import allowing, demanding, narrowed
from .replanning import Kept, changes_in, keeping, staying

# A constant, and allowances that no series exceeds, each with the price of its cost.
Priced: TypeAlias = tuple[int, list[tuple[int, Allowance]]]


class Criterion(ABC):
    """No series has a value below `least`, and values differ by multiples of `step`."""

    name: str
    least = 0
    step = 1

    @abstractmethod
    def value(self, series: Series) -> int: ...

    @abstractmethod
    def held(self, problem: Problem, most: int) -> Problem:
        """Allow just the series whose value is at most this, which is `least` or more."""

    @abstractmethod
    def priced(self, problem: Problem) -> Priced:
        """The value as a sum that an integer programme can make least."""


class Changes(Criterion):
    name = "changes"

    def __init__(self, kept: Kept) -> None:
        self._kept = kept

    def value(self, series: Series) -> int:
        return changes_in(series, self._kept)

    def held(self, problem: Problem, most: int) -> Problem:
        return keeping(problem, self._kept, most)

    def priced(self, problem: Problem) -> Priced:
        return 0, [(1, Allowance(sum(problem.sizes), units=[staying(problem, self._kept, 0)]))]


class Even(Criterion):
    """The sum of the squares of the candidates' terms in all.

    Premise: the loads add up to a fixed number. So the sum is least just when each is at one level
    or the next, or as near to those as its own range allows.
    """

    name = "even"
    step = 2

    def __init__(self, problem: Problem) -> None:
        automaton = problem.automaton
        tenures = [automaton.tenures[kind] for kind in automaton.kind.tolist()]
        self._past = [tenure.served + tenure.earlier for tenure in tenures]
        fewest, most = (loads.tolist() for loads in automaton.loads)
        own = zip(self._past, fewest, most, strict=True)
        self._ranges = [(past + low, past + high) for past, low, high in own]
        total = sum(self._past) + sum(problem.sizes)
        levels = range(min(max(high for _, high in self._ranges), 2**62) + 1)
        self._level = bisect_right(levels, total, key=lambda level: sum(self._at(level))) - 1
        floors = self._at(self._level)
        raised = total - sum(floors)
        self.least = sum(load**2 for load in floors) + raised * (2 * self._level + 1)

    def _at(self, level: int) -> list[int]:
        return [min(max(level, low), high) for low, high in self._ranges]

    def value(self, series: Series) -> int:
        loads = Counter(c for committee in series for c in committee)
        return sum((past + loads[c]) ** 2 for c, past in enumerate(self._past))

    def held(self, problem: Problem, most: int) -> Problem:
        level = self._level
        spare = (most - self.least) // 2
        rows = []
        units = []
        for c, ends in enumerate(zip(self._at(level), self._at(level + 1), strict=True)):
            seats = [(c, term) for term in range(problem.terms)]
            past = self._past[c]
            low, high = self._ranges[c]
            # Premise: a term more than a load of L costs L - level, and one less level - L + 1.
            lowest, below = _steps(ends[0], low, level - ends[0] + 1, spare)
            highest, above = _steps(ends[1], high, ends[1] - level, spare)
            units += [LinearRow(seats, least=load - past) for load in below]
            units += [LinearRow(seats, most=load - past) for load in above]
            if (lowest, highest) != (low, high):
                rows.append(LinearRow(seats, least=lowest - past, most=highest - past))
        words = joined(["the loads are no less even", option("even", aside=True)])
        problem = narrowed(problem, "even", "series", rows, words) if rows else problem
        return allowing(problem, "even", Allowance(spare, units=units), words) if units else problem

    def priced(self, problem: Problem) -> Priced:
        """With n terms after p, (p + n)² is p² + (2p + 1)n, and twice each n − j for 0 < j < n."""
        terms = problem.terms
        parts = []
        for c, (past, (_, high)) in enumerate(zip(self._past, self._ranges, strict=True)):
            seats = [(c, term) for term in range(terms)]
            beyond = [LinearRow(seats, most=j) for j in range(1, high - past)]
            parts.append((2 * past + 1, Allowance(terms, units=[LinearRow(seats, most=0)])))
            parts.append((2, Allowance(terms**2, units=beyond)))
        return sum(past**2 for past in self._past), parts


def _steps(start: int, end: int, first: int, spare: int) -> tuple[int, list[int]]:
    """How far a load can go towards `end`, if a first step costs so much and each next one 1 more.

    Also gives a load for each unit that every step past it adds to the cost.
    """
    loads: list[int] = []
    load = start
    while load != end and (cost := first + abs(load - start)) <= spare:
        loads += [load] * (first if load == start else 1)
        spare -= cost
        load += 1 if end > start else -1
    return load, loads


class Wishes(Criterion):
    """The roster's `avoid` and `want`, and the constraints that are wishes.

    Such a constraint counts once for each term in which a committee breaks it, or else for each of
    its rows over the series. An opaque one counts for each violation.
    """

    name = "wishes"

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._first = len(problem.history) + 1
        self._opaque = [rule for rule in problem.wishes if rule.form is None]
        # Those that no series grants, each candidate's others, and those that tie seats together.
        self._lost: list[tuple[Wish, LinearRow]] = []
        self._cells: dict[int, list[tuple[Wish, LinearRow]]] = defaultdict(list)
        # By candidate, how many of their others must be broken, such as two wants within a rest.
        self._clashes: list[int] = []
        self._groups: list[tuple[Wish, list[LinearRow]]] = []
        self._each_term: list[LinearRow] = []
        self._over_series: list[LinearRow] = []
        self._read_roster()
        self._read_constraints()
        self.least = len(self._lost) + sum(self._clashes)

    def _read_roster(self) -> None:
        problem = self._problem
        if (roster := problem.roster) is None or not (roster.avoid or roster.want):
            return
        ways = np.asarray(problem.automaton.arcs.any(axis=2))
        past = len(problem.history)
        costs = np.zeros((*problem.automaton.available.shape, 2), dtype=np.int64)
        for serves, kind in enumerate(("avoid", "want")):
            cells = marked(roster, kind, problem.election, past + problem.terms)[:, past:]
            for c, term in np.argwhere(cells).tolist():
                wish = Wish(kind, problem.election.candidates[c], self._first + term)
                row = LinearRow({(c, term): 1 - 2 * serves}, most=-serves)
                (self._cells[c] if ways[term, c, serves] else self._lost).append((wish, row))
                costs[c, term, 1 - serves] = ways[term, c, serves]
        self._clashes = cheapest(problem.automaton, costs).tolist()

    def _read_constraints(self) -> None:
        problem = self._problem
        for rule in (rule for rule in problem.wishes if rule.form):
            rows = checked_rows(rule, problem, len(problem.election.candidates), problem.sizes)
            if rule.kind == "series":
                self._over_series += rows
                self._groups += [(self._wish(rule.spec, terms_of(row)), [row]) for row in rows]
                continue
            self._each_term += rows
            for term in np.flatnonzero(problem.sizes).tolist() if rows else ():
                self._groups.append((self._wish(rule.spec, {term}), [_in(r, term) for r in rows]))

    def _wish(self, spec: str, terms: set[int]) -> Wish:
        term = self._first + min(terms) if len(terms) == 1 else None
        return Wish("constraint", term=term, constraint=spec)

    def broken(self, series: Series) -> Iterator[Wish]:
        cells = chain(self._lost, *self._cells.values())
        yield from (wish for wish, row in cells if not row.holds(series))
        for wish, rows in self._groups:
            if not all(row.holds(series) for row in rows):
                yield wish
        for rule in self._opaque:
            for found in rule.violations(self._problem, series):
                yield self._wish(rule.spec, set(found.terms))

    def value(self, series: Series) -> int:
        return sum(1 for _ in self.broken(series))

    def held(self, problem: Problem, most: int) -> Problem:
        spare = most - self.least
        words = f"at most {most:,} wish{' is' if most == 1 else 'es are'} broken"
        own = {c: [row for _, row in wishes] for c, wishes in self._cells.items()}
        cells = list(chain(*own.values()))
        allowed = most - len(self._lost)
        if self._opaque:
            problem = demanding(problem, "wishes", lambda s: self.value(s) <= most, words)
        if spare and self._groups:
            groups = [*([row] for row in cells), *(rows for _, rows in self._groups)]
            return allowing(problem, "wishes", Allowance(allowed, groups=groups), words)
        # Premise: with none to spare, nobody has more wishes broken than their own rules demand.
        parts = [(cells, allowed)] if spare else [(own[c], self._clashes[c]) for c in own]
        rows = [*(summed(*part) for part in parts if part[0]), *self._over_series]
        if self._each_term:
            problem = narrowed(problem, "wishes", "committee", self._each_term, words)
        return narrowed(problem, "wishes", "series", rows, words) if rows else problem

    def priced(self, problem: Problem) -> Priced:
        if self._opaque:
            raise RegimeError(f"There is no model: the wish {self._opaque[0].name} is not linear.")
        cells = chain(self._lost, *self._cells.values())
        groups = [*([row] for _, row in cells), *(rows for _, rows in self._groups)]
        return 0, [(1, Allowance(len(groups), groups=groups))]


def _in(row: LinearRow, term: int) -> LinearRow:
    return LinearRow({(c, term): n for c, n in row.seats.items()}, least=row.least, most=row.most)


def criteria_of(
    problem: Problem, kept: Kept | None = None
) -> tuple[list[Criterion], list[Criterion]]:
    """The goals in play that come before the quality, and those that come after it."""
    roster = problem.roster
    found: dict[str, Criterion] = {}
    if kept is not None:
        found["changes"] = Changes(kept)
    if problem.even:
        found["even"] = Even(problem)
    if problem.wishes or (roster and (roster.avoid or roster.want)):
        found["wishes"] = Wishes(problem)
    first = goals_before_quality(problem)
    goals = [found[name] for name in _order(problem) if name in found]
    return [g for g in goals if g.name in first], [g for g in goals if g.name not in first]


def _order(problem: Problem) -> list[str]:
    return list(dict.fromkeys([*problem.priority, *GOALS]))


def goals_before_quality(problem: Problem) -> list[str]:
    order = _order(problem)
    return order[: order.index("quality")]
