import pytest

import sce_core as sce
from tests.formats.helpers import approvals, as_xlsx, cells, patched, rankings, sample, votes

pytestmark = pytest.mark.filterwarnings("error::sce_core.SceWarning")

ABC = ["Ann", "Bo", "Cy"]
TWO = approvals([["Ann", "Cy"], ["Bo"]], ABC)
THREE = approvals([["Ann", "Cy"], ["Bo"], ["Ann", "Bo"]], ABC)
ORDERS = rankings([["Bo", "Ann", "Cy"], ["Cy", "Bo", "Ann"]], ABC)


def lines(text):
    return text.replace("/", "\n") + "\n"


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("Ann,Bo,Cy/1,0,1/0,1,0", TWO),
        (",Ann,Bo,Cy/0,TRUE,FALSE,yes/1,no,✓,-", TWO),
        ("who,Ann,Bo,Cy/Kim,✔️,✗,✔️/Lou,❌,✅,", TWO),
        ("who,Ann,Bo,Cy/Kim,✗,,✗/Lou,,✗", TWO),
        ("id,Ann,Bo,Cy/1,Ann,,Cy/2,,Bo,", TWO),
        ("Pupil,Ann,Bo,Cy/1,x,,x/2,,x,/3,x,x,", THREE),
        ("Club vote//Board/Ann;Cy/Bo/Ann;Bo", THREE),
        ("voter,Ann,Bo,Cy,Total,Comments/Kim,x,,x,2,no/Lou,,x,,1,", TWO),
        ("voter,Do you agree?,Ann,Bo,Cy/Kim,yes,x,,x/Lou,yes,,x,", TWO),
        (
            "voter,Feedback,Judge,E-mail me/Kim,x,,yes/Lou,,x,no",
            approvals([["Feedback"], ["Judge"]]),
        ),
        ("voter,Email,Phone/Kim,x,/Lou,,x", approvals([["Email"], ["Phone"]])),
        ("voter,Ann,Bo,Cy/Kim,x,,/Lou,x,,", approvals([["Ann"], ["Ann"]], ABC)),
        ('Person,Ann,Bo,Cy/"Lee, Kim",x,,x/"Lee, Lou",,x,', TWO),
        ("Ann,Bo,Cy/2,1,3/3,2,1", ORDERS),
        (
            "Pupil,Ann,Bo,Cy/101,2,1,3/102,3,2,1/103,2,1,3",
            rankings([["Bo", "Ann"], ["Cy", "Bo"]], ABC, [2, 1]),
        ),
        ("Ann,Bo,Cy/1,,3/3,1,1", rankings([["Ann", "Cy"], [["Bo", "Cy"]]], ABC)),
        ("Ann,Bo,Cy/1,0,0/0,2,1", rankings([["Ann"], ["Cy", "Bo"]], ABC)),
        ("Rank them [Ann],Rank them [Bo],Rank them [Cy]/2nd,1st,3rd/Third,Second,First", ORDERS),
        ("Club vote/id,Ann,Bo,Cy/1,Ann,,Cy/2,,Bo,", TWO),
        ("Club vote//Choices/Ann, Bo, Cy/Cy", approvals([ABC, ["Cy"]])),
        ("Choices/Ann, Bo, Cy/Di, Bo", approvals([ABC, ["Di", "Bo"]])),
        ("Choices/Ann, Cy/Bo/Ann, Bo", THREE),
        ("Choices/Ann;Cy;/Bo;/Ann;Bo;", THREE),
        ("Club vote//Choices/Ann;Cy/Bo/Ann;Bo", THREE),
        ("voter;picks/Kim;Ann, Cy/Lou;Bo", TWO),
        (',Board/Kim,"Ann, Cy"/Lou,Bo/Max,"Ann, Bo"', THREE),
        ('voter,picks/Kim,Ann;Cy/Lou,Bo/Max,"Ann, Bo"', THREE),
        (
            'voter,picks/Kim,"Ann, CY"/Lou,b o/Max,"Ａｎｎ,Bo"/Noor,"Ann,Bo,Cy"/Oli,Cy',
            approvals([["Ann", "Cy"], ["Bo"], ["Ann", "Bo"], ABC, ["Cy"]]),
        ),
        ('Team,Board,Agree/Red,"Ann, Cy",yes/Red,Bo,yes/Red,"Ann, Bo",no', THREE),
        (
            'voter,picks/Kim,"Lee, Ann;Ito, Bo"/Lou,"Ito, Bo"',
            approvals([["Lee, Ann", "Ito, Bo"], ["Ito, Bo"]]),
        ),
        (
            'voter,picks/Kim,"Art (ink, oil), Bo"/Lou,Bo',
            approvals([["Art (ink, oil)", "Bo"], ["Bo"]]),
        ),
        ("voter,Board/Kim,Bo;Ann;Cy;/Lou,Cy;Bo;Ann;", ORDERS),
        ("Rank 2,Rank 1,Rank 3/Ann,Bo,Cy/Bo,Cy,Ann", ORDERS),
        (
            "Name,First choice,Second choice,Third choice/Ann,Bo,-,Ann/Bo,Cy,Bo,none/Cy,Cy,,",
            rankings([["Bo", "Ann"], ["Cy", "Bo"], ["Cy"]], ABC),
        ),
        (
            "voter,Choice 1,Choice 2/Kim,x,/Lou,x,x",
            approvals([["Choice 1"], ["Choice 1", "Choice 2"]]),
        ),
    ],
)
def test_recognised(read, text, meaning):
    assert votes(read(lines(text))) == meaning


