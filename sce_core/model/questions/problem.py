"""The problem: one question about one election, and its exact scoring."""

import itertools
import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Protocol

import attrs
import numpy as np
from numpy.typing import NDArray

from ...base import limits
from ...base.errors import InputError, RegimeError, TooLargeError
from ...base.exact import Number, Quality, exact, exact_quality, ratio, to_text
from ...base.messages import Message, sentences
from ..elections.election import Election
from ..elections.roster import Restrictions, Roster, grouped
from ..rules import forms
from ..rules.aggregator import Aggregator
from ..rules.automaton import Automaton
from ..rules.constraint import Constraint, LinearRow, checked_rows
from ..rules.guard import blamed, fault
from ..rules.records import Committee, Score, Series, require_arguments
from ..rules.regime import InForce, Traits
from ..rules.tenure import Tenure, TenureRules, in_force, listing_rules, tenure_of

_REMEMBERED = 2**17


@attrs.frozen(eq=False)
class Table:
    """Every committee and its score, as `Problem.table` gives them.

    Attributes:
        committees: A row of candidate numbers for each, in lexicographic order.
        values: Their scores, times `denominator`.
        denominator: Makes the scores whole.

    Example:
        >>> def best(problem, control):
        ...     table = problem.table(control)
        ...     return Outcome([table.committees[table.values.argmax()]], proved=True)
        >>> algorithm = Algorithm("best", best, regimes=Regime(terms=1, aggregators="total"))
        >>> election = Election.from_approvals([["b"]], ["a", "b"])
        >>> sce.solve(election, 1, 1, algorithm=algorithm).quality
        1
    """

    committees: NDArray[np.int16]
    values: NDArray[np.int64]
    denominator: int


class _Allowance(Protocol):
    def checkpoint(self) -> None: ...
    def reserve(self, size: float, what: str) -> None: ...


def _constraints(given: Iterable[Constraint]) -> tuple[Constraint, ...]:
    return tuple(given)


