"""`perfect-hash`: the colourful programme over a perfect hash family (Theorem 7)."""

import sce_core as sce

from ..shared import colorful, costs, tables
from . import hashing


def run(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """Try each colouring of an (m, kτ)-perfect hash family. One makes an optimum colourful.

    Exact and deterministic. The family has e^(kτ)·(kτ)^O(log kτ)·m^o(1) colourings.
    """
    m = len(problem.election.candidates)
    colors = colorful.palette(problem)
    with tables.tabulated(problem, control) as table:
        if problem.terms <= problem.frequency:
            return tables.repeat_best(problem, table)
        family = hashing.family(m, colors, hashing.budget(colors), control.checkpoint)
        return sce.Outcome(colorful.search(problem, table, family, control), proved=True)


def _plan(problem: sce.Problem) -> hashing.Recipe:
    colors = colorful.palette(problem)
    # With more colours, one colouring is already out of reach.
    m = len(problem.election.candidates) if colors <= 60 else colors
    return hashing.plan(m, colors, hashing.budget(colors))


def _steps(problem: sce.Problem) -> costs.Steps:
    plan = _plan(problem)
    return colorful.steps(problem, plan.size) | {"hash family": (plan.seconds,)}


def _memory(problem: sce.Problem) -> float:
    colors = colorful.palette(problem)
    listed = 0 if _plan(problem).step == "trivial" else hashing.budget(colors) * (24 * colors + 40)
    return colorful.memory(problem) + listed


ALGORITHM = sce.Algorithm(
    "perfect-hash",
    run,
    regimes=sce.Regime(aggregators=["total", "minimum"], folds=True),
    estimate=costs.model(_steps, _memory, worst_case=costs.may_end_early),
    summary="Colour coding over a perfect hash family, so without chance.",
    source="Theorem 7; Proposition 5; Lemma 4",
)
