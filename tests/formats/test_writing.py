import csv
import json
import os
import re
import shutil
import subprocess
from fractions import Fraction
from html import unescape

import attrs
import pytest
from python_calamine import CalamineWorkbook

import sce_core as sce
from sce_core.io import writing

TRICKY = ["=1+1", "<script>document.title='run'</script>", "[red]\x1b[2J", "<r>a&b</r>"]


def elected(names=("Ann", "Bo", "Cy", "Di"), terms=("Mon", "Tue", "Wed")):
    """Scores 6, 6 and 3 from 12 voters, and the best single committee scores 6."""
    election = sce.Election.from_approvals([[name] for name in names], names, [6, 3, 2, 1])
    return sce.solve(
        election, 1, frequency=2, score="app", roster=sce.Roster(terms=terms)
    ), election


def words(page):
    return " ".join(unescape(re.sub(r"<style>.*?</style>|<[^>]*>", "", page, flags=re.S)).split())


def test_json_and_csv(tmp_path):
    result, election = elected()
    for name in ("a.json", "a.CSV"):
        assert sce.write_result(tmp_path / name, result, election)
    assert sce.Result.from_json(json.loads((tmp_path / "a.json").read_text())) == result
    header, *rows = csv.reader((tmp_path / "a.CSV").read_text("utf-8-sig").splitlines())
    assert header == ["term", "score", "member 1", "about"]
    assert [row[0] for row in rows] == ["Mon", "Tue", "Wed"]
    assert sorted(row[1:3] for row in rows) == [["3", "Bo"], ["6", "Ann"], ["6", "Ann"]]


def test_names_stay_text(tmp_path):
    election = sce.Election.from_approvals([TRICKY], TRICKY)
    result = sce.solve(election, 4, score="app", roster=sce.Roster(terms=["@now"]))
    for name in ("a.csv", "a.xlsx", "a.html"):
        sce.write_result(tmp_path / name, result, election)
    assert (tmp_path / "a.csv").read_text("utf-8").splitlines()[1].startswith("'@now,4,'=1+1,")
    book = CalamineWorkbook.from_path(tmp_path / "a.xlsx")
    row = book.get_sheet_by_index(0, load_merged_cells=False).to_python()[1]
    assert [row[0], row[2], row[3], row[5].strip()] == ["@now", *TRICKY[:2], TRICKY[3]]
    page = (tmp_path / "a.html").read_text("utf-8")
    assert "<script" not in page
    assert "\x1b" not in page
    assert TRICKY[1] in words(page)


def test_the_page_gives_the_figures(tmp_path):
    sce.write_result(tmp_path / "a.html", *elected())
    text = words((tmp_path / "a.html").read_text("utf-8"))
    assert "Proved best. Quality 15" in text
    assert "Ann650%" in text
    assert "75% are represented in at least one term" in text
    assert "(Ann) scores 6. This schedule averages 5 a term, 16.7% less" in text
    assert "not proved" not in text


def test_the_page_says_what_is_not_proved():
    result, election = elected()
    single = attrs.evolve(sce.solve(election, 1, 1, score="app"), status="feasible", bound=8)
    result = attrs.evolve(result, status="feasible", bound=20)
    report = sce.Report(result=result, election=election, elect_one=lambda: single)
    text = words(sce.Registry().formats["html"].write(report).decode())
    assert "Quality 15, not proved best" in text
    assert (
        "That committee is not proved best, so the cost may be higher; none scores over 8" in text
    )


def test_ranked_voters_are_represented_by_their_top_places():
    ballots = [["a", "b", "c"], [["a", "b", "c"]], ["d"], ["d", "c", "a"]]
    election = sce.Election.from_rankings(ballots, list("abcd"))
    result = sce.solve(election, 2, 1, score="borda")
    report = writing.report_on(result, election, [], sce.Registry())
    assert report.represented(["c"]) == Fraction(2, 4)
    assert report.represented(["a", "d"]) == 1


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "a.csv").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(sce.InputError, match="No space left"):
        sce.write_result(tmp_path / "a.csv", *elected())
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.csv", "old")]


def test_a_link_and_its_permissions_survive(tmp_path):
    (tmp_path / "real.json").touch(0o600)
    (tmp_path / "link.json").symlink_to("real.json")
    sce.write_result(tmp_path / "link.json", *elected())
    assert json.loads((tmp_path / "real.json").read_text())["quality"] == 15
    assert (tmp_path / "real.json").stat().st_mode & 0o777 == 0o600


def test_a_plugin_adds_a_format(tmp_path):
    registry = sce.Registry()
    registry.add(
        sce.Format(
            "words",
            extensions=["words"],
            read=lambda source: sce.Election.from_approvals([source.text().split()]),
            write=lambda report: " ".join(report.labels.values()).encode(),
        )
    )
    sce.write_result(tmp_path / "a.words", *elected(), registry=registry)
    election = sce.read_election(tmp_path / "a.words", registry=registry)
    assert election.candidates == ("Ann", "Bo", "Cy", "Di")


# The page allows no script, so a frame around it does the measuring.
PROBE = """<iframe src="page.html" style="width:720px;border:0" onload="
const page = this.contentDocument, box = node => node.getBoundingClientRect();
const bars = [...page.querySelectorAll('#timeline .bar')].map(bar => {
  const track = box(bar.parentNode);
  return [box(bar).left, box(bar).right].map(x => (x - track.left) / track.width);
});
const spills = [...page.querySelectorAll('html, th, td, .axis span')]
  .filter(node => node.scrollWidth > node.clientWidth + 1).length;
document.body.textContent = JSON.stringify({bars, spills, title: page.title,
  fetched: this.contentWindow.performance.getEntriesByType('resource').length});
"></iframe>"""


@pytest.mark.skipif(not shutil.which("chromium"), reason="Chromium is not installed")
@pytest.mark.parametrize(("terms", "frequency"), [(3, 2), (52, 13)])
def test_in_a_browser(tmp_path, terms, frequency):
    names = [TRICKY[1], "Long" * 40, "A name of very many words " * 6, "Di"]
    election = sce.Election.from_approvals([[name] for name in names], names, [6, 3, 2, 1])
    roster = sce.Roster(terms=[f"Week {n + 1}" for n in range(terms)])
    result = sce.solve(election, 1, terms, frequency, score="app", roster=roster)
    sce.write_result(tmp_path / "page.html", result, election)
    (tmp_path / "probe.html").write_text(PROBE)
    flags = "--headless --no-sandbox --disable-gpu --allow-file-access-from-files --dump-dom"
    flags += " --disable-background-networking --disable-component-update --no-first-run"
    command = ["chromium", *flags.split(), f"--user-data-dir={tmp_path / 'profile'}"]
    dom = subprocess.run(
        [*command, (tmp_path / "probe.html").as_uri()], capture_output=True, text=True, timeout=180
    ).stdout
    seen = json.loads(unescape(re.search(r"<body>(.*)</body>", dom, re.S)[1]))
    order = [committee[0] for committee in result.committees]
    runs = [[order.index(n), order.index(n) + order.count(n)] for n in dict.fromkeys(order)]
    assert [[round(edge * terms) for edge in bar] for bar in seen["bars"]] == runs
    assert (seen["spills"], seen["fetched"], seen["title"]) == (0, 0, "Schedule")
