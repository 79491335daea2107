"""An (n, q)-perfect hash family (Definition 2, Proposition 5), built without chance.

Each function colours n items with q colours, and any q items get distinct colours from at least
one. The plan is that of Naor, Schulman and Srinivasan: shrink the universe, cut it into intervals
that each hold few of the q items, and cover those by the method of conditional expectations.
"""

import math
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import chain, combinations, count
from typing import Literal

import attrs
import numpy as np

from ..shared import costs
from ..shared.arrays import Ints

# The most subsets that are covered one by one, unless 2^q is more.
DIRECT = 60_000


@attrs.frozen
class Recipe:
    """How a family is built, with upper bounds on its size and on the seconds that takes."""

    size: float
    seconds: float
    step: Literal["trivial", "cover", "cut", "shrink"]


@lru_cache(maxsize=4096)
def plan(n: int, q: int, direct: int) -> Recipe:
    """The step that promises the smallest family."""
    if n <= q or q == 1:
        return Recipe(1, 0, "trivial")
    plans = []
    if (subsets := costs.choose(n, q)) <= direct:
        # Each function covers at least the share of what is left that a random one would.
        share = math.factorial(q) / q**q
        size = min(math.log(subsets) // -math.log1p(-share) + 1, subsets)
        seconds = size * n * 5e-5 + subsets * min(size, 1 / share) * q * (1e-7 + 2e-9 * n)
        plans.append(Recipe(size, seconds, "cover"))
    else:
        half = q // 2
        cuts = n - q + 1
        left, right = plan(n - q + half, half, direct), plan(n - half, q - half, direct)
        seconds = cuts * (left.seconds + right.seconds)
        plans.append(Recipe(cuts * left.size * right.size, seconds, "cut"))
    prime, points, _ = _code(n, q)
    if prime < n:
        inner = plan(prime, q, direct)
        plans.append(Recipe(points * inner.size, inner.seconds, "shrink"))
    return min(plans, key=lambda option: option.size)


def budget(q: int) -> int:
    return max(DIRECT, 1 << q)


def family(n: int, q: int, direct: int, checkpoint: Callable[[], None]) -> Iterator[Ints]:
    """The functions, each as an array of n colours. At most `direct` subsets are ever listed."""
    covers: dict[tuple[int, int], list[Ints]] = {}

    def build(n: int, q: int) -> Iterator[Ints]:
        match plan(n, q, direct).step:
            case "trivial":
                yield (np.arange(n) % q).astype(np.int8)
            case "cover" if (n, q) in covers:
                yield from covers[n, q]
            case "cover":
                found = []
                for function in _cover(n, q, checkpoint):
                    found.append(function)
                    yield function
                covers[n, q] = found
            case "cut":
                # Premise: some cut has exactly the first half of the q items on its left.
                half = q // 2
                for cut in range(half, n - q + half + 1):
                    for left in build(cut, half):
                        for right in build(n - cut, q - half):
                            yield np.concatenate([left, right + half])
            case "shrink":
                prime, points, digits = _code(n, q)
                polynomials = [np.arange(n) // prime**place % prime for place in range(digits)]
                for point in range(points):
                    image = sum(c * pow(point, i, prime) for i, c in enumerate(polynomials)) % prime
                    for inner in build(prime, q):
                        yield inner[image]

    return build(n, q)


def _code(n: int, q: int) -> tuple[int, int, int]:
    """The Reed–Solomon code with the least prime p that separates any q of n items.

    An item's d digits in base p are a polynomial. Two of those agree at fewer than d points, so
    at one of C(q, 2)·(d − 1) + 1 points all q differ. Returns p, that many points, and d.
    """
    codes: list[tuple[int, int, int]] = []
    for digits in range(2, max(3, n.bit_length())):
        # Premise: each pair of items collides at fewer than `digits` points.
        points = q * (q - 1) // 2 * (digits - 1) + 1
        if codes and points > min(codes)[0]:
            break
        prime = next(
            p
            for p in count(max(points, int(n ** (1 / digits))))
            if p**digits >= n and all(p % d for d in range(2, math.isqrt(p) + 1))
        )
        codes.append((prime, points, digits))
    return min(codes)


def _cover(n: int, q: int, checkpoint: Callable[[], None]) -> Iterator[Ints]:
    """Add functions until every q-set is covered, so the result is perfect by construction."""
    flat = np.fromiter(chain.from_iterable(combinations(range(n), q)), dtype=np.int16)
    uncovered = flat.reshape(-1, q)
    # The chance that random colours finish a set whose first j + 1 items are distinct.
    chances = np.array([math.factorial(left) / q**left for left in reversed(range(q))])
    # Premise: the family is complete only when no subset is left.
    while len(uncovered):
        function = np.empty(n, dtype=np.int8)
        taken = np.zeros(uncovered.shape, dtype=bool)
        alive = np.ones(len(uncovered), dtype=bool)
        for item in range(n):
            checkpoint()
            rows, places = np.divmod(np.flatnonzero(uncovered == item), q)
            rows, places = rows[alive[rows]], places[alive[rows]]
            color = function[item] = (taken[rows] * chances[places, None]).sum(axis=0).argmin()
            alive[rows] = ~taken[rows, color]
            taken[rows, color] = True
        uncovered = uncovered[~alive]
        yield function
