"""The election: candidates, and distinct ballots with whole-number weights."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, Literal, Self, TypeAlias

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...base import limits
from ...base.errors import InputError, RegimeError
from ...base.exact import whole
from ...base.messages import Message, joined, option
from ...base.names import Directory
from ...base.words import count, listing, texts
from . import ballots, interop
from .finding import Finding

BallotKind: TypeAlias = Literal["approval", "ranked"]


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Election:
    """Candidates and ballots. Build one with a `from_…` method or `read_election`.

    Equal ballots are merged, so `approvals`, `positions` and `weights` have a row for each distinct
    one, in an order that does not depend on that of the voters.

    Attributes:
        kind: `approval` or `ranked`.
        candidates: The ids. A candidate's place here is their column, and their number in a
            `Committee`.
        names: The name to show for each id.
        weights: For each distinct ballot, the voters who cast it.
        findings: What a reader made of each part of the file.
        title: What to call the election.
        notes: What a reader found, in sentences.
        path: The file that it was read from, if any.

    Example:
        >>> Election.from_approvals([["ann"], ["ann"], ["bo"]])
        <Election: approval, 2 candidates, 3 voters, 2 distinct ballots>
    """

    kind: BallotKind
    candidates: tuple[str, ...]
    names: Mapping[str, str]
    weights: NDArray[np.int64]
    _matrix: NDArray[Any]
    findings: tuple[Finding, ...] = ()
    title: str = ""
    notes: tuple[str, ...] = ()
    path: str = ""
    _withdrawn: tuple[tuple[str, str], ...] = ()

    @classmethod
    def from_approvals(
        cls,
        approvals: Iterable[Iterable[Any]],
        candidates: Iterable[Any] | None = None,
        weights: Iterable[int] | None = None,
        *,
        names: Mapping[Any, str] | None = None,
    ) -> Self:
        """Build an election from approval ballots.

        Args:
            approvals: For each voter, the ids that they approve. Ids are turned into text.
            candidates: Every id, in order. By default, all those on a ballot, sorted.
            weights: A whole number for each ballot. By default, 1.
            names: The names to show, by id.

        Returns:
            The election.

        Raises:
            InputError: If a ballot, an id or a weight cannot be used.
            TooLargeError: If the election is past a stated limit.

        Example:
            >>> Election.from_approvals([["bo"], ["ann", "bo"]], weights=[2, 1]).candidates
            ('ann', 'bo')
        """
        return cls._from_lists("approval", approvals, candidates, weights, names)

    @classmethod
    def from_rankings(
        cls,
        rankings: Iterable[Iterable[Any]],
        candidates: Iterable[Any] | None = None,
        weights: Iterable[int] | None = None,
        *,
        names: Mapping[Any, str] | None = None,
    ) -> Self:
        """Build an election from ranked ballots.

        Args:
            rankings: For each voter, ids from best to worst. A nested list or set is a tie.
            candidates: Every id, in order. By default, all those on a ballot, sorted.
            weights: A whole number for each ballot. By default, 1.
            names: The names to show, by id.

        Returns:
            The election.

        Raises:
            InputError: If a ballot, an id or a weight cannot be used.
            TooLargeError: If the election is past a stated limit.

        Example:
            >>> Election.from_rankings([["cy", ["ann", "bo"]]]).positions.tolist()
            [[3, 3, 1]]
        """
        return cls._from_lists("ranked", rankings, candidates, weights, names)

    @classmethod
    def from_array(
        cls,
        array: ArrayLike,
        kind: BallotKind = "approval",
        candidates: Iterable[Any] | None = None,
        weights: Iterable[int] | None = None,
        *,
        names: Mapping[Any, str] | None = None,
    ) -> Self:
        """Build an election from a matrix, with a row a voter and a column a candidate.

        Args:
            array: 0 or 1, or ranks, where 1 is best and 0 is unranked.
            kind: `approval` or `ranked`.
            candidates: An id for each column. By default, their numbers from 0.
            weights: A whole number for each row. By default, 1.
            names: The names to show, by id.

        Returns:
            The election.

        Raises:
            InputError: If a cell, an id or a weight cannot be used, or the shapes differ.
            TooLargeError: If the election is past a stated limit.

        Example:
            >>> Election.from_array([[2, 0, 1]], "ranked").positions.tolist()
            [[2, 3, 1]]
        """
        matrix = _checked_array(array, kind)
        ids = _checked_ids(range(matrix.shape[1]) if candidates is None else candidates)
        if len(ids) != matrix.shape[1]:
            raise InputError(f"There are {len(ids)} candidates but {matrix.shape[1]} columns.")
        counts = ballots.checked_weights(weights, len(matrix))
        matrix = matrix != 0 if kind == "approval" else ballots.positions_from_ranks(matrix)
        return cls._merged(kind, ids, names, matrix, counts)

    @classmethod
    def from_abcvoting(cls, profile: Any) -> Self:
        """Build an approval election from abcvoting's data.

        Args:
            profile: A `Profile`. The ids are its candidate numbers.

        Returns:
            The election.

        Raises:
            InputError: If it is no profile, or a weight cannot be used.

        Example:
            >>> from abcvoting.preferences import Profile
            >>> profile = Profile(3)
            >>> profile.add_voters([[0, 1], [1]])
            >>> Election.from_abcvoting(profile).candidates
            ('0', '1', '2')
        """
        return cls._from_foreign(interop.abcvoting(profile))

    @classmethod
    def from_preflib(cls, instance: Any, *, categories: int | None = None) -> Self:
        """Build an election from preflibtools' data.

        Args:
            instance: An ordinal or a categorical instance.
            categories: Of a categorical one, how many of the first categories approve.

        Returns:
            The election.

        Raises:
            InputError: If it is no such instance, or `categories` does not fit it.

        Example:
            >>> from preflibtools.instances import OrdinalInstance
            >>> instance = OrdinalInstance()
            >>> instance.append_order((2, 1))
            >>> Election.from_preflib(instance).kind
            'ranked'
        """
        election = cls._from_foreign(interop.preflib(instance, categories))
        return attrs.evolve(election, title=str(getattr(instance, "title", "")))

    @classmethod
    def _from_foreign(cls, given: interop.PlainBallots) -> Self:
        build = cls.from_rankings if given.ranked else cls.from_approvals
        return build(given.ballots, list(given.names), given.weights, names=given.names)

    @classmethod
    def _from_lists(
        cls,
        kind: BallotKind,
        lists: Iterable[Iterable[Any]],
        candidates: Iterable[Any] | None,
        weights: Iterable[int] | None,
        names: Mapping[Any, str] | None,
    ) -> Self:
        interop.refuse_matrix(lists)
        rows = ballots.listed(lists)
        ids = _checked_ids(ballots.mentioned(rows) if candidates is None else candidates)
        build = ballots.approval_matrix if kind == "approval" else ballots.position_matrix
        matrix, counts = build(rows, ids, ballots.checked_weights(weights, len(rows)))
        return cls._merged(kind, ids, names, matrix, counts)

    @classmethod
    def _merged(
        cls,
        kind: BallotKind,
        ids: tuple[str, ...],
        names: Mapping[Any, str] | None,
        matrix: NDArray[Any],
        counts: Sequence[int],
    ) -> Self:
        if not any(counts):
            raise InputError("An election needs at least one ballot.")
        matrix, weights = ballots.merge(matrix, counts)
        limits.check_shape(len(ids), len(matrix))
        given = {str(key): str(name) for key, name in (names or {}).items()}
        shown = {key: given.get(key) or key for key in ids}
        return cls(kind=kind, candidates=ids, names=shown, weights=weights, matrix=matrix)

    @property
    def approvals(self) -> NDArray[np.bool_]:
        """`approvals[v, c]`: does distinct ballot v approve candidate c?"""
        return self._matrix_of("approval")

    @property
    def positions(self) -> NDArray[np.int16]:
        """`positions[v, c]`: from 1 to m, the worst of its group in a tie, m if unranked."""
        return self._matrix_of("ranked")

    def _matrix_of(self, kind: BallotKind) -> NDArray[Any]:
        if kind != self.kind:
            raise RegimeError(f"This needs {kind} ballots, and the election has {self.kind} ones.")
        return self._matrix

    @cached_property
    def voters(self) -> int:
        """The number of voters: the sum of the weights."""
        return int(self.weights.sum())

    @cached_property
    def digest(self) -> str:
        """SHA-256 of the ids and the merged ballots. Saved results depend on it never changing."""
        state = hashlib.sha256(json.dumps([self.kind, self.candidates]).encode())
        columns = self._matrix.T
        packed = np.packbits(columns) if self.kind == "approval" else columns.astype("<i2")
        state.update(packed.tobytes())
        state.update(self.weights.astype("<i8").tobytes())
        return state.hexdigest()

    @cached_property
    def _directory(self) -> Directory:
        return Directory(self.names)

    @cached_property
    def _places(self) -> dict[str, int]:
        return {key: place for place, key in enumerate(self.candidates)}

    @property
    def labels(self) -> Mapping[str, str]:
        """For each id, the name, followed by the id where the name alone could mean another."""
        return self._directory.labels

    def matches(self, who: str) -> list[str]:
        """Look up a text that may be nobody's name, or several people's.

        Args:
            who: An id, a name or a label, in any letter case.

        Returns:
            The ids of the candidates whom it could mean.

        Example:
            >>> Election.from_approvals([["Ann", "Bo"]]).matches("Cy")
            []
        """
        return self._directory.matches(who)

    def find(self, who: str, *, ids_first: bool = True) -> int:
        """Look a candidate up as people type them.

        Args:
            who: An id, or else a name or a label, in any letter case.
            ids_first: If False, text that is one candidate's id and another's name is refused.

        Returns:
            Their place in `candidates`.

        Raises:
            InputError: If that is nobody, with the nearest match, or could be several.

        Example:
            >>> Election.from_approvals([["Ann", "Bo"]]).find("bo")
            1
        """
        is_id = ids_first and who in self._places
        if not is_id and self.has_withdrawn(who):
            raise InputError(f"{who!r} has withdrawn.")
        return self._places[who if is_id else self._directory.find(who)]

    def total(self, values: ArrayLike) -> Any:
        """Add up one value per distinct ballot, weighted, exactly and without overflow.

        Args:
            values: A truth value, an int or a Fraction for each row.

        Returns:
            The sum over the voters.

        Example:
            >>> election = Election.from_approvals([["a"], ["a"], ["b"]])
            >>> election.total(election.approvals[:, 0])
            2
        """
        array = np.asarray(values)
        if array.dtype.kind in "biu":
            largest = max(int(array.max()), -int(array.min()))
            if largest * self.voters < 2**63:
                return int(self.weights @ array.astype(np.int64))
        return self.weights.astype(object) @ array.astype(object)

    def approve_top(self, number: int) -> Self:
        """Turn rankings into approvals.

        Args:
            number: Each voter approves the positions from 1 to this.

        Returns:
            The approval election.

        Raises:
            InputError: If the ballots are not ranked, or everybody would be approved.

        Example:
            >>> Election.from_rankings([["c", "a", "b"]]).approve_top(2).approvals.tolist()
            [[True, False, True]]
        """
        if self.kind != "ranked":
            words = "{@approve_top} converts rankings, and these are approvals already."
            raise InputError(Message("not-ranked", words))
        if whole(number, option("approve_top")) >= len(self.candidates):
            words = (
                "{@approve_top} {number} would approve all {m} candidates on every ballot. Give a "
                "smaller number."
            )
            raise InputError(Message("approves-all", words, number=number, m=len(self.candidates)))
        approved = self._matrix <= number
        counts = self.weights.tolist()
        election = self._merged("approval", self.candidates, self.names, approved, counts)
        return self._derived(election, f"Each ballot approves its top {number}.")

    def _derived(self, election: Self, note: str) -> Self:
        """This election with another's ballots and candidates."""
        return attrs.evolve(
            self,
            kind=election.kind,
            candidates=election.candidates,
            names=election.names,
            weights=election.weights,
            matrix=election._matrix,
            notes=(*self.notes, note),
        )

    @property
    def withdrawn(self) -> Mapping[str, str]:
        """The names of those who have withdrawn, by id. They are not among the `candidates`."""
        return dict(self._withdrawn)

    def has_withdrawn(self, who: str) -> bool:
        """Is this the id or the name of someone who has withdrawn, and of no candidate?

        Args:
            who: An id, a name or a label, in any letter case.

        Returns:
            True if it is.

        Example:
            >>> Election.from_approvals([["Ann", "Bo"]]).withdraw("Bo").has_withdrawn("bo")
            True
        """
        if not self._withdrawn or who in self._places:
            return False
        gone = self.withdrawn
        with suppress(InputError):
            return who in gone or Directory({**self.names, **gone}).find(who) in gone
        return False

    def withdraw(self, who: object) -> Self:
        """Count as if some candidates had never stood, so that rankings close up.

        Args:
            who: An id or a name, or a list of them.

        Returns:
            The election of the others, with the same voters.

        Raises:
            InputError: If a name is no candidate's, or nobody would be left.

        Example:
            >>> Election.from_rankings([["a", "b", "c"]]).withdraw("a").positions.tolist()
            [[1, 2]]
        """
        try:
            gone = {self.find(name) for name in texts(who) if not self.has_withdrawn(name)}
        except InputError as error:
            raise InputError(joined([option("withdraw"), str(error)], ": ")) from None
        if not gone:
            return self
        if not (left := [c for c in range(len(self.candidates)) if c not in gone]):
            raise InputError(Message("nobody-left", "{@withdraw} leaves no candidate."))
        matrix = self._matrix[:, left]
        if self.kind == "ranked":
            matrix = ballots.positions_from_ranks(matrix)
        ids = tuple(self.candidates[c] for c in left)
        election = self._merged(self.kind, ids, self.names, matrix, self.weights.tolist())
        keys = [self.candidates[c] for c in sorted(gone)]
        note = f"Withdrawn, as if they had never stood: {listing(self.labels[k] for k in keys)}."
        withdrawn = (*self._withdrawn, *((key, self.names[key]) for key in keys))
        return attrs.evolve(self._derived(election, note), withdrawn=withdrawn)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Election)
            and self.digest == other.digest
            and self.names == other.names
        )

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        return (
            f"<Election: {self.kind}, {count(len(self.candidates), 'candidate')}, "
            f"{count(self.voters, 'voter')}, {count(len(self.weights), 'distinct ballot')}>"
        )


