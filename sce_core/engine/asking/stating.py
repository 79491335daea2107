"""A question with several goals as a problem with one objective, for another solver."""

import warnings
from functools import partial
from typing import NamedTuple

from ...base.errors import SceWarning
from ...base.words import listing
from ...model.questions.problem import Problem
from ..running.budget import Budget
from ..running.search import any_of
from .conditions import allowing
from .criteria import Criterion
from .pursuing import Goals

_MEANINGS = {
    "changes": "the seats that change",
    "even": "the sum of the squared loads",
    "wishes": "the wishes that are broken",
}


class Statement(NamedTuple):
    """The first arguments of `Format.model`."""

    problem: Problem
    notes: list[str]
    goal: tuple[int, list[int]] | None


def earlier(problem: Problem, goals: Goals) -> list[Criterion]:
    """The goals that come before the objective."""
    return goals.before if problem.election.voted else [*goals.before, *goals.later][:-1]


def aimed(problem: Problem, goals: Goals) -> Statement:
    """The objective is the quality or, with no ballots, the last goal."""
    if problem.election.voted:
        later = listing(goal.name for goal in goals.later)
        note = f"Goals after the quality only break its ties, and are left out: {later}."
        notes = ["The objective is the quality.", *[note] * bool(goals.later)]
        return Statement(problem, notes, None)
    prices = [0] * len(problem.allowances)
    if not (every := [*goals.before, *goals.later]):
        note = "With no ballots and no goal the objective is 0: any legal series will do."
        return Statement(problem, [note], (0, prices))
    last = every[-1]
    constant, parts = last.priced(problem)
    for price, allowance in parts:
        problem = allowing(problem, last.name, allowance, "")
        prices.append(price)
    return Statement(problem, [f"The objective is {_named(last)}."], (constant, prices))


def held(problem: Problem, goals: list[Criterion], budget: Budget) -> tuple[Problem, list[str]]:
    """Hold each goal at the least value that is found, and say what is proved of it."""
    series, impossible = budget.spend(partial(any_of, problem, budget))
    if series is None:
        names = listing(goal.name for goal in goals)
        if impossible:
            return problem, [f"No series is legal, so there is no value to hold {names} at."]
        words = f"No series was found, so these earlier goals are NOT held: {names}."
        return problem, [_doubted(words)]
    pursued = Goals(goals, [])
    problem, series = pursued.settle(problem, goals, series, any_of, budget)
    notes: list[str] = []
    for goal in goals:
        value, bound = goal.value(series), pursued.bounds[goal.name]
        words = f"{'Then t' if notes else 'T'}he goal {_named(goal)} is held at {value}, which is"
        if value == bound:
            notes.append(f"{words} proved least{' with those before it held' * bool(notes)}.")
        else:
            notes.append(_doubted(f"{words} NOT proved least: it may be as low as {bound}."))
    return problem, notes


def _named(goal: Criterion) -> str:
    return f"{goal.name} ({_MEANINGS[goal.name]})"


def _doubted(words: str) -> str:
    words += " So the optimum may not be that of the question."
    warnings.warn(words, SceWarning, stacklevel=2)
    return words
