"""What an algorithm does until its kernels are compiled and loaded."""

from __future__ import annotations

import contextlib
import importlib
import os
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, cast

import sce_core as sce

from . import cache, compiler

_NOTICE = "Compiling the solver. This is needed once and can take a minute."
_CRAMPED = sce.Message(
    "compiling",
    _NOTICE + " It may not fit {@memory_limit}, so run `python -m {package}` first.",
    package=__package__,
)
# The bytes that one compiler takes.
_MEMORY = 5e8
_POLL = 0.02
# With fewer seconds left than this, loading numba may take them all.
_SHORT = 3

_loaded: set[str] = set()
# By package and process, since a compiler is no child of a process that was forked later.
_compilers: dict[tuple[str, int], list[sce.Worker]] = {}


class _Ready(BaseException):
    pass


class _HeldControl:
    """A control that also stops once the wait is `over`, and holds back what it is told.

    An early offer could win a tie, and the first run would give another series than the second.
    """

    def __init__(
        self, problem: sce.Problem, control: sce.Control, over: Callable[[], bool]
    ) -> None:
        self._problem = problem
        self._control = control
        self._over = over
        self._best: tuple[sce.Quality, sce.Series] | None = None
        self._bounds: list[sce.Quality] = []

    def __getattr__(self, name: str) -> Any:
        return getattr(self._control, name)

    @property
    def stopped(self) -> bool:
        return self._control.stopped or self._over()

    def checkpoint(self) -> None:
        self._control.checkpoint()
        if self._over():
            raise _Ready

    def offer(self, series: sce.Series) -> sce.Quality:
        quality = self._problem.evaluate(series)
        if self._best is None or quality > self._best[0]:
            self._best = quality, [tuple(committee) for committee in series]
        return quality

    def tighten(self, bound: sce.Quality) -> None:
        self._bounds.append(bound)

    def hand_over(self) -> None:
        if self._best is not None:
            self._control.offer(self._best[1])
        for bound in self._bounds:
            self._control.tighten(bound)


def _running(compilers: list[sce.Worker]) -> bool:
    return any(each.status is None for each in compilers)


def _compiling(package: str, control: sce.Control) -> list[sce.Worker]:
    """The compilers at work on a package, which are started if its cache is not whole."""
    if all(map(cache.whole, cache.modules(package))):
        return []
    control.announce(_CRAMPED if control.memory < _MEMORY else _NOTICE)
    key = package, os.getpid()
    if not _running(_compilers.get(key, [])):
        roomy = control.threads > 1 and control.memory >= 2 * _MEMORY
        # If none starts or none can write, loading the kernels compiles them.
        with contextlib.suppress(OSError):
            _compilers[key] = compiler.start(package, 1 + roomy)
    return _compilers.get(key, [])


def _load(package: str) -> None:
    for module in cache.modules(package):
        importlib.import_module(module)
    _loaded.add(package)


@contextlib.contextmanager
def loaded(
    problem: sce.Problem,
    control: sce.Control,
    meanwhile: Callable[[sce.Problem, sce.Control], object],
    package: str = __name__.partition(".")[0],
) -> Iterator[None]:
    """Enter once the package's kernels are loaded, or end the algorithm if it must stop.

    Until then the heuristic `meanwhile` runs, whose best series is offered on the way out.
    """
    control.checkpoint()
    if package in _loaded:
        yield
        return
    compilers = _compiling(package, control)
    # Loading is many times slower beside a heuristic, so the two take turns.
    turn = control.remaining / 5 if control.remaining < _SHORT else 0
    until = time.monotonic() + turn
    held = _HeldControl(
        problem, control, lambda: time.monotonic() >= until and not _running(compilers)
    )
    # Leaving the pool waits for the loading, which the engine treats as any slow stop.
    with ThreadPoolExecutor(1, "sce-kernels") as pool:
        try:
            with contextlib.suppress(_Ready, sce.TooLargeError):
                if compilers or turn:
                    meanwhile(problem, cast(sce.Control, held))
            while _running(compilers):
                control.checkpoint()
                time.sleep(_POLL)
            loading = pool.submit(_load, package)
            while wait([loading], _POLL).not_done:
                control.checkpoint()
            loading.result()
            yield
        finally:
            # A time limit leaves the compilers to finish for the next run. Ctrl-C ends them.
            for each in compilers if control.remaining else ():
                each.end()
            held.hand_over()
