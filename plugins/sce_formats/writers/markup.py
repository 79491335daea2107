"""Names and numbers as HTML. A name is always text, whatever it holds."""

import html
import re
from collections.abc import Callable
from fractions import Fraction

from sce_core import Number, Report, Words

# Controls, and the marks that would reorder the text around a name.
_STEERING = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069]")
# Tags, and the elements that hold no prose, or else a piece of prose.
_PIECES = re.compile(r"<(bdi|code|style|title)\b.*?</\1>|<[^>]*>|(?P<prose>[^<]+)", re.DOTALL)


def spelt_out(text: str) -> str:
    return _STEERING.sub(lambda char: ascii(char[0])[1:-1], text)


def escaped(text: str) -> str:
    return html.escape(spelt_out(text))


def nouns(report: Report) -> Words:
    return Words.parse(report.result.words or "member,term")


def reworded(page: str, say: Callable[[str], str]) -> str:
    def piece(found: re.Match[str]) -> str:
        return html.escape(say(html.unescape(found[0]))) if found["prose"] else found[0]

    return _PIECES.sub(piece, page)


def named(text: str) -> str:
    return f"<bdi>{escaped(text)}</bdi>"


def percent(share: Fraction) -> str:
    """Rounded, but never to 0% or 100% unless that is exact."""
    tenths = round(share * 1000)
    if 0 < share < 1 and tenths in (0, 1000):
        return "over 99.9%" if tenths else "under 0.1%"
    return f"{tenths / 10:g}%"


def figure(value: Number) -> str:
    hundredths = round(value * 100)
    decimals = f".{hundredths % 100:02}".rstrip("0").rstrip(".")
    return f"{hundredths // 100:,}{decimals}"
