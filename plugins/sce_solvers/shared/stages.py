"""The committees that have to be chosen: one a term, or fewer where the fold holds."""

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import Self

import attrs

import sce_core as sce

from . import fold

# Whoever reads `Stages.automaton` keeps to all of these.
TENURES = ("rest", "total", "min-run")


def shape(problem: sce.Problem) -> tuple[int, int]:
    """The number of stages, and how many in a row a candidate with no limit of their own serves."""
    if not problem.folds:
        return problem.terms, min(problem.frequency, problem.terms)
    layers = fold.layers(problem)
    return sum(layer.count for layer in layers), len(layers)


def state_count(problem: sce.Problem) -> int:
    """The states of the stages' automaton."""
    return (
        shape(problem)[1] + 2
        if problem.folds or problem.plain
        else problem.automaton.moves.shape[1]
    )


def committee_count(problem: sce.Problem) -> float:
    """C(m, k), roughly and capped, for estimates."""
    m = len(problem.election.candidates)
    k = min(problem.size, m)
    return math.exp(min(math.lgamma(m + 1) - math.lgamma(k + 1) - math.lgamma(m - k + 1), 300))


@attrs.frozen(eq=False)
class Stages:
    """Stage s holds one committee for `repeats[s]` terms. All else counts in stages."""

    repeats: tuple[int, ...]
    stride: int
    automaton: sce.Automaton
    folded: bool

    @classmethod
    def of(cls, problem: sce.Problem) -> Self:
        count, stride = shape(problem)
        repeats = [1] * count
        if problem.folds:
            layers = fold.layers(problem)
            repeats = [layers[stage % stride].repeats for stage in range(count)]
            repeats[-1] -= sum(repeats) - problem.terms
        automaton = problem.automaton
        if problem.folds:
            automaton = sce.Automaton.of(sce.Tenure(stride), len(automaton.kind), count)
        return cls(tuple(repeats), stride, automaton, problem.folds)

    def __len__(self) -> int:
        return len(self.repeats)

    def committees(self, series: sce.Series) -> list[sce.Committee]:
        """Legal stages from a legal series: its committee at the first term of each.

        Under the fold, stages that must be disjoint begin f or more terms apart.
        """
        return [tuple(series[term]) for term in accumulate(self.repeats[:-1], initial=0)]

    def series(self, committees: Sequence[Sequence[int]]) -> sce.Series:
        rows = (tuple(map(int, committee)) for committee in committees)
        return [row for row, times in zip(rows, self.repeats, strict=True) for _ in range(times)]
