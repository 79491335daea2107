"""`sce solve` and `sce plan`, which take the same options."""

import json
from typing import Any

import typer

from ..api.solving import posed, solve
from ..base.words import listing
from ..io.command import command_line
from ..model.answers.result import summary_of
from ..model.elections.roster import has_wishes
from ..model.fields import filled
from ..model.files.parameter import flag
from ..model.files.saved import Saved
from ..model.questions.question import DEFAULT_SCORES, Limits, Question, asked_by
from ..render import display
from . import options, plan, plugins, terminal
from .output import EXIT, Outputs
from .question import is_whole, read_inputs, with_question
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
    keep = question.get("keep")
    registry = plugins.registry_for(disabled, plugin_files)
    inputs = [file, question.get("roster"), keep, *(plugin_files or [])]
    loaded = {"plugin": plugin_files, "disable_plugin": disabled}
    line = command_line("solve", [file], question | reading | limits | loaded)
    files = Outputs.of(outputs, registry, inputs, limits, line)
    election, question, saved = read_inputs(question, file, keep, reading, registry, limits=limits)
    question["withdraw"] = reading.get("withdraw", ())
    if saved is not None:
        question.setdefault("words", saved.facts.get("words"))
        if not is_whole(question):
            prefer = [key for key in saved.prefer if key in election.names]
            question.setdefault("prefer", prefer)
        question = _with_saved(question, saved) | {"keep": saved}
        if gone := [election.withdrawn.get(key, key) for key in saved.withdraw]:
            terminal.tell(f"Withdrawn in {saved.source.name}, and so still: {listing(gone)}.")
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


def _with_saved(question: dict[str, Any], saved: Saved) -> dict[str, Any]:
    told = saved.question | ({"roster": saved.roster} if saved.roster else {})
    if not is_whole(question):
        if "size" not in told and "seats" not in question:
            raise saved.source.error("It does not tell its question. Give --size and the rules.")
        # It was made with no ballots and not even, if that is not said.
        uneven = {"even": False} if saved.roster and saved.roster.candidates else {}
        return uneven | saved.amended(question)
    usual = {field.name: field.default for field in asked_by("solve")} | {
        "frequency": question.get("mandate", 1),
        **{key: told.get(key) for key in ("terms", "start")},
    }
    if (roster := question.get("roster")) and roster.seats:
        told.pop("seats", None)
    if roster and roster.candidates:
        usual |= {"even": True, "score": told.get("score")}
    lost = [
        flag(key)
        for key, value in told.items()
        if key not in question
        and value not in (usual.get(key), *DEFAULT_SCORES.values())
        and (key != "roster" or has_wishes(value))
    ]
    if lost:
        saved.source.warn(
            f"It was made with {listing(lost)}, not given now. To take the question from the "
            "file, leave out --size."
        )
    return question
