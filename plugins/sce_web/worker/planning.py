"""Making a plan, changing it by hand, and handing it over."""

from pathlib import PurePath

import attrs

import sce_core as sce

from ..store import handle
from .command import command_for
from .context import Context, Json
from .plans import Plan
from .question import PageQuestion, worded
from .reading import election_in


def solve(context: Context, request: Json) -> Json:
    """With `keep`, the token of a plan, change that as little as possible."""
    ballots, rules = request["ballots"], request["rules"]
    election = election_in(context, ballots)
    question = PageQuestion.of(rules)
    keep = Plan.load(context, request["keep"]).result.committees if request.get("keep") else None
    result = sce.solve(
        election,
        **question.options,
        roster=question.roster,
        keep=keep,
        progress=context.report,
        registry=context.registry,
    )
    result = attrs.evolve(result, reason=worded(result.reason))
    plan = Plan(ballots=ballots, rules=rules, election=election, found=result, result=result)
    return plan.shown(context)


def edit(context: Context, request: Json) -> Json:
    """Check and rescore a plan with other `committees`."""
    plan = Plan.load(context, request["plan"])
    election, found = plan.election, plan.found
    committees = tuple(
        tuple(sorted(map(str, row), key=election.find)) for row in request["committees"]
    )
    findings = sce.check(election, committees, **plan.question.rules, registry=context.registry)
    result = found if committees == found.committees else _by_hand(found, committees, findings)
    checked = findings.to_json()
    broken = [
        {"message": message, **where}
        for message, where in zip(checked["violations"], checked["broken"], strict=True)
    ]
    shown = attrs.evolve(plan, result=result, legal=findings.legal).shown(context)
    return shown | {"broken": broken}


def _by_hand(
    found: sce.Result, committees: tuple[tuple[str, ...], ...], findings: sce.Findings
) -> sce.Result:
    # Premise: a bound holds for every legal series, unless it was for those near a kept one.
    bound = found.bound if findings.legal and found.keep is None else None
    best = bound is not None and findings.quality == bound
    data = found.to_json()
    # What was said of the search, such as its tie-break, is not true of another series.
    for key in ("keep", "changes", "prefer", "tied"):
        data.pop(key, None)
    return attrs.evolve(
        sce.Result.from_json(data),
        status="optimal" if best else "feasible",
        committees=committees,
        scores=findings.scores,
        quality=findings.quality,
        bound=bound,
        algorithm="",
        reason="" if best else "It was changed by hand.",
        interrupted=False,
    )


def export(context: Context, request: Json) -> Json:
    """Write a plan in a `format` of the registry."""
    plan = Plan.load(context, request["plan"])
    plan.require_legal()
    chosen = context.registry.formats.get(str(request["format"]))
    if not (chosen and chosen.write and chosen.extensions):
        raise sce.InputError("There is no such format.")
    stem = PurePath(context.store.find(plan.ballots["token"]).name).stem
    path = context.store.new(f"{stem}-schedule{chosen.extensions[0]}")
    if not sce.write_result(path, plan.result, plan.election, registry=context.registry):
        raise sce.InputError(f"The format {chosen.name} has nothing to show for this schedule.")
    return handle(path)


def command(context: Context, request: Json) -> Json:
    plan = Plan.load(context, request["plan"])
    plan.require_legal()
    return command_for(context, plan)
