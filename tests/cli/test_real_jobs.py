"""Seats by term, mandates, goals, histories and attendance, with the mistakes that people make."""

import json
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from tests.formats.helpers import as_xlsx

DAYS = "candidate,Thu 09:00,Thu 11:00,Fri 09:00\n"
VOTES = "Name,Days,Ann,Bo,Cy\nv1,Thu,x,,\nv2,Thu,x,,\nv3,Fri,,x,\nv4,,,,x\n"
PEOPLE = "candidate\n" + "".join(f"Person {n}\n" for n in "ABCDEFGHIJKLMNOPQR")


@pytest.fixture
def files(sce):
    for name, text in {"days": DAYS, "votes": VOTES, "people": PEOPLE}.items():
        Path(f"{name}.csv").write_text(text)
    Path("typo.csv").write_text(VOTES.replace("Fri", "Fry"))
    assert sce("solve workshop.csv -k 2 --roster days.csv -o first.json").code == 0


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("workshop.csv --seats 2,2 -t 3", "--seats has 2 numbers, and --terms is 3. Give one for"),
        ("workshop.csv --seats 2,2 --roster days.csv", "and the roster names 3 terms"),
        ("workshop.csv --seats 2,two", "Each number in --seats must be a whole number"),
        ("workshop.csv --seats 0,0", "No term that is to be planned has a seat"),
        ("workshop.csv --seats 2,2 -k 3", "Leave out --size"),
        ("workshop.csv -k 2 -t 4 --stagger", "Give --mandate too"),
        ("workshop.csv -k 2 -t 4 --mandate 3 -f 2", "give 6 for two in a row"),
        ("workshop.csv -k 2 -t 2 --priority wish", "Did you mean 'wishes'?"),
        ("workshop.csv -k 2 -t 2 --score rating", "needs ballots with ratings"),
        ("workshop.csv -k 2 -t 2 --from 2", "Give --keep FILE too"),
        ("workshop.csv --keep first.json --from 'Fri 9:00'", "Did you mean 'Fri 09:00'?"),
        ("workshop.csv --keep first.json --from 4", "leaves nothing to plan"),
        ("typo.csv --attends Days -k 1 --roster days.csv", "'Fry' (--attends), which names no"),
        ("votes.csv --attends Days -k 1 -t 3", "name the terms in a --roster"),
        ("votes.csv --attends Day -k 1 --roster days.csv", "'Days'"),
        ("--roster people.csv -k 2 -t 2 --score pav", "With no ballots every score is 0"),
    ],
)
def test_bad_input_gets_its_cause_and_the_fix(sce, files, options, said):
    outcome = sce(f"solve {options}")
    assert outcome.code == 2
    assert said in " ".join(outcome.err.split())


def test_counting_shows_that_a_least_total_cannot_fit(sce, files):
    outcome = sce("solve --roster people.csv -k 3 -t 52 --rest 1 --min-total 9 --json")
    said = "52 terms have 156 seats, and 18 people who serve at least 9 need 162."
    assert (outcome.code, said in json.loads(outcome.out)["reason"]) == (1, True)


def test_a_term_is_scored_by_those_who_attend_it(sce, files):
    outcome = sce("solve votes.csv --attends Days -k 1 --roster days.csv -f 2 --json")
    result = json.loads(outcome.out)
    assert (result["committees"][:2], result["scores"]) == ([["Ann"], ["Ann"]], [2, 2, 1])


@pytest.mark.parametrize("kind", ["json", "xlsx", "csv"])
def test_attendance_is_not_forgotten_in_silence(sce, files, kind):
    options = f"--attends Days -k 1 --roster days.csv -f 2 -o a.{kind} -o a.html"
    assert sce(f"solve votes.csv {options}").code == 0
    assert Path("a.html").read_text("utf-8").count("66.7%") == 2
    assert "made with --attends" in sce(f"solve votes.csv --keep a.{kind}").err
    assert "made with" not in sce(f"solve votes.csv --attends Days --keep a.{kind}").err


def test_a_workbook_keeps_own_totals_and_takes_edits_to_its_roster(sce):
    Path("r.csv").write_text("candidate,Mon,Tue,Wed,Thu,min-total\nAnn,,,,,3\nBo,,,,,\n")
    assert sce("solve --roster r.csv --seats 1,1,0,1 -f 3 --rest 1 -o r.xlsx").code == 0
    again = json.loads(sce("solve --keep r.xlsx --priority even --json").out)
    assert again["committees"] == [["Ann"], ["Ann"], [], ["Ann"]]
    with CalamineWorkbook.from_path("r.xlsx") as book:
        sheets = {
            name: book.get_sheet_by_name(name, load_merged_cells=False).to_python()
            for name in book.sheet_names
        }
    sheets["Roster"] += [["Cy"], ["seats", "", 2]]
    Path("r.xlsx").write_bytes(as_xlsx(*sheets.items()))
    checked = json.loads(sce("check r.xlsx --json").out)
    assert (checked["same_election"], checked["seats"]) == (None, [1, 2, 0, 1])
    assert json.loads(sce("solve --keep r.xlsx --json").out)["seats"] == [1, 2, 0, 1]


