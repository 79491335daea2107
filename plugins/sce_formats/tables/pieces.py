"""From a cell to the pieces in it, at a separator that is known. Nothing here is guessed."""

import functools
import re
from collections.abc import Iterable

from sce_core import name_key

from .table import Column

Cells = dict[int, list[str]]

_SEPARATORS = {
    "comma": ",，、\n",
    "semicolon": ";；\n",
    "both": ",，、;；\n",
    "bar": "|\n",
    "slash": "/\n",
    "arrow": ">\n",
    "space": " \n",
    "line": "\n",
    "any": ",，、;；\n",
}
_ARROWS = re.compile(r"--?>|=>|→")
_BULLET = re.compile(r"^[-•*] +(?=\w)", re.MULTILINE)
# What stands in brackets or quotes belongs to the name.
_BRACKETS = ("()", "[]", "{}", "（）", "【】", "「」", "《》", "«»", "“”")
_ENCLOSED = "|".join(
    [rf"\{a}[^\{a}\{b}\n]{{0,200}}\{b}" for a, b in map(tuple, _BRACKETS)]
    + [r'(?<![^ ,;\[{])"[^"\n]{0,200}"']
)
_OPENS = re.compile(f'["{re.escape("".join(pair[0] for pair in _BRACKETS))}]')


@functools.cache
def _patterns(separator: str) -> tuple[re.Pattern[str], re.Pattern[str]]:
    marks = _SEPARATORS[separator]
    return re.compile(f"[{marks}]"), re.compile(f"(?:{_ENCLOSED}|[^{marks}])+")


def broken(text: str, marks: re.Pattern[str]) -> str:
    """With a line break for each of the marks that is not enclosed."""
    return re.sub(f"({_ENCLOSED})|{marks.pattern}", lambda match: match[1] or "\n", text)


def split(text: str, separator: str) -> list[str]:
    simple, careful = _patterns(separator)
    if separator == "arrow" and _ARROWS.search(text):
        text = broken(text, _ARROWS)
    if text[:1] in "-•*":
        text = _BULLET.sub("", text)
    elif ";#" in text and text.count("#") == text.count(";"):
        # SharePoint parts its choices with both signs.
        text = text.replace(";#", ";")
    if not _OPENS.search(text):
        return [part for part in map(str.strip, simple.split(text)) if part]
    # A program writes a list as ["Ann", "Bo"], ('Ann', 'Bo') or {Ann,Bo}.
    if text in ("()", "set()"):
        return []
    if re.fullmatch(r"""\[[^\[\]]*\]|\{[^{}]*\}|\(["'].*["'],?\)""", text):
        every = text[1] in "\"'" and text[:2] != '{"'
        quoted = re.findall(r""""([^"]*)"|'([^']*)'""", text) if every else []
        return [a or b for a, b in quoted] or split(text[1:-1], separator)
    parts = (part.strip() for part in careful.findall(text))
    return [part[1:-1] if re.fullmatch(r'"[^"]+"', part) else part for part in parts if part]


def of(columns: list[Column], separator: str | None, whole: Iterable[str] = ()) -> Cells:
    """The pieces of each distinct cell. Commas do not part a name that is known as a `whole`."""
    table = columns[0].table
    texts = table.texts
    codes = dict.fromkeys(code for column in columns for code in column.counts)
    if separator is None:
        return {code: [texts[code]] for code in codes}
    known = table.pieces.setdefault(separator, {})
    known |= {code: split(texts[code], separator) for code in codes if code not in known}
    found = {code: known[code] for code in codes}
    if "," in _SEPARATORS[separator] and (long := {name_key(n) for n in whole if "," in n}):
        most = max(key.count(",") for key in long) + 1
        found = {code: _rejoined(parts, long, most) for code, parts in found.items()}
    # So any cell can be read, by saying in a reading what it means as a whole.
    return found | {code: [texts[code]] for code in codes if texts[code] in table.told.words}


def _rejoined(parts: list[str], whole: set[str], most: int) -> list[str]:
    names, start = [], 0
    while start < len(parts):
        runs = (parts[start : start + length] for length in range(most, 1, -1))
        run = next((run for run in runs if name_key(",".join(run)) in whole), parts[start:][:1])
        names.append(", ".join(run))
        start += len(run)
    return names


def tie(piece: str) -> list[str]:
    """The names at one place of a ranking with arrows, as in "Bo = Cy"."""
    return re.split(r"(?<=\S) *= *(?=\S)", piece) if "=" in piece else [piece]


def untied(cells: Cells) -> Cells:
    return {code: [name for piece in own for name in tie(piece)] for code, own in cells.items()}
