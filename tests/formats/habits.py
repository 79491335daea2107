"""Writes a known election, or a known roster, in a random mix of the habits that exports have."""

import json

from tests.formats.helpers import approvals, rankings

NAMES = [
    ["Ada", "Ben", "Cleo", "Dev", "Eli", "Faye", "Gus"],
    ["Ada Moss", "Ben Ray", "Cleo Fox", "Dev Roy", "Zoë O'Neil", "Jean-Luc Roux"],
    ["Moss", "Judge", "Ray", "Ward", "Page", "Frank", "May"],
    ["Moss, Ada", "Ray, Ben", "Fox, Cleo", "Roy, Dev", "Ito, Eli"],
    ["Ada, PhD", "Ben, MSc", "Cleo, PhD", "Dev", "Eli Jr."],
    ["Ada (north)", "Ada (south)", "Ben [music, art]", "Cleo (ink, oil)", "Dev"],
    ["a) Ada", "b) Ben", "c) Cleo", "d) Dev", "e) Eli"],
    ["Who Am I?", "Sea Story", "Red Hill", "Late Train", "No Way Home"],
    ["王伟", "李娜", "张敏", "Пётр", "Мария"],
]
VOTERS = ["Kit", "Juno", "Hedy", "Arlo", "Otis", "Pia", "Noor", "Lars", "Mina", "Ivo", "Bea", "Dov"]
QUESTIONS = ["Who should host?", "Board", "Your vote", "Wen wählst du?", "Select up to five"]
ORDERS = ["Put the hosts in order", "Rank them", "Who should host?", "Council"]
MARKS = [("x", ""), ("1", "0"), ("1", ""), ("Yes", "No"), ("TRUE", "FALSE"), ("✔", ""), ("OK", "")]
MARKS += [("Approve", "Disapprove"), ("●", "○"), ("○", "×"), ("Ja", "Nein"), ("✅", "❌")]
MARKS += [("Oui", "Non"), ("Yes", "No opinion"), ("✓", "x"), ("Jah", "Mitte"), ("jep", "")]
MARKS += [("Checked", "Unchecked"), ("Y", "N"), ("X", "-"), ("Support", "Oppose"), ("1", "2")]
UNRANKED = ["", "", "-", "No opinion", "N/A", "NA", "Not ranked", "egal"]
UNUSED = ["", "", "undervote", "NA", "skipped", "-", "(none)", "leer"]
NOBODY = ["", "", "None of the above", "Abstain", "None of these", "No strong view"]


def stamp(n):
    return f"2026-04-{10 + n} 09:{10 + n}:00"


# For each tool, the columns before and after the votes: a heading, and the cell in row n.
DETAILS = {
    "none": ({}, {}),
    "sheet": ({"voter": VOTERS.__getitem__}, {}),
    "corner": ({"": VOTERS.__getitem__}, {}),
    "remarks": (
        {"Name": VOTERS.__getitem__},
        {"Comments": lambda n: "see you there" * (n == 1), "Tags": lambda n: ""},
    ),
    "google": ({"Timestamp": stamp, "Email Address": lambda n: f"p{n}@example.org"}, {}),
    "german": ({"Zeitstempel": stamp}, {"Anmerkungen": lambda n: ""}),
    "microsoft": (
        {
            "ID": lambda n: str(n + 1),
            "Start time": stamp,
            "Completion time": stamp,
            "Email": lambda n: "anonymous",
            "Name": lambda n: "",
            "Last modified time": lambda n: "",
        },
        {},
    ),
    "lime": (
        {
            "Response ID": lambda n: str(n + 1),
            "Date submitted": stamp,
            "Last page": lambda n: "1",
            "Start language": lambda n: "en",
            "Seed": lambda n: str(90417 * (n + 3)),
        },
        {},
    ),
    "typeform": (
        {"#": lambda n: f"t{n}xkd"},
        {
            "Response Type": lambda n: "completed",
            "Submit Date (UTC)": stamp,
            "Network ID": lambda n: f"n{n}f3a",
            "Tags": lambda n: "",
        },
    ),
    "record": (
        {
            "Cast Vote Record": lambda n: str(100 + n),
            "Precinct": lambda n: ["North", "South"][n % 2],
            "Ballot Style": lambda n: "S1",
        },
        {},
    ),
    "survey": (
        {
            "StartDate": stamp,
            "Status": lambda n: "IP Address",
            "Progress": lambda n: "100",
            "Finished": lambda n: "True",
            "ResponseId": lambda n: f"R_{n}kq",
            "RecipientEmail": lambda n: "",
        },
        {},
    ),
}


