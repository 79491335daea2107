"""`check`."""

from typing import Any

from ..base.errors import InputError
from ..engine import checking
from ..engine.checking import Findings
from ..io.saved import Schedule, as_saved
from ..model.elections.election import Election
from ..model.fields import takes
from ..model.questions.question import asked_by
from ..plugin.registry import Registry, installed


@takes(*asked_by("check"))
def check(
    election: Election, schedule: Schedule, *, registry: Registry | None = None, **asked: Any
) -> Findings:
    """Hold a saved or edited series against the rules, and rescore it.

    Each keyword takes the place of what the schedule says. A plain list says nothing, and needs at
    least `frequency`.

    Args:
        election: The ballots.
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
    if not isinstance(election, Election):
        raise InputError(f"election must be an Election (see read_election), not {election!r}.")
    registry = registry or installed()
    saved = as_saved(schedule, election, registry)
    return checking.check(election, saved, asked, registry)
