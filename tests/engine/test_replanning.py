"""`keep` and `changes`, against the brute force with the same limit as a plain function."""

import importlib

import attrs
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sce_core as sce
from sce_core.engine.asking import pursuing
from tests.engine.test_ties import QUESTIONS, numbers
from tests.oracle_rules import Opaque

PEOPLE = sce.Election.from_approvals([["Ann", "Bo", "Cy"], ["Ann", "Bo"], ["Ann"], ["Di"]])


def changed(series, old):
    return sum(c not in before for new, before in zip(series, old, strict=True) for c in new)


@given(question=QUESTIONS, rng=st.randoms(use_true_random=True))
@settings(max_examples=settings().max_examples // 2)
def test_the_fewest_changes_and_the_best_within_a_limit(question, rng):
    case = question.case
    sizes = [case.size] * 4 + [case.size - 1, min(case.size + 1, case.m)]
    old = [rng.sample(range(case.m), rng.choice(sizes)) for _ in range(case.terms)]

    def within(most):
        rule = Opaque(lambda series: changed(series, old) <= most)
        return attrs.evolve(question, constraints=(*question.constraints, rule))

    limit, seats = rng.randint(0, 4), case.size * case.terms
    fewest = next((n for n in range(seats) if within(n).optimum is not None), seats)
    for asked, most in ((None, fewest), (limit, limit)):
        result = question.solve(keep=old, changes=asked)
        within(most).assert_sound(result)
        assert result.status in ("optimal", "infeasible")
        if result.committees:
            made = sum(len(change.joins) for change in result.changed)
            assert made == changed(numbers(result.committees), old)
        assert sce.Result.from_json(result.to_json()) == result


def test_changes_that_are_not_proved_fewest_are_not_called_optimal(monkeypatch):
    monkeypatch.setattr(pursuing, "any_of", lambda *_: (None, False))
    result = sce.solve(PEOPLE, 1, 3, keep=[["Di"]] * 3)
    assert result.status == "feasible"
    assert "not proved that" in result.reason


def test_terms_are_matched_by_name_when_planning_again_halfway():
    week = sce.Roster(terms=["Mon", "Tue", "Wed"], must={"Di": "Tue", "Cy": "Wed"})
    before = sce.solve(PEOPLE, 1, roster=week, score="app")
    later = sce.Roster(terms=["Tue", "Wed", "Thu"], limit={"Ann": 0}, served={"Ann": 1})
    with pytest.warns(sce.SceWarning, match="does not have Thu"):
        after = sce.solve(PEOPLE, 1, roster=later, score="app", keep=before)
    assert (after.committees, after.changed) == ((("Di",), ("Cy",), ("Bo",)), ())


def test_too_few_changes_are_named_as_what_collides():
    result = sce.solve(PEOPLE, 1, 3, keep=[["Di"]] * 3, changes=1)
    assert result.status == "infeasible"
    assert "there is at most 1 change (--changes)" in result.reason
    assert result.reason.endswith("Leave out --changes to make as few as are needed.")


def test_terms_that_are_over_are_not_forgotten_in_silence():
    later = sce.Roster(terms=["Tue"])
    before = sce.solve(PEOPLE, 1, roster=sce.Roster(terms=["Mon", "Tue"], must={"Di": "Mon"}))
    with pytest.warns(sce.SceWarning, match="before Tue are left out.*`served` for Di"):
        sce.solve(PEOPLE, 1, roster=later, keep=before)


def test_someone_who_has_withdrawn_is_shown_as_leaving():
    people = sce.Election.from_approvals([["1"], ["2"], ["1"]], names={"1": "Ann", "2": "Bo"})
    result = sce.solve(people, 1, 1, keep=[["ann"]], withdraw="Ann")
    assert result.to_json()["changed"] == [{"term": 1, "leaves": ["1"], "joins": ["2"]}]
    assert "Term 1: Ann out, Bo in" in str(sce.Result.from_json(result.to_json()))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"changes": 1}, "Give --keep"),
        ({"keep": [["Anne"], ["Bo"]]}, "Did you mean 'Ann'"),
        ({"keep": [["Ann"]] * 3}, "It has 3 terms, and the question has 2"),
        ({"keep": [["Ann"], ["Bo"]], "changes": -1}, "at least 0"),
        ({"keep": ["Ann", "Bo"]}, "list of lists"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(sce.InputError, match=message):
        sce.solve(PEOPLE, 1, 2, **options)


def test_those_who_had_withdrawn_stay_out():
    before = sce.solve(PEOPLE, 1, 1, withdraw="Ann")
    after = sce.solve(PEOPLE, 1, 1, keep=before, withdraw="Bo")
    assert set(after.withdraw) == {"Ann", "Bo"}
    assert after.committees != (("Ann",),)


@pytest.mark.parametrize(
    "step", ["asking.criteria.keeping", "solving.question_of", "reasons.explaining.Explanation"]
)
def test_ctrl_c_between_two_searches_still_gives_an_answer(monkeypatch, step):
    module, name = step.rsplit(".", 1)
    module = importlib.import_module(f"sce_core.engine.{module}")
    real, pending = getattr(module, name), [KeyboardInterrupt]

    def once(*arguments, **keywords):
        if pending:
            raise pending.pop()
        return real(*arguments, **keywords)

    monkeypatch.setattr(module, name, once)
    result = sce.solve(PEOPLE, 1, 3, keep=[["Di"]] * 3)
    assert sce.explain(PEOPLE, result).result.committees == result.committees != ()
    assert not pending
