"""`sce explain`: why someone is in or out, and what members and rules are worth."""

import json
from typing import Annotated, Any

import typer

from ..api.defending import explained
from ..engine.budget import Budget
from ..engine.tying import ties_beside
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
    files, time_limit = files.within(time_limit)
    election, roster, saved = read_inputs(question, file, roster_file, result, reading, registry)
    assert saved is not None
    tied = None
    with terminal.progress() as progress:
        budget = Budget.of(time_limit=time_limit, progress=progress, registry=registry, **limits)
        share = budget.part(budget.left / (2 if with_ties else 1))
        problem, found = explained(election, saved, why or (), share, question | {"roster": roster})
        if with_ties and not budget.interrupted:
            tied = budget.spend(lambda: ties_beside(problem, found.best, budget))
    if as_json:
        text = json.dumps(found.to_json() | ({"ties": tied.to_json()} if tied else {}))
    else:
        text = f"{found}\n\n{tied}" if tied else str(found)
    files.give(text, found.result, election, explanation=found, ties=tied)
