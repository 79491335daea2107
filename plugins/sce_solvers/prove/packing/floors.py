"""Are there disjoint committees that reach given floors, in one layer or in both?"""

import itertools
from collections import Counter
from collections.abc import Callable, Sequence
from operator import ge, le
from typing import TypeAlias

import attrs
import numpy as np

import sce_core as sce

from ...instance.rows import meets
from ...pricing.listed import best_of
from ...pricing.pricer import Pricer
from ...pricing.query import Columns, Found, Query
from ...shared.arrays import Bools1, Ints2
from ...shared.tuning import PACKING
from ...shared.work import MILLISECOND
from .closing import Closed, Closer, Shortlist
from .master import PackingMaster

# The score that each committee of a layer must reach, in rising order.
Floors: TypeAlias = tuple[int, ...]
# The work for each search in the first round of packing questions.
FIRST_BUDGET = 10 * MILLISECOND


@attrs.frozen(eq=False)
class Answer:
    """Packings, a proof that there are none, or neither if the budget ran out.

    For one layer, `whole` says that the shortlist has every column of every such packing.
    """

    packings: Sequence[Ints2] = ()
    refuted: bool = False
    shortlist: Shortlist | None = None
    whole: bool = False
    budget: int = 0


@attrs.frozen(eq=False)
class _Costs:
    """At these prices a committee of kind i costs at least `costs[i]`, if `complete`."""

    queries: list[Query]
    costs: list[int]
    complete: bool


