"""Chooses where columns come from, and which search the aggregator needs."""

from fractions import Fraction

import numpy as np

import sce_core as sce

from ..shared import fold
from ..shared.arrays import Ints1
from ..shared.committees.query import Columns
from ..shared.committees.rows import rows_over
from ..shared.committees.scorer import Scorer
from ..shared.utility import Concave, Linear, Logarithm
from .implicit import Implicit
from .incumbent import Finished, Unfillable
from .leximin import Leximin
from .listed import Listed
from .minimum import all_at_level, all_or_nothing, best_minimum, most_at_level
from .source import Source
from .stepped import Threshold, Worst
from .total import Total


def search(problem: sce.Problem, order: Ints1, control: sce.Control) -> sce.Outcome:
    """`order` lists the candidates, most popular first."""
    try:
        try:
            _search(problem, order, True, control)
        except Unfillable:
            # Premise: leaving idle members out only relaxed the question, so the bounds hold.
            _search(problem, order, False, control)
    except Finished as end:
        return end.outcome
    return sce.Outcome()


def _search(problem: sce.Problem, order: Ints1, partial: bool, control: sce.Control) -> None:
    form, aggregator, rows = problem.form, problem.aggregator, problem.committee_rows
    if form is None:
        table = problem.table(control)
        needed = table.committees.size * 24 + table.values.size * 64
        control.reserve(needed, "Pricing every committee")
        columns = Columns(table.committees.astype(np.int64), table.values)
        source: Source = Listed(columns, order, rows, control)
        point = Fraction(1, table.denominator)
    else:
        point = Fraction(1, form.denominator)
        # Premise: holding p committees needs others for the other terms, which rows may not allow.
        counted = form.inner is not None and (not rows or all_or_nothing(aggregator))
        stages = fold.blocks(problem) if counted else sum(x.count for x in fold.layers(problem))
        source = _source(problem, form.inner or form, order, stages, partial, control)
        if counted:
            most_at_level(problem, source, int(form.values[0]), control)
            return
        if form.inner is not None:
            source = Threshold(source, int(form.values[0]))
    kind = aggregator.form.kind if aggregator.form else aggregator.kind
    if kind == "minimum":
        best_minimum(problem, source, point, control)
    elif kind == "leximin":
        Leximin(problem, source, point, control).run()
    else:
        utility = Linear if kind == "total" else Logarithm if kind == "product" else Concave
        total = Total(problem, source, utility(problem, source.bound, point), control)
        # The engine's check of a series costs as much as the annealing that follows at once.
        total.best.start(report=bool(rows))
        # Premise: the product is 0 unless all of the first layer score, and then all terms can.
        if kind == "product" and not all_at_level(total.best, 1):
            control.tighten(0)
            return
        total.run()


def _source(
    problem: sce.Problem,
    form: sce.FormData,
    order: Ints1,
    stages: int,
    partial: bool,
    control: sce.Control,
) -> Source:
    size, rows = problem.size, problem.committee_rows
    if form.kind == "worst-voter":
        return Worst(form, order, size, rows, partial, control)
    everyone = Scorer.of(form, order)
    scorer = everyone.undominated(size * stages, rows_over(rows, order, size), control)
    return Implicit(scorer, size, form.bound, rows, partial, control)
