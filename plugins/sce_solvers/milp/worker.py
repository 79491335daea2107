"""One run of HiGHS."""

import math
import signal
from collections.abc import Callable
from typing import Any

import numpy as np

# (status or "", the watched columns' values or None, the dual bound, the best objective)
News = tuple[str, Any, float, float]


def solve(job: dict[str, Any], tell: Callable[[News], None], stopped: Callable[[], bool]) -> None:
    """Tell each better solution and each whole step of the bound, and last the status.

    The job has passModel's arguments, options, the columns to watch, and maybe a start for those.
    """
    import highspy

    def loaded() -> Any:
        solver = highspy.Highs()
        for name, value in {"output_flag": False, "threads": 1, **job["options"]}.items():
            solver.setOptionValue(name, value)
        solver.passModel(*job["model"])
        return solver

    solver = loaded()
    watched = job["watched"]
    start = job["start"]
    told = math.inf
    if start is not None:
        # HiGHS can complete a start itself, but then reports that search's bound as the model's.
        fixed = loaded()
        fixed.changeColsBounds(len(watched), watched, start, start)
        fixed.run()
        if fixed.getSolution().value_valid:
            solver.setSolution(fixed.getSolution())

    def improved(event: Any) -> None:
        out = event.data_out
        tell(("", np.asarray(out.mip_solution)[watched], out.mip_dual_bound, out.mip_primal_bound))

    def polled(event: Any) -> None:
        nonlocal told
        out = event.data_out
        if out.mip_dual_bound <= told - 1 and math.isfinite(out.mip_dual_bound):
            tell(("", None, told := out.mip_dual_bound, out.mip_primal_bound))
        event.interrupt(stopped())

    solver.cbMipImprovingSolution.subscribe(improved)
    solver.cbMipInterrupt.subscribe(polled)
    solver.run()
    status = solver.getModelStatus().name
    info = solver.getInfo()
    if status == "kOptimal":
        values = np.asarray(solver.getSolution().col_value)[watched]
        tell((status, values, info.mip_dual_bound, info.objective_function_value))
    else:
        tell((status, None, math.inf, math.inf))


def main(_: Callable[[], object], tell: Callable[[News], None], job: dict[str, Any]) -> None:
    # A batch system signals every process, and it is for the parent to say what follows.
    for name in {"SIGINT", "SIGTERM", "SIGHUP"} & set(dir(signal)):
        signal.signal(getattr(signal, name), signal.SIG_IGN)
    solve(job, tell, lambda: False)