def test_a_column_that_no_rule_reads_is_named(sce):
    Path("r.csv").write_text("Name,Mon,Tue,Max duties\nAnn,yes,no,3\nBo,no,yes,4\n")
    assert "no rule reads: 'Max duties'. A column of" in sce("solve --roster r.csv -k 1").err


def board(sce, year, options, candidates):
    """Each candidate has one vote less than the one before."""
    rows = [",".join("x" * (c < n) for c in range(len(candidates))) for n in range(1, 9)]
    Path("votes.csv").write_text("\n".join([",".join(candidates), *rows]))
    Path("years.csv").write_text(f"candidate,{year},{year + 1},{year + 2}\n")
    outcome = sce(f"solve votes.csv --roster years.csv --score app {options} --json")
    assert outcome.code == 0, outcome.err
    return ["".join(sorted(w[0] for w in row)) for row in json.loads(outcome.out)["committees"]]


@pytest.mark.parametrize("kind", ["json", "xlsx", "csv"])
def test_a_staggered_board_is_carried_from_year_to_year(sce, kind):
    names = ["Ann", "Bo", "Cy", "Di", "Ed", "Flo", "Gus", "Hal"]
    first = board(sce, 2027, f"-k 3 --mandate 3 --stagger -o 1.{kind}", names)
    assert [len(set(first[0]) & set(row)) for row in first] == [3, 2, 1]
    # None of the founders stands again, so each only finishes their own mandate.
    others = [name for name in names if name[0] not in first[0]]
    again = f"--keep 1.{kind} --from 2028 --priority quality -o 2.{kind}"
    second = board(sce, 2028, again, ["Zoe", *others])
    assert [set(row) & set(first[0]) for row in second] == [
        *(set(row) & set(first[0]) for row in first),
        set(),
    ]
    assert [row.count("Z") for row in second] == [0, 1, 1, 1]
    assert sce(f"check votes.csv 2.{kind}").code == 0
    third = board(sce, 2029, f"--keep 2.{kind} --from 2029 --priority quality", ["Yan", *others])
    assert third[:2] == second[:2]
    assert [(row.count("Y"), row.count("Z")) for row in third[2:]] == [(1, 1), (1, 1), (1, 0)]


def test_a_history_that_is_edited_is_noticed(sce, files):
    assert sce("solve workshop.csv --keep first.json --from 2 -o second.json").code == 0
    data = json.loads(Path("second.json").read_text())
    unused = next(who for who in data["names"] if all(who not in w for w in data["committees"]))
    data["committees"][0][0] = unused
    Path("second.json").write_text(json.dumps(data))
    outcome = sce("check workshop.csv second.json")
    assert (outcome.code, "Thu 09:00 is history, and has changed" in outcome.out) == (1, True)


def test_an_explanation_holds_the_changes_only_if_they_came_first(sce):
    Path("old.csv").write_text("term,member 1\n1,Hana\n")
    for priority, is_held in (("changes", True), ("quality", False)):
        options = f"-k 1 -t 1 --keep old.csv --priority {priority} -o new.json"
        assert sce(f"solve workshop.csv {options}").code == 0
        found = json.loads(sce("explain workshop.csv new.json --why Emil --json").out)
        assert (found["candidates"]["Emil"]["with"]["committees"] == []) == is_held


def test_a_sweep_takes_the_same_question(sce):
    rules = "--seats 2,0,3 --seats 1,1,1 --rest 1 --even --wish apart:candidates=Bruno,Chen"
    for name in ("rows.jsonl", "rows.csv"):
        assert sce(f"sweep workshop.csv {rules} -j 1 -o {name}").code == 0
        assert "had 2 already" in sce(f"sweep workshop.csv {rules} -j 1 -o {name}").err
    row = json.loads(Path("rows.jsonl").read_text().splitlines()[0])
    alone = json.loads(sce(f"solve workshop.csv {rules} --seats 2,0,3 --json").out)
    assert row["format"] == 3
    for key in ("committees", "goals", "seats", "wishes"):
        assert row[key] == alone[key]
