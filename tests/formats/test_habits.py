"""Whatever habits a table is written in, it is read rightly, or a question leads there."""

import os
import random
from contextlib import suppress
from functools import partial

import pytest

import sce_core as sce
from tests.formats import habits
from tests.formats.answering import absences, outcomes
from tests.formats.helpers import as_csv, votes

TABLES = 1000 if os.environ.get("HYPOTHESIS_PROFILE") == "deep" else 100


def written(save, rng, rows):
    delimiter, name = rng.choice([(",", "a.csv"), (";", "a.csv"), ("\t", "a.tsv")])
    # Every cell is quoted, as what is tested here is the meaning of cells.
    return save(as_csv(rows, delimiter=delimiter, quoting=1), name)


@pytest.mark.parametrize("batch", range(4))
def test_ballots(save, batch):
    questions = 0
    for seed in range(batch * TABLES, (batch + 1) * TABLES):
        rng = random.Random(seed)
        rows, right = habits.election(rng)
        asked, ends = outcomes(partial(sce.read_election, written(save, rng, rows)))
        assert right in map(votes, ends), (seed, rows)
        questions += bool(asked)
    # A reader that always asked would pass the above.
    assert questions < 0.4 * TABLES


@pytest.mark.parametrize("batch", range(2))
def test_rosters(save, batch):
    questions = 0
    for seed in range(batch * TABLES, (batch + 1) * TABLES):
        rng = random.Random(seed)
        rows, names, right = habits.roster(rng)
        election = sce.Election.from_approvals([names])
        asked, ends = outcomes(partial(sce.read_roster, written(save, rng, rows), election))
        assert right in map(absences, ends), (seed, rows)
        questions += bool(asked)
    assert questions < 0.5 * TABLES


SPLINTERS = [
    "",
    "",
    "x",
    "1",
    "2",
    "0",
    "-3",
    "9" * 30,
    "²",
    "?",
    "no",
    "Total",
    "Ann",
    "a, b",
    "=",
]
SPLINTERS += [
    "Name",
    "candidate",
    "weight",
    "limit",
    "Mon",
    "[",
    "Q [a]",
    "#ERROR",
    "1st",
    "1 (best)",
]
OPTIONS = [{"transpose": True}, {"header_row": 2}, {"ignore": "B"}, {"use": "B"}, {"use": "A"}]
OPTIONS += [{"ignore": "row 1"}, {"means": "x=no"}, {"separator": "space"}, *[{}] * 8]
LAYOUTS = ["grid", "list", "ranked-list", "choices", "long", *[None] * 12]


def damaged(rng, rows):
    rows = [list(row) for row in rows if rng.random() < 0.8] or [["a"]]
    gone = rng.sample(range(12), rng.choice([0, 0, 2, 8]))
    rows = [[cell for n, cell in enumerate(row) if n not in gone] or [""] for row in rows]
    for row in rng.choices(rows, k=rng.randint(0, 6)):
        row[rng.randrange(len(row))] = rng.choice(SPLINTERS)
    return rows


@pytest.mark.filterwarnings("ignore::sce_core.SceWarning")
def test_damage_is_refused_or_asked_about_and_no_choice_is_a_dead_end(save):
    for seed in range(3 * TABLES):
        rng = random.Random(seed)
        options = rng.choice(OPTIONS)
        if seed % 3:
            path = written(save, rng, damaged(rng, habits.election(rng)[0]))
            read = partial(sce.read_election, path, quotes="paired", layout=rng.choice(LAYOUTS))
        else:
            rows, names, _ = habits.roster(rng)
            path = written(save, rng, damaged(rng, rows))
            read = partial(sce.read_roster, path, sce.Election.from_approvals([names]))
        try:
            read(**options)
        except sce.AmbiguityError as error:
            choice = rng.choice(error.ambiguity.choices)
            # A refusal is not caught here, and nor is the PluginError of a crash.
            with suppress(sce.AmbiguityError):
                read(**options | dict(choice.options))
        except sce.InputError:
            continue
