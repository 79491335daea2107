"""What each rule costs: the best quality with that rule alone lifted."""

from collections.abc import Iterator, Sequence

import attrs

from ...base.errors import RegimeError
from ...base.exact import Quality
from ...base.words import count
from ...model.answers.explanation import Alternative
from ...model.elections.roster import Wish
from ...model.questions.problem import Problem
from ...model.questions.wishes import granting, only_narrows, wishes_of
from ...model.rules.tenure import RULES
from ..asking.conflicts import clauses_for
from ..asking.exchanges import Committees
from ..asking.inquiry import best_of
from ..running.budget import Budget


def costs(problem: Problem, best: Committees, budget: Budget) -> list[Alternative]:
    """`best` is the best series known. The dearest rules come first."""
    wishes = wishes_of(problem)
    found = []
    alone = [w for w in wishes if not (w.candidate and only_narrows(problem, w))]
    together = [wish for wish in wishes if wish not in alone]
    rules = list(_lifted(problem))
    shares = len(rules) + len(alone) + 3 * bool(together)
    for words, lifted in rules:
        standing = best_of(lifted, budget.part(budget.left / shares), [best]).standing
        quality = standing.best.quality if standing.best else None
        found.append(Alternative(subject=words, quality=quality, bound=standing.bound))
        shares -= 1
    for wish in alone:
        found += _group(problem, wishes, [wish], best, budget.part(budget.left / shares), None)
        shares -= 1
    if together:
        found += _group(problem, wishes, together, best, budget, None)
    known = [each for each in found if each.quality is not None]
    unknown = [each for each in found if each.quality is None]
    return sorted(known, key=lambda each: each.quality, reverse=True) + unknown  # type: ignore[arg-type, return-value]


def _lifted(problem: Problem) -> Iterator[tuple[str, Problem]]:
    """The rules that are no wishes, in words, each with the problem that lacks it."""
    roster = problem.roster
    changes = []
    if roster is not None:
        # A limit that was raised above the frequency would now be one that is lowered.
        lowered = {who: n for who, n in roster.limit.items() if n < problem.frequency}
        roster = attrs.evolve(roster, limit=lowered)
    past = len(problem.history) + max(roster.served.values() if roster else (), default=0)
    longest = past + problem.terms
    if problem.frequency < longest:
        words = f"nobody serves more than {count(problem.frequency, 'term')} in a row"
        changes.append((words, {"frequency": longest, "roster": roster}))
    # A rule that widens says who may return, and a return takes three terms.
    for rule in RULES if longest > 2 else ():
        if rule.widens not in (None, value := getattr(problem, rule.name)):
            changes.append((rule.clause(value), {rule.name: rule.widens}))
    for words, change in changes:
        try:
            yield words, attrs.evolve(problem, **change)  # type: ignore[arg-type]
        except RegimeError:
            # The score or the aggregator is not defined without the rule.
            continue


def _group(
    problem: Problem,
    wishes: Sequence[Wish],
    group: Sequence[Wish],
    best: Committees,
    budget: Budget,
    bound: Quality | None,
) -> list[Alternative]:
    """Lift a whole group, and halve it only if that gains something. Most wishes cost nothing."""
    quality = own = problem.evaluate(best)
    if not budget.over or len(group) == 1:
        lifted = set(group)
        share = 1 if len(group) == 1 else 4
        freed = granting(problem, [wish for wish in wishes if wish not in lifted])
        found = best_of(freed, budget.part(budget.left / share), [best], bound)
        if found.refuted:
            # Without these terms served before, no run could be long enough: they cost nothing.
            return []
        standing = found.standing
        quality = standing.best.quality if standing.best else None
        bound = standing.bound
    if len(group) > 1 and bound != own and not budget.over:
        half = len(group) // 2
        ordered = sorted(group, key=lambda wish: wish.candidate)
        first = _group(problem, wishes, ordered[:half], best, budget.part(budget.left / 2), bound)
        return first + _group(problem, wishes, ordered[half:], best, budget, bound)
    return [
        Alternative(
            subject=next(clauses_for(problem, [wish])),
            wish=wish,
            quality=quality if len(group) == 1 else own,
            bound=bound,
        )
        for wish in group
    ]
