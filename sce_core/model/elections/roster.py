"""The roster: who can, cannot and must serve when."""

from collections.abc import Iterable, Mapping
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
        limit: A candidate's own longest run, in place of the frequency.
        served: The terms that a candidate served just before the first. They count towards that
            run, which goes on in the first term or is over, and towards the total.
        columns: Facts for constraints to read: for each heading, each candidate's text.
        findings: What a reader made of each part of the file. They are not saved.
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


@attrs.frozen
class Wish:
    """One thing that narrows a question and could be given up.

    Attributes:
        kind: One of the roster's `unavailable`, `must`, `limit` and `served`; a rule of tenure,
            such as `total`; or `constraint`.
        candidate: The id of the candidate, for a roster's wish.
        term: The term from 1, for `unavailable` and `must`.
        constraint: The SPEC, for a constraint.

    Example:
        >>> Wish("must", "ann", 2).term
        2
    """

    kind: str
    candidate: str = ""
    term: int | None = None
    constraint: str = attrs.field(default="", kw_only=True)


def still_standing(roster: Roster, election: Election) -> Roster:
    """The roster without the rows of those who have withdrawn."""
    if not election.withdrawn:
        return roster

    def without(rows: Mapping[str, Any]) -> dict[str, Any]:
        return {who: value for who, value in rows.items() if not election.has_withdrawn(who)}

    return attrs.evolve(
        roster,
        unavailable=without(roster.unavailable),
        must=without(roster.must),
        limit=without(roster.limit),
        served=without(roster.served),
        columns={heading: without(cells) for heading, cells in roster.columns.items()},
    )


def has_wishes(roster: Roster | None) -> bool:
    """Does it do more than name the terms?"""
    return bool(roster and (roster.unavailable or roster.must or roster.limit or roster.served))


@attrs.frozen(eq=False, kw_only=True)
class Restrictions:
    """A roster in the engine's numbers. It is an algorithm's `Problem.restrictions`.

    Attributes:
        available: By candidate and term, whether they may serve.
        required: By candidate and term, whether they must.
        limit: By candidate, the longest run.
        served: By candidate, the terms served just before the first.

    Example:
        >>> election = Election.from_approvals([["a", "b"]])
        >>> Restrictions.of(Roster(limit={"b": 2}), election, terms=3, frequency=1).limit.tolist()
        [1, 2]
    """

    available: NDArray[np.bool_]
    required: NDArray[np.bool_]
    limit: NDArray[np.int64]
    served: NDArray[np.int64]

    @classmethod
    def of(cls, roster: Roster, election: Election, terms: int, frequency: int) -> Self | None:
        """Resolve a roster's names.

        Args:
            roster: The wishes.
            election: Holds the candidates.
            terms: How many terms there are.
            frequency: The limit of those with none of their own.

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
        size = len(election.candidates)
        available = np.ones((size, terms), bool)
        required = np.zeros((size, terms), bool)
        limit = np.full(size, frequency, np.int64)
        served = np.zeros(size, np.int64)
        for table, wishes, mark in (
            (available, roster.unavailable, False),
            (required, roster.must, True),
        ):
            for who, when in wishes.items():
                table[_candidate(election, who), [_term(roster, terms, t) for t in when]] = mark
        for column, numbers in ((limit, roster.limit), (served, roster.served)):
            for who, number in numbers.items():
                column[_candidate(election, who)] = number
        same_limit = (np.minimum(limit, terms) == min(frequency, terms)).all()
        if available.all() and same_limit and not required.any() and not served.any():
            return None
        return cls(available=available, required=required, limit=limit, served=served)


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
