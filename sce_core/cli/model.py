"""`sce model`: the question as an integer programme, for another solver."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..api.modelling import write_model
from ..base.words import listing
from ..io.files import require_writable
from . import plugins, terminal
from .question import read_inputs, with_question
from .reading import Ballots, with_options
from .solve import _with_saved


@with_options
@with_question("model")
def command(
    file: Ballots = None,
    *,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="The .lp or .mps file to write.")
    ],
    question: dict[str, Any],
    limits: dict[str, Any],
    disabled: plugins.Disabled = None,
    plugin_files: plugins.Files = None,
    reading: dict[str, Any],
) -> None:
    """Write the question as an integer programme, for any solver to confirm the optimum.

    Goals that come before the objective are proved first, within --time-limit, and held.
    """
    keep = question.get("keep")
    registry = plugins.registry_for(disabled, plugin_files)
    inputs = [file, question.get("roster"), keep, *(plugin_files or [])]
    inputs += [reading.get("reading"), reading.get("roster_reading")]
    require_writable(output, filter(None, inputs))
    election, question, saved = read_inputs(
        question, file, keep, reading, registry, verb="model", limits=limits
    )
    question["withdraw"] = reading.get("withdraw", ())
    if saved is not None:
        question = _with_saved(question, saved) | {"keep": saved}
        if gone := [election.withdrawn.get(key, key) for key in saved.withdraw]:
            terminal.tell(f"Withdrawn in {saved.source.name}, and so still: {listing(gone)}.")
    with terminal.progress() as progress:
        notes = write_model(
            output, election, **question, **limits, progress=progress, registry=registry
        )
    print(*notes, sep="\n", flush=True)
    terminal.tell(f"Wrote {output}.")
