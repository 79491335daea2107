"""A table in memory. Each cell is a code for its text, so equal cells are judged once."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import count
from typing import Any, Self

import attrs
import numpy as np
from numpy.typing import NDArray

from sce_core import InputError, Source, TooLargeError, name_key

from . import vocabulary

MAX_CELLS = 100_000_000
_BLANKS = " \t\n\r\0\xa0\u200b\u2009\u202f\u3000"


@attrs.frozen(eq=False)
class Table:
    """Code 0 is a blank. `rows` and `columns` hold the numbers that they have in the file."""

    source: Source
    texts: list[str]
    codes: NDArray[np.int32]
    rows: NDArray[np.intp]
    columns: NDArray[np.intp]
    turned: bool = False

    @classmethod
    def of(cls, source: Source, rows: Iterable[Sequence[str]]) -> Self:
        known: dict[str, int] = defaultdict(count(1).__next__, {"": 0})
        flat, widths, numbers = array("i"), array("i"), array("i")
        width = 0
        for number, row in enumerate(rows, 1):
            if any(row):
                flat.fromlist(list(map(known.__getitem__, row)))
                widths.append(len(row))
                numbers.append(number)
                width = max(width, len(row))
                if width * len(widths) > MAX_CELLS:
                    raise TooLargeError(f"{source.name} is past the limit of {MAX_CELLS:,} cells.")
        stripped: dict[str, int] = defaultdict(count(1).__next__, {"": 0})
        recode = np.array([stripped[text.strip(_BLANKS)] for text in known], np.int32)
        codes = np.zeros((len(widths), width), np.int32)
        codes[np.arange(width) < np.asarray(widths)[:, None]] = recode[np.asarray(flat)]
        table = cls(source, list(stripped), codes, np.array(numbers), np.arange(1, width + 1))
        return table.trimmed()

    def trimmed(self) -> Self:
        return self.only(self.codes.any(axis=1), self.codes.any(axis=0))

    def only(self, rows: Any = slice(None), columns: Any = slice(None)) -> Self:
        return attrs.evolve(
            self,
            codes=self.codes[rows][:, columns],
            rows=self.rows[rows],
            columns=self.columns[columns],
        )

    def transposed(self) -> Self:
        return attrs.evolve(
            self, codes=self.codes.T, rows=self.columns, columns=self.rows, turned=not self.turned
        )

    def row(self, row: int) -> list[str]:
        return [self.texts[code] for code in self.codes[row].tolist()]

    def place(self, row: int, column: int) -> str:
        spot = int(self.rows[row]), int(self.columns[column])
        return self.source.cell(*(spot[::-1] if self.turned else spot))

    def letter(self, column: int) -> str:
        """What the file calls this column: its letter or, if it was a row, its number."""
        number = int(self.columns[column])
        return str(number) if self.turned else self.source.cell(0, number)[5:-1]


@attrs.frozen(eq=False)
class Column:
    """One column of a table whose first row is the header. Its rows count from the one below."""

    table: Table
    index: int

    @cached_property
    def heading(self) -> str:
        return vocabulary.tidy(self.table.texts[self.table.codes[0, self.index]])

    @cached_property
    def key(self) -> str:
        return name_key(self.heading)

    @property
    def label(self) -> str:
        return repr(self.heading[:60]) if self.heading else self.table.letter(self.index)

    @property
    def ignore(self) -> str:
        """The option that passes over this column."""
        return f"--ignore {self.table.letter(self.index)}"

    @property
    def codes(self) -> NDArray[np.int32]:
        return self.table.codes[1:, self.index]

    @cached_property
    def counts(self) -> dict[int, int]:
        """How often each code occurs, blanks aside."""
        codes, times = np.unique(self.codes, return_counts=True)
        return {c: n for c, n in zip(codes.tolist(), times.tolist(), strict=True) if c}

    @cached_property
    def cells(self) -> dict[str, int]:
        return {self.table.texts[code]: times for code, times in self.counts.items()}

    @property
    def is_label(self) -> bool:
        """Does every row have a cell of its own?"""
        return len(self.counts) == len(self.codes)

    def first(self, codes: Iterable[int]) -> tuple[str, str]:
        """The text and the place of the first cell with one of these codes."""
        row = int(np.argmax(np.isin(self.codes, list(codes))))
        return self.table.texts[self.codes[row]], self.place(row)

    def place(self, row: int) -> str:
        return self.table.place(row + 1, self.index)

    def error(self, message: str, row: int = -1) -> InputError:
        return self.table.source.error(message, self.place(row))
