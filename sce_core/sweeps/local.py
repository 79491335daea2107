"""The pool on this machine."""

from concurrent.futures import Future, ThreadPoolExecutor

from ..base import limits
from .jobs import Children, Died
from .rows import Row, failure


class LocalPool:
    """By default the jobs share the cores, and the memory that one `solve` would have."""

    def __init__(self, jobs: int | None, threads: int, memory: float | None) -> None:
        self._count = jobs or max(1, limits.cores() // threads)
        self._memory = memory or limits.spare_memory() / self._count / 1e9
        self._jobs = Children(threads)
        self._waiters = ThreadPoolExecutor(self._count, "sce-job")

    def room(self) -> int:
        # A question in reserve for each job, so that none waits for the driver.
        return 2 * self._count

    def submit(self, request: bytes) -> Future[Row]:
        return self._waiters.submit(self._jobs.ask, request, self._memory)

    def answer(self, future: Future[Row]) -> Row:
        try:
            return future.result()
        except Died as error:
            return failure("error", str(error))

    def close(self) -> None:
        self._jobs.close()
        self._waiters.shutdown(cancel_futures=True)
