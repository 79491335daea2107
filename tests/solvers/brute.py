"""Questions with rosters, tenures and constraints, and their comparison with the brute force."""

import random
import zlib
from contextlib import contextmanager, suppress
from functools import cache, cached_property

import attrs
import pytest
from hypothesis import settings

import sce_core as sce
from sce_solvers import local
from sce_solvers.instance import relaxed
from sce_solvers.local.rating import blind_raters
from sce_solvers.shared.tuning import LOCAL
from tests import oracle
from tests.cases import (
    OWN,
    QUALITIES,
    STEPS,
    Case,
    drawn,
    just_above,
    small_case,
    unsolved_wide_case,
)
from tests.oracle_rules import (
    Apart,
    CommitteeRow,
    Opaque,
    Quota,
    Rules,
    SeriesRow,
    Together,
    TooHard,
    Turnover,
)

ORDERED = {name: OWN[name] for name in ("discounted", "variety")}
AGGREGATORS = oracle.AGGREGATORS | {name: QUALITIES[name] for name in ORDERED}

TENURES = ("rest", "total", "min-run")
COMMITTEE = ("quota", "apart", "together", "committee-row")
SERIES = ("turnover", "series-row")
DECLARED = ("roster", *TENURES, *COMMITTEE, *SERIES)
EVERY_RULE = (*DECLARED, "opaque")


@attrs.frozen(slots=False)
class Rostered:
    """`no` and `must` hold (candidate, term). `limit` and `served` are by candidate."""

    case: Case
    no: frozenset = frozenset()
    must: frozenset = frozenset()
    limit: dict = attrs.Factory(dict)
    served: dict = attrs.Factory(dict)
    rest: int | None = None
    total: int | None = None
    min_run: int = 1
    constraints: tuple = ()

    @cached_property
    def rules(self):
        case, *rules = attrs.astuple(self, recurse=False)
        return Rules(case.m, case.size, case.terms, case.frequency, *rules)

    @property
    def roster(self):
        def by_candidate(cells):
            return {c: [t + 1 for who, t in sorted(cells) if who == c] for c, _ in cells}

        wishes = {"unavailable": by_candidate(self.no), "must": by_candidate(self.must)}
        columns = {
            f"column{number}": dict(enumerate(rule.column))
            for number, rule in enumerate(self.constraints)
            if isinstance(rule, Quota)
        }
        return sce.Roster(**wishes, limit=self.limit, served=self.served, columns=columns)

    @property
    def options(self):
        """The rules, as keywords of `sce.solve`."""
        constraints = [_constraint(*pair) for pair in enumerate(self.constraints)]
        tenure = {"rest": self.rest, "total": self.total, "min_run": self.min_run}
        return {"roster": self.roster, **tenure, "constraint": constraints}

    def legal(self, series):
        return self.rules.legal(series)

    @cached_property
    def optimum(self):
        return self.case.best(self.rules)

    def all_best(self, steps=None):
        """Every optimal series, in every legal order."""
        return self.case.all_best(self.rules, steps)

    def solve(self, algorithm="auto", **options):
        return self.case.solve(algorithm, **self.options | options)

    def assert_sound(self, result):
        if self.optimum is None:
            assert result.status == "infeasible"
            return
        series = [tuple(sorted(map(int, committee))) for committee in result.committees]
        assert self.legal(series)
        scores = [self.case.rate(committee) for committee in series]
        assert result.quality == QUALITIES[self.case.aggregator](scores)
        assert result.bound is None or result.bound >= self.optimum
        assert result.status == "feasible" or result.quality == self.optimum

    def assert_exact(self, algorithm, **options):
        result = self.solve(algorithm, **options)
        self.assert_sound(result)
        assert result.status == ("infeasible" if self.optimum is None else "optimal")

    def assert_decides(self, algorithm, **options):
        """The algorithm reaches the optimum, and proves that nothing reaches just above it."""
        if self.optimum is not None:
            assert self.solve(algorithm, quality=self.optimum, **options).quality == self.optimum
            missed = self.solve(algorithm, quality=just_above(self.optimum), **options)
            assert missed.status == "infeasible"
            assert missed.bound is None or missed.bound >= self.optimum


def _constraint(number, rule):
    """A built-in constraint's SPEC, or a third party's record."""
    given = {key: value for key, value in vars(rule).items() if value is not None}
    if isinstance(rule, Apart | Together):
        given = {"candidates": ",".join(map(str, rule.candidates))}
    if given.pop("column", None):
        given["by"] = f"column{number}"
    if isinstance(rule, Quota | Apart | Together | Turnover):
        return ":".join([type(rule).__name__.lower(), *(f"{k}={v}" for k, v in given.items())])
    kind = {CommitteeRow: "committee", SeriesRow: "series"}.get(type(rule))
    return sce.Constraint(
        f"own{number}",
        lambda _, series: [] if rule.holds(tuple(series)) else ["It is broken."],
        form=kind and sce.ConstraintForm(kind, lambda _: [sce.LinearRow(**given)]),
    )


