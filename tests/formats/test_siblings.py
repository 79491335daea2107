"""Further files of the kinds in inputs/, and the plain files that look most like them."""

from functools import partial

import pytest

import sce_core as sce
from tests.formats.answering import absences, outcomes, tally
from tests.formats.test_typed import GRID, headed, typed

APPROVED = "approval", 4, {"Ann": 3, "Bo": 2, "Cy": 1}
LISTS = "Ann, Cy", "Bo", "Ann, Bo", "Ann"
MARKS = "{y},{n},{y}", "{n},{y},{n}", "{y},{y},{n}", "{y},{n},{n}"
RANKS = "voter,Ann,Bo,Cy\n{}\nv1,1,2,3\nv2,2,1,{}\nv3,1,3,2"
RANKED = "ranked", 3, {"Ann": 2, "Bo": 1, "Cy": 0}
PLACES = "id,1st,2nd,3rd\n1,Ann,{0},{0}\n2,Bo,Cy,{0}\n3,Ann,Cy,Bo"


def marked(heading=GRID, y="x", n=""):
    return "\n".join([heading, *(f"v{k},{row}".format(y=y, n=n) for k, row in enumerate(MARKS))])


def called(*names):
    return marked(",".join(["voter", *names])), (
        "approval",
        4,
        dict(zip(names, (3, 2, 1), strict=True)),
    )


READ = {
    "a mark as the heading": (typed("Ann", *LISTS[:3], heading="voter,ticked"), APPROVED),
    "a question before the name": (marked(headed("Vote for {}")), APPROVED),
    "a question round the name": (marked(headed("Do you approve of {}?")), APPROVED),
    "a word after the name": (marked(headed("{} (vote)")), APPROVED),
    "names that start alike": called("Order of Merit", "Order of Malta", "Order of Bath"),
    "names that end alike": called("Low rate", "High rate", "Flat rate"),
    "names with offices": called("Ann (chair)", "Bo (treasurer)", "Cy (secretary)"),
    "a yes and its denial": (marked(y="Endorse", n="Do not endorse"), APPROVED),
    "squares": (marked(y="⬛", n="⬜"), APPROVED),
    "each option's number": (
        "id,Ann,Bo,Cy\na,1,2,3\nb,,2,\nc,1,,\nd,,2,3",
        ("approval", 4, {"Ann": 2, "Bo": 3, "Cy": 2}),
    ),
    "a hint under each name": (RANKS.format(",(1-3),(1-3),(1-3)", 3), RANKED),
    "unsure of a rank": (RANKS.format("", "Unsure"), RANKED),
    "a filler in dashes": (PLACES.format("-- no choice --"), RANKED),
    "a database's blank": (PLACES.format("\\N"), RANKED),
    "wide brackets": (
        typed("佐藤（営業, 東京）, 鈴木", "鈴木", "佐藤（営業, 東京）"),
        ("approval", 3, {"佐藤（営業, 東京）": 2, "鈴木": 2}),
    ),
}
ASKED = {
    "a candidate called Weight": (
        marked("voter,Ann,Weight,Cy", 1, 0),
        ("approval", 4, {"Ann": 3, "Weight": 2, "Cy": 1}),
    ),
    "more namesakes than others": (
        "voter,Jo Kim [1],Jo Kim [2],Jo Kim [3],Al\na,x,,,x\nb,,x,x,\nc,x,,,",
        ("approval", 3, {"Jo Kim [1]": 2, "Jo Kim [2]": 1, "Jo Kim [3]": 1, "Al": 1}),
    ),
    "the office after the name": (
        "id,Ann (Board),Bo (Board),Cy (Auditor),Di (Auditor)\na,1,0,1,0\nb,1,1,0,1",
        ("approval", 2, {"Ann": 2, "Bo": 1}),
    ),
    "how much": (
        "id,How much? [Ann],How much? [Bo],How much? [Cy]\na,3,2,1\nb,2,3,1\nc,3,1,2",
        RANKED,
    ),
    "an award beside a list": (
        'id,Which talks?,Best speaker\n1,"Lab, Q&A",Ann\n2,Lab,Bo\n3,"Q&A, Tour",Ann\n4,Tour,Bo',
        ("approval", 4, {"Ann": 2, "Bo": 2}),
    ),
    "half list everyone": (
        typed("Ann, Bo, Cy", "Bo, Ann, Cy", "Ann, Cy", "Cy", heading="voter,Answer"),
        ("ranked", 4, {"Ann": 2, "Bo": 1, "Cy": 1}),
    ),
    "picks in one order": (
        "id,Pick 1,Pick 2,Pick 3\n1,Ann,Bo,Cy\n2,Bo,Cy,\n3,Ann,Cy,\n4,Ann,Bo,",
        ("approval", 4, {"Ann": 3, "Bo": 3, "Cy": 3}),
    ),
    "a refusal with thanks": (typed(*LISTS, "None, thanks"), ("approval", 5, APPROVED[2])),
    "a comma left out": (typed("Ann, Cy", "Bo", "Ann Bo", "Ann"), APPROVED),
    "a stop for a comma": (typed("Ann, Cy", "Bo", "Ann. Bo", "Ann"), APPROVED),
}
SIGNED = {
    "under each day": "Mon,Tue,Wed\nBo,Ann,Ann\nCy,Cy,Cy",
    "under a title, numbered": "Sign here\n,Mon,Tue,Wed\n1,Bo,Ann,Ann\n2,Cy,Cy,Cy",
    "under days and times": "Mon,,Tue\nam,pm,am\nBo,Ann,Ann\nCy,Cy,Cy",
    "in a cell": 'Day,Who\nMon,"Bo, Cy"\nTue,Ann; Cy\nWed,Cy and Ann',
    "in a cell under each day": 'Mon,Tue,Wed\n"Bo, Cy","Ann, Cy","Ann, Cy"',
    "beside each day": "Mon,Bo,Cy\nTue,Cy,Ann\nWed,Ann,Cy",
    "beside each task": "Task,A,B\nBar,Bo,Cy\nDoor,Cy,Ann\nTill,Ann,Cy",
    "with a stranger and a slip": "Mon,Tue,Wed\nBo,Ann,Anne\nCy,Cy,Cy\nZed,,",
}
ELECTION = sce.Election.from_approvals([["Ann", "Bo"], ["Cy", "Di"]])


