"""From ballots written as lists of candidates to one merged matrix."""

import re
import warnings
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...base import limits
from ...base.errors import InputError, SceWarning, TooLargeError
from ...base.exact import whole
from ...base.words import nearest

_GROUPS = (list, tuple, set, frozenset, np.ndarray)


def listed(ballots: Iterable[Any]) -> list[Any]:
    if isinstance(ballots, str | bytes) or not isinstance(ballots, Iterable):
        raise InputError(
            f"The ballots must be a list of lists, not {ballots!r}. For a file use read_election."
        )
    rows = []
    for number, ballot in enumerate(ballots, 1):
        if isinstance(ballot, str | bytes) or not isinstance(ballot, Iterable):
            raise InputError(f"Ballot {number} must be a list of candidates, not {ballot!r}.")
        rows.append(ballot if isinstance(ballot, _GROUPS) else list(ballot))
    return rows


def mentioned(rows: Iterable[Any]) -> list[str]:
    """Everyone on a ballot, sorted so that the order of the voters decides nothing."""
    found = {str(name) for row in rows for entry in row for name in _group(entry)}
    return sorted(found, key=_natural)


def _natural(name: str) -> tuple[list[str], str]:
    return [p.zfill(20) if p.isdigit() else p for p in re.split(r"(\d+)", name)], name


def _group(entry: Any) -> Iterable[Any]:
    return entry if isinstance(entry, _GROUPS) else (entry,)


def checked_weights(weights: Iterable[Any] | None, ballots: int) -> list[int]:
    if weights is None:
        return [1] * ballots
    values = [
        weight if type(weight) is int and weight >= 0 else whole(weight, f"Weight {number}", 0)
        for number, weight in enumerate(weights, 1)
    ]
    if len(values) != ballots:
        raise InputError(f"There are {ballots} ballots but {len(values)} weights.")
    if sum(values) > limits.MAX_VOTERS:
        raise TooLargeError("The weights add up to more than 2^53, too large to handle exactly.")
    return values


def _undeclared(number: int, name: str, candidates: Sequence[str]) -> InputError:
    return InputError(
        f"Ballot {number} names {name!r}, who is not a candidate.{nearest(name, candidates)}"
    )


def approval_matrix(
    rows: Sequence[Any], candidates: Sequence[str]
) -> tuple[NDArray[Any], list[int]]:
    """The distinct ballots, and which of them each row is."""
    index = {name: column for column, name in enumerate(candidates)}
    merged: dict[tuple[int, ...], int] = {}
    which = []
    for number, row in enumerate(rows, 1):
        try:
            key = tuple(sorted([index[str(name)] for name in row]))
        except KeyError as error:
            raise _undeclared(number, error.args[0], candidates) from None
        which.append(merged.setdefault(key, len(merged)))
    limits.check_shape(len(candidates), len(merged))
    matrix = np.zeros((len(merged), len(candidates)), dtype=np.bool_)
    matrix[_cells(list(merged))] = True
    return matrix, which


def position_matrix(
    rows: Sequence[Any], candidates: Sequence[str]
) -> tuple[NDArray[Any], list[int]]:
    index = {name: column for column, name in enumerate(candidates)}
    merged: dict[tuple[tuple[int, ...], tuple[int, ...]], int] = {}
    which = []
    repeats = []
    for number, row in enumerate(rows, 1):
        if isinstance(row, set | frozenset):
            raise InputError(f"Ballot {number} is a set, which has no order. Give a list.")
        places: dict[int, int] = {}
        for entry in row:
            try:
                columns = {index[str(name)] for name in _group(entry)}
            except KeyError as error:
                raise _undeclared(number, error.args[0], candidates) from None
            fresh = columns.difference(places)
            if len(fresh) < len(columns):
                repeats.append(number)
            places.update(dict.fromkeys(fresh, len(places) + len(fresh)))
        key = tuple(places), tuple(places.values())
        which.append(merged.setdefault(key, len(merged)))
    if repeats:
        message = f"Ballot {repeats[0]} ranks a candidate twice; the better place counts."
        warnings.warn(message, SceWarning, stacklevel=3)
    limits.check_shape(len(candidates), len(merged))
    matrix = np.full((len(merged), len(candidates)), len(candidates), dtype=np.int16)
    matrix[_cells([key[0] for key in merged])] = list(chain.from_iterable(k[1] for k in merged))
    return matrix, which


