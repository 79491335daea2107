"""The best leximin: settle the sorted scores from the worst up, each by packing questions."""

from typing import TypeAlias

from ...improve.incumbent import Incumbent
from ...shared.tuning import PRICING
from ...shared.work import UNLIMITED
from .chains import offer_packings, tighten_evenly
from .floors import FIRST_BUDGET, Floors, Packer
from .mean import Mean
from .minimum import annealing, lift, probe

# The scores of the worst few committees, in each layer.
Split: TypeAlias = tuple[Floors, ...]


class Leximin:
    """The first `settled` sorted scores of the best series so far are those of every best one.

    `splits` has each way in which a best series may give its worst committees to the layers, up
    to the first committee that reaches past the settled terms.
    """

    def __init__(self, best: Incumbent, packer: Packer) -> None:
        self.best = best
        self.packer = packer
        self.problem = best.stages.problem
        self.layers = best.stages.layers
        (self.pricer,) = best.pricers
        self.settled = 0
        self.budget = FIRST_BUDGET
        self.splits: list[Split] = [((),) * len(self.layers)]

    def _at(self, place: int) -> int:
        """The score at this place of the best series so far, sorted."""
        return int(self.best.merit[place])

    def _lower(self, top: int) -> None:
        """Report that the first unsettled score is at most `top`."""
        worst = [*self.best.merit[: self.settled], top]
        self.best.tighten(self.best.objective.ceiling(worst, self.pricer.bound))

    def run(self) -> None:
        """Work until the control stops it, which a bound that meets the best series does."""
        best = self.best
        top = self.pricer.bound
        mean = Mean(best)
        tighten_evenly(best, sharp=self.pricer.size >= PRICING.large)
        self._polish()
        while self.splits:
            before = best.merit
            top = top if self.settled else mean.lower(top, self.budget)
            top = probe(lambda: self._at(self.settled), top, None, self._refutes, self._lower)
            if top > self._at(self.settled):
                tighten_evenly(best, sharp=True)
                self.budget = min(4 * self.budget, UNLIMITED)
                self._polish()
                continue
            self._advance()
            top = self.pricer.bound
            if best.merit != before and self.splits:
                self._polish()
        best.tighten(best.quality)

    def _polish(self) -> None:
        """Anneal each unsettled committee in turn, since a time limit may come before its proof."""
        stages = len(self.best.stages)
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
        above = (self.pricer.bound + 1,)
        if len(split) > 1 and split[0][1:] + above > split[1] + above:
            return True
        near = [self.best.chain[i :: len(floors)] for i in range(len(floors))]
        answer = self.packer.decide(floors, near, self.budget)
        if answer.packings:
            offer_packings(self.best, answer.packings)
        if len(answer.packings) == 1 and not self.settled:
            offer_packings(self.best, [self.packer.highest(answer, self.budget // 4)])
        return answer.refuted

    def _refutes(self, level: int) -> bool:
        refuted = True
        for split in self.splits:
            if self._terms(split) == self.settled and self._at(self.settled) < level:
                refuted &= self._excluded(split, level)
        return refuted and self._at(self.settled) < level

    def _advance(self) -> None:
        """Every best series has one more committee with the next score, in either layer."""
        score = self._at(self.settled)
        splits = dict[Split, None]()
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
