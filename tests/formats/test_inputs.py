"""Files shaped as tools export them give the model-labelled reading in expected.jsonl."""

import json
import shlex
from functools import partial
from pathlib import Path

import pytest

import sce_core as sce
from sce_core.cli import main
from tests.formats.answering import absences, outcomes, tally

INPUTS = Path(__file__).parent / "inputs"
CASES = [json.loads(line) for line in (INPUTS / "expected.jsonl").read_text("utf-8").splitlines()]
each_case = pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])


@each_case
def test_read_rightly_or_asked_about(case):
    path = INPUTS / case["file"]
    if "ballots" in case:
        read = partial(sce.read_roster, path, sce.read_election(INPUTS / case["ballots"]))
        summary, right = absences, (case["terms"], case["unavailable"])
    elif "tally" in case:
        read = partial(sce.read_election, path)
        summary, right = tally, (case["kind"], case["voters"], case["tally"])
    else:
        with pytest.raises((sce.InputError, sce.TooLargeError)):
            sce.read_election(path)
        return
    asked, ends = outcomes(read)
    assert asked <= ("may_refuse" in case)
    assert right in map(summary, ends)


@pytest.mark.parametrize("case", [c for c in CASES if "may_refuse" in c], ids=lambda c: c["file"])
def test_each_choice_can_be_pasted(case, capsys):
    def run(*more):
        roster = [INPUTS / case["ballots"], "--roster"] if "ballots" in case else []
        with pytest.raises(SystemExit) as ending:
            main(["read", *map(str, [*roster, INPUTS / case["file"]]), "--json", *more])
        out, err = capsys.readouterr()
        return ending.value.code, json.loads(out or "{}"), err

    code, answer, err = run()
    assert ("ballots" in answer) == (code == 0)
    for choice in answer.get("ambiguity", {}).get("choices", ()):
        assert choice["flags"] in err
        assert run(*shlex.split(choice["flags"]))[0] == 0
