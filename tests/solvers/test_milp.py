import attrs
import pytest
from hypothesis import given, settings

import sce_core as sce
from sce_solvers.milp import programme
from tests.cases import APPROVAL, FORMS, RANKED, Case, cases
from tests.oracle_rules import SeriesRow
from tests.solvers.brute import Rostered, from_any_series, questions

FORMED = (*APPROVAL, *RANKED)
HUGE = 2**40


@given(cases(scores=FORMED, terms=5))
@settings(max_examples=settings().max_examples // 2)
def test_agrees_with_brute_force_or_claims_no_proof(case):
    with from_any_series():
        result = case.solve("milp")
    case.assert_sound(result)
    assert result.status == "optimal" or max(case.weights) >= HUGE


@given(cases(scores=FORMED, terms=5))
@settings(max_examples=settings().max_examples // 5)
def test_decides_a_quality(case):
    attrs.evolve(case, weights=[weight % 7 + 1 for weight in case.weights]).assert_exact("milp")


def test_every_declared_rule():
    for question in questions(150, scores=FORMED + FORMS, terms=5, most=6):
        with from_any_series():
            result = question.solve("milp")
        if result.status != "unknown":
            question.assert_sound(result)
        assert result.status in ("optimal", "infeasible") or "floating point" in result.reason


@pytest.mark.parametrize("served", [0, 2])
@pytest.mark.parametrize("min_run", [1, 2])
def test_totals_are_rows_that_count_the_past(served, min_run):
    election = sce.Election.from_approvals([["a"]] * 9 + [["b"]] * 3 + [["c"], ["d"]])
    roster = sce.Roster(served={"a": served}, min_total={"d": 2})
    rules = {"rest": 1, "total": 4, "min_run": min_run, "roster": roster, "score": "app"}
    with from_any_series():
        result = sce.solve(election, 1, 10, 3, **rules, algorithm="milp")
    loads = [sum(who in members for members in result.committees) for who in "ab"]
    assert (result.status, loads) == ("optimal", [4 - served, 4])


def test_a_row_too_large_for_floats_is_made_weaker_and_never_stronger():
    row = SeriesRow({(0, 0): 2**30 + 1, (1, 1): 2**30 + 2, (2, 0): 2**31}, most=2**31 + 3)
    question = Rostered(Case(3, 1, 2, 1, "app", "util", [[0], [1]], [5, 3]), no={(0, 1)})
    with from_any_series():
        result = attrs.evolve(question, constraints=(row,)).solve("milp")
    assert (result.status, result.quality) == ("optimal", 8)


def near_tie(aggregator, extra):
    ballots = [[0, 1], [1, 2], [2, 3], [3, 4], [4, 0]]
    return Case(5, 2, 2, 1, "app-cc", aggregator, ballots, [HUGE + n for n in extra])


@pytest.mark.parametrize("aggregator", ["util", "egal"])
def test_weights_that_floats_cannot_tell_apart_get_a_bound_and_no_proof(aggregator):
    case = near_tie(aggregator, [0, 1, 0, 0, 1])
    with from_any_series():
        result = case.solve("milp")
    case.assert_sound(result)
    assert result.status == "feasible"
    assert "floating point" in result.reason
    assert result.bound < result.quality * 1.0001
    automatic = case.solve(roster=sce.Roster(limit={0: 2}))
    assert automatic.status == "optimal"
    assert automatic.algorithm != "milp"


@pytest.mark.parametrize("aggregator", ["util", "egal"])
def test_a_common_factor_does_not_count_as_large(aggregator):
    with from_any_series():
        near_tie(aggregator, [0, HUGE, 0, 0, 0]).assert_exact("milp")


def test_a_threshold_between_two_huge_totals():
    # Candidate 0 misses half of the voters by one.
    case = Case(2, 1, 2, 1, "tr-cc:gamma=1/2", "util", [[0], [1]], [HUGE, HUGE + 1])
    with from_any_series():
        result = case.solve("milp")
    case.assert_sound(result)
    assert result.status == "feasible"


def test_a_separate_process_gives_the_same_answer(monkeypatch):
    monkeypatch.setattr(programme, "run_here", lambda *given: programme.run_apart(*given[:3]))
    case = Case(6, 2, 3, 2, "pav", "util", [[0, 1], [1, 2, 5], [3], [4, 5]], [3, 4, 2, 5])
    with from_any_series():
        result = case.solve("milp")
    assert (result.status, result.quality) == ("optimal", case.optimum)


def test_long_runs():
    case = Case(3, 1, 30, 14, "app", "util", [[0], [1], [2]], [9, 5, 1])
    with from_any_series():
        result = case.solve("milp", roster=sce.Roster(unavailable={0: [11, 23]}))
    # Candidate 0 has terms 1 to 10 or 12 to 22, and candidate 1 then 14 or 11 terms.
    assert (result.status, result.quality) == ("optimal", 9 * 10 + 5 * 14 + 6)


def test_a_row_is_divided_by_its_common_factor():
    row = SeriesRow({(0, 0): 4, (0, 1): 4, (0, 2): 4}, most=11)
    question = Rostered(Case(2, 1, 3, 3, "app", "util", [[0]]), constraints=(row,))
    with from_any_series():
        question.assert_exact("milp")
