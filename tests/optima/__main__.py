"""Prove the optima with CP-SAT, from the extra `bench`. The model uses no fold and none of sce."""

import json
import math
import sys
from fractions import Fraction
from itertools import pairwise, product
from operator import index

from ortools.sat.python import cp_model

from tests.cases import OWN, QUALITIES
from tests.oracle_rules import Apart, Quota, Together, Turnover

from . import PATH, QUESTIONS


def seats(model, rules):
    """Each candidate takes one legal row. Gives who serves and who starts, by term."""
    rows = list(product((False, True), repeat=rules.terms))
    everyone, terms = range(rules.m), range(rules.terms)
    takes = [{row: model.new_bool_var("") for row in rows if rules.keeps(c, row)} for c in everyone]
    serves = [[model.new_bool_var("") for _ in everyone] for _ in terms]
    for c, options in enumerate(takes):
        model.add_exactly_one(options.values())
        for t in terms:
            model.add(serves[t][c] == sum(taken for row, taken in options.items() if row[t]))
    every = [pair for options in takes for pair in options.items()]
    return serves, [sum(x for row, x in every if row[t] > row[t - 1]) for t in terms[1:]]


def constrain(model, rules, serves, starts):
    for term in serves:
        model.add(sum(term) == rules.size)
    for rule, term in product(rules.constraints, serves):
        if isinstance(rule, Quota):
            for group in sorted(set(rule.column)):
                members = [x for x, own in zip(term, rule.column, strict=True) if own == group]
                model.add_linear_constraint(sum(members), rule.least, rule.most)
        elif isinstance(rule, Apart):
            model.add_at_most_one(term[c] for c in rule.candidates)
        elif isinstance(rule, Together):
            for a, b in pairwise(rule.candidates):
                model.add(term[a] == term[b])
        else:
            assert isinstance(rule, Turnover)
            for new in starts:
                model.add_linear_constraint(new, rule.least, rule.most)


def earned(model, members, points):
    """The first j points for j of these members."""
    steps = [model.new_bool_var("") for _ in points]
    model.add(sum(steps) <= sum(members))
    return sum(point * step for point, step in zip(points, steps, strict=True))


def score(model, case, term):
    """At most a whole multiple of the term's score, and equal to it where that pays."""
    total = 0
    for ballot, weight in zip(case.ballots, case.weights, strict=True):
        if case.score in ("cc", "borda"):
            order = [term[c] for (c,) in ballot]
            worth = [case.m - 1 - place for place in range(len(order))] + [0]
            if case.score == "borda":
                total += weight * sum(x * value for x, value in zip(order, worth, strict=False))
            for end, (high, low) in enumerate(pairwise(worth) if case.score == "cc" else (), 1):
                total += weight * earned(model, order[:end], [high - low])
        else:
            points = case.form[1] if case.form else [1]
            if case.score == "pav":
                points = [math.factorial(case.size) // j for j in range(1, case.size + 1)]
            total += weight * earned(model, [term[c] for c in ballot], points)
    if case.score.startswith("tr-cc"):
        reached = model.new_bool_var("")
        level = math.ceil(Fraction(case.score.partition("=")[2]) * sum(case.weights))
        model.add(total >= level * reached)
        return reached
    return total


def at_most(model, top, *ceilings):
    variable = model.new_int_var(0, top, "")
    for ceiling in ceilings:
        model.add(variable <= ceiling)
    return variable


def objective(model, case, scores):
    top = sum(case.weights) * (case.m * case.size if case.score in ("cc", "borda") else 1)
    if case.aggregator == "egal":
        return at_most(model, top, *scores)
    if case.aggregator == "capped":
        return sum(at_most(model, 30, 3 * s, s + 8) for s in scores)
    if case.aggregator == "nash":
        whole = model.new_int_var(0, top ** len(scores), "")
        model.add_multiplication_equality(whole, [at_most(model, top, s) for s in scores])
        return whole
    if case.aggregator == "leximin":
        # The sums of the j worst scores, as the digits of one number.
        number = 0
        for j in range(1, len(scores) + 1):
            level = at_most(model, top)
            worst = sum(at_most(model, top, s, level) for s in scores) - (len(scores) - j) * level
            number = number * (top * len(scores) + 1) + worst
        return number
    weights = [1] * len(scores)
    if case.aggregator != "util":
        weights = OWN[case.aggregator].form.values(len(scores))
    # CP-SAT would silently round a fraction down.
    return sum(index(weight) * s for weight, s in zip(weights, scores, strict=True))


def prove(question):
    case, model, solver = question.case, cp_model.CpModel(), cp_model.CpSolver()
    serves, starts = seats(model, question.rules)
    constrain(model, question.rules, serves, starts)
    model.maximize(objective(model, case, [score(model, case, term) for term in serves]))
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
    solver.parameters.absolute_gap_limit, solver.parameters.max_time_in_seconds = 0, 600
    assert solver.solve(model) == cp_model.OPTIMAL
    series = [tuple(c for c, x in enumerate(term) if solver.value(x)) for term in serves]
    assert question.legal(series)
    return QUALITIES[case.aggregator]([case.rate(committee) for committee in series])


if __name__ == "__main__":
    known = json.loads(PATH.read_text())
    for name in sys.argv[1:] or QUESTIONS:
        best = prove(QUESTIONS[name])
        known[name] = list(map(str, best)) if isinstance(best, tuple) else str(best)
        print(name, known[name], flush=True)
        PATH.write_text(json.dumps({k: known[k] for k in QUESTIONS if k in known}, indent=1) + "\n")
