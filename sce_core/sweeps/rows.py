"""The rows of a sweep. They are a stored format: keys may be added, and never changed."""

import hashlib
import json
import os
from collections.abc import Mapping
from typing import Any, TypeAlias

from ..model.questions.question import asked_by, format_of

Row: TypeAlias = dict[str, Any]

STATUSES = ("optimal", "feasible", "infeasible", "unknown", "skipped", "error")
UNANSWERED = ("skipped", "error")

# What was asked. Two rows that agree on these answer the same question.
QUESTION = (
    "file",
    "file_digest",
    "size",
    "terms",
    "frequency",
    "asked_score",
    "aggregator",
    "asked_algorithm",
    "time_limit",
    "seed",
    "reading",
)

# More that may be asked. A row has only those that are set, and with any it is of format 2 or
# later, as a reader of format 1 would take it for the answer to a plainer question.
RULES = (
    *(field.key for field in asked_by("sweep") if field.format > 1),
    "asked_quality",
    "roster_file",
    "roster_digest",
)

# The rest of `Result.to_json`, as it stands in a row without a result.
_BLANK: Mapping[str, Any] = {
    "status": "error",
    "quality": None,
    "bound": None,
    "gap": None,
    "score": "",
    "algorithm": "",
    "seconds": None,
    "reason": "",
    "warnings": [],
    "committees": [],
    "scores": [],
    "names": {},
    "interrupted": False,
    "target": None,
    "roster": None,
    "digest": "",
}

# `format` is last, so that a line of CSV that was cut short shows it.
COLUMNS = (*QUESTION, *_BLANK, "format")
OPTIONAL = (*RULES, "withdraw", "goals", "broken_wishes", "attendance", "representation")


def failure(status: str, reason: str) -> Row:
    return {"status": status, "reason": reason}


def complete(question: Row, answer: Row) -> Row:
    row = {"format": 1, **question, **_BLANK, "score": question["asked_score"]}
    row |= {key: value for key, value in answer.items() if key in (*_BLANK, *OPTIONAL)}
    least = max(2, format_of(row), answer.get("format", 1))
    return row | {"format": 1 if row.keys().isdisjoint(RULES) else least}


def identity(row: Row) -> bytes:
    """The same for every spelling of a file's path, and short, as a resume holds them all."""
    asked = [os.path.abspath(row["file"]), *(row[key] for key in QUESTION[1:])]
    asked += [[key, row[key]] for key in RULES if key in row and key != "roster_file"]
    return hashlib.blake2b(json.dumps(asked, sort_keys=True).encode(), digest_size=16).digest()
