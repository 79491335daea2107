"""Nothing that is written becomes a formula, or replaces what was read."""

import csv
import io
import random

import pytest

import sce_core as sce
from sce_core.base.cells import guarded, unguarded
from sce_core.cli import main
from sce_core.sweeps import lines, rows

NAMES = ["A;=1+1;a", "B\t@x", 'C;"+1', "=D", "E; -1"]


def formulas(text):
    return [
        cell
        for separator in ",;\t"
        for row in csv.reader(io.StringIO(text), delimiter=separator)
        for cell in row
        if cell.lstrip().startswith(tuple("=+-@"))
    ]


def test_a_guard_comes_off_exactly():
    rng = random.Random(1)
    for _ in range(2000):
        text = "".join(rng.choices("a;'\"= \t\n,", k=rng.randrange(7)))
        assert unguarded(guarded(text)) == text
        assert not formulas(sce.csv_line(["x", text, text]))


def test_a_schedule_is_text_in_every_locale_and_is_read_back(tmp_path, capsys):
    header = [f"# ALTERNATIVE NAME {n}: {name}" for n, name in enumerate(NAMES, 1)]
    (tmp_path / "a.soc").write_text("\n".join([*header, "1: 1,2,3,4,5"]))
    with pytest.warns(sce.SceWarning):
        election = sce.read_election(tmp_path / "a.soc")
    roster = sce.Roster(terms=["Mon;=2"], must={NAMES[0]: [1]})
    sce.write_result(
        tmp_path / "a.csv", sce.solve(election, 5, score="borda", roster=roster), election
    )
    assert not formulas((tmp_path / "a.csv").read_text("utf-8-sig"))
    with pytest.raises(SystemExit, match="0"):
        main(["check", str(tmp_path / "a.soc"), str(tmp_path / "a.csv")])
    assert "Mon;=2: " in capsys.readouterr().out


def test_a_row_of_a_sweep_is_text_and_is_read_back():
    question = dict.fromkeys(rows.QUESTION, "") | {"file": "=1+1.csv", "size": 1, "terms": 1}
    question |= {"frequency": 1, "time_limit": None, "seed": 0, "reading": {}}
    row = rows.complete(question, {"reason": "a;=1", "names": dict.fromkeys(NAMES, "x;=1")})
    layout = lines.LineLayout(rows.COLUMNS)
    line = layout.encode(row)
    assert not formulas(line.decode())
    assert layout.decode(line) == layout.decode(line.replace(b"'", b"")) == row


@pytest.mark.parametrize("name", ["votes.csv", "roster.csv", "link.csv"])
def test_a_result_is_not_written_over_an_input(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "votes.csv").write_text("voter,Ann,Bo,Cy\nKim,1,2,3\nLou,2,1,3\n")
    (tmp_path / "roster.csv").write_text("candidate,Mon\nAnn,no\n")
    (tmp_path / "link.csv").hardlink_to("votes.csv")
    election = sce.read_election("votes.csv", numbers="ranks").approve_top(1)
    result = sce.solve(election, 1, score="app", roster=sce.read_roster("roster.csv", election))
    monkeypatch.chdir(tmp_path.parent)
    with pytest.raises(sce.InputError, match="is an input"):
        sce.write_result(tmp_path / name, result, election)
    assert "path" not in result.to_json()["roster"]
