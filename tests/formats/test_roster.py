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


def test_a_poll_says_who_is_missing_on_either_side(save):
    path = save("Name,Mon,Tue\nCy,no,yes\nQuincy,no,no\nZoë,yes,yes\n")
    with pytest.warns(sce.SceWarning, match="match no candidate: Quincy"):
        roster = sce.read_roster(path, ELECTION)
    found = sce.describe(ELECTION, roster)["roster"]
    assert roster.unavailable == {"3": ("Mon",)}
    assert found["unmatched"] == ["Quincy"]
    assert found["without_row"] == ["Ann Lee", "Di [4]", "Di [5]"]


def test_columns_of_text_are_kept(save):
    path = save("candidate,group,Mon,Tue,Notes,Tags\nCy,north,no,,dentist,\n5,south,,,,\n")
    roster = sce.read_roster(path, ELECTION)
    assert roster.terms == ("Mon", "Tue")
    assert roster.columns == {"group": {"3": "north", "5": "south"}, "Notes": {"3": "dentist"}}


def test_a_named_column_is_no_term(save):
    path = save("candidate,Senior\nCy,yes\nZoë,no\n")
    assert sce.read_roster(path, ELECTION).terms == ("Senior",)
    kept = sce.Roster(columns={"Senior": {"3": "yes", "2": "no"}})
    assert sce.read_roster(path, ELECTION, columns=["senior"]) == kept
    with pytest.raises(sce.InputError, match=r"no column 'Senoir'\. Did you mean 'Senior'"):
        sce.read_roster(path, ELECTION, columns=["Senoir"])


def test_options_of_its_own(save):
    book = as_xlsx(
        ("Old", ROWS), ("New", [["Day", "Cy", "Zoë"], ["Mon", "x", ""], ["Tue", "", ""]])
    )
    options = {"sheet": "New", "transpose": True, "means": "x=must", "ignore": "Zoë"}
    roster = sce.read_roster(save(book, "r.xlsx"), ELECTION, **options)
    assert roster == sce.Roster(terms=["Mon", "Tue"], must={"3": "Mon"})


def test_a_term_that_nobody_lists(save):
    path = save('Name,When can you?\nCy,"Mon, Wed"\nZoë,Wed\n')
    with pytest.warns(sce.SceWarning, match="--roster-terms"):
        assert sce.read_roster(path, ELECTION).terms == ("Mon", "Wed")
    roster = sce.read_roster(path, ELECTION, terms=["Mon", "Tue", "Wed"])
    assert roster.unavailable == {"3": ("Tue",), "2": ("Mon", "Tue")}


def test_a_format_that_gives_only_cells(save):
    class Plugin:
        @sce.hookimpl
        def sce_formats(self):
            rows = [["Day", "Cy", "Zoë"], ["Mon", "away", "jep"]]
            return [sce.Format("rota", extensions=".rota", sheets=lambda source: {"": rows})]

    registry = sce.Registry()
    registry.register(Plugin(), "rota")
    roster = sce.read_roster(save("x", "a.rota"), ELECTION, registry=registry, means="jep=yes")
    assert roster == sce.Roster(terms=["Mon"], unavailable={"3": "Mon"})


@pytest.mark.parametrize("terms", [["Notes", "Total"], ["Who? [a]", "Who? [b]"], ["Cy", "Zoë"]])
def test_a_saved_roster_opens_whatever_its_terms_are_called(tmp_path, terms):
    election = sce.Election.from_approvals([["Cy"], ["Zoë"], ["Cy"]])
    roster = sce.Roster(terms=terms, unavailable={"Cy": terms[0]})
    result = sce.solve(election, size=1, frequency=1, roster=roster, algorithm="exhaustive")
    sce.write_result(tmp_path / "a.xlsx", result, election)
    assert sce.check(election, tmp_path / "a.xlsx").problem.roster == roster
