"""The best minimum, and the scores that are a threshold: both are a run of packing questions."""

from collections.abc import Callable, Sequence
from fractions import Fraction

import attrs
import numpy as np

import sce_core as sce

from ...improve.incumbent import Incumbent
from ...instance.goal import Goal
from ...instance.objective import Objective, kind_of
from ...shared.arrays import Ints2
from ...shared.work import UNLIMITED
from .chains import annealed, evenest_scores, lifted, offer_packings
from .floors import FIRST_BUDGET, Packer
from .mean import Mean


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
    stride = 1 + low // 1000
    tried = set[int]()
    if wanted is None and top > low + low // 8:
        # A level well out of reach is refuted fast, and gives a time limit a useful bound.
        level += low // 25
    while low <= top:
        tried.update((level, level + 1))
        if refutes(level):
            lower(top := level - 1)
        else:
            undecided = reached() < level
            low = max(level, reached()) + 1
            stride = max(4 * stride, undecided * top // 40)
        if low > reached() + 1 and 6 * (top - low) < top - reached():
            break
        # Halving gives out where it could no longer narrow the gap by much.
        level = min((low + top) // 2, low + stride) if low in tried else low
    return top


def lift(best: Incumbent, kept: int, budget: int) -> None:
    """Anneal while it helps, to raise the worst committee of all but the `kept` worst."""
    before = None
    while before != best.quality:
        before = best.quality
        goal = Goal.lifting(best.stages, best.chain.scores, kept)
        best.offer(annealed(best, best.chain.members, goal, budget))


def best_minimum(best: Incumbent, packer: Packer) -> None:
    """Raise the level that all ⌈τ/f⌉ committees reach."""
    budget = FIRST_BUDGET

    def lower(top: int) -> None:
        best.tighten(best.objective.ceiling([top], top))

    def refutes(level: int) -> bool:
        answer = packer.decide([(level,) * len(best.stages)], [best.chain], budget)
        if answer.packings:
            offer_packings(best, [packer.highest(answer, budget // 4)])
        return answer.refuted

    mean = Mean(best)
    lower(top := int(evenest_scores(best)[0]))
    while True:
        lift(best, 0, annealing(budget))
        lower(top := mean.lower(top, budget))
        top = probe(lambda: best.merit[0], top, best.objective.wanted_level, refutes, lower)
        budget = min(4 * budget, UNLIMITED)


def all_at_level(best: Incumbent, packer: Packer, level: int) -> bool:
    """Make every committee of the chain reach a level, or prove that none does."""
    budget = FIRST_BUDGET
    while best.chain.scores.min() < level:
        first = best.chain[:: best.stages.stride]
        chain = offer_packings(best, [lifted(best, first.members, level, annealing(budget))])
        if chain.scores.min() < level:
            answer = packer.decide([(level,) * len(first)], [first], budget)
            if answer.refuted:
                return False
            if answer.packings:
                offer_packings(best, answer.packings)
        budget = min(4 * budget, UNLIMITED)
    return True


@attrs.frozen(eq=False)
class Reaching(Objective):
    """A threshold's objective on the scores under it: how many committees reach its `level`.

    Premise: holding p of them for f terms each meets the fold's bound, so overlaps never help.
    That needs anyone to be able to fill the other terms, or those terms to be worthless anyway.
    """

    level: int

    def merit(self, scores: Sequence[sce.Number]) -> int:
        return sum(score >= self.level for score in scores)

    def quality(self, scores: Sequence[sce.Number]) -> sce.Quality:
        problem = self.stages.problem
        ones = min(self.merit(scores) * problem.frequency, problem.terms)
        return problem.aggregate([1] * ones + [0] * (problem.terms - ones))


def most_at_level(best: Incumbent, packer: Packer, objective: Reaching) -> None:
    """Raise the number of disjoint committees that reach the level of a threshold."""
    problem = best.stages.problem
    level = objective.level
    budget = FIRST_BUDGET
    top = len(best.stages)

    def lower(top: int) -> None:
        best.tighten(objective.quality([level] * top))

    def offer(packing: Ints2) -> None:
        empty = np.full((len(best.stages) - len(packing), problem.size), -1)
        offer_packings(best, [np.concatenate([packing, empty])])

    def refutes(count: int) -> bool:
        answer = packer.decide([(level,) * count], [best.chain[:count]], budget)
        for packing in answer.packings:
            offer(packing)
        return answer.refuted

    wanted = top if all_or_nothing(problem.aggregator) else None
    if objective.kind == "total" and isinstance(problem.quality, int | Fraction):
        wanted = -(-problem.quality // problem.frequency)
    while True:
        before = None
        while before != best.merit:
            before = best.merit
            count = len(best.stages) if wanted == top else best.merit + 1
            offer(lifted(best, best.chain.members[:count], level, annealing(budget)))
        top = probe(lambda: best.merit, top, wanted, refutes, lower)
        budget = min(4 * budget, UNLIMITED)


def all_or_nothing(aggregator: sce.Aggregator) -> bool:
    """Does one term that scores 0 make the quality 0?"""
    return kind_of(aggregator) in ("minimum", "product")
