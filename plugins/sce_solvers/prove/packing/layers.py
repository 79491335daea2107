"""Column generation for one layer of a total: prices, and the bound that they prove."""

import math

import attrs
import numpy as np

import sce_core as sce

from ...instance.utility import Utility
from ...pricing.pricer import Pricer
from ...pricing.query import Columns, Query
from ...shared.arrays import Ints1, Ints2
from ...shared.tuning import PACKING
from .closing import Shortlist
from .master import PackingMaster

# Rounds of column generation at each step of a dive.
_ROUNDS = 10
# Where a full proof of the LP's bound is slow, looser ones come first, in case time runs out.
TOLERANCES = (0.25, 0.13, 0.08, 0.04, 0.02, 0.007, 0.0)


@attrs.frozen(eq=False)
class Proof:
    """No column's value exceeds `top`, so `count` disjoint ones are worth at most `limit`.

    Premise: no price is below 0, and disjoint columns pay each price at most once.
    """

    prices: Ints1
    top: int
    limit: int


class Pricing:
    """The best `count` disjoint committees, each of which counts `weight` times."""

    def __init__(
        self, pricer: Pricer, utility: Utility, count: int, weight: int, control: sce.Control
    ) -> None:
        self.count = count
        self.weight = weight
        self._pricer = pricer
        self._utility = utility
        self._control = control
        self._most = int(utility.worth(np.array([pricer.bound]))[0])
        m = len(pricer.ids)
        self.master = PackingMaster(m, pricer.size, [count], max(self._most, 1))
        self.proof = Proof(np.zeros(m, dtype=np.int64), self._most, count * self._most)
        # What every packing is known to lose against the limit, and the worth of the best known.
        self.floor = self.reached = 0
        # That of the last exact search.
        self.work = 0
        self._rounds = 0
        # A rise in value too small to be worth another round.
        self._noise = utility.step // (64 * count) if utility.exact else utility.slope >> 24

    @property
    def bound(self) -> int:
        total = self.proof.limit - self.floor
        return total - total % self._utility.step

    @property
    def highest_score(self) -> int:
        """The bound as a sum of scores, for a utility that only scales them."""
        return self.bound // self._utility.step

    @property
    def query(self) -> Query:
        return Query.under(self._utility, self.proof.prices)

    def add(self, columns: Columns) -> int:
        if not len(columns):
            return 0
        return self.master.add(columns, 0, self._utility.worth(columns.scores))

    def settle(self, tolerance: float, budget: int, rounds: float) -> tuple[Query, int] | None:
        """Add guessed columns until none gains much. Returns prices and the best known value.

        None if the rounds since the start come to more than so many.
        """
        while self._rounds <= rounds:
            self._rounds += 1
            self._control.checkpoint()
            duals = np.minimum(self.master.solve()[0], self._most)
            query = Query.under(self._utility, np.rint(duals).astype(np.int64))
            top = int(query.values(self.master.support or self.master.columns).max())
            least = top + self._margin(tolerance / 8) + 1
            if not self.add(self._pricer.guess(query, least, self.master.support, budget)):
                return query, int(query.values(self.master.columns).max())
        return None

    def _margin(self, tolerance: float) -> int:
        scores = self.master.support.scores
        share = tolerance * self._utility.slope * int(scores.sum()) / max(len(scores), 1)
        return max(int(share), self._noise)

    def prove(self, tolerance: float, budget: int, rounds: float = math.inf) -> bool:
        """Prove the LP's bound, to within this share of a score. False if a limit came first."""
        utility = self._utility
        while self.bound > self.reached:
            # The slower the last exact search, the more is tried to save the next.
            if not (settled := self.settle(tolerance, 0 if tolerance else self.work // 5, rounds)):
                return False
            query, top = settled
            utility.focus(self.master.support.scores)
            query, total = Query.under(utility, query.prices), query.total
            # A bound that meets a known packing is as good as any lower one.
            enough = (self.reached + utility.step - 1 - total) // self.count
            top = max(top + self._margin(tolerance), enough)
            found = self._pricer.find(query, top + 1, PACKING.batch, budget)
            self.work = found.work
            if found.complete_from is not None:
                best = int(query.values(found.columns).max(initial=found.complete_from - 1))
                if (limit := total + self.count * best) < self.proof.limit:
                    self.proof = Proof(query.prices, best, limit)
            utility.focus(found.columns.scores)
            if not self.add(found.columns):
                return found.complete_from is not None
        return True

    def dive(self, budget: int) -> Ints2:
        """A packing: take the columns that the LP likes best, price the rest anew, and go on."""
        pricer = self._pricer
        utility = self._utility
        taken = list[Ints1]()
        free = np.ones(len(pricer.ids) + 1, dtype=np.bool_)
        pool = self.master.columns
        while (left := self.count - len(taken)) > 0:
            pool = pool[np.asarray(free[pool.members].all(axis=1))]
            master = PackingMaster(len(pricer.ids), pricer.size, [left], max(self._most, 1))
            # An empty column, worth less than any other, keeps the LP feasible.
            empty = Columns(np.full((1, pricer.size), -1), np.zeros(1, dtype=np.int64))
            master.add(empty, 0, np.array([-self._most]))
            fresh = pool
            for _ in range(_ROUNDS):
                self._control.checkpoint()
                if not master.add(fresh, 0, utility.worth(fresh.scores)) and fresh is not pool:
                    break
                prices = np.rint(np.minimum(master.solve()[0], 2 * self._most)).astype(np.int64)
                query = attrs.evolve(Query.under(utility, prices), allowed=free[:-1])
                near = master.support
                top = int(query.values(near).min(initial=self._most)) + self._noise + 1
                fresh = pricer.guess(query, top, near[near.members.max(axis=1) >= 0])
                fresh = (
                    fresh or pricer.find(query, top, PACKING.batch, budget // self.count).columns
                )
            pool, shares = master.columns[1:], master.shares[1:]
            if not shares.any():
                break
            # Columns with more than half a share are disjoint.
            for members in pool.members[np.argsort(-shares)[: max(1, (shares > 0.51).sum())]][
                :left
            ]:
                taken.append(members)
                free[members[members >= 0]] = False
        return np.array(taken + [np.full(pricer.size, -1)] * (self.count - len(taken)))

    def shortlist(self, columns: Columns) -> Shortlist:
        """The columns with their losses, in the units of the whole series."""
        proof, weight = self.proof, self.weight
        # Past this no loss is within any gap, and weighting it could overflow.
        losses = np.minimum(proof.top - self.query.values(columns), 2**61 // weight)
        prices = weight * proof.prices
        return Shortlist(columns, weight * losses, prices, (self.count,), floor=weight * self.floor)
