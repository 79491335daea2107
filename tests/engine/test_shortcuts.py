"""The engine's shortcuts, each on the edge of its premise, which random questions seldom meet."""

from itertools import permutations

import attrs
import pytest

import sce_core as sce
from sce_core.engine.ties import tying
from sce_core.engine.ties.arranging import Arranger


def scoring(**votes):
    return sce.Election.from_approvals([[name] for name in votes], weights=votes.values())


@pytest.mark.parametrize(("rest", "quality"), [(1, 5 + 2 + 5), (2, 5 + 2 + 1)])
def test_a_return_in_the_very_last_term_counts(rest, quality):
    assert sce.solve(scoring(a=5, b=2, c=1), 1, 3, rest=rest).quality == quality


@pytest.mark.parametrize("member", "ab")
def test_hopeless_names_do_not_stop_the_preference_for_a_member(member):
    result = sce.solve(scoring(a=2, b=2, x=1, y=1), 1, 3, 2, prefer=["x", "y", member])
    assert result.committees.count((member,)) == 2


def test_ties_among_the_weaker_committees_are_all_found():
    found = sce.ties(scoring(a=2, b=2, c=3), 1, 7, 3)
    assert sorted(series.count(("a",)) for series in found.series) == [1, 2, 3]
    assert found.complete


def test_terms_served_that_complete_a_run_do_not_hide_what_another_wish_costs():
    election = scoring(a=9, b=5, c=1)
    roster = sce.Roster(served={"a": 1}, unavailable={"b": 2})
    result = sce.solve(election, 1, 3, 2, min_run=2, roster=roster)
    costs = {cost.wish: cost.quality for cost in sce.explain(election, result).costs}
    assert (result.quality, costs[sce.Wish("unavailable", "b", 2)]) == (9 + 1 + 1, 9 + 5 + 5)


def test_a_named_algorithm_gets_the_frequency_that_it_covers():
    regime = sce.Regime(frequency=3, tenures="total", guarantee="heuristic")
    three = sce.Algorithm("three", lambda *_: sce.Outcome([[0], [1]]), regimes=regime)
    assert sce.solve(scoring(a=2, b=1), 1, 2, 3, total=1, algorithm=three).quality == 3


def test_a_raised_limit_makes_up_for_too_few_candidates():
    result = sce.solve(scoring(a=5, b=2), 1, 3, roster=sce.Roster(limit={"a": 3}))
    assert (result.status, result.quality) == ("optimal", 15)


def test_a_tie_that_differs_only_in_the_middle_term_is_found(monkeypatch):
    points = {(0, 1): 2, (2, 3): 2, (1, 2): 3, (1, 3): 3}
    monkeypatch.setattr(tying.TUNING, "exchanges", 0)
    election = scoring(a=1, b=1, c=1, d=1)
    found = sce.ties(election, 2, 3, 2, score=lambda _, w: points.get(tuple(w), 0))
    assert sorted(series[1] for series in found.series) == [("b", "c"), ("b", "d")]


def test_the_only_order_that_a_constraint_allows_is_found():
    committees = [(0,), (1,), (2,), (3,)]
    for order in permutations(committees):
        only = sce.Constraint("only", lambda _, s, order=order: ["No."] * (tuple(s) != order))
        problem = sce.check(scoring(a=1, b=1, c=1, d=1), map(list, "abcd"), frequency=1).problem
        arranger = Arranger(attrs.evolve(problem, constraints=[only]), committees, 4, bool)
        assert list(arranger.series(())) == [order]
