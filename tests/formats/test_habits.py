"""Whatever habits a table is written in, it is read rightly, or a question leads there."""

import os
import random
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
        asked, ends = outcomes(
            partial(sce.read_election, written(save, rng, rows), quotes="paired")
        )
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
