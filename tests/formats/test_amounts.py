"""Ratings as amounts, attendance, and what a roster says beyond who can come."""

from fractions import Fraction

import pytest

import sce_core as sce

RATED = [({"Ann": 10, "Bo": 9, "Cy": 0}, 2), ({"Ann": Fraction(1, 10), "Bo": 0, "Cy": 7}, 1)]
PABULIB = """META
key;value
vote_type;{}
PROJECTS
project_id;cost
Ann;1
Bo;1
Cy;1
VOTES
voter_id;vote;points
1;Ann,Bo;10,9
2;Bo,Ann;9,10
3;Cy,Ann;7,0.1
"""
LONG = "voter,candidate,rating\n" + "u,Ann,10\nu,Bo,9\nv,Bo,9\nv,Ann,10\nw,Cy,7\nw,Ann,0.1\n"
NUMBERS = {"numbers": "ratings"}


def amounts(election):
    rows = (
        dict(zip(election.names.values(), row, strict=True)) for row in election.ratings.tolist()
    )
    return sorted(zip(rows, election.weights.tolist(), strict=True), key=lambda pair: -pair[1])


@pytest.mark.filterwarnings("ignore::sce_core.SceWarning")
@pytest.mark.parametrize(
    ("name", "text", "options"),
    [
        ("grid.csv", "voter,Ann,Bo,Cy\nu,10,9,0\nv,10,9,\nw,0.1,,7\n", NUMBERS),
        ("comma.csv", "voter;Ann;Bo;Cy\nu;10;9;0\nv;10;9;\nw;0,1;;7\n", NUMBERS),
        ("last.csv", "voter;Bo;Cy;Ann\nu;9;0;10\nv;9;;10\nw;;7;0,1\n", NUMBERS),
        ("long.csv", LONG, NUMBERS),
        (
            "turned.csv",
            "film,u,v,w\nAnn,10,10,0.1\nBo,9,9,\nCy,0,,7\n",
            NUMBERS | {"transpose": True},
        ),
        ("votes.abif", "2: Ann/10 > Bo/9 > Cy/0\n1: Cy/7, Ann/0.1\n", {}),
        ("scoring.pb", PABULIB.format("scoring"), {}),
        ("cumulative.pb", PABULIB.format("cumulative"), {}),
    ],
)
def test_the_amounts_are_kept_exactly(read, name, text, options):
    election = read(text, name, **options)
    assert amounts(election.rated) == RATED
    assert sce.solve(election, 1, 1, score="rating").quality == Fraction(201, 10)
    assert sce.solve(election, 2, 1, score="rating-cc").quality == 27


def test_other_scores_see_only_the_order_and_know_the_same_election(read):
    rated = read("voter,Ann,Bo,Cy\nu,10,9,1\nv,10,2,1\nw,1,5,7\n", **NUMBERS)
    ranked = sce.Election.from_rankings([["Ann", "Bo", "Cy"], ["Cy", "Bo", "Ann"]], weights=[2, 1])
    assert sce.solve(rated, 1, 2, score="borda") == sce.solve(ranked, 1, 2, score="borda")


def test_a_result_of_ratings_notices_other_amounts(read):
    text = "voter,Ann,Bo\nu,10,{}\nv,2,7\n"
    result = sce.solve(read(text.format(9), **NUMBERS), 1, 1, score="rating")
    assert sce.check(read(text.format(9), **NUMBERS), result).same_election
    assert sce.check(read(text.format(1), **NUMBERS), result).same_election is False


def test_a_negative_rating_is_refused_only_where_it_would_count(read):
    election = read("voter,Ann,Bo\nu,-2,3\nv,5,1\n", **NUMBERS)
    assert sce.solve(election, 1, 1).quality == 1
    with pytest.raises(sce.SceError, match="-2"):
        sce.solve(election, 1, 1, score="rating")


@pytest.mark.parametrize(
    "text",
    [
        'voter,Days,Ann,Bo\nu,Thu,x,\nv,"thu, FRI",x,\nw,Fri 9:00,,x\ny,,,x\n',
        "voter,Days? [Thu],Days? [Fri],Ann,Bo\nu,x,,x,\nv,x,x,x,\nw,,x,,x\ny,,,,x\n",
        "voter,Days,candidate\nu,Thu,Ann\nv,Thu and Fri,Ann\nw,Fri,Bo\ny,,Bo\n",
    ],
)
def test_attendance_in_each_layout(read, text):
    roster = sce.Roster(terms=["Thu 9:00", "Thu 11:00", "Fri 9:00"])
    election = read(text, attends="Days?" if "?" in text else "Days")
    scores = [
        sce.check(election, [[w]] * 3, frequency=3, roster=roster).scores for w in ("Ann", "Bo")
    ]
    assert scores == [(2, 2, 1), (1, 1, 2)]


