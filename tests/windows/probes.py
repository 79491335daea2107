"""Algorithms that go on for as long as a test needs."""

import ctypes
import os
import subprocess
import sys
import threading
import time
from pathlib import Path

import sce_core as sce


def waiting(problem, control):
    """With three terms or more, it ends only once there is a file called go."""
    control.offer([[term] for term in range(problem.terms)])
    Path("started").touch()
    while problem.terms >= 3 and not Path("go").exists():
        control.checkpoint()
        time.sleep(0.02)
    return sce.Outcome()


def hungry(problem, control):
    control.offer([[term] for term in range(problem.terms)])
    code = "import time; held = b'x' * 500_000_000; time.sleep(900)"
    subprocess.run([sys.executable, "-c", code], check=True)


def signalled(problem, control, event):
    """Does what Windows does for an event of the console, which Wine's console cannot send."""

    def deliver():
        ctypes.windll.kernel32.CtrlRoutine(event)
        if event == 2:
            os._exit(9)

    control.offer([[term] for term in range(problem.terms)])
    threading.Thread(target=deliver, daemon=True).start()
    return waiting(problem, control)


@sce.hookimpl
def sce_algorithms():
    regime = sce.Regime(guarantee="heuristic")
    return [
        sce.Algorithm("waiting", waiting, regimes=regime),
        sce.Algorithm("hungry", hungry, regimes=regime),
        sce.Algorithm("signalled", signalled, regimes=regime, parameters={"event": int}),
    ]
