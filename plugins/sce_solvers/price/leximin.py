"""The best leximin: settle the sorted scores from the worst up, each by packing questions."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import TypeAlias

import sce_core as sce

from ..shared import fold
from ..shared.numbers import ratio
from ..shared.work import UNLIMITED
from .incumbent import Incumbent
from .minimum import FIRST_BUDGET, annealing, lift, probe
from .packing import Floors, Packer
from .source import Source

# The scores of the worst few committees, in each layer.
Split: TypeAlias = tuple[Floors, ...]


class Leximin:
    """The first `settled` sorted scores of the best series so far are those of every best one.

    `splits` has each way in which a best series may give its worst committees to the layers, up
    to the first committee that reaches past the settled terms.
    """

    def __init__(
        self, problem: sce.Problem, source: Source, point: Fraction, control: sce.Control
    ) -> None:
        self.problem, self.source, self.point, self.control = problem, source, point, control
        self.layers = fold.layers(problem)
        self.best: Incumbent = Incumbent(problem, source, self.layers, self._merit, control)
        self.packer = Packer(source, control)
        self.settled, self.budget = 0, FIRST_BUDGET
        self.splits: list[Split] = [((),) * len(self.layers)]

    def _merit(self, scores: list[int]) -> list[tuple[int, int]]:
        """The scores from the worst, each with minus the terms that have it."""
        terms = Counter[int]()
        for score, times in zip(scores, self.best.weights, strict=True):
            terms[score] -= times
        return sorted(terms.items())

    def _at(self, place: int) -> int:
        """The score at this place of the best series so far, sorted."""
        for score, minus in self.best.merit:
            if (place := place + minus) < 0:
                return int(score)
        raise IndexError(place)

    def _report(self, merit: Sequence[tuple[int, int]]) -> None:
        held = ((ratio(score * self.point, 1), -minus) for score, minus in merit)
        self.control.tighten(tuple(score for score, times in held for _ in range(times)))
        self.control.checkpoint()

    def _lower(self, top: int) -> None:
        """Report that the first unsettled score is at most `top`."""
        known, left = [], self.settled
        for score, minus in self.best.merit:
            known.append((score, max(minus, -left)))
            left += known[-1][1]
        rest = self.problem.terms - self.settled
        self._report([*known, (top, -1), (self.source.bound, 1 - rest)])

    def run(self) -> None:
        """Work until the control stops it, which a bound that meets the best series does."""
        best, top = self.best, self.source.bound
        best.start(self.packer)
        self._report(self._merit(best.evenest().tolist()))
        self._polish()
        while self.splits:
            before = best.merit
            top = probe(lambda: self._at(self.settled), top, None, self._refutes, self._lower)
            if top > self._at(self.settled):
                self._report(self._merit(best.evenest(sharp=True).tolist()))
                self.budget = min(4 * self.budget, UNLIMITED)
                self._polish()
                continue
            self._advance()
            top = self.source.bound
            if best.merit != before and self.splits:
                self._polish()
        self._report(best.merit)

    def _polish(self) -> None:
        """Anneal each unsettled committee in turn, since a time limit may come before its proof."""
        stages = len(self.best.weights)
        first = min(sum(map(len, split)) for split in self.splits)
        for kept in range(first, min(stages, first + 30)):
            lift(self.best, kept, annealing(self.budget) // (1 if kept == first else stages))

    def _terms(self, split: Split) -> int:
        return sum(len(low) * layer.repeats for low, layer in zip(split, self.layers, strict=True))

    def _excluded(self, split: Split, level: int) -> bool:
        """Is it proved that no best series has these worst committees, and the rest at a level?"""
        floors = [
            low + (level,) * (layer.count - len(low))
            for low, layer in zip(split, self.layers, strict=True)
        ]
        # Premise: the second layer could repeat the best of the first, so it is no worse than they.
        above = (self.source.bound + 1,)
        if len(split) > 1 and split[0][1:] + above > split[1] + above:
            return True
        near = [self.best.chain[i :: len(floors)] for i in range(len(floors))]
        answer = self.packer.decide(floors, near, self.budget)
        if answer.packings:
            self.best.offer_packings(answer.packings)
        if len(answer.packings) == 1 and not self.settled:
            self.best.offer_packings([self.packer.highest(answer, self.budget // 4)])
        return answer.refuted

    def _refutes(self, level: int) -> bool:
        refuted = True
        for split in self.splits:
            if self._terms(split) == self.settled and self._at(self.settled) < level:
                refuted &= self._excluded(split, level)
        return refuted and self._at(self.settled) < level

    def _advance(self) -> None:
        """Every best series has one more committee with the next score, in either layer."""
        score, splits = self._at(self.settled), dict[Split, None]()
        current = [split for split in self.splits if self._terms(split) == self.settled]
        if len(current) > 1 and score > self._at(self.settled - 1):
            own = tuple(
                tuple(sorted(s for s in self.best.chain.scores[i::2].tolist() if s < score))
                for i in range(2)
            )
            current = [
                split for split in current if split == own or not self._excluded(split, score)
            ]
        for split in self.splits:
            if self._terms(split) > self.settled:
                splits[split] = None
        for split in current:
            for i, layer in enumerate(self.layers):
                if len(split[i]) < layer.count:
                    splits[(*split[:i], (*split[i], score), *split[i + 1 :])] = None
        # Premise: one that holds a score for more terms than the best series does is worse.
        self.splits = [
            split
            for split in splits
            if (terms := self._terms(split)) < self.problem.terms
            and self._at(terms - 1) == max(max(low, default=0) for low in split)
        ]
        self.settled = min(map(self._terms, self.splits), default=self.problem.terms)
