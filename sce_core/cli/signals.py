"""The command takes a batch system's SIGTERM, Ctrl-Break and a closed terminal as Ctrl-C."""

import ctypes
import math
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

# One event often sends several signals, and the later ones must not cut the writing short.
_ECHO = 5.0
_NAMES = "SIGTERM", "SIGHUP", "SIGBREAK"
_CTRL_CLOSE_EVENT = 2


@contextmanager
def as_interrupts() -> Iterator[None]:
    """A signal that is ignored, as under nohup, or that has a handler already, is left alone."""
    owner = os.getpid()
    last = -math.inf

    def interrupt(number: int, _: object) -> None:
        nonlocal last
        if os.getpid() != owner:
            # A plugin's forked worker ends as it would have.
            signal.signal(number, signal.SIG_DFL)
            signal.raise_signal(number)
        elif time.monotonic() > last + _ECHO:
            last = time.monotonic()
            raise KeyboardInterrupt

    known = [getattr(signal, name) for name in _NAMES if hasattr(signal, name)]
    taken = [number for number in known if signal.getsignal(number) == signal.SIG_DFL]
    if threading.current_thread() is not threading.main_thread():
        taken = []
    for number in taken:
        signal.signal(number, interrupt)
    try:
        with _outliving_the_console():
            yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)


@contextmanager
def _outliving_the_console() -> Iterator[None]:
    """When its console closes, Windows ends a process once the handler returns, or after 5 s."""
    if sys.platform == "win32":
        done = threading.Event()

        def hold(event: int) -> bool:
            if event == _CTRL_CLOSE_EVENT:
                signal.raise_signal(signal.SIGBREAK)
                done.wait()
            return False

        handler = ctypes.WINFUNCTYPE(ctypes.c_int, ctypes.c_ulong)(hold)
        ctypes.windll.kernel32.SetConsoleCtrlHandler(handler, True)
        try:
            yield
        finally:
            done.set()
            ctypes.windll.kernel32.SetConsoleCtrlHandler(handler, False)
    else:
        yield
