"""PrefLib, Pabulib and BLT."""

import pytest

import sce_core as sce
from tests.formats.helpers import MEANING, PEOPLE, WEIGHTS, approvals, rankings, sample, votes

pytestmark = pytest.mark.filterwarnings("error::sce_core.SceWarning")


def changed(name, old, new):
    assert old in sample(name)
    return sample(name).replace(old, new)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("club.toi", "1: 2,1", "1: 2,9", "line 12: Candidate '9' is not declared"),
        ("club.toi", "1: 2,1", "1: 2 1", "line 12: Two numbers"),
        ("club.toi", "{3,4},1", "{3,4,1", "line 10: A brace"),
        ("club.toi", "NAME 4", "NAME 3", "line 8: Candidate 3 is declared twice"),
        ("club.toi", "1200:", "1.5:", "line 9.*--decimal point"),
        ("legacy.toc", "1,1,{0,2,3}", "1,1,0,{2,3}", "line 10: This ballot has 3 categories"),
        ("town.pb", "58;12", "58;13", "line 15: Project '13'"),
        ("town.pb", "58;12", "58", "line 15: This row ends"),
        ("town.pb", "58;12", "58;12;3", "line 15: This row has more fields"),
        ("town.pb", "3;250", "12;250", "line 11: Project 12 is declared twice"),
        ("town.pb", "approval", "quadratic", "vote_type is 'quadratic'"),
        ("town.pb", "VOTES\n", "", "no VOTES table"),
        ("club.blt", "1 2 1 0", "1 2 6 0", "line 6: '6' is not a candidate"),
        ("club.blt", "1 2 1 0", "1 2 1", "line 6: This ballot does not end in 0"),
        ("club.blt", "\n0\n", "\n", "No lone 0"),
        ("club.blt", '"Ann"\n"Bo"\n', "", "5 names and a title"),
    ],
)
def test_refused(read, name, old, new, message):
    with pytest.raises(sce.InputError, match=message):
        read(changed(name, old, new), name)


@pytest.mark.parametrize(
    ("name", "old", "new", "warning"),
    [
        ("club.toi", "VOTERS: 1207", "VOTERS: 9", "says 9 voters, but there are 1207"),
        ("club.toi", "# NUMBER VOTERS: 1207\n", "", "does not give the number of voters"),
        ("club.toi", "1: 2,1", "1: 2,1,2", "line 12: A ballot names a candidate twice"),
        ("town.pb", "num_votes;4", "num_votes;5", "says 5 votes"),
        ("club.blt", "1 2 1 0", "1 0 2 0 1 0", "line 6: A 0 inside a ballot"),
        ("club.blt", '"Club board"\n', "", "the title or a name is missing"),
    ],
)
def test_warned(read, name, old, new, warning):
    with pytest.warns(sce.SceWarning, match=warning):
        assert votes(read(changed(name, old, new), name)) == MEANING[name]


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("club.toi", "4,3,2", "4, 3, 2"),
        ("town.pb", "vote_type;approval", "vote_type; approval\nrule: greedy"),
        ("club.blt", " 0\n", "\n"),
        ("club.blt", "\n", " "),
        ("club.blt", " 0\n", " 0 # checked\n"),
    ],
)
def test_dialects(read, name, old, new):
    assert votes(read(changed(name, old, new), name)) == MEANING[name]


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("Ann LEE (Green)", "Ann LEE (Green)"),
        ('"Ann LEE ""Green"""', "Ann LEE (Green)"),
        ('"""Ann LEE"" ""Green"""', "Ann LEE (Green)"),
        ('"Ann LEE" "Green"', "Ann LEE (Green)"),
        ('"Ann LEE"', "Ann LEE"),
        ('"""Ann LEE"""', "Ann LEE"),
        ("Ann,LEE,", "Ann LEE"),
    ],
)
def test_blt_names(read, line, name):
    election = read(changed("club.blt", '"Ann"', line), "club.blt")
    assert election.names == {"1": name, "2": "Bo", "4": "Cy", "5": "Zoë"}
    assert "Withdrawn, and left out: Wyn." in election.notes


def test_more_categories(read):
    wider = [["Ann", "Cy"], ["Bo", "Cy"], ["Ann", "Bo", "Zoë"], [], ["Ann", "Cy", "Zoë"]]
    election = read(sample("club.cat"), "club.cat", categories=2)
    assert votes(election) == approvals(wider, PEOPLE, WEIGHTS)
    with pytest.raises(sce.InputError, match="only 3"):
        read(sample("club.cat"), "club.cat", categories=4)


def test_approve_top(read):
    top = [["Ann", "Bo"], ["Ann", "Bo"], ["Cy", "Zoë"], [], ["Cy", "Zoë"]]
    election = read(sample("club.toi"), "club.toi", approve_top=2)
    assert votes(election) == approvals(top, PEOPLE, WEIGHTS)


def test_pabulib_vote_types(read):
    text = (
        "META\nkey;value\nnum_projects;3\nnum_votes;1\nvote_type;{}\nPROJECTS\nproject_id\na\nb\nc\n"
        "VOTES\nvoter_id;vote;points\n1;c,a;2,0\n"
    )
    assert votes(read(text.format("ordinal"), "t.pb")) == rankings([["c", "a"]], list("abc"))
    with pytest.warns(sce.SceWarning, match="count as approvals"):
        assert votes(read(text.format("scoring"), "t.pb")) == approvals([["c"]], list("abc"))


