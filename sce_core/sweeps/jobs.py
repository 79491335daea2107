"""Child processes that answer questions.

Each has its own pipes, so a death is pinned on one question and costs no other.
"""

import signal
import threading

from ..base.errors import SceError
from ..base.messages import Message, option
from ..base.worker import Worker
from .rows import Row

_THREAD_VARIABLES = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
    "NUMBA_NUM_THREADS",
)


class Died(SceError):
    """A child ended before it answered."""


class Children:
    """As many children as there are threads that `ask` at once. Idle ones are used again."""

    def __init__(self, threads: int) -> None:
        self._threads = threads
        self._lock = threading.Lock()
        self._idle: list[Worker] = []
        self._busy: set[Worker] = set()
        self._closed = False

    def ask(self, request: bytes, memory: float) -> Row:
        """Wait for the answer. `memory` is in GB."""
        child = self._take()
        fit = False
        try:
            child.send((request, self._threads, memory))
            reply: tuple[Row, bool] = child.receive()
            row, fit = reply
        except EOFError:
            raise Died(_obituary(child.status)) from None
        finally:
            with self._lock:
                self._busy.remove(child)
                if fit and not self._closed:
                    self._idle.append(child)
                else:
                    child.end()
        return row

    def _take(self) -> Worker:
        with self._lock:
            if self._closed:
                raise Died("The sweep has stopped.")
            while self._idle and self._idle[-1].status is not None:
                self._idle.pop().end()
            child = self._idle.pop() if self._idle else self._start()
            self._busy.add(child)
            return child

    def _start(self) -> Worker:
        threads = dict.fromkeys(_THREAD_VARIABLES, str(self._threads))
        try:
            return Worker(f"{__package__}.child:main", environment=threads)
        except OSError as error:
            raise Died(f"No process could be started: {error}. Lower {option('jobs')}.") from None

    def rest(self) -> None:
        """End the idle children."""
        with self._lock:
            while self._idle:
                self._idle.pop().end()

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for child in self._busy:
                child.end()
        self.rest()


def _obituary(code: int | None) -> str:
    how = "stopped answering" if code is None else f"died with exit code {code}"
    if code is not None and code < 0:
        how = f"was killed by signal {-code} ({signal.strsignal(-code)})"
    hint = " If memory ran out, lower {@jobs} or {@memory_limit}." * (code == -9)
    words = "The worker process {how} on this question." + hint + " {@retry} asks it again."
    return str(Message("died", words, how=how))
