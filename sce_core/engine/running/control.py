"""The line between a running algorithm and the engine."""

import math
import operator
import threading
import time
from collections.abc import Callable, Iterable
from itertools import groupby

import attrs
import numpy as np

from ...base import words
from ...base.errors import TooLargeError
from ...base.exact import Quality, exact_quality, to_text
from ...base.messages import joined
from ...model.questions.legality import violations
from ...model.questions.problem import Problem
from ...model.rules.algorithm import Algorithm, Outcome
from ...model.rules.guard import blamed, fault
from ...model.rules.records import Committee, Series


class Stopped(BaseException):
    """Unwinds an algorithm. Not an Exception, so that a broad `except` lets it pass."""


@attrs.frozen(kw_only=True)
class Progress:
    """The state of a search, for the `progress` of `solve`.

    Attributes:
        algorithm: The SPEC of the one that is running.
        seconds: The time since the start.
        quality: That of the best series so far, or None.
        bound: A quality that no series exceeds, or None.
        notice: One-off news, such as the reason for a wait. Mostly empty.

    Example:
        >>> def patient(problem, control):
        ...     control.announce("This will take a while.")
        ...     return Outcome()
        >>> states, algorithm = [], Algorithm("patient", patient, regimes=Regime())
        >>> election = Election.from_approvals([["a"]])
        >>> _ = sce.solve(election, 1, 1, algorithm=algorithm, progress=states.append)
        >>> [state.notice for state in states if state.notice]
        ['This will take a while.']
    """

    algorithm: str
    seconds: float
    quality: Quality | None
    bound: Quality | None
    notice: str = ""


@attrs.frozen
class Vetted:
    series: tuple[Committee, ...]
    quality: Quality
    algorithm: str


@attrs.define
class Standing:
    """The best series and bound so far, over all the algorithms of one `solve`.

    A problem that stands in for another is of no more use once it cannot beat that one's `rival`.
    """

    problem: Problem
    best: Vetted | None = None
    bound: Quality | None = None
    known: Series | None = None
    rival: Quality | None = None

    @property
    def outdone(self) -> bool:
        return self.rival is not None and self.bound is not None and self.bound <= self.rival

    @property
    def settled(self) -> bool:
        """Is the question answered?"""
        best = self.best
        bound = self.bound
        target = self.problem.quality
        if target is not None and bound is not None and bound < target:
            return True
        enough = [level for level in (target, bound) if level is not None]
        return best is not None and any(best.quality >= level for level in enough)

    def consider(self, known: Iterable[Series]) -> None:
        """Start from the best of these that is legal."""
        for series in known:
            committees = tuple(tuple(sorted(committee)) for committee in series)
            if not any(violations(self.problem, committees)):
                quality = self.problem.evaluate(committees)
                if self.best is None or quality > self.best.quality:
                    self.best = Vetted(committees, quality, "")


def vetted(problem: Problem, algorithm: Algorithm, series: Series) -> Vetted:
    """Check and rescore what an algorithm calls a series."""
    committees: list[Committee] = []
    with blamed(algorithm, "gave something that is not a series of candidate numbers"):
        for committee, run in groupby(map(tuple, series)):
            committees += [tuple(sorted(map(operator.index, committee)))] * sum(1 for _ in run)
    if broken := next(violations(problem, committees), None):
        raise fault(algorithm, f"gave an illegal series: {broken.message.removesuffix('.')}")
    return Vetted(tuple(committees), problem.evaluate(committees), algorithm.spec)