@pytest.mark.parametrize(
    ("text", "refusal", "options", "meaning"),
    [
        ("Ann,Bo,Cy/4,5,1/1,3,4", "cell A2.*--numbers", {"numbers": "ratings"}, ORDERS),
        ("Ann,Bo,Cy/20,10,30/9,5,1", "cell A2.*--numbers", {"numbers": "ranks"}, ORDERS),
        ("Ann,Bo,Cy/1,2,0/0,1,2", "cell A3.*lowest rating", {"numbers": "ratings"}, ORDERS),
        (
            "Ann,Bo,Cy/3,3,2/2,2,3",
            "cell A2.*ratings or ranks",
            {"numbers": "ratings"},
            rankings([[["Ann", "Bo"]], ["Cy"]], ABC),
        ),
        ("Ann,Bo,Cy/x,,2/,x,", "cell C2.*--numbers marks", {"numbers": "marks"}, TWO),
        (
            "Ann,Bo,Cy,weight/x,,x,1.5/,x,,1",
            "cell D2.*--decimal point",
            {"decimal": "point"},
            approvals([["Ann", "Cy"], ["Bo"]], ABC, [3, 2]),
        ),
        (
            "Ann;Bo;Cy;count/x;;x;1.200/;x;;1",
            "cell D2.*--decimal comma",
            {"decimal": "comma"},
            approvals([["Ann", "Cy"], ["Bo"]], ABC, [1200, 1]),
        ),
        ("Ann,Room,Bo,Cy/x,big,,x/,,x,", "cell B2.*--ignore B", {"ignore": ["B"]}, TWO),
        ("Ann,Bo,Cy,Shoe/x,,x,41/,x,,38", "cell D.*--ignore D", {"ignore": "shoe"}, TWO),
        ("candidate,Sleep,Grief/Ann,x,/Bo,,x/Cy,x,", "--transpose", {"transpose": True}, TWO),
        ("voter,X,Y/Kim,x,/Lou,,x", "--header-row", {"header_row": 1}, approvals([["X"], ["Y"]])),
        (
            "Rank 1,Rank 2/7,8/9,7",
            "--layout choices",
            {"layout": "choices"},
            rankings([["7", "8"], ["9", "7"]]),
        ),
        (
            "voter,Eins,Zwei/Kim,Bo,Ann/Lou,Cy,Bo/Max,Bo,Ann",
            "--layout choices",
            {"layout": "choices"},
            rankings([["Bo", "Ann"], ["Cy", "Bo"]], ABC, [2, 1]),
        ),
        (
            "voter,Rank them/Kim,Bo;Ann/Lou,Cy;Bo",
            "--layout ranked-list",
            {"layout": "ranked-list"},
            ORDERS,
        ),
        (
            "1st,2nd/Ann;Bo,Cy/Bo,Ann",
            "cell A2.*--separator semicolon",
            {"separator": "semicolon"},
            rankings([[["Ann", "Bo"]], ["Bo", "Ann"]], ABC),
        ),
        (
            'voter,picks/Kim,"Lee, Ann, Ito, Bo"/Lou,"Ito, Bo"/Max,"Lee, Ann"',
            "cell B2.*--candidate",
            {"candidates": ["Lee, Ann", "Ito, Bo", "Cy"]},
            approvals(
                [["Lee, Ann", "Ito, Bo"], ["Ito, Bo"], ["Lee, Ann"]], ["Lee, Ann", "Ito, Bo", "Cy"]
            ),
        ),
    ],
)
def test_a_doubt_is_refused_with_the_option_that_settles_it(read, text, refusal, options, meaning):
    with pytest.raises(sce.InputError, match=f"(?s){refusal}"):
        read(lines(text))
    assert votes(read(lines(text), **options)) == meaning


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("voter,Ann,Bo", "no ballots"),
        ("voter,Ann,Bo/Kim,x,/Lou,maybe,x", "cell B3: 'maybe' under 'Ann'"),
        ("voter,Ann,Bo/Kim,x,?/Lou,x,", r"cell C2: '\?' under 'Bo'"),
        ("voter,Ann,Bo/Kim,x,,x/Lou,,x", "cell D2.*no heading"),
        ("voter,picks/Kim,Ann,Bo/Lou,Bo/Max,Ann", "cell C2.*no heading"),
        ("Kim,x,,x/Lou,,x,x", "holds votes|no heading"),
        ("2,1,3/1,2,3", "holds votes"),
        ('Kim,"Ann, Bo"/Lou,"Bo, Cy"/Max,Ann', "cell B1: 'Ann, Bo' is a vote, not a heading"),
        ("Ann/Bo/Ann/Bo", "is a vote, not a heading"),
        ("voter,Ann,Frank/Kim,x,maybe/Lou,x,maybe/Max,,x", "cell C2: 'maybe' under 'Frank'"),
        ("voter,Ann,Bo/Kim,jep,/Lou,jep,", "would be the only candidate"),
        ("voter,Ann,Bo/Kim,jep,jep/Lou,jep,", "cell B2: 'jep' under 'Ann'"),
        ('voter,Ann,Bo/"Kim,x,/Lou,,x/"Max",x,x', "line 2: A quotation mark"),
        ('voter,Ann,Bo/Kim,x,"x', "line 2: A quotation mark"),
        ("voter,Ann,weight/Kim,x,-1", "cell C2.*not a number"),
        ("voter,Ann,weight/Kim,x,2/Lou,x,", "cell C3.*blank"),
        ("Ann,Bo,weight,count/x,,1,2", "could be the weight"),
        ("voter,Ann,Bo/Kim,✓,x/Lou,x,✓", "all approve all"),
        ("voter,picks/Kim,Food > Soup/Lou,Food > Pie", "would be one name"),
        ("voter,picks/Kim,Ann/Lou,#REF!/Max,Ann", "cell B3.*error"),
        ("<!DOCTYPE html>/<p>Sign in, please", "web page"),
    ],
)
def test_refused(read, text, message):
    with pytest.raises(sce.InputError, match=message):
        read(lines(text))


