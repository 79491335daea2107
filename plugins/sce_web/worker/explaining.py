"""Ties and "why not?", for the question that a plan answers."""

import attrs

import sce_core as sce

from .context import Context, Json, figure
from .plans import Plan
from .wording import worded

# The page looks for ties unasked, so it first looks only briefly.
_GLANCE = 10
_MOST_TIES = 12


def ties(context: Context, request: Json) -> Json:
    plan = Plan.load(context, request["plan"])
    found = sce.ties(
        plan.election,
        **plan.question.rules,
        most=_MOST_TIES,
        time_limit=None if request.get("patient") else _GLANCE,
        progress=context.report,
        registry=context.registry,
    )
    return found.to_json() | {"quality": figure(found.quality)}


def why(context: Context, request: Json) -> Json:
    """The reasons, and the best schedule in which the candidate's lot is the other one."""
    plan = Plan.load(context, request["plan"])
    who = str(request["candidate"])
    plan.require_legal()
    found = sce.explain(
        plan.election,
        attrs.evolve(plan.schedule(plan.result.committees), prefer=()),
        why=[who],
        progress=context.report,
        registry=context.registry,
    )
    (reasons,) = found.candidates.values()
    serves = any(who in committee for committee in plan.result.committees)
    other = reasons.without_them if serves else reasons.with_them
    return {"sentences": list(map(worded, reasons.sentences)), "committees": other.committees}
