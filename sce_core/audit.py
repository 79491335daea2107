"""Spot checks that a score and an aggregator are what they declare.

A proof rests on those declarations, so each `solve` samples them. The full checks are in
`sce_core.testing`.
"""

import math
import random
from collections.abc import Iterable, Sequence
from itertools import combinations

import numpy as np

from .exact import Number, ratio, to_text
from .guard import fault
from .problem import Problem
from .records import Committee

_ALL_UP_TO = 100
_SAMPLES = 4


def audit_score(problem: Problem, committees: Iterable[Committee]) -> None:
    """Hold the form against the function, on these committees and some others."""
    form = problem.form
    if form is None:
        return
    everyone = range(len(problem.election.candidates))
    if math.comb(len(everyone), problem.size) <= _ALL_UP_TO and len(form.election.weights) <= 1000:
        others = list(combinations(everyone, problem.size))
    else:
        rng = random.Random(0)
        others = [tuple(sorted(rng.sample(everyone, problem.size))) for _ in range(_SAMPLES)]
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
