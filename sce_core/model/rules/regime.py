"""Regimes: which questions a score, aggregator or algorithm is correct for."""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple, Protocol, get_args

import attrs
from attrs.validators import deep_iterable, in_

from ...base.messages import option
from ...base.words import listing
from .forms import FormKind
from .tenure import RULES

BALLOTS = ("approval", "ranked")
FORMS = (*get_args(FormKind), "opaque")
AGGREGATORS = ("total", "minimum", "sum", "opaque")
VOTER_FORMS = ("voter-thiele", "voter-leximin")
AGGREGATOR_FORMS = ("product", "leximin", "concave", "weighted", "owa", *VOTER_FORMS)
# What bears on tenure and is no rule of its own, with the words for it.
_PERSONAL = {"own-totals": "own totals in a roster", "history": "history"}
TENURES = (*(rule.kind for rule in RULES), *_PERSONAL)
CONSTRAINTS = ("committee", "series", "allowance", "opaque")
_RANGES = ("candidates", "size", "terms", "frequency")


def _kinds(given: str | Iterable[str]) -> frozenset[str]:
    return frozenset([given] if isinstance(given, str) else given)


def _tenures(given: str | Iterable[str]) -> frozenset[str]:
    return _kinds(TENURES if given == "all" else given)


def _range(given: int | tuple[int, int | None]) -> tuple[int, int | None]:
    low, high = (given, given) if isinstance(given, int) else given
    return low, high


class InForce(NamedTuple):
    """A rule beyond the paper's question, and the field of a `Regime` that must take its kind."""

    group: Literal["rosters", "varying", "voters", "tenures", "constraints"]
    name: str
    kind: str = ""
    folds: bool = False


@attrs.frozen(kw_only=True)
class Traits:
    """All that a regime asks of a problem."""

    ballots: str
    ratings: bool
    score: str
    forms: tuple[str, ...]
    aggregator: str
    kind: str
    form: str | None
    shape: tuple[int, int, int, int]
    rules: tuple[InForce, ...]


class _Posed(Protocol):
    @property
    def _traits(self) -> Traits: ...


