"""Aggregators: from the terms' scores, or the voters' satisfactions, to the quality of a series."""

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import Any, Literal

import attrs
from attrs.validators import in_, instance_of, is_callable, optional

from ...base.exact import Number, Quality, exact
from .records import Rule
from .regime import AGGREGATOR_FORMS, AGGREGATORS, VOTER_FORMS, Regime


@attrs.frozen
class AggregatorForm:
    """Declares exactly what an aggregator computes, which opens the fast solvers to it.

    Attributes:
        kind: One of these, with what `values` gives for it. It also gets the `arguments`, and gives
            ints or Fractions.

            - `product`: the product of the scores.
            - `leximin`: the scores, sorted from the worst.
            - `concave`: the sum of `values(score)`, which never falls and is concave from 0 on.
            - `weighted`: `values(terms)` gives each term's score a weight of at least 0.
            - `owa`: `values(terms)` gives weights for the scores sorted from the worst. They are at
              least 0, and never rise.
            - `voter-thiele`: a sum over voters, to whom their j-th unit of satisfaction is worth
              `values(j)`, from j = 1. That is at least 0 and never rises. Part of a unit is worth
              that part.
            - `voter-leximin`: the voters' satisfactions, sorted from the worst.
        values: The function, for the kinds that have one.

    Example:
        >>> AggregatorForm("concave", lambda score: min(score, 100)).kind
        'concave'
    """

    kind: Literal[
        "product", "leximin", "concave", "weighted", "owa", "voter-thiele", "voter-leximin"
    ] = attrs.field(validator=in_(AGGREGATOR_FORMS))
    values: Callable[..., Any] | None = attrs.field(default=None, validator=optional(is_callable()))

    def __attrs_post_init__(self) -> None:
        if (self.values is None) != (self.kind in ("product", "leximin", "voter-leximin")):
            raise ValueError("a product or leximin form takes no values, and every other does")


def by_form(
    form: AggregatorForm, scores: Sequence[Number], arguments: Mapping[str, Any]
) -> Quality:
    """The quality that a form declares. A TypeError or ValueError says what is wrong with it."""
    if form.values is None:
        return math.prod(scores) if form.kind == "product" else tuple(sorted(scores))
    if form.kind == "concave":
        return sum(exact(form.values(score, **arguments)) for score in scores)
    weights = [exact(weight) for weight in form.values(len(scores), **arguments)]
    if len(weights) != len(scores) or min(weights) < 0:
        raise ValueError("it must give a weight of at least 0 for each term")
    if form.kind == "owa":
        if weights != sorted(weights, reverse=True):
            raise ValueError("its weights must never rise")
        scores = sorted(scores)
    return sum(weight * score for weight, score in zip(weights, scores, strict=True))


def points_of(form: AggregatorForm, units: int, arguments: Mapping[str, Any]) -> list[Number]:
    """What each of so many units is worth under `voter-thiele`. It raises as `by_form` does."""
    assert form.values is not None
    points = [exact(form.values(j, **arguments)) for j in range(1, units + 1)]
    for j, (before, after) in enumerate(pairwise([*points, 0]), 1):
        if after > before:
            raise ValueError(f"unit {j} is worth less than {'the next' if j < units else 0}")
    return points


def by_voter_form(
    form: AggregatorForm, voters: Mapping[Number, int], unit: Number, arguments: Mapping[str, Any]
) -> Quality:
    """The quality that a form over voters declares. It raises as `by_form` does."""
    if form.values is None:
        return tuple(level for level in sorted(voters) for _ in range(voters[level]))
    points = points_of(form, max(voters) // unit + 1, arguments)
    earned = [0, *accumulate(points)]
    shares = ((*divmod(Fraction(level, unit), 1), number) for level, number in voters.items())
    return exact(sum(n * (earned[units] + part * points[units]) for units, part, n in shares))


def _kind(self: "Aggregator") -> Any:
    summed = ("product", "leximin", "concave")
    return "sum" if isinstance(self.form, AggregatorForm) and self.form.kind in summed else "opaque"


def _over(self: "Aggregator") -> Any:
    declared = isinstance(self.form, AggregatorForm) and self.form.kind in VOTER_FORMS
    return "voters" if declared else "terms"


def _monotone(self: "Aggregator") -> bool:
    return self.kind in ("total", "minimum") or self.form is not None


@attrs.frozen
class Aggregator(Rule):
    """Turns the terms' scores into a quality: `function(scores)` gives a number or a tuple.

    Attributes:
        name: What users type, with no space, `:` or `=`.
        function: Takes the scores in the order of the terms. It always gives a number, or always a
            tuple of them that is compared from the left. One `over` voters takes `(voters, unit)`:
            the number of voters with each satisfaction, from the lowest, and the most that one
            member can give a voter.
        summary: A sentence for `sce rules`.
        source: The paper or theorem behind it.
        provider: The plugin's name, which the registry fills in.
        wording: Its `Wording` for the page, or None.
        parameters: For each key of a SPEC `name:key=value`, a parser that refuses by raising.
        arguments: The parsed values, passed by keyword to `function` and to the form.
        regime: Where it is correct. By default, everywhere.
        form: Exactly what it computes, or None. A form implies `kind`, `monotone` and `over`.
        kind: `total` (exactly their sum), `minimum` (exactly their least), `sum` or `opaque`.
            `sum` is an order-free sum of per-committee values, on any scale: order never matters,
            and if scores X are at least as good as equally many scores Y, so is X + Z against
            Y + Z. Algorithms may call such a function on any number of scores from one up.
        monotone: Promises that raising a score, or a satisfaction, never lowers the quality. That
            gives bounds.
        over: `terms`, or `voters` for one of kind `opaque` that judges what each voter gets.

    Example:
        >>> Aggregator("worst", min, kind="minimum").monotone
        True
    """

    noun = "aggregator"

    regime: Regime = attrs.field(factory=Regime, kw_only=True, validator=instance_of(Regime))
    form: AggregatorForm | None = attrs.field(
        default=None, kw_only=True, validator=optional(instance_of(AggregatorForm))
    )
    kind: Literal["total", "minimum", "sum", "opaque"] = attrs.field(
        default=attrs.Factory(_kind, takes_self=True), kw_only=True, validator=in_(AGGREGATORS)
    )
    monotone: bool = attrs.field(default=attrs.Factory(_monotone, takes_self=True), kw_only=True)
    over: Literal["terms", "voters"] = attrs.field(
        default=attrs.Factory(_over, takes_self=True),
        kw_only=True,
        validator=in_(("terms", "voters")),
    )

    def __attrs_post_init__(self) -> None:
        if self.form is not None and self.over != _over(self):
            raise ValueError(f"a {self.form.kind} form is over {_over(self)}")
        if self.over == "voters" and self.kind != "opaque":
            raise ValueError("an aggregator over voters is of kind opaque")
        if self.form is not None and (self.kind, self.monotone) != (_kind(self), True):
            raise ValueError(f"a {self.form.kind} form is monotone and of kind {_kind(self)}")
