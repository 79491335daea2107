"""`solve`."""

from collections.abc import Callable
from typing import Any

import attrs

from ..base.errors import InputError
from ..base.messages import Message
from ..base.words import texts
from ..engine.asking.replanning import Keep
from ..engine.keeping import kept_in
from ..engine.posing import candidates_for, election_for, named_algorithm, pose
from ..engine.recalling import pose_after
from ..engine.running.budget import Budget
from ..engine.running.control import Progress
from ..engine.solving import answer
from ..io.saved import as_saved
from ..model.answers.result import Result
from ..model.elections.election import Election
from ..model.fields import filled, takes
from ..model.questions.problem import Problem
from ..model.questions.question import Limits, Question, asked_by, limits_of
from ..plugin.registry import Registry


@takes(*asked_by("solve"), *limits_of("solve"))
def solve(
    election: Election | None,
    size: int | None = None,
    terms: int | None = None,
    frequency: int | None = None,
    *,
    progress: Callable[[Progress], None] | None = None,
    registry: Registry | None = None,
    **asked: Any,
) -> Result:
    """Elect the best series of committees. Ctrl-C returns the best series so far.

    Args:
        election: The ballots, or None to plan for a roster's `candidates` with no ballots.
        (the keywords)
        progress: Called about ten times a second with the state of the search.
        registry: The plugins. By default, the installed ones.

    Returns:
        The series, and what is proved of it. A question with no series is not an error: its
        status is `infeasible`.

    Raises:
        InputError: If an argument cannot be used.
        RegimeError: If a rule or the algorithm does not cover the question.
        TooLargeError: If the question is past a limit.
        PluginError: If a plugin breaks its contract.

    Example:
        >>> election = Election.from_approvals([["ann", "bo"], ["bo"], ["cy"]], weights=[2, 1, 1])
        >>> result = solve(election, size=1, terms=3, frequency=2)
        >>> result.status, result.quality
        ('optimal', 8)
    """
    limits = filled(Limits, asked)
    budget = Budget.of(limits, progress, registry)
    question = filled(Question, asked | {"size": size, "terms": terms, "frequency": frequency})
    problem, keep = posed(election, question, budget.registry)
    named = named_algorithm(limits.algorithm, budget.registry)
    order = candidates_for(problem.election, question.prefer, "prefer")
    return answer(problem, budget, named, keep, question.changes, order)[1]


def posed(
    election: Election | None, question: Question, registry: Registry
) -> tuple[Problem, Keep | None]:
    """The problem, and the seats of the schedule that is to be kept, which may be a file."""
    election = election_for(election, question.roster)
    if question.keep is None:
        problem = pose(election, question, registry)
        if question.changes is not None:
            words = "{@changes} counts changes to a schedule. Give {@keep} FILE too."
            raise InputError(Message("nothing-kept", words))
        if question.start is not None:
            words = "{@from} makes history of a schedule's earlier terms. Give {@keep} FILE too."
            raise InputError(Message("nothing-kept", words))
        return problem, None
    saved = as_saved(question.keep, election, registry, question.start is not None)
    if question.words is None:
        question = attrs.evolve(question, words=saved.facts.get("words"))
    if saved.facts.get("attendance") and not election.has_attendance:
        words = "It was made with {@attends}, not given now. So every voter counts in every term."
        saved.source.warn(Message("no-attendance", words))
    # History never changes, so what was history in the schedule stays so.
    if (
        start := saved.facts.get("start") if question.start is None else question.start
    ) is not None:
        problem, saved = pose_after(election, attrs.evolve(question, start=start), saved, registry)
        return problem, kept_in(problem, saved, by_ids=True)
    gone = [*(key for key in saved.withdraw if key in election.names), *texts(question.withdraw)]
    problem = pose(election, attrs.evolve(question, withdraw=gone), registry)
    return problem, kept_in(problem, saved)
