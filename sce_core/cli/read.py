"""`sce read`: what was understood of the ballots and the roster."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from ..api.description import as_text, describe
from ..base.errors import InputError
from ..base.words import quoted
from ..engine.posing import election_for
from ..io.files import require_writable, write_file
from ..model.elections.election import Election
from ..model.elections.roster import Roster
from ..model.files.parameter import flag
from ..model.questions.question import asked_by
from . import options, plugins, terminal
from .question import grouped, inputs_of
from .reading import Ballots, read_ballots, read_wishes, with_options


@with_options
@grouped("question", [field for field in asked_by("solve") if field.name == "roster"])
def command(
    file: Ballots = None,
    *,
    question: dict[str, Any],
    save: Annotated[
        Path | None,
        typer.Option(
            "--save-reading",
            metavar="FILE",
            help="Write how the tables are read, to edit and give with --reading.",
        ),
    ] = None,
    as_json: options.Json = False,
    disabled: plugins.Disabled = None,
    plugin_files: plugins.Files = None,
    reading: dict[str, Any],
) -> None:
    """Show how the ballots and the roster are understood, and solve nothing."""
    registry = plugins.registry_for(disabled, plugin_files)
    roster_file = question.get("roster")
    if save:
        require_writable(save, inputs_of([file], question, reading, plugin_files))
    election = roster = None
    try:
        election = read_ballots(file, roster_file, reading, registry, quiet=True)
        if roster_file is not None:
            roster = read_wishes(roster_file, election, reading, registry, quiet=True)
    except InputError as error:
        if save and error.reading:
            _save(save, [election, error])
        raise
    if election is None and roster is None:
        raise InputError("Give the ballots' FILE, or --roster FILE if nobody voted.")
    if save:
        _save(save, [election, roster])
    description = describe(election_for(election, roster), roster)
    print(json.dumps(description) if as_json else as_text(description))


def _save(path: Path, read: list[Election | Roster | InputError | None]) -> None:
    # Imported here, as no other command needs tomli-w.
    from ..io.reading_file import as_toml

    if not (readings := [each.reading for each in read if each and each.reading]):
        raise InputError("--save-reading is for tables. This format has one reading only.")
    write_file(path, as_toml(readings))
    options = " and ".join(
        f"{flag('reading', each.holds)} {quoted(str(path))}" for each in readings
    )
    terminal.tell(f"Wrote {path}. Edit it as needed, and give {options}.")
