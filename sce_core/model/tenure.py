"""Tenure: when one candidate may serve. Every such rule is stated here, and nowhere else."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple, Self

import attrs
import numpy as np
from numpy.typing import NDArray

from ..base.words import count
from .roster import Restrictions

_NEVER = -1


class State(NamedTuple):
    """The length of the present run, the rest still owed, and the terms that count to the total.

    A run is `inherited` while it lies wholly before the first term, where no rule is held.
    """

    run: int = 0
    wait: int = 0
    used: int = 0
    inherited: bool = False


_RETIRED = State(wait=_NEVER)


@attrs.frozen
class Tenure:
    """The rules on one candidate's runs of terms.

    Attributes:
        longest: The most terms in a row.
        rest: The fewest terms off before a return, or None for one run only.
        total: The most terms in all, or None.
        shortest: The fewest terms in a row.
        served: The terms served just before the first, which count towards that run and the total.

    Example:
        >>> print(Tenure(2, rest=1, total=6))
        runs of at most 2 terms, at least 1 term apart, and at most 6 terms in all
    """

    longest: int
    rest: int | None = attrs.field(default=None, kw_only=True)
    total: int | None = attrs.field(default=None, kw_only=True)
    shortest: int = attrs.field(default=1, kw_only=True)
    served: int = attrs.field(default=0, kw_only=True)

    def __str__(self) -> str:
        least = f"at least {self.shortest:,} and " * (self.shortest > 1)
        length = f"{least}at most {count(self.longest, 'term')}"
        words = f"one unbroken run of {length}"
        if self.rest is not None:
            words = f"runs of {length}, at least {count(self.rest, 'term')} apart"
        if self.total is not None:
            words += f", and at most {count(self.total, 'term')} in all"
        return words


def _start(tenure: Tenure) -> State:
    served = tenure.served
    return State(served, 0, served if tenure.total is not None else 0, served > 0)


def _read(tenure: Tenure, state: State, serves: bool, terms: int = 1) -> tuple[State, str]:
    """The state after some terms of serving or of resting, and the rule that they break."""
    run, wait, used, inherited = state
    if serves:
        after = State(run + terms, 0, used + terms if tenure.total is not None else 0)
        if wait:
            return after, "return" if wait == _NEVER else "rest"
        if after.run > tenure.longest:
            return after, "frequency"
        return after, "total" if tenure.total is not None and after.used > tenure.total else ""
    if run:
        wait = _NEVER if tenure.rest is None else tenure.rest
    after = State(0, wait if wait == _NEVER else max(wait - terms, 0), used)
    return after, "min-run" if 0 < run < tenure.shortest and not inherited else ""


def first_breach(tenure: Tenure, runs: Iterable[range]) -> tuple[str, int] | None:
    """Walk a candidate's runs. Gives the first rule that is broken and the run that breaks it."""
    state, end, number = _start(tenure), 0, -1
    for number, run in enumerate(runs):
        if run.start > end:
            state, rule = _read(tenure, state, False, run.start - end)
            if rule:
                return rule, number - 1
        state, rule = _read(tenure, state, True, len(run))
        if rule:
            return rule, number
        end = run.stop
    # The series' end closes the last run, as a term off would.
    rule = _read(tenure, state, False)[1]
    return (rule, number) if rule else None


def _table(tenure: Tenure, terms: int) -> tuple[list[list[int]], list[bool]]:
    """The moves of each state that so many terms can reach, and whether a series may end there."""
    states, depths, moves = [_start(tenure)], [0], []
    numbers = {states[0]: 0}
    for state, depth in zip(states, depths, strict=True):
        moves.append([-1, -1])
        for serves in (False, True) if depth < terms else ():
            after, broken = _read(tenure, state, serves)
            if broken:
                continue
            # All who can never start another run are alike.
            fresh = after._replace(wait=0)
            if not after.run and (
                after.wait == _NEVER or _read(tenure, fresh, True, tenure.shortest)[1]
            ):
                after = _RETIRED
            if after not in numbers:
                numbers[after] = len(states)
                states.append(after)
                depths.append(depth + 1)
            moves[-1][serves] = numbers[after]
    return moves, [not _read(tenure, state, False)[1] for state in states]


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
        tables = [_table(tenure, self.available.shape[1]) for tenure in self.tenures]
        shape = len(tables), max(len(ends) for _, ends in tables)
        moves, final = np.full((*shape, 2), -1, dtype=np.int64), np.zeros(shape, dtype=np.bool_)
        for kind, (steps, ends) in enumerate(tables):
            moves[kind, : len(steps)], final[kind, : len(ends)] = steps, ends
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
