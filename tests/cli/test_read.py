"""`sce read` shows what was understood."""

import json
from pathlib import Path

import pytest

import sce_core as sce
from sce_core.cli import main

INPUTS = Path(__file__).parents[1] / "formats" / "inputs"


@pytest.fixture
def read(capsys):
    def read(*arguments):
        with pytest.raises(SystemExit) as ending:
            main(["read", *(str(INPUTS / a) if "." in a else a for a in arguments)])
        assert ending.value.code == 0
        return capsys.readouterr().out

    return read


def pairs(found):
    return [(each["text"], each["meaning"]) for each in found]


def test_roles_words_counts_and_what_was_passed_over(read):
    found = json.loads(read("poll-ok-marks.csv", "--json"))
    ballots = found["ballots"]
    assert found["roster"] is None
    assert pairs(ballots["columns"])[:2] == [("", "detail"), ("Caspar", "candidate")]
    assert pairs(ballots["words"]) == [("OK", "yes"), ("", "no")]
    assert [c["count"] for c in ballots["candidates"]] == [4, 2, 3, 3]
    assert ballots["passed_over"][-1] == {"place": "row 11", "text": "Count", "meaning": "a total"}


def test_the_library_gives_the_same(read):
    election = sce.read_election(INPUTS / "ballots-2.csv")
    roster = sce.read_roster(INPUTS / "roster-extra-term.csv", election)
    shown = read("ballots-2.csv", "--roster", "roster-extra-term.csv", "--json")
    assert json.loads(shown) == sce.describe(election, roster)


def test_as_text(read):
    shown = " ".join(read("ballots-2.csv", "--roster", "roster-extra-term.csv").split())
    assert "Approvals Ada 3 Ben 2 Cleo 2 Dev 1 Eli 1" in shown
    assert "column E Notes detail (empty)" in shown
    assert "Ada cannot serve in Mon Ben must serve in Tue" in shown
    assert "Candidates with no row Cleo Dev Eli" in shown


def test_any_format(read):
    assert "First places #1 Club 3 Ben 2 Cleo 1" in " ".join(read("blt-hash-name.blt").split())


def test_a_tie_for_first_counts_and_a_blank_ballot_does_not():
    election = sce.Election.from_rankings([[["a", "b"]], [], ["c"]], ["a", "b", "c"], [2, 5, 1])
    assert [c["count"] for c in sce.describe(election)["ballots"]["candidates"]] == [2, 2, 1]
