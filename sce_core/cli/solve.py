"""`sce solve` and `sce plan`, which take the same options."""

import json
from typing import Any

import typer

from ..api.solving import posed, solve
from ..io.command import command_line
from ..model.answers.result import summary_of
from ..model.fields import filled
from ..model.questions.question import Limits, Question
from ..render import display
from . import options, plan, plugins, terminal
from .keeping import to_solve
from .output import EXIT, Outputs
from .question import inputs_of, with_question
from .reading import Ballots, with_options


@with_options
@with_question("solve")
def command(
    context: typer.Context,
    file: Ballots = None,
    *,
    question: dict[str, Any],
    as_json: options.Json = False,
    outputs: options.Outputs = None,
    person: options.Person = None,
    limits: dict[str, Any],
    disabled: plugins.Disabled = None,
    plugin_files: plugins.Files = None,
    reading: dict[str, Any],
) -> None:
    registry = plugins.registry_for(disabled, plugin_files)
    inputs = inputs_of([file], question, reading, plugin_files)
    loaded = {"plugin": plugin_files, "disable_plugin": disabled}
    line = command_line("solve", [file], question | reading | limits | loaded)
    files = Outputs.of(outputs, registry, inputs, limits, line)
    election, question = to_solve("solve", question, file, reading, limits, registry)
    if context.info_name == "plan":
        survey = plan.survey(election, filled(Question, question), filled(Limits, limits), registry)
        print(json.dumps(survey) if as_json else terminal.voice.say(plan.as_text(survey)))
        raise typer.Exit(EXIT["infeasible"] if survey["impossible"] else 0)
    files = files.suiting(lambda: posed(election, filled(Question, question), registry), person)
    with terminal.progress() as progress:
        result = solve(election, **question, **limits, progress=progress, registry=registry)
    if as_json:
        text = json.dumps(result.to_json())
    else:
        text = display.as_text(summary_of(result), terminal.width())
    files.give(text, result, election)
    raise typer.Exit(EXIT[result.status])
