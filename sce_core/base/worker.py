"""A function in a process of its own. Every child process of sce is one of these."""

import math
import os
import pickle
import pkgutil
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

_BROKEN = (EOFError, OSError, ValueError, pickle.UnpicklingError)


class Worker:
    """Runs a function in a process of its own, for work that may hang, crash or never poll.

    Ctrl-C in the terminal does not reach it, and it ends when this process does. Unlike the
    processes of `multiprocessing`, it never runs the main script again, and can be started inside
    a daemon such as a Dask worker.

    Args:
        function: As `module:name`. It is called with `receive`, `send` and the arguments, and
            those two work as the methods here do.
        *arguments: Anything that can be pickled, as messages are.
        environment: Variables to set for it.
        linger: The seconds that it may go on once this process is gone.
        quiet: Discard what it prints, which otherwise goes to standard error.

    Raises:
        OSError: If no process can be started.

    Example:
        >>> import pathlib
        >>> _ = pathlib.Path("echo.py").write_text("def main(receive, send): send(2 * receive())")
        >>> worker = Worker("echo:main", environment={"PYTHONPATH": "."})
        >>> worker.send(21)
        >>> worker.receive()
        42
        >>> worker.end()
    """

    def __init__(
        self,
        function: str,
        *arguments: object,
        environment: Mapping[str, str] | None = None,
        linger: float = 0,
        quiet: bool = False,
    ) -> None:
        variables = {**os.environ, **(environment or {})}
        # A script's rules may live in modules that only its own path finds.
        paths = [*map(os.path.abspath, sys.path), *filter(None, [variables.get("PYTHONPATH")])]
        variables["PYTHONPATH"] = os.pathsep.join(dict.fromkeys(paths))
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL if quiet else None,
            env=variables,
            start_new_session=True,
            # On Windows a console of its own, which is never shown, does what a session does.
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self.send((function, linger, arguments))

    @property
    def status(self) -> int | None:
        """Its exit code, or minus the signal that ended it. None while it runs."""
        return self._process.poll()

    def send(self, message: object) -> None:
        """Pass it a message. If it has ended, the next `receive` says so.

        Args:
            message: Anything that can be pickled.
        """
        assert self._process.stdin
        with suppress(OSError, ValueError):
            self._process.stdin.write(pickle.dumps(message))
            self._process.stdin.flush()

    def receive(self) -> Any:
        """Wait for its next message.

        Returns:
            The message.

        Raises:
            EOFError: If it has ended.
        """
        assert self._process.stdout
        try:
            return pickle.load(self._process.stdout)
        except _BROKEN:
            # Its pipe closes a moment before its status is known.
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(5)
            raise EOFError from None

    def end(self) -> None:
        """Kill it, and wait until it is gone. Any thread may call this, and more than once."""
        self._process.kill()
        self._process.wait()
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with suppress(OSError):
                pipe.close()


def serve() -> None:
    """The life of the child."""
    incoming = os.fdopen(os.dup(0), "rb")
    outgoing = os.fdopen(os.dup(1), "wb")
    # Keep a plugin's input() and print() off the line to the parent.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    function, linger, arguments = pickle.load(incoming)
    inbox: queue.SimpleQueue[list[Any]] = queue.SimpleQueue()

    def listen() -> None:
        with suppress(*_BROKEN):
            while True:
                inbox.put([pickle.load(incoming)])
        inbox.put([])
        if linger < math.inf:
            time.sleep(linger)
            os._exit(0)

    def receive() -> Any:
        if letter := inbox.get():
            return letter[0]
        raise EOFError

    def send(message: object) -> None:
        outgoing.write(pickle.dumps(message))
        outgoing.flush()

    threading.Thread(target=listen, daemon=True).start()
    with suppress(EOFError, BrokenPipeError):
        pkgutil.resolve_name(function)(receive, send, *arguments)
    # An orderly exit would wait for the listener, which holds the lock of its pipe.
    os._exit(0)