def test_options_are_checked(read):
    with pytest.warns(sce.SceWarning, match="--transpose has no effect"):
        read(sample("club.toi"), "club.toi", transpose=True)
    for options, message in [
        ({"transposed": True}, "Did you mean 'transpose'"),
        ({"layout": "wide"}, "--layout must be grid"),
        ({"encoding": "klingon"}, "--encoding klingon"),
        ({"format": "cvs"}, "Did you mean 'csv'"),
    ]:
        with pytest.raises(sce.InputError, match=message):
            read(sample("marks.csv"), **options)
    assert votes(read(sample("club.toi"), "club.dat", format="toi")) == MEANING["club.toi"]


@pytest.mark.parametrize(
    ("names", "first"),
    [
        ('"#1 Club"/"Ben"/"Cleo"/"Title"', "#1 Club"),
        ("#1 Club/Ben/Cleo/Title", "#1 Club"),
        ('# names/"Ada"/"# more, soon"/"Ben"/"Cleo"/"Title"', "Ada"),
        ('"Ada" # known as "Red"/"Ben"#2/"Cleo"/"Title" # 2026', "Ada"),
        ('"Ada #1" "Red" # a "party"/"Ben"/"Cleo"/"Title"', "Ada #1 (Red)"),
        ("Ada # our chair/Ben/Cleo/Title", "Ada"),
        ("Plan # 1/Ben/Cleo/Title", "Plan # 1"),
        ('"Ada" "Ben"/"Cleo"/"Title"', "Ada"),
        ('"Ada Lee"/"Ben"/"Cleo" "Title"', "Ada Lee"),
        ('"Ada Lee" Ben Cleo "Title"', "Ada Lee"),
        ("Ada Ben Cleo/Title", "Ada"),
        ("“Ada”/“Ben”/“Cleo”/“Title”", "Ada"),
    ],
)
@pytest.mark.parametrize("ballots", ["3 1/(#1) 2 1 2 0/(a b) 1 3 0/0/", "3 1 2 1 2 0 1 3 0 0/"])
def test_blt_names_comments_and_ids(read, ballots, names, first):
    election = read((ballots + names).replace("/", "\n"), "a.blt")
    assert votes(election) == rankings([[first, "Ben"], ["Cleo"]], None, [2, 1])
    assert election.title == "Title"


def test_a_missing_blt_name_is_not_made_of_another(read):
    with pytest.raises(sce.InputError, match="4 names and a title"):
        read("4 1\n1 1 2 0\n0\nAda Lee\nBen Ray\n", "a.blt")


@pytest.mark.parametrize(
    "text",
    [
        "# NUMBER ALTERNATIVES: 3/3: 1,2,3,{}/2: {2,3},1,{}",
        "# NUMBER ALTERNATIVES: 3/# DATA TYPE: toi/3: 1,2,3/2: {2,3},{}",
        "3/1,1/2,2/3,3/5,5,2/3,1,2,3,{}/2,{2,3},1,{}",
    ],
)
def test_an_empty_last_group_does_not_make_categories(read, text):
    if text.startswith("#"):
        text = f"# NUMBER VOTERS: 5/# NUMBER UNIQUE ORDERS: 2/{text}"
    meant = rankings([["1", "2", "3"], [["2", "3"], "1"]], None, [3, 2])
    assert votes(read(text.replace("/", "\n"), "a.toc")) == meant


SCORED = (
    "META\nkey;value\nnum_projects;3\nnum_votes;2\nvote_type;scoring\ndefault_score;{}\n"
    "PROJECTS\nproject_id\na\nb\nc\nVOTES\nvoter_id;vote;points\n1;a,b;0,2\n{}\n"
)


@pytest.mark.parametrize(("usual", "meant"), [("1", ["bc", "abc"]), ("0", ["b", ""])])
def test_pabulib_default_score(read, usual, meant):
    with pytest.warns(sce.SceWarning, match=f"default_score, {usual}"):
        election = read(SCORED.format(usual, "2;;"), "a.pb")
    assert votes(election) == approvals(map(list, meant), list("abc"))


@pytest.mark.parametrize(("usual", "row"), [("some", "2;;"), ("0", "2;a;"), ("0", "2;a;nan")])
def test_pabulib_points_are_numbers(read, usual, row):
    with pytest.raises(sce.InputError, match="not one number a project"):
        read(SCORED.format(usual, row), "a.pb")


def test_a_pabulib_voter_with_two_rows(read):
    with pytest.warns(sce.SceWarning, match="line 15: Voter 1 has a second row"):
        read(SCORED.format(0, "1;a;1").replace("scoring", "approval"), "a.pb")


def test_a_weight_that_could_be_two_numbers_is_asked_about(read):
    text = "2 1\n1.200 1 0\n1 2 0\n0\nAda\nBen\nTitle"
    with pytest.raises(sce.AmbiguityError, match="line 2") as caught:
        read(text, "a.blt")
    choices = caught.value.ambiguity.choices
    assert [read(text, "a.blt", **choice.options).voters for choice in choices] == [11, 1201]


def test_nobody_is_chosen(read):
    with pytest.warns(sce.SceWarning, match="No ballot prefers anyone"):
        read("2 1\n3 0\n0\nAda\nBen\nTitle", "a.blt")
    with pytest.raises(sce.InputError, match="No ballot approves anyone"):
        read(
            SCORED.format(0, "")
            .replace("a,b;0,2", ";")
            .replace("scoring", "approval")
            .replace("votes;2", "votes;1"),
            "a.pb",
        )
