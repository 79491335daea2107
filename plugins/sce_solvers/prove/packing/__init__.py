"""`price-and-search`: LP prices bound the fold's packings, and a search closes the gap.

docs/solvers.md describes the method. It is exact: every bound is evaluated in integers.

Its last search, an exact cover, stands beside that of `branching` because it proves more where the
fold holds: 76 against 72 of the survey's 90 questions without a roster, each forced for 2 s.
"""

import time

import numpy as np

import sce_core as sce

from ... import local, milp
from ...instance import costs
from ...shared.jit.waiting import loaded
from ...shared.tuning import PACKING
from ...shared.work import Beside
from .popularity import by_popularity, dealt


def run(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    form = problem.form
    m = len(problem.election.candidates)
    order = by_popularity(form.inner or form) if form else np.arange(m)
    # An answer for a time limit that runs out while the kernels load or compile.
    first = dealt(problem, order)
    # Premise: blocks of disjoint committees are legal, unless a constraint forbids one of them.
    if all(row.holds(first) for row in problem.committee_rows):
        control.offer(first)
    control.checkpoint()

    # The search ends at a checkpoint, once its bound meets its series.
    try:
        with loaded(problem, control, local.run), Beside(control) as beside:
            from .driver import search

            large = form and form.kind == "thiele" and problem.size >= PACKING.large
            if large and control.threads > 1:
                beside.start(lambda: _by_milp(problem, control))
            return search(problem, order, control)
    except sce.TooLargeError as error:
        # The series and the bound so far are worth more than a refusal.
        return sce.Outcome(reason=f"No proof was possible. {error}")


def _by_milp(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """With so many seats the search over committees cuts little, and the compact LP is tighter."""
    until = time.perf_counter() + PACKING.lead
    while time.perf_counter() < until and not control.stopped:
        time.sleep(0.005)
    if (series := milp.aside(problem, control).series) is not None:
        control.offer(series)
    return sce.Outcome()


ALGORITHM = sce.Algorithm(
    "price-and-search",
    run,
    regimes=sce.Regime(
        aggregators=("total", "minimum", "product", "leximin", "concave"),
        constraints="committee",
        folds=True,
    ),
    estimate=costs.PRICE_AND_SEARCH,
    summary="Prices the candidates by an LP, then searches the committees within the gap.",
    source="The fold",
)
