"""Ties and preferences, against the brute force's list of every optimal series."""

from collections import Counter

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import sce_core as sce
from sce_core.engine.ties import tying
from tests.cases import FORMS, ORDER_FREE, SCORES, WEIGHTED, cases
from tests.oracle_rules import TooHard
from tests.solvers.brute import EVERY_RULE, Rostered, ruled

SHAPE = {
    "scores": SCORES + FORMS,
    "aggregators": (*ORDER_FREE, *WEIGHTED, "discounted", "variety"),
    "most": 6,
    "terms": 4,
}
QUESTIONS = ruled(EVERY_RULE, **SHAPE) | cases(**SHAPE).map(Rostered)
FEWER = settings(max_examples=settings().max_examples // 2)


def numbers(series):
    return tuple(tuple(sorted(map(int, committee))) for committee in series)


def optima(question):
    try:
        return [numbers(series) for series in question.all_best(20_000)]
    except TooHard:
        assume(False)


def terms_of(series, c):
    return sum(c in committee for committee in series)


@pytest.mark.parametrize("exchanges", [0, tying.TUNING.exchanges])
@given(question=QUESTIONS, most=st.sampled_from([1, 3, 40]))
@FEWER
def test_the_list_and_the_three_groups_are_right(exchanges, question, most):
    best, case = optima(question), question.case
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tying.TUNING, "exchanges", exchanges)
        found = case.ask(sce.ties, most=most, **question.options)
    listed, keys = [numbers(s) for s in found.series], {tuple(sorted(s)) for s in best}
    assert set(listed) <= set(best)
    assert len({tuple(sorted(s)) for s in listed}) == len(listed) == min(most, len(keys))
    assert (found.complete, found.more) == (len(keys) <= most, len(keys) > most)
    times = Counter(c for series in best for c in set().union(*series))
    assert (found.always, found.sometimes, found.never, found.unproved) == (
        tuple(str(c) for c in range(case.m) if times[c] == len(best) > 0),
        tuple(str(c) for c in range(case.m) if 0 < times[c] < len(best)),
        tuple(str(c) for c in range(case.m) if not times[c]),
        (),
    )


@given(question=QUESTIONS, rng=st.randoms(use_true_random=True))
@FEWER
def test_each_preferred_name_in_turn_serves_as_much_as_it_can(question, rng):
    best, m = optima(question), question.case.m
    assume(best)
    order = rng.sample(range(m), rng.choice([1, m, rng.randint(1, m)]))
    result = question.solve(prefer=order)
    assert (result.status, result.reason) == ("optimal", "")
    assert numbers(result.committees) in best
    wanted = max([terms_of(series, c) for c in order] for series in best)
    assert [terms_of(numbers(result.committees), c) for c in order] == wanted
    assert result.tied in (None, True)
    assert not result.tied or len({tuple(sorted(series)) for series in best}) > 1
    assert sce.Result.from_json(result.to_json()).prefer == tuple(map(str, order))


@pytest.mark.parametrize("score", ["app", "app-cc", "pav"])
def test_forty_clones_take_a_handful_of_searches(score, monkeypatch):
    asked, reaching = [], tying.reaching
    monkeypatch.setattr(tying, "reaching", lambda *a: asked.append(a) or reaching(*a))
    election = sce.Election.from_approvals([range(40)], range(42))
    found = sce.ties(election, 20, 1, score=score)
    assert (len(found.series), found.complete, found.more) == (100, False, True)
    assert len(found.sometimes) == (42 if score == "app-cc" else 40)
    assert (found.always, found.unproved) == ((), ())
    assert len(asked) <= 1


def test_reorderings_are_one_tie_and_are_not_walked_through():
    election = sce.Election.from_approvals([[c] for c in range(16)], weights=range(1, 17))
    found = sce.ties(election, 1, 14, score="app")
    assert (len(found.series), found.complete, found.never) == (1, True, ("0", "1"))
    assert found.result.tied is False


def test_the_same_committees_for_other_numbers_of_terms_are_another_tie():
    found = sce.ties(sce.Election.from_approvals([["a", "b"]]), 1, 4, 3)
    assert sorted(terms_of(series, "a") for series in found.series) == [1, 2, 3]


def test_solve_tells_of_a_tie_that_it_sees_and_never_that_there_is_none():
    tied = sce.solve(sce.Election.from_approvals([["a", "b"], ["a", "b"], ["c"]]), 1, 1)
    assert tied.tied
    assert "It is tied" in str(tied)
    alone = sce.solve(sce.Election.from_approvals([["a", "b"], ["a"]]), 1, 1)
    assert alone.tied is None
    assert "tied" not in alone.to_json()


def test_what_is_not_settled_in_time_is_marked_unproved(monkeypatch):
    monkeypatch.setattr(tying, "reaching", lambda *_: (None, False))
    found = sce.ties(
        sce.Election.from_approvals([["a", "b"], ["c"], ["c"]], ["a", "b", "c", "d"]),
        2,
        1,
        score="app",
    )
    assert (found.complete, found.more) == (False, False)
    assert (found.always, found.sometimes, found.unproved) == ((), ("a", "b"), ("c", "d"))
    assert "There may be more." in found.sentences[0]


def test_no_tie_is_claimed_for_a_series_that_is_not_proved_best():
    guess = sce.Algorithm(
        "guess", lambda *_: sce.Outcome([[1]]), regimes=sce.Regime(guarantee="heuristic")
    )
    found = sce.ties(sce.Election.from_approvals([["a"], ["a", "b"]]), 1, 1, algorithm=guess)
    assert (found.complete, found.never, found.unproved) == (False, (), ("a", "b"))


def test_counting_shows_that_all_serve_where_nobody_can_be_spared(monkeypatch):
    monkeypatch.setattr("sce_core.engine.ties.tying.barring", None)
    clones = sce.Election.from_approvals([range(40)])
    found = sce.ties(clones, 20, 2, most=1)
    assert found.always == clones.candidates
    assert found.sentences[0] == "Several series tie for the best quality, 2, and one is listed."
