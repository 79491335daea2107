"""Every series of a given quality that can be made of some known committees, in one order each."""

from collections import Counter
from collections.abc import Callable, Collection, Container, Iterator

import numpy as np

from ...base.exact import Quality
from ...model.questions.legality import violations
from ...model.questions.problem import Problem, alike
from ...model.rules.records import Committee
from ..asking.exchanges import Committees, members_of, tie_key


class Arranger:
    """First chooses how often each committee sits, so that reorderings are never walked through."""

    def __init__(
        self,
        problem: Problem,
        committees: Collection[Committee],
        quality: Quality,
        stopped: Callable[[], bool],
    ) -> None:
        self.problem = problem
        self.quality = quality
        self.stopped = stopped
        self.order_free = problem.aggregator.kind != "opaque" and alike(problem)
        self.committees = sorted(committees)
        if self.order_free:
            self.committees.sort(key=problem.rate, reverse=True)
        self.terms = Counter(problem.sizes)
        self.people = sorted(members_of(committees))
        automaton = problem.automaton
        self.moves = automaton.moves[automaton.kind[self.people]].tolist()
        arcs = automaton.arcs[:, self.people]
        self.arcs = arcs.tolist()
        # By term, person and state: the most terms that they can still serve.
        most = np.zeros((problem.terms + 1, *arcs.shape[1:3]), dtype=np.int64)
        who = np.arange(len(self.people))[:, None, None]
        moves = np.array(self.moves)
        for term in reversed(range(problem.terms)):
            most[term] = np.where(arcs[term], most[term + 1][who, moves] + (0, 1), 0).max(axis=-1)
        self.most = most.tolist()

    def series(self, known: Container[object]) -> Iterator[Committees]:
        """One series for each tie whose key is not `known`. It ends early if it is stopped."""
        room = {c: self.most[0][place][0] for place, c in enumerate(self.people)}
        stack: list[tuple[int, Committees, dict[int, int]]] = [(0, (), room)]
        while stack and not self.stopped():
            first, chosen, room = stack.pop()
            left = self.problem.terms - len(chosen)
            if not left:
                fits = not self.order_free or self.problem.evaluate(chosen) == self.quality
                if fits and tie_key(chosen) not in known and (found := self._ordered(chosen)):
                    yield found
            elif self._hopeful(first, chosen, room):
                committee = self.committees[first]
                free = self.terms[len(committee)] - sum(len(w) == len(committee) for w in chosen)
                for times in range(min([free, *(room[c] for c in committee)]) + 1):
                    less = room | {c: room[c] - times for c in committee}
                    stack.append((first + 1, chosen + (committee,) * times, less))

    def _hopeful(self, first: int, chosen: Committees, room: dict[int, int]) -> bool:
        """Can the later committees fill the terms that are left, and well enough?"""
        problem = self.problem
        best: list[Committee] = []
        for committee in self.committees[first:]:
            best += [committee] * min((room[c] for c in committee), default=problem.terms)
        if not self.terms <= Counter(map(len, [*chosen, *best])):
            return False
        if not (self.order_free and problem.aggregator.monotone):
            return True
        # Premise: the committees come best first, and a higher score never lowers the quality.
        return bool(problem.evaluate([*chosen, *best][: problem.terms]) >= self.quality)

    def _ordered(self, chosen: Committees) -> Committees | None:
        """These committees in an order that is legal and has the quality, if there is one."""
        problem = self.problem
        # Premise: unless a rule looks at the order, the states say all that the past means.
        forgetful = self.order_free and all(c.kind == "committee" for c in problem.constraints)
        seen: set[object] = set()
        stack: list[tuple[Committees, tuple[int, ...]]] = [((), (0,) * len(self.people))]
        while stack and not self.stopped():
            past, states = stack.pop()
            left = Counter(chosen) - Counter(past)
            if not left:
                if problem.evaluate(past) == self.quality and not any(violations(problem, past)):
                    return past
                continue
            owed = Counter(c for committee in left.elements() for c in committee)
            for committee in (w for w in left if len(w) == problem.sizes[len(past)]):
                after = self._after(len(past), states, committee, owed)
                key = after, tie_key((*past, committee))
                if after is not None and not (forgetful and key in seen):
                    seen.add(key)
                    stack.append(((*past, committee), after))
        return None

    def _after(
        self, term: int, states: tuple[int, ...], committee: Committee, owed: Counter[int]
    ) -> tuple[int, ...] | None:
        """Each person's next state. None if one breaks a rule, or cannot serve what is owed."""
        after = []
        for place, (c, state) in enumerate(zip(self.people, states, strict=True)):
            serves = c in committee
            if not self.arcs[term][place][state][serves]:
                return None
            after.append(self.moves[place][state][serves])
            if owed[c] - serves > self.most[term + 1][place][after[-1]]:
                return None
        return tuple(after)
