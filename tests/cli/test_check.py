import json
from pathlib import Path

import pytest

from sce_core import Result
from tests.formats.helpers import patched

FORMAT_1 = Path(__file__).parent / "format1"
SOLVE = "solve workshop.csv -k 3 -f 2 --roster workshop-roster.csv"
RULES = "-f 2 --roster workshop-roster.csv"
LEGAL = ["Mon,Bruno,Chen,Dalia", "Tue,Bruno,Dalia,Goran", "Wed,Amara,Bruno,Farah"]


def checked(sce, rows, options=RULES):
    Path("edited.csv").write_text("\n".join(["Term,Member 1,Member 2,Member 3", *rows]))
    run = sce(f"check workshop.csv edited.csv {options} --json")
    return run.code, json.loads(run.out)


@pytest.mark.parametrize("saved", ["a.json", "a.xlsx", "a.csv"])
def test_what_solve_wrote_is_legal(sce, saved):
    sce(f"{SOLVE} -o {saved}")
    run = sce(f"check workshop.csv {saved}")
    assert run.code == 0
    assert "with a roster\n\nLegal: no rule is broken.\nQuality 28 (Mon: " in run.out


def test_an_edit_is_rescored_in_any_row_order(sce):
    code, found = checked(sce, ["wed, amara ,Bruno,EMIL", *LEGAL[:2]])
    assert (code, found["legal"], found["scores"], found["quality"]) == (0, True, [10, 9, 7], 26)


@pytest.mark.parametrize(
    ("term", "row", "broken"),
    [
        (1, "Tue,Bruno,Dalia,Amara", ["Amara is not available in Tue."]),
        (0, "Mon,Emil,Chen,Dalia", ["Bruno must serve in Mon."]),
        (2, "Wed,Amara,Bruno,Dalia", ["Dalia serves 3 terms (Mon to Wed); the limit is 2."]),
        (
            1,
            "Tue,Emil,Dalia,Goran",
            ["Bruno serves in Mon and Wed, which is not one unbroken run."],
        ),
        (2, "Wed,Amara,Bruno", ["The committee of Wed has 2 members, not 3."]),
        (2, "", ["The committee of Wed has 0 members, not 3."]),
        (
            2,
            "Wed,Amara,Bruno,Fara",
            ["In Wed, 'Fara' is not a candidate in this election. Did you mean 'Farah'?"],
        ),
    ],
)
def test_each_broken_rule_is_named(sce, term, row, broken):
    code, found = checked(sce, [*LEGAL[:term], row, *LEGAL[term + 1 :]])
    assert (code, found["violations"]) == (1, broken)


def test_saved_results_carry_their_roster(sce):
    sce(f"{SOLVE} -o a.json -o a.xlsx -o a.csv")
    header, *rows = Path("a.csv").read_text(encoding="utf-8").splitlines()
    rows[1] = "Tue,,Amara,Bruno,Dalia,"
    Path("a.csv").write_text("\n".join([header, *reversed(rows)]), encoding="utf-8")
    assert "Amara is not available in Tue." in sce("check workshop.csv a.csv").out
    data = json.loads(Path("a.json").read_text())
    data["committees"][1] = ["Amara", "Bruno", "Dalia"]
    Path("a.json").write_text(json.dumps(data))
    run = sce("check workshop.csv a.json")
    assert run.code == 1
    assert "Amara is not available in Tue." in run.out
    rows[1] = "Tue,,Bruno,Dalia,Goran,Emil"
    Path("a.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
    assert "Tue has 4 members" in sce("check workshop.csv a.csv").out
    # Every "must" of the workbook's own roster becomes a "no".
    book = patched(Path("a.xlsx").read_bytes(), "xl/sharedStrings.xml", b">must<", b">no<")
    Path("a.xlsx").write_bytes(book)
    assert "Bruno is not available in Mon." in sce("check workshop.csv a.xlsx").out


@pytest.mark.parametrize("saved", ["a.json", "a.xlsx", "a.csv"])
def test_a_different_election_is_noticed(sce, saved):
    sce(f"{SOLVE} -o {saved}")
    Path("other.csv").write_text(Path("workshop.csv").read_text() + "Late,,x,,,,,,\n")
    run = sce(f"check other.csv {saved}")
    assert run.code == 1
    assert "different election" in run.out
    assert "Quality 31" in run.out
    assert "gives the quality as 28" in run.out


@pytest.mark.parametrize("saved", ["a.json", "a.xlsx", "a.csv"])
def test_odd_names_and_namesakes_come_back(sce, saved):
    names = ["=1+1", "Di", "Di", "1", "007", "<r>x</r>"]
    header = [f"# ALTERNATIVE NAME {n}: {name}" for n, name in enumerate(names, 1)]
    Path("odd.soc").write_text("\n".join([*header, "1: 1,2,3,4,5,6"]))
    sce(f"solve odd.soc -k 2 -t 3 --score borda -o {saved}")
    found = json.loads(sce(f"check odd.soc {saved} --score borda --json").out)
    assert (found["legal"], found["quality"]) == (True, 15)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", "term,member 1\n1,Amara", "Give --frequency"),
        ("a.csv", "term,member 1\n1,Amara\n1,Bruno", "The term '1' has 2 rows"),
        ("a.csv", "term,member 1,about\n1,Amara,{oops", "'about' cell has been changed"),
        ("a.csv", "Amara,Bruno", "headings of a schedule"),
        ("a.json", "{", "line 1: It is not JSON"),
        ("a.json", "[]", "not a saved sce result"),
        ("a.json", '{"committees": [], "status": "infeasible"}', "no series to check"),
        ("a.json", '{"committees": [["Amara"]], "format": 99}', "Upgrade sce"),
        ("a.json", '{"committees": [["Amara"]], "roster": [1]}', "roster must be an object"),
        ("a.json", '{"committees": [["Amara"]], "frequency": "x"}', "frequency must be a whole"),
        ("a.html", "<p>", "No format reads a table from .html"),
    ],
)
def test_bad_input_exits_2(sce, name, content, message):
    Path(name).write_text(content)
    run = sce(f"check workshop.csv {name}")
    assert (run.code, run.out) == (2, "")
    assert message in run.err


@pytest.mark.parametrize("saved", ["result.json", "result.xlsx", "result.csv"])
def test_results_saved_in_format_1_still_open(sce, saved):
    """These files stand for what users have kept. Never write them again."""
    run = sce(f"check {FORMAT_1 / 'votes.csv'} {FORMAT_1 / saved} --json")
    found = json.loads(run.out)
    assert (found["legal"], found["same_election"]) == (True, True)
    assert (found["quality"], found["saved_quality"], found["score"]) == (10, 10, "pav")


def test_a_json_result_of_format_1_opens_whole():
    data = json.loads((FORMAT_1 / "result.json").read_text())
    assert data.items() <= Result.from_json(data).to_json().items()
