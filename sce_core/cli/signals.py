"""Batch systems send SIGTERM and closed terminals SIGHUP. The command takes both as Ctrl-C."""

import math
import os
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

# One event often sends several signals, and the later ones must not cut the writing short.
_ECHO = 5.0


@contextmanager
def as_interrupts() -> Iterator[None]:
    """A signal that is ignored, as under nohup, or that has a handler already, is left alone."""
    owner, last = os.getpid(), -math.inf

    def interrupt(number: int, _: object) -> None:
        nonlocal last
        if os.getpid() != owner:
            # A plugin's forked worker ends as it would have.
            signal.signal(number, signal.SIG_DFL)
            signal.raise_signal(number)
        elif time.monotonic() > last + _ECHO:
            last = time.monotonic()
            raise KeyboardInterrupt

    known = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    taken = [number for number in known if signal.getsignal(number) == signal.SIG_DFL]
    if threading.current_thread() is not threading.main_thread():
        taken = []
    for number in taken:
        signal.signal(number, interrupt)
    try:
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)
