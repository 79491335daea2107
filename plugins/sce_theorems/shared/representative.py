"""Representative families, by linear algebra over a prime field.

A subfamily q-represents a family of s-sets if, whenever a set avoids some q items, so does a set
of the subfamily that is at least as good.

A set S avoids Y exactly when R(S, Y) = Π (x − y), over x in S and y in Y, is not zero. Up to
factors that depend on S alone or Y alone, R is the Vandermonde determinant of S and Y together,
which is linear in the exterior product of Y's columns. So its values on the q-subsets of any
s + q spare points fix it for every Y. Those values are S's vector. If it is a combination of
better sets' vectors, then one of those sets avoids each Y that S does, and S can go.
"""

import functools
import math
from collections.abc import Callable
from itertools import combinations
from typing import Any

import numpy as np

import sce_core as sce

from .arrays import Floats, Ints

# Premise: it is above any item plus spare point, so R(S, Y) is zero only where they meet.
PRIME = 32_749
# Premise: so many products of two residues add up exactly in a float.
_WIDEST = 2**23
BLOCK = 128


def represent(sets: Ints, q: int, control: sce.Control) -> Ints:
    """The rows, at most C(s + q, s) of them, that q-represent `sets`, which come best first."""
    # numpy's products of floats would take every core.
    with _pools().limit(limits=control.threads, user_api="blas"):
        return _represent(sets, q, control)


@functools.cache
def _pools() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def _represent(sets: Ints, q: int, control: sce.Control) -> Ints:
    spare = sets.shape[1] + q
    checkpoint = control.checkpoint
    width = math.comb(spare, q)
    room = memory(min(len(sets), width), width, q) if width <= _WIDEST else math.inf
    control.reserve(room, "A representative family")
    probes = np.array(list(combinations(range(spare), q)), dtype=np.intp)
    # The kept vectors in reduced echelon form. Their pivot columns, an identity, are left out.
    pivots = np.empty(0, dtype=np.intp)
    free = np.arange(len(probes))
    basis = np.empty((0, len(free)))
    kept: list[int] = []
    for start in range(0, len(sets), BLOCK):
        checkpoint()
        vectors = _vectors(sets[start : start + BLOCK], probes, spare)
        rest = _subtract(vectors[:, free], vectors[:, pivots], basis)
        # Premise: the sets come best first, so those that span a vector are at least as good.
        rows, columns = _eliminate(rest, checkpoint)
        if rows:
            kept += [start + row for row in rows]
            wider = np.vstack([_subtract(basis, basis[:, columns], rest[rows]), rest[rows]])
            basis = np.delete(wider, columns, axis=1).astype(np.float64)
            pivots = np.append(pivots, free[columns])
            free = np.delete(free, columns)
        if not len(free):
            break
    return np.array(kept, dtype=np.intp)


def memory(rank: float, width: float, q: int) -> float:
    """The bytes that `represent` needs for `rank` vectors of `width` numbers."""
    half = min(rank, width / 2)
    return 48 * half * (width - half) + width * (48 * BLOCK + 24 * q + 100)


def _reduce(numbers: Ints) -> Ints:
    # numpy divides by a constant several times faster than it takes a remainder.
    return np.asarray(numbers - numbers // PRIME * PRIME)


def _vectors(sets: Ints, probes: Ints, spare: int) -> Ints:
    # The spare points are −1, −2, …, which no item equals.
    values = np.ones((spare, len(sets)), dtype=np.int32)
    for items in sets.T:
        values = _reduce(values * np.add.outer(np.arange(1, spare + 1, dtype=np.int32), items))
    vectors = np.ones((len(probes), len(sets)), dtype=np.int32)
    for points in probes.T:
        vectors = _reduce(vectors * values[points])
    return vectors.T


def _subtract(rows: Ints | Floats, factors: Ints | Floats, others: Ints | Floats) -> Ints:
    """rows − factors·others in the field. Floats hold these whole numbers exactly."""
    product = factors.astype(np.float64) @ others.astype(np.float64, copy=False)
    return _reduce((rows - product).astype(np.int64)).astype(np.int32)


def _eliminate(block: Ints, checkpoint: Callable[[], None]) -> tuple[list[int], list[int]]:
    """Gauss–Jordan in place, earlier rows first. The independent rows and their pivot columns."""
    rows, columns = [], []
    for row in np.flatnonzero(block.any(axis=1)).tolist():
        column = int(block[row].argmax())
        if not block[row, column]:
            continue
        checkpoint()
        unit = _reduce(block[row] * pow(int(block[row, column]), -1, PRIME))
        block[:] = _reduce(block - np.outer(block[:, column], unit))
        block[row] = unit
        rows.append(row)
        columns.append(column)
    return rows, columns
