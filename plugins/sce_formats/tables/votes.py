"""What a layout makes of a table."""

from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

from sce_core import name_key

from . import vocabulary
from .table import Column

_MEND = "Add a row of headings, or give --header-row N if there is one."


@attrs.frozen
class Votes:
    """`matrix` has a row for each of the table's, holding marks (bool) or ranks (0 is none)."""

    what: str
    names: list[str]
    matrix: NDArray[Any]
    used: list[Column]
    in_cells: bool

    def check_header(self) -> None:
        """Refuse a first ballot that was taken for the header."""
        first = self.used[0]
        if self.in_cells:
            names = set(map(name_key, self.names))
            for column in self.used:
                parts = column.key.replace(";", ",").strip(",").split(",")
                if 2 * len(names.intersection(parts)) >= len(parts):
                    raise column.error(f"{column.label} is a vote, not a heading. {_MEND}")
            # With one column, nothing but its place tells a title from the heading.
            once = np.count_nonzero(self.matrix[:, self.matrix[0] != 0]) == 1
            if first.table.codes.shape[1] == 1 and once:
                first.table.source.warn(
                    f"{first.table.row(1)[0][:60]!r} is read as a candidate. If it is the heading, "
                    f"give --header-row {first.table.rows[1]}.",
                    first.place(0),
                )
        elif all(vocabulary.is_vote(column.heading) for column in self.used):
            keys = [column.key for column in self.used]
            numbers = [n for n in map(vocabulary.number, keys) if n is not None]
            if numbers == sorted(set(numbers)) and len(numbers) == len(keys):
                first.table.source.warn(
                    "The numbers in this row are taken as the candidates' names. If it is a "
                    "ballot, add a row of names; if not, --header-row says so.",
                    first.place(-1),
                )
            elif numbers or any(key in vocabulary.MARKS for key in keys):
                raise first.error(f"This row holds votes, not the candidates' names. {_MEND}")
