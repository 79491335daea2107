"""A search over the sequences of scores, for aggregators that may depend on order."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import sce_core as sce

from ..instance.objective import Objective
from .space import Path, Position, Space


class SequenceSearch:
    """All paths with the same scores so far go on together, so each sequence is rated once."""

    def __init__(self, problem: sce.Problem, space: Space, known: sce.Quality = None) -> None:
        self.problem = problem
        self.space = space
        self.scores = [space.score(grade) for grade in range(len(space.levels))]
        self.by_term = Objective(space.stages, 1).by_term
        self.past: list[sce.Number] = []
        self.moves: dict[tuple[int, Position], list[tuple[int, Position, int]]] = {}
        self.tops: dict[tuple[int, int], sce.Number] = {}
        self.stored = 0
        self.best = known
        self.path: Path = None

    def root(self, start: Position) -> Iterator[Any]:
        return self.visit({start: None})

    def onward(self, stage: int, state: Position) -> list[tuple[int, Position, int]]:
        """(grade, next state, committee), once for each different grade and state."""
        space = self.space
        key = (stage, state)
        space.control.checkpoint()
        if key not in self.moves:
            found: dict[tuple[int, Position], int] = {}
            for committee in space.choices(stage, state):
                if (after := space.after(stage, state, committee)) is not None:
                    found.setdefault((space.grade[committee], after), committee)
            self.moves[key] = [(*move, committee) for move, committee in found.items()]
            self.stored += len(found) + 1
            space.watch(range(self.stored), self.tops)
        return self.moves[key]

    def top(self, stage: int, gone: int) -> sce.Number:
        if (stage, gone) not in self.tops:
            fitting = self.space.fitting(stage, gone)
            self.tops[stage, gone] = self.scores[
                self.space.grade[fitting[0]] if len(fitting) else 0
            ]
        return self.tops[stage, gone]

    def quality(self, scores: list[sce.Number]) -> sce.Quality:
        return self.problem.aggregate(self.by_term(scores))

    def hopeful(self, state: Position) -> bool:
        """Could the best committee that is left for each term beat the best series?"""
        # Premise: only a monotone aggregator gains from better scores.
        if self.best is None or not self.problem.aggregator.monotone:
            return True
        stage = len(self.past)
        later = range(stage, len(self.space.stages))
        rest = [self.top(t, self.space.gone_by(stage, state, t)) for t in later]
        return bool(self.quality(self.past + rest) > self.best)

    def visit(self, paths: dict[Position, Path]) -> Iterator[Any]:
        """Search every way to go on. It yields its subsearches, for the caller to run."""
        stage = len(self.past)
        groups: dict[int, dict[Position, Path]] = defaultdict(dict)
        for state, path in paths.items():
            if self.hopeful(state):
                for grade, after, committee in self.onward(stage, state):
                    groups[grade].setdefault(after, (committee, path))
        for grade in sorted(groups, reverse=True):
            self.past.append(self.scores[grade])
            if stage + 1 < len(self.space.stages):
                yield self.visit(groups[grade])
            else:
                quality = self.quality(self.past)
                if self.best is None or quality > self.best:
                    self.best = quality
                    self.path = groups[grade][Position()]
            self.past.pop()
