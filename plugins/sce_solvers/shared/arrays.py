"""Array types for the borders of kernels: a dtype and a number of dimensions, in C order."""

import ctypes
from typing import Annotated, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints1: TypeAlias = Annotated[NDArray[np.int64], 1]
Ints2: TypeAlias = Annotated[NDArray[np.int64], 2]
Ints3: TypeAlias = Annotated[NDArray[np.int64], 3]
Ints4: TypeAlias = Annotated[NDArray[np.int64], 4]
NarrowInts1: TypeAlias = Annotated[NDArray[np.int32], 1]
NarrowInts2: TypeAlias = Annotated[NDArray[np.int32], 2]
Floats1: TypeAlias = Annotated[NDArray[np.float64], 1]
Floats2: TypeAlias = Annotated[NDArray[np.float64], 2]
Floats3: TypeAlias = Annotated[NDArray[np.float64], 3]
Floats4: TypeAlias = Annotated[NDArray[np.float64], 4]
Bools1: TypeAlias = Annotated[NDArray[np.bool_], 1]
Bools2: TypeAlias = Annotated[NDArray[np.bool_], 2]
Bools3: TypeAlias = Annotated[NDArray[np.bool_], 3]
Bools4: TypeAlias = Annotated[NDArray[np.bool_], 4]


def address(array: NDArray[Any]) -> int:
    """`array.ctypes.data`, several times as fast where the array has bytes that can be written."""
    if array.size and array.flags.carray:
        return ctypes.addressof(ctypes.c_char.from_buffer(array))  # type: ignore[arg-type]
    return array.ctypes.data if array.size else 0
