"""Constraints that the engine adds to a problem, to ask about some of its series."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import attrs

from ...model.questions.problem import Problem
from ...model.rules.constraint import (
    ENGINE,
    Allowance,
    Constraint,
    ConstraintForm,
    ConstraintKind,
    LinearRow,
)
from ...model.rules.records import Committee, Series


def narrowed(
    problem: Problem, name: str, kind: ConstraintKind, rows: Sequence[LinearRow], words: str = ""
) -> Problem:
    """The problem with these rows as one more constraint. `words` say what they demand."""
    if kind == "series" and problem.terms == 1:
        # The series is then one committee, and the fast solver takes rows over that.
        kind = "committee"
        rows = [_over_one_committee(row) for row in rows]
    form = ConstraintForm(kind, lambda _: rows)
    return demanding(problem, name, lambda s: all(row.holds(s) for row in rows), words, form=form)


def _over_one_committee(row: LinearRow) -> LinearRow:
    seats = {
        c: row.seats.get((c, 0), 0) + row.starts.get((c, 0), 0)
        for c, _ in (*row.seats, *row.starts)
    }
    return LinearRow(seats, least=row.least, most=row.most)


def allowing(problem: Problem, name: str, allowance: Allowance, words: str) -> Problem:
    def holds(series: Series) -> bool:
        return allowance.cost(series) <= allowance.most

    return demanding(problem, name, holds, words, allowance=allowance)


def demanding(
    problem: Problem, name: str, holds: Callable[[Series], bool], words: str, **declared: Any
) -> Problem:
    """The problem with one more constraint, which is opaque unless more is `declared`."""

    def violations(_: Problem, series: Series) -> Iterator[str]:
        if not holds(series):
            yield f"It breaks the rule that {words or name}."

    rule = Constraint(name, violations, summary=words, provider=ENGINE, **declared)
    return attrs.evolve(problem, constraints=(*problem.constraints, rule))


def seating(problem: Problem, people: Iterable[int], least: int = 1) -> Problem:
    """These people hold at least so many seats between them, over all the terms."""
    seats = [(c, term) for c in people for term in range(problem.terms)]
    return narrowed(problem, "seating", "series", [LinearRow(seats, least=least)])


def barring(problem: Problem, candidate: int) -> Problem:
    """The candidate never serves. It is the same in every term, so the fold still holds."""
    return narrowed(problem, "barring", "committee", [LinearRow([candidate], most=0)])


def avoiding(problem: Problem, term: int, committees: Iterable[Committee]) -> Problem:
    """This term has none of these committees."""
    size = problem.sizes[term]
    fitting = (known for known in committees if len(known) == size)
    rows = [LinearRow([(c, term) for c in known], most=size - 1) for known in fitting]
    return narrowed(problem, "avoiding", "series", rows)
