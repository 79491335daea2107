"""Tenures and a roster as tables, which an algorithm reads without knowing any rule."""

from collections.abc import Sequence
from functools import cached_property

import attrs
import numpy as np
from numpy.typing import NDArray

from ..elections.roster import Restrictions
from .history import History, after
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
    ) -> "Automaton":
        """Compile a tenure and a roster.

        Args:
            tenure: The rules that hold for all.
            candidates: How many candidates there are.
            terms: How many terms there are.
            roster: The cells, and each candidate's own numbers.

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
        return personal(tenure, [""] * candidates, roster, History(), np.ones(terms, np.bool_))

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

    @cached_property
    def loads(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """By candidate, the fewest and the most terms in a legal row. With none, fewest > most."""
        seats = np.broadcast_to((0, 1), (*self.available.shape, 2))
        return cheapest(self, seats), np.maximum(-cheapest(self, -seats), -1)


def cheapest(automaton: Automaton, costs: NDArray[np.int64]) -> NDArray[np.int64]:
    """By candidate, the least that a legal row costs, or with none, more than any row could.

    `costs[c, term, serves]` is -1, 0 or 1.
    """
    m, terms = automaton.available.shape
    moves = automaton.moves[automaton.kind]
    who = np.arange(m)[:, None, None]
    least = np.zeros(moves.shape[:2], dtype=np.int64)
    for term in reversed(range(terms)):
        onward = least[who, moves] + costs[:, term, None]
        least = np.where(automaton.arcs[term], onward, terms + 1).min(axis=-1)
    return least[:, 0]


def personal(
    tenure: Tenure,
    ids: Sequence[str],
    roster: Restrictions | None,
    history: History,
    seated: NDArray[np.bool_],
) -> Automaton:
    """The automaton where candidates or terms differ. `seated` marks the terms that have seats."""
    shape = len(ids), len(seated)
    available = (roster.available if roster else np.ones(shape, np.bool_)) & seated
    kinds: dict[Tenure, int] = {}
    kind = np.empty(len(ids), dtype=np.int64)
    for c, who in enumerate(ids):
        own = after(history, who, _own(tenure, roster, c) if roster else tenure)
        if who in history.retiring:
            available[c, history.retiring[who] :] = False
            own = attrs.evolve(own, min_total=None)
        if own.due and not (able := available[c, : own.due]).all():
            # An incumbent's mandate ends where they are first away.
            own = attrs.evolve(own, due=int(able.argmin()))
        if roster and roster.total[c] >= own.served + own.earlier + len(seated):
            own = attrs.evolve(own, total=None)
        kind[c] = kinds.setdefault(own, len(kinds))
    required = roster.required if roster else np.zeros(shape, np.bool_)
    return Automaton(tenures=tuple(kinds), kind=kind, available=available, required=required)


def _own(tenure: Tenure, roster: Restrictions, c: int) -> Tenure:
    total = roster.total.item(c)
    least = roster.min_total.item(c)
    return attrs.evolve(
        tenure,
        longest=roster.limit.item(c),
        served=roster.served.item(c),
        total=tenure.total if total < 0 else total,
        min_total=tenure.min_total if least < 0 else least or None,
    )
