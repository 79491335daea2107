"""What an algorithm does while its kernels are compiled."""

import contextlib
import time
from collections.abc import Callable, Iterator
from typing import Any, cast

import sce_core as sce

from . import compiler
from .kernels import IMPORTED, POLL, ready

_NOTICE = "Compiling the solver. This is needed once and can take half a minute."
_ROOMY = 5e8
_CRAMPED = f" It may not fit --memory-limit, so run `python -m {__package__}` first."


class _Ready(BaseException):
    pass


class _Understudy:
    """A control that also stops once the kernels are ready, and holds back what it is told.

    An early offer could win a tie, and the first run would give another series than the second.
    """

    def __init__(self, problem: sce.Problem, control: sce.Control) -> None:
        self._problem, self._control = problem, control
        self._best: tuple[sce.Quality, sce.Series] | None = None
        self._bounds: list[sce.Quality] = []
        self._ready, self._due = False, 0.0

    def __getattr__(self, name: str) -> Any:
        return getattr(self._control, name)

    @property
    def stopped(self) -> bool:
        if not self._ready and time.monotonic() >= self._due:
            self._ready, self._due = ready(IMPORTED), time.monotonic() + POLL
        return self._ready or self._control.stopped

    def checkpoint(self) -> None:
        self._control.checkpoint()
        if self.stopped:
            raise _Ready

    def offer(self, series: sce.Series) -> sce.Quality:
        quality: Any = self._problem.evaluate(series)
        if self._best is None or quality > self._best[0]:
            self._best = quality, [tuple(committee) for committee in series]
        return cast(sce.Quality, quality)

    def tighten(self, bound: sce.Quality) -> None:
        self._bounds.append(bound)

    def hand_over(self) -> None:
        if self._best is not None:
            self._control.offer(self._best[1])
        for bound in self._bounds:
            self._control.tighten(bound)


@contextlib.contextmanager
def loaded(
    problem: sce.Problem,
    control: sce.Control,
    meanwhile: Callable[[sce.Problem, sce.Control], object],
) -> Iterator[None]:
    """Enter once every kernel imported so far is compiled, or end the algorithm if it must stop.

    Until then the heuristic `meanwhile` runs, whose best series is offered on the way out.
    """
    control.checkpoint()
    roomy = control.threads > 1 and control.memory >= 2 * _ROOMY
    (compiler.roomy.set if roomy else compiler.roomy.clear)()
    if ready(IMPORTED):
        yield
        return
    control.announce(_NOTICE + _CRAMPED * (control.memory < _ROOMY))
    understudy, waiting = _Understudy(problem, control), True
    try:
        with contextlib.suppress(_Ready, sce.TooLargeError):
            meanwhile(problem, cast(sce.Control, understudy))
        while not understudy.stopped:
            time.sleep(POLL)
        control.checkpoint()
        waiting = False
        yield
    finally:
        # A time limit leaves the compiler to finish for the next run. Ctrl-C ends everything.
        if waiting and control.stopped and control.remaining:
            compiler.cancel()
        understudy.hand_over()