TEAMS = "Name,{},Ann,Bo\nu,Sales,x,\nv,Sales,x,\nw,Lab,,x\ny,Lab,,x\nz,Lab,x,\n"
TOWN = PABULIB.format("approval").partition("voter_id")[0] + (
    "voter_id;vote;{}\n1;Ann;Sales\n2;Ann;Sales\n3;Bo;Lab\n4;Bo;Lab\n5;Ann;Lab\n"
)
LISTED = "voter,{},candidate\nu,Sales,Ann\nv,Sales,Ann\nw,Lab,Bo\ny,Lab,Bo\nz,Lab,Ann\nz,Lab,Bo\n"


@pytest.mark.filterwarnings("ignore::sce_core.SceWarning")
@pytest.mark.parametrize(("name", "text"), [("a.csv", TEAMS), ("a.pb", TOWN), ("b.csv", LISTED)])
def test_groups_are_found_named_or_left_out(read, name, text):
    def groups(heading, **options):
        options |= {"layout": "long"} if text == LISTED else {}
        election = read(text.format(heading), name, **options)
        found = sce.check(election, [["Ann"]], frequency=1).representation
        return [(group.group, group.by_terms) for group in found.groups]

    assert (
        groups("Department") == groups("Sex", groups="sex") == [("Lab", (2, 1)), ("Sales", (0, 2))]
    )
    assert groups("Sex") == groups("Department", groups="none") == []
    with pytest.raises(sce.InputError, match="'Dept' is not a column"):
        groups("Department", groups="Dept")


def test_one_heavy_voter_is_no_group(read):
    text = "Name,Team,weight,Ann,Bo\nu,A,1,x,\nv,A,1,,x\nw,B,1,x,\ny,B,1,,x\nz,Legal,30,x,\n"
    found = sce.check(read(text), [["Ann"]], frequency=1).representation
    assert [group.group for group in found.groups] == ["A", "B", "others"]


PARTS = "terms", "seats", "candidates", "unavailable", "must", "avoid", "want"
ROTA = sce.Roster(
    terms=["4 May", "11 May", "18 May"],
    seats=[2, None, 0],
    candidates=["Ann", "Bo"],
    unavailable={"Ann": "4 May"},
    avoid={"Bo": "11 May"},
    want={"Ann": "11 May"},
)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("candidate,4 May,11 May,18 May\nseats,2,,0\nAnn,no,want,\nBo,,avoid,\n", {}),
        ("Name;4 May;11 May;18 May\nAnn;No;Want;\nBo;;Avoid;\nSeats;2;;0\n", {}),
        ("4 May,11 May,18 May,candidate\n2,,0,seats\nno,want,,Ann\n,avoid,,Bo\n", {}),
        ("Date,Seats,Ann,Bo\n4 May,2,no,yes\n11 May,,want,avoid\n18 May,0,yes,yes\n", {}),
        (
            "Name,4 May,11 May,18 May,Total\nSeats,2,,0,\n"
            "Ann,No,want,Yes,1\nBo,Yes,If need be,Yes,2\n",
            {"means": ["If need be=avoid"]},
        ),
    ],
)
def test_a_roster_alone_gives_its_people_seats_and_wishes(save, text, options):
    roster = sce.read_roster(save(text), **options)
    assert sce.Roster(**{key: getattr(roster, key) for key in PARTS}) == ROTA
    assert roster.total == {}


@pytest.mark.parametrize("heading", ["min-total", "Min total", "min_total"])
def test_own_totals(save, heading):
    roster = sce.read_roster(save(f"candidate,Mon,Tue,total,{heading}\nAnn,,,1,\nBo,,no,,1\n"))
    assert (roster.total, roster.min_total) == ({"Ann": 1}, {"Bo": 1})


@pytest.mark.parametrize(
    ("text", "seats"),
    [
        ("Name,Mon,Tue,Wed\nAnn,,no,\nBo,,,\nNeeded,1,0,1\n", (1, 0, 1)),
        ("Name,Mon,Tue,Wed\nNeeded,2,,1\nAnn,1,0,1\nBo,1,1,1\n", (2, None, 1)),
        ("Date,Needed,Ann,Bo\n4 May,2,yes,yes\n5 May,0,no,yes\n6 May,2,yes,no\n", (2, 0, 2)),
    ],
)
def test_a_row_of_numbers_does_not_pass_for_a_person(save, text, seats):
    with pytest.raises(sce.AmbiguityError) as raised:
        sce.read_roster(save(text))
    roster = sce.read_roster(save(text), **raised.value.ambiguity.choices[0].options)
    assert (roster.candidates, roster.seats) == (("Ann", "Bo"), seats)


def test_a_list_of_terms_and_their_seats(save):
    election = sce.Election.from_approvals([["Ann"], ["Bo"]])
    roster = sce.read_roster(save("Meeting;Seats\nJan;1\nFeb;2\n"), election)
    assert (roster.terms, roster.seats) == (("Jan", "Feb"), (1, 2))


def test_if_need_be_is_asked_about(save):
    with pytest.raises(sce.AmbiguityError) as raised:
        sce.read_roster(save("Name,Mon,Tue\nAnn,Yes,If need be\nBo,No,Yes\n"))
    offered = [choice.options["means"][0] for choice in raised.value.ambiguity.choices]
    assert offered == [f"If need be={meaning}" for meaning in ("yes", "no", "avoid")]