@pytest.mark.parametrize(
    ("text", "warning", "meaning"),
    [
        ("voter,Ann,Bo,Cy/Kim,x,,x/Lou,,x,/Total,1,1,1", "'Total' is not counted", TWO),
        ("voter,Ann,Bo,Cy/Kim,x,,x/voter,Ann,Bo,Cy/Lou,,x,", "header is repeated", TWO),
        ("voter,Ann,Bo,Cy,cy/Kim,x,,,x/Lou,,x,,", "read as one candidate", TWO),
        ("voter,Ann,Bo,Cy,Di/Kim,x,,x,/Lou,,x,,late", "'Di' is not taken", TWO),
        ("Mail,Ann,Bo,Cy/k@example.org,x,,x/k@example.org,,x,", "more than one row", TWO),
        (
            "Ann,Paid/x,yes/,yes/x,yes",
            "everyone approves",
            approvals([["Ann", "Paid"], ["Paid"]], weights=[2, 1]),
        ),
        ("Pupil,Ann,Bo,Cy/1,2,1,3/2,3,2,1", "number the voters", ORDERS),
        (
            "Club vote/Board/Ann/Ann",
            "'Board' is read as a candidate.*--header-row 2",
            approvals([["Board"], ["Ann"]], weights=[1, 2]),
        ),
        ("1st,2nd,3rd/Bo,Ann,Bo/Cy,Bo,Ann", "cell C2.*twice", ORDERS),
        ("Ann,Bo,Cy/1,1,2/2,1,1", "read as ranks", rankings([[ABC[:2]], [ABC[1:]]], ABC)),
        ("voter,1,2/Kim,2,1", "taken as the candidates' names", rankings([["2", "1"]])),
        (
            "picks/Bruno/Bruno/Bruno/Brunno",
            "'Brunno' and 'Bruno'",
            approvals([["Bruno"], ["Brunno"]], weights=[3, 1]),
        ),
        (
            "voter,picks/Kim,Ann/Lou,Bo/Max,Ann Bo",
            "read as one name",
            approvals([["Ann"], ["Bo"], ["Ann Bo"]]),
        ),
    ],
)
def test_warned(read, text, warning, meaning):
    with pytest.warns(sce.SceWarning, match=warning):
        assert votes(read(lines(text))) == meaning


