"""The memory that this process and its descendants really hold."""

import contextlib
import mmap
import os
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


def _resident() -> int:
    try:
        with open("/proc/self/statm", "rb") as file:
            return int(file.read().split()[1]) * mmap.PAGESIZE
    except OSError:
        return int(_psutil().Process().memory_info().rss)


def _may_have_children() -> bool:
    try:
        os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
    except (AttributeError, OSError) as error:
        return not isinstance(error, ChildProcessError)
    return True


class Gauge:
    """Measures from now on. In a host program, what is there already does not count."""

    def __init__(self) -> None:
        self._exempt = 0 if _dedicated else _resident()
        self._older = set(_psutil().pids()) if not _dedicated and _may_have_children() else set()
        self._descendants: list[Any] = []
        self._due = 0.0

    def _family(self) -> list[Any]:
        if time.monotonic() >= self._due and _may_have_children():
            psutil, self._descendants = _psutil(), []
            with contextlib.suppress(psutil.Error, OSError):
                for child in psutil.Process().children():
                    if child.pid not in self._older:
                        self._descendants += [child, *child.children(recursive=True)]
            self._due = time.monotonic() + _RELIST
        return self._descendants

    def used(self, matters: float) -> int:
        """The bytes in use. Below `matters` it may count a forked child's shared pages twice."""
        own = _resident() - self._exempt
        quick = own + self._sum("memory_info")
        return quick if quick < matters else own + self._sum("memory_full_info")

    def _sum(self, measure: str) -> int:
        total = 0
        for process in self._family():
            with contextlib.suppress(_psutil().Error, OSError):
                sizes = getattr(process, measure)()
                total += getattr(sizes, "pss", getattr(sizes, "uss", sizes.rss))
        return total

    def end_descendants(self) -> None:
        """Kill them, unless they could be a host program's."""
        for process in self._family() if _dedicated else ():
            with contextlib.suppress(_psutil().Error):
                process.kill()
