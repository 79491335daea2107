"""The whole path in a browser, with the page served from the installed wheel."""

import csv
import json
import zipfile
from pathlib import Path

import pytest
from selenium.webdriver import Keys

from tests import oracle
from tests.plugin.kit import ROOT
from tests.web.browser import Browser, needs_browser, same_command, schedule, tally, value
from tests.web.server import Server

pytestmark = needs_browser

INPUTS = ROOT / "tests" / "formats" / "inputs"
EXPECTED = {
    row["file"]: row
    for row in map(json.loads, (INPUTS / "expected.jsonl").read_text("utf-8").splitlines())
}
MARKUP = "<img src=x onerror=alert(1)>"
PEOPLE = [MARKUP, "constructor", "Cy", "Di", "Ed"]
VOTES = [{0}] * 8 + [{1}] * 5 + [{2}] * 3 + [{3}] * 2 + [{4}]


@pytest.fixture(scope="module")
def running(clean, tmp_path_factory):
    options = "--no-browser", "--plugin", Path(__file__).with_name("plugin.py")
    installed = {"command": [clean.root / "bin" / "sce"], "env": clean.environment}
    with (
        Server(tmp_path_factory.mktemp("served"), *options, **installed) as server,
        Browser(tmp_path_factory.mktemp("downloads")) as browser,
    ):
        yield server, browser


def paste(page):
    rows = [PEOPLE, *(["x" if c in vote else "" for c in range(5)] for vote in VOTES)]
    text = "\n".join("\t".join([f"v{n}" if n else "voter", *row]) for n, row in enumerate(rows))
    page.click("#paste summary")
    page.paste("#pasted", text)
    page.click("#read-pasted")
    page.find("#tally")


def test_from_pasted_cells_to_downloads_and_the_same_command(page, clean):
    paste(page)
    assert tally(page) == dict(zip(PEOPLE, [8, 5, 3, 2, 1], strict=True))
    page.click("#to-rules")
    page.type("#size", "1")
    page.type("#frequency", "1")
    page.type("#term-0", "Mon")
    page.click("#fill")
    for name in (MARKUP, "constructor"):
        for term in {"Mon", "Tue", "Wed"} - {"Mon" if name == MARKUP else "Tue"}:
            page.click("#roster .cell", f"{name}, {term}")
    page.click("#solve")
    page.find("#verdict", "No better schedule exists")
    best = oracle.best(lambda w: sum(bool(v & set(w)) for v in VOTES), sum, 5, 1, 3, 1)
    assert page.find("#score").text == str(best) == "16"
    assert schedule(page) == [[MARKUP], ["constructor"], ["Cy"]]
    page.find("#ties", "Only one schedule")
    page.click("#left-out button", "Di")
    assert "Cy would give way" in page.find("#why", "score 15").text

    page.click("#timeline .cell", "Cy, Wed")
    page.choose("#swap-with", "Ed")
    page.click("#swap")
    assert "not proved best" in page.find("#verdict", "meets every rule\n").text
    assert page.find("#score").text == "14"
    page.click("#timeline .cell", "Ed, Wed")
    page.choose("#swap-with", f"{MARKUP} in Mon")
    page.click("#swap")
    assert f"{MARKUP} is not available in Wed" in page.find("#verdict", "breaks the rules").text
    assert "breaks a rule" in page.find("#timeline .clash", MARKUP).accessible_name
    assert not page.find("#download-html").is_enabled()
    page.click("#undo")
    page.click("#undo")
    assert page.find("#score").text == "16"

    page.click("#timeline .cell", "constructor, Tue")
    page.click("#bar")
    page.find("#verdict", "Planned again with 1 change")
    assert schedule(page) == [[MARKUP], ["Di"], ["Cy"]]
    page.click("#timeline .cell", "Cy, Mon")
    page.click("#fix")
    page.find("#verdict", "Planned again with 2 changes")
    assert schedule(page) == [["Cy"], ["Di"], ["Ed"]]
    page.click("#undo")

    saved = {kind: page.download(f"#download-{kind}") for kind in ("html", "xlsx", "csv", "json")}
    assert "&lt;img src=x" in saved["html"].read_text("utf-8")
    assert b"&lt;img src=x" in zipfile.ZipFile(saved["xlsx"]).read("xl/sharedStrings.xml")
    rows = list(csv.reader(saved["csv"].read_text("utf-8-sig").splitlines()))
    assert [row[:3] for row in rows[1:]] == [
        ["Mon", "8", MARKUP],
        ["Tue", "2", "Di"],
        ["Wed", "3", "Cy"],
    ]
    assert same_command(page, clean.work, clean.json)["keep"][1] == ["constructor"]
    assert page.all("main img") == []


