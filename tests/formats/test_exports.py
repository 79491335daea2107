"""The shapes of real exports, and of sheets that people type. Each is read, or asked about once."""

from functools import partial

import pytest

from tests.formats.answering import outcomes
from tests.formats.helpers import approvals, rankings, votes

ABC = ["Ann", "Bo", "Cy"]
CHOSEN = [["Ann", "Cy"], ["Bo"], ["Ann", "Bo"], ["Ann"]]
ORDERS = [["Bo", "Ann", "Cy"], ["Cy", "Bo", "Ann"], ["Ann", "Cy", "Bo"], ["Bo", "Cy", "Ann"]]
SHORT = [["Bo", "Ann", "Cy"], ["Cy"], ["Ann", "Cy"], ["Bo"]]
APPROVED, RANKED, CUT = approvals(CHOSEN, ABC), rankings(ORDERS, ABC), rankings(SHORT, ABC)
WEIGHTED = approvals(CHOSEN, ABC, [40, 3, 7, 3])


def table(header, row, *below):
    """The header, then `row` for each of four voters. Its fields are filled in from `VOTES`."""
    rows = [row.format(**{key: cells[n] for key, cells in VOTES.items()}) for n in range(4)]
    return "\n".join([*header.split("¶"), *rows, *below]) + "\n"


def marks(yes, no):
    return [",".join((yes or name) if name in own else no for name in ABC) for own in CHOSEN]


def ranks(*labels):
    return [",".join(labels[order.index(name)] for name in ABC) for order in ORDERS]


def columns(ballots, unused):
    return [",".join([*own, unused, unused][:3]) for own in ballots]


VOTES = {
    "n": "1234",
    "who": ["Kim", "Lou", "Max", "Noor"],
    "at": [f"3/{n}/2026 9:1{n}:05" for n in range(4, 8)],
    "x": marks("x", ""),
    "bits": marks("1", "0"),
    "ones": marks("1", ""),
    "yes": marks("Yes", "No"),
    "echo": marks(None, ""),
    "codes": ["1,,3", ",2,", "1,2,", "1,,"],
    "twos": marks("1", "2"),
    "signs": marks("1", "-1"),
    "lime": marks("Ja", "Nicht Gewählt"),
    "czech": marks("Souhlasím", "Nesouhlasím"),
    "polar": ["Yes,,,No,Yes,", ",No,Yes,,,No", "Yes,,Yes,,,No", "Yes,,,No,,No"],
    "maybe": ["OK,(OK),OK", ",OK,", "OK,OK,", "OK,,(OK)"],
    "likert": ["Good,Bad,Great", "Bad,Good,Bad", "Great,Good,Bad", "Good,Bad,Bad"],
    "ranks": ranks("1", "2", "3"),
    "points": ranks("3", "2", "1"),
    "top": ["2,3,1", ",,3", "3,,2", ",3,"],
    "stars": ranks("★★★", "★★", "★"),
    "high": ranks("3 (best)", "2", "1 (worst)"),
    "least": ranks("1 - Most preferred", "2", "3 - Least preferred"),
    "wow": ranks("3 (wow)", "2", "1 (meh)"),
    "spelt": ranks("1st choice", "2nd choice", "3rd choice"),
    "skipped": ["2,1,3", "-99,-99,1", "1,-99,2", "-99,1,-99"],
    "ovals": [
        ",".join(str(int(own[r : r + 1] == [c])) for r in range(3) for c in ABC) for own in SHORT
    ],
    "list": [f'"{", ".join(own)}"' for own in CHOSEN],
    "semi": [";".join(own) + ";" for own in CHOSEN],
    "lines": ['"' + "\n".join(own) + '"' for own in CHOSEN],
    "bars": ["|".join(own) for own in CHOSEN],
    "spaced": [" ".join(own) for own in CHOSEN],
    "json": ['"' + str(own).replace("'", '""') + '"' for own in CHOSEN],
    "order": [";".join(own) + ";" for own in ORDERS],
    "arrows": [" > ".join(own) for own in SHORT],
    "numbered": ['"' + "\n".join(f"{n}: {c}" for n, c in enumerate(o, 1)) + '"' for o in SHORT],
    "places": columns(SHORT, ""),
    "under": columns(SHORT, "undervote"),
    "filled": columns(SHORT, "Exhausted"),
    "seats": columns(CHOSEN, "undervote"),
    "w": ["40", "3", "7", "3"],
    "sum": "2121",
    "k": "2131",
    "flag": ["Yes", "No", "Yes", "Yes"],
    "house": ["Red", "Blue", "Red", "Blue"],
    "one": ["Di", "Ed", "Di", "Ed"],
    "other": ["1,0", "0,1", "1,0", "1,0"],
    "food": ['"Soup, Salad"', "Soup", '"Salad, Bread"', "Bread"],
    "remark": ["", '"Thanks, all"', "none", ""],
    "status": ["IP Address"] * 4,
}
DOMINION = "CvrNumber,TabulatorNum,BatchId,RecordId,ImprintedId,PrecinctPortion,BallotType"
RECORD = '="{n}",="1",="1",="{n}",="1-1-{n}",P{k},T1'
SEATS = ",Council (Vote For=2)" * 3
PAD = "," * 6

