"""The choices that the page offers, from the registry."""

import inspect
from pathlib import PurePath
from typing import Literal

import sce_core as sce

from ..store import MAX_UPLOAD
from .context import Context, Json
from .question import FIELDS

Role = Literal["ballots", "roster"]

_ENCODING = sce.Parameter(summary="The code page of a text file, such as cp1250.")
_SHEET = sce.Parameter(summary="The sheet of a workbook that holds the roster.")
_BALLOTS = {
    "approve_top": sce.Parameter(int, least=1, summary="Count the top places as ticks."),
}


def reading_options(registry: sce.Registry, role: Role) -> dict[str, sce.Parameter]:
    """The only keywords that a request may give a reader."""
    readers = [name for name, known in registry.formats.items() if known.read]
    found = {"sheet": _SHEET}
    if role == "ballots":
        found = _BALLOTS | {"format": sce.Parameter(choices=readers, summary="The kind of file.")}
    for known in registry.formats.values():
        own = known.parameters if role == "ballots" else known.roster_parameters
        found |= {name: parameter for name, parameter in own.items() if name not in found}
    return found | {"encoding": _ENCODING}


def catalogue(context: Context, _: Json) -> Json:
    registry = context.registry
    roles: tuple[Role, ...] = ("ballots", "roster")
    (priority,) = (field for field in sce.question_fields() if field["name"] == "priority")
    return {
        "fields": FIELDS,
        "goals": priority["usual"].split(","),
        "scores": [
            _rule(score) | {"ballots": sorted(score.regime.ballots), "rated": score.regime.ratings}
            for score in registry.scores.values()
        ],
        "aggregators": [
            _rule(aggregator) | {"ballots": sorted(aggregator.regime.ballots)}
            for aggregator in registry.aggregators.values()
        ],
        "constraints": [
            _rule(constraint) | {"columns": constraint.columns}
            for constraint in registry.constraints.values()
        ],
        "algorithms": [_rule(algorithm) for algorithm in registry.algorithms.values()],
        "writers": [
            {"name": known.name, "summary": known.summary}
            for known in registry.formats.values()
            if (known.write or known.model) and known.extensions
        ],
        "reading": {
            role: [_option(*entry) for entry in reading_options(registry, role).items()]
            for role in roles
        },
        "readers": [
            {"name": known.name, "plugin": _plugin(known.provider), "extensions": known.extensions}
            for known in registry.formats.values()
            if known.read
        ],
        "largest": MAX_UPLOAD,
        "home": context.home and context.home.name,
        "plugin_flags": context.plugin_flags,
    }


def _rule(rule: sce.Score | sce.Aggregator | sce.Constraint | sce.Algorithm) -> Json:
    declared = inspect.signature(rule.function).parameters if rule.parameters else {}
    wording = rule.wording or sce.Wording(rule.name, rule.summary)
    parameters = []
    for name in rule.parameters:
        default = rule.arguments.get(name, declared[name].default if name in declared else None)
        needed = default is inspect.Parameter.empty
        shown = "" if needed or default is None else str(default)
        label = wording.labels.get(name)
        parse = rule.parameters[name]
        kind = {"switch": parse is bool, "whole": parse is int}
        parameters.append({"name": name, "label": label, "needed": needed, "default": shown} | kind)
    words = {"title": wording.title, "summary": wording.sentence}
    return {"name": rule.name, "plugin": _plugin(rule.provider), **words, "parameters": parameters}


def _plugin(provider: str) -> str:
    """One that was given as a file goes by that file's name, since a work file names no path."""
    return PurePath(provider).name


def _option(name: str, parameter: sce.Parameter) -> Json:
    return {
        "name": name,
        "summary": parameter.summary.partition("  [")[0],
        "choices": parameter.choices,
        "switch": parameter.parse is bool,
        "whole": parameter.parse is int,
        "repeatable": parameter.repeatable,
    }
