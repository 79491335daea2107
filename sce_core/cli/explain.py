"""`sce explain`: why someone is in or out, and what members and rules are worth."""

import json
import time
from typing import Annotated, Any

import typer

from ..api.defending import explain, ties
from ..model.saved import Saved
from . import options, plugins, terminal
from .output import Outputs
from .question import read_inputs, with_question
from .reading import Ballots, with_options


@with_options
@with_question
def command(
    file: Ballots,
    result: options.SavedResult,
    *,
    why: Annotated[
        list[str] | None,
        typer.Option("--why", metavar="NAME", help="Compare with and without them. Repeatable."),
    ] = None,
    with_ties: Annotated[bool, typer.Option("--ties", help="Also look for ties.")] = False,
    question: dict[str, Any],
    roster_file: options.RosterFile = None,
    as_json: options.Json = False,
    outputs: options.Outputs = None,
    time_limit: options.TimeLimit = None,
    threads: options.Threads = None,
    memory_limit: options.MemoryLimit = None,
    disabled: plugins.Disabled = None,
    plugin_files: plugins.Files = None,
    reading: dict[str, Any],
) -> None:
    """Explain a saved series: why someone is in or out, and what each member and rule is worth.

    The question is the one saved in RESULT. Each option that is given takes the place of its part.
    """
    registry = plugins.registry_for(disabled, plugin_files)
    limits: dict[str, Any] = {"threads": threads, "memory_limit": memory_limit}
    files = Outputs.of(
        outputs, registry, [file, result, roster_file, *(plugin_files or [])], limits
    )
    election, roster, saved = read_inputs(question, file, roster_file, result, reading, registry)
    assert saved is not None
    started, tied = time.perf_counter(), None
    with terminal.progress() as progress:
        limits |= {"progress": progress, "registry": registry}
        share = time_limit and time_limit / (2 if with_ties else 1)
        found = explain(
            election, saved, why or (), roster=roster, time_limit=share, **question, **limits
        )
        if with_ties and not found.best.interrupted:
            left = time_limit and max(time_limit - (time.perf_counter() - started), 1e-3)
            asked = Saved.of(found.result).question
            tied = ties(election, **asked, roster=found.result.roster, time_limit=left, **limits)
    if as_json:
        text = json.dumps(found.to_json() | ({"ties": tied.to_json()} if tied else {}))
    else:
        text = f"{found}\n\n{tied}" if tied else str(found)
    files.give(text, found.result, election, explanation=found, ties=tied)
