"""Starts and watches the process that compiles. It outlives this one if it has to."""

import contextlib
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Iterable

from . import cache

ALONE = "--alone"
# Whether the question that waits can spare a second core, and the memory of a second compiler.
roomy = threading.Event()


class Compiler:
    """One run of `python -m sce_solvers.shared.jit`, which takes the named modules first.

    It sends what it cannot store in the cache: the code of a kernel, or why there is none.
    """

    def __init__(self, modules: Iterable[str], last_try: bool) -> None:
        self.modules, self.last_try, self.cancelled = list(dict.fromkeys(modules)), last_try, False
        self.sent: dict[str, bytes | str] = {}
        environment = os.environ | {
            "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)),
            "NUMBA_DISABLE_JIT": "0",
            "NUMBA_DISABLE_INTEL_SVML": "1",
        }
        options = ["-P", *["-O"] * sys.flags.optimize, "-m", __name__.rpartition(".")[0]]
        options += [] if roomy.is_set() else [ALONE]
        self.process = subprocess.Popen(
            [sys.executable, *options, *self.modules],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=environment,
            start_new_session=True,
        )
        self.reader = threading.Thread(target=self._read, name="sce-compiler", daemon=True)
        self.reader.start()

    def _read(self) -> None:
        assert self.process.stdout
        with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError), self.process:
            while True:
                name, news = pickle.load(self.process.stdout)
                self.sent[name] = news


_lock = threading.Lock()
_current: Compiler | None = None


def _forget() -> None:
    # A forked child has none of the threads, and the compiler is not its child.
    global _lock, _current
    _lock, _current = threading.Lock(), None


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget)


def fetch(wanted: dict[str, str]) -> dict[str, bytes]:
    """The code that is ready, of kernels given by name and module. The rest is set compiling."""
    global _current
    with _lock:
        running = _current is not None and _current.reader.is_alive()
        sent = _current.sent if _current else {}
        news = {name: sent.get(name) or cache.read(name) for name in wanted}
        missing = [wanted[name] for name, code in news.items() if code is None]
        faults = [text for text in news.values() if isinstance(text, str)]
        if missing and not running and not faults:
            failed = _current and not _current.cancelled and set(missing) <= set(_current.modules)
            if _current and failed and _current.last_try:
                faults = [_failure(_current)]
            else:
                _current = Compiler(missing, last_try=bool(failed))
        if faults:
            # The next call tries again.
            _current = None
            raise RuntimeError(f"The kernels could not be compiled. {faults[0]}")
        return {name: code for name, code in news.items() if isinstance(code, bytes)}


def _failure(compiler: Compiler) -> str:
    if status := compiler.process.returncode:
        return f"`python -m {__package__}` ended with status {status}; run it to see why."
    return "Their source has changed since it was imported. Start Python again."


def cancel() -> None:
    """End the compiler at once. What it has finished stays in the cache."""
    with _lock:
        if _current is not None:
            _current.cancelled = True
            if hasattr(os, "killpg") and _current.process.poll() is None:
                with contextlib.suppress(OSError):
                    os.killpg(_current.process.pid, signal.SIGKILL)
            _current.process.kill()
