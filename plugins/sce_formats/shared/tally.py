"""Collects the ballots of a file, compactly, and builds the election."""

from array import array
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, Literal

import attrs
import numpy as np
from numpy.typing import NDArray

from sce_core import Election, Source

from .weights import made_whole

Kind = Literal["approval", "ranked"]
# Columns, and their ranks; None stands for 1, 2, 3 and so on.
Ballot = tuple[Sequence[int], Sequence[int] | None]
# Columns, each with its rating.
Ratings = tuple[tuple[int, int | Fraction], ...]


def from_groups(groups: Iterable[Sequence[int]]) -> Ballot:
    columns: list[int] = []
    ranks: list[int] = []
    for rank, group in enumerate(filter(None, groups), 1):
        columns += group
        ranks += [rank] * len(group)
    return columns, ranks


class Tally:
    """Ballots by column number. Equal ones are stored once."""

    def __init__(self, source: Source, kind: Kind, candidates: int) -> None:
        source.check_size(candidates)
        self.source = source
        self.kind = kind
        self.candidates = candidates
        self.voters: int | Fraction = 0
        self._weights: dict[tuple[bytes, bytes, Ratings | None, str], int | Fraction] = {}
        self._repeats: list[str] = []

    def add(
        self,
        ballot: Ballot,
        weight: int | Fraction,
        place: str,
        ratings: Ratings | None = None,
        group: str = "",
    ) -> None:
        """The election keeps the ratings if every ballot has them."""
        columns, ranks = ballot
        if self.kind == "approval":
            chosen = sorted(set(columns))
            if len(chosen) < len(columns):
                self._repeats.append(place)
            columns = chosen
            ranks = None
        elif len(set(columns)) < len(columns):
            self._repeats.append(place)
            best: dict[int, int] = {}
            for column, rank in zip(columns, ranks or range(1, len(columns) + 1), strict=True):
                best.setdefault(column, rank)
            order = {rank: n for n, rank in enumerate(sorted(set(best.values())), 1)}
            columns = list(best)
            ranks = [order[rank] for rank in best.values()]
        key = array("h", columns).tobytes(), array("h", ranks or ()).tobytes(), ratings, group
        self._weights[key] = self._weights.get(key, 0) + weight
        self.voters += weight
        if len(self._weights) % 1024 == 0:
            self.source.check_size(self.candidates, len(self._weights), place)

    def election(
        self, names: Mapping[str, str], what: str, notes: Iterable[str] = (), title: str = ""
    ) -> Election:
        """`names` maps the ids, in column order, to names. `what` says what the file is."""
        if self._repeats:
            rule = "the better place counts" if self.kind == "ranked" else "once is counted"
            others = len(self._repeats) - 1
            more = f" The same goes for {others:,} more." if others else ""
            self.source.warn(f"A ballot names a candidate twice; {rule}.{more}", self._repeats[0])
        self.source.check_size(self.candidates, len(self._weights))
        ranked = self.kind == "ranked"
        matrix: NDArray[Any] = np.zeros(
            (len(self._weights), self.candidates), np.int16 if ranked else np.bool_
        )
        steps = np.arange(1, self.candidates + 1, dtype=np.int16)
        for row, (packed, ranks, _, _) in zip(matrix, self._weights, strict=True):
            columns = np.frombuffer(packed, np.int16)
            row[columns] = np.frombuffer(ranks, np.int16) if ranks else steps[: len(columns)]
        weights = list(self._weights.values())
        groups = [group for *_, group in self._weights]
        told = names, what, notes, title
        return assemble(self.source, matrix, weights, *told, ratings=self._ratings(), groups=groups)

    def _ratings(self) -> NDArray[Any] | None:
        rated = [ratings for _, _, ratings, _ in self._weights if ratings is not None]
        if len(rated) < len(self._weights):
            return None
        levels = amounts([0, *{rating for ratings in rated for _, rating in ratings}])
        matrix = np.zeros((len(rated), self.candidates), levels.dtype)
        for row, ratings in zip(matrix, rated, strict=True):
            # Of two ratings for one candidate the better counts, and is written last.
            for column, rating in sorted(ratings):
                row[column] = rating
        return matrix


def amounts(values: Sequence[int | Fraction]) -> NDArray[Any]:
    """Exact numbers, in as little memory as they allow."""
    exact = [value if value.denominator > 1 else int(value) for value in values]
    small = all(isinstance(value, int) and 0 <= value < 2**32 for value in exact)
    return np.array(exact, np.min_scalar_type(int(max(exact))) if small else object)


def assemble(
    source: Source,
    matrix: NDArray[Any],
    weights: Sequence[int | Fraction],
    names: Mapping[str, str],
    what: str,
    notes: Iterable[str] = (),
    title: str = "",
    **more: Any,
) -> Election:
    """The election of a matrix of marks (bool) or of ranks, with a note of what was read.

    `more` goes to `Election.from_array`.
    """
    if not names:
        raise source.error("It has no candidates.")
    if not any(weights):
        raise source.error("It has no ballots. Check that the whole file was saved.")
    counts, scaled = made_whole(source, weights)
    kind: Kind = "approval" if matrix.dtype == np.bool_ else "ranked"
    election = Election.from_array(matrix, kind, list(names), counts, names=names, **more)
    sizes = f"{counted(len(names), 'candidate')}, {counted(election.voters, 'voter')}"
    read = f"Read {source.name}: {what}, {sizes}."
    return attrs.evolve(election, title=title, notes=(read, *notes, *scaled))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + "s" * (number != 1)


def compare(source: Source, claimed: str | None, found: object, what: str, place: str = "") -> None:
    """Warn of a count in a header that is missing or does not match the body."""
    if not claimed:
        source.warn(f"The header does not give the number of {what}; there are {found}.", place)
    elif claimed.lstrip("0") != str(found).lstrip("0"):
        source.warn(f"The header says {claimed} {what}, but there are {found}.", place)