def test_awkward_files_are_read_or_asked_about(page):
    page.find("#ballots-file").send_keys(str(INPUTS / "poll-maybe.csv"))
    page.click("#ballots-attempt button", "does not approve")
    page.find("#understood", "poll-maybe")
    assert tally(page) == EXPECTED["poll-maybe.csv"]["tally"]
    plain = {"tally": {"Alba": 5, "Caspar": 3, "Edda": 1, "Gideon": 1}}
    for name in ("three-headers-rank.csv", "code-page.csv", "ballots-1.csv"):
        page.drop(None, INPUTS / name)
        page.settle()
        if page.all("#ballots-attempt"):
            page.click("#ballots-attempt button", "start afresh")
        page.find("#understood h2", Path(name).stem)
        assert tally(page) == EXPECTED.get(name, plain)["tally"]
    page.click("#how-read summary")
    page.find("#how-read tr", "voter")
    page.click("#to-rules")
    page.drop("roster", INPUTS / "roster-x-marks.csv")
    page.click("#roster-attempt button", "'x' can serve")
    page.find("#poll")
    away = [cell.accessible_name for cell in page.all("#roster .no")]
    assert away == [
        f"{who}, {['Mon', 'Tue', 'Wed'][term - 1]}: Away"
        for who, terms in EXPECTED["roster-x-marks.csv"]["unavailable"].items()
        for term in terms
    ]
    page.click("#step-ballots")
    page.click("#another summary")
    page.drop("ballots", INPUTS / "uncomputed.xlsx")
    page.find("#ballots-attempt", "uncomputed.xlsx, cell B2")
    page.click("#to-rules")
    assert len(page.all("#roster .no")) == len(away)


def test_collisions_and_bad_input_are_shown_where_they_were_entered(page):
    paste(page)
    page.click("#to-rules")
    page.type("#size", "two")
    page.click("#solve")
    page.find("#trouble", "“Seats in each term” must be a whole number of at least 1, not 'two'.")
    assert value(page, "#size") == "two"
    page.type("#size", "2")
    for cell in ["Cy, Term 2", "Di, Term 2"] * 2 + ["Ed, Term 1"]:
        page.click("#roster .cell", cell)
    page.click("#add-apart")
    for name in ("Cy", "Di"):
        page.click("#constraint-0 label", name)
    page.click("#solve")
    page.find("#trouble", "“Keep people apart”")
    marked = [cell.accessible_name for cell in page.all("#roster .clash")]
    assert marked == ["Cy, Term 2: Must, collides", "Di, Term 2: Must, collides"]
    page.click("#constraint-0", "Keep people apart")
    assert page.texts("#constraint-0 .collision") == ["! Collides"]
    page.click("#constraint-0 button", "Remove")
    page.click("#add-quota")
    for box in page.all("#constraint-0 .fact input")[:2]:
        box.send_keys("staff")
    page.type("#constraint-0-most", "1")
    page.click("#solve")
    page.find("#verdict", "No better")
    assert schedule(page)[1] == ["Cy", "Di"]
    assert not any({MARKUP, "constructor"} <= set(members) for members in schedule(page))


