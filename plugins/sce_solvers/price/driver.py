"""Chooses where columns come from, and which search the aggregator needs."""

from fractions import Fraction

import numpy as np

import sce_core as sce

from .. import local
from ..shared import fold, jit
from ..shared.committees.scorer import Ints, Scorer
from .columns import Columns, NoStandIns, Source
from .implicit import Implicit
from .listed import Listed
from .minimum import best_minimum, most_at_level
from .total import Total
from .worst import Worst


def search(problem: sce.Problem, order: Ints, control: sce.Control) -> None:
    """`order` lists the candidates, most popular first."""
    with jit.loaded(problem, control, local.run):
        try:
            _search(problem, order, True, control)
        except NoStandIns:
            # Leaving idle members out only relaxed the question, so the bounds so far still hold.
            _search(problem, order, False, control)


def _search(problem: sce.Problem, order: Ints, partial: bool, control: sce.Control) -> None:
    form = problem.form
    if form is None:
        table = problem.table(control)
        needed = table.committees.size * 24 + table.values.size * 64
        control.reserve(needed, "Pricing every committee")
        columns = Columns(table.committees.astype(np.int64), table.values)
        source: Source = Listed(columns, order, control)
        point = Fraction(1, table.denominator)
    elif form.inner is not None:
        seats = problem.size * fold.blocks(problem)
        source = _source(form.inner, order, problem.size, seats, partial, control)
        most_at_level(problem, source, int(form.values[0]), control)
        return
    else:
        seats = problem.size * sum(layer.count for layer in fold.layers(problem))
        source = _source(form, order, problem.size, seats, partial, control)
        point = Fraction(1, form.denominator)
    if problem.aggregator.kind == "minimum":
        best_minimum(problem, source, point, control)
    else:
        Total(problem, source, point, control).run()


def _source(
    form: sce.FormData, order: Ints, size: int, seats: int, partial: bool, control: sce.Control
) -> Source:
    if form.kind == "worst-voter":
        return Worst(form, order, size, partial, control)
    scorer = Scorer.of(form, order)
    if len(ids := scorer.undominated(seats, control)) < scorer.m:
        scorer = Scorer.of(form, ids)
    return Implicit(scorer, size, form.bound, partial, control)
