"""The roster: who can, cannot and must serve when."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, Self

import attrs
import numpy as np
from numpy.typing import NDArray

from ...base.errors import InputError
from ...base.exact import to_text, whole
from ...base.messages import Message, joined, option
from ...base.names import name_key
from ...base.words import listing, nearest
from .election import Election
from .finding import Finding
from .reading import Reading

# `Restrictions` holds a roster's numbers in 64 bits.
LARGEST = 2**63 - 1


def _names(given: Iterable[str]) -> tuple[str, ...]:
    return tuple(map(str, given))


def _wishes(given: Mapping[str, Any]) -> dict[str, tuple[str | int, ...]]:
    return {
        str(who): (terms,) if isinstance(terms, str | int) else tuple(terms)
        for who, terms in given.items()
    }


def _count(number: int, what: str) -> int:
    if whole(number, what, 0) > LARGEST:
        words = "{what} must be at most {most:,}, not {value}."
        raise InputError(
            Message("too-large", words, what=what, most=LARGEST, value=to_text(number))
        )
    return int(number)


def _counts(given: Mapping[str, int]) -> dict[str, int]:
    return {str(who): _count(n, f"The roster's number for {who}") for who, n in given.items()}


def _seats(given: Iterable[int | None]) -> tuple[int | None, ...]:
    return tuple(n if n is None else _count(n, "A number of the roster's seats") for n in given)


def _columns(given: Mapping[str, Mapping[str, str]]) -> dict[str, dict[str, str]]:
    return {
        str(heading): {str(who): str(text) for who, text in cells.items() if text not in ("", None)}
        for heading, cells in given.items()
    }


@attrs.frozen(kw_only=True)
class Roster:
    """Who can, cannot and must serve when. A candidate is given by id or name.

    Attributes:
        terms: The terms' names, in order. Elsewhere a term is its name or its number from 1.
        unavailable: For a candidate, the term or terms in which they cannot serve.
        must: For a candidate, the term or terms in which they must.
        avoid: For a candidate, the term or terms in which they would rather not serve.
        want: For a candidate, the term or terms in which they would like to.
        limit: A candidate's own longest run, in place of the frequency.
        served: The terms that a candidate served just before the first. They count towards that
            run, which goes on in the first term or is over, and towards the total.
        total: A candidate's own most terms in all.
        min_total: A candidate's own fewest terms in all.
        seats: The seats of each term. None is the question's `size`.
        candidates: Everyone, for a question with no ballots.
        columns: Facts for constraints to read: for each heading, each candidate's text.
        findings: What a reader made of each part of the file. They are not saved.
        reading: How its table was read, if it came from one. It is not saved.
        path: The file that it was read from, so that no result is written over it. It is not saved.

    Example:
        >>> Roster(terms=["Mon", "Tue"], unavailable={"Ann": "Tue"}).unavailable
        {'Ann': ('Tue',)}
    """

    findings: tuple[Finding, ...] = attrs.field(default=(), eq=False, repr=False)
    terms: tuple[str, ...] = attrs.field(default=(), converter=_names)
    unavailable: Mapping[str, tuple[str | int, ...]] = attrs.field(factory=dict, converter=_wishes)
    must: Mapping[str, tuple[str | int, ...]] = attrs.field(factory=dict, converter=_wishes)
    limit: Mapping[str, int] = attrs.field(factory=dict, converter=_counts)
    served: Mapping[str, int] = attrs.field(factory=dict, converter=_counts)
    path: str = attrs.field(default="", kw_only=True, eq=False, repr=False)
    columns: Mapping[str, Mapping[str, str]] = attrs.field(factory=dict, converter=_columns)
    avoid: Mapping[str, tuple[str | int, ...]] = attrs.field(factory=dict, converter=_wishes)
    want: Mapping[str, tuple[str | int, ...]] = attrs.field(factory=dict, converter=_wishes)
    total: Mapping[str, int] = attrs.field(factory=dict, converter=_counts)
    min_total: Mapping[str, int] = attrs.field(factory=dict, converter=_counts)
    seats: tuple[int | None, ...] = attrs.field(default=(), converter=_seats)
    candidates: tuple[str, ...] = attrs.field(default=(), converter=_names)
    reading: Reading | None = attrs.field(default=None, eq=False, repr=False)


# The parts of a roster that list terms for a candidate, and those that give them a number.
CELLS = ("unavailable", "must", "avoid", "want")
NUMBERS = ("limit", "served", "total", "min_total")
# The parts that are saved only where they are set, and the first format that holds each.
LATER = {"columns": 1} | dict.fromkeys((*CELLS[2:], *NUMBERS[2:], "seats", "candidates"), 3)


@attrs.frozen
class Wish:
    """One thing that narrows a question and could be given up.

    Attributes:
        kind: A cell of the roster, such as `unavailable` or `avoid`; a column, such as `limit`; a
            rule of tenure, such as `total`; or `constraint`.
        candidate: The id of the candidate, for a roster's wish.
        term: The term from 1, for a cell, and for a constraint that is broken in one term.
        constraint: The SPEC, for a constraint.

    Example:
        >>> Wish("must", "ann", 2).term
        2
    """

    kind: str
    candidate: str = ""
    term: int | None = None
    constraint: str = attrs.field(default="", kw_only=True)


def without(roster: Roster, gone: Callable[[str], bool]) -> Roster:
    """The roster without the rows of those who are gone."""

    def staying(rows: Mapping[str, Any]) -> dict[str, Any]:
        return {who: value for who, value in rows.items() if not gone(who)}

    parts: dict[str, Any] = {key: staying(getattr(roster, key)) for key in CELLS + NUMBERS}
    columns = {heading: staying(cells) for heading, cells in roster.columns.items()}
    return attrs.evolve(roster, **parts, columns=columns)


def mentioned(roster: Roster) -> list[str]:
    """Those for whom it has a wish."""
    return list(dict.fromkeys(who for key in CELLS + NUMBERS for who in getattr(roster, key)))


def has_wishes(roster: Roster | None) -> bool:
    """Does it do more than name the terms?"""
    return bool(roster and mentioned(roster))


def marked(roster: Roster, part: str, election: Election, terms: int) -> NDArray[np.bool_]:
    """One of the `CELLS`, by candidate and term."""
    table = np.zeros((len(election.candidates), terms), np.bool_)
    for who, when in getattr(roster, part).items():
        table[_candidate(election, who), [_term(roster, terms, term) for term in when]] = True
    return table


def _none_own(self: "Restrictions") -> NDArray[np.int64]:
    return np.full(len(self.limit), -1, np.int64)


@attrs.frozen(eq=False, kw_only=True)
class Restrictions:
    """A roster in the engine's numbers. It is an algorithm's `Problem.restrictions`.

    Attributes:
        available: By candidate and term, whether they may serve.
        required: By candidate and term, whether they must.
        limit: By candidate, the longest run.
        served: By candidate, the terms served just before the first.
        total: By candidate, their own most terms in all, or -1.
        min_total: By candidate, their own fewest terms in all, or -1.

    Example:
        >>> election = Election.from_approvals([["a", "b"]])
        >>> Restrictions.of(Roster(limit={"b": 2}), election, terms=3, frequency=1).limit.tolist()
        [1, 2]
    """

    available: NDArray[np.bool_]
    required: NDArray[np.bool_]
    limit: NDArray[np.int64]
    served: NDArray[np.int64]
    total: NDArray[np.int64] = attrs.Factory(_none_own, takes_self=True)
    min_total: NDArray[np.int64] = attrs.Factory(_none_own, takes_self=True)

    @classmethod
    def of(
        cls, roster: Roster, election: Election, terms: int, frequency: int, *, past: int = 0
    ) -> Self | None:
        """Resolve a roster's names.

        Args:
            roster: The wishes.
            election: Holds the candidates.
            terms: How many terms there are.
            frequency: The limit of those with none of their own.
            past: How many of the terms are history. The arrays leave those out.

        Returns:
            The arrays, or None if it restricts nobody.

        Raises:
            InputError: If it names an unknown candidate or term, or has another number of terms.
        """
        if roster.terms and len(roster.terms) != terms:
            words = "The roster has {named} terms, and {@terms} is {terms}."
            raise InputError(Message("other-terms", words, named=len(roster.terms), terms=terms))
        if not has_wishes(roster):
            return None
        _count(frequency, joined(["With a roster, ", option("frequency")]))
        available = ~marked(roster, "unavailable", election, terms)[:, past:]
        required = marked(roster, "must", election, terms)[:, past:]
        numbers = {}
        for part, usual in zip(NUMBERS, (frequency, 0, -1, -1), strict=True):
            numbers[part] = np.full(len(election.candidates), usual, np.int64)
            for who, number in getattr(roster, part).items():
                numbers[part][_candidate(election, who)] = number
        same_limit = (np.minimum(numbers["limit"], terms) == min(frequency, terms)).all()
        own = numbers["served"].any() or roster.total or roster.min_total
        if available.all() and same_limit and not required.any() and not own:
            return None
        return cls(available=available, required=required, **numbers)


def grouped(roster: Roster | None, election: Election, column: str) -> dict[str, list[int]]:
    """The candidates with each text in a column, under its first spelling."""
    columns = roster.columns if roster else {}
    found = [heading for heading in columns if name_key(heading) == name_key(column)]
    if not found:
        if roster is None:
            words = "The column {column!r} is read from a roster. Give {@roster}."
            raise InputError(Message("no-roster", words, column=column))
        if name_key(column) in map(name_key, roster.terms):
            raise InputError(
                f"The roster's column {column!r} was read as a term. Give read_roster "
                f"columns=[{column!r}]."
            )
        raise InputError(f"The roster has no column {column!r}.{nearest(column, columns, 0)}")
    spellings: dict[str, str] = {}
    groups: dict[str, list[int]] = {}
    for c, text in sorted(
        {_candidate(election, w): t for w, t in columns[found[0]].items()}.items()
    ):
        if key := name_key(text):
            groups.setdefault(spellings.setdefault(key, text.strip()), []).append(c)
    return groups


def _candidate(election: Election, who: str) -> int:
    if who in election.names:
        return election.find(who)
    ids = [key for key, name in election.names.items() if name == who]
    if len(ids) > 1:
        raise InputError(f"{who!r} is the name of candidates {listing(ids)}. Give the id.")
    if not ids:
        hint = nearest(who, election.names.values(), cutoff=0)
        raise InputError(f"The roster names {who!r}, who is not a candidate.{hint}")
    return election.candidates.index(ids[0])


def _term(roster: Roster, terms: int, term: str | int) -> int:
    if isinstance(term, str) and term in roster.terms:
        return roster.terms.index(term)
    if isinstance(term, int) and 1 <= term <= terms:
        return term - 1
    raise InputError(f"The roster names the term {term!r}, and there is no such term.")
