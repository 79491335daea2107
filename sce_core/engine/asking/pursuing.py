"""Goals in order: each is made as good as it can be, and then held there while the next is."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeAlias

import attrs

from ...base.exact import Quality
from ...base.messages import sentences
from ...base.words import count
from ...model.answers.goals import GoalValue
from ...model.answers.result import Result
from ...model.questions.problem import Problem
from ...model.rules.algorithm import Algorithm
from ...model.rules.records import Series
from ..running.budget import Budget
from ..running.search import Search, any_of, any_series, search
from .criteria import Criterion, Wishes, criteria_of
from .exchanges import Committees
from .inquiry import reaching
from .replanning import Kept, keeping

# Gives a series of a problem that will do, or None and whether it is proved that there is none.
_Ask: TypeAlias = Callable[[Problem, Budget], tuple[Series | None, bool]]


@attrs.define
class Goals:
    """The goals beside the quality, and the bound on each that is proved so far."""

    before: list[Criterion]
    later: list[Criterion]
    bounds: dict[str, int] = attrs.Factory(dict)

    def settle(
        self,
        problem: Problem,
        goals: Sequence[Criterion],
        series: Series,
        ask: _Ask,
        budget: Budget,
    ) -> tuple[Problem, Series]:
        """Each gets half of the time that is left, unless nothing follows it."""
        if sum(goal.value(series) > goal.least for goal in goals) > 1:
            series = budget.spend(partial(_flawless, problem, goals, series, ask, budget))
        for goal in goals:
            followed = goal is not [*self.before, *self.later][-1]
            followed |= goal in self.before and problem.election.voted
            share = budget.part(budget.left / (1 + followed))
            series = budget.spend(partial(self.lowest, problem, goal, series, ask, share))
            problem = budget.spend(partial(goal.held, problem, goal.value(series)))
        return problem, series

    def lowest(
        self, problem: Problem, goal: Criterion, series: Series, ask: _Ask, budget: Budget
    ) -> Series:
        """Gallop up from the least value, which is seldom far off, and then halve."""
        low = self.bounds[goal.name] = goal.least
        stride = 1
        while low < (high := goal.value(series)) and not budget.over:
            most = low + goal.step * min(stride - 1, ((high - low) // goal.step - 1) // 2)
            found, sure = ask(goal.held(problem, most), budget.part(budget.left / 2))
            if found is not None:
                series = found
                continue
            low = most + goal.step
            stride = 2 * stride
            if sure:
                # Premise: a lower value allows fewer series, so one refutation covers all below it.
                self.bounds[goal.name] = low
        return series

    def merit(self, problem: Problem, series: Series) -> dict[str, Any]:
        """Each goal in order, the quality too, with a value of which more is better."""
        before, later = ({g.name: -g.value(series) for g in gs} for gs in (self.before, self.later))
        return before | {"quality": problem.evaluate(series)} | later

    def told(self, result: Result, series: Series, why_open: str = "") -> Result:
        """The result with its goals. It stays optimal only if each of them is proved."""
        goals = [*self.before, *self.later]
        if not (goals and result.committees):
            return result
        values = [GoalValue(g.name, g.value(series), self.bounds.get(g.name)) for g in goals]
        unproved = next((value for value in values if not value.proved), None)
        values.insert(len(self.before), GoalValue("quality", result.quality, result.bound))
        broken = [
            wish for goal in goals if isinstance(goal, Wishes) for wish in goal.broken(series)
        ]
        broken.sort(key=lambda wish: wish.term or 0)
        result = attrs.evolve(result, goals=tuple(values), broken_wishes=tuple(broken))
        if unproved is None:
            return result
        doubt = {
            "changes": f"{count(unproved.value, 'change')} are the fewest",
            "even": "the loads cannot be more even",
            "wishes": "so many wishes must be broken",
        }[unproved.name]
        reason = sentences(f"It is not proved that {doubt}.", why_open)
        return attrs.evolve(result, status="feasible", reason=reason)


def _flawless(
    problem: Problem, goals: Sequence[Criterion], series: Series, ask: _Ask, budget: Budget
) -> Series:
    """One with every goal at its least, or else this series. There often is one."""
    for goal in goals:
        problem = goal.held(problem, goal.least)
    return ask(problem, budget.part(budget.left / 4))[0] or series


def _as_good(quality: Quality, bound: Quality | None) -> _Ask:
    return lambda problem, budget: reaching(problem, quality, budget, bound)


def goals_of(problem: Problem, kept: Kept | None, changes: int | None) -> tuple[Problem, Goals]:
    """A limit on the changes is a constraint, and without one they are a goal."""
    if kept is not None and changes is not None:
        problem = keeping(problem, kept, min(changes, sum(problem.sizes)))
    return problem, Goals(*criteria_of(problem, kept if changes is None else None))


def pursue(
    problem: Problem,
    budget: Budget,
    algorithm: Algorithm | None,
    kept: Kept | None = None,
    changes: int | None = None,
    first: Series | None = None,
) -> tuple[Problem, Search, Goals]:
    """The problem with its goals held, and the search for its quality, which is the algorithm's.

    `first` is a legal series to start from.
    """
    known: list[Series] = [] if kept is None else [[old or () for old in kept]]
    problem, goals = budget.spend(partial(goals_of, problem, kept, changes))
    if goals.before:
        if first is None and (first := any_series(problem, budget).series) is None:
            found = search(problem, budget, algorithm)
            if found.standing.best is None:
                return problem, found, goals
            first = found.standing.best.series
        problem, first = goals.settle(problem, goals.before, first, any_of, budget)
    known += [] if first is None else [first]
    share = budget.part(budget.left / 2) if goals.later else budget
    found = search(problem, share, algorithm, known)
    best = found.standing.best
    if goals.later and best is not None and found.outcome.series is not None:
        level = best.quality if problem.quality is None else problem.quality
        ask = _as_good(level, found.standing.bound)
        problem, series = goals.settle(problem, goals.later, best.series, ask, budget)
        committees = tuple(map(tuple, series))
        found.standing.best = attrs.evolve(
            best, series=committees, quality=problem.evaluate(series)
        )
    return problem, found, goals


def judge(problem: Problem, series: Committees, budget: Budget) -> tuple[Problem, Goals]:
    """Bound each goal where the earlier ones are as in this series.

    Gives the problem in which those before the quality are held so.
    """
    goals = Goals(*criteria_of(problem))
    compared = problem
    for goal in (*goals.before, *goals.later):
        ask = any_of if goal in goals.before else _as_good(problem.evaluate(series), None)
        budget.spend(
            partial(goals.lowest, problem, goal, series, ask, budget.part(budget.left / 2))
        )
        problem = goal.held(problem, goal.value(series))
        compared = problem if goal in goals.before else compared
    return compared, goals
