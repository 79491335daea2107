"""What each voter gets from a series: their part of each term's score, added up."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import groupby
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

from ...base import limits
from ...base.errors import RegimeError
from ...base.exact import Number, ratio
from ..elections.attendance import before_withdrawals, presence
from ..elections.ballots import added_up
from ..elections.election import Election
from ..rules.forms import FormKind, sums_over_voters, voter_values
from ..rules.guard import blamed
from ..rules.records import Score, Series

Whole = NDArray[np.int64]


@attrs.frozen(eq=False, kw_only=True, slots=False)
class Voters:
    """The voters of a `Problem`, in blocs that fare alike under every series.

    Satisfactions are whole numbers here, which are the real ones times `denominator`.

    Attributes:
        election: The problem's ballots.
        weights: The voters in each bloc.
        ballots: Each bloc's row in the election.
        present: By term and bloc, whether they attend.
        past: Each bloc's satisfaction from the history.
        kind: That of the score's form: `member-sum`, `best-member` or `thiele`.
        values: For each term, the points of a `thiele` form, or else what each candidate is worth
            by ballot. A term off has None.
        sizes: The seats of each term.
        denominator: The unit of all these numbers is 1 over this.

    Example:
        >>> election = Election.from_approvals([["a"], ["a", "b"]])
        >>> voters = sce.check(election, [["a"], ["b"]], frequency=1).problem.voters
        >>> voters.counts(voters.satisfaction([[0], [1]])), voters.part(1, [1]).tolist()
        ({1: 1, 2: 1}, [0, 1])
    """

    election: Election
    weights: Whole
    ballots: NDArray[np.intp]
    present: NDArray[np.bool_]
    past: Whole
    kind: FormKind
    values: tuple[NDArray[Any] | None, ...]
    sizes: tuple[int, ...]
    denominator: int

    @cached_property
    def unit(self) -> int:
        """The most that one member can give a voter, or `denominator` if that is nothing."""
        distinct = {id(values): values for values in self.values if values is not None}
        return max(int(values.max()) for values in distinct.values()) or self.denominator

    @cached_property
    def tops(self) -> list[Whole]:
        """For each term, the most that each bloc can get from it."""
        best = {
            size: _most(self.kind, values, self.election, size)[self.ballots]
            for size, values in dict(zip(self.sizes, self.values, strict=True)).items()
        }
        terms = zip(self.sizes, self.present, strict=True)
        return [best[size] if there.all() else best[size] * there for size, there in terms]

    def part(self, term: int, committee: Sequence[int]) -> Whole:
        """What each bloc gets from one term.

        Args:
            term: From 0.
            committee: Places in the election's `candidates`.

        Returns:
            A number for each bloc, which is 0 for those who do not attend.
        """
        parts = _parts(self.kind, self.values[term], self.election, committee)
        return np.asarray(parts[self.ballots] * self.present[term])

    def satisfaction(self, series: Series) -> Whole:
        """What each bloc gets from the history and a series.

        Args:
            series: A committee for each term.

        Returns:
            A number for each bloc.
        """
        total = self.past.copy()
        for committee, run in groupby(range(len(series)), lambda term: tuple(series[term])):
            terms = list(run)
            parts = _parts(self.kind, self.values[terms[0]], self.election, committee)
            total += parts[self.ballots] * self.present[terms[0] : terms[-1] + 1].sum(axis=0)
        return total

    def counts(self, satisfaction: Whole) -> dict[Number, int]:
        """Count the voters, as an aggregator over them is given it.

        Args:
            satisfaction: A number for each bloc.

        Returns:
            The number of voters with each real satisfaction, from the lowest.
        """
        levels, places = np.unique(satisfaction, return_inverse=True)
        numbers = added_up(places, self.weights, len(levels)).tolist()
        real = (ratio(level, self.denominator) for level in levels.tolist())
        return dict(zip(real, numbers, strict=True))


def _earned(points: NDArray[Any], approved: Whole) -> Whole:
    return np.append(0, np.cumsum(points)).take(approved)


def _parts(
    kind: FormKind, values: NDArray[Any] | None, election: Election, committee: Sequence[int]
) -> Whole:
    """By ballot."""
    members = list(committee)
    if values is None or not members:
        return np.zeros(len(election.weights), np.int64)
    if kind == "thiele":
        return _earned(values, election.approvals[:, members].sum(axis=1))
    own = values[:, members].astype(np.int64)
    return np.asarray(own.max(axis=1) if kind == "best-member" else own.sum(axis=1))


def _most(kind: FormKind, values: NDArray[Any] | None, election: Election, size: int) -> Whole:
    if values is None:
        return np.zeros(len(election.weights), np.int64)
    if kind == "thiele":
        return _earned(values, np.minimum(election.approvals.sum(axis=1), size))
    counted = 1 if kind == "best-member" else size
    return np.asarray(np.sort(values, axis=1)[:, -counted:].sum(axis=1, dtype=np.int64))


def voters_of(
    election: Election,
    score: Score,
    sizes: Sequence[int],
    history: Sequence[Sequence[str]],
    names: Sequence[str],
) -> Voters:
    """`names` are those of all terms, from the history on, or none."""
    if score.form is None or not sums_over_voters(score.form):
        raise RegimeError(f"The score {score.name} has no part for each voter.")
    whole = before_withdrawals(election)
    whole = whole.rated if score.regime.ratings else whole
    needed = {(False, size) for size in sizes} | {(True, len(old)) for old in history}
    with blamed(score, "has a faulty form"):
        built = {
            (old, size): voter_values(score.form, whole if old else election, size, score.arguments)
            for old, size in needed
            if size
        }
    denominator = math.lcm(*(own for _, own in built.values()))
    values: dict[tuple[bool, int], NDArray[Any]] = {}
    for key, (own, over) in built.items():
        seats = sum(sizes) + sum(map(len, history))
        limits.check_total(int(own.max()) * (denominator // over) * seats)
        values[key] = own if over == denominator else own.astype(np.int64) * (denominator // over)
    entries = election._entries
    kind, present = presence(election, names, len(history) + len(sizes))
    past = np.zeros(len(kind), np.int64)
    for old, there in zip(history, present, strict=False):
        members = [whole.find(key) for key in old if key in whole.names]
        parts = _parts(score.form.kind, values.get((True, len(old))), whole, members)
        past += parts[whole._entries.ballot] * there[kind]
    keys = np.column_stack([entries.ballot, kind, past])
    blocs, places = np.unique(keys, axis=0, return_inverse=True)
    return Voters(
        election=election,
        weights=added_up(places.ravel(), entries.weights, len(blocs)),
        ballots=blocs[:, 0],
        present=present[len(history) :, blocs[:, 1]],
        past=blocs[:, 2].copy(),
        kind=score.form.kind,
        values=tuple(values.get((False, size)) for size in sizes),
        sizes=tuple(sizes),
        denominator=denominator,
    )
