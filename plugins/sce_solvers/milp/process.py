"""Where HiGHS runs. On a large model it can go minutes without polling, so it gets a process."""

import contextlib
import threading
from collections.abc import Callable
from typing import Any

import sce_core as sce

from . import worker

Listener = Callable[[worker.News], None]


def run_here(
    job: dict[str, Any], listen: Listener, control: sce.Control, stop: Callable[[], bool]
) -> None:
    faults: list[BaseException] = []

    def tell(news: worker.News) -> None:
        # An exception must not unwind through HiGHS.
        try:
            if not faults and not control.stopped:
                listen(news)
        except BaseException as error:
            faults.append(error)

    worker.solve(job, tell, lambda: control.stopped or bool(faults) or stop())
    if faults:
        raise faults[0]


def run_apart(job: dict[str, Any], listen: Listener, control: sce.Control) -> None:
    child = sce.Worker(f"{worker.__name__}:main", job, quiet=True)
    over = threading.Event()

    def watch() -> None:
        while not control.stopped and not over.wait(0.01):
            continue
        child.end()

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        # A child that was ended, or died, shows as news that ends without a status.
        with contextlib.suppress(EOFError):
            while not control.stopped:
                listen(child.receive())
    finally:
        over.set()
        watcher.join()
