"""What runs show: proofs, gaps and contradictions."""

import math
from fractions import Fraction

from .rules import Rules


def exact(value):
    """A quality from JSON or from a table, as a tuple of fractions. None if there is none."""
    if value in (None, "", "unknown"):
        return None
    return tuple(map(Fraction, value if isinstance(value, list) else str(value).split(",")))


def proved(run):
    return run["status"] in ("optimal", "infeasible")


def open_goal(run):
    """The name of the first goal before the quality that is not proved, or None."""
    earlier = run.get("goals", [])[:-1]
    return next((goal["name"] for goal in earlier if goal["value"] != goal["bound"]), None)


def gap(question, run):
    """The share of the bound that is missing: per term for nash, at the first place for leximin."""
    quality, bound = exact(run.get("quality")), exact(run.get("bound"))
    if proved(run):
        return 0.0
    if quality is None or bound is None or open_goal(run):
        return math.inf
    ratio = next((float(q / b) for q, b in zip(quality, bound, strict=True) if q != b), 1.0)
    return 1 - ratio ** (1 / int(question["terms"]) if question["aggregator"] == "nash" else 1)


def shortfall(question, early, final):
    """As `gap`, for an early series against the final one."""
    return gap(question, early | {"status": "feasible", "bound": final.get("quality")})


def merit(rules, run):
    """The run's goals in order, such that more is better. None with no series."""
    quality = exact(run.get("quality"))
    costs = rules.costs(run["committees"]) if quality and rules.has_goals else ()
    return quality and (*(-cost for cost in costs), *quality)


def beaten(question, runs):
    """The others whose series is better than sce's."""
    rules = Rules.of(question)
    merits = {solver: merit(rules, run) or () for solver, run in runs.items()}
    return [solver for solver in merits if merits[solver] > merits["sce"]]


def contradictions(question, runs):
    """Each illegal series, failure, and series better than what anybody claims is possible."""
    rules = Rules.of(question)
    known = exact(question.get("optimum") or question.get("best"))
    found = {"the table": known}
    ceilings = {"the table": known if "optimum" in question or question.get("proved_by") else None}
    candidates = max(run.get("candidates", 0) for run in runs.values())
    for solver, run in runs.items():
        if run["status"] == "crashed":
            yield f"{solver} crashed"
        if run.get("committees") and not rules.allow(run["committees"], candidates):
            yield f"{solver} gave an illegal series"
        found[solver] = merit(rules, run)
        bound = exact(run.get("bound"))
        if found[solver] and bound:
            earlier = run.get("goals", [])[:-1]
            bound = (*(-goal["bound"] for goal in earlier), *bound)
            # A bound holds only for those that do as well on the earlier goals.
            unproved = [n for n, goal in enumerate(earlier) if goal["bound"] != goal["value"]]
            bound = (*bound[: unproved[0] + 1], math.inf) if unproved else bound
        # The empty tuple is below every quality.
        claims = {"optimal": found[solver], "infeasible": ()}
        ceilings[solver] = claims.get(
            run["status"], None if rules.has_goals and not found[solver] else bound
        )
    for finder, quality in found.items():
        for claimant, ceiling in ceilings.items():
            if quality is not None and ceiling is not None and quality > ceiling:
                yield f"{finder} has a series better than {claimant} allows"
