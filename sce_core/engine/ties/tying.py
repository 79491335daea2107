"""Listing the best series, and telling who is elected in all, some or none of them."""

from collections import deque
from collections.abc import Iterable
from itertools import compress

import attrs

from ...base.exact import Quality
from ...model.answers.result import Result
from ...model.answers.ties import Ties
from ...model.questions.legality import needs_everyone, verify
from ...model.questions.problem import Problem
from ..asking.conditions import avoiding, barring, seating
from ..asking.criteria import criteria_of
from ..asking.exchanges import Committees, exchanges, likely_pairs, members_of, tie_key
from ..asking.inquiry import best_of, reaching
from ..running.budget import Budget
from ..solving import answer, by_ids, result_of, series_in
from .arranging import Arranger

MOST = 100


@attrs.define
class TieTuning:
    """It bears only on how soon a tie is found.

    Attributes:
        exchanges: The work, in rough nanoseconds, that may go into the exchanges of one series.
    """

    exchanges: float = 2e8


TUNING = TieTuning()


def ties_beside(problem: Problem, best: Result, budget: Budget) -> Ties:
    """Go on from the best series that an explanation found, so that the two agree."""
    if any(criteria_of(problem)):
        problem, result = answer(problem, budget)
    else:
        result = result_of(
            problem, best_of(problem, budget, [series_in(problem, best)], best.bound)
        )
    result = attrs.evolve(result, keep=best.keep, changes=best.changes, names=best.names)
    return ties_of(problem, result, budget, MOST)


def ties_of(problem: Problem, result: Result, budget: Budget, most: int) -> Ties:
    """`result` is the answer to `problem`."""
    ids = problem.election.candidates
    if result.status != "optimal":
        none = result.status == "infeasible"
        return Ties(
            result=result,
            series=(result.committees,) * bool(result.committees),
            complete=none,
            never=ids * none,
            unproved=ids * (not none),
        )
    found = _Optima(problem, result.quality, most)
    found.add(series_in(problem, result))
    complete = budget.spend(lambda: found.list_all(budget.part(budget.left / 2)))
    kinds = budget.spend(lambda: found.classified(budget, complete))
    return Ties(
        result=attrs.evolve(
            result,
            tied=True if len(found.listed) > 1 else False if complete else None,
            interrupted=budget.interrupted,
        ),
        series=tuple(by_ids(problem, series) for series in list(found.listed.values())[:most]),
        complete=complete,
        more=len(found.listed) > most,
        **{kind: tuple(ids[c] for c in sorted(people)) for kind, people in kinds.items()},
    )


class _Optima:
    """The optimal series found so far, and who is in any of them and in every one."""

    def __init__(self, problem: Problem, quality: Quality, most: int) -> None:
        self.problem = problem
        self.quality = quality
        self.most = most
        self.listed: dict[object, Committees] = {}
        self.fresh: deque[Committees] = deque()
        self.in_any: set[int] = set()
        self.in_every = set(range(len(problem.election.candidates)))

    @property
    def full(self) -> bool:
        """One more than is wanted shows that the list is cut short."""
        return len(self.listed) > self.most

    def add(self, series: Committees) -> None:
        verify(self.problem, series, self.quality)
        self.in_any |= members_of(series)
        self.in_every &= members_of(series)
        if tie_key(series) not in self.listed:
            self.listed[tie_key(series)] = series
            self.fresh.append(series)

    def _ask(self, problem: Problem, budget: Budget) -> tuple[Committees | None, bool]:
        series, sure = reaching(problem, self.quality, budget, self.quality)
        if series is not None:
            self.add(series)
        return series, sure

    def _exchanged(
        self, series: Committees, pairs: list[tuple[int, int]], budget: Budget
    ) -> Iterable[Committees]:
        return exchanges(self.problem, series, pairs, self.quality, lambda: budget.over)

    def _spread(self, budget: Budget) -> None:
        while self.fresh and not (self.full or budget.over):
            series = self.fresh.popleft()
            pairs = likely_pairs(self.problem, series, TUNING.exchanges)
            for other in self._exchanged(series, pairs, budget):
                self.add(other)
                if self.full:
                    return

    def list_all(self, budget: Budget) -> bool:
        """Find every committee of every optimal series, and then every way to seat those."""
        problem = self.problem
        proved = True
        terms = problem.terms
        if problem.folds:
            # Premise: a legal series is legal backwards, and with no second term in any order.
            terms = 1 if problem.frequency == 1 else (terms + 1) // 2
        for term in compress(range(terms), problem.sizes):
            series: Committees | None = ()
            while series is not None:
                self._spread(budget)
                if self.full or budget.over:
                    return False
                series, sure = self._ask(avoiding(problem, term, self._committees()), budget)
            proved &= sure
        arranger = Arranger(problem, self._committees(), self.quality, lambda: budget.over)
        for other in arranger.series(self.listed):
            self.add(other)
            if self.full:
                return False
        return proved and not budget.over

    def _committees(self) -> list[tuple[int, ...]]:
        return sorted({committee for series in self.listed.values() for committee in series})

    def classified(self, budget: Budget, complete: bool) -> dict[str, set[int]]:
        everyone = set(range(len(self.problem.election.candidates)))
        always = self.in_every
        never = everyone - self.in_any
        if not complete:
            always = self._always(everyone, budget.part(budget.left / 2))
            never = self._never(everyone, budget)
        sometimes = self.in_any - self.in_every
        unproved = everyone - always - never - sometimes
        return {"always": always, "sometimes": sometimes, "never": never, "unproved": unproved}

    def _never(self, everyone: set[int], budget: Budget) -> set[int]:
        series: Committees | None = next(iter(self.listed.values()))
        while series is not None:
            for c in sorted(members_of(series)):
                pairs = [(c, other) for other in sorted(everyone - self.in_any)]
                for other in self._exchanged(series, pairs, budget):
                    self.add(other)
            if not (others := everyone - self.in_any):
                return others
            series, sure = self._ask(seating(self.problem, sorted(others)), budget)
        return others if sure else set()

    def _always(self, everyone: set[int], budget: Budget) -> set[int]:
        if needs_everyone(self.problem):
            return everyone
        always = set()
        first = next(iter(self.listed.values()))
        for c in sorted(self.in_every):
            if c not in self.in_every:
                continue
            pairs = [(c, other) for other in sorted(everyone - members_of(first))]
            if other := next(iter(self._exchanged(first, pairs, budget)), None):
                self.add(other)
            elif self._ask(barring(self.problem, c), budget) == (None, True):
                always.add(c)
        return always
