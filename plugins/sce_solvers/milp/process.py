"""Where HiGHS runs. On a large model it can go minutes without polling, so it gets a process."""

import contextlib
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from typing import Any

import sce_core as sce

from . import worker

Listener = Callable[[worker.News], None]


def run_here(job: dict[str, Any], listen: Listener, control: sce.Control) -> None:
    faults: list[BaseException] = []

    def tell(news: worker.News) -> None:
        # An exception must not unwind through HiGHS.
        try:
            if not faults and not control.stopped:
                listen(news)
        except BaseException as error:
            faults.append(error)

    worker.solve(job, tell, lambda: control.stopped or bool(faults))
    if faults:
        raise faults[0]


def run_apart(job: dict[str, Any], listen: Listener, control: sce.Control) -> None:
    child = subprocess.Popen(
        [sys.executable, "-P", worker.__file__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
    )
    over = threading.Event()

    def watch() -> None:
        while not control.stopped and not over.wait(0.01):
            continue
        child.kill()

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    assert child.stdin
    assert child.stdout
    # A child that was killed, or died, shows as news that ends without a status.
    with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError), child:
        try:
            pickle.dump(job, child.stdin)
            child.stdin.flush()
            while not control.stopped:
                listen(pickle.load(child.stdout))
        finally:
            over.set()
            watcher.join()
