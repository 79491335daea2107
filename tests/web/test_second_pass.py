"""Late ballots, corrected names and second thoughts, none of which may lose what was entered."""

import json

import pytest
from selenium.webdriver import Keys

from tests.plugin.kit import WORKSHOP
from tests.web.browser import marks, needs_browser, schedule, tally, value

pytestmark = needs_browser

VOTES = ["Anna, Boris", "Anna, Cleo", "Anna", "Boris, Borris", "Borris", "Dmitri, Cleo", "Dmitri"]
POLL = "name,Mon,Tue,Wed\nAnna,no,yes,yes\nBoris,yes,no,yes\nZelda,yes,yes,no\n"


@pytest.fixture
def file(tmp_path):
    def file(text, name="file.csv"):
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return file


def grid(*votes, names=("Anna", "Boris", "Borris", "Cleo", "Dmitri")):
    rows = [
        [f"v{n}", *("x" * (who.title() in vote.split(", ")) for who in names)]
        for n, vote in enumerate(votes)
    ]
    return "\n".join(map(",".join, [["voter", *names], *rows]))


@pytest.fixture
def voted(page, file):
    page.drop("ballots", file(grid(*VOTES), "votes.csv"))
    page.find("#tally")
    return page


def drop(page, path):
    page.drop(None, path)
    page.settle()


def test_corrections_hold_for_a_later_export_in_other_capitals(voted, file):
    page = voted
    page.click(".alike button", "Merge into Boris")
    page.until(lambda: tally(page) == {"Anna": 3, "Boris": 3, "Cleo": 2, "Dmitri": 2}, "the merge")
    page.click("#tally button", "Withdraw Anna")
    page.type("#tally input", "Chloe\n", "Name of Cleo")
    # No Enter: leaving the box is enough.
    page.type("#add-person", "Zelda")
    page.click("#to-rules")
    page.click("#roster .cell", "Chloe, Term 2")
    page.click("#step-ballots")
    drop(
        page,
        file(grid(*VOTES, "Borris, Anna", names=("ANNA", "BORIS", "BORRIS", "CLEO", "DMITRI"))),
    )
    page.until(lambda: tally(page) == {"BORIS": 4, "Chloe": 2, "DMITRI": 2, "Zelda": 0}, "it")
    page.click("#tally button", "Put back ANNA")
    page.type("#add-person", "Yuri\n")
    assert "ANNA" in tally(page)
    page.click("#tally button", "Withdraw ANNA")
    page.click("#to-rules")
    assert marks(page) == {"Chloe, Term 2: Away"}
    page.type("#size", "3")
    page.type("#frequency", "3")
    page.click("#solve")
    page.find("#verdict", "No better")
    assert "ANNA" not in set().union(*schedule(page))
    assert "Chloe" not in schedule(page)[1]


def test_the_wrong_file_asks_first_and_costs_no_rule(voted, file):
    page = voted
    page.click("#to-rules")
    page.type("#total", "2")
    page.click("#roster .cell", "Cleo, Term 3")
    page.click("#step-ballots")
    page.click("#another summary")
    page.click("#example")
    page.click("#ballots-attempt button", "keep all that I entered")
    page.find("#lapsed", "Cleo is not among the people: Away in Term 3.")
    drop(page, file(grid(*VOTES)))
    page.click("#ballots-attempt button", "keep all that I entered")
    assert page.all("#lapsed") == []
    page.click("#to-rules")
    assert (value(page, "#total"), value(page, "#terms")) == ("2", "3")
    assert marks(page) == {"Cleo, Term 3: Away"}


def test_a_poll_is_a_layer_under_what_is_entered(voted, file):
    page = voted
    page.click("#to-rules")
    page.click("#roster .cell", "Dmitri, Term 1")
    drop(page, file(POLL))
    page.find("#lapsed", "Dmitri Away")
    page.click("#roster .cell", "Cleo, Tue")
    page.click("#step-ballots")
    page.type("#add-person", "zelda\n")
    page.type("#tally input", "Anne\n", "Name of Anna")
    page.click("#to-rules")
    polled = {"Anne, Mon: Away", "Boris, Tue: Away", "zelda, Wed: Away"}
    assert marks(page) == polled | {"Cleo, Tue: Away"}
    drop(page, file(POLL))
    assert marks(page) == polled | {"Cleo, Tue: Away"}
    page.click("#own")
    page.type("#roster input", "1", "Cleo: Own limit")
    page.click("#add-quota")
    page.type("#constraint-0 .fact input", "staff")
    page.click("#drop-poll")
    assert marks(page) == {"Dmitri, Term 1: Away"}
    assert page.find("#roster input", "Cleo: Own limit").get_property("value") == "1"
    assert value(page, "#constraint-0 .fact input") == "staff"
    page.click("#undo")
    assert marks(page) == polled | {"Cleo, Tue: Away"}


