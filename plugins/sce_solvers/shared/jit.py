"""Compiling kernels with numba: cached on disk where possible, and announced when slow."""

import threading
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.core.dispatcher import Dispatcher

import sce_core as sce

F = TypeVar("F", bound=Callable[..., Any])

_NOTICE = "Compiling the solver. This is needed once and can take half a minute."


def kernel(function: F) -> F:
    """Compile on first use. A kernel lets go of the GIL, so that it can be stopped."""
    return _compiled(function)


def leaf(function: F) -> F:
    """A kernel that allocates nothing, and so can skip counting references to its arrays."""
    return _compiled(function, _nrt=False)


def _compiled(function: F, **options: Any) -> F:
    options |= {"nogil": True, "error_model": "numpy"}
    # numba notices a change only in the kernel's own file, not in the kernels that it imports.
    function.__qualname__ += _stamp(function)
    try:
        return cast(F, numba.njit(cache=True, **options)(function))
    except RuntimeError:
        # Neither the install nor the user's cache folder can be written to.
        return cast(F, numba.njit(**options)(function))


def _stamp(function: Callable[..., Any]) -> str:
    used = (v for v in function.__globals__.values() if isinstance(v, Dispatcher))
    files = {v.py_func.__code__.co_filename for v in used} - {function.__code__.co_filename}
    return "".join(f"_{zlib.crc32(Path(name).read_bytes()):x}" for name in sorted(files))


class _Announcer(event.Listener):  # type: ignore[misc]
    def __init__(self) -> None:
        self.waiting: set[sce.Control] = set()
        self.lock = threading.Lock()

    def on_start(self, _: Any) -> None:
        with self.lock:
            while self.waiting:
                self.waiting.pop().announce(_NOTICE)

    def on_end(self, _: Any) -> None:
        return


_announcer = _Announcer()
event.register("numba:compile", _announcer)


@contextmanager
def announced(control: sce.Control) -> Iterator[None]:
    """Tell the user, once, if a kernel has to be compiled inside this block."""
    with _announcer.lock:
        _announcer.waiting.add(control)
    try:
        yield
    finally:
        with _announcer.lock:
            _announcer.waiting.discard(control)
