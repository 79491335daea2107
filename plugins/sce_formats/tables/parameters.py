"""The options of the table readers. This loads at start-up, so it imports no reader."""

from sce_core import Parameter

from ..shared.parameters import DECIMAL

BALLOTS = {
    "layout": Parameter(
        metavar="NAME",
        choices=("grid", "list", "ranked-list", "choices"),
        summary="Read a table as grid, list, ranked-list or choices.",
    ),
    "transpose": Parameter(bool, summary="A row is a candidate and a column a voter."),
    "header_row": Parameter(int, metavar="N", least=1, summary="The row that holds the headings."),
    "ignore": Parameter(
        metavar="COLUMN", repeatable=True, summary="Pass over a column, by heading or letter."
    ),
    "numbers": Parameter(
        metavar="KIND",
        choices=("ranks", "ratings", "marks"),
        summary="Numbers in a grid are ranks, ratings or marks.",
    ),
    "separator": Parameter(
        metavar="NAME",
        choices=("comma", "semicolon"),
        summary="Names in one cell are split at a comma or semicolon.",
    ),
    "candidates": Parameter(
        metavar="NAME", repeatable=True, summary="Also a candidate, even if nobody chose them."
    ),
    "decimal": DECIMAL,
}
ROSTER: dict[str, Parameter] = {}
