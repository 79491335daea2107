"""The check of an algorithm against brute force."""

import math
import time
from collections.abc import Iterator
from fractions import Fraction

import attrs

from ..base.errors import TooLargeError
from ..base.exact import Quality, to_text
from ..engine.posing import resolve
from ..engine.running.budget import Budget
from ..engine.running.planning import Option, consider
from ..engine.running.search import search
from ..engine.solving import result_of
from ..model.answers.result import Result
from ..model.questions.problem import Problem
from ..model.questions.question import Limits
from ..model.rules.algorithm import Algorithm
from ..model.rules.records import label
from ..plugin.registry import installed
from .ballots import HEAVY
from .brute import TooHard, pruned_brute_force
from .questions import Questions
from .trials import Breach, describe_problem, seeded, try_out

_MEMORY_GB = 2
# The seconds that an algorithm may spend in slow runs, before it is given no harder problem.
_PATIENCE = 1.0


def check_algorithm(
    algorithm: Algorithm | str,
    *,
    examples: int = 100,
    candidates: int = 6,
    weight: int = HEAVY,
    time_limit: float = 120,
    wide: bool = True,
) -> None:
    """Hold an algorithm against brute force, in each of its regimes.

    It meets random scores of each form and aggregators of each kind and form in the regime, some
    of them not monotone, and the rosters, tenures and constraints that the regime takes. On small
    elections an exact algorithm must prove the optimum, and decide rightly at it and just above
    it. Any other must make no false claim, and find a series at least once.

    Then come as many wide elections, on which shortcuts fire: 8 to 60 candidates for a few seats,
    with blocs, clones, dominated candidates and candidates whom nobody chose. There it must make
    no false claim. They grow harder, and end once its slow runs have taken a second in all.

    Args:
        algorithm: The record, or the SPEC of an installed one.
        examples: The small problems for each regime. They are the same on every run.
        candidates: The most candidates in a small election, unless the regime needs more.
        weight: The most that a ballot weighs. Lower it for an algorithm that proves only within
            floating point.
        time_limit: The seconds for one run.
        wide: False leaves the wide elections out.

    Raises:
        AssertionError: If it fails, with the problem on which it does.
        InputError: If an argument cannot be used, or a regime holds no question with a series.

    Example:
        >>> from sce_core.testing import check_algorithm
        >>> def first(problem, control):
        ...     return Outcome([[0]], proved=True)
        >>> check_algorithm(Algorithm("first", first, regimes=Regime(size=1, terms=1)))
        Traceback (most recent call last):
        AssertionError: The algorithm 'first' ends as optimal, ... where brute force finds ...
    """
    known = installed().algorithms if isinstance(algorithm, str) else {}
    record = resolve(algorithm, Algorithm, known)
    for regime in record.regimes:
        questions = Questions(regime, None, candidates, weight)
        entrant = Entrant(record, time_limit)
        try_out(
            record, map(questions.small, seeded(examples)), entrant.must_prove, describe_problem
        )
        if not entrant.answered:
            raise AssertionError(f"The {label(record)} found no series in its regime '{regime}'.")
        if wide:
            # A slow start, as by loading a library, is not held against it.
            entrant.patience = _PATIENCE
            try_out(record, widening(questions, examples), entrant.may_prove, describe_problem)


def widening(questions: Questions, examples: int) -> Iterator[Problem]:
    """Wide problems, by their number of series, so that a naive algorithm slows down by steps."""

    def series(problem: Problem) -> float:
        committees = math.comb(len(problem.election.candidates), problem.size)
        return math.log(committees) * problem.terms

    if questions.wide_shapes:
        yield from sorted(map(questions.wide, seeded(examples)), key=series)


@attrs.define(eq=False)
class Entrant:
    """One algorithm, and how it has fared."""

    record: Algorithm
    time_limit: float
    answered: bool = False
    patience: float = _PATIENCE

    def option(self, problem: Problem) -> Option:
        return consider(self.record, problem, _MEMORY_GB * 1e9)

    def is_quick(self, problem: Problem) -> bool:
        """Does it take the problem, with no sign that it will be long about it?"""
        option = self.option(problem)
        long = option.estimate and not option.estimate.worst_case and option.seconds > _PATIENCE
        return self.patience > 0 and not option.objection and not long

    def must_prove(self, problem: Problem) -> None:
        try:
            best = pruned_brute_force(problem)
        except TooHard:
            return
        self.compare(problem, best, proves=self.option(problem).exact)

    def may_prove(self, problem: Problem) -> None:
        if self.is_quick(problem):
            try:
                best = pruned_brute_force(problem, 4000)
            except TooHard:
                return
            self.compare(problem, best, proves=False)

    def compare(self, problem: Problem, best: Quality | None, *, proves: bool) -> None:
        """Optimise, and decide at the optimum and just above it."""
        for target in [None] if best is None else [None, best, _just_above(best)]:
            asked = attrs.evolve(problem, quality=target)
            started = time.process_time()
            budget = Budget.of(
                Limits(time_limit=self.time_limit, threads=1, memory_limit=_MEMORY_GB)
            )
            try:
                result = result_of(asked, search(asked, budget, self.record))
            except TooLargeError:
                # Declining for want of memory is no false claim.
                continue
            if result.interrupted:
                raise KeyboardInterrupt
            _judge(result, best, proves)
            self.answered |= bool(result.committees)
            seconds = time.process_time() - started
            if not proves and (budget.over or seconds > _PATIENCE / 4):
                self.patience -= _PATIENCE if budget.over else seconds
                return


def _just_above(quality: Quality) -> Quality:
    step = Fraction(1, 1000)
    return (*quality[:-1], quality[-1] + step) if isinstance(quality, tuple) else quality + step


def _judge(result: Result, best: Quality | None, exact: bool) -> None:
    """The engine has checked the series and rescored it. What is left to judge is the claims."""
    target = result.target
    reachable = best is not None and (target is None or best >= target)
    if not reachable:
        wanted = {"infeasible"}
    else:
        wanted = {"optimal"} if target is None else {"optimal", "feasible"}
    if not exact:
        wanted |= {"unknown", "feasible"} if reachable else {"unknown"}
    false_optimum = result.status == "optimal" and result.quality != best
    false_bound = best is not None and result.bound is not None and result.bound < best
    if result.status in wanted and not false_optimum and not false_bound:
        return
    claims = {"quality": result.quality, "bound": result.bound, "target": target}
    said = "".join(f", {key} {to_text(v)}" for key, v in claims.items() if v is not None)
    truth = "no legal series" if best is None else f"a best quality of {to_text(best)}"
    raise Breach(f"ends as {result.status}{said}, where brute force finds {truth}")
