"""Draws fresh tables of questions from a seed and a folder of elections, without solving them."""

import csv
import random
import warnings

import sce_core as sce

from . import model, peers
from .questions import KEYS
from .rosters import seeded_roster
from .rules import Rules

# A value that is listed twice is drawn twice as often.
SCORES = {
    "ranked": ["cc", "cc", "borda", "ecc"],
    "approval": ["app-cc", "app-cc", "app-cc", "app", "pav", "tr-cc:gamma=3/5"],
}
SHAPES = {
    "survey": (
        ["util", "util", "egal", "egal", "nash", "leximin"],
        [3, 3, 4, 5, 5, 7, 7, 9, 12, 15],
        [3, 4, 5, 5, 7, 7, 10, 12, 26],
        [1, 2, 2, 3, 3, 4],
    ),
    "rules": (
        ["util", "util", "egal"],
        [3, 3, 4, 5, 7],
        [4, 5, 5, 7, 7, 10, 12, 26],
        [1, 2, 2, 2, 3, 3],
    ),
}
GROUPS = ("north", "east", "south", "west")
COLUMNS = ("name", "file", *KEYS, "roster", "options")
_TRIES = 1000


def elections(folder):
    found = {}
    for path in sorted(path for path in folder.rglob("*") if path.is_file()):
        try:
            with warnings.catch_warnings(action="ignore"):
                election = sce.read_election(path)
        except sce.SceError:
            continue
        if len(election.candidates) >= 8:
            found[path.relative_to(folder).as_posix()] = election
    if not found:
        raise SystemExit(f"{folder} holds no election of 8 or more candidates that can be read.")
    return found


def options(rng, election, size, frequency):
    """A tenure, a constraint, or one of each."""
    a, b, c, d = rng.sample([c for c in election.candidates if c.isalnum()] or "????", 4)
    rest = f"--rest {rng.choice([1, 1, 2, 2, 3])}"
    tenures = [rest, f"{rest} --total {frequency * rng.randint(1, 2)}", "--min-run 2"]
    constraints = [
        f"quota:by=group:most={-(-size // 4) + rng.randint(0, 1)}",
        "quota:by=group:group=north:least=2",
        f"turnover:most={rng.randint(1, size - 1)}",
        f"turnover:least=1:most={rng.randint(1, size - 1)}",
    ]
    if a != "?":
        constraints.append(f"apart:candidates={a},{b} --constraint together:candidates={c},{d}")
    tenure, constraint = rng.choice(tenures), f"--constraint {rng.choice(constraints)}"
    return rng.choice([tenure, constraint, f"{tenure} {constraint}"])


def write_roster(path, rng, election, terms, *, wishes, groups):
    roster = seeded_roster(election, terms, rng.random()) if wishes else sce.Roster()
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["candidate", *["group"] * groups, *(f"T{t + 1}" for t in range(terms))])
        for who in election.candidates:
            cells = dict.fromkeys(roster.unavailable.get(who, ()), "no")
            cells |= dict.fromkeys(roster.must.get(who, ()), "must")
            row = [cells.get(t + 1, "") for t in range(terms)]
            writer.writerow([who, *[rng.choice(GROUPS)] * groups, *row])


def has_series(question, election):
    """Those who must serve and a fair number of others will do, and are much quicker to seat."""
    rules = model.stages(Rules.of(question), "egal")[1]
    needed = rules.size * -(-rules.terms // rules.frequency)
    if not rules.rest and needed > len(election.candidates):
        return False
    if not (rules.cells or question["options"]):
        return True
    seated = {who for (who, _), must in rules.cells.items() if must}.union(*rules.together)
    seated.update(election.candidates[: 2 * needed + 12])
    rules.quotas = [(group & seated, least, most) for group, least, most in rules.quotas]
    return peers.highs(model.legal_series(rules, sorted(seated))[0], 60.0)[0] is not None


def question(rng, table, name, known, output, wishes):
    """Draw until a question needs more than one committee and has a legal series."""
    roster = output / "rosters" / f"{name}.csv"
    for _ in range(_TRIES):
        file = rng.choice(sorted(known))
        election = known[file]
        values = rng.choice(SCORES[election.kind]), *map(rng.choice, SHAPES[table])
        row = {"name": name, "file": file} | dict(zip(KEYS, values, strict=True))
        size, terms, frequency = values[2:]
        if terms <= frequency:
            continue
        row["options"] = options(rng, election, size, frequency) if table == "rules" else ""
        groups = "quota" in row["options"]
        if wishes or groups:
            write_roster(roster, rng, election, terms, wishes=wishes, groups=groups)
            row["roster"] = roster
        if has_series(row, election):
            return row | {"roster": f"rosters/{roster.name}" if "roster" in row else ""}
        roster.unlink(missing_ok=True)
    raise SystemExit(f"None of {_TRIES} questions about these elections has a legal series.")


def draw(seed, folder, output, counts):
    """Write each table named in `counts`, and its rosters. Every fourth question has absences."""
    known = elections(folder)
    (output / "rosters").mkdir(parents=True, exist_ok=True)
    for table, count in counts.items():
        with (output / f"{table}.tsv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, COLUMNS, delimiter="\t", lineterminator="\n")
            writer.writeheader()
            for number in range(1, count + 1):
                name = f"{table[0]}{number:03}"
                rng = random.Random(f"{seed} {name}")
                writer.writerow(question(rng, table, name, known, output, number % 4 == 0))
