"""The best series so far, and the parts of it that a search for a better one sets free."""

import random

import numpy as np

import sce_core as sce

from ..shared.arrays import Bools3, Ints1
from ..shared.numbers import ratio
from ..shared.stages import Stages
from .sources import Source


class Incumbent:
    """`scores` are whole, by stage. Under a minimum, the next worst terms break ties."""

    def __init__(self, problem: sce.Problem, stages: Stages, source: Source) -> None:
        self.problem, self.stages, self._source = problem, stages, source
        self.committees: list[sce.Committee] = []
        self.scores: Ints1 = np.zeros(0, dtype=np.int64)
        self.ordered: list[int] = []
        self.quality: sce.Quality | None = None
        self.changes = 0
        # The first series of that quality, which is the answer however the search ends.
        self.offered: sce.Series | None = None

    def rate(self, committees: list[sce.Committee]) -> Ints1:
        denominator = self._source.point.denominator
        return np.array([int(self.problem.rate(members) * denominator) for members in committees])

    def consider(self, committees: list[sce.Committee]) -> bool:
        """Keep and offer a legal series if it is better."""
        denominator = self._source.point.denominator
        scores = self.rate(committees)
        each: list[int] = np.repeat(scores, self.stages.repeats).tolist()
        quality: sce.Quality = self.problem.aggregate([ratio(s, denominator) for s in each])
        self._source.work += 100_000
        ordered = sorted(each)
        if self.quality is not None:
            even = quality == self.quality and self.problem.aggregator.kind == "minimum"
            if not (ordered > self.ordered if even else quality > self.quality):
                return False
        if quality != self.quality:
            self.offered = self.stages.series(committees)
            self._source.control.offer(self.offered)
        self.committees, self.scores, self.ordered = committees, scores, ordered
        self.quality, self.changes = quality, self.changes + 1
        self._source.control.checkpoint()
        return True


class Neighbourhoods:
    """Frees some stages, or some candidates, and more of them while searches end in time."""

    def __init__(self, best: Incumbent, cells: Bools3) -> None:
        self._best, self._cells, self._rng = best, cells, random.Random(0)
        self._sizes, self._kind = [3.0, 2.0 * best.problem.size + 4], 0

    def draw(self, stage: int | None = None) -> Bools3:
        """The cells of a neighbourhood, which frees something of the stage if one is given."""
        rng, committees, (count, m, _) = self._rng, self._best.committees, self._cells.shape
        stage = rng.randrange(count) if stage is None else stage
        seated = np.zeros((count, m), dtype=np.bool_)
        seated[np.arange(count)[:, None], committees] = True
        self._kind = rng.randrange(2)
        size, free = round(self._sizes[self._kind]), np.zeros((count, m), dtype=np.bool_)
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
