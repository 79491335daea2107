"""The constraints' linear rows as arrays, each with one side."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

import sce_core as sce

from ..shared.arrays import Ints1


class Inequalities(NamedTuple):
    """Row r has the entries from `first[r]` to `first[r + 1]`, whose sum is at most `most[r]`.

    Entry i adds `value[i]` if candidate `who[i]` serves at `stage[i]` or, where `starts[i]` is 1,
    starts a run there.
    """

    first: Ints1
    most: Ints1
    who: Ints1
    stage: Ints1
    starts: Ints1
    value: Ints1


def inequalities(
    series_rows: Iterable[sce.LinearRow],
    committee_rows: Iterable[sce.LinearRow] = (),
    stages: Sequence[int] = (),
) -> Inequalities:
    """The `series` rows, and the `committee` rows once for each of these stages."""
    given = [
        (row, [(*cell, 0, value) for cell, value in row.seats.items()], row.starts)
        for row in series_rows
    ]
    given += [
        (row, [(c, stage, 0, value) for c, value in row.seats.items()], {})
        for row in committee_rows
        for stage in stages
    ]
    blocks = [np.empty((0, 4), dtype=np.int64)]
    most = []
    for row, entries, starts in given:
        entries += [(*cell, 1, value) for cell, value in starts.items()]
        block = np.array(entries, dtype=np.int64).reshape(-1, 4)
        # Premise: the sum is a multiple of the coefficients' common factor, so a side rounds down.
        unit = math.gcd(*block[:, 3].tolist()) or 1
        for sign, side in ((1, row.most), (-1, row.least)):
            if side is not None:
                blocks.append(block * (1, 1, 1, sign) // (1, 1, 1, unit))
                most.append(sign * side // unit)
    first = np.cumsum([len(block) for block in blocks])
    return Inequalities(first, np.array(most, dtype=np.int64), *np.concatenate(blocks).T.copy())
