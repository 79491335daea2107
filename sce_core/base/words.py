"""Small pieces of wording that messages share."""

import difflib
import re
import shlex
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from .messages import Message, joined


def texts(given: object) -> tuple[str, ...]:
    """One value or many, as text."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        return () if given is None else (str(given),)
    return tuple(map(str, given))


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listing(items: Iterable[str], last: str = "and") -> str:
    *rest, final = list(items) or ["none"]
    return joined([joined(rest, ", "), final], f" {last} ") if rest else final


def some(items: Sequence[str], noun: str, most: int = 12, joint: str = ", ") -> str:
    """A list that is cut short where it would be too long to read."""
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} other {noun}"]
    return listing(items) if joint == ", " else joined(items, joint)


def nearest(name: str, known: Iterable[str], cutoff: float = 0.6) -> str:
    """A sentence that offers the closest known name, or nothing."""
    folded = {option.casefold(): option for option in known}
    # Letters typed in the wrong order are the closest slip, and difflib rates them low.
    swapped = [option for option in folded if sorted(option) == sorted(name.casefold())]
    match = difflib.get_close_matches(name.casefold(), swapped or folded, n=1, cutoff=cutoff)
    return f" Did you mean {folded[match[0]]!r}?" if match else ""


def printable(text: str) -> str:
    """Spell out the characters that would steer a terminal or reorder a line."""
    if text.isprintable():
        return text
    return "".join(ascii(char)[1:-1] if _steers(char) else char for char in text)


def _steers(char: str) -> bool:
    return (
        unicodedata.category(char) in ("Cc", "Cs", "Zl", "Zp")
        or "\u202a" <= char <= "\u202e"
        or "\u2066" <= char <= "\u2069"
    )


def quoted(word: str) -> str:
    """One word of a command, as this system's shell takes it."""
    if sys.platform != "win32":
        return shlex.quote(word)
    if re.fullmatch(r"[\w+=:./\\-]+", word):
        return word
    # Backslashes escape only before a quote. A doubled quote keeps cmd inside the word.
    escaped = re.sub(r'(\\+)(?="|\Z)', r"\1\1", word).replace('"', '""')
    return f'"{escaped}"'


def cause(error: Exception) -> str:
    """Why a file could not be used."""
    if sys.platform == "win32" and isinstance(error, PermissionError):
        return "Access is denied, perhaps because it is open in another program, such as Excel"
    return str(getattr(error, "strerror", None) or error)


def memory(size: float) -> str:
    for unit in ("B", "kB", "MB", "GB", "TB"):
        if size < 999.5:
            return f"{size:.3g} {unit}"
        size /= 1000
    return "over 1000 TB"


def lacks_memory(needed: float, allowed: float) -> str:
    amount = f"about {memory(needed)}" if needed < 999e12 else "over 1000 TB"
    words = "needs {needed} of memory, and {allowed} is allowed{@memory_limit:aside}"
    return Message("lacks-memory", words, needed=amount, allowed=memory(allowed))


def duration(seconds: float) -> str:
    if seconds < 0.9995:
        return f"{max(seconds * 1000, 0.1):.3g} ms"
    for unit, length, most in (
        ("s", 1, 120),
        ("min", 60, 120),
        ("h", 3600, 48),
        ("days", 86400, 366),
    ):
        if seconds < length * most:
            return f"{seconds / length:.3g} {unit}"
    return "over a year"


def runs_of(terms: Iterable[int]) -> Iterator[range]:
    """Rising terms, joined into runs."""
    run = range(0)
    for term in terms:
        if run and term != run.stop:
            yield run
            run = range(0)
        run = range(run.start if run else term, term + 1)
    if run:
        yield run
