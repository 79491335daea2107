"""What one search asks of a series."""

from typing import Self

import attrs
import numpy as np

from ..shared.arrays import Ints1, Ints2
from .aim import Aim
from .stages import Stages
from .utility import Utility

# The worth that is the score itself.
IDENTITY = np.array([[1, 0]])


@attrs.frozen(eq=False)
class Goal:
    """A series' value adds up each stage's weight times the `utility`'s worth of its score."""

    stages: Stages
    aim: Aim
    utility: Utility | None

    @classmethod
    def of(
        cls,
        stages: Stages,
        utility: Utility | None = None,
        *,
        floors: Ints1 | int = 0,
        counts: dict[int, int] | None = None,
    ) -> Self:
        """`counts` gives, from the most terms down, the score that so many must reach."""
        zeros = np.zeros(len(stages), dtype=np.int64)
        counts = counts or {}
        aim = Aim(
            weights=utility.weights if utility else zeros,
            floors=(zeros + floors) * (stages.sizes > 0),
            levels=np.array([*counts.values()], dtype=np.int64),
            counts=np.array([*counts], dtype=np.int64),
            repeats=np.array(stages.counts),
            sizes=stages.sizes,
        )
        return cls(stages, aim, utility)

    @classmethod
    def lifting(cls, stages: Stages, scores: Ints1, kept: int) -> Self:
        """Keep the scores of the `kept` worst stages, and lift the worst of the others."""
        # Among equals the first layer's stay, as the second has fewer committees to lift.
        order = np.lexsort(
            (np.arange(len(scores)) % stages.stride, scores, stages.sizes[: len(scores)] == 0)
        )
        floors = np.full(len(scores), scores[order[kept]] + 1)
        floors[order[:kept]] = scores[order[:kept]]
        return cls.of(stages, floors=floors)

    @property
    def flat(self) -> bool:
        """Will any series do that reaches the floors and levels?"""
        return self.utility is None

    @property
    def curved(self) -> Utility | None:
        """The utility, unless it is in proportion to the score."""
        return self.utility if self.utility and self.utility.curve else None

    @property
    def lines(self) -> Ints2:
        return self.utility.lines if self.utility else IDENTITY

    def worth(self, scores: Ints1) -> Ints1:
        utility = self.utility
        return utility.worth(np.maximum(scores, utility.least)) if utility else scores

    def met(self, scores: Ints1) -> bool:
        aim = self.aim
        terms = (scores >= aim.levels[:, None]) @ aim.repeats
        return bool((scores >= aim.floors).all() and (terms >= aim.counts).all())
