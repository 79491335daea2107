"""Explaining a series by the answers to questions that differ from its own in one thing."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import attrs
import numpy as np

from ...base.exact import Number, ratio
from ...base.messages import sentences
from ...model.answers.explanation import Alternative, Explanation, Why
from ...model.answers.representation import fates, judged_on, representation_of
from ...model.answers.result import Result
from ...model.elections.ballots import added_up
from ...model.questions.problem import Problem
from ...model.rules.aggregator import Aggregator
from ...model.rules.records import Committee
from ..asking.conditions import barring, seating
from ..asking.conflicts import forbidding
from ..asking.exchanges import Committees, cost_of_pair, exchanges, members_of
from ..asking.inquiry import best_of
from ..asking.pursuing import judge
from ..running.budget import Budget
from ..running.control import Standing
from ..running.search import Search
from ..solving import result_of
from . import wording
from .costs import costs

_LOSERS = 3
# The work, in rough nanoseconds, that may go into a first series for one side question.
_START = 3e8


def explanation_of(
    problem: Problem, series: Committees, asked: Sequence[int], budget: Budget, **told: Any
) -> Explanation:
    """A saved claim of optimality is not believed: the question is solved again first.

    `told` are fields of the result that the problem does not hold, such as `keep`.
    It is compared with the series that do as well on the goals before the quality.
    """
    problem, goals = judge(problem, series, budget.part(budget.left / 3))
    found = best_of(problem, budget.part(budget.left / (1 + (len(asked) or 2))), [series])
    own = Standing(problem, bound=found.standing.bound)
    own.consider([series])
    result, best = result_of(problem, attrs.evolve(found, standing=own)), result_of(problem, found)
    result, best = (attrs.evolve(each, **told) for each in (result, best))
    if result.quality != best.quality:
        result = attrs.evolve(result, reason="")
    result = attrs.evolve(
        goals.told(result, series), representation=representation_of(problem, series)
    )
    best = (
        goals.told(best, series)
        if result.quality == best.quality
        else attrs.evolve(best, status="feasible" if result.goals else best.status)
    )
    side = _SideQuestions(problem, series, found)
    explanation = Explanation(result=result, best=best)
    still_open = False
    if asked:
        ids = problem.election.candidates
        whys = {}
        for done, c in enumerate(asked):
            share = budget.part(budget.left / (len(asked) - done))
            whys[ids[c]] = budget.spend(partial(side.why, c, result, share))
        explanation = attrs.evolve(explanation, candidates=whys)
    else:
        seated = list(zip(problem.by_term, series, strict=True))
        adds = {(own, w): _adds(own, w) if own else {} for own, w in set(seated)}
        util = budget.spend(lambda: _under_util(problem, series, budget.part(budget.left / 4)))
        losers, still_open = budget.spend(lambda: side.losers(budget.part(budget.left / 2)))
        explanation = attrs.evolve(
            explanation,
            adds=(*[{}] * len(problem.history), *map(adds.__getitem__, seated)),
            losers=tuple(losers),
            util=util,
            unrepresented=_unrepresented(problem, series),
            costs=tuple(budget.spend(lambda: costs(problem, side.best, budget))),
        )
    return attrs.evolve(explanation, sections=wording.sections(problem, explanation, still_open))


def _under_util(problem: Problem, series: Committees, budget: Budget) -> Result | None:
    """Of those with the best total, the series itself is taken if it is one."""
    if problem.aggregator.kind == "total" or not problem.election.voted:
        return None
    plain = attrs.evolve(problem, aggregator=Aggregator("util", sum, kind="total"))
    found = best_of(plain, budget, [series])
    best = found.standing.best
    if best is not None and best.quality == plain.evaluate(series):
        found.standing.best = best = attrs.evolve(best, series=series)
    voters = representation_of(plain, best.series if best else ())
    return attrs.evolve(result_of(plain, found), representation=voters)


class _SideQuestions:
    """Each narrows the problem, so the problem's own bound holds for it."""

    def __init__(self, problem: Problem, series: Committees, found: Search) -> None:
        assert found.standing.best is not None
        self.problem = problem
        self.series = series
        self.best = found.standing.best.series
        self.bound = found.standing.bound

    def _best(self, narrow: Problem, pairs: list[tuple[int, int]], budget: Budget) -> Search:
        pairs = pairs[: int(_START // cost_of_pair(narrow))]
        known = [self.series, self.best]
        if pairs:
            start = next(exchanges(narrow, self.series, pairs, None, lambda: budget.over), None)
            known += [start] if start else []
        return best_of(narrow, budget, known, self.bound)

    def _result(
        self,
        narrow: Callable[[Problem], Problem],
        pairs: list[tuple[int, int]],
        lead: str,
        budget: Budget,
    ) -> Result:
        narrowed = narrow(self.problem)
        result = result_of(narrowed, self._best(narrowed, pairs, budget))
        if result.status != "infeasible":
            return result
        wishes, reason = forbidding(self.problem, narrow, budget)
        return attrs.evolve(result, reason=sentences(lead, reason), conflict=tuple(wishes))

    def why(self, c: int, result: Result, budget: Budget) -> Why:
        problem = self.problem
        members = members_of(self.series)
        key = problem.election.candidates[c]
        name = problem.name(c)
        elected = c in members
        others = set(range(len(problem.election.candidates))) - members if elected else members
        pairs = [(c, other) for other in sorted(others)]
        # The side that the series itself is on needs no search if that is proved best.
        share = 1 if result.status == "optimal" else 2
        with_them = self._result(
            lambda p: seating(p, [c]),
            [] if elected else pairs,
            f"No series can seat {name}.",
            budget.part(budget.left / share),
        )
        without_them = self._result(
            lambda p: barring(p, c), pairs * elected, f"No series can do without {name}.", budget
        )
        seats = [Counter(k for w in r.committees for k in w) for r in (with_them, without_them)]
        gives_way = tuple(seats[1] - seats[0]) if all(seats) else ()
        words = wording.why(problem, key, result, with_them, without_them, gives_way)
        return Why(
            with_them=with_them,
            without_them=without_them,
            other=without_them if elected else with_them,
            gives_way=gives_way,
            sentences=tuple(words),
        )

    def losers(self, budget: Budget) -> tuple[list[Alternative], bool]:
        """The nearest, and whether others may be nearer.

        The best series that seats any of those left is the best for each of them that it seats.
        """
        problem = self.problem
        members = members_of(self.series)
        left = set(range(len(problem.election.candidates))) - members
        losers: list[Alternative] = []
        while left and len(losers) < _LOSERS:
            pairs = [(c, member) for c in sorted(left) for member in sorted(members)]
            share = budget.part(budget.left / (_LOSERS - len(losers)))
            narrowed = seating(problem, sorted(left))
            found = self._best(narrowed, pairs, share)
            if (best := found.standing.best) is None:
                return losers, not found.refuted
            for c in sorted(left & members_of(best.series)):
                left.remove(c)
                losers.append(
                    Alternative(
                        subject=problem.name(c),
                        candidate=problem.election.candidates[c],
                        quality=best.quality,
                        bound=found.standing.bound,
                    )
                )
        return losers, not all(loser.proved for loser in losers)


def _adds(problem: Problem, committee: Committee) -> dict[str, Number]:
    """A form can rate an empty seat. An opaque score is defined on full committees alone."""
    form = problem.form
    ids = problem.election.candidates
    outsiders = [c for c in range(len(ids)) if c not in committee]
    adds = {}
    for member in committee:
        rest = [c for c in committee if c != member]
        if form is None:
            without = min(problem.rate([*rest, c]) for c in [*outsiders, member])
        else:
            without = ratio(form.evaluate(np.array([rest])).item(), form.denominator) if rest else 0
        adds[ids[member]] = problem.rate(committee) - without
    return adds


def _unrepresented(problem: Problem, series: Committees) -> tuple[tuple[int, tuple[str, ...]], ...]:
    election = judged_on(problem)
    entries = election._entries
    ballots = Counter[tuple[str, ...]]()
    missed = (fates(problem, series)[0] == 0) & election.voted
    numbers = added_up(entries.ballot, entries.weights * missed, len(election.weights))
    for ballot in np.flatnonzero(numbers).tolist():
        if election.kind == "approval":
            chosen = election.approvals[ballot]
        else:
            places = election.positions[ballot]
            chosen = (places == places.min()) & (places < len(places))
        ids = tuple(election.candidates[c] for c in np.flatnonzero(chosen))
        ballots[ids] += int(numbers[ballot])
    return tuple((voters, ids) for ids, voters in ballots.most_common())
