"""The best series that tie, and who is elected in them."""

from collections.abc import Sequence
from typing import Any

import attrs

from ...base.exact import Quality, to_json, to_text
from ...base.names import labels
from ...base.words import count, printable, some
from .result import Result, sayer_for


@attrs.frozen(kw_only=True)
class Ties:
    """The optimal series. Those with the same committees for the same numbers of terms are one.

    Each candidate is in exactly one of `always`, `sometimes`, `never` and `unproved`. The first
    three are proved, even where the list is cut short.

    Attributes:
        result: The answer that `solve` gives, whose series comes first.
        series: The series, each as the ids in each term. Unless `result` is optimal, only the
            best that was found.
        complete: Whether it is proved that there is no other.
        more: Whether it is known that there are others.
        always: The ids of those who serve in every optimal series.
        sometimes: Those who serve in some and not in others.
        never: Those who serve in none.
        unproved: Those for whom time ran out.

    Example:
        >>> import sce_core as sce
        >>> found = sce.ties(sce.Election.from_approvals([["a", "b"]]), 1, 1)
        >>> found.sometimes
        ('a', 'b')
    """

    result: Result
    series: tuple[tuple[tuple[str, ...], ...], ...]
    complete: bool
    more: bool = False
    always: tuple[str, ...] = ()
    sometimes: tuple[str, ...] = ()
    never: tuple[str, ...] = ()
    unproved: tuple[str, ...] = ()

    @property
    def quality(self) -> Quality | None:
        """The quality that they share, or None if there is no series."""
        return self.result.quality

    @property
    def sentences(self) -> list[str]:
        """In plain words: how many series tie, and then who is elected in them."""
        if self.result.status != "optimal":
            unknown = ["Ties are known only once the best quality is proved."]
            return [self.result.verdict, *unknown * (not self.complete)]
        number = len(self.series)
        quality = f"the best quality, {to_text(self.quality)}"
        if not self.result.voted:
            quality = "the best value of every goal"
        elif self.result.goals:
            quality += ", and the other goals"
        if self.result.keep is not None:
            quality += f", with at most {count(self.result.changes or 0, 'change')}"
        if self.complete:
            lead = f"Exactly {number:,} series tie for {quality}."
            lead = lead if number > 1 else f"There is no tie: only one series reaches {quality}."
        elif self.more and number == 1:
            lead = f"Several series tie for {quality}, and one is listed."
        elif self.more:
            lead = f"More than {number:,} series tie for {quality}, and {number:,} are listed."
        elif number > 1:
            lead = f"At least {number:,} series tie for {quality}. There may be more."
        else:
            lead = f"One series was found with {quality}. It is not known whether others tie."
        names = labels(self.result.names)
        groups = {
            "Elected in every best series": self.always,
            "Elected in some of them": self.sometimes,
            "Elected in none": self.never,
            "Not settled": self.unproved,
        }
        return [
            lead,
            *(
                f"{words}: {some([names[key] for key in ids], 'candidates', 40)}."
                for words, ids in groups.items()
                if ids
            ),
        ]

    def to_json(self) -> dict[str, Any]:
        """The object that `sce ties --json` prints.

        Returns:
            Plain data, with every figure exact.

        Example:
            >>> sce.ties(Election.from_approvals([["a", "b"]]), 1, 1).to_json()["series"]
            [[['a']], [['b']]]
        """
        return {
            "format": 1,
            "status": self.result.status,
            "quality": to_json(self.quality),
            "bound": to_json(self.result.bound),
            "reason": self.result.reason,
            "series": [[list(committee) for committee in series] for series in self.series],
            "complete": self.complete,
            "more": self.more,
            **{k: list(getattr(self, k)) for k in ("always", "sometimes", "never", "unproved")},
            "names": dict(self.result.names),
        }

    def __str__(self) -> str:
        lines = [*map(sayer_for(self.result), self.sentences)]
        names = labels(self.result.names)
        for number, series in enumerate(self.series, 1):
            lines += ["", f"Series {number}", *self._rows(series, names)]
        return "\n".join(map(printable, lines))

    def _rows(self, series: Sequence[Sequence[str]], names: dict[str, str]) -> list[str]:
        terms = self.result.term_names
        left = max(map(len, terms))
        return [
            f"  {term:<{left}}  {', '.join(names[key] for key in committee)}"
            for term, committee in zip(terms, series, strict=True)
        ]
