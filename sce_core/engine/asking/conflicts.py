"""When no series is legal: a small set of wishes that cannot all be met, in plain words."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ...base.messages import Message, joined, option, sentences
from ...base.words import count, listing, runs_of, some
from ...model.answers.result import seats_in_words
from ...model.elections.roster import Wish
from ...model.questions.legality import miscount
from ...model.questions.problem import Problem
from ...model.questions.wishes import granting, only_narrows, wishes_of
from ...model.rules.constraint import in_words, is_condition
from ...model.rules.tenure import in_force
from ..running.budget import Budget
from ..running.search import any_series

_Narrowing = Callable[[Problem], Problem]
# Seconds for one trial and for all. The proof stands already, so a longer wait buys only brevity.
_TRIAL = 5
_ALL = 30
# The seconds for all, where a term that too few can serve is a plain reason already.
_GLANCE = 1


def conflict(problem: Problem, budget: Budget) -> tuple[list[Wish], str]:
    """The wishes that collide in a problem with no legal series, and the reason to give."""
    absences, size, reason = _short_term(problem)
    if not absences:
        counted = miscount(problem)
        wishes = colliding(problem, wishes_of(problem), budget.part(_GLANCE if counted else _ALL))
        return wishes, sentences(counted, _explain(problem, wishes))
    wishes = colliding(problem, absences, budget.part(_GLANCE))
    short = len(problem.election.candidates) - len(wishes) < size
    return wishes, reason if short else _explain(problem, wishes)


def forbidding(problem: Problem, narrow: _Narrowing, budget: Budget) -> tuple[list[Wish], str]:
    """The same for a problem that has a series until `narrow` adds a condition to it."""
    wishes = colliding(problem, wishes_of(problem), budget.part(_ALL), narrow)
    if not wishes:
        return wishes, f"Otherwise {_frame(problem)}."
    clauses = some(list(clauses_for(problem, wishes)), "like these", joint="; ")
    lead = "These rules forbid" if wishes[1:] else "One rule forbids"
    return wishes, Message("forbidden", lead + " it: {clauses}.", clauses=clauses)


def colliding(
    problem: Problem, wishes: list[Wish], budget: Budget, narrow: _Narrowing = lambda p: p
) -> list[Wish]:
    """Some of these wishes that still collide. Each is needed, unless time runs out first."""

    def collide(some: list[Wish]) -> bool:
        return any_series(narrow(granting(problem, some)), budget.part(_TRIAL)).impossible

    # A wish that also helps stays until the others are settled, or its loss would get them blamed.
    helpful = [wish for wish in wishes if not only_narrows(problem, wish)]
    others = [wish for wish in wishes if wish not in helpful]
    others = _fewest(others, lambda some: collide(some + helpful), budget)
    while (fewer := _fewest(helpful, lambda some: collide(others + some), budget)) != helpful:
        helpful = fewer
    return others + helpful


def _fewest(kept: list[Wish], collide: Callable[[list[Wish]], bool], budget: Budget) -> list[Wish]:
    """Drop wishes, in ever smaller batches, for as long as the rest are proved to collide."""
    batch = len(kept)
    while batch:
        first = 0
        while first < len(kept) and not budget.over:
            rest = kept[:first] + kept[first + batch :]
            if collide(rest):
                kept = rest
            else:
                first += batch
        batch = 0 if batch == 1 else (min(batch, len(kept)) + 1) // 2
    return kept


def _short_term(problem: Problem) -> tuple[list[Wish], int, str]:
    """The absences in the first term that too few can serve, if any, its seats, and a sentence."""
    if problem.restrictions is None:
        return [], 0, ""
    for term, column in enumerate(problem.restrictions.available.T):
        able = np.flatnonzero(column).tolist()
        if len(able) < (size := problem.sizes[term]):
            name = problem.term_name(term)
            # The user's own spelling is kept.
            name = name if problem.roster and problem.roster.terms else name.capitalize()
            who = f"only {_names(problem, able)}" if able else "nobody"
            away = [problem.election.candidates[c] for c in np.flatnonzero(~column)]
            wishes = [Wish("unavailable", key, len(problem.history) + term + 1) for key in away]
            return wishes, size, f"{name} needs {count(size, 'member')} and {who} can serve."
    return [], 0, ""


def _frame(problem: Problem) -> str:
    roster = problem.restrictions
    m = len(problem.election.candidates)
    frame = (
        f"{count(m, 'candidate')} cannot fill {count(problem.terms, 'term')} of "
        f"{seats_in_words(problem.sizes)} member{'s' * (problem.size > 1)}, each in "
        f"{granting(problem, []).tenure}"
    )
    if roster is not None and (roster.limit > problem.frequency).any():
        frame += " or their own higher limit"
    return frame + ", after the terms that are history" * bool(problem.history)


def _explain(problem: Problem, wishes: list[Wish]) -> str:
    frame = _frame(problem)
    if not wishes:
        limits = " or some limits" * (problem.restrictions is not None)
        tight = [r.name for r, n in in_force(problem) if r.widens not in (None, n)]
        lower = listing(map(option, ["seats" if problem.seats else "size", *tight]), "or")
        words = "{frame}. Raise {@frequency}{limits}, or lower {lower}."
        words += " {@rest} lets people come back." * (problem.rest is None)
        return Message("unfillable", words, frame=frame, limits=limits, lower=lower)
    clauses = some(list(clauses_for(problem, wishes)), "like these", joint="; ")
    noun = "wish" if all(wish.candidate for wish in wishes) else "rule"
    words = "One {noun} cannot be met: {clauses}. With it, {frame}. Relax it."
    if wishes[1:]:
        noun = "wishes" if noun == "wish" else "rules"
        words = "These {noun} collide: {clauses}. With them, {frame}. Relax at least one of them."
    return Message("collision", words, noun=noun, clauses=clauses, frame=frame)


def clauses_for(problem: Problem, wishes: Sequence[Wish]) -> Iterator[str]:
    """The wishes in words, with people who wish the same thing named together."""
    terms: dict[tuple[int, str], list[int]] = defaultdict(list)
    for wish in wishes:
        if wish.candidate:
            term = (wish.term or 1) - 1 - len(problem.history)
            terms[problem.election.find(wish.candidate), wish.kind].append(term)
        elif wish.kind != "constraint":
            own_rule, value = next(pair for pair in in_force(problem) if pair[0].kind == wish.kind)
            parts = [own_rule.clause(value), option(own_rule.name, aside=True)]
            for amending, setting in in_force(problem):
                if amending.part_of == wish.kind:
                    parts += [", and ", amending.clause(setting), option(amending.name, aside=True)]
            yield joined(parts)
        else:
            rule = next(rule for rule in problem.constraints if rule.spec == wish.constraint)
            if clause := in_words(rule, problem.election):
                yield f"{clause} ({rule.spec})"
            else:
                yield rule.summary if is_condition(rule) else f"{rule.spec} holds"
    groups: dict[str, list[int]] = defaultdict(list)
    for (c, kind), when in sorted(terms.items(), key=lambda item: (item[0][0], min(item[1]))):
        own = problem.restrictions
        assert own is not None
        words = {
            "unavailable": f"cannot serve in {_when(problem, when)}",
            "must": f"must serve in {_when(problem, when)}",
            "limit": f"has a limit of {own.limit[c]}",
            "served": f"has already served {count(own.served[c], 'term')}",
            "total": f"has a total of {own.total[c]}",
            "min-total": f"has a min-total of {own.min_total[c]}",
        }
        groups[words[kind]].append(c)
    for what, people in groups.items():
        yield f"{_names(problem, people)} {re.sub('^has', 'have', what) if people[1:] else what}"


def _when(problem: Problem, terms: list[int]) -> str:
    """Terms in order, with three or more in a row as a range."""
    parts = []
    for run in runs_of(sorted(terms)):
        names = [problem.term_name(term) for term in run]
        parts += [f"{names[0]} to {names[-1]}"] if names[2:] else names
    return some(parts, "times")


def _names(problem: Problem, people: Sequence[int]) -> str:
    return some([problem.name(c) for c in people], "candidates")
