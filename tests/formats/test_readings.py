"""A reading is saved, edited, and used on a later export."""

import random
import tomllib

import pytest

import sce_core as sce
from sce_core.cli import main
from tests.formats.answering import absences, outcomes, tally
from tests.formats.helpers import as_xlsx

pytestmark = pytest.mark.filterwarnings("ignore::sce_core.SceWarning")

GRID = (
    "Spring vote\nName,Who? [Ann],Who? [Bo],Who? [Cy]\nKim,x,,x\nLou,,x,\nMax,x,x,\nTotal,2,2,1\n"
)
COUNTS = {"Ann": 2, "Bo": 2, "Cy": 1}
ELECTION = sce.Election.from_approvals([["Ann", "Bo"], ["Cy"]])


def run(capsys, *words):
    with pytest.raises(SystemExit) as ending:
        main(list(map(str, words)))
    return ending.value.code, *capsys.readouterr()


def by_hand(*roles, header=1, **more):
    columns = [
        {"at": n, **(r if isinstance(r, dict) else {"role": r})} for n, r in enumerate(roles, 1)
    ]
    return {"rows": [{"at": header, "role": "header"}] * bool(header), "columns": columns, **more}


def test_a_dead_end_is_mended_in_the_saved_file(tmp_path, capsys):
    table, saved = tmp_path / "odd.csv", tmp_path / "odd.toml"
    table.write_text("Date,Comment,Notes\n1 May,Ann/Bo,3\n2 May,Bo,1\n")
    code, _, err = run(capsys, "read", table)
    assert (code, "--save-reading" in err) == (2, True)
    assert run(capsys, "read", table, "--save-reading", saved)[0] == 2
    text = saved.read_text().replace('"B", role = "detail"', '"B", role = "names"')
    saved.write_text(
        text.replace('"C", role = "detail"', '"C", role = "weight"') + 'separator = "slash"'
    )
    assert tally(sce.read_election(table, reading=saved)) == ("approval", 4, {"Ann": 3, "Bo": 4})
    code, out, _ = run(capsys, "solve", table, "--reading", saved, "-k", 1, "-t", 1)
    assert (code, "Bo" in out) == (0, True)


def test_one_file_holds_the_ballots_and_the_roster(tmp_path, capsys):
    ballots, poll, saved = (tmp_path / name for name in ("b.csv", "p.csv", "r.toml"))
    ballots.write_text(GRID)
    poll.write_text("Name,Mon,Tue\nAnn,jep,ei\nBo,ei,jep\n")
    both = "read", ballots, "--roster", poll
    assert run(capsys, *both, "--roster-means", "jep=yes", "--save-reading", saved)[0] == 0
    assert tomllib.loads(saved.read_text())["roster"]["words"] == {"jep": "yes", "ei": "no"}
    code, out, _ = run(capsys, *both, "--reading", saved, "--roster-reading", saved)
    assert (code, "cannot serve in Tue" in out) == (0, True)
    for taken in (ballots, poll):
        assert "is an input" in run(capsys, *both, "--save-reading", taken)[2]
    assert ballots.read_text() == GRID


@pytest.mark.parametrize(
    "later",
    [
        GRID.replace("Total,2,2,1", "Noor,,,X\nTotal,2,2,2"),
        GRID.replace("Spring vote", "Spring vote, final\nby Kim\n").replace(
            "Total,2,2,1", "Noor,,,x"
        ),
        "Who? [Cy],Name,WHO? [ann],Who? [Bo]\nx,Kim,x,\n,Lou,,x\n,Max,x,x\nx,Noor,,\n",
    ],
    ids=["more rows", "another title", "another order"],
)
def test_a_later_export(read, later):
    found = read(later, reading=read(GRID).reading)
    assert tally(found) == ("approval", 4, COUNTS | {"Cy": 2})


def test_a_row_that_was_passed_over_is_found_where_it_now_is(read):
    first = "voter,Ann,Bo\nKim,x,\ntest,x,x\nLou,,x\nÄänet,2,2\n"
    reading = read(first, ignore=["row 3", "row 5"]).reading
    later = "voter,Ann,Bo\nMax,x,\nKim,x,\ntest,x,x\nLou,,x\nNoor,x,\nÄänet,4,2\n"
    assert tally(read(later, reading=reading)) == ("approval", 4, {"Ann": 3, "Bo": 1})
    with pytest.warns(sce.SceWarning, match=r"'test \| x \| x', which is not found again"):
        assert read(first.replace("test", "Max"), reading=reading).voters == 3