class Control:
    """Given to an algorithm by the engine: its allowances, and the way to report and be stopped.

    Attributes:
        seed: For its random choices.
        threads: The cores that it may use.
        memory: The bytes that it may use.
        known: A legal series that the engine had before any algorithm ran, or None.
        flag: A one-element array that turns non-zero when it should stop, for compiled code.

    Example:
        >>> import attrs
        >>> def one_seat(problem, control):
        ...     control.announce("Trying each candidate.")
        ...     control.reserve(8 * len(problem.election.candidates), "Listing the candidates")
        ...     control.tighten(control.solve(attrs.evolve(problem, roster=None)).bound)
        ...     for candidate in problem.automaton.available[:, 0].nonzero()[0]:
        ...         control.checkpoint()
        ...         control.offer([[candidate]])
        ...     return Outcome()
        >>> regime = Regime(size=1, terms=1, rosters=True, guarantee="heuristic")
        >>> sce.solve(
        ...     Election.from_approvals([["a", "b"]]), 1, 1, roster=Roster(unavailable={"a": 1}),
        ...     algorithm=Algorithm("one-seat", one_seat, regimes=regime),
        ... ).status
        'optimal'
    """

    def __init__(
        self,
        standing: Standing,
        algorithm: Algorithm,
        *,
        seed: int,
        threads: int,
        memory: float,
        deadline: float,
        notify: Callable[[str], None],
        solver: Callable[..., Outcome] | None = None,
    ) -> None:
        self.seed = seed
        self.threads = threads
        self.memory = memory
        self.known = standing.known
        self.flag = np.array([standing.settled], dtype=np.int64)
        self._standing = standing
        # An algorithm may report from several threads.
        self._lock = threading.Lock()
        self._algorithm = algorithm
        self._deadline = deadline
        self._notify = notify
        self._solver = solver

    @property
    def remaining(self) -> float:
        """Seconds until the time limit, or infinity."""
        return (
            max(0.0, self._deadline - time.perf_counter())
            if self._deadline < math.inf
            else math.inf
        )

    @property
    def stopped(self) -> bool:
        """Has time run out, the user interrupted, or the question been answered?"""
        return bool(self.flag[0])

    def checkpoint(self) -> None:
        """End the algorithm here if it should stop. Call it often: what was offered is kept."""
        if self.flag[0]:
            raise Stopped

    def offer(self, series: Series) -> Quality:
        """Report a series, which is kept if it is the best so far.

        Args:
            series: For each term, places in `election.candidates`.

        Returns:
            Its quality, from the definitions.

        Raises:
            PluginError: If it is not legal, or lies above a bound.
        """
        standing = self._standing
        found = vetted(standing.problem, self._algorithm, series)
        with self._lock:
            if standing.best is None or found.quality > standing.best.quality:
                standing.best = found
        self._reconcile()
        return found.quality

    def tighten(self, bound: Quality) -> None:
        """Report a proved bound. A series that meets it is optimal.

        Args:
            bound: A quality that no series exceeds.

        Raises:
            PluginError: If it is not exact, or lies below a known series.
        """
        with blamed(self._algorithm, "gave a faulty bound"), self._lock:
            bound = exact_quality(bound)
            if self._standing.bound is None or bound < self._standing.bound:
                self._standing.bound = bound
        self._reconcile()

    def _reconcile(self) -> None:
        best, bound = self._standing.best, self._standing.bound
        if best is not None and bound is not None and best.quality > bound:
            problem = self._standing.problem
            raise fault(
                self._algorithm,
                f"has a series of quality {to_text(best.quality)} above the bound of "
                f"{to_text(bound)}; it, the score {problem.score.name} or the aggregator "
                f"{problem.aggregator.name} claims something false",
            )
        if self._standing.settled or self._standing.outdone:
            self.flag[0] = 1

    def solve(
        self,
        problem: Problem,
        *,
        seconds: float = math.inf,
        relaxation: bool = False,
        algorithm: Algorithm | None = None,
    ) -> Outcome:
        """Have the engine solve another problem, with the caller's plugins and limits.

        Args:
            problem: Usually `attrs.evolve` of the algorithm's own, with a rule left out.
            seconds: The most time to give it.
            relaxation: Promises that no series of the algorithm's own problem beats this one's
                best, so that its bounds are passed to `tighten` as they come.
            algorithm: The algorithm to use, in place of the engine's choice.

        Returns:
            What is known when it ends. `proved` and `impossible` can be relied on.

        Raises:
            RegimeError: If no algorithm takes the problem.
            TooLargeError: If none fits in memory.
        """
        assert self._solver is not None
        self.checkpoint()
        return self._solver(self, problem, seconds, relaxation, algorithm)

    def reserve(self, size: float, what: str) -> None:
        """Ask before taking memory. After a refusal, `auto` tries another algorithm.

        Args:
            size: The bytes needed.
            what: What needs them, as the start of a sentence.

        Raises:
            TooLargeError: If they are not within the allowance.
        """
        if size > self.memory:
            raise TooLargeError(joined([f"{what} ", words.lacks_memory(size, self.memory), "."]))

    def announce(self, notice: str) -> None:
        """Pass one-off news to the user, such as the reason for a wait.

        Args:
            notice: A sentence.
        """
        self._notify(notice)
