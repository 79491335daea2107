"""From the command to a running server, and back to nothing."""

import secrets
import signal
import socket
import sys
import tempfile
import threading
import webbrowser
from contextlib import closing, suppress
from pathlib import Path

import uvicorn

import sce_core as sce

from .. import workfile
from ..store import Store
from .guard import Guard
from .jobs import Jobs
from .routes import application


def serve(
    port: int, *, browser: bool, disabled: list[str], files: list[Path], work: Path | None = None
) -> None:
    """Run until Ctrl-C, SIGTERM or SIGHUP."""
    # A faulty plugin is reported here, as by any other command.
    sce.Registry(disabled=disabled, files=files)
    plugins = {"disabled": disabled, "files": [str(path.resolve()) for path in files]}
    home = work and _home(work)
    with (
        suppress(KeyboardInterrupt),
        _listen(port) as listener,
        tempfile.TemporaryDirectory(prefix="sce-serve-", ignore_cleanup_errors=True) as folder,
        closing(Jobs({"root": folder, "home": home, **plugins})) as jobs,
    ):
        port = listener.getsockname()[1]
        key = secrets.token_urlsafe(24)
        server = _server(Guard(application(key, Store(Path(folder)), jobs), port, key))
        address = f"http://127.0.0.1:{port}/{key}/"
        print(address, flush=True)
        print("Open that address. Keep this window open, and end with Ctrl-C.", file=sys.stderr)
        if browser:
            # Some browsers return only when they are closed.
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        server.run([listener])


def _home(work: Path) -> str:
    """Refuse now a work file that the page could not open or save."""
    if work.suffix.lower() != ".sce":
        raise sce.InputError(f"{work} is no work file, which ends in .sce. Drop it on the page.")
    if not work.resolve().parent.is_dir():
        raise sce.InputError(f"{work} cannot be written: its folder does not exist.")
    if work.exists():
        workfile.unpack(work.name, workfile.read(work))
    return str(work.resolve())


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", port))
    except OSError as error:
        # Python adds the address to the system's words, which os.strerror lacks on Windows.
        why = str(error.strerror).partition(" (while")[0]
        raise sce.InputError(
            f"Port {port} cannot be used: {why}. Give another --port, or 0 for a free one."
        ) from None


def _server(app: Guard) -> uvicorn.Server:
    server = uvicorn.Server(
        uvicorn.Config(
            app,
            interface="asgi3",
            lifespan="off",
            ws="none",
            log_config=None,
            access_log=False,
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=1,
        )
    )
    # Uvicorn ends in good order on the other two signals. Under nohup this one stays ignored.
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        signal.signal(signal.SIGHUP, lambda *_: setattr(server, "should_exit", True))
    return server
