"""Tenures, constraints, withdrawals and replanning on the command line, and in saved files."""

import json
from pathlib import Path

import pytest

ROSTER = (
    "candidate,Mon,Tue,Wed,Thu,senior\nAmara,no,,,,yes\nBruno,,,,,yes\nChen,,,,,no\nEmil,,,,no,no\n"
)
RULES = (
    "-k 3 -f 2 --rest 1 --total 3 --roster roster.csv --constraint apart:candidates=Chen,Dalia "
    "--constraint quota:by=senior:group=yes:least=1"
)


@pytest.fixture(autouse=True)
def _roster(sce):
    Path("roster.csv").write_text(ROSTER)


@pytest.mark.parametrize("saved", ["r.json", "r.csv", "r.xlsx"])
def test_the_rules_travel_with_the_result(sce, saved):
    sce(f"solve workshop.csv {RULES} -o first.json")
    again = f"solve workshop.csv --keep first.json --changes 4 --withdraw Emil --json -o {saved}"
    result = json.loads(sce(again).out)
    assert (result["format"], result["status"], result["withdraw"]) == (2, "optimal", ["Emil"])
    run = sce(f"check workshop.csv {saved} --json")
    found = json.loads(run.out)
    assert (run.code, found["legal"], found["same_election"]) == (0, True, True)
    for key in ("frequency", "rest", "total", "constraints", "quality"):
        assert found[key] == result[key]
    stricter = json.loads(sce(f"check workshop.csv {saved} --total 1 --json").out)
    assert {broken["rule"] for broken in stricter["broken"]} == {"total"}


def test_check_names_the_rule_the_candidates_and_the_term(sce):
    rows = ["Bruno,Chen,Dalia", "Farah,Goran,Hana", "Bruno,Dalia,Hana", "Bruno,Dalia,Hana"]
    lines = [f"{day},{row}" for day, row in zip(["Mon", "Tue", "Wed", "Thu"], rows, strict=True)]
    Path("edited.csv").write_text("\n".join(["term,member 1,member 2,member 3", *lines]))
    run = sce(f"check workshop.csv edited.csv {RULES} --constraint turnover:most=2 --rest 2")
    assert run.code == 1
    assert [line.strip() for line in run.out.splitlines() if line.startswith("  ")] == [
        "Bruno returns in Wed after 1 term off; the rest is 2.",
        "Dalia returns in Wed after 1 term off; the rest is 2.",
        "Hana serves 3 terms (Tue to Thu); the limit is 2.",
        "Chen and Dalia serve together in Mon, and must be apart. (apart:candidates=Chen,Dalia)",
        "In Tue, senior yes has 0 seats; the quota is at least 1. "
        "(quota:by=senior:group=yes:least=1)",
        "In Tue, the committee has 3 new members (Farah, Goran and Hana); the turnover is at most "
        "2. (turnover:most=2)",
    ]


def test_a_result_without_new_rules_stays_in_format_1(sce):
    result = json.loads(sce("solve workshop.csv -k 3 -t 3 -f 2 --min-run 1 --json").out)
    released = json.loads((Path(__file__).parent / "format1" / "result.json").read_text())
    assert (result["format"], result.keys()) == (1, released.keys() | {"representation"})


def test_replanning_shows_what_changed_and_warns_of_rules_left_behind(sce):
    sce("solve workshop.csv -k 3 -t 3 -f 2 -o old.csv")
    Path("away.csv").write_text("candidate,1,2,3\nGoran,,,no\n")
    run = sce("solve workshop.csv --keep old.csv --roster away.csv -o new.html")
    assert "1 change, the fewest possible.\n  Term 3: Goran out, " in run.out
    assert "Goran out" in Path("new.html").read_text()
    assert "It was made with --frequency" in sce("solve workshop.csv --keep old.csv -k 2 -t 3").err
    assert "old.csv is an input" in sce("solve workshop.csv --keep old.csv -o old.csv").err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--constraint quota:by=senoir:least=1 --roster roster.csv", "Did you mean 'senior'"),
        ("--constraint quota:by=senior:group=yse:most=1 --roster roster.csv", "Did you mean 'yes'"),
        ("--constraint quota:by=senior --roster roster.csv", "needs least, most or both"),
        ("-t 2 --constraint quota:by=senior:most=1", "Give --roster"),
        ("-t 2 --constraint apart:candidates=Chen,Dahlia", "Did you mean 'Dalia'"),
        ("-t 2 --constraint apart:candidates=Chen,chen", "two or more candidates, each once"),
        ("-t 2 --constraint apart", "needs a value for candidates"),
        ("-t 2 --constraint turnover:least=2:most=1", "least=2 is above most=1"),
        ("-t 2 --constraint turnover:most=-1", "whole number of at least 0"),
        ("-t 2 --constraint turnovre:most=1", "Did you mean 'turnover'"),
        ("-t 2 --rest 0", "--rest must be a whole number of at least 1"),
        ("-t 2 --prefer Dahlia", "Did you mean 'Dalia'"),
        ("-t 2 --withdraw Dahlia", "Did you mean 'Dalia'"),
        ("-t 2 --withdraw Dalia --prefer Dalia", "has withdrawn"),
        ("-t 3 --rest 1 --algorithm division", "relies on the fold, which --rest breaks"),
    ],
)
def test_refusals_name_the_cause(sce, options, message):
    run = sce(f"solve workshop.csv -k 2 {options}")
    assert run.code == 2
    assert message in run.err


def test_what_collides_is_named_with_what_to_relax(sce):
    pair = "candidates=Chen,Dalia"
    run = sce(
        f"solve workshop.csv -k 3 -t 2 --total 2 --constraint apart:{pair} "
        f"--constraint together:{pair} --constraint turnover:least=1 --withdraw Emil --json"
    )
    result = json.loads(run.out)
    assert (run.code, result["status"]) == (1, "infeasible")
    assert [wish["constraint"] for wish in result["conflict"]] == [
        f"apart:{pair}",
        f"together:{pair}",
    ]
    assert result["reason"].endswith("Relax at least one of them.")


def test_ties_and_explanations_as_json_and_on_the_page(sce):
    found = json.loads(
        sce("ties workshop.csv -k 3 -t 4 -f 2 --score app --most 2 --json -o t.html").out
    )
    assert (len(found["series"]), found["complete"], found["unproved"]) == (2, False, [])
    assert "More than 2 series tie" in Path("t.html").read_text()
    sce("solve workshop.csv -k 3 -t 3 -f 2 -o r.xlsx")
    told = json.loads(sce("explain workshop.csv r.xlsx --why emil --ties --json -o e.html").out)
    sides = told["candidates"]["Emil"]
    assert [(sides[s]["status"], sides[s]["quality"]) for s in ("with", "without")] == [
        ("optimal", 28),
        ("optimal", 29),
    ]
    page = Path("e.html").read_text()
    assert "Why not Emil?" in page
    assert "<ins><bdi>Emil</bdi></ins>" in page
    assert "There is no tie" in page
