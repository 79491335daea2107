"""Sheets that people type and annotate, and what programs and rarer tools write."""

from functools import partial

import pytest

import sce_core as sce
from tests.formats.answering import outcomes, tally
from tests.formats.helpers import approvals, votes
from tests.formats.test_exports import ABC, APPROVED, CHOSEN, CUT, RANKED, WEIGHTED, table

GRID = "voter,Ann,Bo,Cy"
BOOK = "Eat, Pray, Love"


def typed(*answers, heading="voter,picks"):
    return "\n".join([heading, *(f'v{n},"{text}"' for n, text in enumerate(answers))])


def headed(form):
    return "voter," + ",".join(form.format(name) for name in ABC)


def graded(*labels):
    text = table(GRID, "{who},{ranks}")
    return text.translate(dict(zip(map(ord, "123"), labels, strict=True)))


def also(answer):
    return typed(*map(", ".join, CHOSEN), answer), approvals([*CHOSEN, []], ABC)


READ = {
    "an array": (typed("{Ann,Cy}", "{Bo}", "{Ann,Bo}", "{Ann}"), APPROVED),
    "tuples": (typed(*(str(tuple(own)) for own in CHOSEN)), APPROVED),
    "bullets": (typed(*("\n".join(f"- {c}" for c in own) for own in CHOSEN)), APPROVED),
    "sharepoint": (typed(*map(";#".join, CHOSEN)), APPROVED),
    "long arrows": (typed("Bo -> Ann -> Cy", "Cy", "Ann → Cy", "Bo"), CUT),
    "a name with and": (
        typed("Art & Craft, Art", "Bo, Art & Craft", "C++, C"),
        approvals([["Art & Craft", "Art"], ["Bo", "Art & Craft"], ["C++", "C"]]),
    ),
    "a blank ballot": also("Blank ballot"),
    "no answer, in brackets": also("(no answer)"),
    "voters under Who": (table("Who,Board", "{who},{list}"), APPROVED),
    "a list beside its columns": (
        table("id,Who?,Who?/Ann,Who?/Bo,Who?/Cy", "{n},{list},{bits}"),
        APPROVED,
    ),
    "redcap, raw": (table(headed("board___{}"), "{who},{bits}"), APPROVED),
    "moodle": (table(headed("Q01_Board->{}"), "{who},{bits}"), APPROVED),
    "the question last": (table(headed("{}:Who?"), "{who},{echo}"), APPROVED),
    "bars between cells": (table(GRID, "{who},{x}").replace(",", "|"), APPROVED),
    "places, German": (table("Name,Erstwunsch,Zweitwunsch,Drittwunsch", "{who},{places}"), CUT),
    "places, Japanese": (table("氏名,第1希望,第2希望,第3希望", "{who},{places}"), CUT),
    "places of three": (
        table("id,Choice 1 of 3,Choice 2 of 3,Choice 3 of 3", "{n},{under}"),
        CUT,
    ),
    "number signs": (graded("#1", "#2", "#3"), RANKED),
    "labelled places": (graded("1st (most preferred)", "2nd", "3rd (least preferred)"), RANKED),
    "a scale in brackets": (
        table(headed("Rank from 1 (worst) to 3 (best) [{}]"), "{who},{points}"),
        RANKED,
    ),
    "a tally with no heading": (table(f"{GRID},", "{who},{bits},{sum}"), APPROVED),
    "a legend": (table(GRID, "{who},{x}", "x = approves"), APPROVED),
    "shares below": (table(GRID, "{who},{x}", "Support,75%,50%,25%"), APPROVED),
    "a count of rows": (table(GRID, "{who},{x}", "(4 rows)"), APPROVED),
    "first places below": (table(GRID, "{who},{ranks}", "First preferences,1,2,1"), RANKED),
    "seats, and no id": (table("Council,,", "{seats}"), APPROVED),
    "voters who stand": (
        "Juror,Ann,Bo\nAnn,,Bo\nBo,Ann,\nKim,Ann,\n",
        approvals([["Bo"], ["Ann"], ["Ann"]]),
    ),
    "lettered candidates": (
        "Board\nCandidate A\nCandidate B\nCandidate A\n",
        approvals([["Candidate A"], ["Candidate B"], ["Candidate A"]]),
    ),
    "one column, headed twice": ("picks\nAnn\npicks\nBo\n", approvals([["Ann"], ["Bo"]])),
    "one list of numbers": (typed("12", "12", "15;13"), approvals([["12"], ["12"], ["13", "15"]])),
    "one list, at the end": (
        "picks\nAnn\nBo\nAnn;Cy\n",
        approvals([["Ann"], ["Bo"], ["Ann", "Cy"]]),
    ),
    "sums of one": (
        f"{GRID}\nKim,1,,\nLou,,1,\nMax,,,1\nSum,1,1,1",
        approvals([["Ann"], ["Bo"], ["Cy"]]),
    ),
    "the sum of the weights": (table("weight,picks", "{w},{list}", "53,Total"), WEIGHTED),
}
ASKED = {
    "and": (typed("Ann and Cy", "Bo", "Ann & Bo", "Ann"), APPROVED),
    "commas and others": (typed("Ann, and Cy", "Bo", "Ann/Bo", "Ann"), APPROVED),
    "a phrase among names": also("Happy with all three"),
    "reopen nominations": also("RON"),
    "undecided": also("Undecided"),
    "two commas in a name": (
        typed("Eat, Pray, Love", "Dune, Eat, Pray, Love", "Eat, Pray, Love, Emma", "Emma, Dune"),
        approvals([[BOOK], ["Dune", BOOK], [BOOK, "Emma"], ["Emma", "Dune"]]),
    ),
    "in order, Spanish": (
        typed("Bo, Ann, Cy", "Cy", "Ann, Cy", "Bo", heading="id,Ordena los nombres"),
        CUT,
    ),
    "no header": ("Bo,Ann,Cy\nCy,,\nAnn,Cy,\nBo,,\n", CUT),
    "numbers over names": (table("voter,1,2,3", "{who},{places}"), CUT),
    "a flag like the marks": (table(f"{GRID},Paid", "{who},{yes},{flag}"), APPROVED),
    "a ticked flag": (table("voter,Voted,Ann,Bo,Cy", "{who},x,{x}"), APPROVED),
    "a coded flag": (table(f"{GRID},opt_in", "{who},{yes},{flag}"), APPROVED),
    "empty paperwork": (table(f"{GRID},Date received", "{who},{x},"), APPROVED),
    "empty beside empty": (table("voter,Email,Afdeling,Ann,Bo,Cy", "{who},,,{x}"), APPROVED),
    "an unchosen trait": (
        "voter,Price,Size,Language,Location\nKim,x,,x,\nLou,,x,,\nMax,x,x,,\n",
        approvals(
            [["Price", "Language"], ["Size"], ["Price", "Size"]],
            ["Price", "Size", "Language", "Location"],
        ),
    ),
    "a number beside bits": (table("voter,Form,Ann,Bo,Cy", "{who},{k},{bits}"), APPROVED),
    "two numbers beside marks": (table("id,Flat,Floor,Ann,Bo,Cy", "{n},{w},{k},{x}"), APPROVED),
    "voting rights": (table("Name,Voting rights,picks", "{who},{w},{list}"), WEIGHTED),
    "a bare sum of weights": (table("weight,picks", "{w},{list}", "53,"), WEIGHTED),
    "points in a second title": (table(f"Show¶Points given¶{GRID}", "{who},{points}"), RANKED),
    "points in the total": (table(GRID, "{who},{points}", "Total points,7,9,8"), RANKED),
    "higher is better": (table(headed("Rank; higher is better [{}]"), "{who},{points}"), RANKED),
    "grades": (graded("Excellent", "Good", "Poor"), RANKED),
    "letters": (graded("A", "B", "C"), RANKED),
    "out of five": (graded("5/5", "4/5", "0/5"), RANKED),
    "top and last": (graded("Top choice", "2nd choice", "Last choice"), RANKED),
    "objections": (
        table(headed("Whom do you object to? [{}]"), "{who},{x}"),
        approvals([["Bo"], ["Ann", "Cy"], ["Cy"], ["Bo", "Cy"]], ABC),
    ),
    "parts": (table(f"{GRID}¶Postal votes", "{who},{x}"), APPROVED),
    "signed": (table(GRID, "{who},{x}", "", "Teller", "Witness"), APPROVED),
    "under the total": (table(GRID, "{who},{x}", "Total,3,2,1", "On the board,x,x,"), APPROVED),
    "a second table": (table(GRID, "{who},{x}", "", "Auditor", "voter,Di,Ed", "Kim,x,"), APPROVED),
    "a first table": (table(f"voter,Di,Ed¶Kim,x,¶Lou,,x¶¶{GRID}", "{who},{x}"), APPROVED),
    "options down": ("Project,Kim,Lou,Max,Noor\nAnn,x,,x,x\nBo,,x,x,\nCy,x,,,\n", APPROVED),
    "rankings down": (",Kim,Lou,Max,Noor\nAnn,2,3,1,3\nBo,1,2,3,1\nCy,3,1,2,2\n", RANKED),
    "pairs under any headings": (
        "Juror,Entry\n" + "".join(f"v{n},{c}\n" for n, own in enumerate(CHOSEN) for c in own),
        APPROVED,
    ),
}


