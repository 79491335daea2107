"""The question without the rules that break the fold: a bound, and often nearly the answer."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import attrs
import numpy as np

import sce_core as sce

from ..shared.arrays import Ints1
from ..shared.work import Beside
from .stages import Stages
from .tenures import affordable_arcs, most_stages, one_run

_STEPS = 5000
# The most seconds for a folded question, which can be the harder of the two.
_LONGEST = 30


def as_constraint(kind: Any, rows: Sequence[sce.LinearRow]) -> sce.Constraint:
    return sce.Constraint(
        f"{kind}-rows",
        lambda _, series: ["A row fails." for row in rows if not row.holds(series)],
        form=sce.ConstraintForm(kind, lambda _: rows),
    )


def folded_question(problem: sce.Problem) -> sce.Problem | None:
    """A question that folds and allows every series of this one, or None if there is none."""
    # Premise: with one run each, all series are legal at the longest run that anyone can serve.
    if problem.folds or problem.aggregator.kind == "opaque" or not one_run(problem.automaton):
        return None
    rows = problem.committee_rows
    # The constraints themselves may read the roster, which is left out.
    rule = as_constraint("committee", rows)
    longest = max(1, int(most_stages(problem.automaton).max()))
    try:
        return sce.Problem(
            election=problem.election,
            size=problem.size,
            terms=problem.terms,
            frequency=longest,
            score=problem.score,
            aggregator=problem.aggregator,
            constraints=[rule] * bool(rows),
        )
    except sce.RegimeError:
        # A score may refuse the higher frequency.
        return None


def solve_folded(stages: Stages, control: sce.Control, seconds: float) -> sce.Outcome:
    """The folded question's outcome. Its bounds go to `control` as they come."""
    if not stages.alike or (free := folded_question(stages.problem)) is None:
        return sce.Outcome()
    try:
        return control.solve(free, seconds=seconds, relaxation=True)
    except (sce.TooLargeError, sce.RegimeError):
        return sce.Outcome()


def use_total(problem: sce.Problem, control: sce.Control, seconds: float) -> None:
    """Under `owa`, pass on the series of `util` and the bound that follows from it."""
    total = sce.Aggregator("total", sum, kind="total")
    plain = attrs.evolve(problem, aggregator=total, quality=None)
    try:
        found = control.solve(plain, seconds=min(seconds, _LONGEST))
    except (sce.TooLargeError, sce.RegimeError):
        return
    if found.series is not None and found.bound is not None:
        control.offer(found.series)
        # Premise: weights that never rise give most where a total is spread evenly.
        terms = sum(map(bool, problem.sizes))
        control.tighten(problem.aggregate([Fraction(found.bound, terms)] * terms))


def use_relaxation(stages: Stages, control: sce.Control, seconds: float) -> None:
    """Pass on the folded question's bound, and its series if some order of that is legal."""
    found = solve_folded(stages, control, seconds).series
    if found and (fitted := _arranged(stages.problem, list(map(tuple, found)), control)):
        control.offer(fitted)
    control.checkpoint()


class FoldedBound(Beside):
    """Solves the folded question beside a search, or else for a part of its time.

    Only the engine hears of the bound, so the search's course does not depend on the clock.
    """

    def __init__(self, stages: Stages, control: sce.Control) -> None:
        super().__init__(control)
        self._stages = stages

    def impossible(self) -> bool:
        """Is it known that not even the folded question has a series? The first call starts it."""
        control = self.control
        if self.job is None:
            beside = control.threads > 1
            seconds = min(control.remaining * (0.9 if beside else 0.35), _LONGEST)
            self.start(lambda: solve_folded(self._stages, control, seconds), wait=not beside)
        return bool(self.job and self.job.done() and self.job.result().impossible)


def _arranged(
    problem: sce.Problem, series: list[sce.Committee], control: sce.Control
) -> sce.Series | None:
    """The same committees in a legal order, if a short search finds one."""
    automaton = problem.automaton
    if (arcs := affordable_arcs(automaton)) is None:
        return None
    everyone = np.arange(len(automaton.kind))
    left = Counter(series)
    seats = Counter(c for committee in series for c in committee)
    order: list[sce.Committee] = []

    def fitting(states: Ints1) -> Iterator[tuple[sce.Committee, Ints1]]:
        rests, serves = arcs[len(order), everyone, states].T
        # Whoever has seats to come must go on now, or their run would break.
        needed = {*np.flatnonzero(~rests).tolist(), *(c for w in order[-1:] for c in w if seats[c])}
        onward = automaton.moves[automaton.kind, states]
        able = serves.tolist()
        for committee in left:
            if left[committee] and needed.issubset(committee) and all(able[c] for c in committee):
                after = onward[:, 0].copy()
                after[list(committee)] = onward[list(committee), 1]
                yield committee, after

    stack = [fitting(np.zeros_like(everyone))]
    for _ in range(_STEPS + len(series)):
        control.checkpoint()
        if (step := next(stack[-1], None)) is not None:
            order.append(committee := step[0])
            if len(order) == len(series):
                broken = any(rule.violations(problem, order) for rule in problem.constraints)
                return None if broken else order
            stack.append(fitting(step[1]))
            change = -1
        elif order:
            committee = order.pop()
            change = 1
            stack.pop()
        else:
            break
        left[committee] += change
        seats.update(dict.fromkeys(committee, change))
    return None
