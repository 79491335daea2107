from hypothesis import assume, given
from hypothesis import strategies as st

import sce_core as sce
from tests.cases import APPROVAL, RANKED, cases


@given(cases(scores=APPROVAL + RANKED), st.sets(st.integers(0, 6), min_size=1, max_size=3))
def test_it_is_as_if_they_had_never_been_on_a_ballot(case, gone):
    left = [c for c in range(case.m) if c not in gone]
    assume(0 < len(left) < case.m)
    if case.score in RANKED:
        ballots = [[[c for c in tie if c in left] for tie in ballot] for ballot in case.ballots]
        expected = sce.Election.from_rankings(ballots, left, case.weights)
    else:
        ballots = [[c for c in ballot if c in left] for ballot in case.ballots]
        expected = sce.Election.from_approvals(ballots, left, case.weights)
    assert case.election.withdraw(gone & set(range(case.m))) == expected


def test_rankings_close_up_before_the_top_is_approved(tmp_path):
    (tmp_path / "a.csv").write_text(
        "1st choice,2nd choice,3rd choice\nAnn,Bo,Cy\nAnn,Cy,Bo\nBo,Ann,Cy\n"
    )
    election = sce.read_election(tmp_path / "a.csv", withdraw="ann", approve_top=1)
    assert (election.weights @ election.approvals).tolist() == [2, 1]
    assert (election.withdrawn, election.path) == ({"Ann": "Ann"}, str(tmp_path / "a.csv"))


def test_it_differs_from_a_limit_of_0():
    election = sce.Election.from_rankings(map(list, ["abc", "cba"]), weights=[3, 2])
    barred = sce.solve(election, 1, 1, score="plurality", roster=sce.Roster(limit={"a": 0}))
    withdrawn = sce.solve(election, 1, 1, score="plurality", withdraw="a")
    assert (barred.committees, withdrawn.committees) == ((("c",),), (("b",),))
    assert sce.check(election, withdrawn).same_election


def test_their_wishes_and_their_place_in_a_constraint_go_with_them(tmp_path):
    election = sce.Election.from_approvals([["Ann", "Bo", "Cy"], ["Bo"]])
    (tmp_path / "roster.csv").write_text("candidate,Mon\nAnn,must\nCy,\n")
    for counted in (election, election.withdraw("Ann")):
        roster = sce.read_roster(tmp_path / "roster.csv", counted)
        result = sce.solve(
            counted, 1, roster=roster, withdraw="Ann", constraint="together:candidates=Ann,Bo"
        )
        assert result.committees == (("Bo",),)