def test_changed_headings_are_named(read):
    reading = read(GRID).reading
    with pytest.raises(sce.AmbiguityError, match=r"Gone: 'Who\? \[Cy\]'. New: 'Who\? \[Di\]'"):
        read(GRID.replace("Cy", "Di"), reading=reading)
    more = GRID.replace("[Cy]", "[Cy],Who? [Di]").replace("Lou,,x,", "Lou,,x,,x")
    with pytest.raises(sce.AmbiguityError, match=r"cell E2.*'Who\? \[Di\]' is new") as asked:
        read(more, reading=reading)
    options = asked.value.ambiguity.choices[0].options
    assert tally(read(more, reading=reading, **options))[2] == COUNTS | {"Di": 1}


def test_a_word_that_the_reading_lacks_is_asked_about(read):
    reading = read(GRID, means=["x=no", "blank=yes"]).reading
    with pytest.raises(sce.AmbiguityError, match=r"cell B3.*'✓'"):
        read(GRID.replace("Kim,x", "Kim,✓"), reading=reading)


def test_a_new_name_in_a_list_is_told_or_asked_about(read):
    first = 'id,Who?\n1,"Ann, Bo"\n2,Bo\n3,"Bo, Cy, PhD"\n'
    reading = read(first).reading
    with pytest.warns(sce.SceWarning, match="taken as candidates: Di"):
        found = read(first + '4,"Cy, PhD, Di"\n5,None of the above', reading=reading)
    assert tally(found) == ("approval", 5, {"Ann": 1, "Bo": 3, "Cy, PhD": 2, "Di": 1})
    with pytest.raises(sce.AmbiguityError, match="cell B5"):
        read(first + "4,No strong view", reading=reading)


@pytest.mark.parametrize(
    ("options", "right"),
    [
        ({"ignore": "Bo"}, ("approval", 3, {"Ann": 2, "Cy": 1})),
        ({"ignore": "row 3"}, ("approval", 2, {"Ann": 1, "Bo": 2, "Cy": 0})),
        ({"candidates": "Di"}, ("approval", 3, COUNTS | {"Di": 0})),
        ({"means": "Cy=Bo"}, ("approval", 3, {"Ann": 2, "Bo": 3})),
    ],
)
def test_options_are_edits(read, options, right):
    assert tally(read(GRID, **options)) == right
    assert tally(read(GRID, reading=read(GRID).reading, **options)) == right


def test_a_meaning_that_no_cell_uses_is_told(read):
    with pytest.warns(sce.SceWarning, match="No cell holds 'maybe'"):
        read(GRID, means="maybe=yes")


def test_the_sheet_is_part_of_a_reading(read):
    book = as_xlsx(("Old", [["Ann", "Bo"], ["x", ""]]), ("New", [["Ann", "Bo"], ["", "x"]]))
    reading = read(book, "a.xlsx", sheet="New").reading
    assert tally(read(book, "a.xlsx", reading=reading))[2] == {"Ann": 0, "Bo": 1}


@pytest.mark.parametrize(
    ("text", "reading", "right"),
    [
        (
            "Bo,3,Ann\nAnn,1,\n",
            by_hand(
                {"role": "choice", "rank": 2}, "weight", {"role": "choice", "rank": 1}, header=0
            ),
            ("ranked", 4, {"Ann": 4, "Bo": 0}),
        ),
        (
            "a,b,c,d\nBoard,7,Ann,jep\nAudit,7,Di,jep\nBoard,7,Bo,ei\nBoard,8,Bo,jep\n",
            by_hand(
                {"role": "only", "name": "board"},
                "voter",
                "name",
                "vote",
                words={"jep": "yes", "ei": "no"},
            ),
            ("approval", 2, {"Ann": 1, "Bo": 1}),
        ),
        (
            "a,b\n1,Ann=5; Bo=2\n2,Bo=4\n",
            by_hand("detail", "scores", options={"numbers": "ratings"}),
            ("ranked", 2, {"Ann": 1, "Bo": 1}),
        ),
        (
            "a,b\n1,both\n2,A\n",
            by_hand("detail", "names", words={"both": ["Ann", "Bo"], "A": "Ann"}),
            ("approval", 2, {"Ann": 2, "Bo": 1}),
        ),
    ],
)
def test_ballots_described_by_hand(read, text, reading, right):
    asked, (found,) = outcomes(lambda **options: read(text, **{"reading": reading} | options))
    assert (asked, tally(found)) == (0, right)