READ = {
    "google, French": (
        table("Horodateur,Qui élire ?,Commentaires", "{at},{list},{remark}"),
        APPROVED,
    ),
    "google, quiz": (table("Timestamp,Score,Who?", "{at},0 / 0,{list}"), APPROVED),
    "google, member": (
        table("Timestamp,Are you a member?,Can we call you?,Who?", "{at},{flag},No,{list}"),
        APPROVED,
    ),
    "google, place a row": (
        table("Timestamp,Rank [1st],Rank [2nd],Rank [3rd]", "{at},{places}"),
        CUT,
    ),
    "google, place a cell": (table("Timestamp,Q [Ann],Q [Bo],Q [Cy]", "{at},{spelt}"), RANKED),
    "google, no title": (table("Timestamp, [Ann], [Bo], [Cy],Paid", "{at},{yes},{flag}"), APPROVED),
    "google, scale": (
        table("Timestamp,Who?,How was it?,How long?", "{at},{list},{k},{w}"),
        APPROVED,
    ),
    "microsoft": (
        table(
            "ID,Start time,Email,Name,Total points,Quiz feedback,Who?,Points - Who?,"
            "Feedback - Who?",
            "{n},{at},anonymous,,,,{semi},,",
        ),
        APPROVED,
    ),
    "microsoft, German": (
        table("ID,Startzeit,E-Mail,Name,Bitte sortieren", "{n},{at},anonymous,,{order}"),
        RANKED,
    ),
    "microsoft, likert": (
        table("ID,Start time,Email,Name,Ann,Bo,Cy", "{n},{at},anonymous,,{yes}"),
        APPROVED,
    ),
    "qualtrics, old": (
        table(
            "V1,V2,V8,Q1_1,Q1_2,Q1_3¶ResponseID,Name,StartDate,Who?-Ann,Who?-Bo,Who?-Cy",
            "R_{n},Anonymous,{at},{ones}",
        ),
        APPROVED,
    ),
    "qualtrics, two rows": (
        table(
            "StartDate,Status,Finished,Q1¶Start Date,Response Type,Finished,Who?",
            "{at},{status},True,{list}",
        ),
        APPROVED,
    ),
    "qualtrics, split": (
        table(
            "Finished,Q1_1,Q1_2,Q1_3,Q1_4_TEXT¶Beendet,Hosts - Selected Choice - Ann,"
            "Hosts - Selected Choice - Bo,Hosts - Selected Choice - Cy,Hosts - Other - Text¶"
            '"{""ImportId"":1}",,,,',
            "1,{echo},",
        ),
        APPROVED,
    ),
    "surveymonkey, more": (
        table(
            "Respondent ID,Your house?,Who?,,,,Why?¶,Response,Ann,Bo,Cy,Other (please specify),"
            "Open-Ended Response",
            "11{n},{house},{echo},{remark},{remark}",
        ),
        APPROVED,
    ),
    "surveymonkey, matrix": (
        table(
            "Respondent ID,Your vote,,,,,¶,Ann - Yes,Ann - No,Bo - Yes,Bo - No,Cy - Yes,Cy - No",
            "11{n},{polar}",
        ),
        APPROVED,
    ),
    "limesurvey": (
        table(
            "Antwort ID,Datum Abgeschickt,Letzte Seite,Start-Sprache,Zufallsgeneratorstartwert,"
            "Wen? [Ann],Wen? [Bo],Wen? [Cy],Wen? [Sonstiges]",
            "{n},{at},1,de,7719{n},{lime},",
        ),
        APPROVED,
    ),
    "limesurvey, ranks in words": (
        table("id,lastpage,Sort [Rank 1],Sort [Rank 2],Sort [Rank 3]", "{n},1,{places}"),
        CUT,
    ),
    "typeform": (
        table(
            "#,Ann,Bo,Cy,Other,Start Date (UTC),Network ID,Tags,Ending",
            "t{n},{echo},,{at},n{n},,Bye",
        ),
        APPROVED,
    ),
    "jotform": (
        table("Submission Date,First Name,Last Name,Who?", '"Mar {n}, 2026",{who},Lee,{lines}'),
        APPROVED,
    ),
    "jotform, table": (
        table("Submission Date,Hosts >> Ann,Hosts >> Bo,Hosts >> Cy", "{at},{yes}"),
        APPROVED,
    ),
    "jotform, sorted": (table("Submission Date,Hosts", "{at},{numbered}"), CUT),
    "redcap": (
        table(
            "Record ID,Hosts (choice=Ann),Hosts (choice=Bo),Hosts (choice=Cy),Complete?",
            "{n},{bits},Complete",
        ),
        APPROVED,
    ),
    "dominion": (
        table(
            f"Town,5.10{PAD},,¶{PAD}{SEATS}¶{PAD},Ann,Bo,Cy¶{DOMINION},DEM,REP,", RECORD + ",{bits}"
        ),
        APPROVED,
    ),
    "dominion, long parties": (
        table(
            f"Town,5.10{PAD},,¶{PAD}{SEATS}¶{PAD},Ann,Bo,Cy¶{DOMINION},Purple,Green,Gold",
            RECORD + ",{bits}",
        ),
        APPROVED,
    ),
    "dominion, ranked": (
        table(
            f"Town,5.10¶{PAD}{',Mayor (Ranks=3)' * 9}¶{PAD},"
            f"{','.join(f'{c}({r})' for r in '123' for c in ABC)}¶{DOMINION}",
            RECORD + ",{ovals}",
        ),
        CUT,
    ),
    "clear ballot": (
        table(
            "RowNumber,BoxID,Status,Choice_1_1:Board:Vote For 2:Ann:Ind,"
            "Choice_2_1:Board:Vote For 2:Bo:Ind,Choice_3_1:Board:Vote For 2:Cy:Ind",
            "{n},B1,0,{bits}",
        ),
        APPROVED,
    ),
    "es&s, seats": (table("Cast Vote Record,Precinct,Council,,", "{n},P{k},{seats}"), APPROVED),
    "es&s, ranks": (
        table(
            "Cast Vote Record,Precinct,Mayor Choice 1 (17),Mayor Choice 2 (18),Mayor Choice 3 (19)",
            "{n},{k},{under}",
        ),
        CUT,
    ),
    "write-in column": (
        table("ballot_id,Ann,Bo,Cy,Write-in,Undervotes", "b{n},{bits},0,{sum}"),
        APPROVED,
    ),
    "precinct numbers": (table("ballot_id,precinct,Ann,Bo,Cy", "b{n},{k},{bits}"), APPROVED),
    "precinct beside ranks": (table("ballot_id,ward,Ann,Bo,Cy", "b{n},{k},{ranks}"), RANKED),
    "empty, unknown": (table("ballot_id,Wahlkreis,Ann,Bo,Cy", "b{n},,{bits}"), APPROVED),
    "empty, apart": (table("Campaign,voter,Ann,Bo,Cy", ",{who},{x}"), APPROVED),
    "nextcloud": (
        table("Hosts¶Whom shall we ask?¶Participants,Email address,Ann,Bo,Cy", "{who},,{yes}"),
        APPROVED,
    ),
    "rallly, old": (table("4 participants,Ann,Bo,Cy", "{who},{yes}"), APPROVED),
    "bars": (table("voter,picks", "{who},{bars}"), APPROVED),
    "arrows": (table("voter,ballot", "{who},{arrows}"), CUT),
    "json list": (table("id,votes", "{n},{json}"), APPROVED),
    "stars": (table("voter,Ann,Bo,Cy", "{who},{stars}"), RANKED),
    "labels, high": (table("voter,Ann,Bo,Cy", "{who},{high}"), RANKED),
    "labels, low": (table("voter,Ann,Bo,Cy", "{who},{least}"), RANKED),
    "scale in the question": (
        table("voter" + "".join(f",Order (3 = best) [{c}]" for c in ABC), "{who},{points}"),
        RANKED,
    ),
    "totals at the side": (table("voter,Ann,Bo,Cy,Kreuze", "{who},{x},{sum}"), APPROVED),
    "totals twice": (
        table("voter,Ann,Bo,Cy", "{who},{bits}", "Total,3,2,1", "Percent,75%,50%,25%"),
        APPROVED,
    ),
    "totals on top": (table("voter,Ann,Bo,Cy¶Votes,3,2,1", "{who},{x}"), APPROVED),
    "totals, no label": (table("Ann,Bo,Cy", "{bits}", "3,2,1"), APPROVED),
    "totals of ranks": (table("voter,Ann,Bo,Cy", "{who},{ranks}", "Average,2.25,1.75,2"), RANKED),
    "totals by answer": (table(",Ann,Bo,Cy", "{who},{yes}", "Yes,3,2,1", "No,1,2,3"), APPROVED),
    "totals of lists": (table("Timestamp,Who?", "{at},{list}", "Total responses,4"), APPROVED),
    "a note below": (table("voter,Ann,Bo,Cy", "{who},{x}", "", "Source: the minutes"), APPROVED),
    "comments below": (
        table(",Ann,Bo,Cy", "{who},{x}", "Count,3,2,1", "", "Comments", "Kim,See you there"),
        APPROVED,
    ),
    "a rule": (table("voter,Ann,Bo,Cy¶---,---,---,---", "{who},{x}"), APPROVED),
    "parties below": (table("voter,Ann,Bo,Cy¶,Labour,Green,Labour", "{who},{x}"), APPROVED),
    "a label over the names": (
        table(",Board,,,¶voter,Ann,Bo,Cy,Total", "{who},{x},{sum}"),
        APPROVED,
    ),
    "capitals over echoes": (
        table("ID,WHO?,,¶,ANN,BO,CY", "{n},{echo}"),
        approvals([[c.upper() for c in own] for own in CHOSEN]),
    ),
    "echoes under a title": (table("Hosts¶¶,Ann,Bo,Cy", "{who},{echo}"), APPROVED),
    "echoes alone": (
        "Ann,Bo,Cy\n,Bo,Cy\nAnn,,Cy\nAnn,Bo,\n",
        approvals([["Bo", "Cy"], ["Ann", "Cy"], ["Ann", "Bo"]]),
    ),
    "echoes of the whole header": (
        "Who Am I?,Red Hill\nWho Am I?,Red Hill\n,Red Hill\n",
        approvals([["Who Am I?", "Red Hill"], ["Red Hill"]]),
    ),
    "a ballot that is the sum": (
        "id,Ann,Bo\n1,1,2\n2,1,\n3,,1\n4,,1\n",
        rankings([["Ann", "Bo"], ["Ann"], ["Bo"], ["Bo"]]),
    ),
    "one name, and a flag": (
        table("topic,Which one?,Are you a member?", "{who},{one},{flag}"),
        approvals([["Di"], ["Ed"]], weights=[2, 2]),
    ),
    "topics under details": (
        table("Exported,2026-03-01¶By,Kim Lee¶topic,Films", "{who},{list}"),
        APPROVED,
    ),
    "a full stop": ('voter,picks\nKim,"Ann, Cy"\nLou,Bo.\nMax,"Ann, Bo"\nNoor,Ann\n', APPROVED),
    "a row a choice": (
        "ballot_id,candidate,rank\n"
        + "".join(f"{n},{c},{r}\n" for n, own in enumerate(SHORT) for r, c in enumerate(own, 1)),
        CUT,
    ),
}

