"""The best chain of committees so far, and the way from packings of columns to a series."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

import sce_core as sce

from ..shared import fold
from ..shared.arrays import Ints1, Ints2
from ..shared.committees.query import Columns
from ..shared.committees.rows import Rows, meets
from ..shared.work import MILLISECOND, UNLIMITED
from .balance import evenest
from .kernels.anneal import Goal, total_goal
from .packing import Packer
from .source import Source


class Unfillable(Exception):
    """The best columns leave places empty that nobody is free to fill."""


class Finished(Exception):
    """The question is answered, but not by a bound that meets a series."""

    def __init__(self, outcome: sce.Outcome) -> None:
        self.outcome = outcome


def filled(chain: Ints2, layers: int, rows: Rows) -> Ints2:
    """Fill a chain's empty places, first with those who serve one neighbour and nowhere else.

    Premise: a further member never lowers a score.
    """
    if chain.min() >= 0:
        return chain
    stages = np.bincount(chain[chain >= 0], minlength=len(rows.optional))
    unused, full = np.flatnonzero(stages == 0).tolist(), chain.copy()
    for i, place in np.argwhere(chain < 0).tolist():
        near = [j for j in (i - 1, i + 1) if layers > 1 and 0 <= j < len(chain)]
        options = [c for j in near for c in full[j].tolist() if c >= 0 and stages[c] == 1]
        options += unused if len(rows.most) else unused[:1]
        if len(rows.most):
            room = rows.most - rows.coefficients[:, full[i][full[i] >= 0]].sum(axis=1)
            fit = (rows.coefficients[:, options] <= room[:, None]).all(axis=0)
            options = [c for c, fits in zip(options, fit, strict=True) if fits]
        if not options:
            raise Unfillable
        if not stages[c := options[0]]:
            unused.remove(c)
        full[i, place], stages[c] = c, stages[c] + 1
    return full


class Incumbent:
    """A chain in which the layers alternate. `merit(scores)` orders chains as quality does."""

    def __init__(
        self,
        problem: sce.Problem,
        source: Source,
        layers: Sequence[fold.Layer],
        merit: Callable[[list[int]], Any],
        control: sce.Control,
    ) -> None:
        self.problem, self.source, self.layers, self.control = problem, source, layers, control
        self.stride, self._merit = len(layers), merit
        self.weights = [
            layers[i % self.stride].repeats for i in range(sum(x.count for x in layers))
        ]
        self.chain = Columns.none(source.size)
        self.merit: Any = None
        self._reported = True

    def start(self, packer: Packer | None = None, *, report: bool = True) -> None:
        """Find a first series, or prove that the rows leave none. The next offer may report it."""
        source, count = self.source, self.layers[0].count
        packings = [
            packing
            if meets(source.rows, packing).all()
            else source.improve(packing, total_goal(count, 1), MILLISECOND)
            for packing in source.packings(count)
        ]
        valid = [packing for packing in packings if meets(source.rows, packing).all()]
        packer, budget = packer or Packer(source, self.control), 10 * MILLISECOND
        while not valid:
            # Premise: a series exists exactly when its first layer does.
            answer = packer.decide([(0,) * count], [source.rate(p) for p in packings[:1]], budget)
            if answer.refuted:
                raise Finished(sce.Outcome(impossible=True))
            repaired = [source.improve(p, total_goal(count, 1), budget) for p in packings[:1]]
            valid = [packing for packing in repaired if meets(source.rows, packing).all()]
            valid, budget = valid or list(answer.packings[:1]), min(4 * budget, UNLIMITED)
        self.offer(*map(self._repeated, valid), report=report)

    def _repeated(self, packing: Ints2) -> Ints2:
        """The chain whose second layer, if any, repeats the best committees of its first."""
        packing = filled(packing, 1, self.source.rows)
        packing = packing[np.argsort(-self.source.rate(packing).scores, kind="stable")]
        return np.repeat(packing, self.stride, axis=0)[: len(self.weights)]

    def offer(self, *chains: Ints2, report: bool = True) -> Columns:
        """Keep the best of some full chains if it is as good as the best so far, and return it."""
        rated = [self.source.rate(chain) for chain in chains]
        merits = [self._merit(chain.scores.tolist()) for chain in rated]
        merit = max(merits)
        chain, better = rated[merits.index(merit)], self.merit is None or merit > self.merit
        if better or merit == self.merit:
            self.chain, self.merit = chain, merit
        self._reported &= not better
        if report and not self._reported:
            self._reported = True
            committees = self.source.ids[self.chain.members].tolist()
            held = zip(committees, self.weights, strict=True)
            self.control.offer([c for c, times in held for _ in range(times)][: self.problem.terms])
        self.control.checkpoint()
        return chain

    def offer_packings(self, packings: Sequence[Ints2]) -> Columns:
        """Offer one packing for each layer, or the first layer's alone."""
        if len(packings) == 1:
            return self.offer(self._repeated(packings[0]))
        order = fold.interleave(*([tuple(row[row >= 0]) for row in rows] for rows in packings))
        assert order is not None
        chain = np.array([[*row, *[-1] * (self.source.size - len(row))] for row in order])
        return self.offer(filled(chain, self.stride, self.source.rows))

    def improve(self, goal: Goal, budget: int) -> Columns:
        return self.offer(self.source.improve(self.chain.members, goal, budget))

    def evenest(self, sharp: bool = False) -> Ints1:
        """A score for each stage, such that no chain is better by any aggregator taken here.

        A `sharp` one takes some work, which pays only where a proof is slow.
        """
        if sharp:
            self.source.sharpen(self.chain[:: self.stride])
        scores = np.empty(len(self.weights), dtype=np.int64)
        for i, layer in enumerate(self.layers):
            scores[i :: self.stride] = evenest(self.source.caps(layer.count))
        return scores
