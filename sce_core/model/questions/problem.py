"""The problem: one question about one election, and its exact scoring."""

import itertools
import math
from collections.abc import Iterable, Sequence
from functools import cached_property, partial
from typing import Any, Protocol

import attrs
import numpy as np
from numpy.typing import NDArray

from ...base import limits
from ...base.errors import InputError, RegimeError, TooLargeError
from ...base.exact import Number, Quality, exact, exact_quality, ratio, to_text
from ...base.messages import Message, sentences
from ..elections.attendance import by_attendance
from ..elections.election import Election
from ..elections.roster import Restrictions, Roster, grouped
from ..rules import forms
from ..rules.aggregator import Aggregator
from ..rules.automaton import Automaton, personal
from ..rules.constraint import Allowance, Constraint, LinearRow, checked_rows
from ..rules.guard import blamed, fault
from ..rules.history import History
from ..rules.records import Committee, Score, Series, require_arguments
from ..rules.regime import InForce, Regime, Traits
from ..rules.tenure import Tenure, TenureRules, in_force, listing_rules, tenure_of
from .stagger import staggered
from .voters import Voters, voters_of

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


class _Resources(Protocol):
    def checkpoint(self) -> None: ...
    def reserve(self, size: float, what: str) -> None: ...


def _constraints(given: Iterable[Constraint]) -> tuple[Constraint, ...]:
    return tuple(given)


def _seats(given: Iterable[int] | None) -> tuple[int, ...] | None:
    return None if given is None else tuple(given)


