import attrs
import pytest

import sce_core as sce
from tests.formats.helpers import as_csv, as_ods, as_xlsx

pytestmark = pytest.mark.filterwarnings("error::sce_core.SceWarning")

NAMES = {"1": "Ann Lee", "2": "Zoë", "3": "Cy", "4": "Di", "5": "Di"}
ELECTION = sce.Election.from_approvals([["1"]], NAMES, names=NAMES)
ROWS = [
    ["Candidate", "Mon", "Tue", "Limit", "served"],
    ["ann  LEE", "", "No", "", ""],
    ["zoe\u0308", "MUST", "yes", "3", ""],
    ["5", "", "", "", "1"],
]
ROSTER = sce.Roster(
    terms=["Mon", "Tue"],
    unavailable={"1": "Tue"},
    must={"2": "Mon"},
    limit={"2": 3},
    served={"5": 1},
)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("r.csv", as_csv(ROWS)),
        ("r.CSV", as_csv([["Summer camp"], [], *(["", *r] for r in ROWS), [""]], delimiter=";")),
        ("r.txt", as_csv(ROWS, delimiter="\t").decode().encode("utf-16")),
        ("r.xlsx", as_xlsx(("Ballots", [["x"]]), ("roster", ROWS))),
        ("r.ods", as_ods(ROWS)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_read(save, name, content):
    assert sce.read_roster(save(content, name), ELECTION) == ROSTER


def test_terms_alone(save):
    assert sce.read_roster(save("candidate,Mon,Tue\n"), ELECTION) == sce.Roster(terms=ROSTER.terms)


def test_an_id_that_is_another_name(save):
    election = attrs.evolve(ELECTION, names=NAMES | {"1": "2"})
    with pytest.raises(sce.InputError, match=r"Write '2 \[1\]' or 'Zoë'"):
        sce.read_roster(save("candidate,Mon\n2,no\n"), election)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("candidate,Mon\nCy,\nAn Lee,no", "row 3: 'An Lee' is not a candidate.*'Ann Lee'"),
        ("candidate,Mon\nDi,no", r"row 2.*'Di \[4\]' or 'Di \[5\]'"),
        ("candidate,Mon\nCy,no\n3,must", "row 3: Cy is in row 2 as well"),
        ("candidate,Mon\nCy,x", "cell B2: Under 'Mon' write yes, no, must"),
        ("candidate,Mon\nCy,,no", "cell C2.*no heading"),
        ("candidate,Mon\n,no", "row 2: This row names no candidate"),
        ("candidate,Mon,mon\nCy,,", "cell C1: A second column"),
        ("candidate,Mon,limits\nCy,,1", "cell C1.*Did you mean 'limit'"),
        ("candidate,Mon,limit\nCy,,1.5", "cell C2: limit must be a whole number"),
        ("Cy,no\n", "heading 'candidate'"),
    ],
)
def test_refused(save, text, message):
    with pytest.raises(sce.InputError, match=message):
        sce.read_roster(save(text), ELECTION)
