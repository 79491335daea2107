"""Ways to turn the terms' scores, or the voters' satisfactions, into the quality of a series."""

import functools
import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import chain, repeat, starmap

import sce_core as sce

from . import numbers


def nash(scores: Sequence[sce.Number]) -> sce.Number:
    if len(scores) < 100:
        return math.prod(scores)
    # One factor at a time is quadratic in the number of terms.
    return math.prod(score**times for score, times in Counter(scores).items())


def leximin(scores: Sequence[sce.Number]) -> tuple[sce.Number, ...]:
    return tuple(sorted(scores))


def _padded(terms: int, weights: Sequence[Fraction]) -> list[Fraction]:
    return [*weights, *[weights[-1]] * terms][:terms]


def owa(scores: Sequence[sce.Number], weights: Sequence[Fraction]) -> sce.Number:
    pairs = zip(_padded(len(scores), weights), sorted(scores), strict=True)
    return sum(weight * score for weight, score in pairs)


@functools.lru_cache(maxsize=4096)
def _harmonic(units: int) -> Fraction:
    return sum((Fraction(1, j) for j in range(1, units + 1)), Fraction(0))


def voter_pav(voters: Mapping[sce.Number, int], unit: sce.Number) -> sce.Number:
    # Those with as many whole units share a slope, so few fractions are needed.
    numbers = Counter[int]()
    rests: dict[int, sce.Number] = defaultdict(int)
    for satisfaction, number in voters.items():
        units, rest = divmod(satisfaction, unit)
        numbers[units] += number
        rests[units] += number * rest
    return sum(n * _harmonic(j) + Fraction(rests[j], unit * (j + 1)) for j, n in numbers.items())


def voter_leximin(voters: Mapping[sce.Number, int], unit: sce.Number) -> tuple[sce.Number, ...]:
    return tuple(chain.from_iterable(starmap(repeat, voters.items())))


AGGREGATORS = [
    sce.Aggregator(
        "util",
        sum,
        kind="total",
        summary="The sum of the terms' scores.",
        source="Section 2",
        wording=sce.Wording("Best in total", "The scores of the terms are added up."),
    ),
    sce.Aggregator(
        "egal",
        min,
        kind="minimum",
        summary="The worst term's score.",
        source="Section 2",
        wording=sce.Wording("No weak term", "Only the score of the weakest term counts."),
    ),
    sce.Aggregator(
        "nash",
        nash,
        form=sce.AggregatorForm("product"),
        summary="The product of the terms' scores.",
        wording=sce.Wording(
            "A balance", "The scores of the terms are multiplied, which favours even terms."
        ),
    ),
    sce.Aggregator(
        "leximin",
        leximin,
        form=sce.AggregatorForm("leximin"),
        summary="The scores from worst to best, compared in that order.",
        wording=sce.Wording(
            "No weak term, then the rest", "The weakest term counts first, then the next weakest."
        ),
    ),
    sce.Aggregator(
        "owa",
        owa,
        form=sce.AggregatorForm("owa", _padded),
        parameters={"weights": numbers.falling},
        summary="The scores from the worst, weighted as in owa:weights=3,2,1. The last repeats.",
        wording=sce.Wording(
            "Weak terms count more",
            "You give a weight to the weakest term, the next weakest and so on.",
            {"weights": "Weights, such as 3,2,1"},
        ),
    ),
    sce.Aggregator(
        "voter-pav",
        voter_pav,
        form=sce.AggregatorForm("voter-thiele", lambda j: Fraction(1, j)),
        summary="Over voters: one who gets j units in the series adds 1 + 1/2 + ... + 1/j.",
        wording=sce.Wording(
            "Everyone gets a turn",
            "Each voter counts for less the more they already get, so groups take turns.",
        ),
    ),
    sce.Aggregator(
        "voter-leximin",
        voter_leximin,
        form=sce.AggregatorForm("voter-leximin"),
        summary="Over voters: what each gets in the series, from worst to best, in that order.",
        wording=sce.Wording(
            "Nobody left out",
            "The voter who gets least over all the terms counts first, then the next.",
        ),
    ),
]