def _grid(rng, names, cells, question):
    """Header rows and cells for a column a candidate. Several rows need the details' help."""
    way = rng.choice(["bare", "bare", "[]", " - ", "!!", "under", "coded"])
    if way == "bare":
        return [names], cells
    if way == "under":
        return [[question] + [""] * (len(names) - 1), names], cells
    joined = {"[]": "{} [{}]", "!!": "{}!!{}"}.get(way, "{} - {}")
    headings = [joined.format(question, name) for name in names]
    if way != "coded":
        return [headings], cells
    codes = [f"Q1_{n + 1}" for n in range(len(names))]
    return [codes, headings, [json.dumps({"ImportId": code}) for code in codes]], cells


def _marks(rng, names, ballots):
    yes, no = rng.choice([*MARKS, (None, "")])
    cells = [[(yes or name) if name in ballot else no for name in names] for ballot in ballots]
    return _grid(rng, names, cells, rng.choice(QUESTIONS))


def _ranks(rng, names, ballots):
    size, blank = len(names), rng.choice(UNRANKED)
    way = rng.choice(["plain", "plain", "ordinal", "labelled", "points"])

    def cell(place):
        if way == "points":
            return str(size + 1 - place)
        if way == "ordinal":
            return f"{place}{['st', 'nd', 'rd', 'th'][min(place, 4) - 1]}"
        return f"{place}{ {1: ' (best)', size: ' (worst)'}.get(place, '') * (way == 'labelled') }"

    cells = [[cell(b.index(name) + 1) if name in b else blank for name in names] for b in ballots]
    # Nothing but the question tells full ballots of points from ranks.
    if way == "points":
        return [[f"Points [{name}]" for name in names]], cells
    return _grid(rng, names, cells, rng.choice(ORDERS))


def _lists(rng, names, ballots):
    joint, end = rng.choice([(", ", ""), (";", ""), (";", ";"), ("; ", ""), ("\n", ""), (",", "")])
    nobody = rng.choice(NOBODY)
    cells = [[joint.join(n for n in names if n in b) + end if b else nobody] for b in ballots]
    question = rng.choice(QUESTIONS)
    if rng.random() < 0.2:
        return [["Q1"], [question], [json.dumps({"ImportId": "QID1"})]], cells
    return [[question]], cells


def _choices(rng, names, ballots):
    size, unused = max(map(len, ballots)), rng.choice(UNUSED)
    heading = rng.choice(["Rank {}", "Choice {}", "Mayor [Preference {}]", "{}. Wahl", "rank_{}"])
    cells = [ballot + [unused] * (size - len(ballot)) for ballot in ballots]
    return [[heading.format(n + 1) for n in range(size)]], cells


def _seats(rng, names, ballots):
    size, unused = max(map(len, ballots)), rng.choice(["", "undervote"])
    cells = [ballot + [unused] * (size - len(ballot)) for ballot in ballots]
    numbered = [f"Vote {n + 1}" for n in range(size)]
    return [rng.choice([numbered, ["Council"] + [""] * (size - 1)])], cells


def election(rng):
    """The rows of a table, and the election that they hold."""
    pool = rng.choice(NAMES)
    names = rng.sample(pool, rng.randint(3, len(pool)))
    layout = rng.choice([_marks, _marks, _marks, _ranks, _ranks, _lists, _lists, _choices, _seats])
    ballots = [rng.sample(names, rng.randint(0, len(names))) for _ in range(rng.randint(3, 8))]
    # Everyone is chosen, and no ballot but one chooses them all.
    ballots += [rng.sample(names, len(names)), names[:2], names[1:]]
    rng.shuffle(ballots)
    tool = rng.choice(list(DETAILS))
    if tool == "none":
        ballots = [ballot for ballot in ballots if ballot]
    meaning = rankings if layout in (_ranks, _choices) else approvals
    if layout is _marks and rng.random() < 0.15:
        rows = [
            [VOTERS[n], c, "yes" if c in b else "no"] for n, b in enumerate(ballots) for c in names
        ]
        rng.shuffle(rows)
        return [["voter", "candidate", "approve"], *rows], meaning(ballots, names)
    head, cells = layout(rng, names, ballots)
    before, after = DETAILS[tool]
    weights = None
    if rng.random() < 0.15:
        weights = [rng.choice([1, 7, 40]) for _ in ballots[1:]] + [12]
        after = after | {rng.choice(["weight", "Count", "Votes"]): lambda n: str(weights[n])}

    def headings(details, row):
        if row == 2:
            return [json.dumps({"ImportId": heading}) for heading in details]
        return list(details) if row == 0 or len(head) == 3 else [""] * len(details)

    rows = [[*headings(before, n), *row, *headings(after, n)] for n, row in enumerate(head)]
    for n, row in enumerate(cells):
        rows.append([*(f(n) for f in before.values()), *row, *(f(n) for f in after.values())])
    if layout is _marks and before and not weights and rng.random() < 0.3:
        label = rng.choice(["Total", "Count", "Total votes", "Summe", "Yhteensä", ""])
        counts = [str(sum(name in ballot for ballot in ballots)) for name in names]
        rows.append([label, *[""] * (len(before) - 1), *counts])
    if before and rng.random() < 0.15:
        rows += [[], ["Exported on 2 May 2026"]]
    if before and rng.random() < 0.25:
        rows[:0] = [['Poll "Hosts"'], ["https://poll.example.org/p/77"], []][: rng.randint(1, 3)]
    width = max(map(len, rows))
    return [row + [""] * (width - len(row)) for row in rows], meaning(ballots, names, weights)


