"""The best total: price each layer of the fold, then search the columns within the gap."""

import contextlib
import math
import random

import attrs
import numpy as np

import sce_core as sce

from ...improve.incumbent import Incumbent
from ...instance.goal import Goal
from ...instance.rows import meets
from ...instance.utility import Curved, utility_of
from ...pricing.query import Columns
from ...shared.arrays import Ints1
from ...shared.tuning import PACKING, PRICING
from ...shared.work import MILLISECOND, UNLIMITED
from . import neighbourhood
from .chains import Finished, Unfillable, annealed, offer_packings, tighten_evenly
from .closing import Closer, Shortlist, profile
from .layers import TOLERANCES, Pricing

_QUICK = 50 * MILLISECOND


@attrs.frozen
class _List:
    """Columns, among them all whose value is within `reach` of the top."""

    columns: Columns
    reach: int


class Total:
    """No series that is worth finding has a total below `needed`, or above `ceiling`."""

    def __init__(self, best: Incumbent) -> None:
        self.best = best
        self.problem = best.stages.problem
        self.control = control = best.control
        (self.pricer,) = best.pricers
        self.utility = utility = utility_of(best.objective, self.pricer.bound)
        self.goal = Goal.of(best.stages, utility)
        # Premise: every worth is a multiple of the utility's step.
        self.step = utility.step * math.gcd(*utility.weights.tolist())
        self.first = best.chain
        self.layers: list[Pricing] = []
        self.needed = 0
        self.ceiling = UNLIMITED
        if self.problem.quality is not None:
            self.needed = utility.total_at(utility.merit(self.problem.quality))
        # Scores whose rounded total is high enough, but whose exact merit is not.
        self.seen: list[Ints1] = []
        self.rng = random.Random(control.seed)
        # The work of the last search of both layers together.
        self.work = 0
        self.cheapest = Closer(control)

    def run(self) -> None:
        """Work, from a first series, until the control stops it or the answer is `Finished`."""
        self._start()
        rounds = PACKING.rounds / self.pricer.size**2
        quick = all(self._prove(layer, 0.0, _QUICK, rounds) for layer in self.layers)
        if not quick:
            self._anneal(_QUICK)
            if self.pricer.size < PRICING.large and all(own.work < _QUICK for own in self.layers):
                quick = all(self._prove(layer, 0.0, _QUICK) for layer in self.layers)
        if not quick:
            tighten_evenly(self.best, sharp=True)
            for tolerance in TOLERANCES:
                for layer in self.layers:
                    self._prove(layer, tolerance, UNLIMITED)
                self._anneal(max(_QUICK // 4, sum(layer.work for layer in self.layers) // 2))
        capacity = PACKING.short_list if quick else PACKING.long_list
        budget = 50 * MILLISECOND
        lists = [_List(Columns.none(self.pricer.size), -1) for _ in self.layers]
        self._list(capacity, lists)
        dived = False
        while True:
            too_short = self._close(lists, budget)
            if PACKING.heuristics:
                if not dived and budget > 100 * MILLISECOND:
                    dived = True
                    self._dive(budget)
                self._anneal(budget // 16)
                self._search_neighbours(budget // 8)
            if too_short and self._worth_listing(capacity, lists, budget):
                capacity *= 6
                self._list(capacity, lists)
            budget = min((3 if too_short else 8) * budget, UNLIMITED)

    def _start(self) -> None:
        best, utility = self.best, self.utility
        tighten_evenly(best)
        utility.focus(best.chain.scores)
        best.offer(annealed(best, best.chain.members, self.goal, MILLISECOND // 2))
        self.layers = [
            Pricing(self.pricer, utility, layer.count, weight, self.control)
            for layer, weight in zip(best.stages.layers, utility.weights.tolist(), strict=False)
        ]
        self._learn(self.first)
        self._learn(best.chain)

    def _learn(self, chain: Columns) -> None:
        """Take note of a chain that has been offered."""
        if chain.scores.min() >= self.utility.least:
            for i, layer in enumerate(self.layers):
                own = chain[i :: len(self.layers)]
                layer.add(own)
                layer.reached = max(layer.reached, int(self.utility.worth(own.scores).sum()))
        self._need(self.utility.total_above(self.utility.merit(self.best.quality)))

    def _need(self, total: int) -> None:
        self.needed = max(self.needed, total)
        self.needed += -self.needed % self.step
        self._tighten(self.ceiling)

    def _take(self, packings: list[Columns]) -> None:
        self._learn(offer_packings(self.best, [packing.members for packing in packings]))

    def _tighten(self, total: int) -> None:
        if total < self.ceiling:
            self.ceiling = total - total % self.step
            self.best.tighten(self.utility.quality_within(self.ceiling))
        if self.ceiling < self.needed:
            if self.problem.quality is None:
                self.best.tighten(self.best.quality)
            raise Finished(sce.Outcome(proved=True))

    def _tighten_by_layers(self) -> None:
        self._tighten(sum(layer.weight * layer.bound for layer in self.layers))

    def _anneal(self, budget: int) -> None:
        """From the best chain and, as annealing seldom leaves a deep valley, from the first."""
        for chain in (self.best.chain, self.first):
            improved = annealed(self.best, chain.members, self.goal, budget // 2)
            self._learn(self.best.offer(improved))

    def _dive(self, budget: int) -> None:
        packing = self.layers[0].dive(budget // 8)
        with contextlib.suppress(Unfillable):
            if meets(self.pricer.rows, packing).all():
                self._learn(offer_packings(self.best, [packing]))

    def _search_neighbours(self, budget: int) -> None:
        """Choose stretches of the chain anew. An attempt that succeeds is free."""
        attempts = budget // neighbourhood.BUDGET
        best = self.best
        while attempts > 0:
            before = best.merit
            limits = (self._gap, self.step, self.rng, self.control)
            found = neighbourhood.best_neighbour(
                self.pricer, self.layers, best.chain.members, *limits
            )
            with contextlib.suppress(Unfillable):
                if found:
                    self._take(found)
            attempts -= best.merit == before

    def _prove(
        self, layer: Pricing, tolerance: float, budget: int, rounds: float = math.inf
    ) -> bool:
        if layer is not self.layers[0] and len(layer.master.columns) < 10 + layer.count:
            layer.add(self.layers[0].master.support)
        done = layer.prove(tolerance, budget, rounds)
        self._tighten_by_layers()
        return done

    @property
    def _limit(self) -> int:
        return sum(layer.weight * layer.proof.limit for layer in self.layers)

    @property
    def _gap(self) -> int:
        """The most that a series worth finding can lose against the limit."""
        return self._limit - self.needed

    def _room(self, layer: Pricing) -> int:
        """The most that one of its columns can lose."""
        others = sum(other.weight * other.floor for other in self.layers if other is not layer)
        return (self._gap - others) // layer.weight

    def _worth_listing(self, capacity: int, lists: list[_List], budget: int) -> bool:
        """A list that may take gigabytes waits for minutes of work, unless a proof is near."""
        pairs = zip(self.layers, lists, strict=True)
        near = all(2 * listed.reach >= self._room(layer) for layer, listed in pairs)
        return near or capacity < PACKING.huge_list or budget > capacity * MILLISECOND

    def _list(self, capacity: int, lists: list[_List]) -> None:
        """Replace the lists by the `capacity` best columns of each layer, of those in the gap."""
        for i, layer in enumerate(self.layers):
            top, query = layer.proof.top, layer.query
            room = self._room(layer)
            if lists[i].columns and lists[i].reach >= room:
                continue
            if len(lists[i].columns) > 2000:
                # A far threshold would churn through many more columns than can be kept.
                room = min(room, 2 * max(lists[i].reach, 0) + self.utility.slope)
            lists[i] = _List(Columns.none(self.pricer.size), -1)
            found = self.pricer.find(query, top - room, capacity, UNLIMITED)
            assert found.complete_from is not None
            if len(found.columns) < PACKING.huge_list:
                columns = Columns.distinct(found.columns, layer.master.columns)
            else:
                narrow = found.columns.members.astype(np.min_scalar_type(-len(self.pricer.ids)))
                columns = Columns(narrow, found.columns.scores)
            lists[i] = _List(columns, top - found.complete_from)

    def _skip_ties(self, lists: list[_List], budget: int) -> None:
        """Need the next merit that the listed scores can make, which rules out all ties at once.

        Premise: each list holds every column that a series worth finding can have.
        """
        utility = self.utility
        stages = []
        if not isinstance(utility, Curved) or self.ceiling - self.needed > utility.slope // 256:
            return
        for layer, listed in zip(self.layers, lists, strict=True):
            if listed.reach < (room := self._room(layer)):
                return
            within = layer.query.values(listed.columns) >= layer.proof.top - room
            scores = sorted({*listed.columns.scores[within].tolist()})
            stages += [(scores, layer.weight)] * layer.count
        merit = utility.successor(utility.merit(self.best.quality), stages, budget // 2000)
        if merit is not None:
            self._need(self.ceiling + 1 if isinstance(merit, float) else utility.total_at(merit))

    def _close(self, lists: list[_List], budget: int) -> bool:
        """Rule out ever wider bands below the bound. True if it is the lists that ran out."""
        self._skip_ties(lists, budget)
        pairs = list(zip(self.layers, lists, strict=True))
        for layer, listed in pairs if len(pairs) > 1 else ():
            self._close_alone(layer, listed, budget)
        shortlists = [layer.shortlist(listed.columns) for layer, listed in pairs]
        floors = sum(each.floor for each in shortlists)
        covered = min(
            layer.weight * (listed.reach + 1 - layer.floor) - 1 + floors for layer, listed in pairs
        )
        # Premise: a series that loses no more than is `covered` has only listed columns.
        complete = True
        step = self.step
        while complete and (known := self._limit - self.ceiling) <= covered:
            gap = min(self._gap, covered, self._wider(known, self.work))
            choice = self.cheapest(shortlists, gap, step, budget, self.seen)
            self.work, complete = choice.work, choice.complete
            if choice.packings:
                self._take(choice.packings)
                # Premise: the best series is now at least as good as any with these scores.
                self.seen.append(profile([packing.scores for packing in choice.packings]))
            if complete:
                self._tighten(self._limit - (choice.loss if choice.packings else gap + 1))
            if choice.packings:
                self._skip_ties(lists, budget)
        if PACKING.heuristics:
            self._look_further(shortlists, budget // 32)
        return complete

    def _look_further(self, shortlists: list[Shortlist], budget: int) -> None:
        """A look past the band proves nothing, but a series found there narrows the gap."""
        shortlists = [each.best(max(20_000, budget // 1500)) for each in shortlists]
        wider = 2 * (self._limit - self.ceiling) + self.utility.slope
        for gap in sorted({min(self._gap, wider), self._gap}):
            choice = self.cheapest(shortlists, gap, self.step, budget, self.seen)
            if choice.packings:
                with contextlib.suppress(Unfillable):
                    self._take(choice.packings)
                break

    def _close_alone(self, layer: Pricing, listed: _List, budget: int) -> None:
        """Raise a layer's floor: what it loses even when it need not fit the other."""
        limit = layer.proof.limit
        weight = layer.weight
        step = self.utility.step
        work = 0
        while layer.bound > layer.reached:
            known = limit - layer.bound
            gap = min(listed.reach, self._wider(known, work), limit - layer.reached - step)
            if gap < known:
                return
            shortlist = layer.shortlist(listed.columns)
            choice = self.cheapest([shortlist], weight * gap, weight * step, budget)
            if choice.packings:
                layer.reached = max(layer.reached, limit - choice.loss // weight)
                with contextlib.suppress(Unfillable):
                    if layer is self.layers[0]:
                        self._take(choice.packings)
            if not choice.complete:
                return
            layer.floor = limit - max(layer.reached, (limit - gap - 1) // step * step)
            work = choice.work
            self._tighten_by_layers()

    def _wider(self, gap: int, work: int) -> int:
        """The next gap. The work grows steeply with it, so steps shrink once a search is felt."""
        if work < MILLISECOND // 10:
            return max(3 * gap, 0 if self.utility.exact else self.utility.slope // 256)
        return gap + gap // (2 if work < 10 * MILLISECOND else 4 if work < 200 * MILLISECOND else 7)
