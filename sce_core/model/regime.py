"""Regimes: which questions a score, aggregator or algorithm is correct for."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal, get_args

import attrs
from attrs.validators import deep_iterable, in_

from ..base.words import listing
from .forms import FormKind

if TYPE_CHECKING:
    from .problem import Problem

BALLOTS = ("approval", "ranked")
FORMS = (*get_args(FormKind), "opaque")
AGGREGATORS = ("total", "minimum", "sum", "opaque")
_RANGES = ("candidates", "size", "terms", "frequency")


def _kinds(given: str | Iterable[str]) -> frozenset[str]:
    return frozenset([given] if isinstance(given, str) else given)


def _range(given: int | tuple[int, int | None]) -> tuple[int, int | None]:
    low, high = (given, given) if isinstance(given, int) else given
    return low, high


@attrs.frozen(kw_only=True)
class Regime:
    """A set of questions. Every default is the widest, except that rosters must be asked for.

    `opaque` among `forms` or `aggregators` covers every kind, as it assumes nothing, and `sum`
    covers `total`. A range is one number or `(least, most)`, with None for no upper end.
    `folds` says that the method relies on the fold.
    """

    ballots: frozenset[str] = attrs.field(
        default=frozenset(BALLOTS), converter=_kinds, validator=deep_iterable(in_(BALLOTS))
    )
    forms: frozenset[str] = attrs.field(
        default=frozenset(["opaque"]), converter=_kinds, validator=deep_iterable(in_(FORMS))
    )
    aggregators: frozenset[str] = attrs.field(
        default=frozenset(["opaque"]), converter=_kinds, validator=deep_iterable(in_(AGGREGATORS))
    )
    candidates: tuple[int, int | None] = attrs.field(default=(1, None), converter=_range)
    size: tuple[int, int | None] = attrs.field(default=(1, None), converter=_range)
    terms: tuple[int, int | None] = attrs.field(default=(1, None), converter=_range)
    frequency: tuple[int, int | None] = attrs.field(default=(1, None), converter=_range)
    rosters: bool = False
    folds: bool = False
    guarantee: Literal["exact", "randomised", "heuristic"] = attrs.field(
        default="exact", validator=in_(("exact", "randomised", "heuristic"))
    )

    def __attrs_post_init__(self) -> None:
        if self.rosters and self.folds:
            raise ValueError("a roster breaks the fold, so a regime cannot have both")

    def objections(self, problem: "Problem") -> list[str]:
        """Why `problem` lies outside, each as the rest of a sentence. Empty if it lies inside."""
        found = []
        if problem.election.kind not in self.ballots:
            found.append(f"needs {_either(self.ballots)} ballots, not {problem.election.kind} ones")
        kind = problem.aggregator.kind
        if self.aggregators.isdisjoint({"opaque", kind, "sum" if kind == "total" else kind}):
            what = "opaque (it may depend on the order of the terms)" if kind == "opaque" else kind
            found.append(
                f"needs an aggregator of kind {_either(self.aggregators)}, "
                f"and {problem.aggregator.name} is {what}"
            )
        form = problem.score.form
        kinds = [part.kind for part in (form, form.inner) if part] if form else ["opaque"]
        if "opaque" not in self.forms and not self.forms.issuperset(kinds):
            found.append(
                f"needs a score of form {_either(self.forms)}, "
                f"and {problem.score.name} is {' on '.join(kinds)}"
            )
        asked = (len(problem.election.candidates), problem.size, problem.terms, problem.frequency)
        for name, value in zip(_RANGES, asked, strict=True):
            low, high = getattr(self, name)
            if value < low or (high is not None and value > high):
                found.append(f"needs {_span(name, low, high)}, not {value}")
        return found

    def __str__(self) -> str:
        parts = []
        if len(self.ballots) == 1:
            parts.append(f"{_either(self.ballots)} ballots")
        for noun, kinds in (("score", self.forms), ("aggregator", self.aggregators)):
            if "opaque" not in kinds:
                parts.append(f"{noun} {_either(kinds)}")
        parts += [_span(n, *getattr(self, n)) for n in _RANGES if getattr(self, n) != (1, None)]
        return "; ".join((parts or ["any"]) + ["takes rosters"] * self.rosters)


def _either(kinds: frozenset[str]) -> str:
    return listing(sorted(kinds), "or")


def _span(name: str, low: int, high: int | None) -> str:
    if high is None:
        return f"{name} at least {low}"
    if low == high:
        return f"{name} {low}"
    return f"{name} at most {high}" if low == 1 else f"{name} {low} to {high}"


def as_json(regime: Regime) -> dict[str, Any]:
    return {
        key: sorted(value) if isinstance(value, frozenset) else value
        for key, value in attrs.asdict(regime, recurse=False).items()
    }
