"""Budgets and threads that leave a result the same on any machine."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Self, TypeVar

import sce_core as sce

T = TypeVar("T")

# Budgets count work, in units of about a nanosecond, so that no clock can change a result.
MILLISECOND = 10**6
UNLIMITED = 2**62
# Work is cut into the same parts for any number of threads, which keeps results the same too.
PARTS = 8


def in_parts(control: sce.Control, work: Callable[[int], T], parts: int = PARTS) -> list[T]:
    """The result of each part, in order."""
    if control.threads == 1 or parts == 1:
        return [work(part) for part in range(parts)]
    with ThreadPoolExecutor(min(control.threads, parts)) as pool:
        return list(pool.map(work, range(parts)))


class Beside:
    """One side question on a thread of its own. Leaving the block while it runs stops all."""

    def __init__(self, control: sce.Control) -> None:
        self.control = control
        self.job: Future[sce.Outcome] | None = None
        self._pool = ThreadPoolExecutor(1, "sce-beside")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self.job is not None and not self.job.done():
            self.control.flag[0] = 1
        self._pool.shutdown()

    def start(self, ask: Callable[[], sce.Outcome], *, wait: bool = False) -> None:
        self.job = self._pool.submit(ask)
        if wait:
            self.job.result()
