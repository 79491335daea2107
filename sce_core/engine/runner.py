"""Runs one algorithm beside the caller, so that a time limit and Ctrl-C always get through."""

import atexit
import contextvars
import math
import queue
import threading
import time
from collections.abc import Callable

import attrs

from ..model.guard import blamed, fault
from ..model.records import Algorithm, Outcome
from ..plugin.registry import Registry
from .control import Control, Progress, Standing, Stopped

# How long a stopped algorithm is given to notice, before the answer goes out without it.
_GRACE = 0.5
_TICK = 0.1
# An algorithm that calls `solve` itself gets the same plugins, and no disabled ones.
enclosing_registry = contextvars.ContextVar[Registry | None]("enclosing_registry", default=None)
_stragglers: list[threading.Thread] = []


def has_stragglers() -> bool:
    """Is an algorithm that was told to stop still running?"""
    return any(thread.is_alive() for thread in _stragglers)


@atexit.register
def _await_stragglers() -> None:
    # Tearing the interpreter down under native code can crash it.
    for thread in _stragglers:
        thread.join(timeout=30)


@attrs.define(kw_only=True)
class Runner:
    """The allowances of one `solve`, and its clock."""

    standing: Standing
    seed: int
    threads: int
    memory: float
    started: float
    deadline: float
    progress: Callable[[Progress], None] | None
    registry: Registry
    interrupted: bool = False

    @property
    def over(self) -> bool:
        return self.interrupted or time.perf_counter() >= self.deadline

    def run(self, algorithm: Algorithm, until: float = math.inf) -> tuple[Outcome, Control]:
        """Run until done, or until the earlier of `until` and the deadline."""
        deadline = min(until, self.deadline)
        mail: queue.SimpleQueue[Outcome | BaseException | str] = queue.SimpleQueue()
        control = Control(
            self.standing,
            algorithm,
            seed=self.seed,
            threads=self.threads,
            memory=self.memory,
            deadline=deadline,
            notify=mail.put,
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
                answer = self._wait(algorithm, mail, deadline)
            except KeyboardInterrupt:
                self.interrupted, answer = True, None
        finally:
            control.flag[0] = 1
        if answer is None:
            answer = self._wait(algorithm, mail, time.perf_counter() + _GRACE)
        if answer is None:
            _stragglers[:] = [*filter(threading.Thread.is_alive, _stragglers), thread]
        if isinstance(answer, KeyboardInterrupt):
            self.interrupted, answer = True, None
        if isinstance(answer, BaseException):
            raise answer
        return answer or Outcome(), control

    def _call(self, algorithm: Algorithm, control: Control) -> Outcome | BaseException:
        enclosing_registry.set(self.registry)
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
    ) -> Outcome | BaseException | None:
        while (left := until - time.perf_counter()) > 0:
            try:
                letter = mail.get(timeout=min(left, _TICK))
            except queue.Empty:
                letter = ""
            if not isinstance(letter, str):
                return letter
            self.report(algorithm, letter)
        return None

    def report(self, algorithm: Algorithm, notice: str) -> None:
        if self.progress is not None:
            best = self.standing.best
            self.progress(
                Progress(
                    algorithm=algorithm.name,
                    seconds=time.perf_counter() - self.started,
                    quality=best.quality if best else None,
                    bound=self.standing.bound,
                    notice=notice,
                )
            )
