"""Recognises the long layout: a row for each voter and candidate, as a database keeps ballots."""

import numpy as np

from sce_core import Line

from .. import headings, words
from ..cast import role
from ..table import Choices, Column, skipping
from ..vocabulary import heading
from . import candidates, mentions

CONTEST = heading("contest")
_VALUE = heading("value")
_CHOSEN = heading("chosen")
_CHOSEN_ID = heading("chosen-id")


def find(free: list[Column], used: list[Column]) -> dict[Column, Line]:
    """The roles, if each pair of a voter and a candidate has one row."""
    source = free[0].table.source
    forced = source.layout == "long"
    if (source.layout and not forced) or len(free) > 20:
        return {}
    if not forced and any(words.place_in(column.heading) for column in free):
        return {}
    # In a grid or a list, nothing that names the voter comes twice.
    for voter in dict.fromkeys((*filter(_names_voter, free), free[0])):
        voted = not _names_voter(voter) and candidates.holds_votes(voter) and not forced
        if voted or not (forced or _repeats(voter, len(voter.codes))):
            continue
        for candidate in _candidates([c for c in free if c is not voter], used):
            both = (voter.codes != 0) & (candidate.codes != 0)
            pairs = len(np.unique((voter.codes.astype(np.int64) << 32 | candidate.codes)[both]))
            rest = [c for c in free if c not in (voter, candidate) and c.counts]
            values = _values(rest, used)
            headed = candidate.headed(headings.CANDIDATE)
            sure = _names_voter(voter) and values and (headed or candidate.headed(_CHOSEN))
            if not forced and (pairs < 0.9 * both.sum() - headed or (values[1:] and not headed)):
                continue
            # Blanks could also be voters who gave no name, in a table with a row for each.
            recurs = _repeats(voter, sum(voter.counts.values())) and (headed or values)
            if not (forced or both.all() or recurs or (sure and headed)):
                continue
            if values[1:]:
                choices: Choices = {f"It is {c.label}": {"use": [c.option]} for c in values}
                raise values[1].ask("Several columns could hold the vote.", choices)
            if forced or sure:
                _question_slips(voter, candidate)
                own = zip((voter, candidate, *values), ("voter", "name", "vote"), strict=False)
                return {column: role(name) for column, name in own}
            whole = pairs == len(voter.codes) == len(voter.counts) * len(candidate.counts)
            named = _names_voter(voter) or (pairs == both.sum() and _in_runs(voter))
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
    return {}


def _question_slips(voter: Column, candidate: Column) -> None:
    """A voter whose name is misspelt in one row would be two voters."""
    table, codes = voter.table, voter.codes
    once = [code for code, times in voter.counts.items() if times == 1]
    for row in np.flatnonzero(np.isin(codes, once))[:2000].tolist():
        typed = table.texts[codes[row]]
        for other in set(codes[max(row - 1, 0) : row + 2].tolist()) - {0, codes[row]}:
            name = table.texts[other]
            slip = words.is_slip(typed, name) and not table.counts_row(row + 1)
            if slip and candidate.codes[row] not in candidate.codes[codes == other]:
                own: Choices = {f"{typed!r} is another voter": {"use": [table.line(row + 1)]}}
                beside = voter.first([other])[1]
                question = (
                    f"{typed!r} has only this row. If it is {name!r} of {beside}, correct one."
                )
                raise voter.ask(question, own | skipping(table, row + 1), row)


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


def _repeats(column: Column, size: int) -> bool:
    return 1 < len(column.counts) <= 0.85 * size and not column.kinds <= {"yes", "no", "cross"}


def _candidates(columns: list[Column], used: list[Column]) -> list[Column]:
    full = [c for c in columns if 3 * np.count_nonzero(c.codes) > 2 * len(c.codes)]
    full = [c for c in full if len(c.counts) > 1 and not c.headed(CONTEST)]
    headed = [c for c in full if c.headed(headings.CANDIDATE, _CHOSEN_ID)]
    texts = [c for c in full if c.kinds == {"text"} and not candidates.is_detail(c)]
    texts = [c for c in texts if c.odd and (not mentions.holds_lists(c) or c.headed(_CHOSEN))]
    found = headed or [c for c in texts if c.headed(_CHOSEN)] or texts
    found = [c for c in found if c in used] or found
    return sorted(found, key=lambda column: "text" not in column.kinds)[:3]
