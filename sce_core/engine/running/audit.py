"""Spot checks that the rules are what they declare.

A proof rests on those declarations, so each `solve` samples them. The full checks are in
`sce_core.testing`.
"""

import math
import random
from collections.abc import Iterable, Sequence
from itertools import combinations, compress

import numpy as np

from ...base.exact import Number, Quality, ratio, to_text
from ...model.questions.problem import Problem, ceiling
from ...model.rules.aggregator import by_form, by_voter_form
from ...model.rules.constraint import Constraint, checked_rows
from ...model.rules.guard import blamed, fault
from ...model.rules.records import Committee, Series


def audit(
    problem: Problem, series: Sequence[Committee], bound: Quality | None, settled: bool
) -> None:
    """Sample every declaration, around the series that was found, if any."""
    seated: dict[Problem, list[Committee]] = {own: [] for own in problem.by_term if own}
    for own, committee in zip(problem.by_term, series, strict=False):
        if own:
            seated[own].append(committee)
    for own, committees in seated.items():
        audit_score(own, committees)
        if settled and own.score.bound and bound is not None and bound == ceiling(problem):
            audit_bound(own)
    scores = problem.scores(series) if series else ()
    if problem.aggregator.over == "terms":
        audit_aggregator(problem, list(compress(scores, problem.sizes)))
    elif series:
        audit_voters(problem, series)
    for constraint in problem.constraints:
        if constraint.form is not None:
            audit_constraint(problem, constraint, _around(problem, series))


def _around(problem: Problem, series: Sequence[Committee]) -> Iterable[Series]:
    """The series, and some that differ in a seat: a form that is too strict shows at the edge."""
    rng = random.Random(0)
    m = len(problem.election.candidates)
    base = list(series) or [tuple(range(size)) for size in problem.sizes]
    yield base
    for _ in range(min(12, 600 // problem.terms)):
        term, new = rng.randrange(problem.terms), rng.randrange(m)
        if base[term] and new not in base[term]:
            committee = tuple(sorted([new, *rng.sample(base[term], len(base[term]) - 1)]))
            yield [*base[:term], committee, *base[term + 1 :]]


def audit_constraint(problem: Problem, constraint: Constraint, sample: Iterable[Series]) -> None:
    """Hold the form against the function, on these series."""
    rows = checked_rows(constraint, problem, len(problem.election.candidates), problem.sizes)
    for series in sample:
        allowed = all(row.holds(series) for row in rows)
        if allowed == bool(constraint.violations(problem, series)):
            ids = problem.election.candidates
            shown = " ".join(f"{{{', '.join(ids[c] for c in members)}}}" for members in series[:12])
            verbs = ("refuses", "allows") if allowed else ("allows", "refuses")
            raise fault(constraint, f"{verbs[0]} the series {shown}, but its form {verbs[1]} it")


def _some(problem: Problem, all_up_to: int, samples: int) -> list[Committee]:
    everyone = range(len(problem.election.candidates))
    if math.comb(len(everyone), problem.size) <= all_up_to:
        return list(combinations(everyone, problem.size))
    rng = random.Random(0)
    return [tuple(sorted(rng.sample(everyone, problem.size))) for _ in range(samples)]


def audit_bound(problem: Problem) -> None:
    """Where a proof rests on the score's own `bound` alone, look for a committee above it."""
    for committee in _some(problem, 5000, 500):
        problem.rate(committee)


def audit_score(problem: Problem, committees: Iterable[Committee]) -> None:
    """Hold the form against the function, on these committees and some others."""
    form = problem.form
    if form is None:
        return
    others = _some(problem, 100 if len(form.election.weights) <= 1000 else 0, 4)
    sample = sorted({*committees, *others})
    for committee, value in zip(sample, form.evaluate(np.array(sample)).tolist(), strict=True):
        declared = ratio(value, form.denominator)
        real = problem.rate(committee)
        if declared != real:
            ids = ", ".join(problem.election.candidates[member] for member in committee)
            raise fault(
                problem.score,
                f"gives {to_text(real)} for {{{ids}}}, but its form gives {to_text(declared)}",
            )


def audit_parts(problem: Problem, term: int, committee: Committee) -> None:
    """Hold what the voters get from a committee against its score."""
    voters, own = problem.voters, problem.by_term[term]
    parts = voters.part(term, committee).astype(object) @ voters.weights.astype(object)
    if own and (declared := ratio(parts, voters.denominator)) != (real := own.rate(committee)):
        ids = ", ".join(problem.election.candidates[member] for member in committee)
        words = f"gives {to_text(real)} for {{{ids}}}, but its voters' parts add up to"
        raise fault(problem.score, f"{words} {to_text(declared)}")


def audit_voters(problem: Problem, series: Sequence[Committee]) -> None:
    voters, rule = problem.voters, problem.aggregator
    for committee, term in {committee: term for term, committee in enumerate(series)}.items():
        audit_parts(problem, term, committee)
    if rule.form is None:
        return
    # A bound reads the form as far as any voter can get.
    for satisfaction in (voters.satisfaction(series), sum(voters.tops, voters.past)):
        given = voters.counts(satisfaction), ratio(voters.unit, voters.denominator)
        with blamed(rule, "has a faulty form"):
            declared = by_voter_form(rule.form, *given, rule.arguments)
        if declared != problem.welfare(satisfaction):
            raise fault(rule, f"declares the form {rule.form.kind}, which does not hold")


def audit_aggregator(problem: Problem, scores: Sequence[Number]) -> None:
    """Hold the kind and the form against the function, on these scores."""
    aggregator = problem.aggregator
    kind = problem.aggregator.kind
    if aggregator.form is not None and 0 < len(scores) <= 1000:
        with blamed(aggregator, "has a faulty form"):
            declared = by_form(aggregator.form, scores, aggregator.arguments)
        if declared != problem.aggregate(scores):
            raise fault(
                aggregator, f"declares the form {aggregator.form.kind}, which does not hold"
            )
    if kind == "opaque" or not scores:
        return
    if kind == "sum":
        wanted = [problem.aggregate(sorted(scores, reverse=flip)) for flip in (False, True)]
    else:
        wanted = [sum(scores) if kind == "total" else min(scores)]
    if any(problem.aggregate(scores) != quality for quality in wanted):
        raise fault(problem.aggregator, f"declares the kind {kind}, which does not hold")
