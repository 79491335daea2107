"""Which way of finding committees suits a question. It needs no kernel, so estimates can ask."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Literal

import sce_core as sce

from ...instance.objective import kind_of, weights_of

# The inverse of the basis is dense, so past this many rows further cuts are left out.
MOST_ROWS = 900


def far_apart(weights: Sequence[sce.Number]) -> bool:
    """Is some weight too small beside another for prices in floating point to see?"""
    return min(filter(None, weights), default=0) < Fraction(max(weights), 2**16)


def way_of(
    problem: sce.Problem, form: sce.FormData | None
) -> Literal["tabled", "summed", "searched"]:
    """From a table of them all, by a search, or not at all: a sum needs only candidates' rows."""
    if form is None:
        return "tabled"
    kind = kind_of(problem.aggregator)
    linear = kind == "total" or (kind == "weighted" and not far_apart(weights_of(problem, ())))
    # Rows of candidates leave near ties to the linear programme, which cannot split huge ones.
    if form.kind == "member-sum" and (linear or not form.bound) and form.bound < 2**32:
        return "summed"
    base = form.inner or form
    # The search adds up k gains over all the terms, in 64 bits.
    fits = base.bound * problem.size * problem.terms < 2**58
    return "searched" if fits or base.kind == "worst-voter" else "tabled"
