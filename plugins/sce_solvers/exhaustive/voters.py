"""A search over the voters' satisfactions, for aggregators that read those."""

from collections.abc import Iterator
from itertools import accumulate
from typing import Any

import sce_core as sce

from ..shared.arrays import Ints1
from .space import Path, Position, Space


class VoterSearch:
    """Paths that leave the same candidates and the same satisfactions are followed once."""

    def __init__(self, problem: sce.Problem, space: Space, known: sce.Quality = None) -> None:
        self.problem = problem
        self.space = space
        self.voters = voters = problem.voters
        # By stage, the most that each bloc can get after it.
        self.later = list(accumulate(voters.tops[:0:-1], initial=0 * voters.past))[::-1]
        self.seen: set[tuple[int, Position, bytes]] = set()
        self.best = known
        self.path: Path = None

    def root(self, start: Position) -> Iterator[Any]:
        return self.visit(0, start, self.voters.past, None)

    def visit(self, stage: int, state: Position, before: Ints1, path: Path) -> Iterator[Any]:
        """Search every way to go on. It yields its subsearches, for the caller to run."""
        space, problem = self.space, self.problem
        last = stage + 1 == problem.terms
        for committee in space.choices(stage, state):
            space.watch(range(len(self.seen) * (1 + len(before) // 25)))
            if (after := space.after(stage, state, committee)) is None:
                continue
            satisfaction = before + self.voters.part(stage, space.committee(stage, committee))
            if (key := (stage, after, satisfaction.tobytes())) in self.seen:
                continue
            self.seen.add(key)
            # Premise: only a monotone aggregator gains from all that the voters could still get.
            if last or (self.best is not None and problem.aggregator.monotone):
                most = problem.welfare(satisfaction + self.later[stage])
                if self.best is not None and most <= self.best:
                    continue
            if last:
                self.best, self.path = most, (committee, path)
            else:
                yield self.visit(stage + 1, after, satisfaction, (committee, path))
