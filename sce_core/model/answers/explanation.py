"""The reasons behind a result, as figures and in plain words."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs

from ...base.exact import Number, Quality, to_json
from ...base.words import printable
from ..elections.roster import Wish
from .result import Result, as_plain, sayer_for


@attrs.frozen(kw_only=True)
class Why:
    """The best series with one candidate, and the best without them, on the same ballots.

    Attributes:
        with_them: The answer if they must serve at least once. If that is `infeasible`, its
            `reason` and `conflict` give the rules that forbid it.
        without_them: The answer if they never serve.
        other: Whichever of the two differs from the series that is explained in seating them.
        gives_way: The ids of those who serve fewer terms with them than without.
        sentences: The same in plain words.

    Example:
        >>> election = Election.from_approvals([["a"], ["b"]], weights=[3, 2])
        >>> why = sce.explain(election, sce.solve(election, 1, 1), why="b").candidates["b"]
        >>> why.with_them.quality, why.without_them.quality, why.gives_way
        (2, 3, ('a',))
    """

    with_them: Result
    without_them: Result
    other: Result
    gives_way: tuple[str, ...]
    sentences: tuple[str, ...]


@attrs.frozen(kw_only=True)
class Alternative:
    """The best quality under one change: a loser is seated, or a rule is lifted.

    Attributes:
        subject: The loser's name, or the rule in words.
        candidate: The loser's id, or nothing.
        wish: The `Wish` that is lifted, if the rule is one.
        quality: The best quality found, or None.
        bound: A quality that is proved not to be exceeded, or None.

    Example:
        >>> election = Election.from_approvals([["a"], ["b"]], weights=[3, 2])
        >>> (loser,) = sce.explain(election, sce.solve(election, 1, 1)).losers
        >>> loser.subject, loser.quality, loser.proved
        ('b', 2, True)
    """

    subject: str
    candidate: str = ""
    wish: Wish | None = None
    quality: Quality | None
    bound: Quality | None

    @property
    def proved(self) -> bool:
        """Is the quality proved best?"""
        return self.quality is not None and bool(self.quality == self.bound)


@attrs.frozen(kw_only=True)
class Explanation:
    """Why a series is what it is. With `candidates`, the other figures are left empty.

    Attributes:
        result: The series that is explained, with what is now proved of it.
        best: The best answer to the same question, which is `result` unless that can be beaten.
        candidates: A `Why` for each id that was asked about.
        adds: For each term, what each member adds to its score, by id.
        losers: Those who serve in no term and would cost least to seat, nearest first.
        unrepresented: The ballots that are represented in no term, as the number of voters and the
            ids that they approve or rank first. The most common come first.
        costs: The quality with each rule, constraint and wish of the roster lifted in turn.
        util: The best answer under `util`, if the aggregator is another, to tell what that costs.
        sections: All of it in plain words, as sentences under headings.

    Example:
        >>> import sce_core as sce
        >>> election = sce.Election.from_approvals([["a"], ["a"], ["b"]])
        >>> sce.explain(election, sce.solve(election, 1, 1)).unrepresented
        ((1, ('b',)),)
    """

    result: Result
    best: Result
    candidates: Mapping[str, Why] = attrs.field(factory=dict, hash=False)
    adds: tuple[Mapping[str, Number], ...] = attrs.field(default=(), hash=False)
    losers: tuple[Alternative, ...] = ()
    unrepresented: tuple[tuple[int, tuple[str, ...]], ...] = ()
    costs: tuple[Alternative, ...] = ()
    util: Result | None = None
    sections: Mapping[str, Sequence[str]] = attrs.field(factory=dict, hash=False)

    def to_json(self) -> dict[str, Any]:
        """The object that `sce explain --json` prints.

        Returns:
            Plain data, with every figure exact.

        Example:
            >>> election = Election.from_approvals([["a"], ["b"]], weights=[3, 2])
            >>> sce.explain(election, sce.solve(election, 1, 1)).to_json()["adds"]
            [{'a': 3}]
        """
        return {
            "format": 1,
            **_answer(self.result),
            "best": _answer(self.best),
            "candidates": {
                key: {
                    "with": _answer(why.with_them),
                    "without": _answer(why.without_them),
                    "gives_way": list(why.gives_way),
                }
                for key, why in self.candidates.items()
            },
            "adds": [{key: to_json(value) for key, value in term.items()} for term in self.adds],
            "losers": [_alternative(each) for each in self.losers],
            "unrepresented": [{"voters": n, "choices": list(ids)} for n, ids in self.unrepresented],
            "costs": [_alternative(each) for each in self.costs],
            "util": self.util and _answer(self.util),
            "words": {heading: list(lines) for heading, lines in self.sections.items()},
            "names": dict(self.result.names),
        }

    def __str__(self) -> str:
        parts = [[head, *(f"  {line}" for line in lines)] for head, lines in self.sections.items()]
        text = "\n\n".join("\n".join(map(printable, part)) for part in parts)
        return sayer_for(self.result)(text)


def _answer(result: Result) -> dict[str, Any]:
    data = result.to_json()
    keys = "status", "quality", "bound", "committees", "scores", "reason", "conflict", "goals"
    return {key: data[key] for key in (*keys, "representation") if key in data}


def _alternative(each: Alternative) -> dict[str, Any]:
    figures = {"quality": to_json(each.quality), "bound": to_json(each.bound)}
    return {**as_plain(each), **figures, "proved": each.proved}
