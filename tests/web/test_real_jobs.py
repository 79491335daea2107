"""Rotas, conferences, boards and ratings, entered on the page."""

from collections import Counter

import sce_core as sce
from tests.plugin.kit import ROOT
from tests.web.browser import needs_browser, schedule, value

pytestmark = needs_browser

EXAMPLES = ROOT / "examples"


def loads(terms):
    return Counter(who for members in terms for who in members)


def test_a_rota_from_typed_names_is_changed_by_hand_and_planned_again(page, rerun):
    page.click("#no-votes summary")
    page.type("#names", 'Ann\nBo, "B"\nCy\nDi')
    page.click("#read-names")
    page.find("#understood", "4 people, and no votes")
    page.click("#to-rules")
    page.type("#size", "1")
    page.type("#terms", "8")
    page.click("#own-seats")
    page.type("#seats-2", "0")
    page.type("#seats-7", "2")
    page.click("#soft")
    for cell in ["Ann, Term 1", "Cy, Term 1"] * 4 + ["Di, Term 8"] * 3:
        page.click("#roster .cell", cell)
    page.click("#solve")
    page.find("#verdict", "none does better on your goals")
    first = schedule(page)
    assert list(map(len, first)) == [1, 1, 0, 1, 1, 1, 1, 2]
    assert set(loads(first).values()) == {2}
    (loser,) = {"Ann", "Cy"} - set(first[0])
    page.find("#remarks", f"{loser} does not serve in Term 1, and would like to.")
    assert page.all("#score") == []
    rerun()

    # Every score is 0, so only the other goals show that this is worse.
    page.click("#timeline .cell", f"{first[0][0]}, Term 1")
    page.choose("#swap-with", next(who for who in ('Bo, "B"', "Di") if who not in first[1]))
    page.click("#swap")
    assert "not proved best" in page.find("#verdict", "meets every rule\n").text
    page.find("#remarks", "2 wishes are broken")
    page.click("#undo")

    page.click("#step-rules")
    page.click("#again summary")
    page.choose("#start", "Term 5")
    page.click("#own")
    leaver = first[7][0]
    page.find("#roster input", f"{leaver}: Own limit").send_keys("0")
    page.click("#replan", "Plan again from Term 5")
    page.find("#verdict", "Planned again")
    assert schedule(page)[:4] == first[:4]
    assert leaver not in loads(schedule(page)[4:])
    assert not page.find("#timeline .serves", "Term 1").is_enabled()
    assert rerun()["start"] == "Term 5"


def test_a_poll_alone_fills_in_the_seats_and_the_wishes(page):
    page.click("#no-votes summary")
    page.drop("people", EXAMPLES / "rota.csv")
    page.find("#understood", "18 people")
    page.click("#to-rules")
    assert [value(page, f"#seats-{t}") for t in (0, 12, 50)] == ["", "0", "4"]
    assert value(page, "#size") == "3"
    roster = sce.read_roster(EXAMPLES / "rota.csv")
    assert len(page.all("#roster .avoid")) == sum(map(len, roster.avoid.values()))
    page.type("#min_total", "9")
    page.click("#solve")
    page.find("#trouble", "153 seats, and 18 people who serve at least 9 need 162")


def test_a_conference_with_a_wish_and_an_order_of_goals(page, rerun):
    page.drop("ballots", EXAMPLES / "conference.csv")
    page.click("#ballots-options summary")
    page.type("#ballots-attends", "Days")
    page.click("#to-rules")
    page.drop("roster", EXAMPLES / "conference-slots.csv")
    page.find("#poll")
    page.type("#min_total", "1")
    page.click("#add-apart")
    for name in ("Parsers", "Compilers"):
        page.click("#constraint-0 label", name)
    page.click("#solve")
    page.find("#verdict", "No better")
    assert page.find("#score").text == "102"
    assert set(loads(schedule(page)).values()) == {1}
    page.click("#step-rules")
    page.click("#constraint-0-wish")
    page.click("#first-quality")
    page.click("#solve")
    assert page.find("#reached li").text.startswith("A high score")
    assert {"attendance", "wishes", "priority"} <= rerun().keys()


