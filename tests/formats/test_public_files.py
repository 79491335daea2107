"""The collection of real elections, where it is beside the checkout."""

import csv
import re

import pytest

import sce_core as sce
from tests.cases import DATA, needs_data

FOLDER = DATA / "elections"
INDEX = FOLDER / "INDEX.tsv"
TEXT = INDEX.read_text("utf-8") if INDEX.exists() else ""
ROWS = {row["file"]: row for row in csv.DictReader(TEXT.splitlines(), delimiter="\t")}
BROKEN = "preflib-legacy/00034-00000002.soi"

pytestmark = [needs_data, pytest.mark.filterwarnings("ignore::sce_core.SceWarning")]


def distinct(file, candidates):
    """The distinct ballots once those that mean the same are merged, or None if none are."""
    lines = (FOLDER / file).read_text("utf-8").splitlines()
    if file.endswith(".blt"):
        end = next(n for n, line in enumerate(lines) if line.strip(", ") == "0")
        orders = [line.strip(", ").split()[1:-1] for line in lines[1:end]]
    elif file.endswith(".soi") and file.startswith("preflib/"):
        orders = [line.split()[1].split(",") for line in lines if line[0] != "#"]
    elif file.endswith(".cat"):
        firsts = (re.match(r"\d+: ({.*?}|\d+)", line)[1] for line in lines if line[0] != "#")
        return len({frozenset(re.findall(r"\d+", first)) for first in firsts})
    else:
        return None
    # Naming the one who is last says nothing more.
    return len({tuple(order[: candidates - 1]) for order in orders})


@pytest.mark.parametrize("file", sorted(ROWS.keys() - {BROKEN}))
def test_counts(file):
    election, row = sce.read_election(FOLDER / file), ROWS[file]
    assert len(election.candidates) == int(row["candidates"])
    assert election.voters == int(row["voters"])
    # These lose their points or lower categories, or have a twin that is counted above.
    if not re.search("Toulouse|legacy/000(28|39)", file):
        expected = distinct(file, len(election.candidates)) or int(row["distinct_ballots"])
        assert len(election.weights) == expected


def test_a_broken_id_table_is_refused_by_line():
    with pytest.raises(sce.InputError, match="line 32: Candidate 30 is declared twice"):
        sce.read_election(FOLDER / BROKEN)


@pytest.mark.parametrize(
    ("stem", "old", "new"),
    [
        ("00009-00000001", "soc", "soc"),
        ("00006-00000001", "toc", "toc"),
        ("00005-00000002", "toi", "toi"),
        ("00028-00000001", "soi", "soi"),
        ("00026-00000001", "toc", "cat"),
        ("00039-00000001", "toi", "cat"),
    ],
)
def test_old_and_new_copies_agree(stem, old, new):
    legacy = sce.read_election(FOLDER / "preflib-legacy" / f"{stem}.{old}")
    current = sce.read_election(FOLDER / "preflib" / f"{stem}.{new}")
    matrix = "approvals" if new == "cat" else "positions"
    assert getattr(legacy, matrix).tolist() == getattr(current, matrix).tolist()
    assert legacy.weights.tolist() == current.weights.tolist()
