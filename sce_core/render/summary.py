"""A result in the words that every view of it shares."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

import attrs

from ..base.words import printable


def _printable(texts: Sequence[str]) -> list[str]:
    return [printable(text) for text in texts]


@attrs.frozen(kw_only=True)
class Summary:
    """`committees` holds ids, which `labels` names. `closing` starts with the verdict.

    A score that does not count is blank. `headings` stand over the terms and the members.
    """

    question: str = attrs.field(converter=printable)
    headings: tuple[str, str]
    terms: list[str] = attrs.field(converter=_printable)
    committees: Sequence[Sequence[str]]
    scores: Sequence[str]
    labels: Mapping[str, str]
    notes: list[str] = attrs.field(converter=_printable)
    closing: list[str] = attrs.field(converter=_printable)

    def name(self, member: str) -> str:
        return printable(self.labels[member])

    def rows(self) -> Iterator[tuple[str, str, list[str]]]:
        """When, the score and the members."""
        terms = self.terms
        # A long series is easier to read with its repeats joined.
        long = len(terms) > 12
        for _, group in groupby(
            range(len(terms)), lambda t: (self.committees[t], self.scores[t]) if long else t
        ):
            first, *rest = group
            when = f"{terms[first]} to {terms[rest[-1]]}" if rest else terms[first]
            yield when, self.scores[first], [*map(self.name, self.committees[first])] or ["(off)"]

    def service(self) -> dict[str, list[int]]:
        """The terms that each member serves, in order of first appearance."""
        serves: dict[str, list[int]] = {}
        for term, committee in enumerate(self.committees):
            for member in committee:
                serves.setdefault(member, []).append(term)
        return serves
