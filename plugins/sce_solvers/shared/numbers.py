"""From the solvers' whole numbers back to scores."""

from fractions import Fraction

import sce_core as sce


def ratio(value: sce.Number, denominator: int) -> sce.Number:
    """An int where the quotient is whole, as a score's own function would give."""
    whole, rest = divmod(value, denominator)
    return Fraction(value, denominator) if rest else whole
