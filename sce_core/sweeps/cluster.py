"""The pool on a Dask cluster, which places the questions and repeats those of a lost worker."""

import logging
import platform
import threading
import time
import uuid
import warnings
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

from ..base import limits
from ..base.errors import InputError, SceError, SceWarning
from ..base.messages import Message, option
from ..base.version import __version__
from .jobs import Children
from .rows import Row, failure

_RETRIES = 2
_RECOUNT_SECONDS = 2
_IDLE_SECONDS = 20


class ClusterPool:
    """`jobs` caps the questions that are out at once. By default it follows the workers."""

    def __init__(self, address: str, jobs: int | None, threads: int, memory: float | None) -> None:
        try:
            import distributed
        except ImportError:
            words = (
                "{@scheduler} needs Dask. Install the extra 'cluster': from a checkout, "
                "pip install '.[cluster]'."
            )
            raise InputError(Message("no-dask", words)) from None
        self._address = address
        self._jobs = jobs
        self._terms = (uuid.uuid4().hex, __version__, threads, memory)
        self._slots = 0
        self._counted = float("-inf")
        try:
            self._client = distributed.Client(address, set_as_default=False)
        except (OSError, ValueError, RuntimeError, TypeError) as error:
            raise InputError(
                f"No Dask scheduler answers at {address}: {error}. Start one with "
                "`dask scheduler`, and give its address, such as tcp://127.0.0.1:8786."
            ) from None

    @contextmanager
    def _connected(self) -> Iterator[None]:
        try:
            if self._client.status != "running":
                raise CancelledError
            yield
        except (CancelledError, OSError):
            raise SceError(
                f"The scheduler at {self._address} was lost. The rows so far are saved: run the "
                "same command again to go on."
            ) from None

    def room(self) -> int:
        if time.monotonic() > self._counted + _RECOUNT_SECONDS:
            with self._connected():
                slots = sum(self._client.nthreads().values())
            if not slots and (self._slots or self._counted < 0):
                message = f"{self._address} has no workers. Waiting for `dask worker` to join."
                warnings.warn(message, SceWarning, stacklevel=2)
            self._slots = slots
            self._counted = time.monotonic()
        return self._jobs or max(1, 2 * self._slots)

    def submit(self, request: bytes) -> Any:
        with self._connected(), warnings.catch_warnings():
            # Scattered data would be lost with its worker, so each task carries its own file.
            warnings.filterwarnings("ignore", "Sending large graph")
            key = f"sce-{uuid.uuid4().hex}"
            return self._client.submit(_on_worker, request, *self._terms, key=key, retries=_RETRIES)

    def answer(self, future: Any) -> Row:
        with self._connected():
            if future.status != "error":
                row: Row = future.result()
                return row
            error = future.exception()
        cause = error if isinstance(error, SceError) else f"{type(error).__name__}: {error}"
        if isinstance(error, ImportError):
            cause = f"{cause}. Install sce on the scheduler and on every worker."
        return failure("error", str(cause))

    def close(self) -> None:
        # Closing a client that is trying to reconnect logs a traceback which says nothing new.
        log = logging.getLogger("distributed.client")
        before = log.disabled
        log.disabled = True
        try:
            self._client.close()
        finally:
            log.disabled = before


_lock = threading.Lock()
_sweeps: dict[str, tuple[Children, threading.Timer]] = {}


def _on_worker(request: bytes, sweep: str, version: str, threads: int, memory: float | None) -> Row:
    """Pass the question to a child, so that it can neither block nor crash the Dask worker."""
    import distributed

    if version != __version__:
        raise SceError(
            f"The worker on {platform.node()} has sce {__version__}, and the sweep has {version}. "
            f"Install the same version, and run the sweep again with {option('retry')}."
        )
    worker = distributed.get_worker()
    spare = min(limits.spare_memory(), (worker.memory_manager.memory_limit or float("inf")) / 2)
    with _lock:
        jobs = _sweeps[sweep][0] if sweep in _sweeps else Children(threads)
        _keep(sweep, jobs)
    try:
        return jobs.ask(request, memory or spare / worker.state.nthreads / 1e9)
    finally:
        with _lock:
            _keep(sweep, jobs)


def _keep(sweep: str, jobs: Children) -> None:
    """Keep a sweep's children for a while. A driver that is killed cannot say that it is done."""
    if sweep in _sweeps and _sweeps[sweep][0] is jobs:
        _sweeps[sweep][1].cancel()
    timer = threading.Timer(_IDLE_SECONDS, _forget, (sweep, jobs))
    timer.daemon = True
    _sweeps[sweep] = jobs, timer
    timer.start()


def _forget(sweep: str, jobs: Children) -> None:
    with _lock:
        _sweeps.pop(sweep, None)
    jobs.rest()