ASKED = {
    "limesurvey, ranks": (
        table("id,submitdate,lastpage,seed,R[1],R[2],R[3]", "{n},{at},1,7719{n},{places}"),
        CUT,
    ),
    "one precinct": (table("ballot_id,precinct,Ann,Bo,Cy", "b{n},1,{bits}"), APPROVED),
    "codes for columns": (table("id,Who?,,¶,Ann,Bo,Cy", "11{n},{codes}"), APPROVED),
    "one and two": (table("voter,Ann,Bo,Cy", "{who},{twos}"), APPROVED),
    "plus and minus": (table("voter,Ann,Bo,Cy", "{who},{signs}"), APPROVED),
    "another language": (table("Čas,Ann,Bo,Cy", "{at},{czech}"), APPROVED),
    "three words": (table("voter,Ann,Bo,Cy", "{who},{likert}"), APPROVED),
    "if need be": (table(",Ann,Bo,Cy", "{who},{maybe}"), APPROVED),
    "unknown labels": (table("voter,Ann,Bo,Cy", "{who},{wow}"), RANKED),
    "top points": (table("voter,Ann,Bo,Cy", "{who},{top}"), CUT),
    "points in the title": (table("Give points¶voter,Ann,Bo,Cy", "{who},{points}"), RANKED),
    "a code for unseen": (table("voter,Ann,Bo,Cy", "{who},{skipped}"), CUT),
    "a word for unused": (table("voter,Rank 1,Rank 2,Rank 3", "{who},{filled}"), CUT),
    "spaces": (table("voter,picks", "{who},{spaced}"), APPROVED),
    "a flag beside crosses": (table("voter,Ann,Bo,Cy,Zahlend", "{who},{x},{flag}"), APPROVED),
    "a number beside ranks": (table("voter,Tisch,Ann,Bo,Cy", "{who},{k},{ranks}"), RANKED),
    "shares": (table("voter,Shares,Ann,Bo,Cy", "{who},{w},{x}"), WEIGHTED),
    "a weight by another name": (table("Antal,Board", "{w},{list}"), WEIGHTED),
    "count at the side": (table("voter,Ann,Bo,Cy,Count", "{who},{x},{sum}"), APPROVED),
    "a preview": (
        table("StartDate,Status,Who?¶3/1/2026 9:00,Survey Preview,Cy", "{at},{status},{list}"),
        APPROVED,
    ),
    "two offices": (table("Timestamp,Board,Who should chair?", "{at},{list},{one}"), APPROVED),
    "a grid and an office": (
        table("id,Hosts [Ann],Hosts [Bo],Hosts [Cy],Treasurer", "{n},{yes},{one}"),
        APPROVED,
    ),
    "a grid and a list": (table("id,Ann,Bo,Cy,Menu", "{n},{yes},{food}"), APPROVED),
    "two prefixes": (
        table("id,Hosts: Ann,Hosts: Bo,Hosts: Cy,Cooks: Di,Cooks: Ed", "{n},{bits},{other}"),
        APPROVED,
    ),
    "two spans": (table("id,Hosts,,,Cooks,¶,Ann,Bo,Cy,Di,Ed", "{n},{bits},{other}"), APPROVED),
    "two spans over names": (
        table(",Board,,,Auditor,¶id,Ann,Bo,Cy,Di,Ed", "{n},{bits},{other}"),
        APPROVED,
    ),
    "two contests, dominion": (
        table(
            f"Town,5.10¶{PAD}{SEATS},Levy,Levy¶{PAD},Ann,Bo,Cy,Yes,No¶{DOMINION},DEM,REP,,,",
            RECORD + ",{bits},{other}",
        ),
        APPROVED,
    ),
    "two contests, es&s": (
        table("Cast Vote Record,Council,,,Sheriff", "{n},{seats},{one}"),
        APPROVED,
    ),
    "two ranked contests": (
        table("id,A Rank 1,A Rank 2,A Rank 3,B Rank 1", "{n},{places},{one}"),
        CUT,
    ),
    "ranks and a lone office": (
        table("id,Rank 1,Rank 2,Rank 3,Who should chair?", "{n},{places},{one}"),
        CUT,
    ),
    "candidates' numbers": (table("voter,Ann,Bo,Cy¶,1,2,3", "{who},{ranks}"), RANKED),
    "the result below": (table("voter,Ann,Bo,Cy", "{who},{x}", "Elected,x,x,"), APPROVED),
    "the order below": (table("voter,Ann,Bo,Cy", "{who},{ranks}", "Final rank,3,1,2"), RANKED),
    "two rows of figures": (
        table("voter,Ann,Bo,Cy", "{who},{x}", "Äänet,3,2,2", "Sija,1,2,2"),
        APPROVED,
    ),
    "a flag that is never set": (table("voter,Ann,Bo,Cy,Postal", "{who},{bits},FALSE"), APPROVED),
    "all of the above": (
        'voter,picks\nKim,"Ann, Bo"\nLou,All of the above\nMax,Cy\n',
        approvals([["Ann", "Bo"], ABC, ["Cy"]]),
    ),
    "voters across": (
        ",Voter 1,Voter 2,Voter 3,Voter 4\nAnn,x,,x,x\nBo,,x,x,\nCy,x,,,\n",
        APPROVED,
    ),
    "a row an answer": (
        "who,film,liked\n"
        + "".join(f"v{n},{c},{int(c in own)}\n" for n, own in enumerate(CHOSEN) for c in ABC),
        APPROVED,
    ),
    "a row a mark": (
        "voter,candidate\n" + "".join(f"v{n},{c}\n" for n, own in enumerate(CHOSEN) for c in own),
        APPROVED,
    ),
    "turned round": ("Candidate,Kim,Lou,Max,Noor\nAnn,x,,x,x\nBo,,x,x,\nCy,x,,,\n", APPROVED),
    "namesakes": (
        table("voter,Ann,Bo,Ann", "{who},{x}"),
        approvals([["Ann", "Ann (column D)"], ["Bo"], ["Ann", "Bo"], ["Ann"]]),
    ),
}


@pytest.mark.parametrize("name", READ)
def test_read_with_no_option(read, name):
    text, meaning = READ[name]
    asked, ends = outcomes(partial(read, text))
    assert (asked, votes(ends[0])) == (0, meaning)


@pytest.mark.parametrize("name", ASKED)
def test_one_question_leads_to_the_reading(read, name):
    text, meaning = ASKED[name]
    asked, ends = outcomes(partial(read, text))
    assert asked == 1
    assert meaning in map(votes, ends)


def test_questions_come_to_an_end(read):
    text = table("voter,Ann,Bo,Cy", "{who},{twos}", "Yhteensä,3,5,4")
    assert APPROVED in map(votes, outcomes(partial(read, text))[1])
