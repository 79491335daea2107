"""ABIF and the Condorcet Election Format, feature by feature of their specifications."""

import pytest

import sce_core as sce
from tests.formats.helpers import approvals, rankings, votes

pytestmark = pytest.mark.filterwarnings("error::sce_core.SceWarning")

ABC = list("ABC")
RANKED = rankings([["A", "B", "C"], [["B", "C"], "A"], []], ABC, [3, 2, 1])
APPROVED = approvals([["A", "C"], ["B"], []], ABC, [3, 2, 1])


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("3:A>B>C|2:B=C>A|1:", RANKED),
        ("# note|3 : A > B > C # why|2: B, C > A|1: # blank", RANKED),
        ("3: A/5 > B/2 > C/0|2: B/4 = C/4 > A/1|1:", RANKED),
        ("3: C/0, A/5, B/2|2: A/-1, B/0, C/0|1: A/0", RANKED),
        ("3: A*3, B*2|2: B*1,C*1|1:", RANKED),
        ("3: A/5 > B/5 > C/5|2: B/4 = C/4|1:", RANKED),
        ('=a:[A]|="é":[B]|=c:C|3: a>"é">[C]|2: [B]=c>a|1:', RANKED),
        ('{version: "0.1"}|{"ballotcount": 6}|3: A>B>C: {"ward": 5}|2:B=C>A|1:', RANKED),
        ("3: A=C|2: B|1:", APPROVED),
        ("3: A/1=C/1>B/0|2: A/0,B/1,C/0|1: A/0", APPROVED),
        ('{ballot_type: "approval"}|3: A=C>B|2: B>A=C|1:', APPROVED),
        ('{"ballot_type": "ranked"}|1: A|1: B', rankings([["A"], ["B"]])),
        ('1: [Lee, #1 > all]>"O\\"Neil"', rankings([["Lee, #1 > all", 'O"Neil']])),
    ],
)
def test_abif(read, text, meaning):
    assert votes(read(text.replace("|", "\n"), "a.abif")) == meaning


def test_abif_ratings_as_approvals_and_the_title(read):
    text = '{title: "Hosts, 2026"}\n=A:[A]\n=B:[B]\n3: A/5,C/2,B/0\n2: B/3\n1:'
    with pytest.warns(sce.SceWarning, match="line 4: 'C' is not declared"):
        election = read(text, "a.abif", kind="approval")
    assert (votes(election), election.title) == (APPROVED, "Hosts, 2026")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("A > B > C * 3~B=C>A*2~/EMPTY_RANKING/", None),
        ("# note~#/Candidates: A ; B;C~x, y || A>B * 3 # why~B = C~C=B>A~/EMPTY/", None),
        ("#/weight ALLOWED: true~#/Number of Seats: 2~A>B>C ^3~B=C ^1 * 2~/EMPTY/", None),
        ("A>B>C ^7 * 3~B=C>A * 2~/EMPTY/", "line 1: A .weight counts only"),
        ("#/Candidates: A;B;C~A>a>B>C * 3~B=C=D>A * 2~D", "left out: 'a', 'D'"),
        ("#/Implicit Ranking: false~A>B>C * 3~B=C * 2~/EMPTY/", "line 3: Implicit Ranking"),
    ],
)
def test_cvotes(read, text, warning):
    text = text.replace("~", "\n")
    if warning is None:
        assert votes(read(text, "a.cvotes")) == RANKED
    else:
        with pytest.warns(sce.SceWarning, match=warning):
            assert votes(read(text, "a.cvotes")) == RANKED


@pytest.mark.parametrize(
    ("name", "text"),
    [("a.abif", "=z:[{}]\n=b:[Bo]\n1:[{}]>b"), ("a.cvotes", "#/Candidates:{};Bo\n{}")],
)
def test_unicode_forms_and_spaces_make_no_second_candidate(read, name, text):
    election = read(text.format("Zoë Lee", "Zoe\u0308\xa0Lee"), name)
    assert votes(election) == rankings([["Zoë Lee", "Bo"]])


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.abif", "3 * A>B", "line 1: .* is not a ballot"),
        ("a.abif", "3: A>>B", "breaks off at '>B'"),
        ("a.abif", "3: A>B>", "breaks off"),
        ("a.abif", "3: A<B", "breaks off at '<B'"),
        ("a.abif", "3: [A>B", "breaks off"),
        ("a.abif", "3: A/1>B/2", "contradict"),
        ("a.abif", "3: A/4,B", "Only some"),
        ("a.abif", "=A:[Ann]\n=A:[Al]\n1:A", "line 2: 'A' is declared twice"),
        ("a.abif", "=A:[Ann]\n=B:[Ann]\n1:[Ann]", "Two candidates are called"),
        ("a.abif", "=A:[Ann]\n3: A/0", "No ballot approves anyone"),
        ("a.abif", "# nothing", "no candidates"),
        ("a.cvotes", "A < B > C", "reserves '<'"),
        ("a.cvotes", "A > B > A", "'A' is named twice"),
        ("a.cvotes", "A > B * 8 ^7", "weight and then a count"),
        ("a.cvotes", "A > > B", "A rank is empty"),
        ("a.cvotes", "A > /EMPTY_RANKING/", "reserves '/'"),
        ("a.cvotes", "#/Candidates: A;B # both\nA", "reserves '#'"),
        ("a.cvotes", "A > B\n#/Weight Allowed: true", "line 2: .* before the first vote"),
        ("a.cvotes", "#/Weight Allowed: yes\nA > B", "true or false"),
    ],
)
def test_refused(read, name, text, message):
    with pytest.raises(sce.InputError, match=message):
        read(text, name)
