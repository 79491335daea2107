"""What merging equal ballots would lose: the amounts of ratings, attendance and groups."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Integral
from typing import Any, Self, TypeAlias

import attrs
import numpy as np
from numpy.typing import NDArray

from ...base.errors import InputError
from ...base.exact import exact, parse_quality, to_text
from .ballots import checked_weights

# Cells of text that list terms, or the terms' numbers from 1. None at all is every term.
When: TypeAlias = tuple[str | int, ...]


_EXACT = {int, Fraction}


@attrs.frozen(eq=False)
class Details:
    """Entry i is `weights[i]` voters who cast the distinct ballot `ballot[i]`."""

    ballot: NDArray[np.intp]
    weights: NDArray[np.int64]
    ratings: NDArray[Any] | None
    when: Sequence[When] | None
    groups: Sequence[str] | None = None

    def renumbered(self, rows: NDArray[np.intp]) -> Self:
        return attrs.evolve(self, ballot=rows[self.ballot])

    def over(self, columns: Sequence[Sequence[int]]) -> Self:
        """With the highest rating in each of these sets of columns."""
        if self.ratings is None:
            return self
        return attrs.evolve(self, ratings=pooled(self.ratings, columns, np.maximum, 0))

    def attendance(self) -> bytes:
        """The same for every order of the voters."""
        totals: dict[str, int] = {}
        for *entry, weight in zip(
            self.ballot.tolist(), self.when or (), self.weights.tolist(), strict=False
        ):
            totals[json.dumps(entry)] = totals.get(json.dumps(entry), 0) + weight
        return hashlib.sha256(json.dumps(sorted(totals.items())).encode()).digest()


def pooled(
    matrix: NDArray[Any], columns: Sequence[Sequence[int]], better: np.ufunc, blank: int
) -> NDArray[Any]:
    """A column for each set of columns, with the best of their values, or `blank` for none."""
    result = np.take(matrix, [own[0] if own else 0 for own in columns], axis=1)
    for place, own in enumerate(columns):
        if len(own) != 1:
            result[:, place] = better.reduce(matrix[:, own], axis=1) if own else blank
    return result


def entries(
    index: NDArray[np.intp],
    weights: Iterable[Any] | None,
    attends: Iterable[Any] | None,
    ratings: NDArray[Any] | None,
    groups: Iterable[Any] | None,
) -> Details:
    """From the ballots as they were given, of which number i is the distinct one `index[i]`."""
    given = None if weights is None else list(weights)
    if given and isinstance(given[0], Iterable) and not isinstance(given[0], str):
        if attends is not None:
            raise InputError("Give either attends or a weight for each term, and not both.")
        rows, counts, when = _layers(given, len(index))
    else:
        counts = checked_weights(given, len(index))
        rows = list(range(len(index))) if 0 in counts else None
        when = None if attends is None else [_when(each) for each in attends]
        if when is not None and len(when) != len(index):
            raise InputError(f"There are {len(index)} ballots but {len(when)} entries in attends.")
    labels = None if groups is None else ["" if g is None else str(g).strip() for g in groups]
    if labels is not None and len(labels) != len(index):
        raise InputError(f"There are {len(index)} ballots but {len(labels)} entries in groups.")
    details = Details(index, np.array(counts, dtype=np.int64), ratings, when, labels)
    if rows is None:
        return details
    cast = np.flatnonzero(details.weights)
    source = np.array(rows, dtype=np.intp)[cast]
    return Details(
        index[source],
        details.weights[cast],
        None if ratings is None else ratings[source],
        when and [when[entry] for entry in cast.tolist()],
        labels and [labels[row] for row in source.tolist()],
    )


def _layers(table: list[Any], ballots: int) -> tuple[list[int] | None, list[int], Any]:
    """Weights by term as groups of voters: 3, 0, 1 is one in terms 1 and 3, and two in term 1."""
    if len(table) != ballots:
        raise InputError(f"There are {ballots} ballots but {len(table)} rows of weights.")
    rows, counts, when = [], [], []
    for row, given in enumerate(table):
        given = list(given) if isinstance(given, Iterable) else []
        if len(given) != len(table[0]):
            raise InputError("Every ballot must have a weight for each term.")
        weights = checked_weights(given, len(given))
        below = 0
        for level in sorted(set(weights) - {0}):
            rows.append(row)
            counts.append(level - below)
            when.append(tuple(term for term, weight in enumerate(weights, 1) if weight >= level))
            below = level
    return rows, checked_weights(counts, len(counts)), when


def _when(given: Any) -> When:
    parts = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    terms = (int(p) if isinstance(p, Integral) else str(p).strip() for p in parts if p is not None)
    return tuple(term for term in terms if term != "")


def rating_matrix(given: Any, ids: Sequence[str] | None = None) -> NDArray[Any]:
    """Exact numbers, from a matrix or a mapping for each voter. A float counts as it prints."""
    if isinstance(given, np.ndarray) and given.ndim == 2 and given.dtype.kind in "iu":
        return given
    if isinstance(given, np.ndarray) and given.ndim == 2 and set(map(type, given.flat)) <= _EXACT:
        return given
    rows: list[list[Any]] = []
    for row in given:
        if isinstance(row, Mapping):
            named = {str(key): value for key, value in row.items()}
            for key in named.keys() - set(ids or ()):
                raise InputError(f"Ballot {len(rows) + 1} rates {key!r}, who is not a candidate.")
            row = [named.get(key) for key in ids or ()]
        if isinstance(row, str) or not isinstance(row, Iterable):
            raise InputError(f"Ballot {len(rows) + 1} must be a list or a mapping, not {row!r}.")
        rows.append(list(map(_amount, row)))
    if len(set(map(len, rows))) != 1:
        raise InputError("The ratings need a row for each voter, all of the same length.")
    return np.array(rows, dtype=object)


def _amount(value: Any) -> Any:
    if value is None or value != value:
        return 0
    number = parse_quality(str(value) if isinstance(value, Decimal | np.floating) else value)
    if isinstance(number, tuple):
        raise InputError(f"The rating {value!r} is not one number, such as 7 or 7.5.")
    return number


def levels_of(ratings: NDArray[Any]) -> tuple[list[Any], NDArray[np.intp]]:
    """The different ratings from the lowest, and the place among them of each cell."""
    if ratings.dtype != object:
        values, places = np.unique(ratings, return_inverse=True)
        return values.tolist(), places.reshape(ratings.shape)
    levels = sorted(map(exact, set(ratings.flat)))
    place = {level: number for number, level in enumerate(levels)}
    return levels, np.fromiter(map(place.get, ratings.flat), np.intp).reshape(ratings.shape)


def by_ratings(details: Details) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The first entry with each ballot and ratings, and for each entry which of those it has."""
    assert details.ratings is not None
    levels, places = levels_of(details.ratings)
    if levels[0] < 0:
        raise InputError(
            f"A ballot has the rating {to_text(levels[0])}, and a score adds up none below 0. "
            f"Add {to_text(-levels[0])} to every rating."
        )
    keys = np.column_stack([details.ballot, places])
    _, first, inverse = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    return first, inverse.ravel()
