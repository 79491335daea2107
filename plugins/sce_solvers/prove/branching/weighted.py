"""How to end the proof of a weighted sum that rounded weights leave open."""

from fractions import Fraction
from operator import mul

import numpy as np

import sce_core as sce

from ...instance.goal import Goal
from ...instance.utility import Linear
from .bounding import Steps
from .nodes import Node
from .setting import Setting
from .tree import Tree

# The linear programme tells totals apart that differ by this share of the highest.
RESOLUTION = Fraction(1, 2**22)


class ScoreBranching:
    """Branches on the stages' scores. Once the heavy ones are fixed, the rest get a finer scale.

    A node has a least and a most score for each stage.
    """

    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._best = setting.best
        self._weights = setting.best.objective.weights

    def prove(self) -> Steps[None]:
        """Meet every series that is better than the best, and good enough."""
        weights = self._weights
        heaviest_first = sorted(range(len(weights)), key=lambda stage: -weights[stage])
        nodes = [([0] * len(weights), [self._setting.top] * len(weights))]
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
        return Fraction(quality) * self._best.objective.denominator

    def _near_tie(self, least: list[int], most: list[int]) -> Steps[list[int] | None]:
        """The scores of a series that is nearly wanted, but no better than the best, if any."""
        setting = self._setting
        ranges = list(zip(self._weights, least, most, strict=True))
        fixed = sum(weight * high for weight, low, high in ranges if low == high)
        free = [weight * (low < high) for weight, low, high in ranges]
        margin = setting.top * sum(free) * RESOLUTION
        scale = Linear(self._best.objective, setting.top, free) if margin else None
        goal = Goal.of(setting.stages, scale, floors=np.array(least))
        ties: list[list[int]] = []

        def target() -> int | None:
            if ties:
                return None
            return scale.total_at(max(self._wanted() - fixed - margin, Fraction(0))) if scale else 0

        def accept(committees: list[sce.Committee]) -> None:
            self._best.consider(committees)
            scores = self._best.rate(setting.stages.chain(committees)).scores
            needed = target()
            if (
                needed is not None
                and goal.met(scores)
                and goal.aim.weights @ goal.worth(scores) >= needed
            ):
                ties.append(scores.tolist())

        yield from Tree(setting, goal, accept).search(Node.root(setting, goal), target)
        return ties[0] if ties else None
