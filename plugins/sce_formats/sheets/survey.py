"""What is learnt of a workbook before it is loaded, and the limits that it is held to.

Loading lays every sheet out as a full rectangle and copies a shared text into each of its cells,
so a tiny file could ask for more memory than there is. It also turns error cells into blanks,
which would pass for votes withheld.
"""

from typing import NamedTuple, NoReturn

import attrs

from sce_core import Source, TooLargeError

MAX_UNPACKED = 500_000_000
MAX_CELLS = 20_000_000
# A small file may unpack to this much text, and a larger one to this many times its size.
_LEAST_TEXT = 100_000_000
_GROWTH = 200


class Area(NamedTuple):
    """A rectangle of cells. Its edges belong to it, and count from 1."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def at(cls, row: int, column: int) -> "Area":
        return cls(row, column, row, column)


@attrs.define
class Sheet:
    """What the values of a sheet do not show.

    `faults` are errors and formulas with no value. `placeholders` are formulas whose 0 or blank may
    only stand in for a value, and `computed` tells whether any formula has another value.
    """

    faults: list[Area] = attrs.Factory(list)
    placeholders: list[Area] = attrs.Factory(list)
    computed: bool = False
    merged: list[Area] = attrs.Factory(list)
    hidden_rows: list[range] = attrs.Factory(list)
    hidden_columns: list[range] = attrs.Factory(list)
    height: int = 0
    width: int = 0


class CellCount:
    """Counts the cells and the text of a workbook, and refuses it once there are too many."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.most_text = min(max(_LEAST_TEXT, _GROWTH * len(source.data)), MAX_UNPACKED)
        self._cells = self._text = 0

    def refuse(self, limit: str) -> NoReturn:
        raise TooLargeError(
            f"{self.source.name} is past the limit for a workbook of {limit}. Delete stray cells "
            "far from the table and long remarks, or save the sheet as CSV."
        )

    def occupy(self, sheet: Sheet, row: int, column: int) -> None:
        if row > sheet.height or column > sheet.width:
            before = sheet.height * sheet.width
            sheet.height, sheet.width = max(sheet.height, row), max(sheet.width, column)
            self._cells += sheet.height * sheet.width - before
            self.check_cells(self._cells)

    def check_cells(self, cells: int) -> None:
        if cells > MAX_CELLS:
            self.refuse(f"{MAX_CELLS:,} cells, counted from A1 to the last one used")

    def add_text(self, size: int) -> None:
        self._text += size
        if self._text > self.most_text:
            self.refuse(f"{self.most_text // 10**6} MB unpacked, with a text counted in each cell")
