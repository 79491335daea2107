"""`sce explain`: why someone is in or out, and what members and rules are worth."""

import json
from typing import Annotated, Any

import typer

from ..api.checking import check
from ..api.defending import explained
from ..engine.asking.replanning import Keep
from ..engine.checking import keep_in
from ..engine.running.budget import Budget
from ..engine.ties.tying import ties_beside
from ..io.command import command_line
from ..model.fields import filled
from ..model.questions.problem import Problem
from ..model.questions.question import Limits
from . import options, plugins, terminal
from .output import Outputs
from .question import inputs_of, paired, read_inputs, with_question
from .reading import Ballots, with_options


@with_options
@with_question("explain")
def command(
    file: Ballots = None,
    result: options.SavedResult = None,
    *,
    why: Annotated[
        list[str] | None,
        typer.Option("--why", metavar="NAME", help="Compare with and without them. Repeatable."),
    ] = None,
    with_ties: Annotated[bool, typer.Option("--ties", help="Also look for ties.")] = False,
    question: dict[str, Any],
    as_json: options.Json = False,
    outputs: options.Outputs = None,
    person: options.Person = None,
    limits: dict[str, Any],
    disabled: plugins.Disabled = None,
    plugin_files: plugins.Files = None,
    reading: dict[str, Any],
) -> None:
    """Explain a saved series: why someone is in or out, and what each member and rule is worth.

    The question is the one saved in RESULT. Each option that is given takes the place of its part.
    """
    file, result = paired(file, result)
    registry = plugins.registry_for(disabled, plugin_files)
    inputs = inputs_of([file, result], question, reading, plugin_files)
    own = {"why": why, "ties": with_ties or None}
    loaded = {"plugin": plugin_files, "disable_plugin": disabled}
    line = command_line("explain", [file, result], own | question | reading | limits | loaded)
    files = Outputs.of(outputs, registry, inputs, limits, line)
    files, limits["time_limit"] = files.within(limits.get("time_limit"))
    election, question, saved = read_inputs(question, file, result, reading, registry)
    assert saved is not None

    def pose() -> tuple[Problem, Keep | None]:
        problem = check(election, saved, registry=registry, **question).problem
        return problem, keep_in(saved, problem)

    files = files.suiting(pose, person)
    tied = None
    with terminal.progress() as progress:
        budget = Budget.of(filled(Limits, limits), progress, registry)
        share = budget.part(budget.left / (2 if with_ties else 1))
        problem, found = explained(election, saved, why or (), share, question)
        if with_ties and not budget.interrupted:
            tied = budget.spend(lambda: ties_beside(problem, found.best, budget))
    if as_json:
        text = json.dumps(found.to_json() | ({"ties": tied.to_json()} if tied else {}))
    else:
        text = f"{found}\n\n{tied}" if tied else str(found)
    files.give(text, found.result, election, explanation=found, ties=tied)
