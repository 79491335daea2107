"""A brute force for seats, totals, mandates, history, attendance, ratings and goals in order.

It tries every series, from the meanings alone, and shares no code with the product. Candidates
and terms count from 0, and the terms of the `history` are among them.
"""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, cached_property
from itertools import combinations, groupby, product

AGGREGATORS = {
    "util": sum,
    "egal": min,
    "nash": math.prod,
    "leximin": lambda scores: tuple(sorted(scores)),
}
OWA = {
    "owa:weights=3,1,0": lambda scores: sum(
        w * s for w, s in zip((3, 1), sorted(scores), strict=False)
    ),
    "owa:weights=2,2,1/2": lambda scores: sum(
        s * (2 if place < 2 else Fraction(1, 2)) for place, s in enumerate(sorted(scores))
    ),
}


def harmonic(share):
    """1 + 1/2 + …, and straight between whole numbers."""
    return sum(Fraction(min(share - j, 1), j + 1) for j in range(math.ceil(share)))


# From each voter's satisfaction, and the most that one member can give.
OVER_VOTERS = {
    "voter-pav": lambda gets, unit: sum(harmonic(Fraction(each) / unit) for each in gets),
    "voter-leximin": lambda gets, unit: tuple(sorted(gets)),
    "spread": lambda gets, unit: min(gets) - max(gets),
}


def spells(row):
    """(first term, length) of each run."""
    found, term = [], 0
    for serves, run in groupby(row):
        length = len(list(run))
        found += [(term, length)] * serves
        term += length
    return found


