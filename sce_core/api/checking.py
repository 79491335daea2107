"""`check`."""

from typing import Any

from ..base.errors import InputError
from ..base.words import listing, nearest
from ..engine import checking
from ..engine.checking import Findings
from ..io.saved import Schedule, as_saved
from ..model.election import Election
from ..model.roster import Roster
from ..model.saved import QUESTION
from ..plugin.registry import Registry, installed


def check(
    election: Election,
    schedule: Schedule,
    *,
    roster: Roster | None = None,
    registry: Registry | None = None,
    **question: Any,
) -> Findings:
    """Hold a saved or edited series against the rules, and rescore it.

    Args:
        election: The ballots.
        schedule: A `Result`, the path of a saved one, or the ids or names in each term.
        roster: In place of the one that the schedule holds.
        registry: The plugins. By default, the installed ones.
        **question: Any of `size`, `terms`, `frequency`, `score`, `aggregator`, `rest`, `total`,
            `min_run` and `constraint`, as for `solve`, in place of what the schedule says. A plain
            list says nothing, and needs at least `frequency`.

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
    for key in sorted(question.keys() - QUESTION.values()):
        known = QUESTION.values()
        raise InputError(
            f"check has no option {key!r}.{nearest(key, known)} It takes {listing(known)}."
        )
    registry = registry or installed()
    saved = as_saved(schedule, election, registry)
    return checking.check(election, saved, question, roster, registry)
