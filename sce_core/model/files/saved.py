"""A series as someone saved or typed it, and matching it to an election's terms."""

import re
from collections.abc import Iterable, Mapping
from statistics import mode
from typing import Any, Self

import attrs

from ...base.errors import InputError
from ...base.names import name_key
from ..answers.result import Result
from ..elections.roster import Roster
from ..questions.question import asked_by
from .source import Sheets, Source

# The keys of a result that pose its question, with the keyword that asks for each.
QUESTION = {field.key: field.name for field in asked_by("check") if field.name != "roster"}


@attrs.frozen(kw_only=True)
class Saved:
    """`members` are as typed: ids in a result, which has no `labels` for its terms.

    `facts` holds what is told of the keys of a result.
    """

    source: Source
    members: list[list[str]]
    labels: list[str] | None = None
    facts: Mapping[str, Any] = attrs.Factory(dict)
    roster: Roster | None = None
    sheets: Sheets = attrs.Factory(dict)

    @classmethod
    def of(cls, given: Result | Iterable[Iterable[Any]]) -> Self:
        """From a result, or from the ids or names in each term, which a mapping names."""
        source = Source(name="The schedule", data=b"")
        if isinstance(given, Result):
            if not given.committees:
                raise source.error(f"It holds no series: its status is {given.status}.")
            members = [list(committee) for committee in given.committees]
            return cls(source=source, members=members, facts=given.to_json(), roster=given.roster)
        labels = list(map(str, given)) if isinstance(given, Mapping) else None
        given = given.values() if isinstance(given, Mapping) else given
        rows = list(given) if isinstance(given, Iterable) else []
        if not rows or any(isinstance(row, str) or not isinstance(row, Iterable) for row in rows):
            raise InputError(
                f"A schedule is a Result, a path or a list of lists of candidates, not {given!r}."
            )
        return cls(source=source, members=[list(map(str, row)) for row in rows], labels=labels)

    @property
    def question(self) -> dict[str, Any]:
        """What it tells of its question, as keywords of `solve`."""
        return {
            keyword: self.facts[key]
            for key, keyword in QUESTION.items()
            if self.facts.get(key) is not None
        }

    def amended(self, asked: Mapping[str, Any]) -> dict[str, Any]:
        """Its question, with what is asked now in the place of its parts."""
        told: dict[str, Any] = self.question | ({"roster": self.roster} if self.roster else {})
        own = self.roster if self.roster and self.roster.seats else None
        roster: Roster | None = asked.get("roster", own)
        seats = told.pop("seats", None)
        if roster and roster.terms:
            told.pop("terms", None)
        if seats:
            # The saved size is the largest, and a term that is new gets the commonest.
            told["size"] = mode(filter(None, seats))
        if "seats" in asked or (roster and roster.seats and None not in roster.seats):
            told = {key: value for key, value in told.items() if key not in ("size", "terms")}
        elif seats and "size" not in asked and not (roster and roster.seats):
            old = self.roster.terms if self.roster else ()
            named = dict(zip(map(name_key, old), seats, strict=False))
            new = [name_key(name) for name in roster.terms] if roster else []
            usual = told.pop("size")
            if named.keys() & new:
                seats = [named.get(name, usual) for name in new]
            told["seats"] = [*seats, *[usual] * (asked.get("terms", len(new)) - len(seats))]
        if "mandate" in asked and told.get("frequency", 0) < asked["mandate"]:
            told.pop("frequency", None)
        return told | dict(asked)

    @property
    def withdraw(self) -> list[str]:
        """The ids of those who had withdrawn when it was made."""
        return list(self.facts.get("withdraw") or ())

    @property
    def prefer(self) -> list[str]:
        """The ids that its ties were broken for."""
        return list(self.facts.get("prefer") or ())

    def in_order(self, roster: Roster | None) -> tuple[list[list[str]], Roster | None]:
        """The rows by term, however they were sorted, and a roster that names the terms."""
        labels = self.labels
        if labels is None:
            return self.members, roster
        named = {name_key(name): term for term, name in enumerate(roster.terms if roster else ())}
        if all(name_key(label) in named for label in labels):
            terms = [named[name_key(label)] for label in labels]
            total = len(named)
        elif _numbered(labels):
            terms = [int(label) - 1 for label in labels]
            total = max(terms) + 1
        elif named:
            stray = next(label for label in labels if name_key(label) not in named)
            raise self.source.error(f"The roster has no term {stray!r}. Use the roster's headings.")
        else:
            return self.members, attrs.evolve(roster or Roster(), terms=labels)
        rows = dict(zip(terms, self.members, strict=True))
        if len(rows) < len(terms):
            raise self.source.error("A term has two rows. Keep one row a term.")
        return [rows.get(term, []) for term in range(total)], roster


def _numbered(labels: list[str]) -> bool:
    """Do the labels count from 1, perhaps with rows missing? Years do not."""
    plain = all(re.fullmatch(r"[1-9]\d{0,5}", label) for label in labels)
    return plain and max(map(int, labels)) <= 2 * len(labels)
