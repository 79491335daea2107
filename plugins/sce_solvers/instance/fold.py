"""The fold: without a roster, an order-free optimum is two packings laid over each other.

With τ = q·f + r, it holds q + 1 disjoint "long" committees for r terms each and, between them,
q disjoint "short" ones for f − r terms each. docs/fold.md has the proof.
"""

from collections.abc import Sequence

import attrs

import sce_core as sce


@attrs.frozen
class Layer:
    """`count` disjoint committees, each held for `repeats` terms."""

    count: int
    repeats: int


def blocks(problem: sce.Problem) -> int:
    """⌈τ/f⌉, the number of disjoint committees that any series holds."""
    return -(-problem.terms // problem.frequency)


def held(problem: sce.Problem, packing: Sequence[Sequence[int]]) -> sce.Series:
    """The series that holds each of `blocks` disjoint committees for f terms."""
    return [packing[term // problem.frequency] for term in range(problem.terms)]


def layers(problem: sce.Problem) -> tuple[Layer, ...]:
    """One packing, or two whose committees alternate."""
    q, r = divmod(problem.terms, problem.frequency)
    # Premise: the order of terms does not matter, and no rule but the paper's looks past one term.
    if problem.aggregator.kind == "minimum":
        return (Layer(blocks(problem), problem.frequency),)
    both = Layer(q + 1, r), Layer(q, problem.frequency - r)
    return tuple(layer for layer in both if layer.count and layer.repeats)


def interleave(
    outer: Sequence[sce.Committee], inner: Sequence[sce.Committee]
) -> list[sce.Committee] | None:
    """Order q + 1 and q disjoint committees as A B A … A, so that only neighbours overlap.

    None if the overlap graph has a cycle or a degree above 2, when no such order exists.
    """
    nodes = [*outer, *inner]
    owner = {member: i for i, committee in enumerate(outer) for member in committee}
    links: list[list[int]] = [[] for _ in nodes]
    for j in range(len(outer), len(nodes)):
        for i in sorted({owner[member] for member in nodes[j] if member in owner}):
            links[i].append(j)
            links[j].append(i)
    if any(len(near) > 2 for near in links):
        return None
    # Paths by how many of their two ends are inner. Outer ends come first, so A…B starts at A.
    paths: list[list[list[int]]] = [[], [], []]
    seen: set[int] = set()
    for start in range(len(nodes)):
        if start in seen or len(links[start]) == 2:
            continue
        path = [start]
        while onward := [node for node in links[path[-1]] if node not in path[-2:]]:
            path.append(onward[0])
        seen.update(path)
        paths[(path[0] >= len(outer)) + (path[-1] >= len(outer))].append(path)
    if len(seen) < len(nodes):
        return None
    # There is one more A…A path than B…B paths, as there is one more A than B's.
    both_outer, mixed, both_inner = paths
    chain = [*mixed, both_outer[0]]
    for first, second in zip(both_inner, both_outer[1:], strict=True):
        chain += [first, second]
    return [nodes[node] for path in chain for node in path]
