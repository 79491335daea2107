"""`ties` and `explain`."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from ..base.errors import InputError
from ..base.exact import whole
from ..base.messages import option
from ..engine.asking.criteria import goals_before_quality
from ..engine.asking.replanning import changes_in, keeping, places_of
from ..engine.checking import OTHER_ELECTION, keep_in
from ..engine.posing import candidates_for, named_algorithm, pose
from ..engine.reasons.explaining import explanation_of
from ..engine.running.budget import Budget
from ..engine.running.control import Progress
from ..engine.solving import answer, told_of
from ..engine.ties.tying import MOST, ties_of
from ..io.saved import Schedule
from ..model.answers.explanation import Explanation
from ..model.answers.ties import Ties
from ..model.elections.election import Election
from ..model.fields import filled, takes
from ..model.questions.problem import Problem
from ..model.questions.question import Limits, Question, asked_by, limits_of
from ..plugin.registry import Registry
from .checking import check, opened


@takes(*asked_by("ties"), *limits_of("ties"))
def ties(
    election: Election | None,
    size: int | None = None,
    terms: int | None = None,
    frequency: int | None = None,
    *,
    most: int = MOST,
    progress: Callable[[Progress], None] | None = None,
    registry: Registry | None = None,
    **asked: Any,
) -> Ties:
    """List the optimal series, and tell who is elected in all, some and none of them.

    Args:
        election: The ballots, or None if there are none.
        (the keywords)
        most: The most series to list.
        algorithm: Finds the first series. The engine chooses for the questions that follow.
        progress: Called about ten times a second with the state of the search.
        registry: The plugins. By default, the installed ones.

    Returns:
        The series and the candidates, with what is proved of each.

    Raises:
        InputError: If an argument cannot be used.
        SceError: Others, as from `solve`.

    Example:
        >>> election = Election.from_approvals([["ann", "bo"], ["cy"]], weights=[2, 1])
        >>> found = ties(election, size=2, terms=1)
        >>> found.complete, len(found.series), found.always, found.sometimes
        (True, 2, ('cy',), ('ann', 'bo'))
    """
    limits = filled(Limits, asked)
    budget = Budget.of(limits, progress, registry)
    question = filled(Question, asked | {"size": size, "terms": terms, "frequency": frequency})
    problem = pose(election, question, budget.registry)
    named = named_algorithm(limits.algorithm, budget.registry)
    most = whole(most, option("most"))
    return ties_of(*answer(problem, budget, named), budget, most)


@takes(*asked_by("explain"), *limits_of("explain"))
def explain(
    election: Election | None,
    result: Schedule,
    why: str | Iterable[str] = (),
    *,
    progress: Callable[[Progress], None] | None = None,
    registry: Registry | None = None,
    **asked: Any,
) -> Explanation:
    """Explain a series: why someone is in or out, or else what its members and rules are worth.

    As in `check`, each keyword of the question takes the place of what the result says. A rule that
    is not in the registry must be given so.

    Args:
        election: The ballots, or None if there are none.
        result: A `Result`, the path of a saved or edited one, or the ids or names in each term.
        why: Candidates, by id or name, to find the best series with and without.
        (the keywords)
        progress: Called about ten times a second with the state of the search.
        registry: The plugins. By default, the installed ones.

    Returns:
        The figures, and the same in plain words, which is what it prints.

    Raises:
        InputError: If the series is not legal, or is from other ballots.

    Example:
        >>> election = Election.from_approvals([["ann"], ["bo"]], weights=[3, 2])
        >>> found = explain(election, [["ann"]], why="bo", frequency=1)
        >>> found.candidates["bo"].sentences[1]
        'The best series with bo has quality 2, which is 1 less (33%).'
    """
    budget = Budget.of(filled(Limits, asked), progress, registry)
    question = {field.name: asked.get(field.name) for field in asked_by("explain")}
    return explained(election, result, why, budget, question)[1]


def explained(
    election: Election | None,
    result: Schedule,
    why: str | Iterable[str],
    budget: Budget,
    question: dict[str, Any],
) -> tuple[Problem, Explanation]:
    """`explain`, with the problem that the series was compared within."""
    election, saved = opened(election, result, question, budget.registry)
    findings = check(election, saved, registry=budget.registry, **question)
    if findings.same_election is False:
        raise InputError(OTHER_ELECTION)
    if not findings.legal:
        raise InputError(
            f"Only a legal series can be explained. {findings.violations[0]} See sce check."
        )
    problem = findings.problem
    asked = candidates_for(problem.election, why, "why")
    prefer = tuple(key for key in saved.prefer if key in problem.election.names)
    told: dict[str, Any] = {"prefer": prefer}
    if keep := keep_in(saved, problem):
        changes = saved.facts.get("changes")
        if changes is None and "changes" in goals_before_quality(problem):
            # It was the best with the fewest changes, so only series with as few compare.
            kept = places_of(problem, keep)
            changes = changes_in(findings.series, kept)
            problem = keeping(problem, kept, changes)
        told |= told_of(problem, keep, changes)
    work = partial(explanation_of, problem, findings.series, asked, budget, **told)
    return problem, budget.spend(work)
