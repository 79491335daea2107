"""Jobs, each run in a worker process, so that a long or crashed one costs nothing else."""

import json
import secrets
import threading
import time
from collections.abc import Mapping
from typing import Any

import attrs

import sce_core as sce

_CRASHED = (
    "The work ended unexpectedly, perhaps for lack of memory. All that you entered is still here."
)


@attrs.define
class JobLimits:
    """How much the server keeps going.

    Attributes:
        running: The most jobs at once.
        idle: The most workers that wait for a job.
        remembered: The most jobs whose ending is kept.
        grace: The seconds for a worker to heed a stop.
        unwatched: The seconds for a job whose page has gone to run on.
    """

    running: int = 8
    idle: int = 2
    remembered: int = 200
    grace: float = 10.0
    unwatched: float = 600.0


@attrs.define(eq=False)
class Job:
    """`ending` has one of `answer`, `ambiguity`, `error` and `stopped`."""

    worker: sce.Worker | None
    started: float = attrs.Factory(time.monotonic)
    watched: float = attrs.Factory(time.monotonic)
    stopped: float | None = None
    progress: dict[str, Any] = attrs.Factory(dict)
    ending: dict[str, Any] | None = None

    def state(self) -> dict[str, Any]:
        self.watched = time.monotonic()
        return self.ending or {"progress": self.progress | {"seconds": self.watched - self.started}}


class Jobs:
    """Workers are used again, since they keep the ballots that they have read."""

    def __init__(self, setup: Mapping[str, Any], limits: JobLimits | None = None) -> None:
        self._limits = limits or JobLimits()
        self._setup = setup
        self._lock = threading.RLock()
        self._idle = [self._worker()]
        self._jobs: dict[str, Job] = {}
        self._closed = threading.Event()
        threading.Thread(target=self._supervise, daemon=True).start()

    def start(self, request: Mapping[str, Any]) -> str:
        with self._lock:
            if len(self._running()) >= self._limits.running or self._closed.is_set():
                raise sce.TooLargeError(
                    "Too much is running at once. Stop a search in another tab."
                )
            self._idle = [worker for worker in self._idle if worker.status is None]
            worker = self._idle.pop() if self._idle else self._worker()
            for token in [t for t, job in self._jobs.items() if job.ending][
                : -self._limits.remembered
            ]:
                del self._jobs[token]
            token = secrets.token_hex(12)
            job = self._jobs[token] = Job(worker)
            worker.send(json.dumps(request))
        threading.Thread(target=self._follow, args=(job, worker), daemon=True).start()
        return token

    def find(self, token: str) -> Job:
        if token not in self._jobs:
            raise sce.InputError("That work is no longer here. Start it again.")
        return self._jobs[token]

    def stop(self, job: Job) -> None:
        with self._lock:
            if job.worker and job.stopped is None:
                job.stopped = time.monotonic()
                job.worker.send(None)

    def close(self) -> None:
        with self._lock:
            self._closed.set()
            for worker in [*self._idle, *(job.worker for job in self._running())]:
                assert worker
                worker.end()

    def _worker(self) -> sce.Worker:
        # If the server is killed, a worker needs a moment to clear the uploads away.
        return sce.Worker("sce_web.worker.life:main", dict(self._setup), linger=self._limits.grace)

    def _running(self) -> list[Job]:
        return [job for job in self._jobs.values() if job.worker]

    def _follow(self, job: Job, worker: sce.Worker) -> None:
        try:
            while "progress" in (message := json.loads(worker.receive())):
                job.progress = job.progress | message["progress"]
        except EOFError:
            message = {"error": _CRASHED, "spent": True}
        with self._lock:
            spent = message.pop("spent", False)
            # A stopped algorithm may still be running in one of its threads.
            if (
                spent
                or job.stopped
                or len(self._idle) >= self._limits.idle
                or self._closed.is_set()
            ):
                worker.end()
            else:
                self._idle.append(worker)
            job.worker = None
            job.ending = {"stopped": True} if spent and job.stopped else message
            # One is kept ready, for the next click and to clear up if the server is killed.
            if not (self._idle or self._closed.is_set()):
                self._idle.append(self._worker())

    def _supervise(self) -> None:
        while not self._closed.wait(0.5):
            with self._lock:
                now = time.monotonic()
                for job in self._running():
                    if job.worker and job.stopped and now > job.stopped + self._limits.grace:
                        job.worker.end()
                    elif now > job.watched + self._limits.unwatched:
                        self.stop(job)