def test_a_new_poll_counts_and_changes_no_box(voted, file):
    page = voted
    page.click("#to-rules")
    page.choose("#rest", "After 1 term off")
    days = [f"2027-01-{day}" for day in range(10, 20)]
    for limit in ("0", ""):
        rows = [
            ["name", *days, "limit"],
            ["Anna", *["yes"] * 10, limit],
            ["Cleo", *["no"] * 10, "1"],
        ]
        drop(page, file("\n".join(map(",".join, rows))))
        assert page.find("#roster input", "Anna: Own limit").get_property("value") == limit
    assert (value(page, "#terms"), value(page, "#frequency")) == ("10", "2")
    page.type("#roster input", "", "Cleo: Own limit")
    page.type("#roster input", "1", "Cleo: Has served")
    page.find("#overruled", "the poll has Own limit: 1")


def test_a_pair_lapses_with_a_withdrawal_and_comes_back(voted):
    page = voted
    page.click("#to-rules")
    page.click("#add-apart")
    for name in ("Anna", "Boris"):
        page.click("#constraint-0 label", name)
    page.click("#step-ballots")
    page.click("#tally button", "Withdraw Anna")
    page.click("#to-rules")
    page.click("#solve")
    page.find("#verdict", "No better")
    page.find("#lapsed", "“Keep people apart” is not in force")
    page.click("#step-ballots")
    page.click("#tally button", "Put back Anna")
    page.click("#step-schedule")
    assert page.all("#lapsed") == []
    page.find("#verdict", "for the earlier rules")


def test_messages_name_boxes_and_mark_them_and_their_advice_works(page):
    def refused(words):
        page.click("#solve")
        text = page.find("#trouble", words).text
        assert not any(sign in text for sign in ("--", "="))
        return [box.get_attribute("id") for box in page.all("[aria-invalid], .entry.clash")]

    page.drop("ballots", WORKSHOP)
    page.click("#to-rules")
    page.type("#total", "1")
    assert refused("nobody serves more than 1 term") == ["total"]
    page.type("#total", "")
    page.type("#mandate", "3")
    assert refused("A mandate of 3") == ["frequency"]
    page.click("#stay-longer")
    page.click("#add-turnover")
    assert refused("needs “") == ["constraint-0"]
    page.type("#constraint-0-most", "x")
    assert refused("x is not valid") == ["constraint-0"]
    page.type("#constraint-0-most", "1")
    page.click("#solve")
    page.find("#verdict", "No better")


def test_marks_go_with_their_terms_and_so_does_a_schedule(voted, rerun):
    page = voted
    page.click("#to-rules")
    page.type("#size", "1")
    page.type("#term-0", "Mon")
    page.click("#fill")
    page.click("#roster .cell", "Anna, Wed")
    page.click("#solve")
    page.find("#verdict", "No better")
    first = schedule(page)
    page.click("#step-rules")
    page.click("#arrange")
    page.click("#insert-0")
    page.type("#term-0", "Sun")
    page.click("#step-schedule")
    page.click("#replan")
    page.find("#verdict", "Nothing had to change")
    assert schedule(page)[1:] == first
    assert rerun()["keep"] == [None, *first]
    page.click("#step-rules")
    page.click("#earlier-3")
    assert page.texts("#roster thead th") == ["Sun", "Mon", "Wed", "Tue"]
    assert marks(page) == {"Anna, Wed: Away"}
    page.click("#remove-2")
    page.click("#lapsed button", "Bring it back")
    assert page.texts("#roster thead th") == ["Sun", "Mon", "Tue", "Wed"]
    assert marks(page) == {"Anna, Wed: Away"}


def test_someone_who_is_on_no_later_ballot_gives_up_their_seats(voted, file):
    page = voted
    page.click("#to-rules")
    page.click("#solve")
    page.find("#verdict", "No better")
    assert "Anna" in set().union(*schedule(page))
    drop(page, file(grid(*VOTES, names=("Boris", "Borris", "Cleo", "Dmitri"))))
    page.click("#step-schedule")
    page.click("#replan")
    page.find("#verdict", "Planned again")
    assert "Anna" not in set().union(*schedule(page))


def test_one_pasted_column_is_not_split_at_its_commas(page):
    page.click("#paste summary")
    page.paste("#pasted", "Pick one, or two\nAnn, Bo\nBo\nCy, Ann\nAnn")
    page.click("#read-pasted")
    page.find("#tally")
    assert tally(page) == {"Ann": 3, "Bo": 2, "Cy": 1}
    page.click("#another summary")
    page.type("#pasted", "Pick one, or two\nAnn, Bo\nCy, Ann")
    page.click("#read-pasted")
    page.click("#ballots-attempt button", "One column")
    page.until(lambda: tally(page) == {"Ann": 2, "Bo": 1, "Cy": 1}, "the counts")


