"""Files of format 2, which dceee32 saved, and of 3 still open, whole. Never save them anew."""

import json
import shutil
from pathlib import Path

import pytest

import sce_core as sce
from tests.plugin.kit import run

RULES = (
    "-k 2 -f 3 --rest 1 --total 3 --min-run 2 --roster roster.csv --withdraw Goran "
    "--constraint apart:candidates=Bruno,Chen --constraint quota:by=team:most=1"
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    shutil.copytree(Path(__file__).with_name("format2"), tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", ["result", "impossible"])
def test_a_result_is_written_back_as_it_was(name):
    data = json.loads(Path(f"{name}.json").read_text())
    assert sce.Result.from_json(data).to_json() == data


@pytest.mark.parametrize("ending", ["json", "csv", "xlsx"])
def test_each_saved_form_gives_its_whole_question(ending, capsys):
    checked = run(capsys, "check", "votes.csv", f"result.{ending}", "--json")
    assert json.loads(checked.out) == json.loads(Path("checked.json").read_text())
    again = run(capsys, "solve", "votes.csv", "--keep", f"result.{ending}", "--json")
    old, new = json.loads(Path("result.json").read_text()), json.loads(again.out)
    for key in ("committees", "rest", "total", "min_run", "constraints", "withdraw", "prefer"):
        assert new[key] == old[key]


@pytest.mark.parametrize("name", ["rows.jsonl", "rows.csv"])
def test_a_sweep_is_resumed_with_nothing_asked_again(name, capsys):
    before = Path(name).read_bytes()
    options = f"{RULES} --total 4 --quality 1 --seed 3 -j 1 -o {name}"
    assert "had 2 already" in run(capsys, "sweep", "votes.csv", *options.split()).err
    assert Path(name).read_bytes() == before
    assert [sce.Result.from_json(row).total for row in sce.read_sweep(name)] == [3, 4]


@pytest.mark.parametrize("ending", ["json", "csv", "xlsx"])
def test_format_3_gives_its_seats_goals_and_history(ending, capsys):
    folder = Path(__file__).with_name("format3")
    checked = run(capsys, "check", folder / f"result.{ending}", "--json")
    assert json.loads(checked.out) == json.loads((folder / "checked.json").read_text())
    data = json.loads((folder / "result.json").read_text())
    assert sce.Result.from_json(data).to_json() == data