def test_a_staggered_board_goes_on_from_last_year_s_workbook(page, rerun):
    def enter(year):
        page.drop("ballots", EXAMPLES / f"trustees-{year}.csv")
        page.click("#to-rules")
        page.type("#size", "6")
        page.type("#terms", "5")
        page.type("#term-0", str(year))
        page.click("#fill")
        page.type("#mandate", "3")
        page.type("#frequency", "3")
        page.click("#stagger")

    enter(2027)
    page.click("#solve")
    page.find("#verdict", "No better")
    first = schedule(page)
    assert [len(set(first[0]) & set(members)) for members in first[:4]] == [6, 4, 2, 0]
    workbook = page.download("#download-xlsx")

    page.open(page.driver.current_url.partition("#")[0])
    enter(2028)
    page.click("#again summary")
    page.drop("saved", workbook)
    page.choose("#start", "2028")
    page.click("#first-quality")
    page.click("#replan")
    page.find("#verdict", "Planned again")
    second = schedule(page)
    assert second[0] == first[0]
    assert set(first[0]) & set(first[1]) <= set(second[1])
    rerun()
    page.click("#left-out button")
    page.click("#why-other summary")
    page.click("#why-other button", "Use this")
    page.find("#verdict", "Your change meets every rule")
    assert schedule(page)[0] == first[0]
    rerun(["committees", "quality"])


def test_the_scores_of_ratings_are_offered_only_for_ratings(page):
    page.click("#example")
    page.click("#to-rules")
    page.click("#goals summary")
    assert page.all("#score-is-rating") == []
    page.open(page.driver.current_url.partition("#")[0])
    page.drop("ballots", EXAMPLES / "films.csv")
    page.click("#ballots-attempt button", "More is better")
    page.find("#understood", "rated them")
    page.click("#to-rules")
    page.type("#size", "2")
    page.type("#frequency", "1")
    page.click("#goals summary")
    page.click("#score-is-rating-cc")
    page.click("#solve")
    page.find("#verdict", "No better")
    assert page.find("#score").text == "215.5"


def test_who_gets_what_follows_the_aggregator_and_a_change_by_hand(page, tmp_path):
    rows = [f"v{n},{'North,x,x,x,' if n < 6 else 'South,,,,x'}" for n in range(10)]
    (tmp_path / "town.csv").write_text("\n".join(["Name,District,Ann,Bo,Cy,Di", *rows]))
    page.drop("ballots", tmp_path / "town.csv")
    page.click("#to-rules")
    page.type("#size", "1")
    page.click("#solve")
    page.find("#verdict", "No better")
    assert page.texts("#represented .figure") == ["4", "0", "0", "6"]
    page.click("#step-rules")
    page.click("#goals summary")
    page.click("#score-is-app")
    page.click("#aggregator-is-voter-pav")
    page.click("#solve")
    page.find("#by-group", "South\t40%\t25%\t0")
    assert page.texts("#represented .figure") == ["0", "4", "6"]
    printed = page.download("#download-html").read_text("utf-8")
    assert ">25%<" in printed.partition('id="groups"')[2]
    page.click("#timeline .serves", "Di")
    page.click("#swap")
    page.find("#by-group", "South\t40%\t0%\t4")


def test_a_rota_is_handed_over_in_its_own_words(page, rerun, tmp_path):
    days = [f"2027-03-0{day}" for day in (1, 2, 3)]
    rows = [
        ["name", *days],
        ["Ann", "yes", "no", "no"],
        *([who, "no", "yes", "yes"] for who in "BC"),
    ]
    (tmp_path / "poll.csv").write_text("\n".join(map(",".join, rows)))
    page.click("#no-votes summary")
    page.drop("people", tmp_path / "poll.csv")
    page.click("#to-rules")
    page.click("#solve")
    page.type("#word-person", "usher")
    page.type("#word-term", "day")
    page.find("#verdict", "No better")
    printed = page.download("#download-html").read_text("utf-8")
    assert "Each usher&#x27;s days" in printed
    assert "sce solve poll.sce</code>" in printed
    assert page.download("#download-ics").read_text().count("BEGIN:VEVENT") == 3
    own = page.download("#own-calendar", "Ann", page.choose).read_text()
    assert (own.count("BEGIN:VEVENT"), "20270301" in own) == (1, True)
    for kind in ("lp", "mps"):
        assert "serves_Ann_1" in page.download(f"#download-{kind}").read_text()
    assert rerun()["words"] == "usher,day"
