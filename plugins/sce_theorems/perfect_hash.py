"""`perfect-hash`: the colourful programme over a perfect hash family (Theorem 7)."""

import sce_core as sce

from . import colorful, costs, hashing, tables


def run(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """Try each colouring of an (m, kτ)-perfect hash family. One makes an optimum colourful.

    Exact and deterministic. The family has e^(kτ)·(kτ)^O(log kτ)·m^o(1) colourings.
    """
    m, colors = len(problem.election.candidates), colorful.palette(problem)
    with tables.tabulated(problem, control) as table:
        if problem.terms <= problem.frequency:
            return tables.repeat_best(problem, table)
        family = hashing.family(m, colors, hashing.budget(colors), control.checkpoint)
        return sce.Outcome(colorful.search(problem, table, family, control), proved=True)


def _cost(problem: sce.Problem) -> sce.Estimate:
    colors = colorful.palette(problem)
    if colors > 60:
        return colorful.cost(problem, 1)
    direct = hashing.budget(colors)
    plan = hashing.plan(len(problem.election.candidates), colors, direct)
    search = colorful.cost(problem, plan.size)
    listed = 0 if plan.step == "trivial" else direct * (24 * colors + 40)
    return sce.Estimate(search.seconds + plan.seconds, search.memory + listed)


ALGORITHM = sce.Algorithm(
    "perfect-hash",
    run,
    regimes=sce.Regime(aggregators=["total", "minimum"], folds=True),
    estimate=costs.unless_one_run(_cost),
    summary="Colour coding over a perfect hash family, so without chance.",
    source="Theorem 7; Proposition 5; Lemma 4",
)
