"""The decorators. Importing a module that uses them loads its kernels, or compiles them."""

import typing
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Annotated, Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import register_jitable

from . import cache

F = TypeVar("F", bound=Callable[..., Any])


def _sample(hint: Any) -> Any:
    """A value of an annotated type, from which numba can tell its own type."""
    origin = typing.get_origin(hint)
    arguments = typing.get_args(hint)
    if origin is Annotated:
        dtype = typing.get_args(arguments[0])[-1]
        return np.empty((1,) * arguments[1], (*typing.get_args(dtype), dtype)[0])
    if origin is tuple:
        return tuple(map(_sample, arguments))
    if hasattr(hint, "_fields"):
        return hint(*map(_sample, hint.__annotations__.values()))
    return np.int64() if hint is int else hint()


@contextmanager
def _configured(**settings: object) -> Iterator[None]:
    """The host program's own use of numba keeps its settings."""
    before = {name: getattr(numba.config, name) for name in settings}
    vars(numba.config).update(settings)
    try:
        yield
    finally:
        vars(numba.config).update(before)


def kernel(function: F) -> F:
    """Compile for the types in the annotations, and no others. It runs without the GIL."""
    hints = [hint for name, hint in function.__annotations__.items() if name != "return"]
    signature = tuple(numba.typeof(_sample(hint)) for hint in hints)
    folder = cache.folder_for(function.__module__)
    jit = numba.njit(signature, cache=folder is not None, nogil=True, error_model="numpy")
    with _configured(CACHE_DIR=str(folder or ""), DISABLE_JIT=False):
        return cast(F, jit(function))


def leaf(function: F) -> F:
    """Inline into the kernels that call it. Python does not call it.

    numba counts the references to each array that a call passes, unless the call is inlined.
    """
    return cast(F, register_jitable(error_model="numpy", forceinline=True)(function))


def subroutine(function: F) -> F:
    """As `leaf`, for a long function. Inlining these too would double the time to compile."""
    return cast(F, register_jitable(error_model="numpy")(function))
