"""From a cell to the names in it. The catch is that a name may have a comma of its own."""

import functools
import re
from collections import Counter
from itertools import pairwise

from sce_core import Source, name_key

from . import vocabulary
from .table import Column

_PATTERNS = {
    # A comma inside brackets belongs to the name.
    "comma": re.compile(r"[,，、](?![^()]{0,200}\))|\n"),
    "semicolon": re.compile(r"[;；\n]"),
}
_key = functools.lru_cache(maxsize=2**15)(name_key)


def _split(text: str, separator: str) -> list[str]:
    parts = map(str.strip, _PATTERNS[separator].split(text))
    return [part for part in parts if _key(part) not in vocabulary.NOTHING]


def lists(source: Source, column: Column) -> dict[int, list[str]]:
    """The names in each distinct cell of a column of lists."""
    texts = {code: column.table.texts[code] for code in column.counts}
    semicolons = any(";" in text or "；" in text for text in texts.values())
    separator = source.separator or ("semicolon" if semicolons else "comma")
    cells = {code: _split(text, separator) for code, text in texts.items()}
    declared = set(map(name_key, source.candidates))
    if separator == "comma" and any("," in key for key in declared):
        cells = {code: _rejoined(names, declared) for code, names in cells.items()}
    if source.separator:
        return cells
    if separator == "semicolon":
        return _also_at_commas(cells, declared)
    _question_pairs(source, column, cells, declared)
    _question_other_separators(column)
    return cells


def _rejoined(parts: list[str], declared: set[str]) -> list[str]:
    """Put a declared name together again where its commas split it."""
    longest = max(key.count(",") for key in declared) + 1
    names, start = [], 0
    while start < len(parts):
        runs = (parts[start : start + length] for length in range(longest, 1, -1))
        run = next((run for run in runs if _key(",".join(run)) in declared), parts[start:][:1])
        names.append(", ".join(run))
        start += len(run)
    return names


def _also_at_commas(cells: dict[int, list[str]], declared: set[str]) -> dict[int, list[str]]:
    """Where people typed either separator, a comma beside a name known elsewhere is one."""
    typed = {name for names in cells.values() for name in names}
    known = {_key(name) for name in typed if "," not in name} | declared
    pieces = {name: _split(name, "comma") for name in typed if _key(name) not in declared}
    split = {name: parts for name, parts in pieces.items() if known.intersection(map(_key, parts))}
    return {c: [p for name in names for p in split.get(name, [name])] for c, names in cells.items()}


def _question_pairs(
    source: Source, column: Column, cells: dict[int, list[str]], declared: set[str]
) -> None:
    """Two words that are never seen apart may be one name, as in "Lee, Ann"."""
    alone: Counter[str] = Counter()
    together: Counter[tuple[str, str]] = Counter()
    sample = list(cells.items())[:2000]
    for code, names in sample:
        for _ in range(min(column.counts[code], 3)):
            alone.update(names)
            together.update(pairwise(names))
    pairs = [
        (a, b)
        for (a, b), times in together.items()
        if times == alone[a] == alone[b] > 1 and not {_key(a), _key(b)} & declared
    ]
    if not pairs:
        return
    name = ", ".join(pairs[0])
    place = column.first(code for code, names in sample if pairs[0][0] in names)[1]
    message = (
        f"{name!r} could be one name or two. If one, give --candidate {name!r}, and so for "
        "others like it; if two, give --separator comma."
    )
    if len(pairs) > 1 and all(len(names) % 2 == 0 for _, names in sample):
        raise source.error(message, place)
    if alone[pairs[0][0]] > 2:
        source.warn(f"{message} It is read as two.", place)


def _question_other_separators(column: Column) -> None:
    texts = column.table.texts
    joined = [code for code in column.counts if re.search(r"\w ?[|>] ?\w| / ", texts[code])]
    if len(joined) > 1 and not any("," in text for text in column.cells):
        text, place = column.first(joined)
        raise column.table.source.error(
            f"{text[:60]!r} would be one name. Separate names with commas or semicolons, or give "
            "--separator comma if it is one.",
            place,
        )


def choices(source: Source, columns: list[Column]) -> dict[int, list[str]]:
    """The name in each distinct cell of the choice columns, or with a separator the tied names."""
    texts = {code: column.table.texts[code] for column in columns for code in column.counts}
    if source.separator:
        return {code: _split(text, source.separator) for code, text in texts.items()}
    known = set(map(_key, texts.values())) - vocabulary.NOTHING
    for code, text in texts.items():
        for separator in _PATTERNS:
            parts = _split(text, separator)
            if len(parts) > 1 and known.issuperset(map(_key, parts)):
                raise source.error(
                    f"{text[:60]!r} names several candidates. Give --separator {separator} to "
                    "read them as a tie.",
                    next(c for c in columns if code in c.counts).first([code])[1],
                )
    return {code: [text] * (_key(text) in known) for code, text in texts.items()}