def ballots(tmp_path, text, name="a.csv"):
    (tmp_path / name).write_text(text, encoding="utf-8")
    asked, found = outcomes(partial(sce.read_election, tmp_path / name))
    return asked, list(map(tally, found))


def roster(tmp_path, text):
    (tmp_path / "a.csv").write_text(text, encoding="utf-8")
    return outcomes(partial(sce.read_roster, tmp_path / "a.csv", ELECTION))


@pytest.mark.parametrize(("text", "right"), READ.values(), ids=READ)
def test_it_needs_no_option(tmp_path, text, right):
    assert ballots(tmp_path, text) == (0, [right])


@pytest.mark.parametrize(("text", "right"), ASKED.values(), ids=ASKED)
def test_a_choice_leads_to_the_right_reading(tmp_path, text, right):
    asked, found = ballots(tmp_path, text)
    assert asked
    assert right in found


@pytest.mark.parametrize("text", SIGNED.values(), ids=SIGNED)
def test_a_sign_up_sheet_leaves_out_whoever_did_not_sign(tmp_path, text):
    asked, found = roster(tmp_path, text)
    assert asked
    assert (3, {"Ann": [1], "Bo": [2, 3], "Di": [1, 2, 3]}) in map(absences, found)
    assert any(own.must.keys() == {"Ann", "Bo", "Cy"} for own in found)


def test_a_column_of_mentors_makes_no_sign_up_sheet(tmp_path):
    asked, found = roster(tmp_path, "candidate,Mon,Tue,Mentor\nAnn,,,Bo\nBo,,,Cy\nCy,,,Bo")
    assert (asked, list(map(absences, found))) == (0, [(2, {})])


def test_lines_after_the_title_of_a_blt_file_are_passed_over(tmp_path):
    text = '3 1\n2 1 2 0\n1 2 3 0\n0\n"Ann"\n"Bo"\n"Cy"\n"Board"\n"The clerk"\nCounted twice\n'
    assert ballots(tmp_path, text, "a.blt") == (0, [RANKED])
    with pytest.warns(sce.SceWarning, match="'Board' is read as the title"):
        sce.read_election(tmp_path / "a.blt")
    with pytest.raises(sce.InputError, match="but 6 lines do"):
        ballots(tmp_path, text.replace('"', ""), "a.blt")
