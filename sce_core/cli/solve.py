"""`sce solve` and `sce plan`, which take the same options."""

import json
from typing import Any

import typer

from ..api.solving import solve
from ..base.words import listing
from ..model.parameter import flag
from ..model.result import summary_of
from ..model.roster import has_wishes
from ..model.saved import Saved
from ..render import display
from . import options, plan, plugins, terminal
from .output import EXIT, Outputs
from .question import read_inputs, require_size, with_limits, with_question
from .reading import Ballots, with_options


@with_options
@with_limits
@with_question
def command(
    context: typer.Context,
    file: Ballots,
    *,
    question: dict[str, Any],
    roster_file: options.RosterFile = None,
    quality: options.Quality = None,
    keep: options.Keep = None,
    changes: options.Changes = None,
    prefer: options.Prefer = None,
    as_json: options.Json = False,
    outputs: options.Outputs = None,
    limits: dict[str, Any],
    disabled: plugins.Disabled = None,
    plugin_files: plugins.Files = None,
    reading: dict[str, Any],
) -> None:
    if keep is None:
        require_size(question)
    registry = plugins.registry_for(disabled, plugin_files)
    files = Outputs.of(outputs, registry, [file, roster_file, keep, *(plugin_files or [])], limits)
    election, roster, saved = read_inputs(question, file, roster_file, keep, reading, registry)
    if roster is not None:
        question["roster"] = roster
    if saved is not None:
        if not prefer and "size" not in question:
            prefer = [key for key in saved.prefer if not election.has_withdrawn(key)]
        question = _with_saved(question, saved) | {"keep": saved}
    question |= {"quality": quality, "changes": changes}
    if context.info_name == "plan":
        survey = plan.survey(election, question, limits, registry)
        print(json.dumps(survey) if as_json else plan.as_text(survey))
        raise typer.Exit(EXIT["infeasible"] if survey["impossible"] else 0)
    with terminal.progress() as progress:
        result = solve(
            election,
            **question,
            **limits,
            prefer=prefer or (),
            progress=progress,
            registry=registry,
        )
    if as_json:
        text = json.dumps(result.to_json())
    else:
        text = display.as_text(summary_of(result), terminal.width())
    files.give(text, result, election)
    raise typer.Exit(EXIT[result.status])


def _with_saved(question: dict[str, Any], saved: Saved) -> dict[str, Any]:
    """With --size the options are the whole question, and without it they amend the saved one."""
    told = saved.question | ({"roster": saved.roster} if saved.roster else {})
    if "size" not in question:
        if "size" not in told:
            raise saved.source.error("It does not tell its question. Give --size and the rules.")
        if "roster" in question and question["roster"].terms:
            told.pop("terms", None)
        return told | question
    usual = {"frequency": 1, "aggregator": "util", "terms": told.get("terms")}
    lost = [
        flag(key)
        for key, value in told.items()
        if key not in question
        and value not in (usual.get(key), "cc", "app-cc")
        and (key != "roster" or has_wishes(value))
    ]
    if lost:
        saved.source.warn(
            f"It was made with {listing(lost)}, not given now. To take the question from the "
            "file, leave out --size."
        )
    return question