@listing_rules
@attrs.frozen(eq=False, kw_only=True, slots=False)
class Problem(TenureRules):
    """What an algorithm is asked.

    Attributes:
        election: The ballots.
        size: The members of each committee, or the most of any under `seats`.
        terms: The committees in the series, after the `history`.
        seats: The seats of each term, or None if all have `size`. A term with 0 is off.
        frequency: The longest run.
        score: Rates a committee.
        aggregator: Combines the terms' scores, or the voters' satisfactions.
        quality: The quality that is enough, or None to optimise.
        roster: The terms' names and the candidates' wishes, or None.
        (the rules of tenure)
        constraints: The rules that tie candidates together.
        history: The terms before the first. The roster names and numbers those too.
        even: Whether even loads are a goal. Goals are the engine's task, and no algorithm's.
        wishes: The constraints that may be broken, which with the roster's wishes make a goal.
        priority: The goals that come first.
        words: What its result calls the candidates and the terms, or None.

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
    seats: tuple[int, ...] | None = attrs.field(default=None, converter=_seats)
    history: History = attrs.Factory(History)
    even: bool = False
    wishes: tuple[Constraint, ...] = attrs.field(default=(), converter=_constraints)
    priority: tuple[str, ...] = ()
    words: str | None = None
    # Of staggering, only the rows hold. It is a field, so that it outlives a change of constraints.
    _rows_alone: bool = attrs.field(default=False, repr=False)
    _scores: dict[Committee, Number] = attrs.field(factory=dict, init=False, repr=False)
    _groups: dict[str, dict[str, list[int]]] = attrs.field(factory=dict, init=False, repr=False)

    def __attrs_post_init__(self) -> None:
        if self.terms > limits.MAX_TERMS:
            raise TooLargeError(f"{self.terms:,} terms is past the limit of {limits.MAX_TERMS:,}.")
        if not isinstance(self.roster, Roster | None):
            raise InputError(f"roster must be a Roster, not {self.roster!r}.")
        if self.seats and (len(self.seats), max(self.seats)) != (self.terms, self.size):
            raise InputError(
                "seats must have a number for each term, of which size is the largest."
            )
        settle = partial(object.__setattr__, self)
        settle("seats", self.seats if self.seats and len(set(self.seats)) > 1 else None)
        settle("election", self.election.rated if self.score.regime.ratings else self.election)
        settle("constraints", staggered(self))
        for rule in (self.score, self.aggregator):
            require_arguments(rule)
            if objections := rule.regime.objections(self):
                refusal = f"The {rule.noun} {rule.name} {objections[0]}."
                raise RegimeError(sentences(refusal, _hint(rule.regime, self.election)))
        for constraint in (*self.constraints, *self.wishes):
            require_arguments(constraint)

    @cached_property
    def _traits(self) -> Traits:
        form = self.score.form
        roster = self.restrictions
        rules = [InForce("rosters", "roster")] * (roster is not None)
        rules += [InForce("varying", "seats by term")] * bool(self.seats)
        rules += [InForce("varying", "attendance by term")] * self.election.has_attendance
        rules += [InForce("voters", "aggregation over voters")] * (self.aggregator.over == "voters")
        # `planning.simplest` takes away a rule of tenure under which the fold holds.
        rules += [InForce("tenures", rule.name, rule.kind) for rule, _ in in_force(self)]
        personal = {
            "own-totals": roster and max(roster.total.max(), roster.min_total.max()) >= 0,
            "history": self.history,
        }
        rules += [InForce("tenures", kind, kind) for kind, given in personal.items() if given]
        rules += [
            InForce(
                "constraints",
                rule.name,
                "allowance" if rule.allowance else rule.kind,
                folds=rule.kind == "committee",
            )
            for rule in self.constraints
        ]
        return Traits(
            ballots=self.election.kind,
            ratings=self.election.has_ratings,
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
        """Is this the paper's question, with like terms, and no roster's wish or further rule?"""
        return all(rule.group == "voters" for rule in self._traits.rules)

    @property
    def folds(self) -> bool:
        """Does the fold hold? It needs the paper's tenure, and rules that ignore terms' order."""
        traits = self._traits
        # Premise: weights that never rise give the best of some concave sums, each of which folds.
        order_free = traits.kind != "opaque" or traits.form == "owa"
        return order_free and all(rule.folds for rule in traits.rules)

    @property
    def tenure(self) -> Tenure:
        """The tenure of a candidate with no `limit` or `served` of their own."""
        return tenure_of(self.frequency, self)

    @cached_property
    def automaton(self) -> Automaton:
        """All the rules on single candidates: the roster's, the history and the terms off too."""
        ids = self.election.candidates
        if self.restrictions is None and not self.history and all(self.sizes):
            return Automaton.of(self.tenure, len(ids), self.terms)
        seated = np.array(self.sizes) > 0
        return personal(self.tenure, ids, self.restrictions, self.history, seated)

    @cached_property
    def sizes(self) -> tuple[int, ...]:
        """The seats of each term."""
        return self.seats or (self.size,) * self.terms

    @cached_property
    def by_term(self) -> "tuple[Problem | None, ...]":
        """For each term, a problem with its `size` and its voters, which rates its committees.

        Terms that are alike share one, which is this problem if all are. A term off has None.
        """
        if not (self.seats or self.election.has_attendance):
            return (self,) * self.terms
        past = len(self.history)
        names = self.roster.terms if self.roster else ()
        voters = by_attendance(self.election, names, past + self.terms)[past:]
        known: dict[tuple[int, int], Problem] = {}
        keys = [(size, id(own)) for size, own in zip(self.sizes, voters, strict=True)]
        for term, (key, election) in enumerate(zip(keys, voters, strict=True)):
            if not key[0] or key in known:
                continue
            if election is None:
                words = "No voter attends {term}{@attends:aside}. If it is off, give it 0 seats."
                raise InputError(Message("unattended", words, term=self.term_name(term)))
            rules: dict[str, Any] = {"score": self.score, "aggregator": self.aggregator}
            shape = {"size": key[0], "terms": self.terms, "frequency": self.frequency}
            known[key] = Problem(election=election, **shape, **rules)  # type: ignore[arg-type]
        return tuple(map(known.get, keys))

    @cached_property
    def voters(self) -> Voters:
        """What each voter can get. A score with no part for each voter raises a `RegimeError`."""
        names = self.roster.terms if self.roster else ()
        return voters_of(self.election, self.score, self.sizes, self.history.committees, names)

    @cached_property
    def allowances(self) -> tuple[Allowance, ...]:
        """Those of all constraints that have one."""
        return tuple(rule.allowance for rule in self.constraints if rule.allowance)

    @cached_property
    def committee_rows(self) -> tuple[LinearRow, ...]:
        """The rows of all constraints of form `committee`."""
        return self._rows("committee")

    @cached_property
    def series_rows(self) -> tuple[LinearRow, ...]:
        """The rows of all constraints of form `series`."""
        return self._rows("series")

    def _rows(self, kind: str) -> tuple[LinearRow, ...]:
        shape = len(self.election.candidates), self.sizes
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
        past = len(self.history)
        terms = past + self.terms
        return Restrictions.of(self.roster, self.election, terms, self.frequency, past=past)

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
        term += len(self.history)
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
        """The quality of these scores, in the order of the terms, if the aggregator is over terms.

        Args:
            scores: A score for each term that is not off.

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

    def welfare(self, satisfaction: NDArray[np.int64]) -> Quality:
        """The quality of these satisfactions, if the aggregator is over voters.

        Args:
            satisfaction: A number for each bloc of `voters`.

        Returns:
            A number, or a tuple of them.

        Raises:
            PluginError: If the aggregator fails or is not exact.

        Example:
            >>> election = Election.from_approvals([["a"]])
            >>> problem = sce.check(election, [["a"]], frequency=1, aggregator="voter-pav").problem
            >>> problem.welfare(problem.voters.past + 2)
            Fraction(3, 2)
        """
        voters, rule = self.voters, self.aggregator
        given = voters.counts(satisfaction), ratio(voters.unit, voters.denominator)
        with blamed(rule):
            return exact_quality(rule.function(*given, **rule.arguments))

    def evaluate(self, series: Series) -> Quality:
        """The quality of a series, from the definitions. It does not check legality.

        Args:
            series: A committee for each term.

        Returns:
            A number, or a tuple of them.

        Raises:
            PluginError: If the score or the aggregator breaks its contract.
        """
        if self.aggregator.over == "voters":
            return self.welfare(self.voters.satisfaction(series))
        return self.aggregate(list(itertools.compress(self.scores(series), self.sizes)))

    def scores(self, series: Series) -> list[Number]:
        """Each term's score, by its own voters, from the definitions. A term off has 0.

        Args:
            series: A committee for each term.

        Returns:
            The scores.

        Raises:
            PluginError: If the score breaks its contract.

        Example:
            >>> election = Election.from_approvals([["a"], ["a", "b"]])
            >>> problem = sce.check(election, [["a"], []], seats=[1, 0], frequency=1).problem
            >>> problem.scores([[1], []])
            [1, 0]
        """
        scores: list[Number] = []
        terms = zip(self.by_term, map(tuple, series), strict=True)
        for (own, committee), run in itertools.groupby(terms):
            scores += [own.rate(committee) if own else 0] * sum(1 for _ in run)
        return scores

    def table(self, control: _Resources) -> Table:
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


def _hint(regime: Regime, election: Election) -> str:
    if election.kind not in regime.ballots:
        return Message("convert", _CONVERT[election.kind])
    if regime.ratings and not election.has_ratings:
        return Message("no-ratings", "A table of them is read with {@numbers} ratings.")
    return ""


def alike(problem: Problem) -> bool:
    """Do all terms have the same seats and the same voters?"""
    return problem.by_term[0] is problem


def ceiling(problem: Problem) -> Quality | None:
    """A quality that no series exceeds, if the score and the aggregator declare enough."""
    if not problem.aggregator.monotone:
        return None
    if problem.aggregator.over == "voters":
        return problem.welfare(sum(problem.voters.tops, problem.voters.past))
    tops = [own.score_bound for own in problem.by_term if own]
    return None if tops[0] is None else problem.aggregate(tops)  # type: ignore[arg-type]
