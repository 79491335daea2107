"""A plugin with the study's baseline, and with scores whose form is hidden."""

from collections.abc import Sequence
from fractions import Fraction

import attrs

import sce_core as sce


def _weights(terms: int, last: Fraction = Fraction(1)) -> list[sce.Number]:
    return [*[1] * (terms - 1), last]


def blocks(scores: Sequence[sce.Number], last: Fraction = Fraction(1)) -> sce.Number:
    """Hold p disjoint committees for f terms each, the last only for `last`·f: the total over f."""
    return sum(scores[:-1]) + last * scores[-1]


@sce.hookimpl
def sce_aggregators() -> list[sce.Aggregator]:
    form = sce.AggregatorForm("weighted", _weights)
    return [sce.Aggregator("blocks", blocks, form=form, parameters={"last": Fraction})]


@sce.hookimpl
def sce_scores() -> list[sce.Score]:
    scores = sce.Registry().scores
    return [
        attrs.evolve(scores[name], name=f"opaque-{name}", form=None) for name in ("cc", "app-cc")
    ]
