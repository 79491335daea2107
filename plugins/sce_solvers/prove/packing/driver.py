"""Chooses where columns come from, and which search the aggregator needs."""

import sce_core as sce

from ...improve.incumbent import Incumbent
from ...instance.objective import Objective
from ...instance.stages import Stages
from ...pricing.choosing import pricer_of
from ...pricing.listed import Listed
from ...pricing.pricer import Pricer
from ...shared.arrays import Ints1
from .chains import Finished, Unfillable, start
from .floors import Packer
from .leximin import Leximin
from .minimum import Reaching, all_at_level, all_or_nothing, best_minimum, most_at_level
from .second import SecondOpinion
from .total import Total


def search(problem: sce.Problem, order: Ints1, control: sce.Control) -> sce.Outcome:
    """`order` lists the candidates, most popular first."""
    try:
        try:
            attempt(problem, order, True, control)
        except Unfillable:
            # Premise: leaving idle members out only relaxed the question, so the bounds hold.
            attempt(problem, order, False, control)
    except Finished as end:
        return end.outcome
    return sce.Outcome()


def attempt(problem: sce.Problem, order: Ints1, partial: bool, control: sce.Control) -> None:
    """With `partial`, columns leave out the members who add nothing."""
    form = problem.form
    rows = problem.committee_rows
    stages = Stages.of(problem)
    if form is None:
        table = problem.table(control)
        pricer: Pricer = Listed(table, rows, control)
        objective = Objective(stages, table.denominator)
    else:
        objective = Objective(stages, form.denominator)
        # Premise: holding p committees needs others for the other terms, which rows may not allow.
        if form.inner is not None and (not rows or all_or_nothing(problem.aggregator)):
            objective = Reaching(Stages.of_blocks(problem), 1, int(form.values[0]))
            form = form.inner
        seats = problem.size * len(objective.stages)
        pricer = pricer_of(form, order, problem.size, rows, control, partial=partial, seats=seats)
    best = Incumbent(objective, [pricer], control)
    packer = Packer(pricer, control, SecondOpinion(best).earn)
    adds_up = not (objective.by_levels or isinstance(objective, Reaching))
    # The engine's check of a series costs as much as the annealing that follows at once.
    start(best, packer, report=bool(rows) or not adds_up)
    if isinstance(objective, Reaching):
        most_at_level(best, packer, objective)
    elif objective.kind == "minimum":
        best_minimum(best, packer)
    elif objective.kind == "leximin":
        Leximin(best, packer).run()
    # Premise: the product is 0 unless all of the first layer score, and then all terms can.
    elif objective.kind == "product" and not all_at_level(best, packer, 1):
        best.offer(best.chain.members)
        control.tighten(0)
    else:
        Total(best).run()
