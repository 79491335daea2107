"""Random questions, and the comparison of an algorithm's answers with the oracle's."""

import csv
import math
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from itertools import combinations, groupby
from pathlib import Path

import attrs
import pytest
from hypothesis import strategies as st

import sce_core as sce
from tests import oracle
from tests.oracle_rules import Rules, TooHard

APPROVAL = ("app", "app-cc", "tr-cc:gamma=1/2", "tr-cc:gamma=4/5", "pav")
RANKED = ("cc", "ecc", "borda", "plurality", "bloc", "positional:points=5,1/2,3")
SCORES = (*APPROVAL, *RANKED, "opaque")
FORMS = ("member-sum", "best-member", "thiele", "worst-voter", "threshold")


def _capped(score):
    return min(3 * score, score + 8, 30)


def _saturating(score):
    return Fraction(score) / (score + 5)


def _uneven(terms):
    return [(2, 0, Fraction(7, 2), 2, 1)[t % 5] for t in range(terms)]


def _concave(name, phi):
    form = sce.AggregatorForm("concave", phi)
    return sce.Aggregator(name, lambda scores: sum(map(phi, scores)), form=form)


def _weighted(name, weights):
    def function(scores):
        return sum(w * s for w, s in zip(weights(len(scores)), scores, strict=True))

    return sce.Aggregator(name, function, form=sce.AggregatorForm("weighted", weights))


def _discounted(scores):
    return sum(s * 2 ** (len(scores) - t) for t, s in enumerate(scores))


# A third party's aggregators. A case names them as it names the built-in ones.
OWN = {
    record.name: record
    for record in (
        _concave("capped", _capped),
        _concave("saturating", _saturating),
        _weighted("uneven", _uneven),
        _weighted("falling", lambda terms: range(terms, 0, -1)),
        sce.Aggregator("discounted", _discounted, monotone=True),
        sce.Aggregator("variety", lambda scores: len(set(scores)) - (scores[0] > scores[-1])),
    )
}
QUALITIES = oracle.AGGREGATORS | {name: record.function for name, record in OWN.items()}
ORDER_FREE = (*oracle.AGGREGATORS, "capped", "saturating")
WEIGHTED = ("uneven", "falling")
# A drawn question whose brute force takes more steps, about half a second, is drawn again.
STEPS = 40_000

DATA = Path(__file__).resolve().parents[2] / "shared"
needs_data = pytest.mark.skipif(
    not (DATA / "reference").is_dir(), reason="the public elections are not beside this checkout"
)


def reference(table):
    """The rows of a table of known optima. Empty where the public elections are absent."""
    path = DATA / "reference" / f"{table}.tsv"
    return (
        list(csv.DictReader(path.read_text().splitlines(), delimiter="\t")) if path.exists() else []
    )


def solve_row(row, **options):
    election = sce.read_election(DATA / "elections" / row["file"])
    shape = (int(row[key]) for key in ("size", "terms", "frequency"))
    return sce.solve(election, *shape, score=row["score"], aggregator=row["aggregator"], **options)


