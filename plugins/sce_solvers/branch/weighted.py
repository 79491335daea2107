"""Weighted sums, and how to end a proof that their rounded weights leave open."""

import math
from fractions import Fraction
from operator import mul

import numpy as np

import sce_core as sce

from ..shared.utility import common_measure
from .goal import Goal
from .incumbent import Incumbent
from .kernels.records import MASS
from .nodes import Node
from .pricing import Steps
from .setting import Setting
from .tree import Tree

# The linear programme tells totals apart that differ by this share of the highest.
RESOLUTION = Fraction(1, 2**22)


class Weighted:
    """A weighted sum of whole scores. A series' total is at least `scale` times its merit.

    Premise: weights are rounded up, and merits are multiples of the weights' common `grain`.
    """

    def __init__(self, weights: list[Fraction], top: int, point: Fraction) -> None:
        self._grain = common_measure(weights)
        self.unit, total = point, top * sum(weights)
        self._scale = Fraction(max(2**42 * self._grain // total, 1)) / self._grain
        coarse = max(Fraction(2**46, total), Fraction(2**10, max(weights)))
        if self._scale * total > MASS // 2 or (self._scale > coarse > 2**20 / max(weights)):
            self._scale = coarse
        self.weights = np.array([min(math.ceil(weight * self._scale), MASS) for weight in weights])
        if top * sum(self.weights.tolist()) > MASS // 2:
            raise sce.TooLargeError("The weighted scores are too large to price exactly.")
        self.step = max(int(self._grain * self._scale), 1)

    def total_at(self, merit: sce.Number) -> int:
        return math.ceil(math.ceil(merit / self._grain) * self._grain * self._scale)

    def total_above(self, merit: sce.Number) -> int:
        return self.total_at(merit + self._grain)

    def merit_within(self, total: int) -> sce.Number:
        return total / self._scale // self._grain * self._grain


class ScoreBranching:
    """Branches on the stages' scores. Once the heavy ones are fixed, the rest get a finer scale.

    A node has a least and a most score for each stage.
    """

    def __init__(self, setting: Setting, best: Incumbent, weights: list[Fraction]) -> None:
        self._setting = setting
        self._best = best
        self._weights = weights

    def prove(self) -> Steps[None]:
        """Meet every series that is better than the best, and good enough."""
        weights = self._weights
        heaviest_first = sorted(range(len(weights)), key=lambda stage: -weights[stage])
        nodes = [([0] * len(weights), [self._setting.source.top] * len(weights))]
        while nodes:
            least, most = nodes.pop()
            spare = sum(map(mul, weights, most)) - self._wanted()
            if spare < 0:
                continue
            # Premise: no stage can lose more than all of them have to spare.
            least = [
                max(low, high - spare // weight) if weight else low
                for low, high, weight in zip(least, most, weights, strict=True)
            ]
            if (scores := (yield from self._near_tie(least, most))) is None:
                continue
            # Premise: a better series than this one scores more in some stage.
            children = []
            for stage in heaviest_first:
                if weights[stage] and scores[stage] < most[stage]:
                    raised = [*least[:stage], scores[stage] + 1, *least[stage + 1 :]]
                    children.append((raised, most))
                    most = [*most[:stage], scores[stage], *most[stage + 1 :]]
            nodes += reversed(children)

    def _wanted(self) -> Fraction:
        """A merit that every series reaches that is worth finding."""
        known = self._best.quality, self._setting.problem.quality
        quality = max((each for each in known if each is not None), default=0)
        return Fraction(quality) / self._setting.source.point

    def _near_tie(self, least: list[int], most: list[int]) -> Steps[list[int] | None]:
        """The scores of a series that is nearly wanted, but no better than the best, if any."""
        setting, source = self._setting, self._setting.source
        ranges = list(zip(self._weights, least, most, strict=True))
        fixed = sum(weight * high for weight, low, high in ranges if low == high)
        free = [weight * (low < high) for weight, low, high in ranges]
        margin = source.top * sum(free) * RESOLUTION
        scale = Weighted(free, source.top, source.point) if margin else None
        weights = scale.weights if scale else None
        goal = Goal.of(setting.stages, weights=weights, floors=np.array(least))
        ties: list[list[int]] = []

        def target() -> int | None:
            if ties:
                return None
            return scale.total_at(max(self._wanted() - fixed - margin, Fraction(0))) if scale else 0

        def accept(committees: list[sce.Committee]) -> None:
            self._best.consider(committees)
            scores, needed = self._best.rate(committees), target()
            if needed is not None and goal.met(scores) and goal.aim.weights @ scores >= needed:
                ties.append(scores.tolist())

        yield from Tree(setting, goal, accept).search(Node.root(setting, goal), target)
        return ties[0] if ties else None
