"""The best total: price each layer of the fold, then search the columns within the gap."""

import math

import attrs
import numpy as np

import sce_core as sce

from .. import fold
from .closing import Menu, cheapest
from .columns import MILLISECOND, UNLIMITED, Columns, Source, padded
from .pricing import Pricing, Proof
from .scorer import Ints

# Where a full proof of the LP's bound is slow, looser ones come first, in case time runs out.
_TOLERANCES = (0.08, 0.04, 0.025, 0.016, 0.008, 0.003, 0.0)


class Total:
    """Values here are whole numbers. One of them is worth `unit` of quality."""

    def __init__(
        self, problem: sce.Problem, source: Source, point: sce.Number, control: sce.Control
    ) -> None:
        self.problem, self.source, self.control = problem, source, control
        shape = fold.layers(problem)
        common = math.gcd(*(layer.repeats for layer in shape))
        self.unit = point * common
        seats = max(problem.size, problem.terms // common)
        self.scale = max(1, min(2**16, 2**58 // (max(source.bound, 1) * seats)))
        self.layers = [
            Pricing(source, layer.count, layer.repeats // common, self.scale, control)
            for layer in shape
        ]
        length = sum(layer.count for layer in shape)
        self.weights = np.resize([layer.weight for layer in self.layers], length)
        self.chain: Ints = np.empty((0, problem.size), dtype=np.int64)
        self.value = -1
        self.reached = [0] * len(shape)
        self.bound = int(self.weights.sum()) * source.bound
        self.target = 0 if problem.quality is None else -(-problem.quality // self.unit)

    def run(self) -> None:
        """Work until the control stops it, which a bound that meets the best series does."""
        self._start()
        if not all(self._prove(i, 0.0, 20 * MILLISECOND) for i in range(len(self.layers))):
            self._anneal(100 * MILLISECOND)
            for tolerance in _TOLERANCES:
                for i in range(len(self.layers)):
                    self._prove(i, tolerance, UNLIMITED)
        capacity, budget = 400, 10 * MILLISECOND
        while True:
            capacity = self._close(capacity, budget)
            self._anneal(budget // 4)
            budget = min(4 * budget, UNLIMITED)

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
        members = padded(np.concatenate(packings), len(self.source.ids))
        if len(packings) == 2:
            rows, split = list(map(tuple, members.tolist())), len(packings[0])
            members = np.array(fold.interleave(rows[:split], rows[split:]))
        self._offer(members)

    def _tighten(self, bound: int) -> None:
        self.bound = min(self.bound, max(bound, self.value))
        self.control.tighten(self.bound * self.unit)
        self.control.checkpoint()

    def _tighten_by_layers(self) -> None:
        self._tighten(sum(layer.weight * layer.bound for layer in self.layers))

    def _anneal(self, budget: int) -> None:
        self._offer(self.source.improve(self.chain, self.weights, len(self.layers), -1, budget))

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

    def _close(self, capacity: int, budget: int) -> int:
        """Search among the `capacity` best columns of each layer. Returns the next capacity."""
        listed, reach = [], []
        for layer in self.layers:
            others = sum(other.weight * other.floor for other in self.layers if other is not layer)
            top, room = layer.proof.top, (self._gap - others) // layer.weight
            found = self.source.find(layer.proof.prices, top - room, capacity, UNLIMITED)
            assert found.complete_from is not None
            listed.append(Columns.distinct(found.columns, layer.master.columns))
            reach.append(top - found.complete_from)
        for i, layer in enumerate(self.layers):
            if len(self.layers) > 1 and layer.bound > self.reached[i]:
                self._close_alone(i, listed[i], reach[i], budget)
        menus = [layer.menu(columns) for layer, columns in zip(self.layers, listed, strict=True)]
        floors = sum(menu.floor for menu in menus)
        covered = min(
            layer.weight * (room + 1) - 1 + floors - menu.floor
            for layer, room, menu in zip(self.layers, reach, menus, strict=True)
        )
        while True:
            # Each round rules out a wider band of values below the bound.
            known = self._limit - self.scale * self.bound
            gap = min(self._gap, covered, known + (known - floors) // 3 + known // 8)
            if gap < known:
                break
            choice = cheapest(menus, gap, self.scale, budget, self.control)
            if choice.packings:
                self._offer_packings(choice.packings)
            if not choice.complete:
                return capacity
            self._tighten((self._limit - gap - 1) // self.scale)
        self._gamble(menus, budget // 4)
        return 8 * capacity

    def _close_alone(self, i: int, columns: Columns, reach: int, budget: int) -> None:
        """Raise a layer's floor: what it loses even when it need not fit the other."""
        layer = self.layers[i]
        while layer.bound > self.reached[i]:
            known = layer.proof.limit - self.scale * layer.bound
            gap = min(reach, 2 * known, layer.proof.limit - self.scale * (self.reached[i] + 1))
            if gap < known:
                return
            weight = layer.weight
            choice = cheapest(
                [layer.menu(columns)], weight * gap, weight * self.scale, budget, self.control
            )
            if choice.packings:
                score = (layer.proof.limit - choice.loss // weight) // self.scale
                self.reached[i] = max(self.reached[i], score)
                if i == 0:
                    self._offer_repeated(choice.packings[0])
            if not choice.complete:
                return
            bound = max(self.reached[i], (layer.proof.limit - gap - 1) // self.scale)
            layer.floor = layer.proof.limit - self.scale * bound
            self._tighten_by_layers()

    def _gamble(self, menus: list[Menu], budget: int) -> None:
        """Look past the band that the list covers. It proves nothing, but may narrow the gap."""
        choice = cheapest(menus, self._gap, self.scale, budget, self.control)
        if choice.packings:
            self._offer_packings(choice.packings)
