"""From bytes to text, whatever program saved them."""

import codecs
import re
from collections.abc import Iterator
from itertools import islice

from . import code_pages
from .errors import InputError
from .messages import Message

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][@-\xff]{0,60}")


class Undecided(Exception):
    """Several code pages fit. `spellings` maps some words to the one that gives them."""

    def __init__(self, spellings: dict[str, str]) -> None:
        self.spellings = spellings


def decode(data: bytes, encoding: str | None) -> tuple[str, str]:
    """The text and, if its encoding was guessed, a sentence that the option's name completes."""
    chosen = _marked(data) or encoding or _wide(data)
    try:
        text = data.decode(chosen or "utf-8")
        doubt = ""
    except UnicodeDecodeError as error:
        if chosen or _mostly_utf8(data):
            before = data[: error.start].decode(chosen or "utf-8", "replace")
            line = len(re.findall(r"\r\n?|\n", before)) + 1
            words = (
                "Line {line} is not valid {page} after {before!r}. Retype that character, or give "
                "the file's {@encoding}."
            )
            facts = {"line": line, "page": chosen or "UTF-8", "before": before[-15:]}
            raise InputError(Message("undecodable", words, **facts)) from None
        text, doubt = _guess(data)
    except (LookupError, ValueError):
        words = "{@encoding} {page} is unknown. Try utf-8 or cp1252."
        raise InputError(Message("unknown-encoding", words, page=encoding)) from None
    if text.count("\0", 0, 2000) > max(len(text[:2000]) // 10, 3) or text.startswith("%PDF"):
        words = "It is not a text file. Save it as CSV or xlsx, or give its {@format}."
        raise InputError(Message("not-text", words))
    # Files joined end to end keep their marks, and DOS tools end a file with Ctrl-Z.
    return text.replace("\ufeff", "").rstrip("\x1a\0"), doubt


def is_unicode(data: bytes) -> bool:
    """Can these bytes be read without knowing a code page?"""
    try:
        data.decode(_marked(data) or _wide(data) or "utf-8")
    except UnicodeDecodeError:
        return False
    return True


def _marked(data: bytes) -> str | None:
    return next((name for mark, name in _MARKS if data.startswith(mark)), None)


def _wide(data: bytes) -> str | None:
    """UTF-16 without a mark shows by the zero half of each ASCII character."""
    even = data[:2000:2].count(0)
    odd = data[1:2000:2].count(0)
    if max(even, odd) > max(len(data[:2000]) // 8, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _words(data: bytes) -> list[bytes]:
    """A sample of the words that are not ASCII."""
    lines = (line for line in data.splitlines() if not line.isascii())
    return list(dict.fromkeys(word for line in islice(lines, 500) for word in _WORD.findall(line)))


def _mostly_utf8(data: bytes) -> bool:
    """Is this UTF-8 with stray bytes? A code page would then garble all the rest."""
    words = _words(data)
    return 2 * sum(_decoded(word, "utf-8") is not None for word in words) >= len(words)


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _guess(data: bytes) -> tuple[str, str]:
    words = _words(data)[:200]
    (fewest, best), (next_fewest, _) = islice(_readings(data, words), 2)
    # Most files are in cp1252, so it is taken unless another does better.
    if (fewest == next_fewest and best != "cp1252") or 2 * fewest > len(words) + 1:
        raise Undecided(_spellings(words, [page for _, page in _readings(data, words)]))
    shown = ", ".join(repr(word.decode(best, "replace")) for word in words[:3])
    return data.decode(best), (
        f"It is not UTF-8, so it is read as the code page {best}, which gives "
        f"{shown}. If that is misspelt, give"
    )


def _readings(data: bytes, words: list[bytes]) -> Iterator[tuple[float, str]]:
    """The code pages that can read the file, best first, and one of those that spell alike."""
    seen = set()
    for faults, page in code_pages.ranked(words):
        spelt = " ".join(word.decode(page, "replace") for word in words)
        if spelt not in seen and _decoded(data, page) is not None:
            seen.add(spelt)
            yield faults, page


def _spellings(words: list[bytes], pages: list[str]) -> dict[str, str]:
    """The first words in each code page, with enough further ones to tell the pages apart."""
    found: dict[str, str] = {}
    for page in pages:
        spelt = [word.decode(page, "replace") for word in words]
        shown = ", ".join(spelt[:3])
        if twin := found.get(shown):
            differing = (
                s for s, w in zip(spelt, words, strict=True) if s != w.decode(twin, "replace")
            )
            shown += f", {next(differing)}"
        found.setdefault(shown, page)
    return found
