"""The questions of a benchmark: from a table, for a folder, or seeded."""

import csv
import warnings

import sce_core as sce

KEYS = ("score", "aggregator", "size", "terms", "frequency")


def from_table(table, folder):
    """Tab-separated, with the columns name, file, those of KEYS and, if known, optimum."""
    rows = csv.DictReader(table.read_text(encoding="utf-8").splitlines(), delimiter="\t")
    return [row | {"file": str(folder / row["file"])} for row in rows]


def for_folder(folder):
    """For each election that can be read, the default score over seven terms, util and egal."""
    found = []
    for path in sorted(path for path in folder.rglob("*") if path.is_file()):
        try:
            with warnings.catch_warnings(action="ignore"):
                election = sce.read_election(path)
        except sce.SceError as error:
            print(f"Passed over: {error}")
            continue
        m = len(election.candidates)
        size = min(max(m // 5, 1), 4)
        score = "cc" if election.kind == "ranked" else "app-cc"
        for aggregator in ("util", "egal"):
            values = score, aggregator, size, min(7, 2 * (m // size)), 2
            named = {"name": f"{path.name} {aggregator}", "file": str(path)}
            found.append(named | dict(zip(KEYS, values, strict=True)))
    return found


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
