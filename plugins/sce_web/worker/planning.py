"""Making a plan, changing it by hand, and handing it over."""

from contextlib import chdir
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
    """Change a schedule as little as possible, given a plan to `keep` or a `saved` file."""
    ballots, rules, saved = request["ballots"], request["rules"], request.get("saved")
    election = election_in(context, ballots)
    question = PageQuestion.of(rules)
    keep: object = None
    if request.get("keep"):
        keep = Plan.load(context, request["keep"]).result.committees
    path = context.store.find(saved or ballots["token"])
    # From inside its folder, messages name the file as the user knows it.
    with chdir(path.parent):
        result = sce.solve(
            election,
            **question.options,
            roster=question.roster,
            keep=PurePath(path.name) if saved else keep,
            progress=context.report,
            registry=context.registry,
        )
    result = attrs.evolve(result, reason=worded(result.reason))
    plan = Plan(
        ballots=ballots, rules=rules, election=election, found=result, result=result, saved=saved
    )
    return plan.shown(context)


def edit(context: Context, request: Json) -> Json:
    """Check and rescore a plan with other `committees`."""
    plan = Plan.load(context, request["plan"])
    election, found = plan.election, plan.found
    past = found.term_names.index(found.start) if found.start else 0
    # Those who only finish a mandate are among the result's names, and not on the ballots.
    places = {key: place for place, key in enumerate(found.names)}
    planned = (
        sorted(map(str, row), key=lambda key: places[key] if key in places else election.find(key))
        for row in request["committees"][past:]
    )
    committees = (*found.committees[:past], *map(tuple, planned))
    findings = sce.check(election, plan.schedule(committees), registry=context.registry)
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
    values = {**findings.goals, "quality": findings.quality}
    goals = {}
    # Premise: a bound holds for every legal series that does alike on the earlier goals, unless it
    # was for those near a kept one.
    holds = findings.legal and found.keep is None
    for goal in found.goals or [sce.GoalValue("quality", found.quality, found.bound)]:
        if (value := values.get(goal.name)) is not None:
            goals[goal.name] = sce.GoalValue(goal.name, value, goal.bound if holds else None)
        holds &= value == goal.value
    best = bool(goals) and all(goal.proved for goal in goals.values())
    return attrs.evolve(
        found,
        status="optimal" if best else "feasible",
        committees=committees,
        scores=(0,) * (len(committees) - len(findings.series)) + findings.scores,
        quality=findings.quality,
        bound=goals["quality"].bound if goals else None,
        goals=tuple(goals.values()) if len(goals) > 1 else (),
        broken_wishes=findings.broken_wishes,
        representation=findings.representation,
        algorithm="",
        reason="" if best else "It was changed by hand.",
        interrupted=False,
        # What was said of the search, such as its tie-break, is not true of another series.
        keep=None,
        changes=None,
        prefer=(),
        tied=None,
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
