"""A brute force for rosters, tenures and constraints, from their meanings alone.

It shares no code with the product. Candidates and terms count from 0.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from itertools import combinations, groupby, pairwise, product


class TooHard(Exception):
    """The search ran out of steps."""


def _within(number, least, most):
    return (least is None or number >= least) and (most is None or number <= most)


class Constraint:
    """By default it allows everything. `memory` is all of a beginning that matters to the end."""

    def allows(self, committee):
        return True

    def follows(self, before, committee):
        return True

    def ends(self, series):
        return True

    def memory(self, beginning):
        return None

    def holds(self, series):
        steps = all(self.follows(*pair) for pair in pairwise(series))
        return all(map(self.allows, series)) and steps and self.ends(series)


@dataclass(frozen=True)
class Quota(Constraint):
    """`column` gives each candidate's group, or "" for none."""

    column: tuple
    group: str | None = None
    least: int | None = None
    most: int | None = None

    def allows(self, committee):
        seated = [self.column[c] for c in committee]
        groups = [self.group] if self.group else set(self.column) - {""}
        return all(_within(seated.count(group), self.least, self.most) for group in groups)


@dataclass(frozen=True)
class Apart(Constraint):
    candidates: tuple

    def allows(self, committee):
        return sum(c in committee for c in self.candidates) <= 1


@dataclass(frozen=True)
class Together(Constraint):
    candidates: tuple

    def allows(self, committee):
        return len({c in committee for c in self.candidates}) == 1


@dataclass(frozen=True)
class Turnover(Constraint):
    least: int | None = None
    most: int | None = None

    def follows(self, before, committee):
        return _within(len(set(committee) - set(before)), self.least, self.most)

    def memory(self, beginning):
        return beginning[-1]


@dataclass(frozen=True)
class CommitteeRow(Constraint):
    """`seats` maps a candidate to a coefficient."""

    seats: dict
    least: int | None = None
    most: int | None = None

    def allows(self, committee):
        return _within(sum(self.seats.get(c, 0) for c in committee), self.least, self.most)


@dataclass(frozen=True)
class SeriesRow(Constraint):
    """`seats` and `starts` map (candidate, term) to a coefficient. The first term starts a run."""

    seats: dict
    starts: dict = field(default_factory=dict)
    least: int | None = None
    most: int | None = None

    def value(self, series):
        cells = {(c, t) for t, committee in enumerate(series) for c in committee}
        started = sum(self.starts.get((c, t), 0) for c, t in cells if (c, t - 1) not in cells)
        return started + sum(self.seats.get(cell, 0) for cell in cells)

    def ends(self, series):
        return _within(self.value(series), self.least, self.most)

    def memory(self, beginning):
        return self.value(beginning), bool(self.starts) and beginning[-1]


@dataclass(frozen=True)
class Opaque(Constraint):
    """`test(series)` is any function of the whole series."""

    test: Callable

    def ends(self, series):
        return self.test(series)

    def memory(self, beginning):
        return beginning


@cache
def keeps_tenure(row, longest, rest=None, total=None, shortest=1, served=0):
    """May one candidate serve in the terms where `row` is true?"""
    if not any(row):
        return True
    spells = [(serves, len(list(run))) for serves, run in groupby((True,) * served + row)]
    runs = [length for serves, length in spells if serves]
    gaps = [length for serves, length in spells[1:-1] if not serves]
    if served and not row[0]:
        # That run lies before the first term, where no rule is held.
        runs = runs[1:]
    return (
        all(shortest <= length <= longest for length in runs)
        and all(rest is not None and gap >= rest for gap in gaps)
        and (total is None or served + sum(row) <= total)
    )


