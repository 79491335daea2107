"""The field GF(2^16) on arrays. A sum is an exclusive or, and a product a sum of logarithms."""

from functools import cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Elements: TypeAlias = NDArray[np.uint16]
Logarithms: TypeAlias = NDArray[np.int32]

SIZE = 2**16
# x^16 + x^12 + x^3 + x + 1, of which x generates every element but 0.
_MODULUS = 0x1100B


@cache
def _tables() -> tuple[Logarithms, Elements]:
    cycle = []
    element = 1
    for _ in range(SIZE - 1):
        cycle.append(element)
        element = element << 1 ^ (_MODULUS if element >> 15 else 0)
    # The logarithm of 0 is so large that any sum with it lands among zeros.
    logarithms = np.full(SIZE, 2 * len(cycle), dtype=np.int32)
    logarithms[cycle] = np.arange(len(cycle))
    return logarithms, np.array([*cycle, *cycle, 0], dtype=np.uint16)


def log(elements: Elements) -> Logarithms:
    return _tables()[0].take(elements, mode="clip")


def exp(logarithms: Logarithms) -> Elements:
    """The element for one logarithm or the sum of two."""
    return _tables()[1].take(logarithms, mode="clip")
