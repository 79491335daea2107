"""Each figure of an explanation, against the brute force on the question that it stands for."""

import attrs
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import sce_core as sce
from tests.engine.test_ties import QUESTIONS, numbers
from tests.oracle_rules import CommitteeRow, SeriesRow

FEWER = settings(max_examples=settings().max_examples * 2 // 5)
PEOPLE = sce.Election.from_approvals(
    [["Ann", "Bo"], ["Ann"], ["Cy"], ["Di"], []], weights=[5, 2, 3, 1, 2]
)


def explained(question, **options):
    assume(question.optimum is not None)
    return question.case.ask(
        lambda election, *_, algorithm=None, **rules: sce.explain(
            election, question.solve(), **rules
        ),
        **question.options | options,
    )


def best_if(question, rule):
    return attrs.evolve(question, constraints=(*question.constraints, rule)).optimum


def best_with(question, c):
    return best_if(
        question, SeriesRow({(c, t): 1 for t in range(question.case.terms)}, {}, 1, None)
    )


@given(question=QUESTIONS, who=st.integers(0, 5))
@FEWER
def test_with_and_without_are_the_best_such_series(question, who):
    c = who % question.case.m
    why = explained(question, why=str(c)).candidates[str(c)]
    without = best_if(question, CommitteeRow({c: 1}, None, 0))
    for result, best, seated in (
        (why.with_them, best_with(question, c), True),
        (why.without_them, without, False),
    ):
        assert (result.status, result.quality) == (
            "infeasible" if best is None else "optimal",
            best,
        )
        if best is not None:
            assert question.legal(numbers(result.committees))
            assert any(str(c) in committee for committee in result.committees) == seated


def lifted(question, cost):
    if cost.wish is None:
        longest = question.case.terms + max(question.served.values(), default=0)
        if "in a row" not in cost.subject:
            return attrs.evolve(question, rest=1)
        lowered = {c: n for c, n in question.limit.items() if n < question.case.frequency}
        return attrs.evolve(
            question, case=attrs.evolve(question.case, frequency=longest), limit=lowered
        )
    kind, c = cost.wish.kind, int(cost.wish.candidate or 0)
    if kind == "constraint":
        specs = [getattr(rule, "spec", rule) for rule in question.options["constraint"]]
        pairs = zip(question.constraints, specs, strict=True)
        return attrs.evolve(
            question, constraints=tuple(r for r, s in pairs if s != cost.wish.constraint)
        )
    cell = {(c, (cost.wish.term or 0) - 1)}
    field, value = {
        "unavailable": ("no", question.no - cell),
        "must": ("must", question.must - cell),
        "limit": ("limit", {d: n for d, n in question.limit.items() if d != c}),
        "served": ("served", {d: n for d, n in question.served.items() if d != c}),
        "total": ("total", None),
        "min-run": ("min_run", 1),
    }[kind]
    return attrs.evolve(question, **{field: value})


@given(question=QUESTIONS)
@FEWER
def test_the_losers_are_the_nearest_and_each_cost_is_that_of_its_rule(question):
    found = explained(question)
    members = set().union(*numbers(found.result.committees))
    best = {c: best_with(question, c) for c in range(question.case.m) if c not in members}
    nearest = sorted((quality for quality in best.values() if quality is not None), reverse=True)
    assert len(found.losers) >= min(3, len(nearest))
    assert [loser.quality for loser in found.losers] == nearest[: len(found.losers)]
    assert all(
        loser.proved and loser.quality == best[int(loser.candidate)] for loser in found.losers
    )
    for cost in found.costs:
        assert cost.quality == lifted(question, cost).optimum
        assert cost.proved
    assert str(found)


def test_members_and_voters():
    found = sce.explain(PEOPLE, sce.solve(PEOPLE, 2, 2, 2))
    assert found.adds == ({"Ann": 7, "Cy": 3},) * 2
    assert found.unrepresented == ((2, ()), (1, ("Di",)))
    assert "Represented in no term: 3 of 13 voters." in str(found)


def test_an_opaque_score_is_only_called_on_full_committees():
    def score(_, committee):
        first, second = committee
        return 10 * first + second

    found = sce.explain(PEOPLE, sce.solve(PEOPLE, 2, 1, score=score), score=score)
    assert found.adds == ({"Cy": 20, "Di": 21},)


def test_the_rules_that_forbid_a_candidate_are_named():
    roster = sce.Roster(terms=["Mon", "Tue"], unavailable={"Bo": "Mon"}, must={"Ann": "Tue"})
    result = sce.solve(
        PEOPLE, 2, 2, 2, roster=roster, constraint="apart:candidates=Ann,Bo", total=2
    )
    with_them = sce.explain(PEOPLE, result, "bo").candidates["Bo"].with_them
    assert with_them.reason == (
        "No series can seat Bo. These rules forbid it: "
        "at most one of Ann and Bo serves in a term (apart:candidates=Ann,Bo); "
        "Ann must serve in Tue; Bo cannot serve in Mon."
    )


def test_a_claim_of_optimality_in_a_file_is_not_believed():
    forged = attrs.evolve(sce.solve(PEOPLE, 1, 1), committees=(("Di",),))
    found = sce.explain(PEOPLE, forged, "Ann")
    assert (found.result.status, found.result.quality, found.best.quality) == ("feasible", 1, 7)
    assert found.candidates["Ann"].without_them.quality == 5
    assert "A better series exists" in str(found)


def test_a_replanned_series_is_held_against_those_with_as_few_changes():
    kept = sce.solve(PEOPLE, 1, 2, keep=[["Di"], ["Di"]])
    found = sce.explain(PEOPLE, kept, "Di")
    assert (found.result.status, found.best.quality) == ("optimal", 8)
    assert "at most 1 change" in found.candidates["Di"].without_them.reason


def test_out_of_time_every_figure_says_that_it_is_not_proved():
    found = sce.explain(PEOPLE, sce.solve(PEOPLE, 1, 2), time_limit=1e-9)
    assert found.result.status == "feasible"
    assert not any(each.proved for each in (*found.losers, *found.costs))
    assert "not proved" in str(found)


@pytest.mark.parametrize(
    ("schedule", "why", "message"),
    [([["Ann"], ["Ann"]], (), "Only a legal series"), ([["Ann"]], "Anne", "Did you mean 'Ann'")],
)
def test_refusals(schedule, why, message):
    with pytest.raises(sce.InputError, match=message):
        sce.explain(PEOPLE, schedule, why, frequency=1)