@pytest.mark.parametrize("election", [ELECTION, None])
def test_a_roster_described_by_hand(save, election):
    path = save("a,b,c\nMon;Tue,Ann,2\nWed,Bo,\n,Cy,\n")
    reading = by_hand("away", "person", "limit", options={"terms": ["Mon", "Tue", "Wed", "Thu"]})
    roster = sce.read_roster(path, election, reading=reading)
    assert (absences(roster), roster.limit) == ((4, {"Ann": [1, 2], "Bo": [3]}), {"Ann": 2})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("format = 1\n[ballots\n", "cannot be read as TOML.*line 2"),
        ("format = 2\n[ballots]", "needs a later sce"),
        ("format = 1\n[roster]", r"no \[ballots\] part"),
        ("format = 1\n[ballots]\ncolums = []", "Did you mean 'columns'"),
        (
            'format = 1\n[ballots]\ncolumns = [{at = "B", role = "term"}]',
            "Column B must have a role",
        ),
        ('format = 1\n[ballots]\nrows = [{at = "B", role = "skip"}]', "Row B is no place"),
        ("format = 1\n[ballots.words]\nx = true", "'x' must be given a text"),
        ('format = 1\n[ballots.options]\nnumbers = "big"', "numbers must be ranks"),
        ('format = 1\n[ballots.options]\nnumber = "ranks"', "Did you mean 'numbers'"),
    ],
)
def test_a_faulty_file_names_its_fault(read, save, text, message):
    with pytest.raises(sce.InputError, match=message):
        read(GRID, reading=save(text, "r.toml"))


def test_any_roles_give_a_result_or_a_clear_error(save):
    """Not a PluginError, which is how a crash in a reader shows."""
    tables = [GRID, "Name,Mon,Tue\nAnn,no,\nBo,,2\nAnn,Bo,Cy: 1\n", "x\n1\n"]
    read = 0
    for seed in range(600):
        rng = random.Random(seed)
        blank = sce.Reading(holds=rng.choice(["ballots", "roster"]), turned=rng.random() < 0.3)
        data = {"turned": blank.turned, "words": rng.choice([{}, {}, {"x": "yes", "no": ["Ann"]}])}
        for key, roles in blank.roles.items():
            few = [*rng.sample(list(roles), 2), *({"detail", "person"} & roles.keys())]
            places = range(1, 7) if "detail" in roles else rng.sample(range(1, 8), 2)
            data[key] = [
                {"at": at, "role": rng.choice(sorted(few)), "rank": rng.choice([0, 0, 2])}
                for at in places
            ]
        path = save(rng.choice(tables))
        try:
            if blank.holds == "ballots":
                read += bool(sce.read_election(path, reading=data))
            else:
                read += bool(sce.read_roster(path, rng.choice([ELECTION, None]), reading=data))
        except sce.InputError:
            continue
    assert read > 10


def test_a_sweep_keeps_what_the_reading_holds(tmp_path, read, save):
    reading = read(GRID, ignore="Ann").reading
    sce.sweep(
        [save(GRID)], output=tmp_path / "rows.jsonl", size=1, terms=1, jobs=1, reading=reading
    )
    (row,) = sce.read_sweep(tmp_path / "rows.jsonl")
    assert (row["committees"], row["reading"]["reading"]) == ([["Bo"]], reading.to_json())


TWICE = "Email,Ann,Bo\nk@example.org,x,\nanonymous,x,\nK@example.org,,x\nanonymous,x,\n"


def test_someone_who_answers_twice(read):
    with pytest.warns(sce.SceWarning, match="set --repeats to last"):
        assert read(TWICE.replace("K@", "k@")).voters == 4
    assert tally(read(TWICE, repeats="last"))[1:] == (3, {"Ann": 2, "Bo": 1})
    assert tally(read(TWICE, repeats="first"))[1:] == (3, {"Ann": 3, "Bo": 0})


