"""Making a plan, and changing it by hand."""

from contextlib import chdir
from pathlib import Path, PurePath
from typing import Any

import attrs

import sce_core as sce

from .context import Context, Json
from .plans import Plan
from .question import keywords
from .reading import election_in
from .wording import boxes, worded

_SPECS = ("constraint", "wish", "score", "aggregator", "algorithm")


class RuleError(sce.InputError):
    """The fault lies in one rule, whose SPEC is the `culprit`."""

    culprit: str


def solve(context: Context, request: Json) -> Json:
    election = election_in(context, request["ballots"])
    asked = keywords(context.store, request)
    folder = context.store.root
    if isinstance(path := asked.get("keep"), Path):
        # From inside its folder, messages name the file as the user knows it.
        folder, asked["keep"] = path.parent, PurePath(path.name)
    try:
        with chdir(folder):
            result = sce.solve(
                election, **asked, progress=context.report, registry=context.registry
            )
    except sce.InputError as error:
        raise _traced(context, election, asked, error) from None
    pointed = boxes(result.reason)
    result = attrs.evolve(result, reason=worded(result.reason))
    made = {"ballots": request["ballots"], "rules": request["rules"]}
    plan = Plan(**made, election=election, found=result, result=result)
    return plan.shown(context) | {"boxes": pointed}


def _traced(
    context: Context, election: sce.Election, asked: Json, error: sce.InputError
) -> sce.InputError:
    """A rule's own message need not say whose it is, so each rule is tried alone."""
    plain = {k: v for k, v in asked.items() if k not in (*_SPECS, "keep", "start", "priority")}

    def fails(**rule: Any) -> bool:
        try:
            sce.solve(election, **plain | rule, time_limit=1e-3, registry=context.registry)
        except sce.SceError as again:
            return str(again) == str(error)
        return False

    for key in () if fails() else _SPECS:
        given = asked.get(key, [])
        for spec in [given] if isinstance(given, str) else given:
            if fails(**{key: spec}):
                traced = RuleError(*error.args)
                traced.culprit = spec
                return traced
    return error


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
