"""A saved question, amended and explained."""

import json
from pathlib import Path

import pytest

from sce_core.engine.running.budget import Budget

APART = "apart:candidates=Bruno,Chen"
ROTA = f"solve workshop.csv -k 2 -t 3 -f 2 --rest 1 --constraint {APART}"


@pytest.mark.parametrize("command", ["solve workshop.csv --keep", "check workshop.csv"])
def test_a_saved_constraint_is_not_dropped_in_silence(sce, command):
    sce(f"{ROTA} -o first.csv")
    more = f"{command} first.csv --constraint turnover:most=2"
    assert f"no longer hold: {APART}." in sce(more).err
    assert "no longer hold" not in sce(f"{more} --constraint {APART}").err


def test_plan_counts_the_changes_as_a_rule(sce):
    sce("solve workshop.csv -k 2 -t 3 -f 2 -o first.csv")
    shown = sce("plan workshop.csv --keep first.csv --withdraw Amara --changes 2")
    assert shown.code == 0
    assert "price-and-search" in shown.out.partition("These do not")[2]


def test_the_tie_break_is_part_of_the_saved_question(sce):
    sce(f"{ROTA} --prefer Hana --prefer Emil -o first.xlsx")
    again = sce("solve workshop.csv --keep first.xlsx --withdraw Hana --json")
    assert json.loads(again.out)["prefer"] == ["Emil"]


@pytest.mark.parametrize("ending", ["json", "csv", "xlsx"])
def test_every_format_is_explained_within_its_changes(sce, ending):
    Path("old.csv").write_text("term,member 1\n1,Hana\n2,Goran\n")
    made = sce(f"solve workshop.csv -k 1 -t 2 --keep old.csv --withdraw Goran -o new.{ending}")
    assert "Term 2: Goran out, Amara in" in made.out
    found = json.loads(sce(f"explain workshop.csv new.{ending} --why Emil --ties --json").out)
    free = json.loads(sce("solve workshop.csv -k 1 -t 2 --withdraw Goran --json").out)
    assert found["status"] == "optimal"
    assert found["ties"]["quality"] == found["quality"] < free["quality"]
    assert found["ties"]["series"][0] == found["committees"]
    assert "Hana" in found["ties"]["always"]


def test_check_names_each_term_of_a_stranger_and_what_it_could_not_check(sce):
    Path("old.csv").write_text("term,member 1\n1,Zed\n2,Zed\n")
    line = f"check workshop.csv old.csv -f 2 --constraint {APART}"
    assert json.loads(sce(f"{line} --json").out)["broken"][0]["terms"] == [1, 2]
    assert "constraints are checked only once" in sce(line).out


def test_a_sweep_takes_its_terms_from_the_roster(sce):
    line = "sweep workshop.csv -k 3 -f 2 -j 1 -o rows.jsonl"
    assert "Give --terms" in sce(line).err
    assert sce(f"{line} --roster workshop-roster.csv").code == 0
    assert "gained 0 rows" in sce(f"{line} --roster workshop-roster.csv -t 3").err
    assert json.loads(Path("rows.jsonl").read_text())["status"] == "optimal"


@pytest.mark.parametrize("line", ["ties workshop.csv -k 2 -t 2", "explain workshop.csv first.csv"])
def test_the_pages_own_search_is_within_the_time_limit(sce, monkeypatch, line):
    sce(f"{ROTA} -o first.csv")
    real, limits = Budget.of, []
    monkeypatch.setattr(
        Budget, "of", lambda own, *more, **k: limits.append(own.time_limit) or real(own, *more, **k)
    )
    assert sce(f"{line} --time-limit 20 -o page.html").code == 0
    assert limits == [18, 2]