def test_the_last_answer_to_a_poll(save):
    path = save("Name,Mon,Tue\nAnn,no,yes\nBo,yes,no\nAnn,yes,no\n")
    with pytest.raises(sce.AmbiguityError, match="--roster-repeats last"):
        sce.read_roster(path, ELECTION)
    assert absences(sce.read_roster(path, ELECTION, repeats="last")) == (2, {"Ann": [2], "Bo": [2]})


@pytest.mark.parametrize(
    ("text", "voters"),
    [
        ("CvrNumber,BallotType,Ann,Bo\n1,A,1,0\n2,B,,\n3,A,0,0\n", 2),
        ("Cast Vote Record,Mayor\n1,Ann\n2,\n3,undervote\n4,Bo\n5,Ann\n", 4),
        ("CvrNumber,BallotType,Ann,Bo\n1,A,1,\n2,B,,\n3,A,,1\n", 3),
        ("Name,Ann,Bo\nKim,1,0\nLou,,\nMax,0,1\n", 3),
    ],
    ids=["zeros", "undervotes", "nothing tells", "no record"],
)
def test_a_contest_that_was_not_on_the_ballot(read, text, voters):
    assert read(text).voters == voters
    assert read(text, blank_rows="count").voters == text.count("\n") - 1


def test_contests_in_one_column_are_asked_about(read):
    rows = ["1,Board,Ann,1", "1,Board,Bo,2", "1,Audit,Di,1", "2,Board,Bo,1", "2,Audit,Ed,1"]
    _, ends = outcomes(
        lambda **given: read("\n".join(["voter,contest,candidate,rank", *rows]), **given)
    )
    assert ("ranked", 2, {"Ann": 1, "Bo": 1}) in map(tally, ends)


def test_no_choice_makes_many_candidates_of_a_few_names(read):
    rng = random.Random(0)
    lists = ["_".join(rng.sample("abcde", 3)).replace("_", "~") for _ in range(60)]
    with pytest.raises(sce.InputError) as refused:
        read("Votes,Team\n" + "".join(f"{n % 7 + 2},{text}\n" for n, text in enumerate(lists)))
    assert not isinstance(refused.value, sce.AmbiguityError)


def test_a_sheet_of_totals_is_called_that(read):
    with pytest.raises(sce.InputError, match="sheet of totals"):
        read("Candidate,Votes,%\nAnn,12,60%\nBo,8,40%\n")


def test_a_pabulib_name_that_is_cut_short(read):
    text = (
        "META\nkey;value\nvote_type;approval\nPROJECTS\nproject_id;name\n1;Trees; lamps\n2;Paths\n"
    )
    with pytest.warns(sce.SceWarning, match="line 6.*'Trees' may be cut short"):
        read(text + "VOTES\nvoter_id;vote\n1;1\n", "a.pb")


@pytest.mark.parametrize(
    ("name", "text", "counts"),
    [
        ("a.blt", '2 1\n(a) 1 2 0\n(b) 1 1 2 0\n0\n"Ann"\n"Bo"\n"T"', {"Ann": 1, "Bo": 1}),
        ("a.blt", '2 1\n(a) 5 2 0\n(b) 2 1 0\n0\n"Ann"\n"Bo"\n"T"', {"Ann": 2, "Bo": 5}),
        ("a.txt", '2 1\n5 2 0\n2 1 0\n0\n"Ann"\n"Bo"\n"T"', {"Ann": 2, "Bo": 5}),
        ("a.cvotes", "Ann > Bo * 2; Bo > Ann", {"Ann": 2, "Bo": 1}),
        ("a.txt", "/ Option 1--->: Ann\n|/ Option 2-->: Bo\nV: 11 a\nV: -A b", {"Ann": 0, "Bo": 1}),
    ],
)
def test_the_kin_of_formats_with_a_specification(read, name, text, counts):
    assert tally(read(text, name))[2] == counts


def test_a_cell_of_any_shape_is_read_by_its_meaning_as_a_whole(tmp_path):
    cells = {'{"1":[1,2],"2":[3]}': ["Ann", "Bo"], '{"1":[2],"2":[1,3]}': "Bo"}
    path = tmp_path / "forum.csv"
    path.write_text("\n".join(["choices", *(sce.csv_line([cell]) for cell in cells)]))
    reading = {"rows": [{"at": 1, "role": "header"}], "columns": [{"at": "A", "role": "names"}]}
    election = sce.read_election(path, reading=reading | {"words": cells})
    assert election == sce.Election.from_approvals([["Ann", "Bo"], ["Bo"]])
