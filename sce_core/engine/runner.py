"""Runs one algorithm beside the caller, so that a time limit and Ctrl-C always get through."""

import atexit
import contextvars
import queue
import threading
import time
from collections.abc import Callable

import attrs

from ..model.algorithm import Algorithm, Outcome
from ..model.guard import blamed, fault
from .budget import Budget, enclosing_registry
from .control import Control, Progress, Standing, Stopped

# How long a stopped algorithm is given to notice, before the answer goes out without it.
_GRACE = 0.5
_TICK = 0.1
_stragglers: list[threading.Thread] = []


def has_stragglers() -> bool:
    """Is an algorithm that was told to stop still running?"""
    return any(thread.is_alive() for thread in _stragglers)


@atexit.register
def _await_stragglers() -> None:
    # Tearing the interpreter down under native code can crash it.
    for thread in _stragglers:
        thread.join(timeout=30)


@attrs.define
class Runner:
    """Runs algorithms on one problem, within a budget."""

    standing: Standing
    budget: Budget

    def run(
        self, algorithm: Algorithm, until: float, solver: Callable[..., Outcome]
    ) -> tuple[Outcome, Control]:
        """Run until done, or until the earlier of `until` and the deadline."""
        budget, deadline = self.budget, min(until, self.budget.deadline)
        mail: queue.SimpleQueue[Outcome | BaseException | str] = queue.SimpleQueue()
        control = Control(
            self.standing,
            algorithm,
            seed=budget.seed,
            threads=budget.threads,
            memory=budget.memory,
            deadline=deadline,
            notify=mail.put,
            solver=solver,
        )
        thread = threading.Thread(
            target=contextvars.copy_context().run,
            args=(lambda: mail.put(self._call(algorithm, control)),),
            name=f"sce-{algorithm.name}",
            daemon=True,
        )
        thread.start()
        try:
            try:
                answer = self._wait(algorithm, mail, deadline, lambda: budget.over)
            except KeyboardInterrupt:
                budget.interrupt()
                answer = None
        finally:
            control.flag[0] = 1
        if answer is None:
            answer = self._wait(algorithm, mail, time.perf_counter() + _GRACE)
        if answer is None:
            _stragglers[:] = [*filter(threading.Thread.is_alive, _stragglers), thread]
        if isinstance(answer, KeyboardInterrupt):
            budget.interrupt()
            answer = None
        if isinstance(answer, BaseException):
            raise answer
        return answer or Outcome(), control

    def _call(self, algorithm: Algorithm, control: Control) -> Outcome | BaseException:
        enclosing_registry.set(self.budget.registry)
        try:
            with blamed(algorithm):
                outcome = algorithm.function(self.standing.problem, control, **algorithm.arguments)
        except Stopped:
            return Outcome()
        except BaseException as error:
            return error
        if not isinstance(outcome, Outcome):
            return fault(algorithm, f"returned a {type(outcome).__name__}, not an Outcome")
        return outcome

    def _wait(
        self,
        algorithm: Algorithm,
        mail: "queue.SimpleQueue[Outcome | BaseException | str]",
        until: float,
        over: Callable[[], bool] = bool,
    ) -> Outcome | BaseException | None:
        while (left := until - time.perf_counter()) > 0 and not over():
            try:
                letter = mail.get(timeout=min(left, _TICK / 5 if self.budget.cancelled else _TICK))
            except queue.Empty:
                letter = ""
            if not isinstance(letter, str):
                return letter
            self.report(algorithm, letter)
        return None

    def report(self, algorithm: Algorithm, notice: str) -> None:
        if self.budget.progress is not None:
            best = self.standing.best
            self.budget.progress(
                Progress(
                    algorithm=algorithm.name,
                    seconds=time.perf_counter() - self.budget.started,
                    quality=best.quality if best else None,
                    bound=self.standing.bound,
                    notice=notice,
                )
            )
