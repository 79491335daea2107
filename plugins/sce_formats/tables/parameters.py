"""The options of the table readers. This loads at start-up, so it imports no reader."""

from functools import partial
from typing import Literal

import attrs

from sce_core import Parameter, Reading

from ..shared.parameters import DECIMAL, GROUPS


def _meaning(text: str) -> str:
    if not text.rpartition("=")[1] or text.endswith("="):
        raise ValueError("write WORD=MEANING, as in maybe=no")
    return text


_HEADER_ROW = Parameter(int, metavar="N", least=1, summary="The row that holds the headings.")
_IGNORE = Parameter(
    metavar="PLACE",
    repeatable=True,
    summary="Pass over a column (heading or letter), 'row N' or 'rows N-M'.",
)
_SEPARATOR = Parameter(
    metavar="NAME",
    choices=("comma", "semicolon", "both", "bar", "slash", "arrow", "space", "line", "any"),
    summary="What parts the names in one cell: comma, semicolon, both, bar, slash, arrow, space, "
    "line or any.",
)

_REPEATS = Parameter(
    metavar="WHICH",
    choices=("first", "last", "each"),
    summary="Of someone's several answers which row counts: first, last or, for ballots, each.",
)
_ONLY = Parameter(
    metavar="COLUMN=TEXT", summary="Read only the rows that hold this, such as a contest."
)


def _reading(holds: Literal["ballots", "roster"]) -> Parameter:
    summary = "Read the table as this file from `sce read --save-reading` says."
    return Parameter(partial(Reading.load, holds=holds), metavar="FILE", summary=summary, raw=True)


BALLOTS = {
    "layout": Parameter(
        metavar="NAME",
        choices=("grid", "list", "ranked-list", "choices", "long"),
        summary="Read a table as grid, list, ranked-list, choices or long.",
    ),
    "transpose": Parameter(bool, summary="A row is a candidate and a column a voter."),
    "header_row": _HEADER_ROW,
    "header": Parameter(bool, summary="The table has headings. Rows of names can do without."),
    "ignore": _IGNORE,
    "use": Parameter(
        metavar="PLACE", repeatable=True, summary="This column, question or 'row N' holds votes."
    ),
    "weight": Parameter(metavar="COLUMN", summary="The number of voters that a row stands for."),
    "attends": Parameter(
        metavar="COLUMN", summary="The terms that each voter is there for. A blank is all."
    ),
    "groups": GROUPS,
    "means": Parameter(
        _meaning,
        metavar="WORD=MEANING",
        repeatable=True,
        summary="A word in the cells means yes, no, a number or a candidate.",
    ),
    "numbers": Parameter(
        metavar="KIND",
        choices=("ranks", "ratings", "marks"),
        summary="Numbers in a grid are ranks, ratings or marks.",
    ),
    "separator": _SEPARATOR,
    "candidates": Parameter(
        metavar="NAME", repeatable=True, summary="Also a candidate, even if nobody chose them."
    ),
    "namesakes": Parameter(bool, summary="Two columns with one heading are two candidates."),
    "decimal": DECIMAL,
    "only": _ONLY,
    "repeats": _REPEATS,
    "fill_down": Parameter(
        bool, summary="Where a voter has several rows, a blank is the one above."
    ),
    "blank_rows": Parameter(
        metavar="WHAT",
        choices=("count", "skip"),
        summary="A row with no vote at all is a voter (count) or was not asked (skip).",
    ),
    "reading": _reading("ballots"),
}
ROSTER = {
    "transpose": Parameter(bool, summary="In the roster, a row is a term."),
    "header_row": _HEADER_ROW,
    "ignore": _IGNORE,
    "use": Parameter(metavar="PLACE", repeatable=True, summary="This column holds terms."),
    "means": Parameter(
        _meaning,
        metavar="WORD=MEANING",
        repeatable=True,
        summary="A word or a blank means yes, no, must, avoid or want, or a name a candidate.",
    ),
    "separator": _SEPARATOR,
    "terms": Parameter(
        metavar="NAME", repeatable=True, summary="The terms in order, where cells list them."
    ),
    "header": Parameter(bool, summary="The roster has headings. Without, terms are numbered."),
    "namesakes": Parameter(bool, summary="Two columns with one heading are two terms."),
    "repeats": attrs.evolve(_REPEATS, choices=("first", "last")),
    "reading": _reading("roster"),
}
