"""The best total: price each layer of the fold, then search the columns within the gap."""

import contextlib
import math
import random

import attrs
import numpy as np

import sce_core as sce

from ..shared import fold
from ..shared.committees.scorer import Ints
from . import rework
from .closing import cheapest
from .columns import MILLISECOND, UNLIMITED, Columns, NoStandIns, Source, padded, padded_chain
from .pricing import Pricing

# Where a full proof of the LP's bound is slow, looser ones come first, in case time runs out.
_TOLERANCES = (0.25, 0.08, 0.03, 0.015, 0.005, 0.0)
# Columns listed at first. Where a search for them is slow, it should not be needed often.
_SHORT_LIST, _LONG_LIST = 500, 16_000


@attrs.frozen
class _List:
    """Columns, among them all whose value is within `reach` of the top."""

    columns: Columns
    reach: int


class Total:
    """Values here are whole numbers. One of them is worth `unit` of quality."""

    def __init__(
        self, problem: sce.Problem, source: Source, point: sce.Number, control: sce.Control
    ) -> None:
        self.problem, self.source, self.control = problem, source, control
        shape = fold.layers(problem)
        common = math.gcd(*(layer.repeats for layer in shape))
        self.unit = point * common
        seats = problem.size * problem.terms // common
        self.scale = max(1, min(2**16, 2**58 // (max(source.bound, 1) * seats)))
        self.layers = [
            Pricing(source, layer.count, layer.repeats // common, self.scale, control)
            for layer in shape
        ]
        length = sum(layer.count for layer in shape)
        self.weights = np.resize([layer.weight for layer in self.layers], length)
        self.chain: Ints = np.empty((0, problem.size), dtype=np.int64)
        self.value = -1
        self.rng = random.Random(control.seed)
        # The work of the last search of both layers together.
        self.work = 0
        self.reached = [0] * len(shape)
        self.bound = sum(layer.weight * source.most(layer.count) for layer in self.layers)
        self.target = 0 if problem.quality is None else -(-problem.quality // self.unit)

    def run(self) -> None:
        """Work until the control stops it, which a bound that meets the best series does."""
        self._start()
        quick = all(self._prove(i, 0.0, 50 * MILLISECOND) for i in range(len(self.layers)))
        if not quick:
            for tolerance in _TOLERANCES:
                self._anneal(50 * MILLISECOND)
                for i in range(len(self.layers)):
                    self._prove(i, tolerance, UNLIMITED)
        capacity, budget = _SHORT_LIST if quick else _LONG_LIST, 50 * MILLISECOND
        lists = self._list(capacity, [])
        while True:
            too_short = self._close(lists, budget)
            self._anneal(budget // 32)
            self._rework(budget // 8)
            if too_short:
                capacity *= 6
                lists = self._list(capacity, lists)
            budget = min((3 if too_short else 8) * budget, UNLIMITED)

    def _start(self) -> None:
        for packing in self.source.packings(self.layers[0].count):
            self._offer_repeated(packing)
        self._tighten(self.bound)
        self._anneal(MILLISECOND // 2)

    def _offer_repeated(self, packing: Ints) -> None:
        packing = padded(packing, len(self.source.ids))
        packing = packing[np.argsort(-self.source.rate(packing).scores, kind="stable")]
        self._offer(np.repeat(packing, len(self.layers), axis=0)[: len(self.weights)])

    def _offer(self, chain: Ints) -> None:
        columns, step = self.source.rate(chain), len(self.layers)
        for i, layer in enumerate(self.layers):
            layer.master.add(columns[i::step])
            self.reached[i] = max(self.reached[i], int(columns.scores[i::step].sum()))
        value = int(columns.scores @ self.weights)
        if value > self.value:
            self.chain, self.value = chain, value
            ids = self.source.ids[chain]
            self.control.offer(fold.unfold(self.problem, [ids[i::step] for i in range(step)]))
        self.control.checkpoint()

    def _offer_packings(self, packings: list[Ints]) -> None:
        m = len(self.source.ids)
        if len(packings) == 1:
            self._offer(padded(packings[0], m))
            return
        chain = fold.interleave(*([tuple(row[row >= 0]) for row in rows] for rows in packings))
        assert chain is not None
        self._offer(padded_chain(chain, m, self.source.size))

    def _tighten(self, bound: int) -> None:
        self.bound = min(self.bound, max(bound, self.value))
        self.control.tighten(self.bound * self.unit)
        self.control.checkpoint()

    def _tighten_by_layers(self) -> None:
        self._tighten(sum(layer.weight * layer.bound for layer in self.layers))

    def _anneal(self, budget: int) -> None:
        self._offer(self.source.improve(self.chain, self.weights, len(self.layers), -1, budget))

    def _rework(self, budget: int) -> None:
        """Choose stretches of the chain anew. An attempt that succeeds is free."""
        attempts = budget // rework.BUDGET
        while attempts > 0:
            arguments = self.source, self.layers, self.chain, self._gap, self.rng, self.control
            before = self.value
            with contextlib.suppress(NoStandIns):
                if packings := rework.reworked(*arguments):
                    self._offer_packings(packings)
            attempts -= self.value == before

    def _prove(self, i: int, tolerance: float, budget: int) -> bool:
        layer = self.layers[i]
        if i and len(layer.master.columns) < 10:
            layer.master.add(self.layers[0].master.support)
        done = layer.prove(tolerance, budget, self.reached[i])
        self._tighten_by_layers()
        return done

    @property
    def _limit(self) -> int:
        return sum(layer.weight * layer.proof.limit for layer in self.layers)

    @property
    def _gap(self) -> int:
        """The most that a series worth finding can lose against the limit."""
        return self._limit - self.scale * max(self.value + 1, self.target)

    def _list(self, capacity: int, before: list[_List]) -> list[_List]:
        """The `capacity` best columns of each layer, of those within the gap."""
        lists = []
        for i, layer in enumerate(self.layers):
            others = sum(other.weight * other.floor for other in self.layers if other is not layer)
            top, room = layer.proof.top, (self._gap - others) // layer.weight
            if before and before[i].reach >= room:
                lists.append(before[i])
                continue
            if before and len(before[i].columns) > 2000:
                # A far threshold would churn through many more columns than can be kept.
                room = min(room, 2 * max(before[i].reach, 0) + self.scale)
            found = self.source.find(layer.proof.prices, top - room, capacity, UNLIMITED)
            assert found.complete_from is not None
            columns = Columns.distinct(found.columns, layer.master.columns)
            lists.append(_List(columns, top - found.complete_from))
        return lists

    def _close(self, lists: list[_List], budget: int) -> bool:
        """Rule out ever wider bands below the bound. True if it is the lists that ran out."""
        if len(self.layers) > 1:
            for i in range(len(self.layers)):
                self._close_alone(i, lists[i], budget)
        menus = [layer.menu(x.columns) for layer, x in zip(self.layers, lists, strict=True)]
        floors = sum(menu.floor for menu in menus)
        covered = min(
            layer.weight * (x.reach + 1) - 1 + floors - menu.floor
            for layer, x, menu in zip(self.layers, lists, menus, strict=True)
        )
        complete = True
        while complete and (known := self._limit - self.scale * self.bound) <= covered:
            gap = min(self._gap, covered, _wider(known, self.work))
            choice = cheapest(menus, gap, self.scale, budget, self.control)
            if choice.packings:
                self._offer_packings(choice.packings)
            self.work, complete = choice.work, choice.complete
            if complete:
                self._tighten((self._limit - gap - 1) // self.scale)
        # A look past the band proves nothing, but a series found there narrows the gap.
        for gap in sorted({min(self._gap, 2 * known + self.scale), self._gap}):
            choice = cheapest(menus, gap, self.scale, budget // 32, self.control)
            if choice.packings:
                with contextlib.suppress(NoStandIns):
                    self._offer_packings(choice.packings)
                break
        return complete

    def _close_alone(self, i: int, listed: _List, budget: int) -> None:
        """Raise a layer's floor: what it loses even when it need not fit the other."""
        layer, work = self.layers[i], 0
        limit, weight = layer.proof.limit, layer.weight
        while layer.bound > self.reached[i]:
            known = limit - self.scale * layer.bound
            gap = min(listed.reach, _wider(known, work), limit - self.scale * (self.reached[i] + 1))
            if gap < known:
                return
            menu = layer.menu(listed.columns)
            choice = cheapest([menu], weight * gap, weight * self.scale, budget, self.control)
            if choice.packings:
                score = (limit - choice.loss // weight) // self.scale
                self.reached[i] = max(self.reached[i], score)
                if i == 0:
                    self._offer_repeated(choice.packings[0])
            if not choice.complete:
                return
            layer.floor = limit - self.scale * max(self.reached[i], (limit - gap - 1) // self.scale)
            work = choice.work
            self._tighten_by_layers()


def _wider(gap: int, work: int) -> int:
    """The next gap. The work grows steeply with it, so steps shrink once a search is felt."""
    if work < MILLISECOND // 10:
        return 3 * gap
    return gap + gap // (2 if work < 10 * MILLISECOND else 4 if work < 200 * MILLISECOND else 7)
