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


def gap(question, run):
    """The share of the bound that is missing: per term for nash, at the first place for leximin."""
    quality, bound = exact(run.get("quality")), exact(run.get("bound"))
    if proved(run):
        return 0.0
    if quality is None or bound is None:
        return math.inf
    ratio = next((float(q / b) for q, b in zip(quality, bound, strict=True) if q != b), 1.0)
    return 1 - ratio ** (1 / int(question["terms"]) if question["aggregator"] == "nash" else 1)


def contradictions(question, runs):
    """Each illegal series, failure, and series better than what anybody claims is possible."""
    rules = Rules.of(question)
    known = exact(question.get("optimum") or question.get("best"))
    found = {"the table": known}
    ceilings = {"the table": known if "optimum" in question or question.get("proved_by") else None}
    for solver, run in runs.items():
        if run["status"] == "crashed":
            yield f"{solver} crashed"
        if run.get("committees") and not rules.allow(run["committees"]):
            yield f"{solver} gave an illegal series"
        found[solver] = exact(run.get("quality"))
        # The empty tuple is below every quality.
        claims = {"optimal": found[solver], "infeasible": ()}
        ceilings[solver] = claims.get(run["status"], exact(run.get("bound")))
    for finder, quality in found.items():
        for claimant, ceiling in ceilings.items():
            if quality is not None and ceiling is not None and quality > ceiling:
                yield f"{finder} has a series better than {claimant} allows"
