"""`sce ties`: every best series, and who is elected in them."""

import json
from typing import Annotated, Any

import typer

from ..api.defending import ties
from ..api.solving import posed
from ..io.command import command_line
from ..model.fields import filled
from ..model.questions.question import Question
from . import options, plugins, terminal
from .output import EXIT, Outputs
from .question import inputs_of, read_inputs, with_question
from .reading import Ballots, with_options


@with_options
@with_question("ties")
def command(
    file: Ballots = None,
    *,
    question: dict[str, Any],
    most: Annotated[int, typer.Option("--most", metavar="N", help="List at most N series.")] = 100,
    as_json: options.Json = False,
    outputs: options.Outputs = None,
    person: options.Person = None,
    limits: dict[str, Any],
    disabled: plugins.Disabled = None,
    plugin_files: plugins.Files = None,
    reading: dict[str, Any],
) -> None:
    """List the best series that tie, and who is elected always, sometimes and never."""
    registry = plugins.registry_for(disabled, plugin_files)
    inputs = inputs_of([file], question, reading, plugin_files)
    loaded = {"plugin": plugin_files, "disable_plugin": disabled}
    line = command_line("ties", [file], question | {"most": most} | reading | limits | loaded)
    files = Outputs.of(outputs, registry, inputs, limits, line)
    files, limits["time_limit"] = files.within(limits.get("time_limit"))
    election, question, _ = read_inputs(
        question, file, None, reading, registry, verb="ties", limits=limits
    )
    question["withdraw"] = reading.get("withdraw", ())
    files = files.suiting(lambda: posed(election, filled(Question, question), registry), person)
    with terminal.progress() as progress:
        found = ties(
            election, **question, **limits, most=most, progress=progress, registry=registry
        )
    text = json.dumps(found.to_json()) if as_json else str(found)
    files.give(text, found.result, election, ties=found)
    raise typer.Exit(EXIT[found.result.status])
