"""Planning again: a schedule to keep is a constraint on the number of seats that change."""

from collections.abc import Sequence
from typing import TypeAlias

from ...base.messages import joined, option
from ...base.words import count
from ...model.questions.problem import Problem
from ...model.rules.constraint import LinearRow
from ...model.rules.records import Committee, Series
from .conditions import narrowed

# For each term, who is to stay: perhaps not a full committee. None for a term that is new.
Kept: TypeAlias = Sequence[Committee | None]
# The same by id, as a result holds it, with those who have since withdrawn.
Keep: TypeAlias = tuple[tuple[str, ...] | None, ...]


def places_of(problem: Problem, keep: Keep) -> Kept:
    """For the terms after the history. The seats of someone who no longer stands are empty."""
    election = problem.election

    def places(ids: Sequence[str]) -> Committee:
        return tuple(sorted(election.find(key) for key in ids if key in election.names))

    return [None if old is None else places(old) for old in keep[len(problem.history) :]]


def changes_in(series: Series, kept: Kept) -> int:
    """The seats whose holder differs."""
    pairs = zip(series, kept, strict=True)
    return sum(len(set(new).difference(old)) for new, old in pairs if old is not None)


def staying(problem: Problem, kept: Kept, most: int) -> LinearRow:
    """The row that is missed by each change beyond so many."""
    terms = [term for term, old in enumerate(kept) if old is not None and problem.sizes[term]]
    seats = [(c, term) for term in terms for c in kept[term] or ()]
    filled = sum(problem.sizes[term] for term in terms)
    return LinearRow(seats, least=max(filled - most, 0))


def keeping(problem: Problem, kept: Kept, most: int) -> Problem:
    """The problem with at most so many changes."""
    row = staying(problem, kept, most)
    words = f"there {'is' if most == 1 else 'are'} at most {count(most, 'change')}"
    return narrowed(
        problem, "keep", "series", [row], joined([words, option("changes", aside=True)])
    )
