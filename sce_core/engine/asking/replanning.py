"""Planning again: a schedule to keep is a constraint on the number of seats that change."""

from collections.abc import Sequence
from functools import partial
from typing import TypeAlias

import attrs

from ...base.messages import joined, option
from ...base.words import count
from ...model.questions.problem import Problem
from ...model.rules.algorithm import Algorithm
from ...model.rules.constraint import LinearRow
from ...model.rules.records import Committee, Series
from ..running.budget import Budget
from ..running.search import Search, any_series, search
from .conditions import narrowed

# For each term, who is to stay: perhaps not a full committee. None for a term that is new.
Kept: TypeAlias = Sequence[Committee | None]
# The same by id, as a result holds it, with those who have since withdrawn.
Keep: TypeAlias = tuple[tuple[str, ...] | None, ...]


def places_of(problem: Problem, keep: Keep) -> Kept:
    """The seats of someone who has withdrawn are empty."""
    election = problem.election

    def places(ids: Sequence[str]) -> Committee:
        return tuple(sorted(election.find(key) for key in ids if not election.has_withdrawn(key)))

    return [None if old is None else places(old) for old in keep]


def changes_in(series: Series, kept: Kept) -> int:
    """The seats whose holder differs."""
    pairs = zip(series, kept, strict=True)
    return sum(len(set(new).difference(old)) for new, old in pairs if old is not None)


def keeping(problem: Problem, kept: Kept, most: int) -> Problem:
    """The problem with at most so many changes."""
    seats = [(c, term) for term, old in enumerate(kept) for c in old or ()]
    filled = problem.size * sum(old is not None for old in kept)
    row = LinearRow(seats, least=max(filled - most, 0))
    words = f"there {'is' if most == 1 else 'are'} at most {count(most, 'change')}"
    return narrowed(
        problem, "keep", "series", [row], joined([words, option("changes", aside=True)])
    )


def replan(
    problem: Problem, budget: Budget, algorithm: Algorithm | None, kept: Kept, changes: int | None
) -> tuple[Problem, Search, bool]:
    """The problem that was searched, the search, and whether its changes are proved fewest."""
    known: list[Series] = [[old or () for old in kept]]
    fewest = True
    if changes is None:
        first = any_series(problem, budget)
        if first.series is None:
            found = search(problem, budget, algorithm)
            if found.standing.best is None:
                return problem, found, True
            first = attrs.evolve(first, series=found.standing.best.series)
        assert first.series is not None
        share = budget.part(budget.left / 2)
        series, fewest = budget.spend(partial(_fewest, problem, share, kept, first.series))
        known.append(series)
        changes = changes_in(series, kept)
    limited = budget.spend(
        partial(keeping, problem, kept, min(changes, problem.size * problem.terms))
    )
    return limited, search(limited, budget, algorithm, known), fewest


def _fewest(problem: Problem, budget: Budget, kept: Kept, series: Series) -> tuple[Series, bool]:
    """Gallop up from no change, as a schedule is seldom far from legal, and then halve."""
    low = 0
    step = 1
    proved = True
    while low < (high := changes_in(series, kept)):
        if budget.over:
            return series, False
        most = min(low + step - 1, (low + high - 1) // 2)
        found = any_series(keeping(problem, kept, most), budget.part(budget.left / 2))
        if found.series is not None:
            series = found.series
        else:
            # Premise: fewer changes allow fewer series, so one refutation covers all below it.
            low = most + 1
            step = 2 * step
            proved = found.impossible
    return series, proved
