"""Sweeps with tenures, constraints, a roster and a quality."""

import shutil
from pathlib import Path

import pytest

import sce_core as sce
from tests.plugin.kit import WORKSHOP, run

SAVED = Path(__file__).parent / "format1"
ROSTER = "candidate,Mon,Tue,Wed,team\nAmara,no,,,red\nBruno,,,,red\nChen,,no,,red\n"
QUOTA = "quota:by=team:most=1"


@pytest.mark.parametrize("name", ["rows.csv", "rows.jsonl"])
def test_rules_are_part_of_the_question_and_old_rows_stay(name, tmp_path):
    output, roster = tmp_path / name, tmp_path / "roster.csv"
    shutil.copy(SAVED / name, output)
    roster.write_text(ROSTER)
    old, asked = list(sce.read_sweep(output)), []

    def sweep(**rules):
        asked.clear()
        watch = {"output": output, "jobs": 1, "progress": lambda row, *_: asked.append(row)}
        sce.sweep(WORKSHOP, 3, 3, 2, **rules, **watch)
        return [row["format"] for row in asked]

    rules = {"rest": [None, 1], "constraint": QUOTA, "roster": roster, "quality": [None, 99]}
    assert sweep(min_run=1) == [1]
    assert sweep(**rules) == [2] * 4
    assert sweep(**rules) == sweep() == []
    rows = list(sce.read_sweep(output))
    assert rows[: len(old)] == old
    election = sce.read_election(WORKSHOP)
    for row in rows[-4:]:
        expected = sce.solve(
            *(election, 3, 3, 2),
            rest=row.get("rest"),
            constraint=QUOTA,
            quality=row.get("asked_quality"),
            roster=sce.read_roster(roster, election, columns=["team"]),
        )
        assert sce.Result.from_json(row) == expected
    assert [row["status"] for row in rows[-4:]] == ["optimal", "infeasible"] * 2
    roster.write_text(ROSTER.replace("Chen,,no", "Chen,,"))
    assert sweep(**rules) == [2] * 4


def test_the_command_takes_every_rule(tmp_path, capsys):
    (tmp_path / "roster.csv").write_text(ROSTER)
    done = run(
        capsys,
        *("sweep", WORKSHOP, "-k", "2", "-t", "3", "-f", "3", "-j", "1", "--rest", "1"),
        *("--total", "3", "--min-run", "2", "--quality", "3/2", "--constraint", QUOTA),
        *("--roster", tmp_path / "roster.csv", "--withdraw", "Bruno", "-o", tmp_path / "a.csv"),
    )
    (row,) = sce.read_sweep(tmp_path / "a.csv")
    result = sce.Result.from_json(row)
    assert result.committees, done
    assert result.tenure == sce.Tenure(3, rest=1, total=3, shortest=2)
    assert (result.constraints, result.withdraw, row["target"]) == ((QUOTA,), ("Bruno",), "3/2")
