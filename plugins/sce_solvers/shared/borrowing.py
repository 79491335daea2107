"""Sparing an inner loop numba's reference counts, which are atomic and so slow."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import types
from numba.core import cgutils
from numba.core.typing import signature
from numba.extending import intrinsic

T = TypeVar("T")


def _without_owner(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    if isinstance(kind, types.Array):
        nobody = context.get_constant_null(types.MemInfoPointer(kind.dtype))
        return context.data_model_manager[kind].set(builder, value, nobody, "meminfo")
    if isinstance(kind, types.BaseTuple):
        parts = zip(kind, cgutils.unpack_tuple(builder, value), strict=True)
        return context.make_tuple(
            builder, kind, [_without_owner(context, builder, *p) for p in parts]
        )
    return value


def _borrowed(context: Any, kind: Any) -> Any:
    """The same arrays, in any nest of tuples, as views that keep nothing alive, like `carray`'s.

    A function may borrow only its own arguments, which its caller holds until it returns.
    """

    def emit(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        return _without_owner(context, builder, kind, arguments[0])

    return signature(kind, kind), emit


borrowed = cast(Callable[[T], T], intrinsic(_borrowed))
