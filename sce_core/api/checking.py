"""`check`."""

from collections.abc import Mapping
from typing import Any

from ..engine import checking
from ..engine.checking import Findings
from ..engine.posing import election_for
from ..io.saved import Schedule, as_saved
from ..model.elections.election import Election
from ..model.fields import takes
from ..model.files.saved import Saved
from ..model.questions.question import asked_by
from ..plugin.registry import Registry, installed


@takes(*asked_by("check"))
def check(
    election: Election | None, schedule: Schedule, *, registry: Registry | None = None, **asked: Any
) -> Findings:
    """Hold a saved or edited series against the rules, and rescore it.

    Each keyword takes the place of what the schedule says. A plain list says nothing, and needs at
    least `frequency`.

    Args:
        election: The ballots, or None if there were none.
        schedule: A `Result`, the path of a saved one, or the ids or names in each term.
        (the keywords)
        registry: The plugins. By default, the installed ones.

    Returns:
        The broken rules, and the scores.

    Raises:
        InputError: If the schedule cannot be read, or the question is not known.

    Example:
        >>> election = Election.from_approvals([["ann", "bo"], ["bo"]])
        >>> print(*check(election, [["bo"], ["bo"]], frequency=1).violations)
        bo serves 2 terms (term 1 to term 2); the limit is 1.
    """
    registry = registry or installed()
    election, saved = opened(election, schedule, asked, registry)
    return checking.check(election, saved, asked, registry)


def opened(
    election: Election | None, schedule: Schedule, asked: Mapping[str, Any], registry: Registry
) -> tuple[Election, Saved]:
    """With no ballots, the candidates are those of the roster, or else of the schedule's own."""
    if election is None and asked.get("roster") is None:
        saved = as_saved(schedule, None, registry)
        return election_for(None, saved.roster), saved
    election = election_for(election, asked.get("roster"))
    return election, as_saved(schedule, election, registry, asked.get("start") is not None)
