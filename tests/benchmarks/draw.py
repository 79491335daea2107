"""Draws fresh tables of questions from a seed and a folder of elections, without solving them."""

import csv
import itertools
import random
import warnings
from collections import Counter

import sce_core as sce

from . import model, peers, shapes, survey
from .questions import KEYS
from .rosters import seeded_roster
from .rules import Rules

GROUPS = ("north", "east", "south", "west")
COLUMNS = ("name", "file", *KEYS, "roster", "options")
_TRIES = 1000
# The seconds in which a plan must be shown to have a legal series.
_PATIENCE = 2.0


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


def _write(path, terms, rows):
    """`rows` maps a candidate to their group, in a list that may be empty, and their cells."""
    grouped = any(group for group, _ in rows.values())
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["candidate", *["group"] * grouped, *(f"T{t + 1}" for t in range(terms))])
        writer.writerows([who, *group, *cells] for who, (group, cells) in rows.items())


def write_roster(path, rng, election, terms, *, wishes, groups):
    roster, rows = seeded_roster(election, terms, rng.random()) if wishes else sce.Roster(), {}
    for who in election.candidates:
        cells = dict.fromkeys(roster.unavailable.get(who, ()), "no")
        cells |= dict.fromkeys(roster.must.get(who, ()), "must")
        rows[who] = [rng.choice(GROUPS)] * groups, [cells.get(t + 1, "") for t in range(terms)]
    _write(path, terms, rows)


def scatter_roster(path, rng, election, terms, *, shares, groups):
    """Each cell holds a word with the chance that `shares` gives it. There are three groups."""
    words, weights = [*shares, ""], [*shares.values(), 1 - sum(shares.values())]
    rows = {
        who: ([rng.choice(GROUPS[:3])] * groups, rng.choices(words, weights, k=terms))
        for who in election.candidates
    }
    _write(path, terms, rows)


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
        values = rng.choice(survey.SCORES[election.kind]), *map(rng.choice, survey.SHAPES[table])
        row = {"name": name, "file": file} | dict(zip(KEYS, values, strict=True))
        size, terms, frequency = values[2:]
        if terms <= frequency:
            continue
        row["options"] = survey.options(rng, election, size, frequency) if table == "rules" else ""
        groups = "quota" in row["options"]
        if wishes or groups:
            write_roster(roster, rng, election, terms, wishes=wishes, groups=groups)
            row["roster"] = roster
        if has_series(row, election):
            return row | {"roster": f"rosters/{roster.name}" if "roster" in row else ""}
        roster.unlink(missing_ok=True)
    raise SystemExit(f"None of {_TRIES} questions about these elections has a legal series.")


def plan(rng, kind, name, known, output):
    """As `question`, for a kind in `shapes`. A draw that is not decided in time is dropped."""
    roster = output / "rosters" / f"{name}.csv"
    for _ in range(_TRIES):
        file = rng.choice(kind.files(known))
        election = known[file]
        values, options, shares = kind.draw(rng, election)
        row = {"name": name, "file": file, "options": options} | dict(
            zip(KEYS, values, strict=True)
        )
        if row["terms"] <= row["frequency"]:
            continue
        if (groups := "quota" in options) or shares:
            scatter_roster(roster, rng, election, row["terms"], shares=shares, groups=groups)
            row["roster"] = roster
        legal = model.legal_series(Rules.of(row), election.candidates)[0]
        if peers.highs(legal, _PATIENCE)[0] is not None:
            return row | {"roster": f"rosters/{roster.name}" if "roster" in row else ""}
        roster.unlink(missing_ok=True)
    raise SystemExit(f"None of {_TRIES} draws of {name} on these elections has a legal series.")


def _questions(seed, table, known, output):
    """Every fourth has absences."""
    for number in itertools.count(1):
        name = f"{table[0]}{number:03}"
        yield question(random.Random(f"{seed} {name}"), table, name, known, output, number % 4 == 0)


def _plans(seed, table, known, output):
    """A kind that none of the elections suits is left out."""
    numbers = Counter()
    for kind in itertools.cycle(kind for kind in shapes.KINDS[table] if kind.files(known)):
        numbers[kind.name] += 1
        name = f"{kind.name}{numbers[kind.name]:02}"
        yield plan(random.Random(f"{seed} {name}"), kind, name, known, output)


def draw(seed, folder, output, counts):
    """Write each table named in `counts`, and its rosters."""
    known = elections(folder)
    (output / "rosters").mkdir(parents=True, exist_ok=True)
    for table, count in counts.items():
        endless = (_plans if table in shapes.KINDS else _questions)(seed, table, known, output)
        rows = list(itertools.islice(endless, count))
        with (output / f"{table}.tsv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, COLUMNS, delimiter="\t", lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)
