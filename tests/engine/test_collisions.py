import attrs
import pytest
from hypothesis import given

import sce_core as sce
from tests.solvers.brute import TENURES, Rostered, ruled

PEOPLE = sce.Election.from_approvals([["Ann"]], ["Ann", "Bo", "Cy", "Di", "Ed", "Flo", "Gus"])
DAYS = ("Mon", "Tue", "Wed")
RELAX = "Relax at least one of them."
FRAME = (
    "7 candidates cannot fill 3 terms of 3 members, each in one unbroken run of at most 2 terms."
)


@pytest.mark.parametrize("algorithm", ["exhaustive", "milp", "branch-and-price", "local-search"])
@pytest.mark.parametrize(
    ("wishes", "reason"),
    [
        (
            {"unavailable": dict.fromkeys(["Cy", "Di", "Ed", "Flo", "Gus"], "Tue")},
            "Tue needs 3 members and only Ann and Bo can serve.",
        ),
        (
            {"must": {"Bo": ["Mon", "Wed"], "Cy": "Tue"}, "unavailable": {"Ann": "Mon"}},
            f"These wishes collide: Bo must serve in Mon and Wed. With them, {FRAME} {RELAX}",
        ),
        (
            {"must": {"Ann": "Tue"}, "served": {"Ann": 1, "Bo": 1}, "limit": {"Cy": 1}},
            "These wishes collide: Ann has already served 1 term; Ann must serve in Tue. "
            f"With them, {FRAME} {RELAX}",
        ),
        (
            {"limit": {"Ann": 0}, "unavailable": {"Bo": ["Mon", "Wed"], "Cy": "Tue"}},
            "These wishes collide: Ann has a limit of 0; Bo cannot serve in Mon and Wed. "
            f"With them, {FRAME} {RELAX}",
        ),
    ],
)
def test_the_reason_names_only_what_collides(algorithm, wishes, reason):
    result = sce.solve(
        PEOPLE, 3, 3, 2, roster=sce.Roster(terms=DAYS, **wishes), algorithm=algorithm
    )
    assert (result.status, result.reason) == ("infeasible", reason)


def test_too_few_candidates_is_not_blamed_on_a_wish():
    result = sce.solve(PEOPLE, 4, 3, 2, roster=sce.Roster(unavailable={"Ann": 2}))
    assert result.reason.startswith("7 candidates cannot fill 3 terms of 4 members")
    assert "Raise --frequency" in result.reason


def test_namesakes_are_told_apart():
    election = sce.Election.from_approvals(
        [[1]], [1, 2, 3], names={"1": "Al", "2": "Al", "3": "Cy"}
    )
    result = sce.solve(election, 1, 1, roster=sce.Roster(must={"2": 1, "3": 1}))
    assert "Al [2] and Cy must serve in term 1" in result.reason


def with_only(question, wishes, served=False):
    """With `served`, all terms served before stay, as they can help to complete a run."""

    def cells(kind):
        return {(int(w.candidate), (w.term or 1) - 1) for w in wishes if w.kind == kind}

    f, specs = question.case.frequency, {wish.constraint for wish in wishes}
    given = zip(question.constraints, question.options["constraint"], strict=True)
    return Rostered(
        question.case,
        cells("unavailable"),
        cells("must"),
        {c: n for c, n in question.limit.items() if n > f or (c, 0) in cells("limit")},
        {c: n for c, n in question.served.items() if served or (c, 0) in cells("served")},
        question.rest,
        question.total if sce.Wish("total") in wishes else None,
        question.min_run if sce.Wish("min-run") in wishes else 1,
        tuple(rule for rule, own in given if getattr(own, "spec", own) in specs),
    )


@pytest.mark.parametrize("algorithm", ["exhaustive", "local-search"])
@given(
    question=ruled(
        ("roster", "roster", "min-run", *TENURES, "together", "committee-row"),
        **{"scores": ("app",), "aggregators": ("util",), "most": 6, "terms": 4},
    )
)
def test_the_set_collides_and_needs_every_wish(algorithm, question):
    while question.optimum is not None:
        # Close seats until nothing fits, which leaves a collision that is only just one.
        committees = question.solve("exhaustive").committees
        term = len(question.no) % question.case.terms
        question = attrs.evolve(question, no=question.no | {(int(committees[term][0]), term)})
    result = question.solve(algorithm)
    assert result.status == "infeasible"
    found = set(result.conflict)
    assert with_only(question, found).optimum is None
    assert with_only(question, found, served=True).optimum is None
    for wish in found:
        rest = [with_only(question, found - {wish}, served) for served in (False, True)]
        assert any(each.optimum is not None for each in rest)


def test_terms_served_that_complete_a_run_do_not_get_the_run_blamed():
    roster = sce.Roster(served={"a": 1}, must={"c": 3}, limit={"c": 0})
    result = sce.solve(
        sce.Election.from_approvals([list("abc")]), 1, 3, 2, min_run=2, roster=roster
    )
    assert set(result.conflict) == {sce.Wish("limit", "c"), sce.Wish("must", "c", 3)}


def test_one_long_absence_is_preferred_to_many_scattered_ones():
    election = sce.Election.from_approvals([[0]], range(24))
    scattered = {c: [t + 1 for t in range(12) if (c + t) % 3] for c in range(23)}
    result = sce.solve(
        election, 2, 12, roster=sce.Roster(unavailable=scattered | {23: range(1, 13)})
    )
    assert result.reason.startswith("These wishes collide: 23 cannot serve in term 1 to term 12. ")
