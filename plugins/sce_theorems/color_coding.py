"""`color-coding`: the colourful programme under random colourings (Theorem 8)."""

import math

import numpy as np

import sce_core as sce

from .shared import chance, colorful, costs, tables


def run(problem: sce.Problem, control: sce.Control, failure: float = chance.FAILURE) -> sce.Outcome:
    """Colour the candidates with kτ colours until an optimum has probably been colourful.

    It misses the optimum with probability at most `failure`, after fewer than
    e^(kτ)·ln(1/failure) + 1 colourings. It reports a bound only where it has a proof.
    """
    m = len(problem.election.candidates)
    colors = colorful.palette(problem)
    with tables.tabulated(problem, control) as table:
        if problem.terms <= problem.frequency:
            series = tables.repeat_best(problem, table).series
        elif m == colors:
            # Premise: with a colour each, every series is colourful and nothing is left to chance.
            series = colorful.search(problem, table, iter([np.arange(m)]), control)
        else:
            rng = np.random.default_rng(control.seed)
            count = int(trials(colors, failure))
            colorings = (rng.integers(colors, size=m) for _ in range(count))
            reason = (
                f"Random colouring gives no proof. The chance that {count:,} colourings "
                f"missed a better series is at most {failure:g}."
            )
            return sce.Outcome(colorful.search(problem, table, colorings, control), reason=reason)
    assert series is not None
    return sce.Outcome(series, bound=problem.evaluate(series))


def trials(colors: int, failure: float) -> float:
    """How many colourings it takes. One separates q candidates with chance q!/q^q ≥ e^(−q)."""
    share = max(math.exp(math.lgamma(colors + 1) - colors * math.log(colors)), 1 / costs.HUGE)
    return float(math.ceil(math.log(failure) / math.log1p(-share)))


def _steps(problem: sce.Problem, failure: float = chance.FAILURE) -> costs.Steps:
    colors = colorful.palette(problem)
    distinct = colors == len(problem.election.candidates)
    return colorful.steps(problem, 1 if distinct else trials(colors, failure))


ALGORITHM = sce.Algorithm(
    "color-coding",
    run,
    regimes=sce.Regime(aggregators=["total", "minimum"], folds=True, guarantee="randomised"),
    estimate=costs.model(_steps, colorful.memory, worst_case=costs.may_end_early),
    parameters={"failure": chance.probability},
    summary=f"Random colourings. {chance.PROMISE}",
    source="Theorem 8; Proposition 4; Lemmas 4 and 5",
)
