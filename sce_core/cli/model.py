"""`sce model`: the question as an integer programme, for another solver."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..api.modelling import write_model
from ..io.files import require_writable
from . import plugins, terminal
from .keeping import to_solve
from .question import inputs_of, with_question
from .reading import Ballots, with_options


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
    registry = plugins.registry_for(disabled, plugin_files)
    inputs = inputs_of([file], question, reading, plugin_files)
    require_writable(output, inputs)
    election, question = to_solve("model", question, file, reading, limits, registry)
    with terminal.progress() as progress:
        notes = write_model(
            output, election, **question, **limits, progress=progress, registry=registry
        )
    print(*map(terminal.voice.say, notes), sep="\n", flush=True)
    terminal.tell(f"Wrote {output}.")
