"""Logarithms in whole numbers, so that no floating point bounds a product."""

from ..shared.arrays import Ints1
from ..shared.jit.kernels import kernel

# 2^bits·log2(x) is at least what `logarithms` gives, and less than that plus ERROR.
ERROR = 2
MOST_BITS = 52


@kernel
def logarithms(numbers: Ints1, bits: int, results: Ints1) -> None:
    """The binary logarithms of numbers below 2^61, by repeated squaring. That of 0 counts as 0.

    Premise: each squaring rounds down by less than 2^-59, and the i-th counts 2^-i, so together
    they cost far less than the last of MOST_BITS bits.
    """
    for i in range(len(numbers)):
        x = max(numbers[i], 1)
        result = 60
        while x < 1 << 60:
            x = x << 1
            result = result - 1
        for _ in range(bits):
            high = x >> 30
            low = x & ((1 << 30) - 1)
            x = high * high + (high * low >> 29)
            bit = x >> 61
            x = x >> bit
            result = 2 * result + bit
        results[i] = result
