"""Tenures and a roster as tables, which an algorithm reads without knowing any rule."""

from functools import cached_property
from typing import Self

import attrs
import numpy as np
from numpy.typing import NDArray

from ..elections.roster import Restrictions
from .tenure import Tenure, table


@attrs.frozen(eq=False, kw_only=True, slots=False)
class Automaton:
    """Every candidate's tenure as an automaton that reads *rests* (0) or *serves* (1) each term.

    Candidate c starts in state 0. A row of the series is legal if it follows `moves[kind[c]]` to a
    `final` state, serves only where `available`, and serves wherever `required`. An algorithm that
    reads this needs to know none of the rules.

    Attributes:
        tenures: The different tenures.
        kind: For each candidate, their place in `tenures`.
        available: By candidate and term, whether the roster lets them serve.
        required: By candidate and term, whether the roster makes them serve.

    Example:
        >>> automaton = Automaton.of(Tenure(2, shortest=2), candidates=1, terms=3)
        >>> automaton.moves[0].tolist()
        [[0, 1], [-1, 2], [3, -1], [-1, -1]]
    """

    tenures: tuple[Tenure, ...]
    kind: NDArray[np.int64]
    available: NDArray[np.bool_]
    required: NDArray[np.bool_]

    @classmethod
    def of(
        cls, tenure: Tenure, candidates: int, terms: int, roster: Restrictions | None = None
    ) -> Self:
        """Compile a tenure and a roster.

        Args:
            tenure: The rules that hold for all.
            candidates: How many candidates there are.
            terms: How many terms there are.
            roster: The cells, and each candidate's own `limit` and `served`.

        Returns:
            The automaton. Its tables are built when they are first read.
        """
        if roster is None:
            return cls(
                tenures=(tenure,),
                kind=np.zeros(candidates, dtype=np.int64),
                available=np.broadcast_to(True, (candidates, terms)),
                required=np.broadcast_to(False, (candidates, terms)),
            )
        own = list(zip(roster.limit.tolist(), roster.served.tolist(), strict=True))
        kinds = {pair: kind for kind, pair in enumerate(sorted(set(own)))}
        return cls(
            tenures=tuple(attrs.evolve(tenure, longest=f, served=served) for f, served in kinds),
            kind=np.array([kinds[pair] for pair in own], dtype=np.int64),
            available=roster.available,
            required=roster.required,
        )

    @cached_property
    def _tables(self) -> tuple[NDArray[np.int64], NDArray[np.bool_]]:
        tables = [table(tenure, self.available.shape[1]) for tenure in self.tenures]
        shape = len(tables), max(len(ends) for _, ends in tables)
        moves = np.full((*shape, 2), -1, dtype=np.int64)
        final = np.zeros(shape, dtype=np.bool_)
        for kind, (steps, ends) in enumerate(tables):
            moves[kind, : len(steps)] = steps
            final[kind, : len(ends)] = ends
        return moves, final

    @property
    def moves(self) -> NDArray[np.int64]:
        """`moves[kind, state, serves]`: the next state, or -1 where that breaks a rule."""
        return self._tables[0]

    @property
    def final(self) -> NDArray[np.bool_]:
        """`final[kind, state]`: may the series end in this state?"""
        return self._tables[1]

    @cached_property
    def arcs(self) -> NDArray[np.bool_]:
        """`arcs[term, c, state, serves]`: does some legal row of candidate c make this move?

        These are the layers of the automaton, with the roster's cells applied and no dead end. A
        candidate with no legal row has no arc.
        """
        m, terms = self.available.shape
        moves = self.moves[self.kind]
        arcs = np.empty((terms, *moves.shape), dtype=np.bool_)
        who = np.broadcast_to(np.arange(m)[:, None, None], moves.shape)
        onward = self.final[self.kind]
        for term in reversed(range(terms)):
            cells = np.stack([~self.required[:, term], self.available[:, term]], axis=-1)
            arcs[term] = (moves >= 0) & onward[who, moves] & cells[:, None]
            onward = arcs[term].any(axis=-1)
        reached = np.zeros(moves.shape[:2], dtype=np.bool_)
        reached[:, 0] = True
        for layer in arcs:
            layer &= reached[..., None]
            reached[:] = False
            reached[who[layer], moves[layer]] = True
        return arcs
