"""The search for a series whose value reaches a target, branching on who serves at which stage.

Charge each committee for its members, and pay each candidate for their run. The payments cancel in
a series, so at any prices its value is at most the stages' best values plus the candidates' best
incomes. That bound is evaluated in integers.
"""

from collections.abc import Callable, Sequence

import attrs
import numpy as np
from numpy.typing import NDArray

import sce_core as sce

from ..shared.committees.scorer import Ints
from .master import Master
from .menus import LOWEST, Listed, Menu, Offer
from .runs import Mask, Runs

# How many committees a stage hands to the LP at a time.
_BATCH = 8
# In the LP's units: a difference that is not worth another round, and one that is only noise.
_CLOSE, _NOISE = 1e-3, 1e-6


@attrs.frozen
class Node:
    """The runs and committees still in question, and the prices to try first."""

    live: Mask
    menus: Sequence[Menu]
    prices: Ints


@attrs.frozen
class Proof:
    """At these offers no series of a node has a value above `limit`."""

    limit: int
    offers: list[Offer]
    tops: list[int]

    @property
    def prices(self) -> Ints:
        return np.array([offer.prices for offer in self.offers])


class Tree:
    """A series' value adds up `slopes[stage]`·score. Each committee must score at least `least`.

    `span` is a value that no committee exceeds, and sets the range of the prices.
    """

    def __init__(
        self, runs: Runs, size: int, slopes: list[int], least: int, span: int, control: sce.Control
    ) -> None:
        self.runs, self.size, self.slopes, self.least = runs, size, slopes, least
        self.control = control
        # A point of score should stay well above the LP's tolerances, as far as floats allow.
        top = min(max(1e3, span / (max(slopes) or span) / 50), 1e11)
        self.unit, self.fine = span / top, 100 * top
        self.worths = np.array(slopes) / self.unit
        # Any prices are valid, and these cannot overflow a sum over a committee or a run.
        self.dearest = 2**60 // (size + len(slopes))
        self.room = int(min(3e5, control.memory / (len(slopes) * 100 * (size + 2))))
        self.master = Master(runs, size, self.fine, control)

    def _price(
        self, node: Node, cells: tuple[Mask, Mask], prices: Ints
    ) -> tuple[Proof, list[Listed]]:
        offers, tops, found = [], [], []
        for stage, menu in enumerate(node.menus):
            self.control.checkpoint()
            offer = Offer(
                prices[stage], self.slopes[stage], self.least, cells[0][stage], cells[1][stage]
            )
            best = menu.best(offer, _BATCH)
            if not len(best):
                return Proof(LOWEST, [], []), []
            tops.append(
                offer.slope * best.scores.item(0) - int(offer.prices[best.members[:, 0]].sum())
            )
            offers.append(offer)
            found.append(best)
        incomes = self.runs.incomes(prices, node.live)[1]
        return Proof(sum(tops) + sum(incomes.tolist()), offers, tops), found

    def bound(self, node: Node, target: int, report: Callable[[int], None] | None = None) -> Proof:
        """Generate columns until the LP is solved or the bound falls below the target."""
        master, cells = self.master, self.runs.cells(node.live)
        proof, found = self._price(node, cells, node.prices)
        if proof.limit < target:
            return proof
        master.thin(4 * master.cells + 200)
        master.add(found, self.worths)
        master.restrict(node.live)
        # Prices part of the way from the best so far swing far less than the LP's own.
        smooth = 0.0 if all(isinstance(menu, Listed) for menu in node.menus) else 0.8
        while True:
            value, duals, hurdles = master.solve()
            if proof.limit / self.unit - value < _CLOSE:
                return proof
            for pull in (smooth, smooth / 2, 0.0) if smooth else (0.0,):
                mixed = pull * proof.prices + (1 - pull) * self.unit * duals
                prices = np.rint(mixed.clip(-self.dearest, self.dearest)).astype(np.int64)
                tried, found = self._price(node, cells, prices)
                if tried.limit < proof.limit:
                    proof = tried
                    if report:
                        report(proof.limit)
                if proof.limit < target:
                    return proof
                for stage, listed in enumerate(found):
                    net = self.worths[stage] * listed.scores - duals[stage][listed.members].sum(
                        axis=0
                    )
                    found[stage] = listed[np.flatnonzero(net > hurdles[stage] + _NOISE)]
                if master.add(found, self.worths):
                    break
            else:
                return proof

    def first_bound(
        self, root: Node, target: int, report: Callable[[int], None] | None = None
    ) -> Proof:
        """As `bound`, but first without negative prices, which mostly lead the LP astray."""
        self.master.fine_idle_seats(0)
        proof = self.bound(root, target, report)
        if proof.limit < target:
            return proof
        self.master.fine_idle_seats(self.fine)
        return self.bound(attrs.evolve(root, prices=proof.prices), target, report)

    def narrowed(self, node: Node, proof: Proof, target: int, room: int) -> Node:
        """The node without the runs and committees that alone lose more than the gap."""
        gap, prices = min(proof.limit - target, 2**61), proof.prices
        earned, incomes = self.runs.incomes(prices, node.live)
        live = node.live & (earned >= incomes[self.runs.who] - gap)
        if gap == 2**61:
            return Node(node.live, node.menus, prices)
        allowed, required = self.runs.cells(live)
        menus: list[Menu] = []
        for stage, menu in enumerate(node.menus):
            offer = attrs.evolve(
                proof.offers[stage], allowed=allowed[stage], required=required[stage]
            )
            few = menu.within(offer, proof.tops[stage] - gap, room)
            menus.append(menu if few is None else few)
        return Node(live, menus, prices)

    def search(
        self, root: Node, target: int, accept: Callable[[sce.Series], int | None], nodes: float
    ) -> bool:
        """Hand series to `accept`, which returns the next target, or None to end the search.

        True if it ran to the end, so that no other series reaches the last target.
        """
        self.master = Master(self.runs, self.size, self.fine, self.control)
        stack, done = [root], 0
        while stack:
            if (done := done + 1) > nodes:
                return False
            node = stack.pop()
            proof = self.bound(node, target)
            if proof.limit < target:
                continue
            serving = self.master.serving()
            required = self.runs.cells(node.live)[1]
            for seated in (serving > 0.5, required):
                if self._legal(seated):
                    raised = accept([np.flatnonzero(stage).tolist() for stage in seated])
                    if raised is None:
                        return False
                    target = max(target, raised)
            if proof.limit < target or (required.sum(axis=1) >= self.size).all():
                continue
            node = self.narrowed(node, proof, target, self.room // 10)
            stack += self._children(node, serving)
        return True

    def _legal(self, seated: Mask) -> bool:
        """Is this a series: full committees, and for each candidate one of their runs?"""
        if (seated.sum(axis=1) != self.size).any():
            return False
        runs, everything = self.runs, np.ones(len(self.runs), dtype=np.bool_)
        held, served = runs.incomes(seated.astype(np.int64), everything)[0], seated.sum(axis=0)
        matches = (held == runs.end - runs.start) & (held == served[runs.who])
        return bool(np.count_nonzero(matches) == runs.shape[0])

    def _children(self, node: Node, serving: NDArray[np.float64]) -> list[Node]:
        """Split on an open cell, the likelier side last. Dear candidates matter most."""
        allowed, required = self.runs.cells(node.live)
        undecided = allowed & ~required
        if not undecided.any():
            return [node]
        dear = node.prices.max(axis=0) - node.prices.max(axis=0).min()
        doubt = serving * (1 - serving) * (dear / max(dear.max(), 1) + 0.1) + 1e-9 * serving
        stage, c = divmod(int(np.where(undecided, doubt, -np.inf).argmax()), serving.shape[1])
        sides = self.runs.split(node.live, stage, c)
        children = [attrs.evolve(node, live=live) for live in sides]
        return children if serving[stage, c] >= 0.3 else children[::-1]
