"""The election: candidates, and distinct ballots with whole-number weights."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, Literal, Self, TypeAlias, cast

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...base import limits
from ...base.errors import InputError, RegimeError
from ...base.exact import to_text, whole
from ...base.messages import Message, joined, option
from ...base.names import Directory
from ...base.words import count, listing, texts
from . import ballots, interop
from .details import Details, by_ratings, entries, levels_of, pooled, rating_matrix
from .finding import Finding
from .reading import Reading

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
        reading: How its table was read, if it came from one.
        title: What to call the election.
        notes: What a reader found, in sentences.
        path: The file that it was read from, if any.
        voted: False for a question with no ballots, which has one blank ballot in their place.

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
    reading: Reading | None = None
    title: str = ""
    notes: tuple[str, ...] = ()
    path: str = ""
    _withdrawn: tuple[tuple[str, str], ...] = ()
    voted: bool = True
    _details: Details | None = None
    _ratings: NDArray[Any] | None = None
    # How many of the candidates, at the end, are sitting members who are not on the ballots.
    _unlisted: int = 0
    # The same entries before anyone withdrew, by which a history is judged.
    _whole: "Election | None" = None

    @classmethod
    def from_approvals(
        cls,
        approvals: Iterable[Iterable[Any]],
        candidates: Iterable[Any] | None = None,
        weights: Iterable[Any] | None = None,
        *,
        names: Mapping[Any, str] | None = None,
        attends: Iterable[Any] | None = None,
        groups: Iterable[Any] | None = None,
    ) -> Self:
        """Build an election from approval ballots.

        Args:
            approvals: For each voter, the ids that they approve. Ids are turned into text.
            candidates: Every id, in order. By default, all those on a ballot, sorted.
            weights: A whole number for each ballot, or a row with one for each term. By default, 1.
            names: The names to show, by id.
            attends: For each ballot, the terms that it counts in: names, first words of names, or
                numbers from 1. None or a blank is every term.
            groups: For each ballot, a group such as a district, for a result's `representation`.

        Returns:
            The election.

        Raises:
            InputError: If a ballot, an id or a weight cannot be used.
            TooLargeError: If the election is past a stated limit.

        Example:
            >>> Election.from_approvals([["bo"], ["ann", "bo"]], weights=[2, 1]).candidates
            ('ann', 'bo')
        """
        return cls._from_lists("approval", approvals, candidates, weights, names, attends, groups)

    @classmethod
    def from_rankings(
        cls,
        rankings: Iterable[Iterable[Any]],
        candidates: Iterable[Any] | None = None,
        weights: Iterable[Any] | None = None,
        *,
        names: Mapping[Any, str] | None = None,
        attends: Iterable[Any] | None = None,
        groups: Iterable[Any] | None = None,
    ) -> Self:
        """Build an election from ranked ballots.

        Args:
            rankings: For each voter, ids from best to worst. A nested list or set is a tie.
            candidates: Every id, in order. By default, all those on a ballot, sorted.
            weights: A whole number for each ballot, or a row with one for each term. By default, 1.
            names: The names to show, by id.
            attends: For each ballot, the terms that it counts in: names, first words of names, or
                numbers from 1. None or a blank is every term.
            groups: For each ballot, a group such as a district, for a result's `representation`.

        Returns:
            The election.

        Raises:
            InputError: If a ballot, an id or a weight cannot be used.
            TooLargeError: If the election is past a stated limit.

        Example:
            >>> Election.from_rankings([["cy", ["ann", "bo"]]]).positions.tolist()
            [[3, 3, 1]]
        """
        return cls._from_lists("ranked", rankings, candidates, weights, names, attends, groups)

    @classmethod
    def from_array(
        cls,
        array: ArrayLike,
        kind: BallotKind = "approval",
        candidates: Iterable[Any] | None = None,
        weights: Iterable[Any] | None = None,
        *,
        names: Mapping[Any, str] | None = None,
        attends: Iterable[Any] | None = None,
        groups: Iterable[Any] | None = None,
        ratings: ArrayLike | None = None,
    ) -> Self:
        """Build an election from a matrix, with a row a voter and a column a candidate.

        Args:
            array: 0 or 1, or ranks, where 1 is best and 0 is unranked.
            kind: `approval` or `ranked`.
            candidates: An id for each column. By default, their numbers from 0.
            weights: A whole number for each row, or a row with one for each term. By default, 1.
            names: The names to show, by id.
            attends: For each ballot, the terms that it counts in: names, first words of names, or
                numbers from 1. None or a blank is every term.
            groups: For each ballot, a group such as a district, for a result's `representation`.
            ratings: The amounts behind the marks or ranks, in a matrix of the same shape.

        Returns:
            The election.

        Raises:
            InputError: If a cell, an id or a weight cannot be used, or the shapes differ.
            TooLargeError: If the election is past a stated limit.

        Example:
            >>> Election.from_array([[2, 0, 1]], "ranked").positions.tolist()
            [[2, 3, 1]]
        """
        matrix = ballots.checked_array(array, kind)
        ids = ballots.checked_ids(range(matrix.shape[1]) if candidates is None else candidates)
        if len(ids) != matrix.shape[1]:
            raise InputError(f"There are {len(ids)} candidates but {matrix.shape[1]} columns.")
        amounts = None if ratings is None else rating_matrix(ratings)
        if amounts is not None and amounts.shape != matrix.shape:
            raise InputError(f"The ratings have shape {amounts.shape}, not {matrix.shape}.")
        given = entries(np.arange(len(matrix)), weights, attends, amounts, groups)
        matrix = matrix != 0 if kind == "approval" else ballots.positions_from_ranks(matrix)
        return cls._merged(kind, ids, names, matrix, given)

    @classmethod
    def from_ratings(
        cls,
        ratings: Iterable[Any],
        candidates: Iterable[Any] | None = None,
        weights: Iterable[Any] | None = None,
        *,
        names: Mapping[Any, str] | None = None,
        attends: Iterable[Any] | None = None,
        groups: Iterable[Any] | None = None,
    ) -> Self:
        """Build a ranked election that keeps the amounts too, for scores such as `rating`.

        Args:
            ratings: For each voter, a number for each candidate, or a mapping from ids to numbers.
                More is better, and a blank is 0. Decimals are exact.
            candidates: Every id, in order. By default, all those in a mapping, or numbers from 0.
            weights: A whole number for each ballot, or a row with one for each term. By default, 1.
            names: The names to show, by id.
            attends: As in `from_approvals`.
            groups: As in `from_approvals`.

        Returns:
            The election.

        Raises:
            InputError: If a rating, an id or a weight cannot be used.

        Example:
            >>> election = Election.from_ratings([{"a": 10, "b": 9}, {"b": 2.5}])
            >>> sce.solve(election, 1, 1, score="rating").quality
            Fraction(23, 2)
        """
        rows = ratings if isinstance(ratings, np.ndarray) else list(ratings)
        if candidates is None and any(isinstance(row, Mapping) for row in rows):
            candidates = ballots.mentioned(row for row in rows if isinstance(row, Mapping))
        ids = None if candidates is None else ballots.checked_ids(candidates)
        amounts = rating_matrix(rows, ids)
        levels, places = levels_of(amounts)
        more: dict[str, Any] = {"names": names, "attends": attends, "groups": groups}
        return cls.from_array(len(levels) - places, "ranked", ids, weights, **more, ratings=amounts)

    @classmethod
    def without_ballots(cls, candidates: Iterable[Any]) -> Self:
        """Build an election in which nobody voted. `solve` does so from a roster, if given None.

        Args:
            candidates: Every id, in order.

        Returns:
            The election, in which every score is 0.

        Raises:
            InputError: If an id cannot be used.

        Example:
            >>> sce.solve(Election.without_ballots(["ann", "bo"]), 1, 2, 2).goals[0]
            GoalValue(name='even', value=2, bound=2)
        """
        return attrs.evolve(cls.from_approvals([[]], candidates), voted=False)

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
        weights: Iterable[Any] | None,
        names: Mapping[Any, str] | None,
        attends: Iterable[Any] | None,
        groups: Iterable[Any] | None,
    ) -> Self:
        interop.refuse_matrix(lists)
        rows = ballots.listed(lists)
        ids = ballots.checked_ids(ballots.mentioned(rows) if candidates is None else candidates)
        build = ballots.approval_matrix if kind == "approval" else ballots.position_matrix
        matrix, index = build(rows, ids)
        given = entries(np.array(index, dtype=np.intp), weights, attends, None, groups)
        return cls._merged(kind, ids, names, matrix, given)

    @classmethod
    def _merged(
        cls,
        kind: BallotKind,
        ids: tuple[str, ...],
        names: Mapping[Any, str] | None,
        matrix: NDArray[Any],
        given: Details,
        derived: bool = False,
    ) -> Self:
        """One that is `derived` from another keeps its entries, which tie the two together."""
        if not given.weights.any():
            raise InputError("An election needs at least one ballot.")
        matrix, weights, rows = ballots.merge(matrix, given.ballot, given.weights)
        limits.check_shape(len(ids), len(matrix))
        known = {str(key): str(name) for key, name in (names or {}).items()}
        shown = {key: known.get(key) or key for key in ids}
        tells = given.ratings is not None or any(given.when or ()) or any(given.groups or ())
        details = given.renumbered(rows) if tells or derived else None
        return cls(
            kind=kind, candidates=ids, names=shown, weights=weights, matrix=matrix, details=details
        )

    @property
    def _entries(self) -> Details:
        return self._details or Details(np.arange(len(self.weights)), self.weights, None, None)

    @property
    def approvals(self) -> NDArray[np.bool_]:
        """`approvals[v, c]`: does distinct ballot v approve candidate c?"""
        return self._matrix_of("approval")

    @property
    def positions(self) -> NDArray[np.int16]:
        """`positions[v, c]`: from 1 to m, the worst of its group in a tie, m if unranked."""
        return self._matrix_of("ranked")

    @property
    def has_ratings(self) -> bool:
        """Do the ballots give amounts, and not only marks or an order?"""
        return self._details is not None and self._details.ratings is not None

    @property
    def has_attendance(self) -> bool:
        """Do some voters count in only some terms?"""
        return self._details is not None and any(self._details.when or ())

    @property
    def ratings(self) -> NDArray[Any]:
        """`ratings[v, c]`: an int or a Fraction. Only an election that is `rated` has them."""
        if self._ratings is None:
            raise RegimeError("This needs ratings. Declare Regime(ratings=True), or use `rated`.")
        return self._ratings

    @cached_property
    def rated(self) -> "Election":
        """The same election with a row for each distinct set of `ratings`, if it has any.

        A score whose regime asks for ratings is given this one.
        """
        details = self._entries
        if details.ratings is None or self._ratings is not None:
            return self
        first, rows = by_ratings(details)
        return attrs.evolve(
            self,
            matrix=ballots.frozen(self._matrix[details.ballot[first]]),
            weights=ballots.frozen(ballots.added_up(rows, details.weights, len(first))),
            ratings=ballots.frozen(details.ratings[first]),
            details=attrs.evolve(details, ballot=rows),
        )

    def _attending(self, present: NDArray[np.bool_]) -> "Election":
        """The election of some of the entries' voters."""
        details = self._entries
        weights = ballots.added_up(details.ballot, details.weights * present, len(self.weights))
        rows = np.flatnonzero(weights)
        ratings = None if self._ratings is None else ballots.frozen(self._ratings[rows])
        return attrs.evolve(
            self,
            matrix=ballots.frozen(self._matrix[rows]),
            weights=ballots.frozen(weights[rows]),
            ratings=ratings,
            whole=None,
            details=None
            if ratings is None
            else Details(np.arange(len(rows)), weights[rows], ratings, None),
        )

    def _matrix_of(self, kind: BallotKind) -> NDArray[Any]:
        if kind != self.kind:
            raise RegimeError(f"This needs {kind} ballots, and the election has {self.kind} ones.")
        return self._matrix

    @cached_property
    def voters(self) -> int:
        """The number of voters: the sum of the weights."""
        return int(self.weights.sum()) * self.voted

    @cached_property
    def digest(self) -> str:
        """SHA-256 of the ids and the merged ballots. Saved results depend on it never changing."""
        if self._unlisted:
            return self._of(self._only(range(len(self.candidates) - self._unlisted)), 0).digest
        state = hashlib.sha256(json.dumps([self.kind, self.candidates]).encode())
        columns = self._matrix.T
        packed = np.packbits(columns) if self.kind == "approval" else columns.astype("<i2")
        state.update(packed.tobytes())
        state.update(self.weights.astype("<i8").tobytes())
        if self._ratings is not None:
            state.update(" ".join(map(to_text, self._ratings.ravel().tolist())).encode())
        if self.has_attendance:
            state.update(self._entries.attendance())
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
        given = self.candidates, self.names, approved, self._entries
        election = self._merged("approval", *given, derived=True)
        note = f"Each ballot approves its top {number}."
        whole_top = self._whole and self._whole.approve_top(number)
        return self._derived(election, notes=(*self.notes, note), whole=whole_top)

    def _derived(self, election: Self, **more: Any) -> Self:
        """This election with another's ballots and candidates."""
        derived = attrs.evolve(
            self,
            kind=election.kind,
            candidates=election.candidates,
            names=election.names,
            weights=election.weights,
            matrix=election._matrix,
            details=election._details,
            ratings=None,
            **more,
        )
        return derived if self._ratings is None else cast(Self, derived.rated)

    def _of(self, columns: Mapping[str, Sequence[int]], unlisted: int) -> Self:
        """The election of these ids, each with the votes in some columns of this one, or none."""
        sets = list(columns.values())
        if self.kind == "approval":
            matrix = pooled(self._matrix, sets, np.maximum, 0)
        else:
            last = len(self.candidates)
            matrix = ballots.positions_from_ranks(pooled(self._matrix, sets, np.minimum, last))
        details = self._entries.over(sets)
        election = self._merged(self.kind, tuple(columns), self.names, matrix, details, True)
        return self._derived(election, unlisted=unlisted)

    def _only(self, places: Iterable[int]) -> dict[str, list[int]]:
        return {self.candidates[c]: [c] for c in places}

    def amended(self, *, rename: Mapping[str, str] | None = None, add: Iterable[str] = ()) -> Self:
        """Correct the list of candidates. Do so before anyone withdraws.

        Args:
            rename: For a candidate's id, their new id. Those who come to share one are merged: a
                ballot gives them its better mark, place or rating, once.
            add: The names of people whom nobody chose.

        Returns:
            The corrected election.

        Raises:
            InputError: If an id is no candidate's, or a name to add is one's already.

        Example:
            >>> election = Election.from_approvals([["Ann", "Anne"], ["Anne"], ["Bo"]])
            >>> election.amended(rename={"Anne": "Ann"}, add=["Cy"]).candidates
            ('Ann', 'Bo', 'Cy')
        """
        renamed = {self.find(old): new for old, new in (rename or {}).items()}
        if not (added := texts(add)) and not renamed:
            return self
        if self._withdrawn:
            raise InputError("Correct the candidates first, and then withdraw.")
        columns: dict[str, list[int]] = {}
        for place, key in enumerate(self.candidates):
            columns.setdefault(renamed.get(place, key), []).append(place)
        ids = ballots.checked_ids([*columns, *added])
        names = {key: self.names[key] for c, key in enumerate(self.candidates) if c not in renamed}
        return attrs.evolve(self, names=names)._of({key: columns.get(key, []) for key in ids}, 0)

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
        keys = [self.candidates[c] for c in sorted(gone)]
        note = f"Withdrawn, as if they had never stood: {listing(self.labels[k] for k in keys)}."
        withdrawn = (*self._withdrawn, *((key, self.names[key]) for key in keys))
        unlisted = sum(c >= len(self.candidates) - self._unlisted for c in left)
        election = self._of(self._only(left), unlisted)
        return attrs.evolve(
            election, notes=(*self.notes, note), withdrawn=withdrawn, whole=self._whole or self
        )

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


def joined_by(election: Election, members: Sequence[str]) -> Election:
    """With sitting members who are not on the ballots, as candidates whom nobody chose."""
    if not members:
        return election
    added: dict[str, list[int]] = {name: [] for name in members}
    everyone = election._only(range(len(election.candidates))) | added
    return election._of(everyone, election._unlisted + len(added))


def fits(election: Election, digest: str) -> bool:
    """Was a result with this digest made from these ballots? It may cover their ratings too."""
    with suppress(InputError):
        return digest == election.digest or digest == election.rated.digest
    return False