def _checked_ids(candidates: Iterable[Any]) -> tuple[str, ...]:
    if isinstance(candidates, str) or not isinstance(candidates, Iterable):
        raise InputError(f"candidates must be a list, not {candidates!r}.")
    if isinstance(candidates, range):
        limits.check_shape(len(candidates))
    if isinstance(candidates, set | frozenset):
        candidates = ballots.mentioned([candidates])
    ids = tuple(map(str, candidates))
    limits.check_shape(len(ids))
    if not ids:
        raise InputError("An election needs at least one candidate.")
    name, times = Counter(ids).most_common(1)[0]
    if times > 1:
        raise InputError(f"Candidate {name!r} is listed {times} times. Ids must differ.")
    return ids


def _checked_array(array: ArrayLike, kind: str) -> NDArray[Any]:
    if kind not in ("approval", "ranked"):
        raise InputError(f"kind must be 'approval' or 'ranked', not {kind!r}.")
    try:
        matrix = np.asarray(array)
    except ValueError:
        raise InputError("Every row of the array must have the same length.") from None
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise InputError("The array must hold numbers, a row a voter and a column a candidate.")
    if matrix.dtype != np.bool_:
        good = (matrix >= 0) & (matrix <= (1 if kind == "approval" else 2**62))
        good &= matrix == np.round(matrix)
        if not good.all():
            row, column = np.argwhere(~good)[0]
            wanted = "0 or 1 (for ranks, give kind='ranked')" if kind == "approval" else "a rank"
            raise InputError(f"array[{row}, {column}] is {matrix[row, column]}, not {wanted}.")
    return matrix
