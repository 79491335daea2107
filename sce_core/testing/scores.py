"""The check of what a score declares, and of what the algorithms make of it."""

from collections import deque
from collections.abc import Iterable
from functools import partial
from itertools import chain, combinations

import attrs

from ..base.errors import PluginError, TooLargeError
from ..engine.posing import resolve
from ..engine.running.audit import audit_parts, audit_score
from ..model.questions.problem import Problem
from ..model.rules.algorithm import Algorithm
from ..model.rules.forms import sums_over_voters
from ..model.rules.records import Score, label
from ..plugin.registry import installed
from .algorithms import Entrant, widening
from .ballots import HEAVY
from .brute import TooHard, pruned_brute_force
from .questions import Questions
from .trials import Breach, describe_problem, seeded, try_out

_TIME_LIMIT = 120


def check_score(
    score: Score | str,
    *,
    examples: int = 100,
    candidates: int = 7,
    algorithms: Iterable[Algorithm | str] | None = None,
) -> None:
    """Hold a score to what it declares, and the exact algorithms to brute force on that score.

    On every committee of small elections in its regime, the score must be exact, at least 0,
    repeatable, within its bound and equal to its form. Then the algorithms must make no false claim
    on these, and on as many wide elections as in `check_algorithm`. Each problem goes to the
    algorithm that `auto` would choose, and to one of the others in turn.

    Args:
        score: The record, or the SPEC of an installed one.
        examples: The small elections to try. They are the same on every run.
        candidates: The most candidates in a small election, unless the regime needs more.
        algorithms: Records or SPECs, of which the exact ones run. By default, all installed.

    Raises:
        AssertionError: If the score or an algorithm fails, with the problem on which it does.
        InputError: If an argument cannot be used.

    Example:
        >>> from sce_core.testing import check_score
        >>> check_score(Score("half", lambda election, committee: len(committee) / 2))
        Traceback (most recent call last):
        AssertionError: The score 'half' must be exact: ...
    """
    known = installed()
    record = resolve(score, Score, known.scores)
    given = [algorithms] if isinstance(algorithms, str | Algorithm) else algorithms
    entrants = deque(
        Entrant(resolve(algorithm, Algorithm, known.algorithms), _TIME_LIMIT)
        for algorithm in (known.algorithms if given is None else given)
    )
    questions = Questions(record.regime, record, candidates, HEAVY)
    small = list(map(questions.small, seeded(examples)))
    try_out(record, small, _declarations, describe_problem)
    if entrants:
        every = chain(small, widening(questions, examples))
        try_out(record, every, partial(_algorithms, entrants), describe_problem)


def _committees(problem: Problem) -> list[tuple[int, ...]]:
    return list(combinations(range(len(problem.election.candidates)), problem.size))


def _declarations(problem: Problem) -> None:
    committees = _committees(problem)
    scores = [problem.rate(committee) for committee in committees]
    again = attrs.evolve(problem)
    if [again.rate(committee) for committee in reversed(committees)] != scores[::-1]:
        raise Breach("gave two different scores for one committee")
    audit_score(problem, committees)
    for committee in committees if sums_over_voters(problem.score.form) else ():
        audit_parts(problem, 0, committee)


def _algorithms(entrants: deque[Entrant], problem: Problem) -> None:
    able = [one for one in entrants if one.option(problem).exact and one.is_quick(problem)]
    if not able:
        return
    try:
        best = pruned_brute_force(problem, 4000)
        audit_score(problem, _committees(problem))
    except (TooHard, TooLargeError):
        return
    cheapest = min(able, key=lambda one: one.option(problem).seconds)
    for entrant in [cheapest, *[one for one in able if one is not cheapest][:1]]:
        # The one who has waited longest is next.
        entrants.remove(entrant)
        entrants.append(entrant)
        try:
            entrant.compare(problem, best, proves=False)
        except Breach as error:
            raise Breach(f"is solved wrongly: the {label(entrant.record)} {error}") from None
        except PluginError as error:
            raise Breach(f"is not solved: {str(error).removesuffix('.')}") from error
