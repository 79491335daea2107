"""Random rosters, and a brute force for them that is written from the definitions alone."""

from contextlib import contextmanager
from functools import cache, cached_property
from itertools import combinations

import attrs
import pytest
from hypothesis import strategies as st

import sce_core as sce
from sce_solvers import local
from tests import oracle
from tests.cases import Case, cases

AGGREGATORS = oracle.AGGREGATORS | {
    "discounted": lambda scores: sum(s * 2 ** (len(scores) - t) for t, s in enumerate(scores)),
    "variety": lambda scores: len(set(scores)) - (scores[0] > scores[-1]),
}
ORDERED = {
    "discounted": sce.Aggregator("discounted", AGGREGATORS["discounted"], monotone=True),
    "variety": sce.Aggregator("variety", AGGREGATORS["variety"]),
}


@attrs.frozen(slots=False)
class Rostered:
    """`no` and `must` hold (candidate, term). `limit` and `served` are by candidate."""

    case: Case
    no: frozenset = frozenset()
    must: frozenset = frozenset()
    limit: dict = attrs.Factory(dict)
    served: dict = attrs.Factory(dict)

    @property
    def roster(self):
        def by_candidate(cells):
            return {c: [t + 1 for who, t in sorted(cells) if who == c] for c, _ in cells}

        wishes = {"unavailable": by_candidate(self.no), "must": by_candidate(self.must)}
        return sce.Roster(**wishes, limit=self.limit, served=self.served)

    def legal(self, series):
        if len(series) != self.case.terms or {len(set(c)) for c in series} != {self.case.size}:
            return False
        seats = {(c, t) for t, committee in enumerate(series) for c in committee}
        for c in {c for c, _ in seats}:
            past = range(-self.served.get(c, 0), 0)
            when = [*past, *sorted(t for who, t in seats if who == c)]
            if len(when) > self.limit.get(c, self.case.frequency):
                return False
            if when[-1] - when[0] + 1 != len(when):
                return False
        return self.must <= seats and not self.no & seats

    @cached_property
    def optimum(self):
        case, rate = self.case, cache(self.case.rate)
        aggregate = AGGREGATORS[case.aggregator]

        @cache
        def endings(t, fresh, ages):
            if t == case.terms:
                return [()]
            age = dict.fromkeys(fresh, 0) | dict(ages)
            able = [c for c in sorted(age) if age[c] < self.limit.get(c, case.frequency)]
            found = set()
            for committee in combinations([c for c in able if (c, t) not in self.no], case.size):
                if all(c in committee for c, term in self.must if term == t):
                    after = tuple((c, age[c] + 1) for c in committee)
                    rests = endings(t + 1, fresh - set(committee), after)
                    found.update((rate(committee), *rest) for rest in rests)
            return found if case.aggregator in ORDERED or not found else [max(found, key=aggregate)]

        serving = {c: terms for c, terms in self.served.items() if terms}
        fresh = frozenset(range(case.m)) - set(serving)
        return max(map(aggregate, endings(0, fresh, tuple(serving.items()))), default=None)

    def solve(self, algorithm, **options):
        aggregator = ORDERED.get(self.case.aggregator, self.case.aggregator)
        return self.case.solve(algorithm, roster=self.roster, aggregator=aggregator, **options)

    def assert_sound(self, result):
        if self.optimum is None:
            assert result.status == "infeasible"
            return
        series = [tuple(sorted(map(int, committee))) for committee in result.committees]
        assert self.legal(series)
        scores = [self.case.rate(committee) for committee in series]
        assert result.quality == AGGREGATORS[self.case.aggregator](scores)
        assert result.bound is None or result.bound >= self.optimum
        assert result.status == "feasible" or result.quality == self.optimum

    def assert_exact(self, algorithm):
        result = self.solve(algorithm)
        self.assert_sound(result)
        assert result.status == ("infeasible" if self.optimum is None else "optimal")


@st.composite
def rostered(draw, **shape):
    """Questions with rosters. Some leave no series, and some have too few candidates without."""
    case = draw(cases(**shape))
    rng = draw(st.randoms(use_true_random=True))
    case = attrs.evolve(case, terms=case.terms + (rng.random() < 0.1))
    cells = [(c, t) for c in range(case.m) for t in range(case.terms)]

    def some(share, values):
        return {c: rng.choice(values) for c in range(case.m) if rng.random() < share}

    share = rng.choice([0, 0.05, 0.15, 0.3])
    no = frozenset(cell for cell in cells if rng.random() < share)
    must = frozenset(rng.choices(cells, k=rng.choice([0, 0, 1, 1, 2, 3])))
    limit = some(rng.choice([0, 0.3, 0.6]), range(case.frequency + 4))
    return Rostered(
        case,
        no,
        must - no if rng.random() < 0.9 else must,
        limit,
        some(rng.choice([0, 0, 0.3]), range(3)),
    )


@contextmanager
def from_any_series():
    """Deny exact algorithms their good start, which on small questions is nearly always best."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(local, "_improved", _unimproved)
        patch.setattr(local, "use_relaxation", lambda *_: None)
        yield


def _unimproved(problem, control, stages, first, *_):
    control.offer(stages.series(first))
    return stages.series(first)
