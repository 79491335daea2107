"""Constraints that the engine adds to a problem, to ask about some of its series."""

from collections.abc import Iterable, Iterator, Sequence

import attrs

from ...model.questions.problem import Problem
from ...model.rules.constraint import Constraint, ConstraintForm, ConstraintKind, LinearRow
from ...model.rules.records import Committee, Series

_ENGINE = "the engine"


def narrowed(
    problem: Problem, name: str, kind: ConstraintKind, rows: Sequence[LinearRow], words: str = ""
) -> Problem:
    """The problem with these rows as one more constraint. `words` say what they demand."""
    if kind == "series" and problem.terms == 1:
        # The series is then one committee, and the fast solver takes rows over that.
        kind = "committee"
        rows = [attrs.evolve(r, seats={c: n for (c, _), n in r.seats.items()}) for r in rows]

    def violations(_: Problem, series: Series) -> Iterator[str]:
        if not all(row.holds(series) for row in rows):
            yield f"It breaks the rule that {words or name}."

    form = ConstraintForm(kind, lambda _: rows)
    rule = Constraint(name, violations, form=form, summary=words, provider=_ENGINE)
    return attrs.evolve(problem, constraints=(*problem.constraints, rule))


def is_condition(rule: Constraint) -> bool:
    """Was it added here? It then has no SPEC that a user could give."""
    return rule.provider == _ENGINE


def specs_of(problem: Problem) -> tuple[str, ...]:
    return tuple(rule.spec for rule in problem.constraints if not is_condition(rule))


def seating(problem: Problem, people: Iterable[int], least: int = 1) -> Problem:
    """These people hold at least so many seats between them, over all the terms."""
    seats = [(c, term) for c in people for term in range(problem.terms)]
    return narrowed(problem, "seating", "series", [LinearRow(seats, least=least)])


def barring(problem: Problem, candidate: int) -> Problem:
    """The candidate never serves. It is the same in every term, so the fold still holds."""
    return narrowed(problem, "barring", "committee", [LinearRow([candidate], most=0)])


def avoiding(problem: Problem, term: int, committees: Iterable[Committee]) -> Problem:
    """This term has none of these committees."""
    rows = [LinearRow([(c, term) for c in known], most=problem.size - 1) for known in committees]
    return narrowed(problem, "avoiding", "series", rows)
