"""Which way of finding committees suits a question. It needs no kernel, so estimates can ask."""

from fractions import Fraction
from typing import Literal

import sce_core as sce

# The inverse of the basis is dense, so past this many rows further cuts are left out.
MOST_ROWS = 900


def term_weights(problem: sce.Problem, repeats: tuple[int, ...]) -> list[Fraction]:
    """Each stage's weight in a sum."""
    form = problem.aggregator.form
    if form is None or form.kind != "weighted" or form.values is None:
        return list(map(Fraction, repeats))
    weights = list(map(Fraction, form.values(problem.terms, **problem.aggregator.arguments)))
    if len(weights) != problem.terms or min(weights) < 0:
        raise ValueError(f"{problem.aggregator.name} must give each term a weight of at least 0")
    return weights


def far_apart(weights: list[Fraction]) -> bool:
    """Is some weight too small beside another for prices in floating point to see?"""
    return min(filter(None, weights), default=0) < max(weights) / 2**16


def source_kind(problem: sce.Problem) -> Literal["tabled", "summed", "submodular", "worst-voter"]:
    form, declared = problem.form, problem.aggregator.form
    if form is None:
        return "tabled"
    linear = problem.aggregator.kind == "total"
    if declared and declared.kind == "weighted":
        linear = not far_apart(term_weights(problem, ()))
    # Rows of candidates leave near ties to the linear programme, which cannot split huge ones.
    if form.kind == "member-sum" and (linear or not form.bound) and form.bound < 2**32:
        return "summed"
    base = form.inner or form
    if base.kind == "worst-voter":
        return "worst-voter"
    # The search adds up k gains over all the terms, in 64 bits.
    return "submodular" if base.bound * problem.size * problem.terms < 2**58 else "tabled"
