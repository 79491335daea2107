"""The long layout: a row for each voter and candidate, as a database keeps ballots."""

import re
from fractions import Fraction
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

from .. import headings, words
from ..table import Choices, Column
from . import candidates, lists, marks, mentions
from .votes import Votes

_CONTEST = re.compile(r"(contest|race|office|question|election|position)(name|id)?")
_VALUE = re.compile(
    r"approv\w*|vote|rank\w*|rating|score|points|value|answer|response|choice|pref\w*"
)
_CHOSEN = re.compile(r"option|choice|project|item|proposal|selection|vote")
_CHOSEN_ID = re.compile(r"(candidate|option|choice|project|proposal)id")


@attrs.frozen
class Long:
    voter: Column
    candidate: Column
    value: Column | None


def find(free: list[Column], used: list[Column]) -> Long | None:
    """The three columns, if each pair of a voter and a candidate has one row."""
    source = free[0].table.source
    forced = source.layout == "long"
    if (source.layout and not forced) or len(free) > 20:
        return None
    if not forced and any(words.place_in(column.heading) for column in free):
        return None
    # In a grid or a list, nothing that names the voter comes twice.
    for voter in dict.fromkeys((*filter(_names_voter, free), free[0])):
        voted = not _names_voter(voter) and candidates.holds_votes(voter) and not forced
        if voted or not voter.is_full or not (forced or _repeats(voter)):
            continue
        for candidate in _candidates([c for c in free if c is not voter], used):
            pairs = np.unique(voter.codes.astype(np.int64) << 32 | candidate.codes)
            rest = [c for c in free if c not in (voter, candidate) and c.counts]
            values = _values(rest, used)
            headed = candidate.headed(headings.CANDIDATE)
            if not forced and (len(pairs) < 0.9 * len(voter.codes) or (values[1:] and not headed)):
                continue
            if values[1:]:
                choices: Choices = {f"It is {c.label}": {"use": [c.option]} for c in values}
                raise values[1].ask("Several columns could hold the vote.", choices)
            if forced or (_names_voter(voter) and values and (headed or candidate.headed(_CHOSEN))):
                _refuse_contests(rest)
                return Long(voter, candidate, values[0] if values else None)
            whole = len(pairs) == len(voter.codes) == len(voter.counts) * len(candidate.counts)
            named = _names_voter(voter) or (len(pairs) == len(voter.codes) and _in_runs(voter))
            if named or (values and (headed or whole or values[0].headed(_VALUE))):
                raise voter.ask(
                    f"The same names come again under {voter.label}.",
                    {
                        "The rows of one voter are one ballot": {"layout": "long"},
                        "Each row is a ballot": {"layout": "list", "use": [candidate.option]},
                    },
                )
    if forced:
        raise source.error("--layout long needs a column of voters and one of candidates.")
    return None


def _names_voter(column: Column) -> bool:
    return column.headed(headings.VOTER, headings.PERSON) or "mail" in column.key


def _in_runs(column: Column) -> bool:
    """Do equal names stand together, as the rows of one voter do?"""
    runs = int(np.count_nonzero(np.diff(column.codes))) + 1
    named = column.kinds == {"text"} and not candidates.is_suspect(column)
    return named and 2 < runs == len(column.counts) and not headings.ASKS.search(column.title)


def _values(columns: list[Column], used: list[Column]) -> list[Column]:
    found = [c for c in columns if c.headed(_VALUE) and len(c.odd) < 9]
    found = found or [
        c for c in columns if candidates.holds_votes(c) and not candidates.is_detail(c)
    ]
    return [column for column in found if column in used] or found


def _repeats(column: Column) -> bool:
    size = len(column.codes)
    return 1 < len(column.counts) <= 0.85 * size and not column.kinds <= {"yes", "no", "cross"}


def _candidates(columns: list[Column], used: list[Column]) -> list[Column]:
    full = [c for c in columns if c.is_full and len(c.counts) > 1 and not c.headed(_CONTEST)]
    headed = [c for c in full if c.headed(headings.CANDIDATE, _CHOSEN_ID)]
    texts = [c for c in full if c.kinds == {"text"} and not candidates.is_detail(c)]
    texts = [c for c in texts if c.odd and (not mentions.holds_lists(c) or c.headed(_CHOSEN))]
    found = headed or [c for c in texts if c.headed(_CHOSEN)] or texts
    found = [c for c in found if c in used] or found
    return sorted(found, key=lambda column: "text" not in column.kinds)[:3]


def _refuse_contests(columns: list[Column]) -> None:
    for column in columns:
        if column.headed(_CONTEST) and len(column.counts) > 1 and "text" in column.kinds:
            raise column.error(f"{column.label} names several contests. Keep the rows of one.")


def read(long: Long) -> Votes:
    table = long.voter.table
    cells = {code: [table.texts[code]] for code in long.candidate.counts}
    names, places = lists.candidates([long.candidate], cells)
    lookup = np.full(len(table.texts), -1, np.intp)
    lookup[list(cells)] = [places.get(table.texts[code], -1) for code in cells]
    _, starts, voters = np.unique(long.voter.codes, return_index=True, return_inverse=True)
    table.source.check_size(len(names), len(starts))
    rows = np.flatnonzero(lookup[long.candidate.codes] >= 0)
    spots = voters[rows], lookup[long.candidate.codes[rows]]
    used = [long.voter, long.candidate]
    matrix: NDArray[Any] = np.zeros((len(starts), len(names)), np.int32 if long.value else np.bool_)
    what = "marks"
    scale: list[Fraction] = []
    if long.value is None:
        matrix[spots] = True
    else:
        matrix[spots] = long.value.codes[rows]
        if (clash := matrix[spots] != long.value.codes[rows]).any():
            row = int(rows[np.argmax(clash)])
            who = words.tidy(table.texts[long.voter.codes[row]])
            raise long.value.error(f"{who!r} gives this candidate two answers. Keep one row.", row)
        matrix, what, scale = marks.read([long.value], matrix, long.value.heading)
        used.append(long.value)
    return Votes(
        f"a row for each voter and candidate, with {what}",
        names,
        matrix,
        used,
        rows=starts,
        scale=scale,
    )
