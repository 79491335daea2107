import attrs
import pytest
from hypothesis import given, settings

import sce_core as sce
from sce_core.engine import conflicts
from tests.solvers.brute import Rostered, rostered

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


def with_only(question, wishes):
    def cells(wanted):
        return {(c, term) for kind, c, term in wishes if kind == wanted}

    f = question.case.frequency
    limit = {c: n for c, n in question.limit.items() if n > f or (c, 0) in cells("limit")}
    served = {c: n for c, n in question.served.items() if (c, 0) in cells("served")}
    return Rostered(question.case, cells("unavailable"), cells("must"), limit, served)


@pytest.mark.parametrize("algorithm", ["exhaustive", "local-search"])
@given(question=rostered(scores=("app",), aggregators=("util",), most=6, terms=4))
@settings(max_examples=settings().max_examples // 2)
def test_the_set_collides_and_needs_every_wish(algorithm, question):
    while question.optimum is not None:
        # Close seats until nothing fits, which leaves a collision that is only just one.
        committees = question.solve("exhaustive").committees
        term = len(question.no) % question.case.terms
        question = attrs.evolve(question, no=question.no | {(int(committees[term][0]), term)})
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(conflicts, "_short_term", lambda _: None)
        result = question.solve(algorithm)
    assert result.status == "infeasible"
    found = [(w.kind, int(w.candidate), (w.term or 1) - 1) for w in result.conflict]
    assert with_only(question, found).optimum is None
    for wish in found:
        assert with_only(question, set(found) - {wish}).optimum is not None


def test_one_long_absence_is_preferred_to_many_scattered_ones():
    election = sce.Election.from_approvals([[0]], range(24))
    scattered = {c: [t + 1 for t in range(12) if (c + t) % 3] for c in range(23)}
    result = sce.solve(
        election, 2, 12, roster=sce.Roster(unavailable=scattered | {23: range(1, 13)})
    )
    assert result.reason.startswith("These wishes collide: 23 cannot serve in term 1 to term 12. ")
