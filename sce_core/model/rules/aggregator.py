"""Aggregators: from the terms' scores to the quality of a series."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal

import attrs
from attrs.validators import in_, instance_of, is_callable, optional

from ...base.exact import Number, Quality, exact
from .records import Rule
from .regime import AGGREGATOR_FORMS, AGGREGATORS, Regime


@attrs.frozen
class AggregatorForm:
    """Declares exactly what an aggregator computes, which opens the fast solvers to it.

    Attributes:
        kind: `product` of the scores; `leximin`, the scores sorted from the worst; `concave`, the
            sum of a function of each score; or `weighted`, the sum of the scores with a weight for
            each term.
        values: For `concave`, `values(score, **arguments)` gives an int or a Fraction. It never
            falls and is concave, on all numbers from 0. For `weighted`, `values(terms,
            **arguments)` gives an int or a Fraction of at least 0 for each term.

    Example:
        >>> AggregatorForm("concave", lambda score: min(score, 100)).kind
        'concave'
    """

    kind: Literal["product", "leximin", "concave", "weighted"] = attrs.field(
        validator=in_(AGGREGATOR_FORMS)
    )
    values: Callable[..., Any] | None = attrs.field(default=None, validator=optional(is_callable()))

    def __attrs_post_init__(self) -> None:
        if (self.values is not None) != (self.kind in ("concave", "weighted")):
            raise ValueError("a concave or weighted form, and no other, takes values")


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
    return sum(weight * score for weight, score in zip(weights, scores, strict=True))


def _kind(self: "Aggregator") -> Any:
    order_free = isinstance(self.form, AggregatorForm) and self.form.kind != "weighted"
    return "sum" if order_free else "opaque"


def _monotone(self: "Aggregator") -> bool:
    return self.kind in ("total", "minimum") or self.form is not None


@attrs.frozen
class Aggregator(Rule):
    """Turns the terms' scores into a quality: `function(scores)` gives a number or a tuple.

    Attributes:
        name: What users type, with no space, `:` or `=`.
        function: Takes the scores in the order of the terms. It always gives a number, or always a
            tuple of them that is compared from the left.
        summary: A sentence for `sce rules`.
        source: The paper or theorem behind it.
        provider: The plugin's name, which the registry fills in.
        wording: Its `Wording` for the page, or None.
        parameters: For each key of a SPEC `name:key=value`, a parser that refuses by raising.
        arguments: The parsed values, passed by keyword to `function` and to the form.
        regime: Where it is correct. By default, everywhere.
        form: Exactly what it computes, or None. A form implies `kind` and `monotone`.
        kind: `total` (exactly their sum), `minimum` (exactly their least), `sum` or `opaque`.
            `sum` is an order-free sum of per-committee values, on any scale: order never matters,
            and if scores X are at least as good as equally many scores Y, so is X + Z against
            Y + Z. Algorithms may call such a function on any number of scores from one up.
        monotone: Promises that raising a score never lowers the quality, which gives bounds.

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

    def __attrs_post_init__(self) -> None:
        if self.form is not None and (self.kind, self.monotone) != (_kind(self), True):
            raise ValueError(f"a {self.form.kind} form is monotone and of kind {_kind(self)}")