def rostered(**shape):
    """Questions with rosters. Some leave no series, and some have too few candidates without."""
    return drawn(lambda rng: _with_roster(rng, _longer(rng, small_case(rng, **shape), 0.1)))


def ruled(rules=DECLARED, **options):
    return drawn(ruled_case, rules, **options)


@cache
def questions(count, rules=DECLARED, **options):
    """The same seeded questions for each test that asks, and more under the deep profile."""
    seeds = range(count * settings().max_examples // 100)
    return [ruled_case(random.Random(seed), rules, **options) for seed in seeds]


def ruled_case(rng, rules=DECLARED, wide=False, **shape):
    """A question with some of these `rules`, and its optimum at hand. About a fifth have none.

    `shape` is for `small_case`, or with `wide` for `unsolved_wide_case`.
    """
    while True:
        case = (unsolved_wide_case if wide else small_case)(rng, **shape)
        chosen = rng.sample(rules, min(len(rules), rng.choice([1, 1, 2, 2, 3, 4])))
        chosen += [rule for rule in ("roster", *TENURES) if rule in rules and rng.random() < 0.15]
        case = _longer(rng, case, 0.5 if "rest" in chosen else 0.03)
        # Rules on candidates whom nobody wants would seldom bind.
        liked = sorted(range(case.m), key=lambda c: -_appeal(case, c))[: 4 * case.size]
        people = sorted({*liked, *rng.sample(range(case.m), min(case.m, 3))})
        question = attrs.evolve(
            _with_roster(rng, case, people) if "roster" in chosen else Rostered(case),
            rest=rng.choice([1, 1, 2, 3]) if "rest" in chosen else None,
            total=rng.randint(1, case.terms) if "total" in chosen else None,
            min_run=rng.choice([2, 2, 2, 3]) if "min-run" in chosen else 1,
            constraints=tuple(
                _drawn_constraint(rng, name, case, people)
                for name in chosen
                if name not in ("roster", *TENURES) and case.m > 1
            ),
        )
        with suppress(TooHard):
            optimum = vars(question)["optimum"] = case.best(question.rules, STEPS)
            if optimum is not None or rng.random() < 0.25:
                return question


def _appeal(case, c):
    return case.rate(tuple(sorted((c + step) % case.m for step in range(case.size))))


def _longer(rng, case, chance):
    return attrs.evolve(case, terms=case.terms + (rng.random() < chance))


def _with_roster(rng, case, people=None):
    people = people or range(case.m)
    cells = [(c, t) for c in people for t in range(case.terms)]

    def some(share, values):
        return {c: rng.choice(values) for c in people if rng.random() < share}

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


def _sides(rng, values):
    low, high = sorted(rng.choices(values, k=2))
    return rng.choice([(low, None), (None, high), (high, None), (None, low), (low, high)])


@attrs.frozen
class _Scattered:
    """Accepts one series in so many, with no pattern."""

    one_in: int

    def __call__(self, series):
        return zlib.crc32(bytes(c for committee in series for c in committee)) % self.one_in == 0


def _ends_meet(series):
    return bool(set(series[0]) & set(series[-1]))


def _drawn_constraint(rng, name, case, people):
    k, terms = case.size, case.terms
    if name == "quota":
        groups = rng.choice([["a", "b"], ["a", "b", "c"], ["a", "b", ""], ["a", "", "", ""]])
        column = ("a", *rng.choices(groups, k=case.m - 1))
        return Quota(column, rng.choice([None, "a"]), *_sides(rng, [*range(k + 1), 1]))
    if name in ("apart", "together"):
        some = tuple(rng.sample(people, min(len(people), rng.choice([2, 2, 3]))))
        return Apart(some) if name == "apart" else Together(some)
    if name == "turnover":
        return Turnover(*_sides(rng, range(k + 1)))
    if name == "opaque":
        return Opaque(rng.choice([_Scattered(2), _Scattered(7), _Scattered(50), _ends_meet]))
    pool = rng.choice([[1], [1, -1], [1, 2, 3, 5], range(-3, 4), [10**6, 10**6 + 1, -1]])

    def coefficients(keys, share):
        return {key: rng.choice(pool) for key in keys if rng.random() < share}

    people = rng.choice([people, range(case.m)])
    samples = [[rng.sample(people, k) for _ in range(terms)] for _ in range(5)]
    if name == "committee-row":
        seats = coefficients(people, rng.choice([0.3, 0.6, 1]))
        values = [sum(seats.get(c, 0) for c in series[0]) for series in samples]
        return CommitteeRow(seats, *_sides(rng, values))
    cells = [(c, t) for c in people for t in range(terms)]
    shares = rng.choice([(0.15, 0), (0.5, 0), (0, 0.5), (0.3, 0.3)])
    row = SeriesRow(*(coefficients(cells, share) for share in shares))
    return SeriesRow(row.seats, row.starts, *_sides(rng, [row.value(s) for s in samples]))


@contextmanager
def from_any_series():
    """Deny exact algorithms their good start, which on small questions is nearly always best."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(LOCAL, "start", 0)
        patch.setattr(local, "raters_of", lambda stages, _: blind_raters(stages))
        patch.setattr(relaxed, "folded_question", lambda *_: None)
        yield
