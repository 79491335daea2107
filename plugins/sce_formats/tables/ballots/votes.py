"""What a layout makes of a table."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, Self

import attrs
import numpy as np
from numpy.typing import NDArray

from sce_core import name_key

from .. import words
from ..table import Choices, Column


@attrs.frozen
class Votes:
    """`matrix` has a row a voter, holding marks (bool) or ranks (0 is none).

    Two are equal if they are the same election. `rows` gives each voter's row of the table, where
    they have several. `scale` gives the rating that each rank stands for, and `attends` each
    voter's cell of terms. `groups` holds each voter's group.
    """

    what: str = attrs.field(eq=False)
    names: list[str]
    matrix: NDArray[Any] = attrs.field(
        eq=attrs.cmp_using(eq=lambda a, b: a.dtype.kind == b.dtype.kind and np.array_equal(a, b))
    )
    used: list[Column] = attrs.field(eq=False)
    in_cells: bool = attrs.field(default=False, eq=False)
    rows: NDArray[np.intp] | None = attrs.field(default=None, eq=False)
    weights: Sequence[int | Fraction] = ()
    scale: Sequence[Fraction] = attrs.field(default=(), eq=False)
    attends: Sequence[str] | None = None
    groups: Sequence[str] | None = None
    notes: Sequence[str] = attrs.field(default=(), eq=False)
    title: str = attrs.field(default="", eq=False)

    def with_declared(self) -> Self:
        """With the candidates whom `--candidate` names and nobody chose."""
        known = set(map(name_key, self.names))
        declared = {
            name_key(name): words.tidy(name) for name in self.used[0].table.source.candidates
        }
        more = [name for key, name in declared.items() if key not in known]
        if not more:
            return self
        matrix = np.pad(self.matrix, ((0, 0), (0, len(more))))
        return attrs.evolve(self, names=self.names + more, matrix=matrix)

    def check_header(self) -> None:
        """Refuse a first ballot that was taken for the header."""
        first = self.used[0]
        if self.in_cells:
            names = set(map(name_key, self.names))
            for column in self.used:
                typed = column.table.texts[column.table.codes[0, column.index]]
                parts = name_key(re.sub("[;\n]", ",", typed)).strip(",").split(",")
                if 2 * len(names.intersection(parts)) >= len(parts):
                    raise _no_header(
                        column, f"{column.label} is a vote, not a heading.", names=True
                    )
            # With one column, nothing but its place tells a title from the heading.
            alone = first.table.codes.shape[1] == 1
            if alone and np.count_nonzero(self.matrix[:, self.matrix[0] != 0]) == 1:
                first.table.warn(
                    f"{first.table.row(1)[0][:60]!r} is read as a candidate. If it is the "
                    f"heading, give --header-row {first.table.rows[1]}.",
                    first.place(0),
                )
        elif all(
            words.is_vote(column.heading) and not column.head.question for column in self.used
        ):
            texts = [column.heading for column in self.used]
            numbers = [n for n in map(words.number, texts) if n is not None]
            if numbers == sorted(set(numbers)) and len(numbers) == len(texts):
                first.table.warn(
                    "The numbers in this row are taken as the candidates' names. If it is a "
                    "ballot, add a row of names; if not, --header-row says so.",
                    first.place(-1),
                )
            elif numbers or any(map(words.is_mark, texts)):
                raise _no_header(first, "This row holds votes, not the candidates' names.")


def _no_header(column: Column, fault: str, names: bool = False) -> Exception:
    table = column.table
    if table.turned:
        return column.error(f"{fault} Add a column of names.")
    choices: Choices = {"There is no header": {"header": False}} if names else {}
    choices["It is the header all the same"] = {"header_row": int(table.rows[0])}
    return column.ask(f"{fault} Add a row of headings, or say which row has them.", choices)
