"""Parsers for the rules' parameters."""

import re
from fractions import Fraction


def _number(text: str) -> Fraction:
    if not re.fullmatch(r"\s*(\d+/0*[1-9]\d*|\d+\.?\d*|\.\d+)\s*", text):
        raise ValueError(f"{text!r} is not a number of at least 0, such as 2, 0.6 or 3/5")
    return Fraction(text)


def share(text: str) -> Fraction:
    value = _number(text)
    if not 0 < value <= 1:
        raise ValueError("it must be above 0 and at most 1")
    return value


def points(text: str) -> tuple[Fraction, ...]:
    return tuple(_number(part) for part in text.split(","))


def falling(text: str) -> tuple[Fraction, ...]:
    weights = points(text)
    if list(weights) != sorted(weights, reverse=True):
        raise ValueError("the worst term comes first, and no weight may be above the one before")
    return weights


def seats(text: str) -> int:
    if not re.fullmatch(r"\s*[0-9]{1,9}\s*", text):
        raise ValueError("it must be a whole number of at least 0")
    return int(text)
