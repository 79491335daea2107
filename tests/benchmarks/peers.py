"""The model that a user would write by hand, for HiGHS and for CP-SAT.

It has a 0/1 variable for each candidate and term, start-of-run variables, and a coverage variable
for each term and distinct top set of a ballot. A long top set is chained to the one before it,
which keeps the model sparse and its relaxation as strong.
"""

import time
from collections import Counter

import numpy as np

CP_SAT_WORKERS = 8


class Model:
    """Whole-number variables from 0 up, and rows `low <= sum <= high`. It maximises."""

    def __init__(self):
        self.low, self.high, self.implied, self.rows, self.objective = [], [], [], [], {}

    def variable(self, high=1, low=0, implied=False):
        """An `implied` variable is whole at an optimum anyway, so HiGHS need not branch on it."""
        self.low.append(int(low))
        self.high.append(int(high))
        self.implied.append(implied)
        return len(self.high) - 1

    def at_most(self, terms, high, low=None):
        self.rows.append((terms, low, high))


def top_sets(form):
    """The distinct top sets as {bits: (earlier set, added members)}, and each ballot's steps."""
    election = form.election
    if form.kind == "thiele" and form.values[1:].any():
        raise NotImplementedError("the direct model has no Thiele scores beyond coverage")
    values = election.approvals * form.values[0] if form.kind == "thiele" else form.values
    sets, ballots = {}, []
    for row in values.astype(np.int64):
        order = np.argsort(-row, kind="stable")[: np.count_nonzero(row)].tolist()
        worth, bits, before, start, steps = [*row[order].tolist(), 0], 0, 0, 0, {}
        for end, candidate in enumerate(order, 1):
            bits |= 1 << candidate
            if worth[end] < worth[end - 1]:
                sets.setdefault(bits, (before, order[start:end]) if end > 12 else (0, order[:end]))
                steps[bits], before, start = worth[end - 1] - worth[end], bits, end
        ballots.append(steps)
    return sets, ballots


def term_scores(model, form, serves):
    """Each term's score, as {variable: coefficient}."""
    if form.kind == "member-sum":
        return [dict(zip(term, form.values.tolist(), strict=True)) for term in serves]
    if form.kind == "threshold":
        flags = [model.variable() for _ in serves]
        for flag, inner in zip(flags, term_scores(model, form.inner, serves), strict=True):
            model.at_most({flag: int(form.values[0])} | negated(inner), 0)
        return [{flag: 1} for flag in flags]
    sets, ballots = top_sets(form)
    worth = Counter()
    for steps, weight in zip(ballots, form.election.weights.tolist(), strict=True):
        worth.update({bits: step * weight for bits, step in steps.items()})
    scores = []
    for term in serves:
        covered = {bits: model.variable(implied=True) for bits in sets}
        for bits, (before, added) in sets.items():
            ways = [term[c] for c in added] + ([covered[before]] if before else [])
            model.at_most({covered[bits]: 1} | dict.fromkeys(ways, -1), 0)
        if form.kind == "worst-voter":
            least = model.variable(form.bound)
            for steps in ballots:
                model.at_most({least: 1} | {covered[b]: -step for b, step in steps.items()}, 0)
            scores.append({least: 1})
        else:
            scores.append({covered[bits]: value for bits, value in worth.items()})
    return scores


def negated(terms):
    return {variable: -value for variable, value in terms.items()}


def direct_model(problem):
    """The model, and its variables by term and candidate."""
    model, m, rules = Model(), len(problem.election.candidates), problem.restrictions
    if rules is not None and rules.served.any():
        raise NotImplementedError("the direct model has no incumbents")
    serves = [
        [
            model.variable(rules.available[c, t], rules.required[c, t])
            if rules
            else model.variable()
            for c in range(m)
        ]
        for t in range(problem.terms)
    ]
    for term in serves:
        model.at_most(dict.fromkeys(term, 1), problem.size, problem.size)
    for c in range(m):
        starts = [model.variable() for _ in serves]
        for t, start in enumerate(starts):
            model.at_most({serves[t][c]: 1, start: -1} | ({serves[t - 1][c]: -1} if t else {}), 0)
        model.at_most(dict.fromkeys(starts, 1), 1)
        limit = int(rules.limit[c]) if rules else problem.frequency
        model.at_most({term[c]: 1 for term in serves}, limit)
    scores = term_scores(model, problem.form, serves)
    if problem.aggregator.kind == "total":
        model.objective = {variable: value for score in scores for variable, value in score.items()}
    else:
        least = model.variable(problem.form.bound)
        model.objective = {least: 1}
        for score in scores:
            model.at_most({least: 1} | negated(score), 0)
    return model, serves


def highs(model, limit):
    import highspy

    solver, n = highspy.Highs(), len(model.high)
    options = {"output_flag": False, "time_limit": limit, "mip_rel_gap": 0.0, "mip_abs_gap": 0.99}
    for option, value in options.items():
        solver.setOptionValue(option, value)
    solver.addVars(n, np.array(model.low, float), np.array(model.high, float))
    solver.changeColsIntegrality(n, np.arange(n), np.logical_not(model.implied).astype(np.uint8))
    costs = negated(model.objective)
    solver.changeColsCost(len(costs), np.array(list(costs)), np.array(list(costs.values()), float))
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
    proved = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    found = solver.getInfo().primal_solution_status == 2
    return list(solution.col_value) if found else None, proved, seconds


def cp_sat(model, limit):
    from ortools.sat.python import cp_model

    sat = cp_model.CpModel()
    variables = [sat.new_int_var(*ends, "") for ends in zip(model.low, model.high, strict=True)]

    def total(terms):
        return cp_model.LinearExpr.weighted_sum([variables[v] for v in terms], [*terms.values()])

    for terms, low, high in model.rows:
        sat.add(total(terms) <= high if low is None else total(terms) == high)
    sat.maximize(total(model.objective))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = limit, CP_SAT_WORKERS
    started = time.perf_counter()
    status = solver.solve(sat)
    seconds = time.perf_counter() - started
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return (
        list(solver.response_proto.solution) if found else None,
        status == cp_model.OPTIMAL,
        seconds,
    )


PEERS = {"highs": highs, "cp-sat": cp_sat}


def solve(peer, problem, limit):
    """A series or None, whether it is proved best, and the seconds without model building."""
    model, serves = direct_model(problem)
    values, proved, seconds = PEERS[peer](model, float(limit))
    series = values and [[c for c, v in enumerate(term) if values[v] > 0.5] for term in serves]
    return series, proved, seconds
