"""What one search asks of a series."""

from typing import Self

import attrs
import numpy as np

from ..shared.arrays import Ints1
from ..shared.committees.query import Columns
from ..shared.stages import Stages
from ..shared.utility import Utility
from .kernels.records import Aim, Lists


@attrs.frozen(eq=False)
class Goal:
    """A series' value adds up each stage's weight times the worth of its score.

    The worth is the score itself, or else what the `curve` makes of it.
    """

    aim: Aim
    curve: Utility | None = None

    @classmethod
    def of(
        cls,
        stages: Stages,
        *,
        weights: Ints1 | None = None,
        floors: Ints1 | int = 0,
        counts: dict[int, int] | None = None,
        curve: Utility | None = None,
    ) -> Self:
        """`counts` gives, from the most terms down, the score that so many must reach."""
        zeros, counts = np.zeros(len(stages), dtype=np.int64), counts or {}
        steps = np.array([list(counts.values()), list(counts)], dtype=np.int64)
        weights = zeros if weights is None else weights
        return cls(
            Aim(weights, zeros + floors, steps[0], steps[1], np.array(stages.repeats)), curve
        )

    @property
    def flat(self) -> bool:
        """Will any series do that reaches the floors and levels?"""
        return not self.aim.weights.any()

    def worth(self, scores: Ints1) -> Ints1:
        return self.curve.worth(np.maximum(scores, self.curve.least)) if self.curve else scores

    def sharpen(self, scores: Ints1) -> None:
        """Fit the searches under a curve to these scores. It changes no worth."""
        assert self.curve
        self.curve.focus(scores)
        middle = min(int(np.median(scores)), self.curve.top - 1)
        self.curve.slope = max(1, int(np.diff(self.worth(np.array([middle, middle + 1])))[0]))

    def met(self, scores: Ints1) -> bool:
        aim = self.aim
        terms = (scores >= aim.levels[:, None]) @ aim.repeats
        return bool((scores >= aim.floors).all() and (terms >= aim.counts).all())

    def shared(self, columns: Columns) -> Lists:
        """The same committees for every stage."""
        spans = np.zeros((len(self.aim.weights), 2), dtype=np.int64)
        spans[:, 1] = len(columns)
        worths = self.worth(columns.scores)
        members = np.ascontiguousarray(columns.members)
        return Lists(members, columns.scores, worths, np.arange(len(columns)), spans)