def test_a_withdrawal_a_tie_and_a_schedule_that_is_mended(page):
    page.drop("ballots", INPUTS / "ballots-1.csv")
    page.click("#tally button", "Withdraw Alba")
    page.find("#understood", "3 candidates")
    page.click("#to-rules")
    page.type("#size", "1")
    page.type("#terms", "2")
    page.type("#frequency", "1")
    page.click("#goals summary")
    page.choose("#prefer", "Gideon")
    page.click("#solve")
    assert "Edda and Gideon" in page.find("#ties", "Yes. Exactly 2 schedules").text
    assert sorted(schedule(page)) == [["Caspar"], ["Gideon"]]
    page.click("#other-ties summary")
    page.click("#other-ties button", "Use this")
    page.find("#verdict", "just as good")
    assert sorted(schedule(page)) == [["Caspar"], ["Edda"]]
    page.click("#timeline .rests", "Caspar")
    page.click("#swap")
    page.click("#mend")
    page.find("#verdict", "Planned again with 1 change")
    page.click("#step-rules")
    page.type("#size", "2")
    page.click("#step-schedule")
    page.find("#verdict", "for the earlier rules")


def test_a_plugin_appears_and_its_search_outlives_a_reload_a_stop_and_a_crash(page):
    paste(page)
    page.click("#to-rules")
    page.find("#add-opens", "Serves first.")
    page.type("#size", "1")
    page.click("#goals summary")
    page.click("#goals label", "Early names <b>count</b> more.")
    page.type("#score-bonus", "10")
    page.choose("#algorithm", "endless")
    page.click("#solve")
    page.find("#best", "120")
    page.driver.refresh()
    page.find("#bound", "1,000")
    page.find("#time", " s")
    page.click("#stop")
    assert "above 1,000" in page.find("#verdict", "not proved best").text
    assert schedule(page) == [[name] for name in PEOPLE[:3]]
    page.click("#step-rules")
    page.choose("#algorithm", "crash")
    page.click("#solve")
    page.find("#trouble", "ended unexpectedly")
    assert value(page, "#score-bonus") == "10"
    page.click("#step-schedule")
    assert page.find("#score").text == "120"


def test_back_and_reload_lose_nothing_and_tabs_do_not_mix(page, running):
    paste(page)
    page.click("#to-rules")
    page.type("#size", "1")
    page.type("#terms", "1")
    page.click("#solve")
    page.find("#verdict")
    first = page.driver.current_window_handle
    page.open(running[0].address)
    page.click("#example")
    page.click("#to-rules")
    assert value(page, "#terms") == "6"
    page.driver.switch_to.window(first)
    page.driver.refresh()
    assert page.find("#score").text == "8"
    page.driver.back()
    assert value(page, "#terms") == "1"
    page.driver.back()
    page.driver.refresh()
    page.find("#tally input", MARKUP)
    page.driver.forward()
    page.driver.forward()
    assert page.find("#score").text == "8"


def test_the_keyboard_a_narrow_screen_and_paper(page):
    def tab_to(key):
        for _ in range(60):
            if page.script("return document.activeElement.id") == key:
                return
            page.press(Keys.TAB)
        raise AssertionError(f"Tab does not reach {key}")

    def fits():
        return page.script("return document.documentElement.scrollWidth <= innerWidth")

    page.resize(320)
    page.find("#example")
    tab_to("example")
    page.press(Keys.ENTER)
    page.find("#tally")
    assert fits()
    tab_to("to-rules")
    page.press(Keys.ENTER)
    tab_to("terms")
    page.press("2")
    tab_to("roster-0-0")
    page.press(Keys.DOWN, Keys.RIGHT, Keys.SPACE)
    assert page.driver.switch_to.active_element.accessible_name == "Bruno Silva, Oct: Away"
    assert fits()
    tab_to("solve")
    page.press(Keys.ENTER)
    page.find("#verdict")
    tab_to("seat-0-0")
    page.press(Keys.ENTER)
    tab_to("swap")
    page.press(Keys.ENTER)
    page.find("#verdict", "Your change")
    assert page.script("return document.activeElement.id") == "seat-0-0"
    assert fits()
    page.script("document.querySelector('link[media=print]').media = 'all'")
    shown = [
        key
        for key in ("nav", "#verdict", "#timeline", "#undo", "#print")
        if page.find(key).is_displayed()
    ]
    assert shown == ["#verdict", "#timeline"]
