"""The best minimum, and the scores that are a threshold: both are a run of packing questions."""

from collections.abc import Callable

import numpy as np

import sce_core as sce

from ..shared import fold
from ..shared.committees.scorer import Ints
from .columns import MILLISECOND, UNLIMITED, Source, padded
from .packing import Packer


class _Ladder:
    """Finds the highest rung that can be reached, when every lower one can be too."""

    def __init__(self, problem: sce.Problem, source: Source, control: sce.Control) -> None:
        self.problem, self.source, self.control = problem, source, control
        self.count = fold.blocks(problem)
        self.packer = Packer(source, control)
        self.packing: Ints = np.empty((0, problem.size), dtype=np.int64)
        self.rung = -1

    def climb(
        self,
        top: int,
        wanted: int | None,
        question: Callable[[int], tuple[int, int]],
        rung_of: Callable[[Ints], int],
        quality_of: Callable[[int], sce.Number],
    ) -> None:
        """`question(rung)` is the level and the number of committees that must reach it."""

        def offer(packing: Ints) -> None:
            empty = np.full((self.count - len(packing), self.problem.size), -1)
            packing = padded(np.concatenate([packing, empty]), len(self.source.ids))
            scores = self.source.rate(packing).scores
            if (rung := rung_of(scores)) >= self.rung:
                self.packing = packing[np.argsort(-scores, kind="stable")]
            if rung > self.rung:
                self.rung = rung
                rows = self.source.ids[self.packing].tolist()
                self.control.offer(fold.held(self.problem, rows))
            self.control.checkpoint()

        def anneal(budget: int) -> None:
            before = None
            while before != self.rung:
                before, (level, count) = self.rung, question(self.rung + 1)
                offer(
                    self.source.improve(
                        self.packing[:count], np.ones(count, np.int64), 1, level, budget
                    )
                )

        for packing in self.source.packings(self.count):
            offer(packing)
        budget = 10 * MILLISECOND
        while True:
            self.control.tighten(quality_of(top))
            self.control.checkpoint()
            anneal(budget // 10)
            # The next rung is often out of reach. If not, gallop and halve. What is left
            # undecided waits for the next round and its larger budget.
            low = rung = max(self.rung + 1, min(wanted or 0, top))
            stride, tried = 1 + low // 1000, set[int]()
            if wanted is None and top > low + low // 8:
                # A rung well out of reach is refuted fast, and gives a time limit a useful bound.
                rung += low // 25
            while low <= top:
                level, count = question(rung)
                tried.update((rung, rung + 1))
                answer = self.packer.decide(level, count, self.packing[:count], budget)
                if answer.packing is not None:
                    offer(answer.packing)
                if answer.refuted:
                    top = rung - 1
                    self.control.tighten(quality_of(top))
                    self.control.checkpoint()
                else:
                    low, stride = max(rung, self.rung) + 1, 2 * stride
                rung = min((low + top) // 2, low + stride) if low in tried else low
            budget = min(4 * budget, UNLIMITED)


def best_minimum(
    problem: sce.Problem, source: Source, point: sce.Number, control: sce.Control
) -> None:
    """A rung is a score that all ⌈τ/f⌉ committees reach."""
    ladder = _Ladder(problem, source, control)
    ladder.climb(
        source.most(ladder.count) // ladder.count,
        None if problem.quality is None else -(-problem.quality // point),
        lambda rung: (rung, ladder.count),
        lambda scores: int(scores.min()),
        lambda rung: rung * point,
    )


def most_at_level(problem: sce.Problem, source: Source, level: int, control: sce.Control) -> None:
    """A rung is a number of disjoint committees that reach the level.

    Holding p of them for f terms each meets the fold's bound, so overlaps never help.
    """
    ladder = _Ladder(problem, source, control)
    total = problem.aggregator.kind == "total"
    wanted = None if problem.quality is None else -(-problem.quality // problem.frequency)
    ladder.climb(
        ladder.count,
        wanted if total else ladder.count,
        lambda rung: (level, rung),
        lambda scores: int((scores >= level).sum()),
        lambda rung: (
            min(rung * problem.frequency, problem.terms) if total else rung // ladder.count
        ),
    )
