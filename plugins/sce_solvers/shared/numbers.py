"""Exact arithmetic between the solvers' whole numbers and scores."""

import math
from collections.abc import Sequence
from fractions import Fraction

import sce_core as sce


def ratio(value: sce.Number, denominator: int) -> sce.Number:
    """An int where the quotient is whole, as a score's own function would give."""
    whole, rest = divmod(value, denominator)
    return Fraction(value, denominator) if rest else whole


def common_measure(numbers: Sequence[sce.Number]) -> Fraction:
    """The greatest number of which all of these are whole multiples."""
    common = math.lcm(*(number.denominator for number in numbers))
    return Fraction(math.gcd(*(int(number * common) for number in numbers)), common)
