"""The cost of `price-and-search`, which the general algorithms measure themselves against.

The study fits rates.json (docs/study.md).
"""

import math
from pathlib import Path

import sce_core as sce

from .stages import committee_count

_KINDS = ("member-sum", "thiele", "worst-voter", "opaque")
# For each candidate and ballot.
_BYTES = {"member-sum": 0, "thiele": 2, "best-member": 20, "worst-voter": 48}


def _steps(problem: sce.Problem) -> dict[str, tuple[float, ...]]:
    m, n = len(problem.election.candidates), len(problem.election.weights)
    k = problem.size
    q, r = divmod(problem.terms, problem.frequency)
    form = problem.score.form
    rule = problem.aggregator
    kind = (form.inner or form).kind if form else "opaque"
    listed = 0 if form else committee_count(problem)
    count = q + bool(r)
    leximin = rule.form is not None and rule.form.kind == "leximin"
    traits = (
        bool(q and r) and rule.kind != "minimum",
        rule.kind == "minimum",
        leximin,
        rule.kind == "sum" and not leximin,
        min(k * count / m, 1),
    )
    # Past the sizes that were fitted, a proof is either at hand or out of reach.
    sizes = m, n, min(k, 12), min(count, 9)
    return {
        "price start": (1,),
        "price read": (m * n,),
        "price call": (listed,),
        "price score opaque": (listed * n * k,),
        "price search": (
            1,
            *sizes,
            *map(math.exp, traits),
            *(1 + (kind == each) for each in _KINDS),
        ),
        "price coverage": (m * n * (kind == "thiele"), *sizes),
    }


def _memory(problem: sce.Problem) -> float:
    form = problem.score.form
    if form is None:
        return committee_count(problem) * (30 * problem.size + 130)
    cells = len(problem.election.candidates) * len(problem.election.weights)
    return 1e7 + _BYTES[(form.inner or form).kind] * cells


PRICE_AND_SEARCH = sce.CostModel(_steps, Path(__file__).with_name("rates.json"), memory=_memory)


def overhead(problem: sce.Problem) -> float:
    """The further seconds of a general algorithm where the fold holds, as it has more to search."""
    return 2 * PRICE_AND_SEARCH(problem).seconds if problem.folds else 0
