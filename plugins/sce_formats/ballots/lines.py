"""The lines of a text format, less what a trip through a spreadsheet adds."""

import re
import unicodedata

from sce_core import Source

Line = tuple[int, str]

_PADDING = ",;\t \xa0"
_QUOTED = re.compile(r'"((?:[^"]|"")*+)"')


def trimmed(source: Source) -> list[Line]:
    """The lines that hold something, with their numbers, and without empty cells at the ends."""
    stripped = (line.strip(_PADDING) for line in source.text().split("\n"))
    return [(n, line) for n, line in enumerate(stripped, 1) if line]


def numbered(source: Source) -> list[Line]:
    """The same, and without the quotes round a whole line."""
    return [(n, unquoted(line)) for n, line in trimmed(source)]


def spelling(name: str) -> str:
    """A name in one Unicode form and spacing, for the formats in which letter case matters."""
    return " ".join(unicodedata.normalize("NFC", name).split())


def unquoted(text: str) -> str:
    """The content of one quoted CSV field, or else `text` itself."""
    match = _QUOTED.fullmatch(text) if text.startswith('"') else None
    return match[1].replace('""', '"') if match else text
