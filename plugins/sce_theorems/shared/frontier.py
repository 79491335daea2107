"""The dynamic programme of Theorems 3 and 4, corrected, over n items: candidates or colours.

After term j, the frontier G is the set of members who go on to term j + 1, and G_x holds those of
them who have served x terms. F(A, j, G₁…G_{f−1}) is the best quality of j terms whose other
members all lie in A. The next committee is G and any newcomers, and any of its members may leave.

A layer maps G to an array with one axis for the age of each member of G, one of length 2 for each
other item (is it in A?), and a last axis over score tables, so that many are solved at once.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import TypeAlias

import attrs
import numpy as np

import sce_core as sce

from . import costs, tables
from .arrays import Ints

Layer: TypeAlias = dict[sce.Committee, Ints]

_ALL = slice(None)


def number_type(total: int) -> type[np.signedinteger]:
    """The narrowest type for qualities up to `total`."""
    # Premise: `impossible` plus any total stays negative.
    return np.int32 if total < 2**30 else np.int64


def impossible(values: Ints) -> int:
    """Stands for no series. It stays negative under any total, and twice it does not overflow."""
    return int(np.iinfo(values.dtype).min) // 2


@attrs.frozen
class Frontier:
    """`scores` has a row for each k-set of items, in lexicographic order, and a column a table."""

    items: int
    problem: sce.Problem
    control: sce.Control

    def qualities(self, scores: Ints) -> Ints:
        """The best quality under each table. It is negative where there is no series."""
        for layer in self._layers(scores):
            last = layer
        return np.asarray(last[()][(1,) * self.items])

    def series(self, scores: Ints) -> list[sce.Committee]:
        """A best series under the one table given."""
        layers = list(self._layers(scores[:, None]))
        combine = tables.combiner(self.problem)
        allowed = set(range(self.items))
        ages: dict[int, int] = {}
        series = []
        for term in reversed(range(self.problem.terms)):
            best = -1
            for members, score in zip(self._committees(), scores, strict=True):
                self.control.checkpoint()
                if not ages.keys() <= set(members) <= allowed | ages.keys():
                    continue
                before = self._enter(layers[term], term, members, allowed)
                options = before[(*(ages.get(item, _ALL) for item in members), 0)]
                if (quality := combine(options.max(), score)) > best:
                    best = quality
                    choice = members
                    place = tuple(map(int, np.unravel_index(options.argmax(), options.shape)))
            leavers = [item for item in choice if item not in ages]
            served = ages | dict(zip(leavers, place, strict=True))
            ages = {item: age - 1 for item, age in served.items() if age}
            allowed -= set(choice)
            series.append(choice)
        return series[::-1]

    def _committees(self) -> Iterator[sce.Committee]:
        return combinations(range(self.items), self.problem.size)

    def _ages(self, done: int) -> int:
        """How many ages a frontier can have after `done` terms."""
        # Premise: a member who goes on has served fewer than f terms, and none outlasts the series.
        return min(done, self.problem.frequency - 1) if done < self.problem.terms else 0

    def _frontiers(self, members: sce.Committee, done: int) -> Iterator[sce.Committee]:
        for count in range(self.problem.size + 1 if self._ages(done) else 1):
            for frontier in combinations(members, count):
                self.control.checkpoint()
                yield frontier

    def _layers(self, scores: Ints) -> Iterator[Layer]:
        n = self.items
        width = scores.shape[1]
        combine = tables.combiner(self.problem)
        # Premise: no score is above the greatest, so that is neutral in a minimum.
        start = scores.max() if combine is np.minimum else 0
        layer: Layer = {(): np.full((2,) * n + (width,), start, dtype=scores.dtype)}
        yield layer
        for done in range(1, self.problem.terms + 1):
            ages = self._ages(done)
            earlier = layer
            layer = {
                frontier: np.full(
                    (ages,) * len(frontier) + (2,) * (n - len(frontier)) + (width,),
                    impossible(scores),
                    dtype=scores.dtype,
                )
                for frontier in self._frontiers(tuple(range(n)), done)
            }
            for members, score in zip(self._committees(), scores, strict=True):
                seated = self._enter(earlier, done - 1, members)
                combine(seated, score, out=seated)
                for frontier in self._frontiers(members, done):
                    staying = seated[tuple(slice(ages) if c in frontier else _ALL for c in members)]
                    leaving = tuple(i for i, c in enumerate(members) if c not in frontier)
                    others = (1 if c in members else _ALL for c in range(n) if c not in frontier)
                    entries = layer[frontier][(*(_ALL for _ in frontier), *others)]
                    np.maximum(entries, staying.max(leaving) if leaving else staying, out=entries)
            yield layer

    def _enter(
        self, layer: Layer, done: int, members: sce.Committee, allowed: set[int] | None = None
    ) -> Ints:
        """F by the terms that each of `members` has served, for every A or only for `allowed`."""
        n = self.items
        k = len(members)
        rest = [
            0 if c in members else _ALL if allowed is None else int(c in allowed) for c in range(n)
        ]
        shape = (self._ages(done) + 1,) * k + (2,) * (n - k if allowed is None else 0)
        seated = np.empty((*shape, layer[()].shape[-1]), dtype=layer[()].dtype)
        for frontier in self._frontiers(members, done):
            others = (rest[c] for c in range(n) if c not in frontier)
            served = tuple(slice(1, None) if c in frontier else 0 for c in members)
            seated[served] = layer[frontier][(*(_ALL for _ in frontier), *others)]
        return seated


@attrs.frozen
class Cost:
    """A pass makes `calls` to numpy and `updates` for each table. A layer has `cells` a table."""

    calls: float
    updates: float
    cells: float
    frontiers: float

    def memory(self, terms: int, width: int = 8) -> float:
        """The bytes for `Frontier.series`, with numbers of `width` bytes."""
        return (terms + 3) * (width * self.cells + 800 * self.frontiers)


def cost(items: int, problem: sce.Problem) -> Cost:
    n = items
    k = problem.size
    f = min(problem.frequency, problem.terms)
    if n > 60:
        return Cost(costs.HUGE, costs.HUGE, costs.HUGE, 1)
    sizes = range(k + 1 if f > 1 else 1)
    cells = sum(costs.choose(n, g) * costs.power(f - 1, g) * 2.0 ** (n - g) for g in sizes)
    steps = problem.terms * costs.choose(n, k)
    return Cost(
        calls=steps * (costs.power(2, k) if f > 1 else 2) * (n + 12),
        updates=steps * (2 * costs.power(f, k) + costs.power(2 * f - 1, k)) * 2.0 ** (n - k),
        cells=cells,
        frontiers=sum(costs.choose(n, g) for g in sizes),
    )
