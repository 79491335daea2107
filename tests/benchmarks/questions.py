"""The questions of a benchmark: from a table, or seeded."""

import csv
import re
from fnmatch import fnmatch

KEYS = ("score", "aggregator", "size", "terms", "frequency")


def from_table(table, folder):
    """Tab-separated, with the columns name, file and those of KEYS. Rosters lie beside it."""
    found = []
    for row in csv.DictReader(table.read_text(encoding="utf-8").splitlines(), delimiter="\t"):
        roster = row.get("roster") and str((table.parent / row["roster"]).resolve())
        found.append(row | {"file": str((folder / row["file"]).resolve()), "roster": roster or ""})
    return found


def condition(text):
    """A test of a row from COLUMN=PATTERN[,PATTERN…], the same with !=, COLUMN<N or COLUMN>N."""
    match = re.fullmatch(r"(\w+)(?:(!?=)(.*)|([<>])(\d+))", text)
    if not match:
        raise ValueError(text)
    column, equals, patterns, order, number = match.groups()

    def test(row):
        cell = str(row.get(column, ""))
        if order:
            return int(cell) < int(number) if order == "<" else int(cell) > int(number)
        return any(fnmatch(cell, pattern) for pattern in patterns.split(",")) == (equals == "=")

    return test


def seeded(name, model, settings, *values):
    question = {"name": name, "model": model, "settings": settings | {"seed": 1}}
    return question | dict(zip(KEYS, values, strict=True))


def _zipf(name, candidates, voters, *values):
    settings = {"candidates": candidates, "voters": voters, "length": 4, "skew": 0.7}
    return seeded(name, "skewed_approvals", settings, *values)


def _plane(name, candidates, voters, *values, approve=None):
    settings = {"candidates": candidates, "voters": voters, "approve": approve}
    return seeded(name, "spatial", settings, *values)


SUITE = [
    _zipf("zipf-small", 16, 300, "app-cc", "util", 3, 7, 2),
    _zipf("zipf-large", 90, 5000, "app-cc", "util", 5, 7, 2),
    _zipf("zipf-egal", 40, 1500, "app-cc", "egal", 4, 12, 2),
    _zipf("zipf-sum", 60, 5000, "app", "egal", 4, 7, 1),
    _zipf("zipf-threshold", 20, 400, "tr-cc:gamma=3/5", "util", 3, 8, 3),
    _plane("plane-cc", 40, 100, "cc", "util", 4, 7, 3),
    _plane("plane-egal", 30, 100, "cc", "egal", 3, 5, 1),
    _plane("plane-ecc", 60, 40, "ecc", "egal", 5, 5, 1),
    _plane("plane-approval", 50, 1000, "app-cc", "util", 5, 7, 2, approve=6),
]
FRONTIER = [
    _zipf("zipf-8", 130, 15_000, "app-cc", "util", 8, 7, 2),
    _zipf("zipf-long", 60, 5000, "app-cc", "util", 5, 52, 5),
    _plane("plane-6", 150, 200, "cc", "util", 6, 7, 2),
]
STREAMING = [
    seeded(f"skew {skew}", "streaming", {"skew": skew}, "app-cc", "util", 10, 7, 2)
    for skew in (1.0, 0.7)
]
