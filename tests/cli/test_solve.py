import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from sce_core import __version__

WORKSHOP = "workshop.csv -k 3 -t 3 -f 2"


def test_for_people(sce):
    run = sce(f"solve {WORKSHOP}")
    assert run.code == 0
    assert "Amara" in run.out
    assert "proved optimal" in run.out
    assert "a grid of marks, 8 candidates, 12 voters" in run.err
    assert "Ignored columns: 'topic'" in run.err


def test_json_is_alone_and_the_form_export_agrees(sce):
    grid = json.loads(sce(f"solve {WORKSHOP} --json").out)
    form = json.loads(sce("solve form-export.csv -k 3 -t 3 -f 2 --json").out)
    assert grid["status"] == "optimal"
    assert grid["quality"] == grid["bound"] == sum(grid["scores"])
    assert (form["committees"], form["digest"]) == (grid["committees"], grid["digest"])


def test_standard_input(sce, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"Ann,Bo\n2,1\n")))
    run = sce("solve - --format csv --approve-top 1 -k 1 -t 1 --json")
    assert json.loads(run.out)["committees"] == [["Bo"]]
    assert "Read standard input" in run.err


def test_an_impossible_request_says_what_would_help(sce):
    Path("old.csv").write_text("kept")
    run = sce("solve workshop.csv -k 3 -t 3 -o old.csv -o why.html")
    assert run.code == 1
    assert "9 candidates; the election has 8. Use --frequency 2" in run.out
    assert Path("old.csv").read_text() == "kept"
    assert "old.csv is not written" in run.err
    assert "No schedule is possible" in Path("why.html").read_text("utf-8")


def test_a_quality_is_decided(sce):
    best = json.loads(sce(f"solve {WORKSHOP} --json").out)["quality"]
    assert [sce(f"solve {WORKSHOP} --quality {q}").code for q in (best, best + 1)] == [0, 1]


def test_no_answer_exits_3(sce):
    Path("idle.py").write_text(
        "import sce_core as sce\n"
        "@sce.hookimpl\n"
        "def sce_algorithms():\n"
        "    regime = sce.Regime(guarantee='heuristic')\n"
        "    return [sce.Algorithm('idle', lambda p, c: sce.Outcome(), regimes=regime)]\n"
    )
    run = sce(f"solve {WORKSHOP} --plugin idle.py --algorithm idle --json")
    assert (run.code, json.loads(run.out)["status"]) == (3, "unknown")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve workshp.csv -k 1 -t 1", "no such file. Did you mean 'workshop.csv'?"),
        ("solve . -k 1 -t 1", "is a folder"),
        ("solve - -k 1 -t 1", "Give --format"),
        ("solve workshop.csv -k 1", "Give --terms"),
        ("solve workshop.csv -k 0 -t 1", "--size must be"),
        ("solve workshop.csv -k 1 -t 1000000000", "limit of 100,000"),
        (f"solve {WORKSHOP} --score pva", "The scores are app, app-cc"),
        (f"solve {WORKSHOP} --score borda", "approval"),
        (f"solve {WORKSHOP} --layout wide", "--layout must be"),
        (f"solve {WORKSHOP} --ignore nobody", "is not a column"),
        ("solve workshop.csv -k 3 -t 4 -f 2 --roster workshop-roster.csv", "roster has 3 terms"),
    ],
)
def test_bad_input_exits_2(sce, line, message):
    run = sce(line)
    assert (run.code, run.out) == (2, "")
    assert message in run.err.splitlines()[-1]


@pytest.mark.parametrize(
    ("output", "message"),
    [
        ("workshop.csv", "is an input"),
        ("twin.csv", "is an input"),
        ("workshop-roster.csv", "is an input"),
        ("nowhere/a.csv", "folder does not exist"),
        ("a.pdf", "Use .csv, .htm, .html, .ics, .json or .xlsx"),
        (".", "is a folder"),
    ],
)
def test_a_bad_output_is_caught_first(sce, output, message):
    os.link("workshop.csv", "twin.csv")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    run = sce(f"solve {WORKSHOP} --roster workshop-roster.csv -o {output}")
    assert (run.code, run.out) == (2, "")
    assert message in run.err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_roster_names_the_terms_everywhere(sce):
    run = sce(
        "solve workshop.csv -k 3 -f 2 --roster workshop-roster.csv -o a.csv -o a.html -o a.json"
    )
    assert run.code == 0
    for text in (
        run.out,
        *(Path(f"a.{kind}").read_text("utf-8") for kind in ("csv", "html", "json")),
    ):
        assert "Wed" in text
    monday, tuesday, _ = json.loads(Path("a.json").read_text())["committees"]
    assert "Bruno" in monday
    assert "Amara" not in tuesday


def test_names_cannot_steer_the_terminal(sce):
    Path("odd.csv").write_text("voter,[red]Ann,Bo\x1b[2J\nKim,x,x\n")
    run = sce("solve odd.csv -k 2 -t 1")
    assert "[red]Ann, Bo\\x1b[2J" in run.out
    assert "\x1b" not in run.out + run.err


def test_plan(sce):
    assert sce(f"plan {WORKSHOP}").out.startswith("solve would run ")
    plan = json.loads(sce("plan workshop.csv -k 3 -f 2 --roster workshop-roster.csv --json").out)
    reasons = {row["name"]: row["reason"] for row in plan["algorithms"]}
    assert reasons["exhaustive"] is None
    assert "roster" in reasons["price-and-search"]
    assert sce("plan workshop.csv -k 3 -t 3").code == 1


def test_rules_and_version(sce):
    formats = {row["name"]: row for row in json.loads(sce("rules --json").out)["formats"]}
    assert (formats["html"]["reads"], formats["html"]["writes"]) == (False, True)
    assert "reads .blt" in sce("rules").out
    assert sce("--version").out == f"sce {__version__}\n"


@pytest.mark.usefixtures("sce")
def test_the_example_loads_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "sce_core", "solve", *WORKSHOP.split()]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {line.split("|")[-1].strip() for line in log.splitlines()}
    assert "numpy" in loaded
    assert not loaded & {"numba", "highspy", "xlsxwriter", "python_calamine", "charset_normalizer"}
