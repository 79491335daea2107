"""Linear rows over one committee, in the shape that the kernels read."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

import sce_core as sce

from ..shared.arrays import Bools1, Ints1, Ints2


class Rows(NamedTuple):
    """Row r holds if the members' `coefficients[r]` add up to at most `most[r]`.

    Attributes:
        largest: For each row, its largest coefficient, or 0 if that is more.
        steepest: For each row, the highest multiplier that cannot overflow.
        optional: For each candidate, whether a committee still meets the rows without them.
    """

    coefficients: Ints2
    most: Ints1
    largest: Ints1
    steepest: Ints1
    optional: Bools1


def rows_over(given: Iterable[sce.LinearRow], ids: Ints1, size: int) -> Rows:
    """The rows, over candidates 0 to m − 1 of whom c stands for `ids[c]`."""
    sides = [
        (sign, side, row)
        for row in given
        for sign, side in ((1, row.most), (-1, row.least))
        if side is not None
    ]
    matrix = np.zeros((len(sides), len(ids)), dtype=np.int64)
    limits = np.zeros((3, len(sides)), dtype=np.int64)
    place = {c: i for i, c in enumerate(ids.tolist())} if sides else {}
    for r, (sign, side, row) in enumerate(sides):
        for c in row.seats.keys() & place.keys():
            matrix[r, place[c]] = sign * row.seats[c]
        span = abs(side) + size * int(np.abs(matrix[r]).max()) + 1
        limits[:, r] = sign * side, max(matrix[r].max(), 0), 2**57 // (span * len(sides))
    # Premise: leaving out someone with no coefficient below 0 breaks no row.
    return Rows(matrix, limits[0], limits[1], limits[2], matrix.min(axis=0, initial=0) == 0)


def meets(rows: Rows, committees: Ints2) -> Bools1:
    """Which committees meet every row? A member below 0 is none."""
    met = np.ones(len(committees), dtype=np.bool_)
    for coefficients, most in zip(rows.coefficients, rows.most, strict=True):
        met &= np.append(coefficients, 0)[committees].sum(axis=1) <= most
    return met
