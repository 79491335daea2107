"""A kernel's border, read from its annotations. Values cross it as a row of 8-byte words."""

import struct
import typing
from collections.abc import Callable, Sequence
from typing import Annotated, Any, NamedTuple, TypeAlias

import numpy as np

from ..arrays import address

_CODES = {int: "q", float: "d", bool: "?7x"}
_ALIGNED_IN_C_ORDER = 0x101


class Array(NamedTuple):
    """Crosses as its address, and then its shape."""

    dtype: np.dtype[Any]
    ndim: int


class Group(NamedTuple):
    """A tuple or NamedTuple, which crosses part by part."""

    kind: type
    parts: tuple["Shape", ...]


Shape: TypeAlias = type | Array | Group
# An array that is not in C order crosses as a copy. These are pairs of (array, copy).
Copies: TypeAlias = list[tuple[Any, Any]]


def _shape(hint: Any) -> Shape:
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if hint in _CODES:
        return typing.cast(type, hint)
    if origin is Annotated:
        scalar = typing.get_args(arguments[0])[-1]
        return Array(np.dtype((*typing.get_args(scalar), scalar)[0]), arguments[1])
    if origin is tuple:
        return Group(tuple, tuple(map(_shape, arguments)))
    if hasattr(hint, "_fields"):
        return Group(hint, tuple(_shape(hint.__annotations__[name]) for name in hint._fields))
    raise TypeError(f"{hint} is no int, float, bool, array of shared.arrays, or tuple of these")


def _code(shape: Shape) -> str:
    if isinstance(shape, Array):
        return "Q" + "q" * shape.ndim
    return "".join(map(_code, shape.parts)) if isinstance(shape, Group) else _CODES[shape]


def _flatten(group: Group, values: Sequence[Any], words: list[Any], copies: Copies) -> None:
    for shape, value in zip(group.parts, values, strict=True):
        if isinstance(shape, type):
            words.append(value)
        elif isinstance(shape, Group):
            _flatten(shape, value, words, copies)
        elif isinstance(value, np.ndarray) and (value.dtype, value.ndim) == shape:
            if value.flags.num & _ALIGNED_IN_C_ORDER != _ALIGNED_IN_C_ORDER:
                copies.append((value, value := value.copy()))
            words.append(address(value))
            words += value.shape
        else:
            given = f"{value.ndim}, {value.dtype}" if hasattr(value, "ndim") else repr(value)
            raise TypeError(
                f"an array's ndim and dtype must be {shape.ndim}, {shape.dtype}: {given}"
            )


class Signature:
    """The shapes of a function's parameters and of its results, which are numbers."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.name, code, hints = function.__qualname__, function.__code__, function.__annotations__
        try:
            names = code.co_varnames[: code.co_argcount]
            self.parameters = Group(tuple, tuple(_shape(hints[name]) for name in names))
            result = None if hints["return"] is None else _shape(hints["return"])
        except (KeyError, TypeError) as error:
            raise TypeError(f"The kernel {self.name} is not fully annotated: {error}") from None
        self.several = isinstance(result, Group)
        self.results = result.parts if isinstance(result, Group) else (result,) if result else ()
        if not all(isinstance(part, type) for part in self.results):
            raise TypeError(f"The kernel {self.name} may return only numbers.")
        self._arguments = struct.Struct("=" + _code(self.parameters))
        self._results = struct.Struct("=" + "".join(map(_code, self.results)))

    def pack(self, arguments: Sequence[Any], copies: Copies) -> bytes:
        words: list[Any] = []
        try:
            _flatten(self.parameters, arguments, words, copies)
            return self._arguments.pack(*words)
        except (TypeError, ValueError, struct.error) as error:
            raise TypeError(f"The kernel {self.name} got a wrong argument: {error}") from None

    def unpack(self, words: Any, copies: Copies) -> Any:
        for array, copy in copies:
            if array.flags.writeable:
                array[...] = copy
        results = self._results.unpack_from(words)
        return results if self.several else results[0] if results else None
