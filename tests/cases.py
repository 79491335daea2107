"""Random questions, and the comparison of an algorithm's answers with the oracle's."""

import csv
import math
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from pathlib import Path

import attrs
import pytest
from hypothesis import strategies as st

import sce_core as sce
from tests import oracle

APPROVAL = ("app", "app-cc", "tr-cc:gamma=1/2", "tr-cc:gamma=4/5", "pav")
RANKED = ("cc", "ecc", "borda", "plurality", "bloc", "positional:points=5,1/2,3")
SCORES = (*APPROVAL, *RANKED, "opaque")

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
    """A question on plain lists. The score "opaque" looks each committee up in `table`."""

    m: int
    size: int
    terms: int
    frequency: int
    score: str
    aggregator: str
    ballots: list = attrs.Factory(lambda: [[]])
    weights: list = attrs.Factory(lambda: [1])
    table: dict = attrs.Factory(dict)

    def rate(self, committee):
        if self.score == "opaque":
            return self.table.get(tuple(committee), 0)
        return oracle.score(self.score, self.m, self.ballots, self.weights, committee)

    @cached_property
    def election(self):
        build = sce.Election.from_rankings if self.score in RANKED else sce.Election.from_approvals
        return build(self.ballots, range(self.m), self.weights)

    @cached_property
    def optimum(self):
        aggregate = oracle.AGGREGATORS[self.aggregator]
        shape = self.m, self.size, self.terms, self.frequency
        return oracle.best(self.rate, aggregate, *shape, order_free=True)

    def solve(self, algorithm="auto", **options):
        score = self.score if self.score != "opaque" else lambda _, committee: self.rate(committee)
        options = {"score": score, "aggregator": self.aggregator, "algorithm": algorithm} | options
        return sce.solve(self.election, self.size, self.terms, self.frequency, **options)

    def assert_sound(self, result):
        """The series is legal and rightly scored, and the bound is true."""
        series = [tuple(sorted(map(int, committee))) for committee in result.committees]
        assert oracle.legal(series, self.size, self.terms, self.frequency)
        assert list(result.scores) == [self.rate(committee) for committee in series]
        assert result.quality == oracle.AGGREGATORS[self.aggregator](result.scores)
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
        step = Fraction(1, 1000)
        leximin = self.aggregator == "leximin"
        above = (*self.optimum[:-1], self.optimum[-1] + step) if leximin else self.optimum + step
        missed = self.solve(algorithm, quality=above, **options)
        assert missed.status == "infeasible"
        assert missed.bound is None or missed.bound >= self.optimum


@st.composite
def cases(draw, scores=SCORES, aggregators=("util", "egal"), most=7, size=3, terms=7, frequency=4):
    """Questions that have a series, with at most `most` candidates."""
    rng = draw(st.randoms(use_true_random=True))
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
    return Case(m, k, tau, f, score, aggregator, ballots, [rng.choice(choices) for _ in ballots])


def _ranking(rng, m):
    groups = []
    ties = rng.choice([0, 0, 0.3, 1])
    for candidate in rng.sample(range(m), rng.choice([m, m, rng.randint(0, m)])):
        if groups and rng.random() < ties:
            groups[-1].append(candidate)
        else:
            groups.append([candidate])
    return groups
