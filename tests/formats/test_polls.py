"""Availability polls as rosters, in the shapes that their tools export."""

from functools import partial

import pytest

import sce_core as sce
from tests.formats.answering import absences, outcomes

NAMES = {"1": "Ann Lee", "2": "Zoë Roy", "3": "Cy", "4": "Di"}
ELECTION = sce.Election.from_approvals([["1"]], NAMES, names=NAMES)
RIGHT = 3, {"1": [1], "2": [2, 3]}
PEOPLE = ["Ann Lee", "Zoë Roy", "Cy"]


def poll(header, row="{who},{cells}", yes="Yes", no="No", below="", people=PEOPLE):
    answers = [[no, yes, yes], [yes, no, no], [yes, yes, yes]]
    rows = [
        row.format(n=n, who=who, cells=",".join(cells), at=f"2026-04-1{n} 09:00")
        for n, (who, cells) in enumerate(zip(people, answers, strict=True), 1)
    ]
    return "\n".join([header, *rows, below]).replace("¶", "\n")


def form(question, *answers):
    rows = [f'2026-04-10 09:0{n},{PEOPLE[n]},"{text}"' for n, text in enumerate(answers)]
    return "\n".join([f"Timestamp,Name,{question}", *rows])


DOODLE = (
    'Umfrage "Dienst"¶https://doodle.example/p/1¶¶,Oktober 2026,,¶,Mo. 5,,Di. 6¶,10:00 – 11:00,'
    "14:00 – 15:00,10:00 – 11:00"
)
READ = {
    "doodle": poll(DOODLE, yes="OK", no="", below="Anzahl,2,2,2¶¶Kommentare¶Cy,Bis dann"),
    "doodle, day numbers": poll(",October 2026,,¶,5,6,7", yes="OK", no=""),
    "doodle, with remarks": poll(
        ",October 2026¶,Mon,Tue,Wed,Remarks", "{who},{cells},checked", "OK", ""
    ),
    "doodle, three counts": poll(",Mon,Tue,Wed", yes="OK", no="", below="Count,2:0:1,2:0:1,2:0:1"),
    "framadate": poll(
        '"",05/10/2026,05/10/2026,06/10/2026,¶"",Matin,Soir,Matin,', "{who},{cells},", "Oui", "Non"
    ),
    "framadate, any slots": poll(",2026-10-05,2026-10-05,2026-10-06¶,Setup,Bar,Cleanup"),
    "rings and crosses": poll("Name,Mon,Tue,Wed", yes="○", no="×"),
    "a numbered detail": poll("Name,Mon,Tue,Wed,Phone 2", "{who},{cells},"),
    "days that don't work": form("Which days don't work?", "Mon", "Tue, Wed", ""),
    "framadate, no times": poll(",2026-10-05,2026-10-06,2026-10-07,¶,,,,", "{who},{cells},"),
    "framadate, places": poll(",Bar,Door,Kitchen,", "{who},{cells},"),
    "rallly": poll(
        "Name,Email,Responded On,Mon 5 Oct 2026,Tue 6 Oct 2026,Wed 7 Oct 2026",
        "{who},,{at},{cells}",
    ),
    "rallly, old": poll("3 participants,Mon 5 Oct,Tue 6 Oct,Wed 7 Oct"),
    "nextcloud": poll(
        "Participants,Email address,"
        + ",".join(f"2026-10-0{n}T08:00:00.000Z - 2026-10-0{n}T09:00:00.000Z" for n in "567"),
        "{who},,{cells}",
        "yes",
        "no",
    ),
    "nextcloud, workbook": poll(
        "Duty¶Tell us when¶"
        + "¶".join(
            end + ",," + ",".join(f'"Mon, Oct {n}, 2026, {hour}:00 AM"' for n in "567")
            for end, hour in (("From", 8), ("To", 9))
        ),
        "{who},p{n}@example.org,{cells}",
        "✔",
        "❌",
    ),
    "when2meet": "Time,Ann Lee,Zoë Roy,Cy\n"
    + "Monday 09:00:00 AM,0,1,1\nMonday 09:15:00 AM,1,0,1\nMonday 09:30:00 AM,1,0,1",
    "turned, with a total": "Rota\n\n,Ann Lee,Zoë Roy,Cy,Total,Notes\nMon,no,yes,yes,2,\nTue,"
    "yes,no,yes,2,late start\nWed,yes,no,yes,2,",
    "turned, absences only": "Day,Ann Lee,Zoë Roy\nMon,no,\nTue,,no\nWed,,no",
    "microsoft": poll(
        "ID,Start time,Email,Name,Your name,Mon,Tue,Wed", "{n},{at},anonymous,,{who},{cells}"
    ),
    "surveymonkey": "Respondent ID,Your name,Which days can you come?,,\n,Open-Ended Response,"
    "Mon,Tue,Wed\n11,Ann Lee,,Tue,Wed\n12,Zoë Roy,Mon,,\n13,Cy,Mon,Tue,Wed",
    "first and last name": poll(
        "First name,Last name,Mon,Tue,Wed", people=["Ann,Lee", "Zoë,Roy", "Cy,"]
    ),
    "a phone and a question": poll(
        "Name,Phone,Mon,Tue,Wed,Do you have a car?", "{who},555 010{n},{cells},Yes"
    ),
    "a question beside the grid": poll(
        "Name,When? [Mon],When? [Tue],When? [Wed],Driver", "{who},{cells},No"
    ),
    "numbered terms": poll("candidate,1,2,3", yes="", people="123"),
    "named terms": poll("candidate,Alpha,Beta,Gamma", yes=""),
    "a total at the side": poll("Name,Mon,Tue,Wed,Total", "{who},{cells},2"),
    "words of their own": poll("Wer,Mo,Di,Mi", yes="kann", no="Urlaub"),
    "days": form("When are you available?", "Tuesday;Wednesday;", "Monday;", "Any day"),
    "dates with commas": form(
        "When can you?",
        "Tue, 6 Oct, Wed, 7 Oct",
        "Mon, 5 Oct",
        "Mon, 5 Oct, Tue, 6 Oct, Wed, 7 Oct",
    ),
    "days typed": form("When can you?", "Tue and Wed", "Mon", "Mon/Tue/Wed"),
    "dashes": poll("Name,Mon,Tue,Wed", yes="Y", no="-"),
    "days away": form("Which days can you NOT come?", "Mon", "Tue, Wed", "None"),
    "over a weekend": form("When can you?", "Sun, Mon", "Sat", "Sat, Sun, Mon"),
    "shifts": form(
        "Which shifts can you do?", "Lunch, Dinner", "Breakfast", "Breakfast, Lunch, Dinner"
    ),
    "a row an answer": "name,day,available\n"
    + "".join(
        f"{who},{day},{'no' if n in RIGHT[1].get(key, ()) else 'yes'}\n"
        for key, who in zip("123", PEOPLE, strict=True)
        for n, day in enumerate(["Mon", "Tue", "Wed"], 1)
    ),
}
ASKED = {
    "if need be": poll(",Mon,Tue,Wed", yes="OK", no="").replace("Ann Lee,,", "Ann Lee,(OK),"),
    "no answer": poll(",Mon,Tue,Wed").replace("Ann Lee,No", "Ann Lee,Unknown"),
    "a blank in a poll": poll("Participants,Mon,Tue,Wed").replace("Ann Lee,No", "Ann Lee,"),
    "yes or blank": poll("Name,Mon,Tue,Wed", no=""),
    "crosses alone": poll("Name,Mon,Tue,Wed", yes="", no="❌"),
    "an excuse": poll("candidate,Mon,Tue,Wed", yes="", no="dentist"),
    "asked the other way": poll("Name,Away? [Mon],Away? [Tue],Away? [Wed]", yes="No", no="Yes"),
    "titled the other way": poll("Who is away¶Name,Mon,Tue,Wed", yes="0", no="1"),
    "two questions": poll(
        "Name,Come? [Mon],Come? [Tue],Come? [Wed],Drive? [Mon],Drive? [Tue]", "{who},{cells},No,Yes"
    ),
    "a flag": poll("Name,Mon,Tue,Wed,Driver", "{who},{cells},No"),
    "a flag under the month": poll(",October 2026¶,Mon,Tue,Wed,Driver", "{who},{cells},No"),
    "words that are not known": poll("candidate,Bar,Door,Kitchen", yes="Jah", no="Mitte"),
    "excuses, and no dates": "candidate,Bar,Door,Kitchen\nAnn Lee,nope,,\nZoë Roy,,no,no\n",
    "an empty column": poll("candidate,Mon,Tue,Wed,Raum", "{who},{cells},", yes=""),
    "first names": poll(",Mon,Tue,Wed", people=["Ann", "zoe", "Cy"]),
    "names reversed": poll(",Mon,Tue,Wed", people=['"Lee, Ann"', '"Roy, Zoë"', "Cy Fox"]),
    "answered twice": poll(",Mon,Tue,Wed", below="Ann Lee,Yes,Yes,No"),
    "a remark with not": form("When can you? (blank if not)", "Tue, Wed", "Mon", "Mon, Tue, Wed"),
    "a legend": poll("Rota¶1 = unavailable¶Name,Mon,Tue,Wed", yes="0", no="1"),
    "headed the other way": poll("Name,Away Mon,Away Tue,Away Wed", yes="no", no="yes"),
    "marks for absence": poll("Name,Mon,Tue,Wed", yes="", no="Y"),
    "a flag with a number": poll("Name,Mon,Tue,Wed,Over 18", "{who},{cells},No"),
    "addresses alone": poll(
        "Timestamp,Email,Mon,Tue,Wed",
        "{at},{who}@example.org,{cells}",
        people=["ann.lee", "zoe.roy", "cy"],
    ),
    "a bare list": form("Days", "Tue, Wed", "Mon", "Mon, Tue, Wed"),
    "a stray answer": form("When can you?", "Tue, Wed", "Mon", "whatever suits"),
}


@pytest.mark.parametrize(("name", "questions"), [*((n, 0) for n in READ), *((n, 1) for n in ASKED)])
def test_read(save, name, questions):
    asked, ends = outcomes(partial(sce.read_roster, save((READ | ASKED)[name]), ELECTION))
    assert asked == questions
    assert RIGHT in map(absences, ends)
