"""Divisions (Definition 1), and the dynamic programme over their multiplicities (Theorem 5).

A division is held as its committees in order, as bit masks: the primitives S_i and, where F_i is
not empty, the interim committee (S_i ∩ S_{i+1}) ∪ F_i between two. The order ρ is left out. One
exists exactly when members leave the primitives in the order that they came.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeAlias

import sce_core as sce

Scores: TypeAlias = tuple[sce.Number, ...]


class Division(NamedTuple):
    """A division so far. `cohorts` splits its last committee by time of entry, oldest first."""

    committees: tuple[int, ...] = ()
    interim: tuple[bool, ...] = ()
    cohorts: tuple[int, ...] = ()
    used: int = 0

    @property
    def open(self) -> bool:
        """Does it end in an interim committee, so that a primitive must follow?"""
        return self.interim[-1:] == (True,)

    def extensions(self, committee: int) -> Iterator[tuple["Division", slice]]:
        """The divisions that add `committee`, and the seats, oldest first, that carry over."""
        new, kept = committee & ~self.used, committee & self.used
        last = sum(self.cohorts)
        if not new or kept & ~last:
            return
        if self.open:
            if kept != last - self.cohorts[-1]:
                return
            seats, roles = slice(kept.bit_count()), [False]
        else:
            for older, younger in zip(self.cohorts, self.cohorts[1:], strict=False):
                if older & kept and younger & ~kept:
                    return
            seats = slice(last.bit_count() - kept.bit_count(), None)
            roles = [False, True] if kept else [False]
        committees = (*self.committees, committee)
        cohorts = (*(cohort & kept for cohort in self.cohorts if cohort & kept), new)
        for role in roles:
            yield Division(committees, (*self.interim, role), cohorts, self.used | new), seats


class Entry(NamedTuple):
    """Multiplicities for a division so far, the terms' scores, and each sitting member's age."""

    repeats: tuple[int, ...] = ()
    scores: Scores = ()
    ages: tuple[int, ...] = ()


def hold(
    entries: list[Entry],
    seats: slice,
    score: sce.Number,
    problem: sce.Problem,
    aggregate: Callable[[Scores], sce.Quality],
    checkpoint: Callable[[], None],
) -> list[Entry]:
    """One step of the table T: hold the next committee for each number of terms allowed.

    Of the entries with equally many terms and the same ages, only the best is kept. All ages
    belong in the state, as limits that can each be met may not be met together.
    """

    def best_of(options: Iterable[Entry]) -> list[Entry]:
        best: dict[tuple[int, tuple[int, ...]], Entry] = {}
        for entry in options:
            checkpoint()
            state = len(entry.scores), entry.ages
            if state not in best or aggregate(entry.scores) > aggregate(best[state].scores):
                best[state] = entry
        return list(best.values())

    k, f, terms = problem.size, problem.frequency, problem.terms
    seated = best_of(Entry(e.repeats, e.scores, (e.ages[seats] + (0,) * k)[:k]) for e in entries)
    return best_of(
        Entry((*repeats, q), scores + (score,) * q, tuple([age + q for age in ages]))
        for repeats, scores, ages in seated
        for q in range(min(f - ages[0], terms - len(scores)), 0, -1)
    )
