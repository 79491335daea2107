"""The best minimum, and the scores that are a threshold: both are a run of packing questions."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

import sce_core as sce

from ..shared import fold
from ..shared.arrays import Ints2
from ..shared.numbers import ratio
from ..shared.work import MILLISECOND, UNLIMITED
from .incumbent import Incumbent
from .kernels.anneal import level_goal
from .packing import Packer
from .source import Source

FIRST_BUDGET = 10 * MILLISECOND


def annealing(budget: int) -> int:
    """The work for annealing in a round. Most questions need little, and end in their first."""
    return budget // 10 if budget == FIRST_BUDGET else budget


def probe(
    reached: Callable[[], int],
    top: int,
    wanted: int | None,
    refutes: Callable[[int], bool],
    lower: Callable[[int], None],
) -> int:
    """Try some levels above the one `reached` and up to `top`, and return the new top.

    `refutes(level)` may reach the level, prove that it is out of reach, or do neither.
    Premise: whatever reaches a level reaches every lower one.
    """
    # The next level is often out of reach. If not, gallop and halve. What is left undecided waits
    # for the next round and its larger budget.
    low = level = max(reached() + 1, min(wanted or 0, top))
    stride, tried = 1 + low // 1000, set[int]()
    if wanted is None and top > low + low // 8:
        # A level well out of reach is refuted fast, and gives a time limit a useful bound.
        level += low // 25
    while low <= top:
        tried.update((level, level + 1))
        if refutes(level):
            lower(top := level - 1)
        else:
            undecided = reached() < level
            low, stride = max(level, reached()) + 1, max(4 * stride, undecided * top // 40)
        if low > reached() + 1 and 6 * (top - low) < top - reached():
            break
        # Halving gives out where it could no longer narrow the gap by much.
        level = min((low + top) // 2, low + stride) if low in tried else low
    return top


def lift(best: Incumbent, kept: int, budget: int) -> None:
    """Anneal while it helps, to raise the worst committee of all but the `kept` worst."""
    before = None
    while before != best.merit:
        before, scores = best.merit, best.chain.scores
        # Among equals the first layer's stay, as the second has fewer committees to lift.
        order = np.lexsort((np.arange(len(scores)) % best.stride, scores))
        floors = np.full(len(scores), -1)
        floors[order[:kept]] = scores[order[:kept]]
        best.improve(level_goal(floors, int(scores[order[kept]]) + 1, best.stride), budget)


def _blocks(problem: sce.Problem) -> list[fold.Layer]:
    return [fold.Layer(fold.blocks(problem), problem.frequency)]


def best_minimum(
    problem: sce.Problem, source: Source, point: Fraction, control: sce.Control
) -> None:
    """Raise the level that all ⌈τ/f⌉ committees reach."""
    best, packer = (
        Incumbent(problem, source, _blocks(problem), min, control),
        Packer(source, control),
    )
    count, budget = len(best.weights), FIRST_BUDGET
    wanted = -(-problem.quality // point) if isinstance(problem.quality, int | Fraction) else None

    def lower(top: int) -> None:
        control.tighten(ratio(top * point, 1))
        control.checkpoint()

    def refutes(level: int) -> bool:
        answer = packer.decide([(level,) * count], [best.chain], budget)
        if answer.packings:
            best.offer_packings([packer.highest(answer, budget // 4)])
        return answer.refuted

    best.start(packer)
    lower(top := int(best.evenest()[0]))
    while True:
        lift(best, 0, annealing(budget))
        top = probe(lambda: best.merit, top, wanted, refutes, lower)
        lower(top := min(top, int(best.evenest(sharp=True)[0])))
        budget = min(4 * budget, UNLIMITED)


def all_at_level(best: Incumbent, level: int) -> bool:
    """Make every committee of the chain reach a level, or prove that none does."""
    packer, budget = Packer(best.source, best.control), FIRST_BUDGET
    count = best.layers[0].count
    while best.chain.scores.min() < level:
        first = best.chain[:: best.stride]
        goal = level_goal(np.full(count, -1), level, 1)
        lifted = best.offer_packings([best.source.improve(first.members, goal, annealing(budget))])
        if lifted.scores.min() < level:
            answer = packer.decide([(level,) * count], [first], budget)
            if answer.refuted:
                return False
            if answer.packings:
                best.offer_packings(answer.packings)
        budget = min(4 * budget, UNLIMITED)
    return True


def most_at_level(problem: sce.Problem, source: Source, level: int, control: sce.Control) -> None:
    """Raise the number of disjoint committees that reach the level of a threshold.

    Premise: holding p of them for f terms each meets the fold's bound, so overlaps never help.
    That needs anyone to be able to fill the other terms, or those terms to be worthless anyway.
    """
    aggregator, terms = problem.aggregator, problem.terms

    def reaching(scores: list[int]) -> int:
        return sum(score >= level for score in scores)

    def quality(count: int) -> sce.Quality:
        ones = min(count * problem.frequency, terms)
        return problem.aggregate([1] * ones + [0] * (terms - ones))

    best = Incumbent(problem, source, _blocks(problem), reaching, control)
    packer, budget, top = Packer(source, control), FIRST_BUDGET, len(best.weights)

    def lower(top: int) -> None:
        control.tighten(quality(top))
        control.checkpoint()

    def offer(packing: Ints2) -> None:
        empty = np.full((len(best.weights) - len(packing), problem.size), -1)
        best.offer_packings([np.concatenate([packing, empty])])

    def refutes(count: int) -> bool:
        answer = packer.decide([(level,) * count], [best.chain[:count]], budget)
        for packing in answer.packings:
            offer(packing)
        return answer.refuted

    best.start(packer)
    wanted = top if all_or_nothing(aggregator) else None
    if (
        wanted is None
        and aggregator.kind == "total"
        and isinstance(problem.quality, int | Fraction)
    ):
        wanted = -(-problem.quality // problem.frequency)
    while True:
        before = None
        while before != best.merit:
            before, count = best.merit, len(best.weights) if wanted == top else best.merit + 1
            goal = level_goal(np.full(count, -1), level, 1)
            offer(source.improve(best.chain.members[:count], goal, annealing(budget)))
        top = probe(lambda: best.merit, top, wanted, refutes, lower)
        budget = min(4 * budget, UNLIMITED)


def all_or_nothing(aggregator: sce.Aggregator) -> bool:
    """Does one term that scores 0 make the quality 0?"""
    form = aggregator.form
    return aggregator.kind == "minimum" or (form is not None and form.kind == "product")
