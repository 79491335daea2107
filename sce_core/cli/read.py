"""`sce read`: what was understood of the ballots and the roster."""

import json
from typing import Any

from ..api.description import as_text, describe
from ..base.errors import InputError
from ..engine.posing import election_for
from ..model.questions.question import asked_by
from . import options, plugins
from .question import grouped
from .reading import Ballots, read_ballots, read_wishes, with_options


@with_options
@grouped("question", [field for field in asked_by("solve") if field.name == "roster"])
def command(
    file: Ballots = None,
    *,
    question: dict[str, Any],
    as_json: options.Json = False,
    disabled: plugins.Disabled = None,
    plugin_files: plugins.Files = None,
    reading: dict[str, Any],
) -> None:
    """Show how the ballots and the roster are understood, and solve nothing."""
    registry = plugins.registry_for(disabled, plugin_files)
    roster_file = question.get("roster")
    election = read_ballots(file, roster_file, reading, registry, quiet=True)
    roster = None
    if roster_file is not None:
        roster = read_wishes(roster_file, election, reading, registry, quiet=True)
    if election is None and roster is None:
        raise InputError("Give the ballots' FILE, or --roster FILE if nobody voted.")
    description = describe(election_for(election, roster), roster)
    print(json.dumps(description) if as_json else as_text(description))
