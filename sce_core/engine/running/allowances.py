"""Few algorithms take an allowance, so a problem with one is put in terms of some with rows."""

from collections.abc import Callable, Sequence
from itertools import chain, combinations, islice, product
from typing import TypeAlias

import attrs

from ...model.questions.problem import Problem
from ...model.rules.constraint import (
    ENGINE,
    Allowance,
    Constraint,
    ConstraintForm,
    LinearRow,
    excess,
    summed,
)
from ...model.rules.records import Series

# Gives a legal series of a problem, or None and whether it is proved that there is none.
Ask: TypeAlias = Callable[[Problem], tuple[Series | None, bool]]
_CASES = 8
_QUESTIONS = 12
# From this question on, a rule that is broken in one term is taken to be breakable in all.
_ALIKE = 5


def loosened(problem: Problem) -> Problem:
    """It allows every series of this one: only the misses that a row can count are limited.

    Premise: that row counts no miss for more than it costs, and no other costs less than 0.
    """
    return _restated(problem, [_rows(each, None) for each in problem.allowances])


def pinned(problem: Problem, series: Series) -> Problem:
    """It allows this legal series, and only legal ones: no other miss is worse than here."""
    return _restated(problem, [_rows(each, series) for each in problem.allowances])


def cases(problem: Problem, series: Series, ask: Ask) -> list[Problem]:
    """A few problems that between them allow every series of this one, and often no other.

    A goal is held at its best, so there are mostly few ways in which to miss so little.
    """
    ways = [_ways(problem, each, series, ask) for each in problem.allowances]
    return [_restated(problem, rows) for rows in product(*ways)]


def _ways(problem: Problem, whole: Allowance, series: Series, ask: Ask) -> list[list[LinearRow]]:
    soft = _soft_parts(problem, whole, series, ask)
    kept = {id(part) for part in (*soft.groups, *soft.units)}
    firm = [row for group in whole.groups if id(group) not in kept for row in group]
    firm += [row for row in whole.units if id(row) not in kept]
    single = [group for group in soft.groups if _is_one_seat(group)]
    others = [group for group in soft.groups if not _is_one_seat(group)]
    if soft.units and not others:
        # Premise: if no series has a sum below the allowance, none meets a unit with room over.
        lower = summed([*chain(*single), *soft.units], soft.most - 1)
        if ask(_adding(problem, _as_rows("lower", [lower])))[1]:
            firm += map(_without_room, soft.units)
    sizes = range(min(soft.most, len(others)) + 1)
    missed = list(islice(chain(*(combinations(others, size) for size in sizes)), _CASES + 1))
    if len(missed) > _CASES:
        return [firm + _rows(soft, None)]
    return [
        firm
        + [row for group in others if group not in paid for row in group]
        + _rows(Allowance(soft.most - len(paid), groups=single, units=soft.units), None)
        for paid in missed
    ]


def _without_room(row: LinearRow) -> LinearRow:
    """It says that the side which `summed` counts is just met, or missed."""
    if row.most is None:
        return attrs.evolve(row, least=None, most=row.least)
    return attrs.evolve(row, least=row.most, most=None)


def _soft_parts(problem: Problem, whole: Allowance, series: Series, ask: Ask) -> Allowance:
    """Some parts on which every series uses up the whole allowance, or else all parts.

    Premise: nothing is then left with which to miss any other part.
    """
    if not whole.most:
        return Allowance(0)
    met = [series]
    for number in range(_QUESTIONS):
        missed = [g for g in whole.groups if not all(row.holds(s) for row in g for s in met)]
        mark = _shape if number >= _ALIKE else id
        marks = set(map(mark, missed))
        groups = [g for g in whole.groups if _is_one_seat(g) or mark(g) in marks]
        units = [row for row in whole.units if not all(map(row.holds, met))]
        less = Allowance(whole.most - 1, groups=groups, units=units)
        found, none = ask(_adding(problem, _as_allowance("less", less)))
        if none:
            return attrs.evolve(less, most=whole.most)
        # A series that spends less than the allowance may show no further part.
        if found is None or whole.cost(found) == less.cost(found):
            break
        met.append(found)
    return whole


def _shape(group: Sequence[LinearRow]) -> str:
    """The same for one rule in any term."""
    return str(
        [([(c, n) for (c, _), n in row.seats.items()], row.least, row.most) for row in group]
    )


def _as_allowance(name: str, allowance: Allowance) -> Constraint:
    def broken(_: Problem, series: Series) -> list[str]:
        return ["Too much is missed."] * (allowance.cost(series) > allowance.most)

    return Constraint(name, broken, provider=ENGINE, allowance=allowance)


def _as_rows(name: str, rows: Sequence[LinearRow]) -> Constraint:
    def broken(_: Problem, series: Series) -> list[str]:
        return ["A row fails." for row in rows if not row.holds(series)]

    return Constraint(name, broken, provider=ENGINE, form=ConstraintForm("series", lambda _: rows))


def _adding(problem: Problem, rule: Constraint) -> Problem:
    return attrs.evolve(problem, constraints=[*problem.constraints, rule])


def _restated(problem: Problem, rows: Sequence[Sequence[LinearRow]]) -> Problem:
    """With some rows in place of each allowance."""
    names = [rule.name for rule in problem.constraints if rule.allowance]
    rules = [rule for rule in problem.constraints if not rule.allowance]
    rules += [_as_rows(name, own) for name, own in zip(names, rows, strict=True) if own]
    return attrs.evolve(problem, constraints=rules)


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
    elif allowance.units:
        rows.append(summed([*single, *allowance.units], spare))
    return [summed(single, spare), *rows] if single else rows


def _is_one_seat(group: Sequence[LinearRow]) -> bool:
    """Does it only ask that one seat be empty, or be taken?"""
    asks = [(*row.seats.values(), row.starts, row.least, row.most) for row in group]
    return asks in ([(1, {}, None, 0)], [(-1, {}, None, -1)])
