"""Runs one algorithm beside the caller, so that the limits and Ctrl-C always get through."""

import atexit
import contextvars
import ctypes
import queue
import threading
import time
from collections.abc import Callable
from typing import TypeAlias

import attrs

from ...base import words
from ...base.errors import PluginError
from ...base.messages import Message
from ...model.rules.algorithm import Algorithm, Outcome
from ...model.rules.guard import blamed, fault
from .budget import Budget, enclosing_registry
from .control import Control, Progress, Standing, Stopped

# How long a stopped algorithm is given to notice, before the answer goes out without it.
_GRACE = 0.5
_TICK = 0.02
_REPORT = 0.1
# The share of the memory limit at which to stop, as memory grows on until the stop is noticed.
_FULL = 0.92
# What a stopped algorithm may still take in any case, as for an import that is under way.
_LEEWAY = 32e6
_Answer: TypeAlias = Outcome | BaseException | None
_Mail: TypeAlias = queue.SimpleQueue[Outcome | BaseException | str]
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
    """Runs one algorithm on one problem, within a budget."""

    standing: Standing
    budget: Budget
    # The bytes that were in use when the memory limit stopped the algorithm, or 0.
    _full: int = attrs.field(default=0, init=False)

    def run(
        self, algorithm: Algorithm, until: float, solver: Callable[..., Outcome]
    ) -> tuple[Outcome, Control]:
        """Run until done, or until the earlier of `until` and the deadline."""
        budget = self.budget
        deadline = min(until, self.budget.deadline)
        mail: _Mail = queue.SimpleQueue()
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
        try:
            try:
                thread.start()
                answer = self._wait(algorithm, mail, deadline, self._must_stop)
            except KeyboardInterrupt:
                budget.interrupt()
                answer = None
        finally:
            control.flag[0] = 1
        if answer is None:
            answer = self._wind_up(algorithm, mail, thread)
        if isinstance(answer, KeyboardInterrupt):
            budget.interrupt()
            answer = None
        if isinstance(answer, BaseException):
            raise answer
        outcome = answer or Outcome()
        if self._full and not (outcome.proved or outcome.impossible):
            limit = words.memory(budget.memory)
            text = "The search reached the {limit} of memory allowed{@memory_limit:aside}."
            reason = Message("out-of-memory", text, limit=limit)
            outcome = attrs.evolve(outcome, reason=reason)
        return outcome, control

    def _must_stop(self) -> bool:
        # The runner of the outer question watches the memory of a nested one.
        if self.budget.cancelled is None:
            mark = _FULL * self.budget.memory
            if (used := self.budget.gauge.used(mark)) >= mark:
                self._full = used
        return bool(self._full) or self.budget.over

    def _wind_up(self, algorithm: Algorithm, mail: _Mail, thread: threading.Thread) -> _Answer:
        """Give a stopped algorithm time to notice. Only at the memory limit is it forced."""
        gauge = self.budget.gauge
        brim = max(self.budget.memory, self._full + _LEEWAY)
        until = time.perf_counter() + _GRACE
        answer = self._wait(
            algorithm, mail, until, lambda: self._full > 0 and gauge.used(brim) > brim
        )
        if answer is None and self._full:
            target = ctypes.c_ulong(thread.ident or 0)
            ctypes.pythonapi.PyThreadState_SetAsyncExc(target, ctypes.py_object(Stopped))
            gauge.end_descendants()
            answer = self._wait(algorithm, mail, time.perf_counter() + _GRACE)
        if answer is None:
            _stragglers[:] = filter(threading.Thread.is_alive, [*_stragglers, thread])
        # What stopped the algorithm may have killed its helper processes, and so made it raise.
        crashed = isinstance(answer, PluginError) and answer.__cause__ is not None
        return None if crashed and (self._full or self.budget.interrupted) else answer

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
        self, algorithm: Algorithm, mail: _Mail, until: float, over: Callable[[], bool] = bool
    ) -> _Answer:
        due = time.perf_counter() + _REPORT
        while (left := until - time.perf_counter()) > 0:
            try:
                letter = mail.get(timeout=min(left, _TICK))
            except queue.Empty:
                letter = ""
            if not isinstance(letter, str):
                return letter
            if letter or time.perf_counter() >= due:
                self.report(algorithm, letter)
                due = time.perf_counter() + _REPORT
            if over():
                break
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
