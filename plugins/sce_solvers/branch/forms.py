"""Which way of finding committees suits a question. It needs no kernel, so estimates can ask."""

from typing import Literal

import sce_core as sce

# The inverse of the basis is dense, so past this many rows further cuts are left out.
MOST_ROWS = 900


def source_kind(problem: sce.Problem) -> Literal["tabled", "summed", "submodular", "worst-voter"]:
    form, declared = problem.form, problem.aggregator.form
    if form is None:
        return "tabled"
    linear = problem.aggregator.kind == "total" or (declared and declared.kind == "weighted")
    # Rows of candidates leave near ties to the linear programme, which cannot split huge ones.
    if form.kind == "member-sum" and (linear or not form.bound) and form.bound < 2**32:
        return "summed"
    base = form.inner or form
    if base.kind == "worst-voter":
        return "worst-voter"
    # The search adds up k gains over all the terms, in 64 bits.
    return "submodular" if base.bound * problem.size * problem.terms < 2**58 else "tabled"
