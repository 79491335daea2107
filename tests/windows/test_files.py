"""Names outside ASCII, pipes, pasted options, and files that another program holds."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import sce_core

EXTENSIONS = [each.extensions[0] for each in sce_core.Registry().formats.values() if each.write]
SOLVE = "solve głosy.csv -k 2 -t 3"


def test_every_writer_keeps_the_names_and_passes_the_check(sce):
    Path("days.csv").write_text("name,2027-04-01,2027-04-02,2027-04-03\nAnn,yes,yes,yes\n", "utf-8")
    sce(
        f"{SOLVE} --roster days.csv", *(f"-oplan 計画{extension}" for extension in EXTENSIONS)
    ).ends()
    for extension in EXTENSIONS:
        path = Path(f"plan 計画{extension}")
        if extension in (".html", ".ics"):
            assert "李娜" in path.read_text("utf-8")
        else:
            assert json.loads(sce("check głosy.csv --json", path).ends().out)["legal"]


def test_a_model_is_written_under_any_name(sce):
    sce("model głosy.csv -k 2 -t 3", "-omodel 計画.lp").ends()
    assert "serves_Ann_1" in Path("model 計画.lp").read_text("utf-8")


def test_a_legacy_code_page_loses_no_name(sce):
    text = sce(SOLVE).ends().out
    assert "Zoë" in text
    assert r"\u0141ucja" in text
    committees = json.loads(sce(f"{SOLVE} --json").ends().out)["committees"]
    assert {"Łucja", "Zoë", "李娜", "Иван"} < {name for row in committees for name in row}


def test_a_closed_pipe_does_not_cost_the_file(sce):
    running = sce(f"{SOLVE} -o plan.json")
    running.stdout.close()
    assert "Traceback" not in running.stderr.read()
    assert json.loads(Path("plan.json").read_bytes())["status"] == "optimal"


def test_an_offered_option_can_be_pasted_into_cmd(sce):
    Path("poll.csv").write_text("Ann,Bo\nyes,no\nno,yes\nyes,It's so & so\n", "utf-8")
    choices = json.loads(sce("read poll.csv --json").ends(2).out)["ambiguity"]["choices"]
    assert "so & so" in choices[0]["flags"]
    line = f'"{sys.executable}" -m sce_core read poll.csv {choices[0]["flags"]}'
    subprocess.run(line, shell=True, check=True, stdin=subprocess.DEVNULL, timeout=600)


@pytest.mark.parametrize("word", ["", "a b", 'say "a b"', "a b\\", 'a\\"b', "a,b", "50%", "Ł"])
def test_a_quoted_word_arrives_as_it_was(word):
    asked = sce_core.Source(name="", data=b"").ask("", {"": {"use": word}})
    echo = f'"{sys.executable}" -c "import json, sys; print(json.dumps(sys.argv[1:]))"'
    line = f"{echo} {asked.ambiguity.choices[0].flags}"
    assert json.loads(subprocess.check_output(line, timeout=600)) == ["--use", word]


def test_a_star_in_an_option_is_not_a_pattern(sce):
    Path("stars.csv").write_text("Ann,Bo,*\nyes,no,yes\nno,yes,yes\nyes,no,yes\n", "utf-8")
    ran = sce('solve stars.csv -k 1 -t 1 --ignore "*" --json').ends()
    assert json.loads(ran.out)["committees"] == [["Ann"]]


def test_a_held_output_is_refused_before_the_search_and_a_held_input_is_read(sce, excel):
    Path("plan.xlsx").write_bytes(b"old")
    probe = "solve głosy.csv -k 1 -t 1 --plugin probes.py --algorithm waiting"
    with excel("głosy.csv"), excel("plan.xlsx"):
        assert "open in another program" in sce(f"{probe} -o plan.xlsx").ends(2).err
        assert not Path("started").exists()
        sce(probe).ends()


def test_an_output_that_is_opened_during_the_search_loses_nothing(sce, excel):
    for name in ("plan.xlsx", "plan-2.xlsx"):
        Path(name).write_bytes(b"old")
    running = sce(
        "solve głosy.csv -k 1 -t 3 --plugin probes.py --algorithm waiting -o plan.xlsx -o plan.csv"
    )
    running.until(Path("started").exists)
    with excel("plan.xlsx"):
        Path("go").touch()
        running.ends(2)
    assert "open in another program" in running.err
    assert "plan-3.xlsx instead" in running.err
    assert Path("plan.xlsx").read_bytes() == Path("plan-2.xlsx").read_bytes() == b"old"
    for name in ("plan-3.xlsx", "plan.csv"):
        sce(f"check głosy.csv {name}").ends()
