"""`branch-and-price`: a price for each candidate in each term, which a roster calls for."""

import sce_core as sce

from .. import exhaustive, local, milp
from ..shared.relaxed import use_relaxation
from ..shared.stages import committee_count, shape

# Up to this many committees, scoring each once beats searching them again and again.
_FEW = 2000


def _searched(problem: sce.Problem) -> bool:
    """Are committees found by branch and bound, which needs a submodular form, or listed?"""
    form = problem.form
    if form is None or form.kind not in ("member-sum", "best-member", "thiele"):
        return False
    # The search adds up k gains over all the terms, in 64 bits.
    return committee_count(problem) > _FEW and form.bound * problem.size * problem.terms < 2**60


def run(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """Exact, as every bound is evaluated in integers. It ends once its bound meets its series."""
    start = local.start(problem, control)
    if start.series is None and not start.impossible:
        start = control.solve(
            problem,
            algorithm=exhaustive.ALGORITHM if committee_count(problem) < 300 else milp.ALGORITHM,
        )
        return sce.Outcome(start.series, proved=start.proved, impossible=start.impossible)
    if start.series is None:
        return start
    use_relaxation(problem, control, control.remaining / 5)
    control.checkpoint()
    from ..shared import jit
    from .driver import Driver

    with jit.loaded(problem, control, local.run):
        driver = Driver(problem, control, start.series, _searched(problem))
        (driver.total if problem.aggregator.kind == "total" else driver.minimum)()
    return sce.Outcome()


def estimate(problem: sce.Problem) -> sce.Estimate:
    m, k, n = len(problem.election.candidates), problem.size, len(problem.election.weights)
    count, longest = shape(problem)
    if problem.restrictions is not None:
        longest = min(int(problem.restrictions.limit.max()), count)
    cells, committees = m * count, committee_count(problem)
    seconds = 0.3 + 2e-5 * cells**2 * longest * 1.05 ** min(k * count, 1000)
    memory = 1e7 + cells * (longest**2 * 100 + 2000 * k)
    if _searched(problem):
        seconds += 1e-9 * n * count * committees**0.7
        memory += 20 * m * n
    else:
        seconds += committees * (
            (2e-6 if problem.score.form else 3e-5) + 1e-8 * n * k + 1e-5 * count
        )
        memory += committees * (k + 2) * 8 * (4 + count)
    return sce.Estimate(seconds * (1 if problem.aggregator.kind == "total" else 10), memory)


ALGORITHM = sce.Algorithm(
    "branch-and-price",
    run,
    regimes=sce.Regime(aggregators=("total", "minimum"), rosters=True),
    estimate=estimate,
    summary="Prices each candidate in each term by an LP, then branches on who serves when.",
)
