"""Folded divisions: two packings in a chain A₁ B₁ A₂ … A_{q+1} where only neighbours overlap.

docs/theorems.md proves that every division has best multiplicities of this shape.
"""

from collections.abc import Sequence
from itertools import chain
from typing import TypeAlias

import numpy as np

import sce_core as sce

from ..shared import tables
from ..shared.arrays import Bools, Ints

# A committee of a chain: its packing, 0 for the A's and 1 for the B's, and its place there.
Link: TypeAlias = tuple[int, int]


def multiplicities(problem: sce.Problem) -> list[tuple[int, int]]:
    """For each packing, how many committees it has and for how many terms each is held."""
    f = problem.frequency
    q, r = divmod(problem.terms, f)
    # Premise: the aggregator is an order-free sum, so the fold holds. A minimum needs only the A's.
    if r and q and problem.aggregator.kind != "minimum":
        return [(q + 1, r), (q, f - r)]
    return [(tables.packing_size(problem), min(f, problem.terms))]


def paths(packings: Sequence[Ints]) -> list[list[Link]]:
    """The paths of the graph that joins an A and a B when they share a member."""
    owners = {c: place for place, row in enumerate(packings[0].tolist()) for c in row}
    graph: dict[Link, list[Link]] = {(0, place): [] for place in range(len(packings[0]))}
    for place, row in enumerate(packings[1].tolist()):
        graph[1, place] = sorted({(0, owners[c]) for c in row if c in owners})
        for other in graph[1, place]:
            graph[other].append((1, place))
    found: list[list[Link]] = []
    seen: set[Link] = set()
    # The A's come first, so a path with an A at one end starts there.
    for end, neighbours in graph.items():
        if len(neighbours) < 2 and end not in seen:
            found.append([])
            ahead = [end]
            while ahead:
                found[-1].append(ahead[0])
                seen.add(ahead[0])
                ahead = [link for link in graph[ahead[0]] if link not in seen]
    return found


def joinable(committees: Ints, side: int, packings: Sequence[Ints], candidates: int) -> Bools:
    """Which committees can join the packing `side`, so that the graph still consists of paths?"""
    others = packings[1 - side]
    none = len(others)
    owner = np.full(candidates, none, dtype=np.int16)
    owner[others] = np.arange(none)[:, None]
    path_of = np.full(none + 1, -1)
    is_end = np.ones(none + 1, dtype=bool)
    for number, path in enumerate(paths(packings)):
        for step, (packing, place) in enumerate(path):
            if packing != side:
                path_of[place], is_end[place] = number, step in (0, len(path) - 1)
    met = owner[committees.T]
    first = met.min(axis=0)
    rest = np.where(met == first, none, met)
    second = rest.min(axis=0)
    # Premise: later committees only add edges, so a third neighbour or a cycle would stay.
    two_at_most = ((rest == second) | (rest == none)).all(axis=0)
    no_cycle = (second == none) | (path_of[first] != path_of[second])
    return np.asarray(two_at_most & no_cycle & is_end[first] & is_end[second])


def series(problem: sce.Problem, packings: Sequence[Ints]) -> sce.Series:
    """Lay the paths end to end, and hold each committee for its multiplicity."""
    if len(packings) == 1:
        return tables.stretch(problem, packings[0])
    found = paths(packings)
    even = [path for path in found if len(path) % 2 == 0]
    odd = [[path for path in found if len(path) % 2 and path[0][0] == side] for side in (0, 1)]
    ordered = [*even, *chain.from_iterable(zip(*odd, strict=False)), odd[0][-1]]
    held = [terms for _, terms in multiplicities(problem)]
    return [
        committee
        for side, place in chain.from_iterable(ordered)
        for committee in [tuple(packings[side][place].tolist())] * held[side]
    ]
