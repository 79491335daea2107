"""Ways to turn the terms' scores into the quality of a series."""

import math
from collections.abc import Sequence

import sce_core as sce


def leximin(scores: Sequence[sce.Number]) -> tuple[sce.Number, ...]:
    return tuple(sorted(scores))


AGGREGATORS = [
    sce.Aggregator(
        "util", sum, kind="total", summary="The sum of the terms' scores.", source="Section 2"
    ),
    sce.Aggregator(
        "egal", min, kind="minimum", summary="The worst term's score.", source="Section 2"
    ),
    # A sum of logarithms.
    sce.Aggregator(
        "nash", math.prod, kind="sum", monotone=True, summary="The product of the terms' scores."
    ),
    # A sum in which each score outweighs any number of higher ones.
    sce.Aggregator(
        "leximin",
        leximin,
        kind="sum",
        monotone=True,
        summary="The scores from worst to best, compared in that order.",
    ),
]
