"""Spot checks that a score and an aggregator are what they declare.

A proof rests on those declarations, so each `solve` samples them. The full checks are in
`sce_core.testing`.
"""

import math
import random
from collections.abc import Iterable, Sequence
from itertools import combinations

import numpy as np

from ..base.exact import Number, Quality, ratio, to_text
from ..model.guard import fault
from ..model.problem import Problem
from ..model.records import Committee


def _some(problem: Problem, all_up_to: int, samples: int) -> list[Committee]:
    everyone = range(len(problem.election.candidates))
    if math.comb(len(everyone), problem.size) <= all_up_to:
        return list(combinations(everyone, problem.size))
    rng = random.Random(0)
    return [tuple(sorted(rng.sample(everyone, problem.size))) for _ in range(samples)]


def audit_bound(problem: Problem, proved: Quality | None) -> None:
    """If a proof rests on the score's own `bound` alone, look for a committee above it."""
    declared = problem.score.bound is not None and problem.aggregator.monotone
    if declared and proved == problem.aggregate([problem.score_bound or 0] * problem.terms):
        for committee in _some(problem, 5000, 500):
            problem.rate(committee)


def audit_score(problem: Problem, committees: Iterable[Committee]) -> None:
    """Hold the form against the function, on these committees and some others."""
    form = problem.form
    if form is None:
        return
    others = _some(problem, 100 if len(form.election.weights) <= 1000 else 0, 4)
    sample = sorted({*committees, *others})
    for committee, value in zip(sample, form.evaluate(np.array(sample)).tolist(), strict=True):
        declared, real = ratio(value, form.denominator), problem.rate(committee)
        if declared != real:
            ids = ", ".join(problem.election.candidates[member] for member in committee)
            raise fault(
                problem.score,
                f"gives {to_text(real)} for {{{ids}}}, but its form gives {to_text(declared)}",
            )


def audit_aggregator(problem: Problem, scores: Sequence[Number]) -> None:
    """Hold the kind against the function, on these scores."""
    kind = problem.aggregator.kind
    if kind == "opaque" or not scores:
        return
    if kind == "sum":
        wanted = [problem.aggregate(sorted(scores, reverse=flip)) for flip in (False, True)]
    else:
        wanted = [sum(scores) if kind == "total" else min(scores)]
    if any(problem.aggregate(scores) != quality for quality in wanted):
        raise fault(problem.aggregator, f"declares the kind {kind}, which does not hold")