@dataclass(eq=False)
class Job:
    """`ballots` hold a rating for each candidate, of which those above 0 approve."""

    m: int
    seats: tuple
    frequency: int
    ballots: list
    weights: list  # by ballot and term
    score: str = "app"
    aggregator: str = "util"
    history: tuple = ()
    rest: int | None = None
    total: int | None = None
    min_total: int | None = None
    min_run: int = 1
    mandate: int | None = None
    stagger: bool = False
    no: frozenset = frozenset()
    must: frozenset = frozenset()
    avoid: frozenset = frozenset()
    want: frozenset = frozenset()
    limit: dict = field(default_factory=dict)
    served: dict = field(default_factory=dict)
    own_total: dict = field(default_factory=dict)
    own_min_total: dict = field(default_factory=dict)
    constraints: tuple = ()  # of oracle_rules
    wishes: tuple = ()
    even: bool = False
    keep: tuple | None = None
    order: tuple = ("changes", "even", "wishes", "quality")

    def keeps(self, c, row):
        past, served = len(self.history), self.served.get(c, 0)
        end = len(row)
        planned = range(past, end)
        if any((c, t) in (self.no if row[t] else self.must) for t in planned):
            return False
        total = self.own_total.get(c, self.total)
        if total is not None and any(row[past:]) and served + sum(row) > total:
            return False
        if served + sum(row) < (self.own_min_total.get(c, self.min_total) or 0):
            return False
        over = None
        for first, length in spells((True,) * served + row):
            first -= served
            stop = first + length
            if stop > past:
                if not self.min_run <= length <= self.limit.get(c, self.frequency):
                    return False
                returns = first >= past and over is not None
                if returns and (self.rest is None or first - over < self.rest):
                    return False
            whole = not self.mandate or length % self.mandate == 0 or stop == end or stop < past
            if not (whole or (self.stagger and first == 0) or self.released(c, first, stop)):
                return False
            over = stop
        return True

    def released(self, c, first, stop):
        """An incumbent is let off the mandate that they were in, from when they are away."""
        past = len(self.history)
        same = (stop - first) // self.mandate == (past - 1 - first) // self.mandate
        return first < past and same and ((c, stop) in self.no or not self.seats[stop])

    def staggered(self, series):
        """Can the founders be given first mandates that fit their runs, as many of each length?"""
        renews = max([self.frequency, *self.limit.values()]) > self.mandate
        options = []
        for c in series[0]:
            run = spells([c in committee for committee in series])[0][1]
            lengths = range(1, self.mandate + 1)
            if run < len(series):
                options.append([n for n in lengths if (run - n) % self.mandate == 0])
            else:
                options.append([n for n in lengths if renews or n >= run])
        counts = ([given.count(n + 1) for n in range(self.mandate)] for given in product(*options))
        return any(max(each) - min(each) <= 1 for each in counts)

    def faults(self, rule, series):
        """In how many of the planned terms the rule is broken."""
        return sum(
            not rule.allows(series[t])
            or bool(t and series[t - 1] and not rule.follows(series[t - 1], series[t]))
            for t in range(len(self.history), len(series))
            if series[t]
        )

    def part(self, ballot, committee):
        """What one voter adds to a committee's score. As a ranking, more is better."""
        ratings = [ballot[c] for c in committee]
        if self.score in ("cc", "borda"):
            ratings = [sum(other < rating for other in ballot) for rating in ratings]
        liked = sum(rating > 0 for rating in ratings)
        if self.score == "pav":
            return harmonic(liked)
        if self.score in ("app", "app-cc"):
            return liked if self.score == "app" else min(liked, 1)
        return sum(ratings) if self.score in ("rating", "borda") else max(ratings, default=0)

    def rate(self, term, committee):
        pairs = zip(self.ballots, self.weights, strict=True)
        return sum(weights[term] * self.part(ballot, committee) for ballot, weights in pairs)

    @cached_property
    def voters(self):
        """Each one's ballot and terms. The n-th with a ballot comes where its weight is over n."""
        return [
            (ballot, [t for t, weight in enumerate(weights) if weight > n])
            for ballot, weights in zip(self.ballots, self.weights, strict=True)
            for n in range(max(weights))
        ]

    def quality(self, series, rate):
        if self.aggregator in OVER_VOTERS:
            gets = [sum(self.part(b, series[t]) for t in terms) for b, terms in self.voters]
            unit = max(self.part(b, [c]) for b, _ in self.voters for c in range(self.m))
            return OVER_VOTERS[self.aggregator](gets, unit or 1)
        scores = [rate(t, series[t]) for t in range(len(self.history), len(series)) if series[t]]
        return (AGGREGATORS | OWA)[self.aggregator](scores)

    def values(self, series, rate=None):
        """The goals that are in play, in order."""
        rate = rate or self.rate
        planned = range(len(self.history), len(series))
        found = {"quality": self.quality(series, rate)}
        if self.keep:
            found["changes"] = sum(len(set(series[t]) - set(self.keep[t])) for t in planned)
        if self.even:
            loads = (self.served.get(c, 0) + sum(c in w for w in series) for c in range(self.m))
            found["even"] = sum(load**2 for load in loads)
        if self.wishes or self.avoid or self.want:
            found["wishes"] = (
                sum(c in series[t] for c, t in self.avoid if t in planned)
                + sum(c not in series[t] for c, t in self.want if t in planned)
                + sum(self.faults(rule, series) for rule in self.wishes)
            )
        return {name: found[name] for name in self.order if name in found}

    @cached_property
    def legal(self):
        keeps = cache(self.keeps)
        free = (combinations(range(self.m), k) for k in self.seats[len(self.history) :])
        return [
            series
            for series in (self.history + rest for rest in product(*free))
            if all(keeps(c, tuple(c in w for w in series)) for c in range(self.m))
            and not any(self.faults(rule, series) for rule in self.constraints)
            and (not self.stagger or self.staggered(series))
        ]

    @cached_property
    def best(self):
        """Every optimal series."""
        rate = cache(self.rate)

        def merit(series):
            values = self.values(series, rate).items()
            return [value if name == "quality" else -value for name, value in values]

        merits = list(map(merit, self.legal))
        top = max(merits, default=None)
        return [series for series, own in zip(self.legal, merits, strict=True) if own == top]
