"""HiGHS and CP-SAT. Each gives the variables' values or None, whether it ended, and its time."""

import functools
import time

import numpy as np

import sce_core as sce
from sce_core.base.exact import to_json
from sce_core.engine.posing import resolve

from .model import best_series, negated
from .rules import Rules

CP_SAT_WORKERS = 8


def highs(model, limit):
    import highspy

    solver, n = highspy.Highs(), len(model.high)
    options = {"output_flag": False, "time_limit": limit, "mip_rel_gap": 0.0, "mip_abs_gap": 0.99}
    for option, value in options.items():
        solver.setOptionValue(option, value)
    solver.addVars(n, np.array(model.low, float), np.array(model.high, float))
    solver.changeColsIntegrality(n, np.arange(n), np.logical_not(model.implied).astype(np.uint8))
    costs = negated(model.objective)
    columns = np.array(list(costs), int)
    solver.changeColsCost(len(costs), columns, np.array(list(costs.values()), float))
    lengths = np.array([len(terms) for terms, _, _ in model.rows])
    solver.addRows(
        len(lengths),
        np.array([-np.inf if low is None else low for _, low, _ in model.rows], float),
        np.array([high for _, _, high in model.rows], float),
        int(lengths.sum()),
        np.cumsum(lengths) - lengths,
        np.array([variable for terms, _, _ in model.rows for variable in terms]),
        np.array([value for terms, _, _ in model.rows for value in terms.values()], float),
    )
    started = time.perf_counter()
    solver.run()
    seconds, solution = time.perf_counter() - started, solver.getSolution()
    proved = solver.getModelStatus().name in ("kOptimal", "kInfeasible")
    found = solver.getInfo().primal_solution_status == 2
    return list(solution.col_value) if found else None, proved, seconds


def cp_sat(model, limit):
    from ortools.sat.python import cp_model

    sat = cp_model.CpModel()
    variables = [sat.new_int_var(*ends, "") for ends in zip(model.low, model.high, strict=True)]

    def total(terms):
        return cp_model.LinearExpr.weighted_sum([variables[v] for v in terms], [*terms.values()])

    for terms, low, high in model.rows:
        sat.add_linear_constraint(total(terms), cp_model.INT_MIN if low is None else low, high)
    sat.maximize(total(model.objective))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = limit, CP_SAT_WORKERS
    started = time.perf_counter()
    status = solver.solve(sat)
    seconds = time.perf_counter() - started
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return (
        list(solver.response_proto.solution) if found else None,
        status in (cp_model.OPTIMAL, cp_model.INFEASIBLE),
        seconds,
    )


PEERS = {"highs": highs, "cp-sat": cp_sat}


def in_order(peer, model, limit):
    """As in sce, each earlier goal may take half of the time that is left."""
    best, proved, spent = None, True, 0.0
    for later, objective in reversed(list(enumerate([model.objective, *model.before[::-1]]))):
        model.objective = objective
        values, ended, seconds = peer(model, max(limit - spent, 0.01) / (1 + bool(later)))
        best, proved, spent = values or best, proved and ended, spent + seconds
        if best is None:
            break
        reached = round(sum(best[variable] * value for variable, value in objective.items()))
        model.at_most(negated(objective), -reached)
    return best, proved, spent


@functools.cache
def registry():
    """Only formats and rules, as a peer's script must not pay for importing sce's solvers."""
    return sce.Registry(disabled=["solvers", "theorems"])


def solve(peer, election, question, limit):
    """One peer's run, whose seconds leave out building the model."""
    rules = Rules.of(question)
    problem = sce.Problem(
        election=election,
        size=rules.size,
        terms=rules.terms,
        frequency=rules.frequency,
        seats=rules.seats,
        score=resolve(question["score"], sce.Score, registry().scores),
        aggregator=registry().aggregators[question["aggregator"]],
    )
    model, serves = best_series(problem.form, question["aggregator"], rules)
    values, ended, seconds = in_order(PEERS[peer], model, float(limit))
    if values is None:
        return {"status": "infeasible" if ended else "unknown", "seconds": seconds}
    series = [[c for c, variable in enumerate(term) if values[variable] > 0.5] for term in serves]
    return {
        "status": "optimal" if ended else "feasible",
        "quality": to_json(problem.evaluate(series)),
        "committees": [[election.candidates[c] for c in committee] for committee in series],
        "seconds": seconds,
    }


if __name__ == "__main__":
    from .ours import load, serve

    serve(lambda peer, question, limit: solve(peer, load(question), question, limit))