@attrs.frozen(slots=False)
class Case:
    """A question on plain lists.

    The score "opaque" looks each committee up in `table`. A score in FORMS is a third party's,
    which declares `form`, as `oracle.by_form` takes it.
    """

    m: int
    size: int
    terms: int
    frequency: int
    score: str
    aggregator: str
    ballots: list = attrs.Factory(lambda: [[]])
    weights: list = attrs.Factory(lambda: [1])
    table: dict = attrs.Factory(dict)
    form: tuple = ()

    def rate(self, committee):
        if self.score == "opaque":
            return self.table.get(tuple(committee), 0)
        if self.form:
            return oracle.by_form(self.form, self.ballots, self.weights, committee)
        return oracle.score(self.score, self.m, self.ballots, self.weights, committee)

    @cached_property
    def election(self):
        build = sce.Election.from_rankings if self.score in RANKED else sce.Election.from_approvals
        return build(self.ballots, range(self.m), self.weights)

    @property
    def rules(self):
        return Rules(self.m, self.size, self.terms, self.frequency)

    def best(self, rules, steps=None):
        facts = {"monotone": self.aggregator != "variety", "steps": steps}
        separable = self.aggregator != "variety"
        return rules.best(self.rate, QUALITIES[self.aggregator], separable=separable, **facts)

    def all_best(self, rules=None, steps=None):
        """Every optimal series, in every legal order."""
        facts = {"monotone": self.aggregator != "variety", "steps": steps}
        return (rules or self.rules).all_best(self.rate, QUALITIES[self.aggregator], **facts)

    @cached_property
    def optimum(self):
        if self.m > 12 or self.aggregator not in ORDER_FREE:
            return self.best(self.rules)
        shape = self.m, self.size, self.terms, self.frequency
        return oracle.best(self.rate, QUALITIES[self.aggregator], *shape, order_free=True)

    @property
    def score_rule(self):
        if self.score != "opaque" and not self.form:
            return self.score
        form = self._declared(self.form) if self.form else None
        return sce.Score(self.score, lambda _, committee: self.rate(committee), form=form)

    def _declared(self, form):
        kind, values, *inner = form
        if kind in ("best-member", "worst-voter"):
            # An election keeps its ballots in an order of its own.
            ballots = (row.nonzero()[0].tolist() for row in self.election.approvals)
            values = [values[self.ballots.index(ballot)] for ballot in ballots]
        return sce.Form(kind, lambda *_: values, inner=self._declared(*inner) if inner else None)

    def solve(self, algorithm="auto", **options):
        return self.ask(sce.solve, algorithm, **options)

    def ask(self, function, algorithm="auto", **options):
        aggregator = OWN.get(self.aggregator, self.aggregator)
        given = {"score": self.score_rule, "aggregator": aggregator, "algorithm": algorithm}
        return function(self.election, self.size, self.terms, self.frequency, **given | options)

    def assert_sound(self, result):
        """The series is legal and rightly scored, and the bound is true."""
        series = [tuple(sorted(map(int, committee))) for committee in result.committees]
        assert oracle.legal(series, self.size, self.terms, self.frequency)
        assert list(result.scores) == [self.rate(committee) for committee in series]
        assert result.quality == QUALITIES[self.aggregator](result.scores)
        assert result.bound is None or result.bound >= self.optimum
        assert result.status != "optimal" or result.quality == self.optimum

    def assert_exact(self, algorithm, **options):
        """The algorithm finds the optimum, and decides rightly on both sides of it."""
        result = self.solve(algorithm, **options)
        assert (result.status, result.quality) == ("optimal", self.optimum)
        self.assert_sound(result)
        reached = self.solve(algorithm, quality=self.optimum, **options)
        assert reached.quality == self.optimum
        self.assert_sound(reached)
        missed = self.solve(algorithm, quality=just_above(self.optimum), **options)
        assert missed.status == "infeasible"
        assert missed.bound is None or missed.bound >= self.optimum


def just_above(quality):
    step = Fraction(1, 1000)
    return (*quality[:-1], quality[-1] + step) if isinstance(quality, tuple) else quality + step


def drawn(function, *arguments, **options):
    """The strategy of a function that draws with a `random.Random`."""
    return st.randoms(use_true_random=True).map(lambda rng: function(rng, *arguments, **options))


def cases(*arguments, **options):
    return drawn(small_case, *arguments, **options)


def wide_cases(**options):
    return drawn(wide_case, **options)


