"""The best series so far, and the parts of it that a search for a better one sets free."""

import random
from collections.abc import Sequence
from typing import Any

import numpy as np

import sce_core as sce

from ..instance.goal import Goal
from ..instance.objective import Objective
from ..pricing.pricer import Pricer
from ..pricing.query import Columns
from ..shared.arrays import Bools3, Ints2
from .annealing import annealed


class Incumbent:
    """A *chain* has a committee for each stage, numbered as by the `pricers` of their kinds.

    Attributes:
        chain: The best so far, which is empty until there is one.
        merit: Its merit by the objective. By levels, that is its sorted scores.
        changes: How often the merit has risen.
        series: The first that was offered at its quality, which is the answer however it ends.
    """

    def __init__(
        self, objective: Objective, pricers: Sequence[Pricer], control: sce.Control
    ) -> None:
        self.objective = objective
        self.stages = objective.stages
        self.pricers = pricers
        self.control = control
        self.chain = Columns.none(pricers[0].size)
        self.merit: Any = None
        self.quality: Any = None
        self.changes = 0
        self.series: sce.Series | None = None
        self._reported = True
        self._seed = control.seed % 2**32

    def rate(self, chain: Ints2) -> Columns:
        if len(self.pricers) == 1:
            return self.pricers[0].rate(chain)
        scores = np.empty(len(chain), dtype=np.int64)
        for kind, pricer in enumerate(self.pricers):
            own = np.equal(self.stages.kind, kind)
            scores[own] = pricer.rate(chain[own, : pricer.size]).scores
        return Columns(chain, scores)

    def offer(self, *chains: Ints2, report: bool = True) -> Columns:
        """Keep the best of some legal chains if it is as good as the best so far, and return it.

        Without `report`, the engine hears of it only at the next offer.
        """
        rated = [self.rate(chain) for chain in chains]
        merits = [self.objective.merit(chain.scores.tolist()) for chain in rated]
        merit = max(merits)
        chain = rated[merits.index(merit)]
        if not self.chain or merit > self.merit:
            quality = self.objective.quality(chain.scores.tolist())
            self._reported &= quality == self.quality
            self.merit = merit
            self.quality = quality
            self.changes += 1
        if merit == self.merit:
            self.chain = chain
        if report and not self._reported:
            self._reported = True
            ids = np.append(self.pricers[0].ids, -1)
            self.series = self.stages.series(ids[self.chain.members].tolist())
            self.control.offer(self.series)
        self.control.checkpoint()
        return chain

    def consider(self, committees: Sequence[Sequence[int]]) -> bool:
        """Offer a legal committee for each stage. True if they are better."""
        before = self.changes
        self.offer(self.stages.chain(committees))
        return self.changes > before

    def annealed(self, chain: Ints2, goal: Goal, budget: int) -> Ints2:
        self._seed += 1
        return annealed(self.pricers, chain, goal, budget, self._seed, self.control)

    def improve(self, goal: Goal, budget: int) -> Columns:
        return self.offer(self.annealed(self.chain.members, goal, budget))

    def tighten(self, bound: Any) -> None:
        """Report that no better series exceeds this quality. The search ends once none can."""
        self.control.tighten(max(bound, self.quality) if self.chain else bound)
        self.control.checkpoint()


class Neighbourhoods:
    """Frees some stages, or some candidates, and more of them while searches end in time."""

    def __init__(self, best: Incumbent, cells: Bools3) -> None:
        self._best = best
        self._cells = cells
        self._rng = random.Random(0)
        self._sizes = [3.0, 2.0 * best.chain.members.shape[1] + 4]
        self._kind = 0

    def draw(self, stage: int | None = None) -> Bools3:
        """The cells of a neighbourhood, which frees something of the stage if one is given."""
        rng = self._rng
        count, m, _ = self._cells.shape
        committees = [sorted(row[row >= 0].tolist()) for row in self._best.chain.members]
        stage = rng.choice(self._best.stages.seated) if stage is None else stage
        seated = np.zeros((count, m), dtype=np.bool_)
        for row, members in zip(seated, committees, strict=True):
            row[members] = True
        self._kind = rng.randrange(2)
        size = round(self._sizes[self._kind])
        free = np.zeros((count, m), dtype=np.bool_)
        if self._kind:
            free[:, ~seated.any(axis=0)] = True
            centres = [stage, *(rng.randrange(count) for _ in range(rng.choice([1, 2, count])))]
            used = sorted({c for centre in centres for c in committees[centre]})
            free[:, rng.sample(used, min(size, len(used)))] = True
            free[:, rng.choice(committees[stage])] = True
        else:
            parts = [size] if rng.random() < 0.5 else [size - size // 2, size // 2]
            for centre, length in zip((stage, rng.randrange(count)), parts, strict=False):
                first = max(min(centre - rng.randrange(max(length, 1)), count - length), 0)
                free[first : first + length] = True
        return self._cells & np.stack([~seated | free, seated | free], axis=-1)

    def ended(self, in_time: bool) -> None:
        """Say how the search of the last neighbourhood went."""
        most = self._cells.shape[self._kind]
        size = self._sizes[self._kind] * (1.1 if in_time else 0.85)
        self._sizes[self._kind] = min(max(size, 2), most)
