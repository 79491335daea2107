"""Constraints: the rules that tie candidates together."""

import math
import operator
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias, get_args

import attrs
from attrs.validators import in_, instance_of, is_callable, optional

from .guard import blamed, fault
from .records import Rule, Series

ConstraintKind: TypeAlias = Literal["committee", "series"]
ENGINE = "the engine"


def _numbers(given: Iterable[int]) -> tuple[int, ...]:
    return tuple(map(operator.index, given))


@attrs.frozen
class Violation:
    """One way in which a series breaks a rule.

    Attributes:
        message: A sentence that names who and when. It is also the record's `str`.
        candidates: Those concerned, by their places in `Election.candidates`.
        terms: The terms concerned, from 0.
        rule: The rule that is broken. For a constraint, the engine fills in its SPEC.

    Example:
        >>> print(Violation("Ann and Bo both serve in May.", candidates=[0, 1], terms=[4]))
        Ann and Bo both serve in May.
    """

    message: str = attrs.field(validator=instance_of(str))
    candidates: tuple[int, ...] = attrs.field(default=(), kw_only=True, converter=_numbers)
    terms: tuple[int, ...] = attrs.field(default=(), kw_only=True, converter=_numbers)
    rule: str = attrs.field(default="", kw_only=True)

    def __str__(self) -> str:
        return self.message


def _coefficients(given: Mapping[Any, int] | Iterable[Any]) -> dict[Any, int]:
    pairs = given.items() if isinstance(given, Mapping) else ((key, 1) for key in given)
    found: dict[Any, int] = {}
    for key, value in pairs:
        place = _numbers(key) if isinstance(key, tuple) else operator.index(key)
        found[place] = found.get(place, 0) + operator.index(value)
    return {key: value for key, value in found.items() if value}


def _side(given: int | None) -> int | None:
    return None if given is None else operator.index(given)


@attrs.frozen(eq=False)
class LinearRow:
    """A linear condition in whole numbers: least ≤ the sum of the coefficients that count ≤ most.

    Attributes:
        seats: Coefficients that count where someone serves. A key is a candidate in a `committee`
            form, and `(candidate, term)` in a `series` form. A plain list gives each key 1.
        starts: In a `series` form, coefficients by `(candidate, term)` that count where the
            candidate serves and did not in the term before. Every member of term 0 starts there.
        least: The lowest sum allowed, or None.
        most: The highest sum allowed, or None.

    Example:
        >>> LinearRow([0, 3], most=1).holds([[0, 1], [0, 3]])
        False
    """

    seats: Mapping[Any, int] = attrs.field(default=(), converter=_coefficients)
    starts: Mapping[Any, int] = attrs.field(default=(), kw_only=True, converter=_coefficients)
    least: int | None = attrs.field(default=None, kw_only=True, converter=_side)
    most: int | None = attrs.field(default=None, kw_only=True, converter=_side)

    def holds(self, series: Series) -> bool:
        """Does a series meet the row?

        Args:
            series: The committees. A row over candidates must hold in each that has members.

        Returns:
            True if it does.
        """
        return not excess(self, series)


def excess(row: LinearRow, series: Series) -> int:
    """By how much a series misses a row."""
    if any(isinstance(key, int) for key in row.seats):
        seated = [committee for committee in series if len(committee)]
        sums = [sum(row.seats.get(c, 0) for c in committee) for committee in seated]
    else:
        seats = sum(value for (c, t), value in row.seats.items() if c in series[t])
        started = sum(
            value
            for (c, t), value in row.starts.items()
            if c in series[t] and not (t and c in series[t - 1])
        )
        sums = [seats + started]
    under = [row.least - total for total in sums if row.least is not None]
    over = [total - row.most for total in sums if row.most is not None]
    return max([0, *under, *over])


