"""The tests' own brute force, against trying every sequence of committees."""

import random
from itertools import combinations, product

import pytest

from tests import oracle
from tests.cases import FORMS, QUALITIES, small_case
from tests.oracle_rules import keeps_tenure
from tests.solvers.brute import EVERY_RULE, ruled_case


@pytest.mark.parametrize(
    ("row", "rules", "legal"),
    [
        ("xx..", {}, True),
        ("xxx.", {}, False),
        ("x.x.", {}, False),
        ("x.x.", {"rest": 1}, True),
        ("x.x.", {"rest": 2}, False),
        (".x..x", {"rest": 2}, True),
        ("xx.x", {"rest": 1, "total": 2}, False),
        ("x...", {"shortest": 2}, False),
        ("...x", {"shortest": 2}, False),
        ("x...", {"shortest": 2, "served": 1}, True),
        ("....", {"shortest": 2, "served": 1}, True),
        ("xx..", {"served": 1}, False),
        (".x..", {"served": 1}, False),
        (".xx.", {"served": 1, "rest": 1, "shortest": 2}, True),
        (".xx.", {"served": 1, "rest": 2}, False),
        (".xx.", {"served": 5, "rest": 1}, True),
        (".xx.", {"served": 1, "rest": 1, "total": 2}, False),
    ],
)
def test_tenure_means_what_the_manual_says(row, rules, legal):
    assert keeps_tenure(tuple(cell == "x" for cell in row), 2, **rules) == legal


def test_the_search_misses_nothing():
    rng, outcomes = random.Random(0), set()
    shape = {"scores": ("opaque", *FORMS), "most": 4, "size": 2, "terms": 3}
    for _ in range(300):
        question = ruled_case(rng, EVERY_RULE, aggregators=tuple(QUALITIES), **shape)
        case = question.case
        every = product(combinations(range(case.m), case.size), repeat=case.terms)
        qualities = {
            series: QUALITIES[case.aggregator]([case.rate(committee) for committee in series])
            for series in filter(question.legal, every)
        }
        best = max(qualities.values(), default=None)
        assert question.optimum == best
        assert question.all_best() == [series for series in qualities if qualities[series] == best]
        outcomes.add(best is None)
    assert outcomes == {True, False}


def test_the_search_agrees_with_the_plain_one():
    rng = random.Random(0)
    for _ in range(100):
        case = small_case(rng, aggregators=tuple(oracle.AGGREGATORS), most=6, terms=5)
        assert case.best(case.rules) == case.optimum
