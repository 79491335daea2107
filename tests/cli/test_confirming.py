"""`sce model` and `sce check --optimal`, as commands."""

import json
import shutil
from pathlib import Path

import pytest

QUESTION = "workshop.csv -k 3 -f 2 --roster workshop-roster.csv"
CHECK = "check workshop.csv edited.csv -f 2 --roster workshop-roster.csv --optimal"
WORSE = ["Mon,Bruno,Chen,Dalia", "Tue,Bruno,Dalia,Goran", "Wed,Amara,Bruno,Emil"]


def edit(rows):
    Path("edited.csv").write_text("\n".join(["Term,Member 1,Member 2,Member 3", *rows]))


@pytest.mark.parametrize("saved", ["a.json", "a.xlsx", "a.csv"])
def test_what_solve_proved_is_confirmed(sce, saved):
    sce(f"solve {QUESTION} -o {saved}")
    run = sce(f"check workshop.csv {saved} --optimal --threads 1 --algorithm milp")
    assert (run.code, run.out.splitlines()[-1]) == (0, "Proved optimal: no better series exists.")


@pytest.mark.parametrize("saved", ["b.json", "b.xlsx", "b.csv"])
@pytest.mark.parametrize("more", ["", "--from Tue", "--changes 1", "--withdraw Emil"])
def test_a_series_that_was_planned_again_is_compared_as_it_was_made(sce, saved, more):
    edit(WORSE)
    assert sce(f"solve {QUESTION} --keep edited.csv {more} -o {saved}").code == 0
    run = sce(f"check workshop.csv {saved} --optimal")
    assert run.code == 0
    assert "Changes are counted from the schedule" in run.out
    assert ("The terms before Tue are history" in run.out) == ("from" in more)


def test_a_better_series_is_shown(sce):
    edit(WORSE)
    run = sce(CHECK)
    assert run.code == 1
    assert "Not optimal: a better series has quality 28, against 26." in run.out
    assert "Members" in run.out
    plain, found = (json.loads(sce(f"{line} --json").out) for line in (CHECK[:-10], CHECK))
    assert {key: found[key] for key in plain} == plain
    assert (found["optimal"], found["better"]["quality"]) == (False, 28)


def test_an_illegal_series_is_not_searched_from(sce):
    edit([*WORSE[:2], "Wed,Amara,Bruno"])
    run = sce(CHECK)
    assert (run.code, "Not optimal, as it is not legal." in run.out) == (1, True)


def test_no_verdict_has_its_own_exit_code(sce):
    sce(f"solve {QUESTION} -o a.json")
    run = sce("check workshop.csv a.json --optimal --time-limit 1e-9")
    assert run.code == 3
    assert "No verdict" in run.out
    assert "Time ran out." in run.out


def test_a_model_takes_its_question_from_a_kept_schedule(sce):
    sce(f"solve {QUESTION} -o a.json")
    run = sce("model workshop.csv --keep a.json --from Tue --withdraw Farah -o a.mps")
    assert (run.code, "is held at 1, which is proved least" in run.out) == (0, True)
    text = Path("a.mps").read_text()
    assert "serves_Amara_3" in text
    assert "serves_Amara_1" not in text
    assert "Farah" not in text


def test_a_model_is_not_written_over_an_input_or_in_another_format(sce):
    shutil.copy("workshop.csv", "ballots.lp")
    run = sce("model ballots.lp --format csv -k 1 -t 2 -o ballots.lp")
    assert (run.code, "is an input" in run.err) == (2, True)
    run = sce(f"model {QUESTION} -o a.txt")
    assert (run.code, "Use .lp or .mps." in run.err) == (2, True)
