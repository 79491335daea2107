import math
import random
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import pytest
from hypothesis import given, settings

import sce_core as sce
from sce_solvers.shared.tuning import LOCAL
from tests import oracle
from tests.cases import APPROVAL, DATA, Case, cases, needs_data
from tests.solvers.brute import AGGREGATORS, EVERY_RULE, ORDERED, Rostered, questions

ORDER_FREE = ("util", "egal", "nash", "leximin")
EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "workshop.csv"


@pytest.mark.parametrize("aggregators", [ORDER_FREE, (*ORDERED, "uneven")], ids=["free", "ordered"])
def test_every_rule(aggregators):
    rules = {"rules": EVERY_RULE, "aggregators": aggregators}
    for question in questions(250 if aggregators is ORDER_FREE else 120, terms=5, most=6, **rules):
        question.assert_exact("exhaustive")


@pytest.mark.parametrize("rest", [None, 1])
def test_two_paths_to_one_state_and_terms_that_differ(monkeypatch, rest):
    monkeypatch.setattr(LOCAL, "quick", math.inf)
    m, terms = (6, 5) if rest else (7, 3)
    for seed in range(25):
        rng = random.Random(seed)
        table = {committee: rng.randrange(50) for committee in combinations(range(m), 2)}
        away = frozenset((rng.randrange(m), rng.randrange(terms)) for _ in range(3 if rest else 6))
        case = Case(m, 2, terms, 1, "opaque", "util", table=table)
        Rostered(case, no=away, rest=rest, total=rest and 2).assert_exact("exhaustive")


@given(cases(aggregators=ORDER_FREE))
@settings(max_examples=settings().max_examples // 3)
def test_agrees_with_brute_force(case):
    case.assert_exact("exhaustive")


@given(cases(aggregators=tuple(ORDERED), most=6, terms=4))
@settings(max_examples=settings().max_examples // 4)
def test_aggregators_that_depend_on_order(case):
    Rostered(case).assert_exact("exhaustive")


@given(cases(scores=("opaque", "app-cc"), aggregators=("util",), most=6))
@settings(max_examples=settings().max_examples // 4)
def test_a_sum_need_not_rise_with_the_scores(case):
    def near_three(scores):
        return -sum((score - 3) ** 2 for score in scores)

    result = case.solve("exhaustive", aggregator=sce.Aggregator("near", near_three, kind="sum"))
    shape = case.m, case.size, case.terms, case.frequency
    assert result.status == "optimal"
    assert result.quality == oracle.best(case.rate, near_three, *shape, order_free=True)


def test_an_order_dependent_optimum_may_lie_in_no_division():
    table = {(0, other): other for other in range(1, 5)}
    case = Case(5, 2, 4, 4, "opaque", "util", table=table)
    result = case.solve("exhaustive", aggregator=lambda scores: len(set(scores) - {0}))
    assert (result.status, result.quality) == ("optimal", 4)


@pytest.mark.parametrize("aggregator", ["nash", "leximin"])
def test_sixteen_candidates_with_a_planted_chain(aggregator):
    rng = random.Random(1)
    table = {committee: rng.randrange(3) for committee in combinations(range(16), 3)}
    # Neighbours share one member. Repeating disjoint committees would need four 100s.
    chain = [(2 * i, 2 * i + 1, 2 * i + 2) for i in range(7)]
    scores = [90, 100, 90, 100, 90, 100, 90]
    case = Case(
        16, 3, 7, 2, "opaque", aggregator, table=table | dict(zip(chain, scores, strict=True))
    )
    result = case.solve()
    assert (result.status, result.quality) == ("optimal", AGGREGATORS[aggregator](scores))


@needs_data
@pytest.mark.parametrize("score", APPROVAL[:3])
def test_nash_and_leximin_on_a_real_election(score):
    election = sce.read_election(DATA / "elections" / "preflib" / "00026-00000001.cat")
    nash, leximin = (
        sce.solve(election, 3, 7, 2, score=score, aggregator=a) for a in ORDER_FREE[2:]
    )
    assert nash.status == leximin.status == "optimal"
    assert nash.quality >= math.prod(leximin.scores)
    assert leximin.quality >= tuple(sorted(nash.scores))


def test_a_series_longer_than_the_call_stack():
    election = sce.Election.from_approvals([["a"], ["b"]], weights=[2, 1])
    roster = sce.Roster(must={"b": 1})
    result = sce.solve(election, 1, 1100, 600, roster=roster, algorithm="exhaustive")
    assert (result.status, result.quality) == ("optimal", 500 + 2 * 600)


def test_the_example_loads_neither_numba_nor_highs():
    script = f"""
import sys, sce_core as sce
election = sce.read_election({str(EXAMPLE)!r})
for wishes in ({{"must": {{"Bruno": 1}}}}, {{"must": {{"Bruno": [1, 3]}}}}):
    result = sce.solve(election, 3, 3, 2, roster=sce.Roster(**wishes))
    print(result.algorithm, result.status)
print(*{{"numba", "highspy"}} & set(sys.modules))
"""
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert printed.splitlines() == ["exhaustive optimal", "exhaustive infeasible", ""]
