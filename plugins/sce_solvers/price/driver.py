"""Chooses where columns come from, and which search the aggregator needs."""

import itertools
import math
from fractions import Fraction

import numpy as np

import sce_core as sce

from .. import fold, jit
from .columns import Columns, Source
from .implicit import Implicit
from .listed import Listed
from .minimum import best_minimum, most_at_level
from .scorer import Ints, Scorer
from .total import Total
from .worst import Worst

# Up to this many committees, scoring each once beats searching them again and again.
FEW = 2000


def search(problem: sce.Problem, order: Ints, control: sce.Control) -> None:
    """`order` lists the candidates, most popular first."""
    form = problem.form
    with jit.announced(control):
        if form is None:
            table = problem.table(control)
            control.reserve(
                table.committees.size * 24 + table.values.size * 64, "Pricing every committee"
            )
            columns = Columns(table.committees.astype(np.int64), table.values)
            source: Source = Listed(columns, order, control)
            point = Fraction(1, table.denominator)
        elif form.inner is not None:
            seats = problem.size * -(-problem.terms // problem.frequency)
            source = _source(form.inner, order, problem.size, seats, control)
            most_at_level(problem, source, int(form.values[0]), control)
            return
        else:
            seats = problem.size * sum(layer.count for layer in fold.layers(problem))
            source = _source(form, order, problem.size, seats, control)
            point = Fraction(1, form.denominator)
        if problem.aggregator.kind == "minimum":
            best_minimum(problem, source, point, control)
        else:
            Total(problem, source, point, control).run()


def _source(form: sce.FormData, order: Ints, size: int, seats: int, control: sce.Control) -> Source:
    # Idle members can be left out of columns only if there are always others to stand in.
    partial = len(form.election.candidates) >= seats
    source: Source
    if form.kind == "worst-voter":
        source = Worst(form, order, size, partial, control)
    else:
        scorer = Scorer.of(form, order)
        if len(ids := scorer.undominated(seats, control)) < scorer.m:
            scorer = Scorer.of(form, ids)
        source = Implicit(scorer, size, form.bound, partial, control)
    m = len(source.ids)
    if math.comb(m, size) > FEW:
        return source
    everything = np.array(list(itertools.combinations(range(m), size)), dtype=np.int64)
    return Listed(source.rate(everything), source.ids, control)