def summed(rows: Sequence[LinearRow], spare: int) -> LinearRow:
    """What these rows are missed by, less what they are met by, adds up to at most `spare`.

    Of a row with two sides, only `most` counts.
    """
    seats: Counter[tuple[int, int]] = Counter()
    starts: Counter[tuple[int, int]] = Counter()
    for row in rows:
        sign, side = (-1, row.least) if row.most is None else (1, row.most)
        if side is not None:
            seats.update({cell: sign * value for cell, value in row.seats.items()})
            starts.update({cell: sign * value for cell, value in row.starts.items()})
            spare += sign * side
    return LinearRow(seats, starts=starts, most=spare)


@attrs.frozen(eq=False)
class Allowance:
    """Rows over the series that may be missed, at a cost that adds up to at most `most`.

    The engine holds a goal so, once it is settled. It is a `Constraint.allowance`.

    Attributes:
        most: The highest cost allowed.
        groups: Each group of rows costs 1 if any of them is missed.
        units: Each row costs 1 for each unit by which it is missed.

    Example:
        >>> twice = LinearRow([(0, 0), (0, 1)], most=0)
        >>> Allowance(5, groups=[[twice]], units=[twice]).cost([[0], [0]])
        3
    """

    most: int
    groups: Sequence[Sequence[LinearRow]] = attrs.field(default=(), kw_only=True)
    units: Sequence[LinearRow] = attrs.field(default=(), kw_only=True)

    def cost(self, series: Series) -> int:
        """What a series uses up.

        Args:
            series: The committees.

        Returns:
            The cost.
        """
        missed = sum(not all(row.holds(series) for row in rows) for rows in self.groups)
        return missed + sum(excess(row, series) for row in self.units)


@attrs.frozen
class ConstraintForm:
    """Declares a constraint as linear rows, which opens the fast solvers to it.

    Attributes:
        kind: `committee` for rows that each committee must meet, under which the fold holds, or
            `series` for rows over the whole series.
        rows: `rows(problem, **arguments)` gives each `LinearRow`. A series must meet them all
            exactly when the constraint's function finds nothing.

    Example:
        >>> ConstraintForm("committee", lambda problem: [LinearRow([0, 1], most=1)]).kind
        'committee'
    """

    kind: ConstraintKind = attrs.field(validator=in_(get_args(ConstraintKind)))
    rows: Callable[..., Iterable[LinearRow]] = attrs.field(validator=is_callable())


def _headings(given: str | Iterable[str]) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(given)


@attrs.frozen
class Constraint(Rule):
    """Ties candidates together. `function(problem, series)` yields what the series breaks.

    The function is given a full committee for each term, as a sorted tuple, which may break other
    rules. It yields a `Violation` or a sentence for each fault, and else nothing. No constraint
    holds in a term with no seats, so a violation that names only such terms is passed over.

    Attributes:
        name: What users type, with no space, `:` or `=`.
        function: The definition of the rule.
        summary: A sentence for `sce rules`.
        source: The paper or theorem behind it.
        provider: The plugin's name, which the registry fills in.
        wording: Its `Wording` for the page, or None.
        parameters: For each key of a SPEC `name:key=value`, a parser that refuses by raising.
        arguments: The parsed values, passed by keyword to `function` and to the form.
        form: The same rule as linear rows, or None if it is opaque.
        columns: The parameters whose values are columns of the roster, or the headings of columns
            that it always reads. Those are not terms, and are saved with the result.
        words: `words(election, **arguments)` gives the rule as a clause in plain words, for the
            page, explanations and collisions. Without it, they show the SPEC.
        allowance: In place of a form, the same rule as an `Allowance`, or None.

    Example:
        >>> def fresh_end(problem, series):
        ...     if set(series[0]) & set(series[-1]):
        ...         yield "Someone serves in both the first and the last term."
        >>> Constraint("fresh-end", fresh_end).kind
        'opaque'
    """

    noun = "constraint"

    form: ConstraintForm | None = attrs.field(
        default=None, kw_only=True, validator=optional(instance_of(ConstraintForm))
    )
    columns: tuple[str, ...] = attrs.field(default=(), kw_only=True, converter=_headings)
    words: Callable[..., str] | None = attrs.field(
        default=None, kw_only=True, validator=optional(is_callable())
    )

    allowance: Allowance | None = attrs.field(
        default=None, kw_only=True, validator=optional(instance_of(Allowance))
    )

    @property
    def kind(self) -> str:
        """The kind of its form, or `opaque`."""
        return self.form.kind if self.form else "opaque"

    def violations(self, problem: object, series: Series) -> list[Violation]:
        """Hold a series against this constraint.

        Args:
            problem: The `Problem` that the series answers.
            series: Its committees, all full.

        Returns:
            What is broken, each with this constraint's SPEC as its `rule`.

        Raises:
            PluginError: If the function fails, or gives anything else than violations.

        Example:
            >>> never = Constraint("never", lambda problem, series: ["No."])
            >>> never.violations(None, [(0,)])[0].rule
            'never'
        """
        off = {term for term, committee in enumerate(series) if not len(committee)}
        if not off:
            return self._found(problem, series)
        shown = series
        if self.kind == "committee":
            # Such a rule was promised full committees, and finds no new fault in a repeated one.
            shown = [committee if len(committee) else max(series, key=len) for committee in series]
        found = self._found(problem, shown)
        real = [each for each in found if not (each.terms and off.issuperset(each.terms))]
        if found and self.form:
            # The rows decide, as a violation need not name its terms.
            rows = checked_rows(self, problem, math.inf, list(map(len, series)))
            return [] if all(row.holds(series) for row in rows) else real or found
        return real

    def _found(self, problem: object, series: Series) -> list[Violation]:
        with blamed(self):
            given = self.function(problem, series, **self.arguments)
            one = isinstance(given, str | Violation | bool)
            found = [given] if one else [] if given is None else list(given)
        for item in found:
            if not isinstance(item, str | Violation):
                raise fault(self, f"must yield a Violation or a sentence, not {item!r}")
        return [
            attrs.evolve(Violation(item) if isinstance(item, str) else item, rule=self.spec)
            for item in found
        ]