def small_case(
    rng, scores=SCORES, aggregators=("util", "egal"), most=7, size=3, terms=7, frequency=4
):
    """A question that has a series, with at most `most` candidates."""
    k = rng.randint(1, min(size, most))
    f = rng.randint(1, frequency)
    tau = rng.randint(1, min(terms, most // k * f))
    least = k * math.ceil(tau / f)
    m = rng.choice([least, most, rng.randint(least, most)])
    score, aggregator = rng.choice(scores), rng.choice(aggregators)
    if score == "opaque":
        values = rng.choice([[0], [3], [0, 1], [0, 0, 0, 5, 7], range(50), [Fraction(1, 3), 1, 2]])
        table = {committee: rng.choice(values) for committee in combinations(range(m), k)}
        return Case(m, k, tau, f, score, aggregator, table=table)
    density = rng.choice([0, 0.2, 0.2, 0.3, 0.3, 0.5, 0.5, 1])
    ballots = [
        _ranking(rng, m) if score in RANKED else [c for c in range(m) if rng.random() < density]
        for _ in range(rng.choice([1, 3, 6, 12]))
    ]
    choices = rng.choice([[1], [1, 2, 3], range(1, 100), [2**40, 2**40 + 1]])
    weights = [rng.choice(choices) for _ in ballots]
    return _with_form(rng, Case(m, k, tau, f, score, aggregator, ballots, weights))


def wide_case(rng, **options):
    """A question on which shortcuts fire, with its optimum at hand. See `unsolved_wide_case`."""
    while True:
        case = unsolved_wide_case(rng, **options)
        with suppress(TooHard):
            vars(case)["optimum"] = case.best(case.rules, STEPS)
            return case


def unsolved_wide_case(
    rng,
    scores=(*APPROVAL, *RANKED, *FORMS),
    aggregators=("util", "egal"),
    size=3,
    terms=5,
    frequency=3,
    committees=2500,
):
    """20 to 60 candidates for a few seats, with at most so many committees.

    There are blocs of voters, clones, dominated candidates and candidates whom nobody chose.
    """
    k = rng.choice([k for k in (1, 2, 2, 3, 3, 4) if k <= size and math.comb(20, k) <= committees])
    m = rng.choice([m for m in range(20, 61) if math.comb(m, k) <= committees])
    f = rng.randint(1, frequency)
    tau = rng.randint(1, min(terms, f * (9 // k)))
    score = rng.choice(scores)
    voters = rng.choice([2, 3, 5, 8, 12])
    columns = _columns(rng, m, voters)
    ballots = [[c for c in range(m) if columns[c][v]] for v in range(voters)]
    if score in RANKED:
        strict = rng.random() < 0.5
        ballots = [_by_level([column[v] for column in columns], strict) for v in range(voters)]
    choices = rng.choice([[1], [1, 1, 4], range(1, 100), [2**40, 2**40 + 1], [1, 2**40]])
    weights = [rng.choice(choices) for _ in ballots]
    case = Case(m, k, tau, f, score, rng.choice(aggregators), ballots, weights)
    if score == "opaque":
        table = {w: rng.choice([0, 0, 0, 0, 1, 5, 7]) for w in combinations(range(m), k)}
        return attrs.evolve(case, table=table)
    return _with_form(rng, case, columns)


def _columns(rng, m, voters):
    """How much each voter likes each candidate, from 0."""
    top, density = rng.choice([1, 3, 9]), rng.choice([0.15, 0.3, 0.5])
    blocs = [rng.randrange(rng.choice([2, 3, voters])) for _ in range(voters)]
    kinds = rng.choice(["f", "ffcdn", "bbcdn", "fbccdd", "fbnnnnnn", "fcn" + "n" * 12])
    columns = []
    for _ in range(m):
        kind = rng.choice(kinds) if columns else "f"
        if kind == "f":  # free
            column = [rng.randint(1, top) * (rng.random() < density) for _ in blocs]
        elif kind == "b":  # of one bloc
            own = rng.choice(blocs)
            column = [rng.randint(1, top) * (b == own and rng.random() < 0.9) for b in blocs]
        elif kind in "cd":  # a clone, or dominated
            column = [v * (kind == "c" or rng.random() < 0.7) for v in rng.choice(columns)]
        else:  # nobody's
            column = [0] * voters
        columns.append(column)
    return rng.sample(columns, m)


def _by_level(levels, strict):
    ranked = sorted((c for c, level in enumerate(levels) if level), key=lambda c: -levels[c])
    return (
        [[c] for c in ranked]
        if strict
        else [list(g) for _, g in groupby(ranked, levels.__getitem__)]
    )


def _with_form(rng, case, columns=None):
    """Give a score in FORMS its values, of every kind that a form may declare."""
    if case.score not in FORMS:
        return case
    kind = rng.choice(FORMS[:-1]) if case.score == "threshold" else case.score
    pool = rng.choice([(0, 1), (0, 0, 5, 7), range(10), (0, Fraction(1, 3), Fraction(1, 2), 2)])
    if max(case.weights) < 100 and rng.random() < 0.15:
        pool = (0, 1, 2**36, 2**36 + 1)
    if kind == "thiele":
        points = [rng.choice(pool) for _ in range(rng.randint(1, case.size + 2))]
        values = rng.choice([sorted(points, reverse=True), [max(pool)] * len(points)])
    else:
        worth = [0, *sorted(rng.choice(pool[1:]) for _ in range(9))]
        if columns is None or rng.random() < 0.2:
            rows = [[rng.choice(pool) for _ in range(case.m)] for _ in case.ballots]
        else:
            rows = [[worth[level] for level in row] for row in zip(*columns, strict=True)]
        if rng.random() < 0.15:
            rows[rng.randrange(len(rows))] = [rng.choice([0, max(pool)])] * case.m
        values = (
            [sum(column) for column in zip(*rows, strict=True)] if kind == "member-sum" else rows
        )
    if kind in ("best-member", "worst-voter"):
        # An election merges equal ballots, so each row gets a ballot of its own.
        values = values[: 2**case.m]
        ballots = [[c for c in range(4) if v >> c & 1] for v in range(len(values))]
        case = attrs.evolve(case, ballots=ballots, weights=case.weights[: len(values)])
    form = kind, values
    if case.score == "threshold":
        some = (rng.sample(range(case.m), case.size) for _ in range(rng.choice([1, 10, 100])))
        level = max(oracle.by_form(form, case.ballots, case.weights, w) for w in some)
        form = "threshold", rng.choice([level] * 5 + [0, level + Fraction(1, 7)]), form
    return attrs.evolve(case, form=form)


def _ranking(rng, m):
    groups = []
    ties = rng.choice([0, 0, 0.3, 1])
    for candidate in rng.sample(range(m), rng.choice([m, m, rng.randint(0, m)])):
        if groups and rng.random() < ties:
            groups[-1].append(candidate)
        else:
            groups.append([candidate])
    return groups
