"""What one command may spend, over all the questions that it asks."""

import contextvars
import math
import time
from collections.abc import Callable
from typing import Self, TypeVar

import attrs

from ...base.exact import positive
from ...base.limits import cores, spare_memory
from ...base.memory import Gauge
from ...base.messages import option
from ...model.questions.question import Limits
from ...plugin.registry import Registry, installed
from .control import Progress

T = TypeVar("T")
# An algorithm that calls `solve` itself gets the same plugins, and no disabled ones.
enclosing_registry = contextvars.ContextVar[Registry | None]("enclosing_registry", default=None)


def allowed_memory(memory_limit: float | None) -> float:
    """The bytes that a search may use."""
    if memory_limit is None:
        return spare_memory()
    return positive(memory_limit, option("memory_limit")) * 1e9


@attrs.define(kw_only=True)
class Budget:
    """The allowances and the clock. A part of it shares `interruption`, so Ctrl-C ends them all."""

    seed: int
    threads: int
    memory: float
    started: float
    deadline: float
    progress: Callable[[Progress], None] | None
    registry: Registry
    # For a question that an algorithm asks: has that algorithm been told to stop?
    cancelled: Callable[[], bool] | None = None
    interruption: list[bool] = attrs.Factory(list)
    gauge: Gauge = attrs.Factory(Gauge)

    @classmethod
    def of(
        cls,
        limits: Limits,
        progress: Callable[[Progress], None] | None = None,
        registry: Registry | None = None,
    ) -> Self:
        """Start the clock."""
        registry = registry or enclosing_registry.get() or installed()
        started = time.perf_counter()
        return cls(
            seed=limits.seed,
            threads=limits.threads or cores(),
            memory=allowed_memory(limits.memory_limit),
            started=started,
            deadline=started + positive(limits.time_limit, option("time_limit")),
            progress=progress,
            registry=registry,
        )

    @property
    def interrupted(self) -> bool:
        return bool(self.interruption)

    def interrupt(self) -> None:
        self.interruption.append(True)

    @property
    def left(self) -> float:
        return max(0.0, self.deadline - time.perf_counter())

    @property
    def over(self) -> bool:
        return self.interrupted or not self.left or bool(self.cancelled and self.cancelled())

    def spend(self, work: Callable[[], T]) -> T:
        """Work between searches. After Ctrl-C it is run again, to give what it has at once."""
        try:
            return work()
        except KeyboardInterrupt:
            self.interrupt()
            return work()

    def part(self, seconds: float = math.inf, *, quiet: bool = False) -> Self:
        """At most so long, for a side question. `quiet` keeps its figures out of the progress."""
        progress = self.progress
        if quiet and (shown := progress):

            def progress(state: Progress) -> None:
                shown(attrs.evolve(state, quality=None, bound=None))

        deadline = min(self.deadline, time.perf_counter() + seconds)
        return attrs.evolve(self, deadline=deadline, progress=progress)