def _cells(columns: Sequence[Sequence[int]]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    rows = np.repeat(np.arange(len(columns)), [len(row) for row in columns])
    return rows, np.fromiter(chain.from_iterable(columns), np.intp, len(rows))


def positions_from_ranks(ranks: NDArray[Any]) -> NDArray[np.int16]:
    """Give each candidate the worst position of its tie group. Rank 0 is unranked."""
    size = ranks.shape[1]
    positions = np.empty(ranks.shape, dtype=np.int16)
    step = max(1, 2**20 // size)
    for start in range(0, len(ranks), step):
        block = ranks[start : start + step].astype(np.int64)
        block[block == 0] = np.iinfo(np.int64).max
        order = np.argsort(block, axis=1, kind="stable")
        ordered = np.take_along_axis(block, order, axis=1)
        ends = np.full(block.shape, size, dtype=np.int16)
        ends[:, :-1] = np.where(ordered[:, :-1] != ordered[:, 1:], np.arange(1, size), size)
        worst = np.minimum.accumulate(ends[:, ::-1], axis=1)[:, ::-1]
        np.put_along_axis(positions[start : start + step], order, worst, axis=1)
    return positions


def merge(
    matrix: NDArray[Any], index: NDArray[np.intp], weights: NDArray[np.int64]
) -> tuple[NDArray[Any], NDArray[np.int64], NDArray[np.intp]]:
    """Add up equal rows and sort them, so that neither repeats nor voter order show.

    `weights[i]` voters cast row `index[i]`. Gives the rows, their voters, and where each row went.
    """
    packed = np.packbits(matrix, axis=1) if matrix.dtype == np.bool_ else matrix.astype(">i2")
    packed = np.ascontiguousarray(packed)
    keys = packed.view(f"V{packed.shape[1] * packed.itemsize}").ravel()
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    totals = added_up(inverse[index], weights, len(first))
    places = np.cumsum(totals > 0) - 1
    return frozen(matrix[first[totals > 0]]), frozen(totals[totals > 0]), places[inverse]


def added_up(index: NDArray[np.intp], weights: NDArray[np.int64], size: int) -> NDArray[np.int64]:
    totals = np.zeros(size, dtype=np.int64)
    np.add.at(totals, index, weights)
    return totals


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    # Column-major, because scores read a few candidates across all ballots.
    array = np.asfortranarray(array)
    array.flags.writeable = False
    return array


def checked_ids(candidates: Iterable[Any]) -> tuple[str, ...]:
    if isinstance(candidates, str) or not isinstance(candidates, Iterable):
        raise InputError(f"candidates must be a list, not {candidates!r}.")
    if isinstance(candidates, range):
        limits.check_shape(len(candidates))
    if isinstance(candidates, set | frozenset):
        candidates = mentioned([candidates])
    ids = tuple(map(str, candidates))
    limits.check_shape(len(ids))
    if not ids:
        raise InputError("An election needs at least one candidate.")
    name, times = Counter(ids).most_common(1)[0]
    if times > 1:
        raise InputError(f"Candidate {name!r} is listed {times} times. Ids must differ.")
    return ids


def checked_array(array: ArrayLike, kind: str) -> NDArray[Any]:
    if kind not in ("approval", "ranked"):
        raise InputError(f"kind must be 'approval' or 'ranked', not {kind!r}.")
    try:
        matrix = np.asarray(array)
    except ValueError:
        raise InputError("Every row of the array must have the same length.") from None
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise InputError("The array must hold numbers, a row a voter and a column a candidate.")
    if matrix.dtype != np.bool_:
        good = (matrix >= 0) & (matrix <= (1 if kind == "approval" else 2**62))
        good &= matrix == np.round(matrix)
        if not good.all():
            row, column = np.argwhere(~good)[0]
            wanted = "0 or 1 (for ranks, give kind='ranked')" if kind == "approval" else "a rank"
            raise InputError(f"array[{row}, {column}] is {matrix[row, column]}, not {wanted}.")
    return matrix
