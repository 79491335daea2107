"""Numbers in a grid: ranks, where 1 is best, or ratings, where more is better."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sce_core import Source

from .table import Column

_BLOCK = 2**21


def ranks(
    source: Source,
    columns: list[Column],
    codes: NDArray[np.int32],
    values: Mapping[int, Fraction | int],
    certain: bool,
) -> tuple[NDArray[Any], str]:
    """The ranks in the cells, and what the numbers were taken for.

    `values` gives the number for a code. `certain` says that the cells read "1st", "2nd", ….
    """
    levels = sorted({0, *values.values()})
    texts = columns[0].table.texts
    lookup = np.zeros(len(texts), np.int16 if len(levels) < 2**14 else np.int32)
    if source.numbers == "ratings":
        order = {value: rank for rank, value in enumerate(reversed(levels), 1)}
        lookup[:] = order[0]
        lookup[list(values)] = [order[value] for value in values.values()]
        lookup[lookup == len(levels)] = 0
        return lookup[codes], "ratings (more is better)"
    if source.numbers or certain:
        order = {value: rank for rank, value in enumerate(levels)}
        _refuse(columns, [code for code, value in values.items() if value < 0], "is not a rank")
        lookup[list(values)] = [order[value] for value in values.values()]
        return lookup[codes], "ranks (1 is best)"
    possible = range(len(columns) + 1)
    unfit = [
        c for c, value in values.items() if value.denominator > 1 or int(value) not in possible
    ]
    _refuse(columns, unfit, f"is not a rank from 1 to {len(columns)}")
    lookup[list(values)] = [int(value) for value in values.values()]
    matrix = lookup[codes]
    _require_rankings(source, columns, matrix, [c for c, value in values.items() if value == 0])
    return matrix, "ranks (1 is best)"


def _mend(column: Column) -> str:
    return (
        "Give --numbers ranks (1 is best, 0 is unranked), --numbers ratings (more is better) or "
        f"--numbers marks (above 0 approves); or {column.ignore} if {column.label} is not a "
        "candidate."
    )


def _refuse(columns: list[Column], codes: list[int], fault: str) -> None:
    for column in columns:
        if not column.counts.keys().isdisjoint(codes):
            text, place = column.first(codes)
            raise column.table.source.error(f"{text} {fault}. {_mend(column)}", place)


def _require_rankings(
    source: Source, columns: list[Column], matrix: NDArray[Any], zeros: list[int]
) -> None:
    """Go on only if the rows have a shape that ratings would hardly have by chance."""
    step = max(1, _BLOCK // len(columns))
    shapes = [_shapes(matrix[start : start + step]) for start in range(0, len(matrix), step)]
    length, strict, counted, dense, tied = map(np.concatenate, zip(*shapes, strict=True))
    # 3, 2, 1, 0 on every ballot are points. Ranks with 0 for "none" stop at different lengths.
    if zeros and (not strict.all() or len(set(length[length > 0].tolist())) < 2):
        _refuse(columns, zeros, "could be the lowest rating, or stand for unranked")
    odd = ~(counted | dense)
    telling = (length > 1) | odd
    enough = 2 * (counted & telling).sum() >= telling.sum()
    if enough and not odd.any():
        return
    row = int(np.argmax(odd if odd.any() else ~counted))
    column = columns[int(np.argmax(matrix[row]))]
    shown = ", ".join(map(str, matrix[row][matrix[row] > 0][:12].tolist()))
    # A short scale gives rows such as 1, 1, 2, 2, 1: without gaps, but with few levels.
    varied = not odd.any() and (2 * matrix.max(axis=1) > length)[~counted].all()
    if not (enough or varied) or 10 * (odd & tied).sum() > telling.sum():
        raise column.error(f"The numbers {shown} could be ratings or ranks. {_mend(column)}", row)
    message = f"The numbers {shown} are read as ranks. If they are ratings, give --numbers ratings."
    source.warn(message, column.place(row))


def _shapes(block: NDArray[Any]) -> tuple[NDArray[Any], ...]:
    """For each row, how many are ranked, and whether it has each of four shapes.

    Strict: 1, 2, 3. Counted: 1, 2, 2, 4 or 1, 3, 4. Dense: 1, 2, 2, 3. Tied: any repeat.
    """
    ordered = np.sort(np.where(block == 0, np.iinfo(block.dtype).max, block), axis=1)
    length = np.count_nonzero(block, axis=1)
    seats = np.arange(1, block.shape[1] + 1)
    beyond = seats > length[:, None]
    rise = np.diff(ordered, axis=1, prepend=np.zeros((len(block), 1), block.dtype))
    dense = (beyond | (rise <= 1)).all(axis=1)
    tied = (~beyond & (rise == 0)).any(axis=1)
    counted = (beyond | (ordered == seats) | (rise == 0)).all(axis=1)
    return length, dense & ~tied, counted | (~tied & (ordered[:, 0] == 1)), dense, tied