@dataclass(frozen=True)
class Rules:
    """All that makes a series legal. `no` and `must` hold (candidate, term)."""

    m: int
    size: int
    terms: int
    frequency: int
    no: frozenset = frozenset()
    must: frozenset = frozenset()
    limit: dict = field(default_factory=dict)
    served: dict = field(default_factory=dict)
    rest: int | None = None
    total: int | None = None
    min_run: int = 1
    constraints: tuple = ()

    def keeps(self, c, row):
        tenure = self.limit.get(c, self.frequency), self.rest, self.total, self.min_run
        return keeps_tenure(row, *tenure, self.served.get(c, 0)) and not any(
            (c, t) in (self.no if serves else self.must) for t, serves in enumerate(row)
        )

    def legal(self, series):
        series = tuple(tuple(sorted(committee)) for committee in series)
        everyone = set(range(self.m))
        return (
            len(series) == self.terms
            and all(len(w) == len(everyone.intersection(w)) == self.size for w in series)
            and all(self.keeps(c, tuple(c in w for w in series)) for c in everyone)
            and all(constraint.holds(series) for constraint in self.constraints)
        )

    def best(self, rate, aggregate, *, monotone=False, separable=False, steps=None):
        """The best quality, or None if no series is legal. `rate` takes a sorted tuple.

        `monotone`: a higher score never harms. `separable`: of two beginnings, the better by
        `aggregate` is no worse with any ending. Both only save time.
        """
        search = _Search(self, rate, aggregate, monotone, steps)
        search.run(aggregate if separable else None)
        return search.quality

    def all_best(self, rate, aggregate, *, monotone=False, steps=None):
        """Every optimal series, in every order that is legal, as tuples of sorted tuples."""
        search = _Search(self, rate, aggregate, monotone, steps, every=True)
        search.run(None)
        return sorted(search.found)


class _Search:
    """Depth first, better committees first. A set of committees is the bits of an int.

    A candidate's state is the set of ways in which their row may still end.
    """

    def __init__(self, rules, rate, aggregate, monotone, steps, every=False):
        self.rules, self.aggregate, self.monotone = rules, aggregate, monotone
        self.steps, self.every = steps or float("inf"), every
        self.quality, self.found, self.seen, self.dead = None, [], {}, set()
        scores = {
            committee: rate(committee)
            for committee in combinations(range(rules.m), rules.size)
            if all(constraint.allows(committee) for constraint in rules.constraints)
        }
        # The best committee is the highest bit.
        self.committees = sorted(scores, key=scores.get)
        self.scores = [scores[committee] for committee in self.committees]
        self.holding = [0] * rules.m
        for bit, committee in enumerate(self.committees):
            for c in committee:
                self.holding[c] |= 1 << bit
        self.after = cache(lambda ends, serves: frozenset(e[1:] for e in ends if e[0] == serves))
        self.forced = cache(self._forced)

    @staticmethod
    def _forced(ends):
        """(term, serves) wherever all the endings agree."""
        columns = map(set, zip(*ends, strict=True))
        return [(t, column.pop()) for t, column in enumerate(columns) if len(column) == 1]

    def run(self, merit):
        rows = list(product((False, True), repeat=self.rules.terms))
        everyone = range(self.rules.m)
        state = tuple(frozenset(row for row in rows if self.rules.keeps(c, row)) for c in everyone)
        self.merit = merit
        if all(state):
            self.visit(state, (), ())

    def hopeless(self, scores):
        if not self.monotone or self.quality is None:
            return False
        ceiling = self.aggregate(scores)
        return ceiling < self.quality if self.every else ceiling <= self.quality

    def visit(self, state, series, scores):
        """Try every ending. False only if it has shown that there is none."""
        rules = self.rules
        options = [(1 << len(self.committees)) - 1] * (rules.terms - len(series))
        for holding, ends in zip(self.holding, state, strict=True):
            for t, serves in self.forced(ends):
                options[t] &= holding if serves else ~holding
        if not all(options):
            return False
        later = tuple(self.scores[option.bit_length() - 1] for option in options[1:])
        left, alive = options[0], False
        while left:
            self.steps -= 1
            if self.steps < 0:
                raise TooHard
            bit = left.bit_length() - 1
            left ^= 1 << bit
            committee, rated = self.committees[bit], (*scores, self.scores[bit])
            if self.hopeless(rated + later):
                return True
            if series and not all(c.follows(series[-1], committee) for c in rules.constraints):
                continue
            step = self.extend if later else self.finish
            alive |= step(state, (*series, committee), rated)
        return alive

    def extend(self, state, series, scores):
        state = tuple(self.after(ends, c in series[-1]) for c, ends in enumerate(state))
        key = state, tuple(constraint.memory(series) for constraint in self.rules.constraints)
        if key in self.dead:
            return False
        if not self.every:
            mark, merit = (key, self.merit(scores)) if self.merit else ((key, scores), 0)
            if mark in self.seen and self.seen[mark] >= merit:
                return True
            self.seen[mark] = merit
        if not self.visit(state, series, scores):
            self.dead.add(key)
        return key not in self.dead

    def finish(self, _, series, scores):
        if not all(constraint.ends(series) for constraint in self.rules.constraints):
            return False
        quality = self.aggregate(scores)
        if self.quality is None or quality > self.quality:
            self.quality, self.found = quality, []
        if quality == self.quality and self.every:
            self.found.append(series)
        return True
