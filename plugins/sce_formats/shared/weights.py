"""A ballot's weight, as people and spreadsheets write numbers."""

import math
import re
from collections.abc import Sequence
from fractions import Fraction

from sce_core import Source, TooLargeError

_MOST_VOTERS = 2**53
_FORMS = r"\d+(\.\d*)?([eE][-+]?\d\d?)?|[1-9]\d{0,2}(,\d{3})+(\.\d*)?|\.\d+|\d+/[1-9]\d*"
_SPACED = re.compile(r"\d{1,3}([ '’\xa0\u202f]\d{3})+([.,]\d+)?")


def parse_weight(source: Source, text: str, place: str) -> int | Fraction:
    """A number that can be read in one way only, or in the way that `--decimal` says."""
    if text.isascii() and text.isdigit() and len(text) < 40:
        return int(text)
    plain = re.sub(r"[^\d.,]", "", text) if _SPACED.fullmatch(text) else text.removeprefix("+")
    marks = [source.decimal] if source.decimal else ["point", "comma"]
    readings = {mark: value for mark in marks if (value := _number(plain, mark)) is not None}
    values = set(readings.values())
    if not values:
        raise source.error(f"The weight {text!r} is not a number of 0 or more.", place)
    option = source.flag("decimal")
    if len(values) > 1:
        raise source.ask(
            f"The weight {text!r} is {float(readings['point']):g} with {option} point and "
            f"{float(readings['comma']):g} with {option} comma. Which is meant?",
            {f"It is {float(value):g}": {"decimal": mark} for mark, value in readings.items()},
            place,
        )
    value = values.pop()
    if value.denominator == 1:
        return int(value)
    if not source.decimal:
        mark = next(iter(readings))
        raise source.ask(
            f"The weight {text!r} is not a whole number of voters. With {option} {mark}, all "
            "weights are scaled up to whole numbers.",
            {f"It is {float(value):g}": {"decimal": mark}},
            place,
        )
    return value


def _number(text: str, mark: str) -> Fraction | None:
    if mark == "comma":
        text = text.translate(str.maketrans(".,", ",."))
    if len(text) > 40:
        return None
    if re.fullmatch(_FORMS, text):
        return Fraction(text.replace(",", ""))
    return None


def made_whole(source: Source, weights: Sequence[int | Fraction]) -> tuple[list[int], list[str]]:
    """The weights times the least number that makes them whole, and a note if that is not 1."""
    scale = 1
    for denominator in {weight.denominator for weight in weights}:
        scale = min(math.lcm(scale, denominator), 2**200)
    counts = [int(weight * scale) for weight in weights]
    if sum(counts) > _MOST_VOTERS:
        raise TooLargeError(
            f"{source.name}: As whole numbers the weights add up to more than 2^53, too large "
            "to handle exactly. Use smaller or rounder weights."
        )
    note = f"Every weight is multiplied by {scale:,} to make it whole, and so is every score."
    return counts, [note] * (scale > 1)
