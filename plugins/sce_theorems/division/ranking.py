"""The committees from best to worst, and the aggregator as a function of whole numbers."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeAlias

import attrs
import numpy as np

import sce_core as sce

from ..shared.arrays import Ints

# The keys of some committees.
Keys: TypeAlias = tuple[int, ...]


@attrs.frozen(eq=False)
class Ranking:
    """Row i has the committee `members[i]` and the key `keys[i]`, which stands for its score.

    Keys never rise from one row to the next, and raising a key never lowers `aggregate`. That is
    the aggregator up to a positive factor, which `scale` gives for a total or a minimum.
    """

    members: Ints
    keys: Ints
    candidates: int
    kind: str
    aggregate: Callable[[Sequence[int]], sce.Quality]
    scale: int

    def keys_of(self, rows: Sequence[int]) -> Keys:
        return tuple(self.keys[list(rows)].tolist())

    def unscaled(self, quality: sce.Quality) -> sce.Quality:
        return quality if isinstance(quality, tuple) else Fraction(quality, self.scale)


def rank(problem: sce.Problem, table: sce.Table, control: sce.Control) -> Ranking:
    """Sort the table. Keys are its values, or ranks if the aggregator is not monotone."""
    kind, keys, scale = problem.aggregator.kind, table.values, table.denominator
    aggregate: Callable[[Sequence[int]], sce.Quality] = min
    if kind == "total":
        aggregate = sum
    elif kind == "sum":
        levels, places = np.unique(keys, return_inverse=True)
        exact = [Fraction(v, scale) if v % scale else v // scale for v in levels.tolist()]
        scores = dict(zip(levels.tolist(), exact, strict=True))
        if not problem.aggregator.monotone:

            def alone(level: int) -> sce.Quality:
                control.checkpoint()
                return problem.aggregate([exact[level]])

            # Premise: in an order-free sum, a score that is better alone is no worse beside others.
            order = sorted(range(len(exact)), key=alone)
            keys, scores = np.argsort(order)[places], dict(enumerate(exact[i] for i in order))

        def through_scores(some: Sequence[int]) -> sce.Quality:
            return problem.aggregate([scores[key] for key in some])

        aggregate, scale = through_scores, 1
    rows = np.argsort(-keys, kind="stable")
    m = len(problem.election.candidates)
    return Ranking(table.committees[rows], keys[rows], m, kind, aggregate, scale)
