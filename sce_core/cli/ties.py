"""`sce ties`: every best series, and who is elected in them."""

import json
from typing import Annotated, Any

import typer

from ..api.defending import ties
from . import options, plugins, terminal
from .output import EXIT, Outputs
from .question import read_inputs, with_question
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
    limits: dict[str, Any],
    disabled: plugins.Disabled = None,
    plugin_files: plugins.Files = None,
    reading: dict[str, Any],
) -> None:
    """List the best series that tie, and who is elected always, sometimes and never."""
    registry = plugins.registry_for(disabled, plugin_files)
    files = Outputs.of(
        outputs, registry, [file, question.get("roster"), *(plugin_files or [])], limits
    )
    files, limits["time_limit"] = files.within(limits.get("time_limit"))
    election, question, _ = read_inputs(
        question, file, None, reading, registry, verb="ties", limits=limits
    )
    question["withdraw"] = reading.get("withdraw", ())
    with terminal.progress() as progress:
        found = ties(
            election, **question, **limits, most=most, progress=progress, registry=registry
        )
    text = json.dumps(found.to_json()) if as_json else str(found)
    files.give(text, found.result, election, ties=found)
    raise typer.Exit(EXIT[found.result.status])
