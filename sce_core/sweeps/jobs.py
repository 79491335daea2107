"""Child processes that answer questions.

Each has its own pipes, so a death is pinned on one question and costs no other. The pools of
`multiprocessing` cannot do that, and cannot be started inside a Dask worker.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from contextlib import suppress

from ..base.errors import SceError
from .rows import Row

_THREAD_VARIABLES = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
    "NUMBA_NUM_THREADS",
)
_START = f"from {__package__}.child import main; main()"


class Died(SceError):
    """A child ended before it answered."""


class Jobs:
    """As many children as there are threads that `ask` at once. Idle ones are used again."""

    def __init__(self, threads: int) -> None:
        self._threads = threads
        self._lock = threading.Lock()
        self._idle: list[subprocess.Popen[bytes]] = []
        self._busy: set[subprocess.Popen[bytes]] = set()
        self._closed = False

    def ask(self, request: bytes, memory: float) -> Row:
        """Wait for the answer. `memory` is in GB."""
        child, fit = self._take(), False
        assert child.stdin is not None
        assert child.stdout is not None
        try:
            pickle.dump((request, self._threads, memory), child.stdin)
            child.stdin.flush()
            reply: tuple[Row, bool] = pickle.load(child.stdout)
            fit = reply[1]
        except (OSError, EOFError, pickle.UnpicklingError):
            with suppress(subprocess.TimeoutExpired):
                child.wait(5)
            raise Died(_obituary(child.returncode)) from None
        finally:
            with self._lock:
                self._busy.remove(child)
                if fit and not self._closed:
                    self._idle.append(child)
                else:
                    _end(child)
        return reply[0]

    def _take(self) -> "subprocess.Popen[bytes]":
        with self._lock:
            if self._closed:
                raise Died("The sweep has stopped.")
            while self._idle and self._idle[-1].poll() is not None:
                _end(self._idle.pop())
            child = self._idle.pop() if self._idle else self._start()
            self._busy.add(child)
            return child

    def _start(self) -> "subprocess.Popen[bytes]":
        environment = os.environ | dict.fromkeys(_THREAD_VARIABLES, str(self._threads))
        # A script's rules may live in modules that only its own path finds.
        environment["PYTHONPATH"] = os.pathsep.join(map(os.path.abspath, sys.path))
        try:
            return subprocess.Popen(
                [sys.executable, "-P", "-c", _START],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=environment,
                # Ctrl-C is for the parent, which then ends its children.
                start_new_session=True,
            )
        except OSError as error:
            raise Died(f"No process could be started: {error}. Lower --jobs.") from None

    def rest(self) -> None:
        """End the idle children."""
        with self._lock:
            while self._idle:
                _end(self._idle.pop())

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for child in self._busy:
                child.kill()
        self.rest()


def _end(child: "subprocess.Popen[bytes]") -> None:
    child.kill()
    for pipe in filter(None, (child.stdin, child.stdout)):
        with suppress(OSError):
            pipe.close()
    child.wait()


def _obituary(code: int | None) -> str:
    how = "stopped answering" if code is None else f"died with exit code {code}"
    if code is not None and code < 0:
        how = f"was killed by signal {-code} ({signal.strsignal(-code)})"
    hint = " If memory ran out, lower --jobs or --memory-limit." * (code == -9)
    return f"The worker process {how} on this question.{hint} --retry asks it again."
