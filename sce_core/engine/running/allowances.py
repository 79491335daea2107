"""Few algorithms take an allowance, so a problem with one is set between two with only rows."""

from collections.abc import Sequence

import attrs

from ...model.questions.problem import Problem
from ...model.rules.constraint import (
    Allowance,
    Constraint,
    ConstraintForm,
    LinearRow,
    excess,
    summed,
)
from ...model.rules.records import Series


def loosened(problem: Problem) -> Problem:
    """It allows every series of this one: only the misses that a row can count are limited.

    Premise: each of those misses costs 1, and no other costs less than 0.
    """
    return _restated(problem, None)


def pinned(problem: Problem, series: Series) -> Problem:
    """It allows this legal series, and only legal ones: no other miss is worse than here."""
    return _restated(problem, series)


def _restated(problem: Problem, series: Series | None) -> Problem:
    rules = []
    for rule in problem.constraints:
        if rule.allowance is None:
            rules.append(rule)
        elif rows := _rows(rule.allowance, series):
            rules.append(_as_rows(rule, rows))
    return attrs.evolve(problem, constraints=rules)


def _as_rows(rule: Constraint, rows: Sequence[LinearRow]) -> Constraint:
    return attrs.evolve(
        rule,
        function=lambda _, series: ["A row fails." for row in rows if not row.holds(series)],
        form=ConstraintForm("series", lambda _: rows),
        allowance=None,
    )


def _rows(allowance: Allowance, series: Series | None) -> list[LinearRow]:
    single = [group[0] for group in allowance.groups if _is_one_seat(group)]
    rows: list[LinearRow] = []
    spare = allowance.most
    if series is not None:
        for group in allowance.groups:
            if not _is_one_seat(group):
                holds = all(row.holds(series) for row in group)
                rows += group if holds else []
                spare -= not holds
        for row in allowance.units:
            by = excess(row, series)
            least = None if row.least is None else row.least - by
            most = None if row.most is None else row.most + by
            rows.append(attrs.evolve(row, least=least, most=most))
            spare -= by
    return [summed(single, spare), *rows] if single else rows


def _is_one_seat(group: Sequence[LinearRow]) -> bool:
    """Does it only ask that one seat be empty, or be taken?"""
    asks = [(*row.seats.values(), row.starts, row.least, row.most) for row in group]
    return asks in ([(1, {}, None, 0)], [(-1, {}, None, -1)])
