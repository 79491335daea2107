"""Exact numbers: checking them, and writing them as text and JSON."""

import math
import re
from decimal import Context, Decimal
from fractions import Fraction
from itertools import groupby
from numbers import Integral, Rational, Real
from typing import Any, TypeAlias

import numpy as np

from .errors import InputError
from .limits import MAX_LISTED
from .messages import Message

Number: TypeAlias = int | Fraction
# A number, or a tuple of numbers compared from the left. One aggregator keeps to one of the two.
Quality: TypeAlias = Any

# Python refuses to convert longer integers to or from text, also inside the json module.
_LONGEST = 10**4000


def exact(value: object) -> Number:
    """Return `value` as an int, or as a Fraction if it is not whole. A float is a TypeError."""
    if type(value) is int:
        return value
    if isinstance(value, Integral | np.bool_):
        return int(value)
    if isinstance(value, Rational):
        return ratio(int(value.numerator), int(value.denominator))
    raise TypeError(f"{value!r} is a {type(value).__name__}, not an int or a Fraction")


def exact_quality(value: object) -> Quality:
    if not isinstance(value, tuple | list):
        return exact(value)
    # One entry for each voter makes a long list.
    return tuple(value) if set(map(type, value)) <= {int} else tuple(map(exact, value))


def ratio(numerator: int, denominator: int) -> Number:
    whole, rest = divmod(numerator, denominator)
    return Fraction(numerator, denominator) if rest else whole


def whole(value: object, what: str, least: int = 1) -> int:
    """Check an argument that must be a whole number."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        words = "{what} must be a whole number of at least {least}, not {value}."
        raise InputError(Message("not-whole", words, what=what, least=least, value=repr(value)))
    return int(value)


def positive(value: object, what: str) -> float:
    """Check a limit that must be above 0. None is no limit."""
    if value is None:
        return math.inf
    if isinstance(value, bool) or not isinstance(value, Real) or not float(value) > 0:
        words = "{what} must be a number above 0, not {value}."
        raise InputError(Message("not-positive", words, what=what, value=repr(value)))
    return float(value)


def parse_quality(value: object) -> Quality:
    """Read `12`, `3/5`, `0.6` or a list such as `4,5`, as text or as Python values."""
    if isinstance(value, str) and ("," in value or "×" in value):
        value = _spelt_out(value)
    if isinstance(value, tuple | list):
        return tuple(part if type(part) is int else _parse_number(part) for part in value)
    return _parse_number(value)


def _spelt_out(text: str) -> list[str]:
    parts: list[str] = []
    for part in text.split(","):
        number, repeated, times = map(str.strip, part.partition("×"))
        if repeated and re.fullmatch("[0-9]{1,9}", times) and len(parts) + int(times) <= MAX_LISTED:
            parts += [number] * int(times)
        else:
            parts.append(part)
    return parts


def _parse_number(value: object) -> Number:
    try:
        if not isinstance(value, str | float):
            return exact(value)
        top, slash, bottom = str(value).partition("/")
        parts = Decimal(top), Decimal(bottom if slash else 1)
        if any(abs(int(part.as_tuple().exponent)) > 4000 for part in parts):
            raise ValueError(value)
        return exact(Fraction(parts[0]) / Fraction(parts[1]))
    except (TypeError, ValueError, ArithmeticError):
        raise InputError(f"{value!r} is not a number such as 12, 0.6 or 3/5.") from None


def to_text(value: Quality) -> str:
    """Exact. In a long list, a number that repeats is written once, as in 0×120."""
    if isinstance(value, tuple) and len(value) > 50:
        runs = ((to_text(part), sum(1 for _ in run)) for part, run in groupby(value))
        return ", ".join(text + f"×{times}" * (times > 1) for text, times in runs)
    if isinstance(value, tuple):
        return ", ".join(map(to_text, value))
    top = str(Decimal(value.numerator))
    return top if value.denominator == 1 else f"{top}/{Decimal(value.denominator)}"


def brief(value: Quality) -> str:
    """As `to_text`, but a long fraction is rounded, and a list of over 50 numbers cut short."""
    if isinstance(value, Fraction) and value.denominator >= 100:
        return f"about {Context(prec=8).divide(Decimal(value.numerator), value.denominator)}"
    parts = to_text(value).split(", ")
    return ", ".join([*parts[:12], "…"] if parts[50:] else parts)


def to_json(value: Quality) -> Any:
    if isinstance(value, tuple):
        return [to_json(part) for part in value]
    if value is None or (isinstance(value, int) and abs(value) < _LONGEST):
        return value
    return to_text(value)
