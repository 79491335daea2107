"""From bytes to text, whatever program saved them."""

import codecs
import re
from itertools import islice, pairwise

from .errors import InputError

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LATIN = ("cp1252", "cp1250", "cp1257")
_OTHERS = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gbk", "cp949", "cp950")
_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][@-\xff]{0,60}")
_PUNCTUATION = "‘’“”„–—…«»€·×´\xa0"


def decode(data: bytes, encoding: str | None) -> tuple[str, str]:
    """The text and, if its encoding had to be guessed, a sentence that says so."""
    chosen = _marked(data) or encoding or _wide(data)
    try:
        text, doubt = data.decode(chosen or "utf-8"), ""
    except UnicodeDecodeError as error:
        if chosen or _mostly_utf8(data):
            before = data[: error.start].decode(chosen or "utf-8", "replace")
            line = len(re.findall(r"\r\n?|\n", before)) + 1
            raise InputError(
                f"Line {line} is not valid {chosen or 'UTF-8'} after {before[-15:]!r}. Retype "
                "that character, or give the file's --encoding."
            ) from None
        text, doubt = _guess(data)
    except (LookupError, ValueError):
        raise InputError(f"--encoding {encoding} is unknown. Try utf-8 or cp1252.") from None
    if text.count("\0", 0, 2000) > max(len(text[:2000]) // 10, 3) or text.startswith("%PDF"):
        raise InputError("It is not a text file. Save it as CSV or xlsx, or give its --format.")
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
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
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
    words = _words(data)
    sample = b" ".join(words[:200])
    foreign = sum(byte > 127 for byte in sample) > sum(65 <= byte < 127 for byte in sample)
    order = [*_likely(sample), *_OTHERS] if foreign else []
    order += sorted(_LATIN, key=lambda name: _oddities(sample.decode(name, "replace")))
    for name in order:
        if (text := _decoded(data, name)) is not None:
            shown = ", ".join(repr(word.decode(name, "replace")) for word in words[:3])
            return text, (
                f"It is not UTF-8, so it is read as the Windows code page {name}, which gives "
                f"{shown}. If that is misspelt, give --encoding, such as cp1250, cp1251 or gbk."
            )
    raise InputError("It is neither UTF-8 nor in a Windows code page. Give its --encoding.")


def _likely(sample: bytes) -> list[str]:
    # A name or two is too little for the library, but Cyrillic shows by its capitals.
    words = sample.decode("cp1251", "replace").split()
    if all(re.fullmatch(r"[А-ЯЁЄІЇҐ]?[а-яёєіїґ]+", word) for word in words):
        return ["cp1251"]
    from charset_normalizer import from_bytes

    return [match.encoding for match in from_bytes(sample, cp_isolation=list(_OTHERS))]


def _oddities(text: str) -> int:
    """Symbols inside words, and capitals after small letters: the signs of a wrong code page."""
    symbols = sum(not (c.isascii() or c.isalpha() or c in _PUNCTUATION) for c in text)
    return symbols + sum(a.islower() and b.isupper() for a, b in pairwise(text))