def test_notes_say_what_was_read(read):
    read_line, *notes = read("Spring vote\n" + sample("list.csv")).notes
    assert read_line.endswith("under 'Who should serve?', 4 candidates, 1,207 voters.")
    assert notes == [
        "Candidates: Ann, Bo, Cy, Zoë.",
        "Weights: column 'count'.",
        "Ignored columns: 'Timestamp', 'E-mail'.",
        "Ignored above the header: 'Spring vote'.",
        "Counted as voters who chose nobody: 1 row.",
    ]


def test_turned_round_places_and_details(read):
    text = "Name,E-mail,Sleep,Grief,Total/Ann,a@example.org,x,,1/Bo,b@example.org,,x,1/Cy,,x,,1"
    election = read(lines(text), transpose=True)
    assert votes(election) == TWO
    assert "Ignored columns: 'E-mail', 'Total'." in election.notes
    with pytest.raises(sce.InputError, match="cell C3: 'perhaps'"):
        read(lines("who,Sleep,Grief/Ann,x,x/Bo,x,perhaps/Cy,x,x"), transpose=True)


def test_the_sheet_is_chosen_openly(read):
    book = as_xlsx(("Spring", cells("marks.csv")), ("Autumn", cells("ranks.csv")))
    with pytest.warns(sce.SceWarning, match="'Spring' is read, and not 'Autumn'.*--sheet"):
        assert read(book, "votes.xlsx").kind == "approval"
    assert read(book, "votes.xlsx", sheet="autumn").kind == "ranked"
    with pytest.raises(sce.InputError, match="'Spring' and 'Autumn'"):
        read(book, "votes.xlsx", sheet="Winter")


@pytest.mark.parametrize(
    "cell", [b'<c r="B2" t="e"><v>#N/A</v></c>', b'<c r="B2"><f>1+0</f><v></v></c>']
)
def test_a_cell_without_a_value_is_not_a_blank(read, cell):
    book = as_xlsx(("Votes", [["voter", "Ann", "Bo"], ["Kim", 1, 0], ["Lou", 1, 1]]))
    book = patched(book, "xl/worksheets/sheet1.xml", b'<c r="B2"><v>1</v></c>', cell)
    with pytest.raises(sce.InputError, match="cell B2: '#ERROR'"):
        read(book, "votes.xlsx")
