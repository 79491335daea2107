"""The built-in scores, aggregators and constraints."""

import sce_core as sce

from . import aggregators, approval, constraints, ranked, rated


@sce.hookimpl
def sce_scores() -> list[sce.Score]:
    return [*ranked.SCORES, *approval.SCORES, *rated.SCORES]


@sce.hookimpl
def sce_aggregators() -> list[sce.Aggregator]:
    return aggregators.AGGREGATORS


@sce.hookimpl
def sce_constraints() -> list[sce.Constraint]:
    return constraints.CONSTRAINTS