DAYS = [
    [["Mon"], ["Tue"], ["Wed"], ["Thu"], ["Fri"]],
    [["Montag"], ["Dienstag"], ["Mittwoch"], ["Donnerstag"]],
    [[f"2026-10-0{n}"] for n in range(5, 9)],
    [[f"Week {n}"] for n in range(1, 6)],
    [[f"{day} {n + 5} Oct 2026"] for n, day in enumerate(["Mon", "Tue", "Wed", "Thu"])],
    [[f"2026-10-0{n // 2}", ["10:00", "18:00"][n % 2]] for n in range(10, 15)],
    [["October 2026", f"Mon {5 + 7 * (n // 2)}", ["9:00 AM", "2:00 PM"][n % 2]] for n in range(5)],
]
WISHES = [("Yes", "No"), ("OK", ""), ("1", "0"), ("✔", "❌"), ("✔", ""), ("x", ""), ("", "no")]
WISHES += [("Ja", "Nein"), ("Available", "Unavailable"), ("", "x"), ("o", "x"), ("Jah", "Mitte")]


def roster(rng):
    """The rows of a poll, the candidates, and the terms from 1 in which each cannot serve."""
    names = rng.choice(NAMES)
    days = rng.choice(DAYS)
    days = days[: rng.randint(3, len(days))]
    people = rng.sample(names, rng.randint(3, len(names)))
    away = {who: [n for n in range(len(days)) if rng.random() < 0.4] for who in people}
    away[people[0]], away[people[1]] = [], away[people[1]] or [0]
    right = len(days), {who: [n + 1 for n in when] for who, when in away.items() if when}
    if rng.random() < 0.3:
        people.insert(rng.randint(0, len(people)), "Quincy")
    yes, no = rng.choice(WISHES)
    cells = [[no if n in away.get(who, [1]) else yes for n in range(len(days))] for who in people]
    head = [list(row) for row in zip(*days, strict=True)]
    shape = rng.choice(["poll", "poll", "sheet", "form", "list", "turned"])
    if shape == "turned":
        corner = ["Month", "Date", "Time"][-len(head) :]
        rows = [[*day, *(row[n] for row in cells)] for n, day in enumerate(days)]
        return [[*corner, *people], *rows], names, right
    if shape == "poll":
        if len(head) == 3:
            head[:2] = [[t * (t not in row[:n]) for n, t in enumerate(row)] for row in head[:2]]
        rows = [["", *row] for row in head] + [[w, *r] for w, r in zip(people, cells, strict=True)]
        if rng.random() < 0.5:
            counts = [str(sum(row[n] == yes for row in cells)) for n in range(len(days))]
            rows = [
                ['Poll "Duty"'],
                ["https://poll.example.org/p/31"],
                [],
                *rows,
                ["Count", *counts],
            ]
        return rows, names, right
    terms = [" ".join(day) for day in days]
    if shape == "sheet":
        extra = rng.choice([lambda n: "", lambda n: "dentist" * (n == 1)])
        rows = [[w, f"p{n}@example.org", *cells[n], extra(n)] for n, w in enumerate(people)]
        last = rng.choice(["Notes", "Remarks", "Comment"])
        return [[rng.choice(["Name", "Participants"]), "Email", *terms, last], *rows], names, right
    if shape == "list":
        joint = rng.choice([", ", ";"])
        cells = [
            [joint.join(t for n, t in enumerate(terms) if n not in away.get(w, [1]))]
            for w in people
        ]
        asked = ["Which days can you come?"]
    else:
        asked = [f"Can you come? [{term}]" for term in terms]
    rows = [[stamp(n), who, *cells[n]] for n, who in enumerate(people)]
    return [["Timestamp", "Your name", *asked], *rows], names, right
