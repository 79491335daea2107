"""Correcting the candidates gives the election of ballots that were corrected one by one."""

import random

import pytest

import sce_core as sce

NAMES = list("abcde")


def drawn(seed):
    draw = random.Random(seed)
    rename = {old: draw.choice([*NAMES, "new"]) for old in draw.sample(NAMES, draw.randint(1, 3))}
    ids = [*dict.fromkeys(rename.get(name, name) for name in NAMES), "added"]
    ballots = [draw.sample(NAMES, draw.randint(1, 4)) for _ in range(12)]
    return draw, rename, ids, ballots


@pytest.mark.parametrize("build", [sce.Election.from_approvals, sce.Election.from_rankings])
def test_a_ballot_that_names_both_counts_once_and_at_the_better_place(build):
    for seed in range(100):
        _, rename, ids, ballots = drawn(seed)
        corrected = [list(dict.fromkeys(rename.get(n, n) for n in ballot)) for ballot in ballots]
        assert build(ballots, NAMES).amended(rename=rename, add=["added"]) == build(corrected, ids)


def test_the_higher_rating_counts():
    for seed in range(100):
        draw, rename, ids, ballots = drawn(seed)
        ratings = [{name: draw.randint(1, 5) for name in ballot} for ballot in ballots]
        rising = (sorted(ballot.items(), key=lambda pair: pair[1]) for ballot in ratings)
        corrected = [{rename.get(name, name): n for name, n in ballot} for ballot in rising]
        amended = sce.Election.from_ratings(ratings, NAMES).amended(rename=rename, add=["added"])
        assert amended.rated == sce.Election.from_ratings(corrected, ids).rated


def test_whoever_is_merged_into_keeps_their_name_and_a_clash_is_refused():
    election = sce.Election.from_approvals([["1"], ["2"]], names={"1": "Ann", "2": "Anne"})
    assert election.amended(rename={"2": "1"}).names == {"1": "Ann"}
    with pytest.raises(sce.InputError, match="'1'"):
        election.amended(add=["1"])
    with pytest.raises(sce.InputError, match="first"):
        election.withdraw("Ann").amended(add=["Cy"])


@pytest.mark.parametrize(("text", "value"), [("true", True), ("False", False), ("no", False)])
def test_a_switch_in_a_spec_is_read_as_a_word(text, value):
    score = sce.Score("s", lambda election, committee, flag: 0, parameters={"flag": bool})
    assert score.configure(flag=text).arguments == {"flag": value}
    with pytest.raises(sce.InputError, match="true or false"):
        score.configure(flag="maybe")
