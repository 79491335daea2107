"""The built wheels in a clean environment, driven by the real `sce` from another folder."""

import json
import os
import re
import shutil
import sys
import zipfile
from pathlib import Path

import pytest

import sce_core as sce
from tests import oracle
from tests.plugin.installed import Clean, build
from tests.plugin.kit import EXAMPLE, ROOT, WORKSHOP

QUESTION = "workshop.csv -k 2 -t 3 -f 2"

BALLOTS = [set(row.nonzero()[0].tolist()) for row in sce.read_election(WORKSHOP).approvals]


def minimax(committee):
    return 8 - max(len(ballot ^ set(committee)) for ballot in BALLOTS)


def covered(committee):
    return sum(not ballot.isdisjoint(committee) for ballot in BALLOTS)


def best(score):
    return oracle.best(score, sum, 8, 2, 3, 2, order_free=True)


def test_the_wheel_holds_every_package(wheel):
    names = zipfile.ZipFile(wheel).namelist()
    packages = {name.split("/")[0] for name in names if ".dist-info/" not in name}
    assert packages == {"sce_core", *(path.name for path in (ROOT / "plugins").glob("sce_*"))}
    assert all(f"{package}/py.typed" in names for package in packages)
    assert not [name for name in names if "plugins" in name.split("/")]


def test_the_example_plugin_needs_only_to_be_installed(clean, tmp_path):
    assert "There is no score" in clean.run(f"sce solve {QUESTION} --score minimax-av", code=2)
    clean.install(build(EXAMPLE.parent, tmp_path / "example"))
    listed = clean.json("sce rules")
    groups = ("scores", "aggregators", "constraints", "algorithms", "formats")
    added = [row["name"] for g in groups for row in listed[g] if row["provider"] == "example"]
    assert added == ["minimax-av", "diminishing", "discounted", "heard", "solo", "lines"]
    for algorithm in ("auto", "division"):
        result = clean.json(f"sce solve {QUESTION} --score minimax-av --algorithm {algorithm}")
        assert (result["status"], result["quality"]) == ("optimal", best(minimax))
    discounted = clean.json(f"sce solve {QUESTION} --aggregator discounted --algorithm exhaustive")
    assert discounted["status"] == "optimal"
    refusal = clean.run(f"sce solve {QUESTION} --aggregator discounted --algorithm division", 2)
    assert "may depend on the order of the terms" in refusal
    clean.run(f"sce sweep {QUESTION} --score minimax-av -o rows.jsonl")
    assert json.loads((clean.work / "rows.jsonl").read_text())["quality"] == best(minimax)
    assert "minimax-av" not in clean.run("sce rules --disable-plugin example")


def test_the_extras_are_not_needed_and_are_named(clean):
    assert str(clean.site) in clean.run("python -c 'import sce_core; print(sce_core.__file__)'")
    assert "extra 'testing'" in clean.run("python -c 'import sce_core.testing'", code=1)
    remote = f"sce sweep {QUESTION} -o rows.csv --scheduler tcp://127.0.0.1:1"
    assert "extra 'cluster'" in clean.run(remote, code=2)


def test_a_read_only_install_says_that_it_compiles_and_answers_in_time(tmp_path, wheel):
    # Root may write anywhere, until it gives that right up.
    drop = "setpriv --inh-caps -dac_override --bounding-set -dac_override " * (os.geteuid() == 0)
    if drop and not shutil.which("setpriv"):
        pytest.skip("root needs setpriv to be kept from writing")
    clean = Clean(tmp_path, wheel)
    home = clean.root / "home"
    home.mkdir()
    clean.environment |= {"HOME": str(home), "XDG_CACHE_HOME": str(home)}
    folders = [Path(folder) for folder, _, _ in os.walk(clean.root)]
    for folder in folders:
        folder.chmod(0o555)
    try:
        assert "denied" in clean.run(f"{drop}touch {clean.site / 'sce_solvers' / 'x'}", code=1)
        result = clean.json(
            f"{drop}sce solve {QUESTION} --algorithm price-and-search --time-limit 3"
        )
    finally:
        for folder in folders:
            folder.chmod(0o755)
    assert result["quality"] == best(covered)
    assert "Compiling" in clean.notices
    assert not list(clean.root.rglob("*.nbi"))


def test_the_tutorial_runs_as_written(clean, tmp_path):
    page = (ROOT / "docs" / "plugin-tutorial.md").read_text()
    steps = 0
    for kind, name, body in re.findall(r'```(\w+)(?: title="(.+?)")?\n(.*?)```', page, re.S):
        assert name or kind in ("sh", "console")
        if name:
            (clean.work / name).write_text(body)
        for step in body.split("$ ")[1:] if kind == "console" else []:
            command, *expected = step.splitlines()
            steps += 1
            if command == "pip install .":
                shutil.rmtree(clean.site / "sce_backup-0.1.0.dist-info", ignore_errors=True)
                clean.install(build(clean.work, tmp_path / f"step-{steps}"))
                continue
            said = clean.run(re.sub("^pytest", f"{sys.executable} -m pytest", command))
            # Long lines are wrapped to the width of the terminal.
            assert all(line in " ".join(said.split()) for line in expected), said
    assert steps == page.count("\n$ ") > 0