@pytest.mark.parametrize("name", READ | ASKED)
def test_read(read, name):
    text, meaning = (READ | ASKED)[name]
    asked, ends = outcomes(partial(read, text))
    assert bool(asked) == (name in ASKED)
    assert meaning in map(votes, ends)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (typed("Ann > Bo = Cy > Di"), {"separator": "arrow"}),
        ("id,Rank 1,Rank 2,Rank 3\n1,Ann,Bo = Cy,Di\n", {"separator": "any"}),
    ],
)
def test_an_equals_sign_ties(read, text, options):
    (ann, bo, cy, di), *_ = read(text, **options).positions.tolist()
    assert ann < bo == cy < di


def test_a_word_in_every_heading_may_speak_of_points(read):
    with pytest.raises(sce.AmbiguityError, match="speaks of points"):
        read(table(headed("{} score"), "{who},{points}"))


def test_categories_that_rise_are_taken_from_the_end(read):
    labels = ["Disapproved", "Neutral", "Approved"]
    lines = [f"# CATEGORY NAME {n}: {label}" for n, label in enumerate(labels, 1)]
    lines += [f"# ALTERNATIVE NAME {n}: {name}" for n, name in enumerate(ABC, 1)]
    text = "\n".join([*lines, "2: 1,2,3", "1: {1,3},{},2"])
    assert tally(read(text, "a.cat"))[2] == {"Ann": 0, "Bo": 1, "Cy": 2}
    assert tally(read(text, "a.cat", categories=2))[2] == {"Ann": 0, "Bo": 3, "Cy": 2}
