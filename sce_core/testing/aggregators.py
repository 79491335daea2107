"""The check of what an aggregator declares."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, pairwise
from random import Random

import attrs

from ..base.exact import Number, Quality, exact, exact_quality, to_text
from ..engine.posing import resolve
from ..model.rules.aggregator import Aggregator, AggregatorForm, by_form, by_voter_form
from ..model.rules.guard import blamed
from ..plugin.registry import installed
from .trials import Breach, seeded, try_out


def check_aggregator(aggregator: Aggregator | str, *, examples: int = 100) -> None:
    """Hold an aggregator to what it declares, on random scores.

    It must be exact, and its `kind` and `monotone` must be true. A form must equal the function. A
    `concave` form must never fall or grow steeper, weights must be at least 0, and those of `owa`
    and `voter-thiele` must never rise. One over voters is tried on random satisfactions.

    Args:
        aggregator: The record, or the SPEC of an installed one.
        examples: The lists of scores to try. They are the same on every run.

    Raises:
        AssertionError: If it fails, with the scores on which it does.
        InputError: If an argument cannot be used.

    Example:
        >>> from sce_core.testing import check_aggregator
        >>> check_aggregator("nash")
        >>> check_aggregator(Aggregator("best", max, kind="total"))
        Traceback (most recent call last):
        AssertionError: The aggregator 'best' declares the kind total, but gives ...
    """
    known = installed().aggregators if isinstance(aggregator, str) else {}
    record = resolve(aggregator, Aggregator, known)
    trials = _Welfare(record) if record.over == "voters" else _Aggregation(record)
    try_out(record, seeded(examples), trials.trial, lambda _: "")


def _shown(scores: Sequence[Number]) -> str:
    return f"[{to_text(tuple(scores))}]"


@attrs.define
class _Aggregation:
    record: Aggregator
    shapes: set[bool] = attrs.Factory(set)

    def quality(self, scores: Sequence[Number]) -> Quality:
        with blamed(self.record, f"failed on {_shown(scores)}"):
            value = exact_quality(self.record.function(list(scores), **self.record.arguments))
        self.shapes.add(isinstance(value, tuple))
        if len(self.shapes) > 1:
            raise Breach("gives a number for some scores and a tuple for others")
        return value

    def trial(self, rng: Random) -> None:
        top = rng.choice([3, 10, 1000, 2**60])
        pool = [exact_quality(Fraction(rng.randint(0, top), rng.choice([1, 1, 3]))) for _ in "abcd"]
        low, high = self.record.regime.terms
        scores = rng.choices(pool, k=rng.randint(low, min(high or low + 6, low + 6)))
        value = self.quality(scores)
        kind = self.record.kind
        if form := self.record.form:
            self._form(form, scores)
            if form.kind == "concave":
                self._concave(form, rng)
        plain = {"total": sum(scores), "minimum": min(scores)}.get(kind, value)
        if value != plain:
            raise Breach(
                f"declares the kind {kind}, but gives {to_text(value)} for {_shown(scores)}"
            )
        shuffled = rng.sample(scores, len(scores))
        if kind == "sum" and self.quality(shuffled) != value:
            raise Breach(
                f"declares the kind sum, but tells {_shown(scores)} from {_shown(shuffled)}"
            )
        if kind == "sum":
            self._separable(pool, rng.randint(1, 4))
        if self.record.monotone:
            self._monotone(scores, Fraction(rng.choice([1, 2, top]), 2))

    def declared(self, form: AggregatorForm, scores: Sequence[Number]) -> Quality:
        with blamed(self.record, f"has a form that fails on {_shown(scores)}"):
            return by_form(form, scores, self.record.arguments)

    def _form(self, form: AggregatorForm, scores: Sequence[Number]) -> None:
        declared = self.declared(form, scores)
        real = self.quality(scores)
        if declared != real:
            raise Breach(
                f"gives {to_text(real)} for {_shown(scores)}, but its form gives "
                f"{to_text(declared)}"
            )

    def _concave(self, form: AggregatorForm, rng: Random) -> None:
        """The slopes between neighbouring points, near and far, never rise or fall below 0."""
        start = rng.randrange(2 ** rng.randint(0, 40))
        step = Fraction(1, rng.choice([1, 1, 2, 6]))
        near = [origin + step * n for origin in (0, start) for n in range(24)]
        far = [rng.randrange(2 ** rng.randint(1, 60)) for _ in range(24)]
        points = sorted(map(exact, {*near, *far}))
        values = {point: exact(self.declared(form, [point])) for point in points}
        slopes = [Fraction(values[b] - values[a], b - a) for a, b in pairwise(points)]
        for n, slope in enumerate(slopes):
            before, low, high = (to_text(points[n + d]) for d in (-1, 0, 1))
            if slope < 0:
                raise Breach(f"declares the form concave, but it falls from {low} to {high}")
            if n and slope > slopes[n - 1]:
                raise Breach(
                    f"declares the form concave, but it is steeper from {low} to {high} than "
                    f"from {before} to {low}"
                )
        if self.record.regime.terms[0] == 1:
            for point in points:
                self._form(form, [point])

    def _separable(self, pool: list[Number], length: int) -> None:
        """One more score must keep the order of any two lists, and their ties."""
        quality = cache(self.quality)
        lists = sorted(combinations_with_replacement(pool, length), key=quality)
        for first, second in pairwise(lists):
            tied = quality(first) == quality(second)
            for worse, better in [(first, second), (second, first)][: 1 + tied]:
                for extra in pool:
                    if quality((*worse, extra)) > quality((*better, extra)):
                        raise Breach(
                            f"declares the kind sum, but {_shown(better)} is at least as good as "
                            f"{_shown(worse)}, and worse once both gain {to_text(extra)}"
                        )

    def _monotone(self, scores: list[Number], step: Number) -> None:
        for term, score in enumerate(scores):
            raised = [*scores[:term], score + step, *scores[term + 1 :]]
            if self.quality(raised) < self.quality(scores):
                raise Breach(
                    f"declares monotone=True, but puts {_shown(raised)} below {_shown(scores)}"
                )


@attrs.define
class _Welfare:
    record: Aggregator
    shapes: set[bool] = attrs.Factory(set)

    def quality(self, levels: Sequence[Number], unit: Number) -> Quality:
        record = self.record
        voters = dict(sorted(Counter(levels).items()))
        shown = f"{_shown(sorted(levels))} with the unit {to_text(unit)}"
        with blamed(record, f"failed on {shown}"):
            value = exact_quality(record.function(dict(voters), unit, **record.arguments))
        self.shapes.add(isinstance(value, tuple))
        if len(self.shapes) > 1:
            raise Breach("gives a number for some satisfactions and a tuple for others")
        if record.form is not None:
            with blamed(record, f"has a form that fails on {shown}"):
                declared = by_voter_form(record.form, voters, unit, record.arguments)
            if declared != value:
                raise Breach(
                    f"gives {to_text(value)} for {shown}, but its form gives {to_text(declared)}"
                )
        return value

    def trial(self, rng: Random) -> None:
        unit = exact(Fraction(rng.choice([2, 2, 5, 14]), 2))
        top = rng.choice([3, 10, 200])
        pool = [exact(unit * Fraction(rng.randint(0, top), rng.choice([1, 1, 3]))) for _ in "abcd"]
        levels = rng.choices(pool, k=rng.randint(1, 8))
        value = self.quality(levels, unit)
        raised = [exact(levels[0] + Fraction(rng.choice([1, 2, top]), 2)), *levels[1:]]
        if self.quality(raised, unit) < value and self.record.monotone:
            raise Breach(
                f"declares monotone=True, but puts {_shown(raised)} below {_shown(levels)}"
            )
