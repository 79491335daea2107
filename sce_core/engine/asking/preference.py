"""`prefer`: among the best series, each name in turn serves as many terms as it can."""

from collections import Counter
from collections.abc import Sequence

from ...base.exact import Quality
from ...model.questions.problem import Problem
from ..running.budget import Budget
from .conditions import seating
from .exchanges import Committees, exchanges, members_of
from .inquiry import reaching


def preferred(
    problem: Problem,
    series: Committees,
    order: Sequence[int],
    budget: Budget,
    bound: Quality | None,
) -> tuple[Committees, int | None]:
    """A series at least as good, and the first candidate whose share is not settled, if any."""
    hopeless: set[int] = set()
    seats = sum(problem.sizes)
    unsettled = None
    for place, c in enumerate(order):
        most = min(seats, problem.terms)
        if problem.rest is None:
            most = min(most, problem.automaton.tenures[problem.automaton.kind[c]].longest)
        while (held := _terms(series)[c]) < most and c not in hopeless:
            quality = problem.evaluate(series)
            more = seating(problem, [c], held + 1)
            pairs = [(c, other) for other in sorted(members_of(series))]
            found = next(exchanges(more, series, pairs, quality, lambda: budget.over), None)
            outsiders = [later for later in order[place:] if later not in members_of(series)]
            if found is None and not held and outsiders[1:]:
                # One refutation for them all: a drawing of lots names everyone.
                found, sure = reaching(seating(problem, outsiders), quality, budget, bound)
                if found is None and sure:
                    # Premise: conditions are only added, so what is refuted stays refuted.
                    hopeless.update(outsiders)
                    break
            if found is None or c not in members_of(found):
                found, sure = reaching(more, quality, budget, bound)
                if found is None:
                    unsettled = c if unsettled is None and not sure else unsettled
                    break
            series = found
        if held:
            problem = seating(problem, [c], held)
            seats = seats - held
    return series, unsettled


def _terms(series: Committees) -> Counter[int]:
    return Counter(c for committee in series for c in committee)
