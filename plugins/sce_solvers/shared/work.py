"""Budgets and threads that leave a result the same on any machine."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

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