class Packer:
    """Prices the candidates so that a committee that reaches its floor costs about one unit.

    Premise: disjoint committees pay each price at most once. So there are none if their least
    costs add up to more than all prices, and otherwise the excess is the gap within which they lie.
    """

    def __init__(
        self, pricer: Pricer, control: sce.Control, stuck: Callable[[int], object] | None = None
    ) -> None:
        """`stuck` hears the work of each exact cover that ends with no answer."""
        self._pricer = pricer
        self._control = control
        self._cheapest = Closer(control)
        self._stuck = stuck
        # That of the last exact search. The slower it was, the more is tried to save the next.
        self._work = 0
        self._pool = Columns.none(pricer.size)
        self._answers: dict[Floors, Answer] = {}
        self._refuted: list[Floors] = []
        # By number of committees: some floors, and all the columns of the packings that reach them.
        self._narrowed: dict[int, tuple[Floors, Columns]] = {}

    def decide(self, floors: Sequence[Floors], near: Sequence[Columns], budget: int) -> Answer:
        """`near` has a packing for each layer, or nothing, to start from.

        Of floors that differ, the caller knows that no packing that matters exceeds a lower one.
        An answer with one packing for two layers says that the second can repeat the first.
        """
        answers = []
        for i, own in enumerate(floors):
            answers.append(answer := self._layer(own, near[i : i + 1], budget))
            if answer.refuted or len(floors) == 1:
                return answer
            if not i and answer.packings and all(map(ge, own[1:], floors[1])):
                return answer
        lists = [answer.shortlist for answer in answers if answer.shortlist]
        gap = sum(each.most for each in lists)
        if len(lists) < len(floors):
            return Answer()
        choice = self._any(lists, gap, budget)
        # Premise: finding nothing proves something only if both lists are whole.
        complete = choice.complete and all(answer.whole for answer in answers)
        packings = [packing.members for packing in choice.packings]
        return Answer(packings, refuted=complete and not packings)

    def _any(self, lists: Sequence[Shortlist], gap: int, budget: int) -> Closed:
        choice = self._cheapest(lists, gap, gap + 1, budget)
        if self._stuck and not (choice.complete or choice.packings):
            self._stuck(choice.work)
        return choice

    def highest(self, answer: Answer, budget: int) -> Ints2:
        """The packing with the best worst score that is quickly found in an answer's shortlist."""
        shortlist = answer.shortlist
        packing = answer.packings[0]
        if shortlist is None or len(shortlist.counts) > 1:
            return packing
        scores = shortlist.columns.scores
        levels = np.sort(scores[scores > self._pricer.rate(packing).scores.min()])
        while len(levels):
            place = len(levels) // 4
            fewer = shortlist.only(scores >= levels[place])
            choice = self._cheapest([fewer], fewer.most, fewer.most + 1, budget)
            if choice.packings:
                packing = choice.packings[0].members
                levels = levels[levels > choice.packings[0].scores.min()]
            else:
                levels = levels[levels < levels[place]]
        return packing

    def _layer(self, floors: Floors, near: Sequence[Columns], budget: int) -> Answer:
        # Premise: floors that are out of reach stay so when they rise.
        if not all(map(le, itertools.accumulate(floors), self._pricer.caps(len(floors)))) or any(
            len(low) == len(floors) and all(map(ge, floors, low)) for low in self._refuted
        ):
            return Answer(refuted=True)
        known = self._answers.pop(floors, None)
        if not known or not (known.refuted or known.whole or known.budget >= budget):
            known = self._search(floors, near, budget)
        elif not known.refuted and not known.packings and known.budget < budget:
            known = self._cover(known.shortlist, known.whole, budget)
        if len(self._answers) >= 8:
            del self._answers[next(iter(self._answers))]
        self._answers[floors] = known
        return known

    def _search(self, floors: Floors, near: Sequence[Columns], budget: int) -> Answer:
        levels, counts = zip(*Counter(floors).items(), strict=True)
        low, columns = self._narrowed.get(len(floors), (floors, None))
        within = columns if all(map(ge, floors, low)) else None
        master = PackingMaster(len(self._pricer.ids), self._pricer.size, counts)
        proof = self._price(master, levels, counts, near, within, budget)
        gap = proof.queries[0].total - sum(n * c for n, c in zip(counts, proof.costs, strict=True))
        if gap < 0:
            self._refuted += [floors] * proof.complete
            return Answer(refuted=proof.complete, budget=budget)
        parts = []
        whole = proof.complete
        capacity = max(PACKING.floor_list, budget // PACKING.column)
        for kind, (query, cost) in enumerate(zip(proof.queries, proof.costs, strict=True)):
            columns = master.columns[master.kinds == kind]
            if proof.complete:
                found = self._find(within, query, -cost - gap, capacity, budget)
                whole &= found.complete_from is not None and found.complete_from <= -cost - gap
                columns = Columns.distinct(found.columns, columns)
            parts.append(columns[query.values(columns) >= -cost - gap])
        if whole and all(part.members.min(initial=0) >= 0 for part in parts):
            # Premise: no column was cut short at its floor, so these serve for higher floors too.
            self._narrowed[len(floors)] = floors, Columns.distinct(*parts)
        # Premise: the lower floors are the scores of a best series, so nothing exceeds them.
        for kind, level in enumerate(levels[:-1]):
            parts[kind] = parts[kind][parts[kind].scores == level]
        kinds = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
        columns = Columns(
            np.concatenate([part.members for part in parts]),
            np.concatenate([part.scores for part in parts]),
        )
        losses = np.maximum(-proof.queries[0].values(columns) - np.array(proof.costs)[kinds], 0)
        prices = proof.queries[0].prices
        shortlist = Shortlist(columns, losses, prices, counts, kinds=kinds, most=gap)
        for start in near:
            if all(map(ge, np.sort(start.scores), floors)) and self._meets_rows(start).all():
                return Answer([start.members], False, shortlist, whole, budget)
        return self._cover(shortlist, whole, budget)

    def _meets_rows(self, columns: Columns) -> Bools1:
        return meets(self._pricer.rows, columns.members)

    def _cover(self, shortlist: Shortlist | None, whole: bool, budget: int) -> Answer:
        assert shortlist is not None
        choice = self._any([shortlist], shortlist.most, budget)
        packings = [packing.members for packing in choice.packings]
        # Premise: finding nothing proves something only if the list is whole.
        refuted = whole and choice.complete and not packings
        return Answer(packings, refuted, None if refuted else shortlist, whole, budget)

    def _find(
        self, within: Columns | None, query: Query, threshold: int, capacity: int, budget: int
    ) -> Found:
        if within is None:
            return self._pricer.find(query, threshold, capacity, budget)
        return best_of(within, query, threshold, capacity)

    def _price(
        self,
        master: PackingMaster,
        levels: Sequence[int],
        counts: Sequence[int],
        near: Sequence[Columns],
        within: Columns | None,
        budget: int,
    ) -> _Costs:
        """Column generation, over all committees or those `within` a list."""
        pricer = self._pricer
        count = sum(counts)
        dearest = count if len(counts) > 1 else 1
        unit = 2**56 // (len(pricer.ids) * dearest)
        for columns in (self._pool, *near) if within is None else ():
            valid = self._meets_rows(columns)
            for kind, level in enumerate(levels):
                master.add(columns[valid & (columns.scores >= level)], kind)
        cut = 0
        hint = unit // max(levels[-1], 1) + 1
        for turn in itertools.count():
            self._control.checkpoint()
            shares, duals = master.solve()
            # Only an LP that has failed gives more, and its prices would overflow.
            duals = np.minimum(duals, dearest)
            prices = np.rint(np.minimum(shares, duals.max()) * unit).astype(np.int64)
            if turn % 4 == 1 and within is None and master.support:
                rate = pricer.rate_of_exchange(prices, master.support)
                hint = int(max(rate, unit / max(8 * levels[-1], 1))) + 1 if rate else hint
            queries = [Query(prices, 0, least=level, hint=hint) for level in levels]
            # Costs that add up to just more than all prices are enough for a refutation.
            share = min((queries[0].total + 1) / (count * unit) * (1 + 1e-9), 1 - 1e-4)
            costs = [int(dual * unit * share) + (dual > 0) for dual in duals.tolist()]
            open_kinds = [kind for kind, cost in enumerate(costs) if cost]
            added = 0
            complete = True
            for kind in open_kinds if within is None else ():
                own = master.support[master.support_kinds == kind]
                for starts in [own] if len(own) else near:
                    guessed = pricer.guess(queries[kind], 1 - costs[kind], starts, self._work // 5)
                    added += master.add(guessed, kind)
            if added:
                continue
            for kind in open_kinds:
                found = self._find(within, queries[kind], 1 - costs[kind], PACKING.batch, budget)
                complete = complete and found.complete_from is not None
                self._work = found.work
                costs[kind] = -int(queries[kind].values(found.columns).max(initial=-costs[kind]))
                added += master.add(found.columns, kind)
            needed = sum(n * cost for n, cost in zip(counts, costs, strict=True))
            # Searches that are cut short prove nothing, and only a few pay for their columns.
            cut += not complete
            if not added or cut > 2 or (complete and queries[0].total < needed):
                break
        if within is None:
            # The cheapest columns are a start at the next floors.
            order = np.argsort(-queries[0].values(master.columns), kind="stable")
            keep = 4 * len(master.support)
            cheap = master.support, master.columns[order[:keep]], self._pool
            self._pool = Columns.distinct(*cheap)[: 3 * keep + 100]
        return _Costs(queries, costs, complete)