def test_the_last_file_wins_and_reading_can_be_cancelled(page):
    source = """for (const [name, rows] of arguments[0]) {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File(["Ann,Bo\\n", "x,\\n,x\\n".repeat(rows)], name));
        document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
    }
    if (arguments[1]) document.getElementById("ballots-cancel").click();"""
    page.find("#example")
    page.script(source, [["large.csv", 2_000_000], ["small.csv", 2]], False)
    page.find("#understood", "4 voters")
    page.script(source, [["other.csv", 3]], True)
    page.click("#to-rules")
    page.type("#terms", "1")
    page.click("#solve")
    page.find("p.lead", "Chosen by 4 voters")


def test_the_sheet_changes_what_a_row_a_column_and_a_word_are(page, file):
    text = "voter,Ann,Bo,Cy\nv1,x,,\nv2,x,x,\nv3,,x,x\nv4,meh,,x\n"
    page.drop("ballots", file(text))
    page.click("#ballots-attempt-table summary")
    page.choose("#ballots-attempt-sheet-rows-5", "Skip")
    page.find("#tally")
    assert tally(page) == {"Ann": 2, "Bo": 2, "Cy": 1}
    page.click("#ballots-table summary")
    page.choose("#ballots-sheet-columns-3", "Detail")
    page.until(lambda: tally(page) == {"Ann": 2, "Cy": 1}, "a column less")
    page.choose("#ballots-sheet-rows-5", "Answer")
    page.click("#ballots-attempt button", "does not approve")
    page.until(lambda: tally(page) == {"Ann": 2, "Cy": 2}, "a row more")
    word = page.find("#ballots-table label", "“meh”").get_attribute("for")
    page.type(f"#{word}", "yes" + Keys.TAB)
    page.until(lambda: tally(page) == {"Ann": 3, "Cy": 2}, "a word's meaning")
    drop(page, file(text + "v5,meh,x,\n", "later.csv"))
    assert tally(page) == {"Ann": 4, "Cy": 2}
    page.click("#ballots-options summary")
    page.type("#ballots-means", "meh=yes\nnope=no" + Keys.TAB)
    page.find("#understood .note", "nope")
    drop(page, file("Ann,Bo,Cy\nx,x,\n,x,x\n", "another-form.csv"))
    page.find("#lapsed", "is not for another-form.csv")
    assert tally(page) == {"Ann": 1, "Bo": 2, "Cy": 1}


def test_the_last_answer_can_count(page, file):
    page.drop("ballots", file("Email,Ann,Bo\na@x.org,x,\nb@x.org,x,\nc@x.org,x,x\na@x.org,,x\n"))
    page.click("#last-answer")
    page.until(lambda: tally(page) == {"Ann": 2, "Bo": 2}, "the counts")


def test_a_plugin_s_switch_is_a_tick_box(voted):
    page = voted
    page.click("#to-rules")
    page.type("#size", "1")
    page.type("#terms", "1")
    page.click("#goals summary")
    page.click("#score-is-alphabetical")
    for wanted, winner in (("true", "Dmitri"), ("false", "Anna")):
        page.click("#score-backwards[type=checkbox]")
        page.click("#solve")
        page.find("#verdict", "No better")
        result = json.loads(page.download("#download-json").read_text())
        assert (result["score"], schedule(page)) == (f"alphabetical:backwards={wanted}", [[winner]])
        page.click("#step-rules")


def test_what_is_over_stays_so_and_a_calendar_cancels_what_is_lost(page, file):
    days = [f"2027-01-1{day}" for day in range(5)]
    rows = [["name", *days], *([who, *["yes"] * 5] for who in ("Ann", "Bo", "Cy", "Di"))]
    rows[1][2:4] = "no", "no"
    rows[1][1] = rows[1][5] = "must"
    page.click("#no-votes summary")
    page.drop("people", file("\n".join(map(",".join, rows))))
    page.click("#to-rules")
    page.type("#size", "1")
    page.click("#solve")
    page.find("#verdict", "No better")
    first = schedule(page)
    page.click("#step-ballots")
    page.click("#tally button", "Withdraw Ann")
    page.click("#to-rules")
    page.click("#again summary")
    page.choose("#start", days[2])
    page.click("#arrange")
    page.click("#insert-0")
    page.click("#replan")
    page.find("#trouble", "Term 1 is new, and lies among the terms that are over")
    page.click("#remove-0")
    page.click("#remove-2")
    page.click("#replan", f"Plan again from {days[3]}")
    page.find("#verdict", "Planned again with 1 change")
    assert schedule(page)[:2] == first[:2]
    assert page.texts("#timeline .cell").count("+ New") == 1
    (who,) = schedule(page)[3]
    page.click("#timeline .serves", f"{who}, {days[4]}")
    page.choose("#swap-with", min({"Bo", "Cy", "Di"} - {who, *schedule(page)[2]}))
    page.click("#swap")
    page.find("#verdict", "meets every rule")
    for name in ("Ann", who):
        calendar = page.download("#own-calendar", name, page.choose).read_text()
        assert calendar.count("STATUS:CANCELLED") == 1
