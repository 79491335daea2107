"""Staggering: as equal a number as possible of a new board's first mandates end in each term.

The automaton lets a founder's run have any length. These constraints tie the founders together.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import Any

import attrs

from ...base.words import count
from ..rules.constraint import (
    ENGINE,
    Constraint,
    ConstraintForm,
    LinearRow,
    Violation,
    is_condition,
)
from ..rules.records import Series


def _shares(problem: Any) -> tuple[int, int]:
    """The fewest and the most first mandates of any one length."""
    founders = problem.sizes[0]
    return founders // problem.mandate, -(-founders // problem.mandate)


def _leaving(problem: Any, terms: Sequence[int], least: int, most: int) -> LinearRow:
    """So many leave before these terms, which is those who join less the seats that are added."""
    sizes = problem.sizes
    added = sum(sizes[term] - sizes[term - 1] for term in terms)
    # A row that read a term off would be dropped, and there too mandates end.
    everyone = range(len(problem.election.candidates))
    joining = [(c, term) for term in terms if sizes[term] for c in everyone]
    return LinearRow(starts=joining, least=least + added, most=most + added)


def _ranges(problem: Any) -> Iterator[tuple[Sequence[int], int, int]]:
    """Some terms, and the fewest and the most who leave just before them."""
    fewest, most = _shares(problem)
    if renewable(problem):
        # Premise: the seats whose mandates end together stay so, as each is filled for whole ones.
        yield from (([term], 0, most) for term in range(1, problem.terms) if not problem.seats)
        return
    # Premise: until a whole mandate is over, only founders leave.
    early = range(1, min(problem.mandate, problem.terms))
    yield from (([term], fewest, most) for term in early)
    later = problem.mandate - len(early)
    if early:
        yield early, problem.sizes[0] - most * later, problem.sizes[0] - fewest * later


def _rows(problem: Any) -> list[LinearRow]:
    return [_leaving(problem, *each) for each in _ranges(problem)]


def _turns(problem: Any, series: Series) -> Iterator[Violation]:
    for terms, least, most in _ranges(problem):
        left = [c for term in terms for c in series[term - 1] if c not in series[term]]
        if not least <= len(left) <= most:
            due = f"{most}" if least == most else f"{least} to {most}"
            yield Violation(
                f"{count(len(left), 'mandate')} end {'by' if terms[1:] else 'with'} "
                f"{problem.term_name(terms[-1] - 1)}, and staggering needs {due}.",
                candidates=left,
            )


def first_mandates(series: Sequence[Sequence[Any]], mandate: int) -> dict[Any, int | None]:
    """The length of each founder's first mandate, or None for one who serves to the end."""
    runs = {c: len(list(takewhile(bool, (c in w for w in series)))) for c in series[0]}
    return {c: None if run == len(series) else (run - 1) % mandate + 1 for c, run in runs.items()}


def _renewals(problem: Any, series: Series) -> Iterator[Violation]:
    lengths = first_mandates(series, problem.mandate)
    counts = Counter(filter(None, lengths.values()))
    fewest, spare = divmod(len(lengths), problem.mandate)
    for length, number in counts.most_common():
        spare -= max(number - fewest, 0)
        if number > fewest + 1 or (number > fewest and spare < 0):
            yield Violation(
                f"{number} first mandates last {count(length, 'term')}, too many to be staggered.",
                candidates=[c for c in lengths if lengths[c] == length],
            )


def renewable(problem: Any) -> bool:
    """May anyone serve on past a mandate? A founder's leaving then shows its length only later."""
    limits = problem.roster.limit.values() if problem.roster else ()
    return bool(max([problem.frequency, *limits]) > problem.mandate)


_TURNS = Constraint("stagger", _turns, form=ConstraintForm("series", _rows), provider=ENGINE)
# Whether someone who leaves was a founder is a product of two seats, and so no linear row.
_RENEWALS = Constraint("stagger", _renewals, provider=ENGINE)


def is_stagger(rule: Constraint) -> bool:
    return rule.name == "stagger" and is_condition(rule)


def staggered(problem: Any) -> tuple[Constraint, ...]:
    """Its constraints, with those that its staggering needs. A history has settled that."""
    own = [rule for rule in problem.constraints if not is_stagger(rule)]
    if not (problem.stagger and problem.mandate) or problem.history:
        return tuple(own)
    return *own, _TURNS, *[_RENEWALS] * (renewable(problem) and not problem._rows_alone)


def by_rows_alone(problem: Any) -> Any:
    """Where staggering is opaque, the problem with only its rows, which allows more. Else None."""
    if not any(rule is _RENEWALS for rule in problem.constraints):
        return None
    return attrs.evolve(problem, rows_alone=True)
