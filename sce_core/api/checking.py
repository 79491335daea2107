"""`check`."""

from collections.abc import Callable, Mapping
from typing import Any

from ..base.errors import InputError
from ..base.messages import Message, option
from ..engine import checking
from ..engine.checking import Findings
from ..engine.confirming import confirmed
from ..engine.posing import election_for, named_algorithm
from ..engine.running.budget import Budget
from ..engine.running.control import Progress
from ..io.saved import Schedule, as_saved
from ..model.elections.election import Election
from ..model.fields import filled, takes
from ..model.files.saved import Saved
from ..model.questions.question import Limits, asked_by, limits_of
from ..plugin.registry import Registry, installed


@takes(*asked_by("check"), *limits_of("check"))
def check(
    election: Election | None,
    schedule: Schedule,
    *,
    optimal: bool = False,
    progress: Callable[[Progress], None] | None = None,
    registry: Registry | None = None,
    **asked: Any,
) -> Findings:
    """Hold a saved or edited series against the rules, and rescore it.

    Each keyword takes the place of what the schedule says. A plain list says nothing, and needs at
    least `frequency`.

    Args:
        election: The ballots, or None if there were none.
        schedule: A `Result`, the path of a saved one, or the ids or names in each term.
        optimal: Also solve again, to tell whether any series is better. A history stays, and
            changes are counted from the schedule that this one was planned again from.
        (the keywords)
        progress: Called about ten times a second with the state of the search.
        registry: The plugins. By default, the installed ones.

    Returns:
        The broken rules, the scores and, if it is asked for, the verdict.

    Raises:
        InputError: If the schedule cannot be read, or the question is not known.
        SceError: With `optimal`, others, as from `solve`.

    Example:
        >>> election = Election.from_approvals([["ann", "bo"], ["bo"]])
        >>> print(*check(election, [["bo"], ["bo"]], frequency=1).violations)
        bo serves 2 terms (term 1 to term 2); the limit is 1.
        >>> findings = check(election, [["ann"], ["bo"]], frequency=2, optimal=True)
        >>> findings.optimal, findings.quality, findings.better.quality
        (False, 3, 4)
    """
    registry = registry or installed()
    limits = filled(Limits, asked)
    for field in limits_of("check"):
        if asked.pop(field.name, field.default) != field.default and not optimal:
            words = "{given} is for the search of {@optimal}. Give that too."
            raise InputError(Message("no-search", words, given=option(field.name)))
    budget = Budget.of(limits, progress, registry) if optimal else None
    named = named_algorithm(limits.algorithm, registry)
    election, saved = opened(election, schedule, asked, registry)
    findings = checking.check(election, saved, asked, registry)
    return confirmed(findings, saved, budget, named) if budget else findings


def opened(
    election: Election | None, schedule: Schedule, asked: Mapping[str, Any], registry: Registry
) -> tuple[Election, Saved]:
    """With no ballots, the candidates are those of the roster, or else of the schedule's own."""
    if election is None and asked.get("roster") is None:
        saved = as_saved(schedule, None, registry)
        return election_for(None, saved.roster), saved
    election = election_for(election, asked.get("roster"))
    return election, as_saved(schedule, election, registry, asked.get("start") is not None)
