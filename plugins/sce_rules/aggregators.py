"""Ways to turn the terms' scores into the quality of a series."""

import math
from collections import Counter
from collections.abc import Sequence

import sce_core as sce


def nash(scores: Sequence[sce.Number]) -> sce.Number:
    if len(scores) < 100:
        return math.prod(scores)
    # One factor at a time is quadratic in the number of terms.
    return math.prod(score**times for score, times in Counter(scores).items())


def leximin(scores: Sequence[sce.Number]) -> tuple[sce.Number, ...]:
    return tuple(sorted(scores))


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
]
