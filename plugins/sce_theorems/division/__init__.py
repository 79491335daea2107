"""`division`: search the divisions, with their multiplicities in closed form (Theorem 5)."""

import math
from collections.abc import Sequence

import sce_core as sce

from ..shared import costs, tables
from . import chains
from .ranking import Keys, Ranking, rank
from .search import DivisionSearch


def run(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """Search the folded divisions, one or two packings whose multiplicities the fold gives.

    It takes any score, and any aggregator that is a minimum or an order-free sum. Exact, in
    O*(m!·(k + 1)^m) time at any frequency.
    """
    shape = chains.multiplicities(problem)
    with tables.tabulated(problem, control) as table:
        ranking = rank(problem, table, control)
        packing = tables.greedy(ranking.members, ranking.keys, shape[0][0], control)

    def quality(packings: Sequence[Keys]) -> sce.Quality:
        sides = zip(packings, shape, strict=True)
        if ranking.scale.kind == "total":
            return sum(held * sum(keys) for keys, (_, held) in sides)
        if ranking.scale.kind == "minimum":
            return min(packings[0])
        if ranking.scale.kind == "product":
            return math.prod(math.prod(keys) ** held for keys, (_, held) in sides)
        return ranking.scale.aggregate([key for keys, (_, held) in sides for key in keys * held])

    def series(packings: Sequence[Sequence[int]]) -> sce.Series:
        return chains.series(problem, [ranking.members[list(rows)] for rows in packings])

    def repeated(rows: Sequence[int]) -> list[Sequence[int]]:
        """The division that only repeats these disjoint committees."""
        return [sorted(rows)[:count] for count, _ in shape]

    best: Sequence[Sequence[int]] = repeated(packing)
    control.offer(series(best))
    # Premise: single members never overlap, so the best of them make the best packing of any size.
    if problem.size == 1:
        return sce.Outcome(series(best), proved=True)

    ceilings = [ranking.keys_of([0] * count) for count, _ in shape]
    control.tighten(ranking.scale.quality(quality(ceilings)))
    for side in range(len(shape) if len(shape) > 1 else 0):
        rows = best[side]
        for found in _alone(ranking, rows, control).improvements():
            rows = found[0]
            if not side:
                best = repeated(rows)
                control.offer(series(best))
        # Premise: no packing of a division is better than the best packing of its size.
        ceilings[side] = ranking.keys_of(rows)
        control.tighten(ranking.scale.quality(quality(ceilings)))

    start = quality([*map(ranking.keys_of, best)])
    target = None if problem.quality is None else ranking.scale.value(problem.quality)
    search = DivisionSearch(ranking, quality, ceilings, control.checkpoint, start, target)
    for best in search.improvements():
        control.offer(series(best))
    reached = target is None or search.best >= target
    return sce.Outcome(series(best) if reached else None, proved=True)


def _alone(ranking: Ranking, start: Sequence[int], control: sce.Control) -> DivisionSearch:
    """The search for a better packing than `start`, whatever the other packing is."""
    return DivisionSearch(
        ranking,
        lambda packings: ranking.scale.aggregate(packings[0]),
        [ranking.keys_of([0] * len(start))],
        control.checkpoint,
        ranking.scale.aggregate(ranking.keys_of(start)),
    )


def _steps(problem: sce.Problem) -> costs.Steps:
    if problem.size == 1:
        return {}
    sides = len(chains.multiplicities(problem))
    rule = problem.aggregator
    leximin = rule.form is not None and rule.form.kind == "leximin"
    kinds = 1 + (rule.kind == "total"), 1 + leximin, 1 + (rule.kind == "sum" and not leximin)
    count = tables.packing_size(problem)
    return {
        "division first series": (count * sides, kinds[1] * kinds[2]),
        "division": (1, sides, *kinds, *costs.traits(problem)),
    }


def _memory(problem: sce.Problem) -> float:
    """The ranking, a node's working arrays, the rows along one branch, and HiGHS."""
    k = problem.size
    rows = costs.choose(len(problem.election.candidates), problem.size)
    return 2e7 + rows * (24 * k + 64 + 32 * min(tables.packing_size(problem), 100))


ALGORITHM = sce.Algorithm(
    "division",
    run,
    regimes=sce.Regime(aggregators=["total", "minimum", "sum"], folds=True),
    estimate=costs.model(_steps, _memory, kind=costs.HeavyTailed),
    summary="Searches the divisions that the fold leaves, whose multiplicities are known.",
    source="Theorem 5; Lemma 1; Corollary 1",
)
