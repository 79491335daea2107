"""The best quality by trying every legal series. It assumes nothing, not even the fold."""

import math
from collections.abc import Hashable, Sequence
from itertools import combinations, compress

from ..base.exact import Number, Quality
from ..engine.asking.criteria import criteria_of
from ..model.questions.problem import Problem
from ..model.rules.records import Committee, Series


class TooHard(Exception):
    """The search ran out of steps."""


def brute_force(problem: Problem) -> Quality | None:
    """Solve a tiny problem by trying every legal series.

    It keeps to every rule and goal, and trusts no form, kind or bound.

    Args:
        problem: The question, with about seven candidates at most.

    Returns:
        The quality of the best series, or None if no series is legal.

    Raises:
        PluginError: If the score, the aggregator or a constraint breaks its contract.

    Example:
        >>> from sce_core.testing import brute_force
        >>> rules = Registry()
        >>> problem = Problem(
        ...     election=Election.from_approvals([["a"], ["a", "b"]]), size=1, terms=3, frequency=1,
        ...     score=rules.scores["app"], aggregator=rules.aggregators["util"], rest=1,
        ... )
        >>> brute_force(problem)
        5
    """
    return _Trial(problem, trusting=False, steps=math.inf).best()


def pruned_brute_force(problem: Problem, steps: int = 20_000) -> Quality | None:
    """The same where the aggregator and the constraints are as they declare. May raise TooHard."""
    return _Trial(problem, trusting=True, steps=steps).best()


class _Trial:
    """Depth first, better committees first. A set of committees is the bits of an int."""

    def __init__(self, problem: Problem, *, trusting: bool, steps: float) -> None:
        self.problem = problem
        self.steps = steps
        self.goals = criteria_of(problem)
        # Only the whole series then tells how good it is.
        self.whole = any(self.goals) or problem.aggregator.over == "voters"
        trusting = trusting and not self.whole
        self.monotone = trusting and problem.aggregator.monotone
        self.merges = not self.whole and all(
            trusting and rule.kind == "committee" for rule in problem.constraints
        )
        self.everyone = range(len(problem.election.candidates))
        rows = problem.committee_rows if trusting else ()
        scores = {
            (own, w): own.rate(w) if own else 0
            for own in dict.fromkeys(problem.by_term)
            for w in combinations(self.everyone, own.size if own else 0)
            if all(row.holds([w]) for row in rows)
        }
        ranked = sorted(scores, key=scores.__getitem__)
        self.committees = [committee for _, committee in ranked]
        self.scores = [scores[key] for key in ranked]
        kinds = dict.fromkeys(problem.by_term, 0)
        for bit, (own, _) in enumerate(ranked):
            kinds[own] |= 1 << bit
        self.fitting = [kinds[own] for own in problem.by_term]
        self.holding = [0] * len(self.everyone)
        for bit, committee in enumerate(self.committees):
            for member in committee:
                self.holding[member] |= 1 << bit
        self.arcs: list[list[list[list[bool]]]] = problem.automaton.arcs.tolist()
        self.moves: list[list[list[int]]] = problem.automaton.moves[problem.automaton.kind].tolist()
        self.forced: dict[tuple[int, int, int], list[tuple[int, bool]]] = {}
        self.seen: set[Hashable] = set()
        self.quality: Quality | None = None
        self.merit: list[Quality] = []

    def best(self) -> Quality | None:
        if all(any(states[0]) for states in self.arcs[0]):
            self.visit((0,) * len(self.everyone), (), ())
        return self.quality

    def choices(self, term: int, c: int, state: int) -> list[tuple[int, bool]]:
        """(terms ahead, serves) wherever the candidate has no choice."""
        if (term, c, state) not in self.forced:
            found = []
            states = {state}
            for ahead, layer in enumerate(self.arcs[term:]):
                steps = [(s, serves) for s in states for serves in (0, 1) if layer[c][s][serves]]
                if len({serves for _, serves in steps}) == 1:
                    found.append((ahead, bool(steps[0][1])))
                states = {self.moves[c][s][serves] for s, serves in steps}
            self.forced[term, c, state] = found
        return self.forced[term, c, state]

    def visit(
        self, states: tuple[int, ...], series: tuple[Committee, ...], scores: tuple[Number, ...]
    ) -> None:
        problem = self.problem
        options = self.fitting[len(series) :]
        for c, state in enumerate(states):
            for ahead, serves in self.choices(len(series), c, state):
                options[ahead] &= self.holding[c] if serves else ~self.holding[c]
        left = options[0] if all(options) else 0
        later = [self.scores[option.bit_length() - 1] for option in options[1:] if option]
        while left:
            self.steps -= 1
            if self.steps < 0:
                raise TooHard
            bit = left.bit_length() - 1
            left ^= 1 << bit
            longer = (*series, self.committees[bit])
            rated = (*scores, self.scores[bit])
            if self.quality is not None and (self.monotone or not (later or self.whole)):
                beaten = self.aggregate([*rated, *later]) <= self.quality
                if beaten and self.monotone:
                    return
                if beaten:
                    continue
            if later:
                after = tuple(self.moves[c][s][c in longer[-1]] for c, s in enumerate(states))
                if (after, rated) not in self.seen:
                    self.seen.update([(after, rated)] * self.merges)
                    self.visit(after, longer, rated)
            elif not any(rule.violations(problem, longer) for rule in problem.constraints):
                self.keep(longer, problem.evaluate(longer) if self.whole else self.aggregate(rated))

    def aggregate(self, scores: Sequence[Number]) -> Quality:
        return self.problem.aggregate(list(compress(scores, self.problem.sizes)))

    def keep(self, series: Series, quality: Quality) -> None:
        before, later = ([-goal.value(series) for goal in goals] for goals in self.goals)
        if (merit := [*before, quality, *later]) > self.merit:
            self.merit = merit
            self.quality = quality
