"""Side questions about a problem whose best quality is known, each put to the same engine."""

from collections.abc import Iterable

import attrs

from ...base.errors import RegimeError, TooLargeError
from ...base.exact import Quality
from ...model.questions.legality import verify
from ...model.questions.problem import Problem
from ...model.rules.records import Series
from ..running.budget import Budget
from ..running.control import Standing
from ..running.search import Search, search
from .exchanges import Committees


def best_of(
    problem: Problem, budget: Budget, known: Iterable[Series] = (), bound: Quality | None = None
) -> Search:
    """As `search` with `auto`, but a question that nothing takes is left open and not refused."""
    known = list(known)
    try:
        found = search(problem, budget.part(quiet=True), None, known, bound, needed=False)
    except (RegimeError, TooLargeError) as error:
        standing = Standing(problem, bound=bound)
        standing.consider(known)
        return Search(standing, budget, reason=str(error))
    if best := found.standing.best:
        verify(problem, best.series, best.quality)
    return found


def reaching(
    problem: Problem, quality: Quality, budget: Budget, bound: Quality | None
) -> tuple[Committees | None, bool]:
    """A series of at least this quality, and whether the answer is sure: found, or refuted."""
    outcome = best_of(attrs.evolve(problem, quality=quality), budget, bound=bound).outcome
    if outcome.series is None:
        return None, outcome.proved
    return tuple(map(tuple, outcome.series)), True
