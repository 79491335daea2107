"""A rule on one candidate's terms needs its field, its sentence and its step, and nothing else.

One is added to a copy of the core here: no run lasts exactly so many terms.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from itertools import combinations, groupby, product
from pathlib import Path

import pytest

import sce_core as sce

ROOT = Path(__file__).parents[2]
FIELD = """
    odd_run: int | None = attrs.field(default=None, metadata=declared(TenureRule(
        help="No run of this length.", label="Never this long", format=3,
        clause=lambda n: f"no run lasts exactly {n}",
    )))
"""
STEP = """
    if not serves and not state.inherited and state.run == tenure.odd_run:
        return state, "odd-run"
"""
BALLOTS = [["a", "b"], ["a"], ["a", "c"], ["b"], ["b", "d"], ["a", "e"], ["c"], ["a", "b"]]
ASKED = "votes.csv -k 2 -t 4 -f 3 --score app"

# Every command runs in one process, which loads the kernels once.
DRIVER = """
import io, json, sys
from contextlib import redirect_stderr, redirect_stdout
from sce_core.cli import main
from sce_web.worker.question import FIELDS, PageQuestion

told = {"page": [FIELDS, PageQuestion.of({"size": 2, "odd_run": 3}).options]}
for name, command in json.loads(sys.argv[1]).items():
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        try:
            main(command.split())
        except SystemExit as end:
            told[name] = [end.code or 0, out.getvalue(), err.getvalue()]
print(json.dumps(told))
"""
GENERAL = ("auto", "exhaustive", "milp", "branch-and-price")
FILES = ("json", "csv", "xlsx")
COMMANDS = {
    **{name: f"solve {ASKED} --odd-run 3 --algorithm {name} --json" for name in GENERAL},
    "folding": f"solve {ASKED} --odd-run 3 --algorithm price-and-search",
    "save": f"solve {ASKED} --odd-run 3 -o s.json -o s.csv -o s.xlsx -o s.html",
    **{kind: f"check votes.csv s.{kind} --json" for kind in FILES},
    "plain": f"solve {ASKED} -o plain.json --json",
    "broken": "check votes.csv plain.json --odd-run 3",
    "replan": "solve votes.csv --keep plain.json --odd-run 3 --json",
    "ties": f"ties {ASKED} --odd-run 3 --json",
    "explain": "explain votes.csv s.json",
    "collide": "solve votes.csv -k 1 -t 2 --odd-run 1",
    "refuse": f"solve {ASKED} --odd-run 0",
    "sweep": f"sweep {ASKED} --odd-run 3 --odd-run 1 -j 1 -o rows.jsonl",
}


def optimum(never):
    votes = {c: sum(c in ballot for ballot in BALLOTS) for c in "abcde"}

    def legal(series, c):
        runs = [len(list(run)) for serves, run in groupby(c in w for w in series) if serves]
        return len(runs) <= 1 and all(run <= 3 and run != never for run in runs)

    return max(
        sum(votes[c] for committee in series for c in committee)
        for series in product(combinations("abcde", 2), repeat=4)
        if all(legal(series, c) for c in "abcde")
    )


@pytest.fixture(scope="module")
def told(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rule")
    shutil.copytree(Path(sce.__file__).parent, folder / "sce_core")
    path = folder / "sce_core/model/rules/tenure.py"
    text = path.read_text("utf-8")
    for line, more in (("metadata=declared(_MIN_RUN))", FIELD), ("founding = state", STEP)):
        assert text.count(line) == 1
        text = text.replace(line, line + more)
    path.write_text(text, "utf-8")
    rows = [[f"v{n}", *("x" * (c in b) for c in "abcde")] for n, b in enumerate(BALLOTS)]
    (folder / "votes.csv").write_text("\n".join(map(",".join, [["voter", *"abcde"], *rows])))
    done = subprocess.run(
        [sys.executable, "-c", DRIVER, json.dumps(COMMANDS)],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(folder)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout) | {"folder": folder}


def data(told, name):
    code, out, err = told[name]
    assert code == 0, err
    return json.loads(out)


def test_it_is_solved_saved_and_checked(told):
    assert data(told, "plain")["quality"] == optimum(None) > optimum(3)
    for name in GENERAL:
        found = data(told, name)
        assert (found["status"], found["quality"]) == ("optimal", optimum(3))
        assert (found["odd_run"], found["format"]) == (3, 3)
    assert "relies on the fold, which --odd-run breaks" in told["folding"][2]
    for kind in FILES:
        assert (data(told, kind)["legal"], data(told, kind)["odd_run"]) == (True, 3)
    assert data(told, "ties")["quality"] == optimum(3)
    assert data(told, "replan")["changed"]
    lines = (told["folder"] / "rows.jsonl").read_text().splitlines()
    rows = {(row["odd_run"], row["quality"], row["format"]) for row in map(json.loads, lines)}
    assert rows == {(3, optimum(3), 3), (1, optimum(1), 3)}

    # It speaks for itself everywhere.
    assert "and no run lasts exactly 3" in told["save"][1]
    assert "and no run lasts exactly 3" in (told["folder"] / "s.html").read_text("utf-8")
    assert "against the rule that no run lasts exactly 3" in told["broken"][1]
    assert "Without the rule that no run lasts exactly 3 (--odd-run)" in told["explain"][1]
    assert "cannot be met: no run lasts exactly 1 (--odd-run)" in told["collide"][1]
    assert "--odd-run must be a whole number of at least 1" in told["refuse"][2]
    fields, options = told["page"]
    assert ("Never this long", "odd-run") in [(field["label"], field["tenure"]) for field in fields]
    assert options == {"size": 2, "odd_run": 3}


def test_few_files_name_a_rule():
    sources = [
        path
        for folder in ("sce_core", "plugins")
        for path in (ROOT / folder).rglob("*")
        if path.suffix in (".py", ".js")
    ]
    naming = [p.name for p in sources if re.search("min[-_]run", p.read_text("utf-8"))]
    assert 0 < len(naming) <= 12, naming