@attrs.frozen(kw_only=True)
class Regime:
    """A set of questions. One declaration drives dispatch, refusals, `sce rules` and the test kit.

    Every default is the widest, except that an algorithm must ask for rosters, varying terms,
    aggregators over voters, tenures and constraints. A range is one number or `(least, most)`,
    with None for no upper end.

    Attributes:
        ballots: `approval`, `ranked` or both.
        ratings: The score reads `Election.ratings`, and so needs ballots that have them.
        forms: The kinds of a score's form. `opaque` covers them all, as it assumes nothing. A
            threshold needs its inner form listed too.
        aggregators: The kinds of aggregator, or of an aggregator's form. `opaque` covers them all,
            and `sum` covers `total`.
        candidates: A range.
        size: A range.
        terms: A range.
        frequency: A range.
        rosters: The algorithm keeps to `problem.restrictions`.
        varying: It keeps to `problem.by_term`, where terms differ in their seats or their voters.
        voters: It takes aggregators over voters, which it reads from `problem.voters`.
        tenures: The rules of tenure that it keeps to, such as `rest`, and `own-totals` and
            `history`. One that knows them only by `problem.automaton` says `all`, which takes in
            those of later releases.
        constraints: The kinds that it keeps to: `committee`, `series`, `allowance`, or `opaque`
            for all.
        folds: It relies on the fold, which holds under `committee` constraints and no other rule.
        guarantee: `exact`, `randomised` or `heuristic`. Only an exact algorithm proves by
            `Outcome.proved`; the others must show a bound.

    Example:
        >>> print(Regime(ballots="ranked", size=(1, 3), rosters=True, tenures="rest"))
        ranked ballots; size at most 3; takes rosters; takes --rest
    """

    ballots: frozenset[str] = attrs.field(
        default=frozenset(BALLOTS), converter=_kinds, validator=deep_iterable(in_(BALLOTS))
    )
    forms: frozenset[str] = attrs.field(
        default=frozenset(["opaque"]), converter=_kinds, validator=deep_iterable(in_(FORMS))
    )
    aggregators: frozenset[str] = attrs.field(
        default=frozenset(["opaque"]),
        converter=_kinds,
        validator=deep_iterable(in_(AGGREGATORS + AGGREGATOR_FORMS)),
    )
    candidates: tuple[int, int | None] = attrs.field(default=(1, None), converter=_range)
    size: tuple[int, int | None] = attrs.field(default=(1, None), converter=_range)
    terms: tuple[int, int | None] = attrs.field(default=(1, None), converter=_range)
    frequency: tuple[int, int | None] = attrs.field(default=(1, None), converter=_range)
    ratings: bool = False
    rosters: bool = False
    varying: bool = False
    voters: bool = False
    tenures: frozenset[str] = attrs.field(
        default=frozenset(), converter=_tenures, validator=deep_iterable(in_(TENURES))
    )
    constraints: frozenset[str] = attrs.field(
        default=frozenset(), converter=_kinds, validator=deep_iterable(in_(CONSTRAINTS))
    )
    folds: bool = False
    guarantee: Literal["exact", "randomised", "heuristic"] = attrs.field(
        default="exact", validator=in_(("exact", "randomised", "heuristic"))
    )

    def __attrs_post_init__(self) -> None:
        if (self.rosters or self.varying) and self.folds:
            what = "a roster" if self.rosters else "a varying term"
            raise ValueError(f"{what} breaks the fold, so a regime cannot have both")

    def objections(self, problem: _Posed) -> list[str]:
        """Why a problem's ballots, score, aggregator or numbers lie outside.

        Args:
            problem: The `Problem`.

        Returns:
            Each objection as the rest of a sentence, and none if it lies inside.

        Example:
            >>> election = Election.from_approvals([["a", "b"]])
            >>> Regime(size=1).objections(sce.check(election, [["a", "b"]], frequency=1).problem)
            ['needs size 1, not 2']
        """
        found = []
        asked = problem._traits
        if asked.ballots not in self.ballots:
            found.append(f"needs {_either(self.ballots)} ballots, not {asked.ballots} ones")
        if self.ratings and not asked.ratings:
            found.append("needs ballots with ratings")
        kind = asked.kind
        covering = {"opaque", kind, asked.form, "sum" if kind == "total" else kind}
        if self.aggregators.isdisjoint(covering):
            ordered = f"{asked.form or kind} (it may depend on the order of the terms)"
            ordered = asked.form if asked.form in ("owa", *VOTER_FORMS) else ordered
            what = ordered if kind == "opaque" else kind
            found.append(
                f"needs an aggregator of kind {_either(self.aggregators)}, "
                f"and {asked.aggregator} is {what}"
            )
        if "opaque" not in self.forms and not self.forms.issuperset(asked.forms):
            found.append(
                f"needs a score of form {_either(self.forms)}, "
                f"and {asked.score} is {' on '.join(asked.forms)}"
            )
        for name, value in zip(_RANGES, asked.shape, strict=True):
            low, high = getattr(self, name)
            if value < low or (high is not None and value > high):
                found.append(f"needs {_span(name, low, high)}, not {value}")
        return found

    def __str__(self) -> str:
        parts = []
        if len(self.ballots) == 1:
            parts.append(f"{_either(self.ballots)} ballots")
        parts += ["ballots with ratings"] * self.ratings
        for noun, kinds in (("score", self.forms), ("aggregator", self.aggregators)):
            if "opaque" not in kinds:
                parts.append(f"{noun} {_either(kinds)}")
        parts += [_span(n, *getattr(self, n)) for n in _RANGES if getattr(self, n) != (1, None)]
        takes = ["rosters"] * self.rosters + ["varying terms"] * self.varying
        takes += ["aggregators over voters"] * self.voters
        if self.tenures == frozenset(TENURES):
            takes.append("all tenures")
        elif self.tenures:
            takes.append(listing(_tenure_words(kind) for kind in TENURES if kind in self.tenures))
        if self.constraints:
            kinds = self.constraints
            takes.append(f"{'all' if 'opaque' in kinds else listing(sorted(kinds))} constraints")
        return "; ".join((parts or ["any"]) + [f"takes {what}" for what in takes])


def _tenure_words(kind: str) -> str:
    return _PERSONAL.get(kind) or option(kind.replace("-", "_"))


def unknown_rules(regime: Regime, problem: _Posed) -> list[str]:
    """Why an algorithm with this regime must not be handed the problem's rules."""
    return [why for rule in problem._traits.rules if (why := _unknown(regime, rule))]


def _unknown(regime: Regime, rule: InForce) -> str:
    if rule.group == "rosters":
        taken = regime.rosters
        what = "a roster"
        refusal = "takes no roster"
    elif rule.group in ("varying", "voters"):
        taken = getattr(regime, rule.group)
        what = rule.name
        refusal = f"takes no {what}"
    elif rule.group == "tenures":
        what = _tenure_words(rule.kind)
        taken = rule.kind in regime.tenures
        refusal = f"takes no {what}"
    else:
        taken = not regime.constraints.isdisjoint({"opaque", rule.kind})
        what = f"the constraint {rule.name}"
        refusal = f"takes no constraint, such as {rule.name}"
        if regime.constraints:
            needed = _either(regime.constraints)
            refusal = f"needs constraints of form {needed}, and {rule.name} is {rule.kind}"
    if taken:
        return ""
    return (
        f"relies on the fold, which {what} breaks" if regime.folds and not rule.folds else refusal
    )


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
