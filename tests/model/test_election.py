import random

import numpy as np
import pytest
from hypothesis import given

import sce_core as sce
from tests import oracle
from tests.cases import RANKED, cases


@given(cases(scores=RANKED))
def test_positions_follow_the_convention(case):
    expected = {}
    for ballot, weight in zip(case.ballots, case.weights, strict=True):
        row = tuple(oracle.position(ballot, c, case.m) for c in range(case.m))
        expected[row] = expected.get(row, 0) + weight
    election = case.election
    rows = map(tuple, election.positions.tolist())
    assert dict(zip(rows, election.weights.tolist(), strict=True)) == expected


def test_ranks_may_tie_and_skip():
    election = sce.Election.from_array([[5, 0, 1, 5, 9]], "ranked")
    assert election.positions.tolist() == [[3, 5, 1, 3, 4]]


@pytest.mark.parametrize("algorithm", ["auto", "price-and-search", "exhaustive"])
@pytest.mark.parametrize("seed", range(4))
def test_weights_repeats_and_voter_order_give_one_series(algorithm, seed):
    rng = random.Random(seed)
    ballots = [rng.sample("abcdefgh", 8) for _ in range(5)]
    weights = [rng.randint(1, 3) for _ in ballots]
    repeated = [b for b, weight in zip(ballots, weights, strict=True) for _ in range(weight)]
    rng.shuffle(repeated)
    one, other = (
        sce.solve(election, 2, 5, 2, algorithm=algorithm)
        for election in (
            sce.Election.from_rankings(ballots, weights=weights),
            sce.Election.from_rankings(repeated),
        )
    )
    assert one == other


@pytest.mark.parametrize("algorithm", ["auto", "price-and-search", "exhaustive"])
@pytest.mark.parametrize("heavier", ["a", "b"])
def test_huge_weights_one_apart_are_told_apart(algorithm, heavier):
    weights = [2**40 + (name == heavier) for name in "ab"]
    election = sce.Election.from_approvals([["a"], ["b"]], weights=weights)
    result = sce.solve(election, 1, 3, 2, algorithm=algorithm)
    assert (result.status, result.quality) == ("optimal", 3 * 2**40 + 2)
    assert result.committees.count((heavier,)) == 2


def test_totals_too_large_are_refused():
    with pytest.raises(sce.TooLargeError, match="too large to handle exactly"):
        sce.Election.from_approvals([["a"], ["b"]], weights=[2**63, 1])
    election = sce.Election.from_rankings([range(200)], weights=[2**52])
    for score in ("cc", "borda"):
        with pytest.raises(sce.TooLargeError, match="too large to handle exactly"):
            sce.solve(election, 2, 2, score=score)


def test_a_weighted_total_never_overflows():
    election = sce.Election.from_approvals([["a"], ["b"]], weights=[2**52, 2**52])
    assert election.total(np.array([2**40, 2**40])) == 2**93


def test_empty_ballots_are_voters():
    election = sce.Election.from_approvals([[], ["a"], []], ["a", "b"])
    assert election.voters == 3
    assert sce.solve(election, 1, 1, score="tr-cc:gamma=1/2").quality == 0
    assert sce.solve(election, 1, 1, score="tr-cc:gamma=1/3").quality == 1


def test_a_candidate_ranked_twice_keeps_the_better_place():
    with pytest.warns(sce.SceWarning, match="twice"):
        election = sce.Election.from_rankings([["a", "b", "a", "c"]])
    assert election.positions.tolist() == [[1, 2, 3]]


def test_a_tie_that_straddles_the_cut_is_not_approved():
    election = sce.Election.from_rankings([["a", ["b", "c"], "d"]]).approve_top(2)
    assert election.approvals.tolist() == [[True, False, False, False]]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([["ann", "boo"]], ["ann", "bo"]), "Ballot 1 names 'boo'.*Did you mean 'bo'"),
        ((["ann"],), "Ballot 1 must be a list"),
        (([["a"]], ["a", "a"]), "listed 2 times"),
        (([], ["a"]), "at least one ballot"),
        (([[]],), "at least one candidate"),
        (([["a"]], None, [1.5]), "Weight 1 must be a whole number"),
        (([["a"]], None, [-1]), "Weight 1 must be a whole number"),
        (([["a"]], None, [1, 2]), "1 ballots but 2 weights"),
    ],
)
@pytest.mark.parametrize("build", [sce.Election.from_approvals, sce.Election.from_rankings])
def test_bad_ballots_are_refused_by_cause(build, arguments, message):
    with pytest.raises(sce.InputError, match=message):
        build(*arguments)
