"""The user's words, calendars, own lists, and what the page claims."""

import json
import re
from html import unescape
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

import sce_core
from tests.plugin import kit

SOLVE = "solve workshop.csv -k 2 -t 3 -f 2"
USUAL = re.compile(r"\b(term|member|candidate)s?\b", re.IGNORECASE)


def prose(name):
    page = Path(name).read_text("utf-8")
    return unescape(re.sub(r"<(style|code).*?</\1>|<[^>]*>", "", page, flags=re.DOTALL))


def between(name, start, end):
    return unescape(Path(name).read_text("utf-8").split(start)[1].split(end)[0])


@pytest.mark.parametrize("saved", ["a.json", "a.csv", "a.xlsx"])
@pytest.mark.parametrize("words", ["talk,slot", "person/people,score"])
def test_the_words_are_saved_and_used_again(sce, saved, words):
    lines = [
        f"{SOLVE} --words {words} -o {saved} -o a.html",
        f"check workshop.csv {saved}",
        f"explain workshop.csv {saved} --ties -o b.html",
        f"solve workshop.csv --keep {saved} --withdraw Amara",
        f"{SOLVE} --keep {saved}",
    ]
    for run in map(sce, lines):
        assert run.code == 0
        assert "Warning" not in run.err
        assert not USUAL.search(run.out + run.err)
    assert not USUAL.search(prose("a.html") + prose("b.html"))


def test_errors_are_reworded_but_names_and_later_runs_are_not(sce):
    Path("my term list.csv").write_text("voter,Long term care,Member voting\n1,x,\n2,x,x\n")
    run = sce("solve 'my term list.csv' -k 3 -t 1 --words talk,slot")
    assert "Read my term list.csv" in run.err
    assert "Talks: Long term care, Member voting." in run.err
    assert "needs 3 talks" in run.out
    assert "names the slots" in sce("solve workshop.csv -k 1 --words talk,slot").err
    assert "names the terms" in sce("solve workshop.csv -k 1").err


def test_a_worded_schedule_reads_back_without_its_about_cell(sce):
    Path("a.csv").write_text("slot,score,talk 1,talk 2\n1,,Amara,Bruno\n")
    assert sce("check workshop.csv a.csv -f 1").code == 0
    Path("a.csv").write_text("name,Week 1,Week 2\nAmara,no,\n")
    assert "No row has the headings" in sce("check workshop.csv a.csv -f 1").err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("-t 2 -o a.ics", "a.ics: A calendar needs a date"),
        ("--roster unsure.csv -o a.ics", "day or the month comes first in '03/04/2027'"),
        ("--roster days.csv -o a.ics --person Amra", "Did you mean 'Amara'?"),
        ("--roster days.csv -o a.html --person Amara", "Write an .ics file"),
    ],
)
@pytest.mark.parametrize("verb", ["solve", "ties"])
def test_a_calendar_is_refused_before_the_search(sce, verb, options, message):
    Path("unsure.csv").write_text("candidate,03/04/2027,04/04/2027\nAmara,no,\n")
    Path("days.csv").write_text("candidate,2027-04-03,2027-04-04\nAmara,no,\n")
    run = sce(f"{verb} workshop.csv -k 1 {options}")
    assert (run.code, run.out) == (2, "")
    assert message in run.err


def test_each_person_has_a_list(sce):
    result = json.loads(sce(f"{SOLVE} --json -o a.xlsx -o a.html").out)
    names = result["names"]
    wanted = [
        [names[who], sum(who in c for c in result["committees"]), str(term), names[other]]
        for term, pair in enumerate(result["committees"], 1)
        for who, other in (pair, pair[::-1])
    ]
    book = CalamineWorkbook.from_path("a.xlsx")
    head, *rows = book.get_sheet_by_name("Own lists", load_merged_cells=False).to_python()
    assert (head, rows) == (["member", "total", "term", "with"], sorted(wanted))
    lists = prose("a.html").split("Each member's terms")[1]
    assert all(f"{who} {total} term" in lists for who, total, *_ in wanted)


def test_the_command_on_the_page_repeats_it(sce, tmp_path):
    options = f"-k 2 -f 2 --roster={tmp_path}/workshop-roster.csv --no-even --withdraw Chen"
    first = json.loads(sce(f"solve {tmp_path}/workshop.csv {options} --json -o a.html").out)
    election = sce_core.read_election(tmp_path / "workshop.csv")
    roster = sce_core.read_roster(tmp_path / "workshop-roster.csv", election)
    result = sce_core.solve(election, 2, frequency=2, roster=roster, withdraw="Chen")
    sce_core.write_result("b.html", result, election)
    for name in ("a.html", "b.html"):
        assert tmp_path.name not in Path(name).read_text("utf-8")
        assert first["digest"] in between(name, 'id="repeat"', "</div>")
        assert "sce check FILE result.json --optimal" in between(name, 'id="repeat"', "</div>")
        line = between(name, '"command">sce ', "</code>")
        assert "-o" not in line.split()
        assert json.loads(sce(f"{line} --json").out)["committees"] == first["committees"]
    sce_core.write_result("b.html", result, election, command="make <it>")
    assert between("b.html", '"command">', "</code>") == "make <it>"


@pytest.mark.parametrize(
    ("options", "headline"),
    [
        ("", "Proved best."),
        ("--even", "Proved best in the order of the goals."),
        ("--keep a.json", "Proved best with the fewest changes."),
        ("--keep a.json --changes 3", "Proved best within 3 changes."),
        ("--keep a.json --priority even --even", "Proved best in the order of the goals."),
        ("--keep a.json --changes 0", "No schedule is possible within 0 changes."),
        ("--quality 999", "No schedule is possible at the quality asked for."),
    ],
)
def test_the_headline_claims_only_what_is_proved(sce, options, headline):
    first = json.loads(sce(f"{SOLVE} --json -o a.json").out)
    sce(f"{SOLVE} --withdraw {first['committees'][0][0]} {options} -o a.html")
    assert between("a.html", "<strong>", "</strong>") == headline


def test_no_output_replaces_a_reading(tmp_path, capsys):
    reading = tmp_path / "reading.json"
    kit.run(capsys, "read", kit.WORKSHOP, "--save-reading", reading)
    before = reading.read_bytes()
    ran = kit.run(
        capsys, "solve", kit.WORKSHOP, "-k", "1", "-t", "1", "--reading", reading, "-o", reading
    )
    assert "is an input" in ran.err
    assert reading.read_bytes() == before
