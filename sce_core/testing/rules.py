"""Checks of what a score or an aggregator declares."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations, combinations_with_replacement, pairwise
from random import Random

import attrs

from ..base.exact import Number, Quality, exact_quality, to_text
from ..engine.audit import audit_score
from ..engine.question import resolve
from ..model.aggregator import Aggregator
from ..model.guard import blamed
from ..model.problem import Problem
from ..model.records import Score
from ..plugin.registry import installed
from .strategies import RANDOMS, problems
from .trials import Breach, describe_problem, try_out


def check_score(score: Score | str, *, examples: int = 100, candidates: int = 7) -> None:
    """Raise AssertionError unless, on every committee of random elections in its regime, the
    score is exact, at least 0, repeatable, within its bound and equal to its form.
    """
    record = resolve(score, Score, installed().scores if isinstance(score, str) else {})

    def trial(problem: Problem) -> None:
        committees = list(combinations(range(len(problem.election.candidates)), problem.size))
        scores = [problem.rate(committee) for committee in committees]
        again = attrs.evolve(problem)
        if [again.rate(committee) for committee in reversed(committees)] != scores[::-1]:
            raise Breach("gave two different scores for one committee")
        audit_score(problem, committees)

    strategy = problems(score=record, candidates=candidates)
    try_out(record, strategy, trial, describe_problem, examples)


def check_aggregator(aggregator: Aggregator | str, *, examples: int = 100) -> None:
    """Raise AssertionError unless the aggregator is exact, and its kind and `monotone` hold."""
    known = installed().aggregators if isinstance(aggregator, str) else {}
    record = resolve(aggregator, Aggregator, known)
    try_out(record, RANDOMS, _Aggregation(record).trial, lambda _: "", examples)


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
        value, kind = self.quality(scores), self.record.kind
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
