"""All that narrows a question, piece by piece, and the question with only some of the pieces."""

from collections import defaultdict
from collections.abc import Iterable

import attrs
import numpy as np

from ..elections.roster import LARGEST, Roster, Wish
from ..rules.tenure import RULES, in_force
from .problem import Problem
from .stagger import is_stagger


def wishes_of(problem: Problem) -> list[Wish]:
    """Every wish. Those that say least about a collision come first."""
    found = []
    ids = problem.election.candidates
    roster = problem.restrictions
    first = len(problem.history) + 1
    if roster is not None:
        # Absences that pile up on one candidate or one term make the shortest explanation.
        absent = ~roster.available
        crowding = np.maximum.outer(absent.mean(axis=1), absent.mean(axis=0))[absent]
        cells = np.argwhere(absent)[np.argsort(crowding, kind="stable")]
        lowered = np.flatnonzero(roster.limit < problem.frequency)
        found += [Wish("unavailable", ids[c], first + t) for c, t in cells.tolist()]
        found += [Wish("limit", ids[c]) for c in lowered.tolist()]
        found += [Wish("served", ids[c]) for c in np.flatnonzero(roster.served).tolist()]
        for kind, own in (("total", roster.total >= 0), ("min-total", roster.min_total > 0)):
            found += [Wish(kind, ids[c]) for c in np.flatnonzero(own).tolist()]
        found += [Wish("must", ids[c], first + t) for c, t in np.argwhere(roster.required).tolist()]
    rules = [rule for rule, _ in in_force(problem) if rule.widens is None and not rule.part_of]
    found += [Wish(rule.kind) for rule in rules]
    specs = dict.fromkeys(rule.spec for rule in problem.constraints if not is_stagger(rule))
    return found + [Wish("constraint", constraint=spec) for spec in specs]


def only_narrows(problem: Problem, wish: Wish) -> bool:
    """Is every series still legal without this wish?"""
    # Premise: lifting a wish only adds series. Terms served before can also help to meet a rule.
    if wish.kind == "served":
        own = problem.roster and any(problem.roster.min_total.values())
        return not own and not any(rule.eased_by_served for rule, _ in in_force(problem))
    if wish.kind == "unavailable" and problem.mandate:
        # Premise: an absence can release an incumbent from their mandate.
        automaton = problem.automaton
        return not automaton.tenures[automaton.kind[problem.election.find(wish.candidate)]].served
    return True


def granting(problem: Problem, wishes: Iterable[Wish]) -> Problem:
    """The question with only these wishes. A raised limit only helps, so it always stays."""
    by_kind: dict[str, list[Wish]] = defaultdict(list)
    for wish in wishes:
        by_kind[wish.kind].append(wish)
    specs = {wish.constraint for wish in by_kind["constraint"]}
    granted = {kind for kind, some in by_kind.items() if not all(wish.candidate for wish in some)}
    lifted = [r for r in RULES if r.widens is None and (r.part_of or r.kind) not in granted]
    return attrs.evolve(
        problem,
        **{rule.name: rule.default for rule in lifted},
        roster=_roster(problem, by_kind),
        constraints=[rule for rule in problem.constraints if rule.spec in specs],
    )


def _roster(problem: Problem, by_kind: dict[str, list[Wish]]) -> Roster | None:
    given = problem.restrictions
    ids = problem.election.candidates
    if given is None or problem.roster is None:
        return problem.roster
    cells: dict[str, dict[str, list[int | None]]] = {"unavailable": {}, "must": {}}
    for kind, table in cells.items():
        for wish in by_kind[kind]:
            table.setdefault(wish.candidate, []).append(wish.term)
    lowered, served, capped, owed = (
        {wish.candidate for wish in by_kind[kind]}
        for kind in ("limit", "served", "total", "min-total")
    )
    totals = zip(ids, given.total.tolist(), strict=True)
    least = zip(ids, given.min_total.tolist(), strict=True)
    limits = zip(ids, given.limit.tolist(), strict=True)
    return attrs.evolve(
        problem.roster,
        unavailable=cells["unavailable"],
        must=cells["must"],
        limit={who: n for who, n in limits if who in lowered or n > problem.frequency},
        served={who: n for who, n in zip(ids, given.served.tolist(), strict=True) if who in served},
        # Someone's own number is lifted to none at all, as the common one may be tighter.
        total={who: n if who in capped else LARGEST for who, n in totals if n >= 0},
        min_total={who: n * (who in owed) for who, n in least if n >= 0},
    )
