"""Object code on disk. A file that is missing, damaged or unwritable costs only time."""

import contextlib
import hashlib
import os
import time
from collections.abc import Iterator
from pathlib import Path

from . import fingerprint

_CHECKSUM = 32
_STALE = 30 * 86400
# How long a compiler waits for another before it goes ahead anyway.
_PATIENCE = 90


def folders() -> list[Path]:
    """Where code is looked for. It is written to the first of them that takes it."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen, "sce").absolute()]
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    own = Path(base or os.path.expanduser("~/.cache"), "sce")
    return [*([own] if own.is_absolute() else []), Path(__file__).with_name("__pycache__")]


def _checksum(name: str, code: bytes) -> bytes:
    return hashlib.blake2b(name.encode() + code, digest_size=_CHECKSUM).digest()


def read(name: str) -> bytes | None:
    for folder in folders():
        with contextlib.suppress(OSError):
            data = (folder / f"{name}.kernel").read_bytes()
            if data[:_CHECKSUM] == _checksum(name, data[_CHECKSUM:]):
                return data[_CHECKSUM:]
    return None


def write(name: str, code: bytes) -> bool:
    """Store the code, all or nothing, and drop the kernel's old versions. False if it fails."""
    for folder in folders():
        draft = folder / f"{name}.{os.getpid()}.draft"
        with contextlib.suppress(OSError):
            try:
                folder.mkdir(parents=True, exist_ok=True)
                draft.write_bytes(_checksum(name, code) + code)
                draft.replace(folder / f"{name}.kernel")
            finally:
                draft.unlink(missing_ok=True)
            for other in folder.glob(f"{name.rpartition('-')[0]}-*"):
                with contextlib.suppress(OSError):
                    facts = other.stat()
                    if max(facts.st_atime, facts.st_mtime) < time.time() - _STALE:
                        other.unlink()
            return True
    return False


@contextlib.contextmanager
def turn() -> Iterator[None]:
    """Wait until no other process compiles for this install. That saves work, and nothing else."""
    name = f"{fingerprint.digest(__file__, fingerprint.toolchain())}.lock"
    with contextlib.ExitStack() as stack:
        for folder in folders():
            with contextlib.suppress(OSError, ImportError):
                folder.mkdir(parents=True, exist_ok=True)
                _lock(stack.enter_context((folder / name).open("ab")).fileno())
                break
        yield


def _lock(descriptor: int) -> None:
    import fcntl

    deadline = time.monotonic() + _PATIENCE
    while time.monotonic() < deadline:
        try:
            return fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            time.sleep(0.1)
