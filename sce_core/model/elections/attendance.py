"""Which terms a voter is there for, from the words in which they said so."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ...base.errors import InputError
from ...base.messages import Message
from ...base.names import name_key
from ...base.words import nearest, some
from .details import When
from .election import Election

_BETWEEN = re.compile(r"[,;|\n]")


def _words(text: str) -> tuple[str, ...]:
    return tuple(filter(None, map(name_key, re.split(r"[\s,]+", text))))


class Calendar:
    """Finds terms by their names, or by the first words of them. Without names, by number."""

    def __init__(self, names: Sequence[str], terms: int) -> None:
        self._names = names
        self._terms = terms
        self._starting: dict[tuple[str, ...], set[int]] = {}
        spelt = [(term, f"{word}{term + 1}") for term in range(terms) for word in ("", "term ")]
        for term, name in enumerate(names) if names else spelt:
            words = _words(name)
            for length in range(1 if names else len(words), len(words) + 1):
                self._starting.setdefault(words[:length], set()).add(term)

    def terms_in(self, when: When) -> set[int]:
        """The terms, from 0."""
        found = set() if when else set(range(self._terms))
        for entry in when:
            if isinstance(entry, str):
                found |= self._listed(entry)
            elif 1 <= entry <= self._terms:
                found.add(entry - 1)
            else:
                raise InputError(f"A voter attends term {entry}, and there are {self._terms}.")
        return found

    def _listed(self, cell: str) -> set[int]:
        """A name may hold a comma, so the longest that fits is taken."""
        parts = [part for part in map(str.strip, _BETWEEN.split(cell)) if part]
        found: set[int] = set()
        while parts:
            lengths = range(min(len(parts), 4), 0, -1)
            joined = {length: _words(" ".join(parts[:length])) for length in lengths}
            length = next((n for n, words in joined.items() if words in self._starting), 0)
            found |= self._starting[joined[length]] if length else self._typed(parts[0])
            del parts[: length or 1]
        return found

    def _typed(self, part: str) -> set[int]:
        """People also write "Thu and Fri", or "Thu/Fri"."""
        pieces = re.split(r" (?:and|&|\+) |/", part)
        if all(_words(piece) in self._starting for piece in pieces):
            return set().union(*(self._starting[_words(piece)] for piece in pieces))
        words = "A voter attends {word!r}{@attends:aside}, which names no term."
        if not self._names:
            words += " Give term numbers, or name the terms in a {@roster}."
            raise InputError(Message("no-such-term", words, word=part[:60]))
        known = [*self._names, *(name.split()[0] for name in self._names if name.split())]
        hint = nearest(part[:60], known, 0.4) or f" The terms are {some(self._names, 'terms')}."
        raise InputError(Message("no-such-term", words + "{hint}", word=part[:60], hint=hint))


def presence(
    election: Election, names: Sequence[str], terms: int
) -> tuple[NDArray[np.intp], NDArray[np.bool_]]:
    """A kind of attendance for each entry, and by term and kind whether they are there."""
    entries = election._entries
    if not election.has_attendance:
        return np.zeros(len(entries.weights), np.intp), np.ones((terms, 1), np.bool_)
    calendar = Calendar(names, terms)
    kinds = {each: number for number, each in enumerate(dict.fromkeys(entries.when or ()))}
    present = np.zeros((terms, len(kinds)), np.bool_)
    for each, number in kinds.items():
        present[list(calendar.terms_in(each)), number] = True
    # Sorted, the kinds do not depend on the order of the voters.
    present, merged = np.unique(present, axis=1, return_inverse=True)
    return merged.ravel()[[kinds[each] for each in entries.when or ()]], present


def by_attendance(election: Election, names: Sequence[str], terms: int) -> list[Election | None]:
    """For each term, the election of those who attend it, or None if nobody does."""
    if not election.has_attendance:
        return [election] * terms
    kind, present = presence(election, names, terms)
    known: dict[bytes, Election | None] = {}
    for row in present:
        if row.tobytes() not in known:
            known[row.tobytes()] = election._attending(row[kind]) if row.any() else None
    return [known[row.tobytes()] for row in present]


def before_withdrawals(election: Election) -> Election:
    """Those who have left since did serve the voters in a history. It has the same entries."""
    return election._whole or election
