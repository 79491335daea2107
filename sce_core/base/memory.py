"""The memory that this process and its descendants really hold."""

import contextlib
import time
from typing import Any

# Listing every process is dear, so new descendants are looked for less often than memory is read.
_RELIST = 0.25
_dedicated = False


def dedicate() -> None:
    """Say that this process is sce's own, so that all it holds counts against a limit."""
    global _dedicated
    _dedicated = True


def _psutil() -> Any:
    # It takes as long to import as a small search, and most searches never need it.
    import psutil

    return psutil


def _held(process: Any, exactly: bool = False) -> int:
    size = 0
    with contextlib.suppress(_psutil().Error, OSError):
        size = process.memory_info().rss
        if exactly:
            # macOS denies this for any other process, and then the first figure stands.
            sizes = process.memory_full_info()
            size = getattr(sizes, "pss", sizes.uss)
    return size


class Gauge:
    """Measures from now on. In a host program, what is there already does not count."""

    def __init__(self) -> None:
        self._exempt = 0 if _dedicated else _held(_psutil().Process())
        self._older = set() if _dedicated else set(_psutil().pids())
        self._descendants: list[Any] = []
        self._due = 0.0

    def _family(self) -> list[Any]:
        if time.monotonic() >= self._due:
            self._descendants = []
            with contextlib.suppress(_psutil().Error, OSError):
                for child in _psutil().Process().children():
                    if child.pid not in self._older:
                        self._descendants += [child, *child.children(recursive=True)]
            self._due = time.monotonic() + _RELIST
        return self._descendants

    def used(self, matters: float) -> int:
        """The bytes in use. Below `matters` it may count a forked child's shared pages twice."""
        own = _held(_psutil().Process()) - self._exempt
        quick = own + sum(map(_held, self._family()))
        if quick < matters:
            return quick
        return own + sum(_held(process, exactly=True) for process in self._family())

    def end_descendants(self) -> None:
        """Kill them, unless they could be a host program's."""
        for process in self._family() if _dedicated else ():
            with contextlib.suppress(_psutil().Error):
                process.kill()
