"""The built-in scores and aggregators."""

import sce_core as sce

from . import aggregators, approval, ranked


@sce.hookimpl
def sce_scores() -> list[sce.Score]:
    return [*ranked.SCORES, *approval.SCORES]


@sce.hookimpl
def sce_aggregators() -> list[sce.Aggregator]:
    return aggregators.AGGREGATORS