@listing_rules
@attrs.frozen(eq=False, kw_only=True, slots=False)
class Problem(TenureRules):
    """What an algorithm is asked.

    Attributes:
        election: The ballots.
        size: The members of each committee.
        terms: The committees in the series.
        frequency: The longest run.
        score: Rates a committee.
        aggregator: Combines the terms' scores.
        quality: The quality that is enough, or None to optimise.
        roster: The terms' names and the candidates' wishes, or None.
        (the rules of tenure)
        constraints: The rules that tie candidates together.

    Raises:
        RegimeError: If the score or the aggregator does not cover the question.

    Example:
        >>> problem = Problem(
        ...     election=Election.from_approvals([["a"], ["a", "b"]]), size=1, terms=2, frequency=1,
        ...     score=Score("app", lambda election, w: election.total(election.approvals[:, w[0]])),
        ...     aggregator=Aggregator("util", sum, kind="total"),
        ...     roster=Roster(columns={"region": {"a": "north", "b": "south"}}),
        ... )
        >>> problem.rate([0]), problem.aggregate([2, 1]), problem.evaluate([[0], [1]])
        (2, 3, 3)
        >>> problem.name(1), problem.term_name(0), problem.groups("region")
        ('b', 'term 1', {'north': [0], 'south': [1]})
    """

    election: Election
    size: int
    terms: int
    frequency: int
    score: Score
    aggregator: Aggregator
    quality: Quality | None = None
    roster: Roster | None = None
    constraints: tuple[Constraint, ...] = attrs.field(default=(), converter=_constraints)
    _scores: dict[Committee, Number] = attrs.field(factory=dict, init=False, repr=False)
    _groups: dict[str, dict[str, list[int]]] = attrs.field(factory=dict, init=False, repr=False)

    def __attrs_post_init__(self) -> None:
        if self.terms > limits.MAX_TERMS:
            raise TooLargeError(f"{self.terms:,} terms is past the limit of {limits.MAX_TERMS:,}.")
        if not isinstance(self.roster, Roster | None):
            raise InputError(f"roster must be a Roster, not {self.roster!r}.")
        for rule in (self.score, self.aggregator):
            require_arguments(rule)
            if objections := rule.regime.objections(self):
                kind = self.election.kind
                hint = "" if kind in rule.regime.ballots else Message("convert", _CONVERT[kind])
                raise RegimeError(sentences(f"The {rule.noun} {rule.name} {objections[0]}.", hint))

        for constraint in self.constraints:
            require_arguments(constraint)

    @cached_property
    def _traits(self) -> Traits:
        form = self.score.form
        rules = [InForce("rosters", "roster")] * (self.restrictions is not None)
        # `planning.simplest` takes away a rule of tenure under which the fold holds.
        rules += [InForce("tenures", rule.name, rule.kind) for rule, _ in in_force(self)]
        rules += [
            InForce("constraints", rule.name, rule.kind, folds=rule.kind == "committee")
            for rule in self.constraints
        ]
        return Traits(
            ballots=self.election.kind,
            score=self.score.name,
            forms=tuple(part.kind for part in (form, form.inner) if part) if form else ("opaque",),
            aggregator=self.aggregator.name,
            kind=self.aggregator.kind,
            form=self.aggregator.form.kind if self.aggregator.form else None,
            shape=(len(self.election.candidates), self.size, self.terms, self.frequency),
            rules=tuple(rules),
        )

    @property
    def plain(self) -> bool:
        """Is this the paper's question, with no roster's wish, other tenure or constraint?"""
        return not self._traits.rules

    @property
    def folds(self) -> bool:
        """Does the fold hold? It needs the paper's tenure, and rules that ignore terms' order."""
        return all(rule.folds for rule in self._traits.rules) and self.aggregator.kind != "opaque"

    @property
    def tenure(self) -> Tenure:
        """The tenure of a candidate with no `limit` or `served` of their own."""
        return tenure_of(self.frequency, self)

    @cached_property
    def automaton(self) -> Automaton:
        """All the rules on single candidates, the roster's included."""
        m = len(self.election.candidates)
        return Automaton.of(self.tenure, m, self.terms, self.restrictions)

    @cached_property
    def committee_rows(self) -> tuple[LinearRow, ...]:
        """The rows of all constraints of form `committee`."""
        return self._rows("committee")

    @cached_property
    def series_rows(self) -> tuple[LinearRow, ...]:
        """The rows of all constraints of form `series`."""
        return self._rows("series")

    def _rows(self, kind: str) -> tuple[LinearRow, ...]:
        shape = len(self.election.candidates), self.terms
        rules = [rule for rule in self.constraints if rule.kind == kind]
        return tuple(row for rule in rules for row in checked_rows(rule, self, *shape))

    def groups(self, column: str) -> dict[str, list[int]]:
        """Group the candidates by a column of the roster.

        Args:
            column: Its heading, in any letter case.

        Returns:
            The candidates with each text, whatever its case and spacing. A blank is in no group.

        Raises:
            InputError: If the roster has no such column, with the nearest match.
        """
        if column not in self._groups:
            self._groups[column] = grouped(self.roster, self.election, column)
        return self._groups[column]

    def name(self, candidate: int) -> str:
        """What users call a candidate.

        Args:
            candidate: A place in `election.candidates`.

        Returns:
            The name, with the id where it could mean another.
        """
        return self.election.labels[self.election.candidates[candidate]]

    @cached_property
    def restrictions(self) -> Restrictions | None:
        """The roster as arrays, or None if it restricts nobody."""
        if self.roster is None:
            return None
        return Restrictions.of(self.roster, self.election, self.terms, self.frequency)

    @cached_property
    def form(self) -> forms.FormData | None:
        """The score's form in whole numbers, or None if it is opaque."""
        if self.score.form is None:
            return None
        with blamed(self.score, "has a faulty form"):
            data = forms.build(self.score.form, self.election, self.size, self.score.arguments)
        limits.check_total(data.bound * self.terms)
        return data

    @cached_property
    def score_bound(self) -> Number | None:
        """A score that no committee exceeds, if the score declares a form or a bound."""
        known = [ratio(self.form.bound, self.form.denominator)] if self.form else []
        if self.score.bound is not None:
            with blamed(self.score, "has a faulty bound"):
                given = self.score.bound(self.election, self.size, **self.score.arguments)
                known.append(exact(given))
        return min(known, default=None)

    def term_name(self, term: int) -> str:
        """What users call the term with this index.

        Args:
            term: From 0.

        Returns:
            The roster's name for it, or else such as "term 1".
        """
        return self.roster.terms[term] if self.roster and self.roster.terms else f"term {term + 1}"

    def rate(self, committee: Iterable[int]) -> Number:
        """The score of a committee, from the definition.

        Args:
            committee: Places in `election.candidates`, in any order.

        Returns:
            The score, which is checked and remembered.

        Raises:
            PluginError: If the score fails, is not exact, or lies below 0 or above its bound.
        """
        members = tuple(sorted(map(int, committee)))
        value = self._scores.get(members)
        if value is None:
            if len(self._scores) >= _REMEMBERED:
                self._scores.clear()
            value = self._scores[members] = self._rate(members)
        return value

    def _rate(self, members: Committee) -> Number:
        bound = self.score_bound
        with blamed(self.score):
            given = self.score.function(self.election, members, **self.score.arguments)
        try:
            value = exact(given)
        except TypeError as error:
            raise fault(self.score, f"must be exact: {error}") from None
        if value < 0 or (bound is not None and value > bound):
            ids = ", ".join(self.election.candidates[member] for member in members)
            why = "a negative score" if value < 0 else f"above its bound of {to_text(bound)}"
            raise fault(self.score, f"gave {to_text(value)} for {{{ids}}}, {why}")
        return value

    def aggregate(self, scores: Sequence[Number]) -> Quality:
        """The quality of these scores, in the order of the terms.

        Args:
            scores: A score for each term.

        Returns:
            A number, or a tuple of them.

        Raises:
            PluginError: If the aggregator fails or is not exact.
        """
        # No context manager here: searches call this in their inner loop.
        try:
            return exact_quality(self.aggregator.function(scores, **self.aggregator.arguments))
        except (Exception, SystemExit):
            with blamed(self.aggregator):
                raise

    def evaluate(self, series: Series) -> Quality:
        """The quality of a series, from the definitions. It does not check legality.

        Args:
            series: A committee for each term.

        Returns:
            A number, or a tuple of them.

        Raises:
            PluginError: If the score or the aggregator breaks its contract.
        """
        scores: list[Number] = []
        for committee, run in itertools.groupby(map(tuple, series)):
            scores += [self.rate(committee)] * sum(1 for _ in run)
        return self.aggregate(scores)

    def table(self, control: _Allowance) -> Table:
        """Score every committee. This can be stopped.

        Args:
            control: The algorithm's `Control`.

        Returns:
            The committees and their scores.

        Raises:
            TooLargeError: If they do not fit in memory, or the scores in 64 bits.

        Example:
            >>> def count(problem, control):
            ...     return Outcome(reason=f"There are {len(problem.table(control).values)}.")
            >>> algorithm = Algorithm("count", count, regimes=Regime())
            >>> sce.solve(Election.from_approvals([list("abcd")]), 2, 1, algorithm=algorithm).reason
            'There are 6.'
        """
        total = math.comb(len(self.election.candidates), self.size)
        control.reserve(
            total * (2 * self.size + (8 if self.form else 64)), "Listing every committee"
        )
        committees = np.empty((total, self.size), dtype=np.int16)
        values = np.empty(total, dtype=np.int64)
        numbers: list[Number] = []
        pending = itertools.combinations(range(len(self.election.candidates)), self.size)
        step = max(1, min(2**15, 2**23 // len(self.election.weights)))
        for start in range(0, total, step):
            control.checkpoint()
            block = list(itertools.islice(pending, step))
            rows = committees[start : start + step]
            rows.flat[:] = np.fromiter(itertools.chain.from_iterable(block), np.int16, rows.size)
            if self.form:
                values[start : start + step] = self.form.evaluate(rows)
                continue
            for committee in block:
                control.checkpoint()
                numbers.append(self._rate(committee))
        if self.form:
            return Table(committees, values, self.form.denominator)
        denominator = math.lcm(*{number.denominator for number in numbers})
        limits.check_total(int(max(numbers) * denominator) * max(self.terms, self.size))
        values[:] = [int(number * denominator) for number in numbers]
        return Table(committees, values, denominator)


_CONVERT = {
    "ranked": "Convert them with {@approve_top} N (Election.approve_top), or use a ranked score.",
    "approval": "Use an approval score such as app-cc; {@approve_top} N converts only rankings.",
}