def is_condition(rule: Constraint) -> bool:
    """Was it added by the engine? It then has no SPEC that a user could give."""
    return rule.provider == ENGINE


def in_words(constraint: Constraint, election: object) -> str:
    """Its own clause, or nothing if it has none."""
    if constraint.words is None:
        return ""
    with blamed(constraint):
        return str(constraint.words(election, **constraint.arguments))


def named_columns(constraints: Iterable[Constraint]) -> list[str]:
    """The headings of the roster's columns that these read."""
    return [
        str(rule.arguments.get(key, key))
        for rule in constraints
        for key in rule.columns
        if key in rule.arguments or key not in rule.parameters
    ]


def checked_rows(
    constraint: Constraint, problem: object, candidates: float, sizes: Sequence[int]
) -> tuple[LinearRow, ...]:
    """Evaluate a form, and refuse rows that no solver could read. Those on terms off drop out."""
    assert constraint.form is not None
    terms = len(sizes)
    committee = constraint.kind == "committee"
    with blamed(constraint, "has a faulty form"):
        rows = tuple(constraint.form.rows(problem, **constraint.arguments))
        for row in rows:
            if not isinstance(row, LinearRow):
                raise TypeError(f"it gives {row!r}, not a LinearRow")
            if committee and row.starts:
                raise ValueError("only a series form can count the starts of runs")
            for key in (*row.seats, *row.starts):
                if committee:
                    known = isinstance(key, int) and 0 <= key < candidates
                else:
                    known = isinstance(key, tuple) and len(key) == 2
                    known = known and 0 <= key[0] < candidates and 0 <= key[1] < terms
                if not known:
                    raise ValueError(f"{key} is no {'candidate' if committee else 'seat'}")
            numbers = *row.seats.values(), *row.starts.values(), row.least or 0, row.most or 0
            if sum(map(abs, numbers)) > 2**40:
                raise ValueError("the numbers of a row add up to more than 2^40")
    if committee or all(sizes):
        return rows
    return tuple(row for row in rows if not (on := terms_of(row)) or any(sizes[t] for t in on))


def terms_of(row: LinearRow) -> set[int]:
    """The terms that a row over the series reads."""
    return {term for _, term in (*row.seats, *row.starts)}
