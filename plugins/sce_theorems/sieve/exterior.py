"""Committees in the exterior algebra over GF(2^16), and their products by sieving.

Candidate c is the vector (1, x, x², …) of q coordinates, with x the c-th power of a generator. A
committee is the product of its members, and has a coordinate for each k-set of the q labels. Any q
distinct candidates are independent, so committees that fill q seats have a product other than zero
exactly when they are disjoint. In characteristic 2 there are no signs, and that product is a subset
convolution, which inclusion–exclusion finds in O*(2^q) time.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

import sce_core as sce

from ..shared.arrays import Bools, Ints
from . import field
from .field import Elements, Logarithms

# About so many field elements are worked on at once, so memory does not grow with 2^q.
CHUNK = 2**19


class ByScore(NamedTuple):
    """A vector for each of some scores, which rise."""

    scores: Ints
    vectors: Elements


@lru_cache(maxsize=32)
def _subsets(labels: int, size: int) -> tuple[Ints, Ints, Ints]:
    """For each set of `size` labels: its mask, its labels, and its place without each of them."""
    sets = np.array(list(combinations(range(labels), size)), dtype=np.int64)
    masks = (1 << sets).sum(axis=1)
    order = masks.argsort()
    sets = sets[order].T
    masks = masks[order]
    smaller = _subsets(labels, size - 1)[0] if size > 1 else np.zeros(1, dtype=np.int64)
    return masks, sets, np.searchsorted(smaller, masks - (1 << sets))


def combine(
    members: Ints, scores: Ints, factors: Elements, labels: int, checkpoint: Callable[[], None]
) -> ByScore:
    """For each score, the sum of its committees, each times its factor."""
    k = members.shape[1]
    levels, grades = np.unique(scores, return_inverse=True)
    vectors = np.zeros((len(levels), len(_subsets(labels, k)[0])), dtype=np.uint16)
    order = np.lexsort((*members.T[::-1], grades))
    step = max(1, 16 * CHUNK // vectors.shape[1])
    for start in range(0, len(order), step):
        rows = order[start : start + step]
        words = np.column_stack([grades[rows], members[rows]])
        sums = factors[rows, None]
        # Horner's rule: committees that begin alike are added up before those members come in.
        for size in range(1, k + 1):
            checkpoint()
            _, sets, smaller = _subsets(labels, size)
            # Premise: there are fewer candidates than powers of the generator, so all x differ.
            member = (words[:, -1:] * np.arange(labels) % (field.SIZE - 1)).astype(np.int32)
            logs = field.log(sums)
            sums = np.zeros((len(words), sets.shape[1]), dtype=np.uint16)
            for label, rest in zip(sets, smaller, strict=True):
                sums ^= field.exp(member.take(label, axis=1) + logs.take(rest, axis=1))
            words = words[:, :-1]
            firsts = np.flatnonzero(np.append(True, (words[1:] != words[:-1]).any(axis=1)))
            words = words[firsts]
            sums = np.bitwise_xor.reduceat(sums, firsts)
        vectors[words[:, 0]] ^= sums
    return ByScore(levels, vectors)


def cofactors(
    factors: Sequence[ByScore], least: int, size: int, labels: int, control: sce.Control
) -> ByScore:
    """The product of `factors`, which leave `size` labels, for each total score from `least` up.

    The coordinate of a set of labels is put at its complement. So the whole product with one more
    committee is a `dot`.
    """
    totals = [factors[0].scores]
    for done, factor in enumerate(factors[1:], 2):
        to_come = sum(int(later.scores[-1]) for later in factors[done:])
        control.reserve(32 * len(totals[-1]) * len(factor.scores), "Listing the totals")
        sums = np.unique(np.add.outer(totals[-1], factor.scores))
        # Premise: no later committee scores more than the greatest of its factor's scores.
        totals.append(sums[sums + to_come >= least])
    masks = _subsets(labels, size)[0]
    control.reserve(16 * len(masks) * len(totals[-1]), "A vector for each total")
    low = min(labels, max(1, (CHUNK // max(map(len, totals))).bit_length() - 1))
    lows = masks & (1 << low) - 1
    highs = masks >> low
    result = np.zeros((len(masks), len(totals[-1])), dtype=np.uint16)
    for high in range(1 << labels - low):
        outside = highs & high == 0
        values = (_values(f.vectors, lows, highs & ~high == 0, low) for f in factors)
        product = next(values)
        for before, after, factor, value in zip(
            totals, totals[1:], factors[1:], values, strict=False
        ):
            left = field.log(product)
            product = np.zeros((len(after), 1 << low), dtype=np.uint16)
            for right, (sources, targets) in zip(
                field.log(value), _pairs(before, factor.scores, after), strict=True
            ):
                control.checkpoint()
                product[targets] ^= field.exp(left[sources] + right)
        control.checkpoint()
        result[outside] ^= _subset_sums(product.T.copy())[~lows[outside]]
    return ByScore(totals[-1], result.T)


def _pairs(before: Ints, scores: Ints, after: Ints) -> Iterator[tuple[slice, Ints]]:
    """For each score, the totals `before` that it raises to one `after`, and the places there."""
    for score in scores:
        first = np.searchsorted(before, after[0] - score)
        yield slice(first, None), np.searchsorted(after, before[first:] + score)


def _values(vectors: Elements, lows: Ints, inside: Bools, low: int) -> Elements:
    """For each vector and each set of the low labels, the sum of its coordinates within it."""
    table = np.zeros((1 << low, len(vectors)), dtype=np.uint16)
    np.bitwise_xor.at(table, lows[inside], vectors.T[inside])
    return np.ascontiguousarray(_subset_sums(table).T)


def _subset_sums(table: Elements) -> Elements:
    """The zeta transform along the first axis, in place. Here it is its own inverse."""
    for bit in range(len(table).bit_length() - 1):
        run = table.shape[1] << bit
        halves = table.reshape(-1, 2, run)
        if run < 16:
            # numpy is slow over many short runs.
            for place in range(run):
                halves[:, 1, place] ^= halves[:, 0, place]
        else:
            halves[:, 1] ^= halves[:, 0]
    return table


def dot(left: Logarithms, right: Logarithms) -> Elements:
    """The sums of products along the last axis."""
    return np.asarray(np.bitwise_xor.reduce(field.exp(left + right), axis=-1))
