"""Aggregators that add up: targets go down from the bound until a series meets one."""

from fractions import Fraction

import attrs
import numpy as np

import sce_core as sce

from ..shared.utility import Concave, Logarithm, Utility
from ..shared.work import MILLISECOND
from .forms import far_apart, term_weights
from .goal import Goal
from .incumbent import Incumbent, Neighbourhoods
from .kernels.records import MASS
from .nodes import Node
from .pricing import Steps
from .setting import Setting
from .tree import Tree
from .weighted import RESOLUTION, ScoreBranching, Weighted

# After so many series that only tie, it looks for the next quality that can occur at all.
_TIES = 10


class Totals:
    """`bound` is a total that no series better than the best exceeds."""

    def __init__(self, setting: Setting, best: Incumbent) -> None:
        self.setting, self.best, problem, source = setting, best, setting.problem, setting.source
        stages, form = setting.stages, problem.aggregator.form
        self.scale: Weighted | Utility
        if form is None or form.kind == "weighted":
            self.scale = Weighted(term_weights(problem, stages.repeats), source.top, source.point)
            self.goal = Goal.of(stages, weights=self.scale.weights)
        else:
            kind = Logarithm if form.kind == "product" else Concave
            self.scale = curve = kind(problem, source.top, source.point)
            curve.focus(np.array([max(source.top * 2 // 3, curve.least)]))
            weights = np.array(stages.repeats)
            self.goal = Goal.of(stages, weights=weights, floors=curve.least, curve=curve)
        self._can_branch = setting.whole and isinstance(self.scale, Weighted)
        self.root = Node.root(setting, self.goal)
        weight = sum(self.goal.aim.weights.tolist())
        self.bound = weight * int(self.goal.worth(np.array([source.top]))[0])
        self._span, self._ties, self._seen = self.bound, 0, -1
        self._needed = self._least = self._aim = self._margin = 0
        if isinstance(problem.quality, int | Fraction):
            self._least = min(max(self.scale.total_at(self._merit(problem.quality)), 0), MASS)
        self.prover = Tree(setting, self.goal, self._accept, step=self.scale.step)

    def _merit(self, quality: sce.Quality | None) -> sce.Number:
        assert isinstance(quality, int | Fraction)
        return Fraction(quality) / self.scale.unit

    def needed(self) -> int:
        """A total that every series reaches that is better than the best and good enough."""
        if self._seen != self.best.changes:
            self._seen, self._needed = self.best.changes, self._least
            if self.best.committees:
                above = self.scale.total_above(self._merit(self.best.quality))
                self._needed = max(self._least, above)
        return self._needed

    def _accept(self, committees: list[sce.Committee]) -> None:
        self._ties += not self.best.consider(committees)

    def _tighten(self, total: int) -> None:
        # A search at the quality asked for says nothing of the series below it.
        self.bound = min(self.bound, max(total, self._least - 1))
        quality = self.scale.merit_within(max(self.bound, 0)) * self.scale.unit
        known = self.best.quality
        self.setting.control.tighten(
            max(quality, known) if isinstance(known, int | Fraction) else quality
        )
        self.setting.control.checkpoint()

    def prove(self) -> Steps[None]:
        tree, source, scale = self.prover, self.setting.source, self.scale
        bound = yield from tree.pricer.bound(self.root, self.needed(), True, self._tighten)
        assert bound is not None
        self._tighten(bound.limit)
        # A high target leaves few committees in question, and failing it lowers the bound.
        step = self._span >> (20 if self.goal.curve else 14)
        weights = term_weights(self.setting.problem, self.setting.stages.repeats)
        # Where a weight is too small for the prices to see, they cannot close the last of the gap.
        margin = int(self._span * RESOLUTION) * (self._can_branch and far_apart(weights))
        while self.bound >= self.needed():
            aim = scale.total_at(scale.merit_within(max(self.bound - step, 0)))
            aim = min(aim, self.bound)
            if self._least or not self.setting.whole or aim - step < self.needed():
                aim = self.needed()
            before, self._ties, self._aim = source.work, 0, aim
            self._margin = margin
            stuck = self.bound < self.needed() + margin
            if stuck or not (yield from tree.search(self.root, self._target, bound)):
                yield from ScoreBranching(self.setting, self.best, weights).prove()
                return
            aim = max(aim, self.needed() + margin) if margin else aim
            self._tighten(aim - 1)
            cheap = source.work - before < 3 * MILLISECOND * self.setting.count
            step = max(step * 3 if cheap else step * 3 // 2, scale.step)

    def _target(self) -> int | None:
        top, curve = self.prover.top, self.goal.curve
        rounded = self._can_branch and self.scale.step == 1
        if rounded and self._ties >= 30 * _TIES:
            return None
        if curve and top and self.best.committees and self._ties >= _TIES:
            self._ties = -10 * _TIES
            stages, every = [], list(range(curve.least, min(curve.top, 10**4) + 1))
            for stage, times in enumerate(self.setting.stages.repeats):
                listed = np.unique(top.columns(stage).scores).tolist()
                stages.append((listed if top.listed[stage] else every, times))
            # Premise: each stage of a series that is still in question has one of these scores.
            if top.listed.all() or curve.top <= 10**4:
                after = curve.successor(self._merit(self.best.quality), stages, 200_000)
                if after is not None:
                    total = MASS if isinstance(after, float) else curve.total_at(after)
                    self._aim = max(self._aim, total)
        return max(self._aim, self.needed() + self._margin)

    def improve(self) -> Steps[None]:
        """Dive once, and then search neighbourhoods of the best series for ever."""
        setting = self.setting
        tree = Tree(setting, self.goal, self.best.consider, step=self.scale.step, guessing=True)
        tree.pricer.remember(self.prover.pricer.known)
        yield from tree.search(self.root, self.needed, None, 15 * MILLISECOND * setting.count)
        near = Neighbourhoods(self.best, self.root.cells)
        while self.best.committees:
            node = attrs.evolve(self.root, cells=near.draw())
            near.ended((yield from tree.search(node, self.needed, None, 30 * MILLISECOND)))
            yield
