"""What the randomised algorithms share: the parameter `failure`, and the one bound they have."""

import math
from fractions import Fraction

import sce_core as sce

FAILURE = 0.001
PROMISE = f"It misses the optimum with chance at most failure={FAILURE}."


def probability(text: str) -> float:
    """Read a chance such as 0.01 or 1/2."""
    top, slash, bottom = text.partition("/")
    try:
        value = float(top) / float(bottom if slash else 1)
    except (ValueError, ZeroDivisionError):
        value = math.nan
    if not 0 < value < 1:
        raise ValueError("it must be a number above 0 and below 1, such as 0.01 or 1/2")
    return value


def report_ceiling(problem: sce.Problem, table: sce.Table, control: sce.Control) -> None:
    """Report the quality of the best committee in every term as a bound."""
    # Premise: the table has every committee, and the aggregator is monotone.
    top = Fraction(int(table.values.max()), table.denominator)
    control.tighten(problem.aggregate([top] * problem.terms))
