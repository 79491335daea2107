"""Families of sets as polynomials, multiplied by FFT (Propositions 2 and 3).

A set of m candidates is the monomial whose exponent is its bit mask. Every polynomial here is
representative, with all coefficients 1, so it is held as the array of its exponents.
"""

import math

import numpy as np

from ..shared.arrays import Ints, Spectrum

_UNIT = 2.0**-53


def spectrum(exponents: Ints, m: int) -> Spectrum:
    """The polynomial's values at the 2^m-th roots of unity, where products are pointwise.

    Exponents then add modulo 2^m. A sum that wraps has carried, so `project` drops it anyway.
    """
    coefficients = np.zeros(1 << m)
    coefficients[exponents] = 1
    return np.fft.rfft(coefficients)


def project(product: Spectrum, m: int, weight: int) -> Ints:
    """From a spectrum, the representative polynomial of the Hamming projection to `weight`."""
    exponents = np.flatnonzero(np.fft.irfft(product, 1 << m) > 0.5)
    # Premise: two masks that share a member carry when added, and a carry loses a bit.
    return np.asarray(exponents[np.bitwise_count(exponents) == weight])


def rounding_error(m: int, left: int, right: int) -> float:
    """A bound on the error in any coefficient of Σ xᵢ·yᵢ. Below 1/2, `project` is exact.

    The xᵢ have `left` monomials in all, and the yᵢ `right`. A transform of length 2^m has a
    relative error δ < 7·m·u in the 2-norm, with u the unit roundoff; 16·m·u is allowed here. By
    Cauchy–Schwarz the two forward transforms move a coefficient by 2δ·√(left·right) at most, and
    the products and their sum by (left + 3)·u times that root. The inverse adds δ·‖result‖₂, which
    is at most δ·left·√right. Doubling covers the terms of second order.
    """
    delta = 16 * m * _UNIT
    forward = (2 * delta + (left + 3) * _UNIT) * math.sqrt(left * right)
    return 2 * (forward + delta * left * math.sqrt(right))
