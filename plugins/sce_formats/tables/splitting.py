"""From a cell to the names in it."""

import functools
import re
from collections import Counter
from collections.abc import Iterable
from itertools import islice

from sce_core import name_key

from . import commas, words
from .commas import Cells
from .table import Choices, Column, first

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
_JOINS = re.compile(r"(?:^| )(?:and|und|et|och) | [-–] |(?<=[\w.)]) ?[&+/|=] ?(?=\w)")
_BULLET = re.compile(r"^[-•*] +(?=\w)", re.MULTILINE)
# What stands in brackets or quotes belongs to the name.
_BRACKETS = ("()", "[]", "{}", "（）", "【】", "「」", "《》", "«»", "“”")
_ENCLOSED = "|".join(
    [rf"\{a}[^\{a}\{b}\n]{{0,200}}\{b}" for a, b in map(tuple, _BRACKETS)]
    + [r'(?<![^ ,;\[{])"[^"\n]{0,200}"']
)
_OPENS = re.compile(f'["{re.escape("".join(pair[0] for pair in _BRACKETS))}]')
_SAMPLE = 2000
_key = functools.lru_cache(maxsize=2**15)(name_key)


@functools.cache
def _patterns(separator: str) -> tuple[re.Pattern[str], re.Pattern[str]]:
    marks = _SEPARATORS[separator]
    return re.compile(f"[{marks}]"), re.compile(f"(?:{_ENCLOSED}|[^{marks}])+")


def _broken(text: str, marks: re.Pattern[str]) -> str:
    """With a line break for each of the marks that is not enclosed."""
    return re.sub(f"({_ENCLOSED})|{marks.pattern}", lambda match: match[1] or "\n", text)


def _split(text: str, separator: str) -> list[str]:
    simple, careful = _patterns(separator)
    if separator == "arrow" and _ARROWS.search(text):
        text = _broken(text, _ARROWS)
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
        return [a or b for a, b in quoted] or _split(text[1:-1], separator)
    parts = (part.strip() for part in careful.findall(text))
    return [part[1:-1] if re.fullmatch(r'"[^"]+"', part) else part for part in parts if part]


def lists(columns: list[Column], declared: Iterable[str]) -> Cells:
    """The names in each distinct cell. Those that are `declared` are kept whole."""
    table = columns[0].table
    texts = {code: table.texts[code] for column in columns for code in column.counts}
    known = set(map(name_key, declared))
    given = table.source.separator
    separator = given or _separator(columns, texts, known)
    cells = {code: _split(text, separator) for code, text in texts.items()}
    if "," in _SEPARATORS[separator] and any("," in key for key in known):
        cells = {code: commas.rejoined(names, known) for code, names in cells.items()}
    if given == "any":
        cells = {c: [p for name in own for p in _unjoined(name, known)] for c, own in cells.items()}
        run = _run_together(cells, known)
        return {c: [p for name in own for p in run.get(name, [name])] for c, own in cells.items()}
    if given:
        return cells
    if separator == "semicolon":
        cells = _also_at_commas(cells, known)
    elif separator != "line":
        cells = commas.with_suffixes(cells, known)
        commas.question_pairs(columns, cells, known)
        if other := _other_separator(columns, cells, known):
            return {code: _split(text, other) for code, text in texts.items()}
    _question_joined(columns, cells, known)
    return cells


def _separator(columns: list[Column], texts: dict[int, str], known: set[str]) -> str:
    """Semicolons or line breaks part the names if there are any, as names have commas."""
    marked = [code for code, text in texts.items() if ";" in text or "；" in text]
    if not marked:
        lines = [text for text in islice(texts.values(), _SAMPLE) if "\n" in text]
        pairs = lines and all(line.count(",") == 1 for text in lines for line in text.split("\n"))
        return "line" if pairs and not any(",\n" in text for text in lines) else "comma"
    sample = list(islice(texts.values(), _SAMPLE))
    parted = {name for text in sample if ";" in text for name in _split(text, "semicolon")}
    whole = known | {_key(name) for name in (*parted, *sample) if "," not in name}
    # The cells with commas that nothing else accounts for.
    rest = [
        _split(t, "comma")
        for t in sample
        if ";" not in t and t not in parted and _key(t) not in known
    ]
    rest = [parts for parts in rest if len(parts) > 1 and whole.isdisjoint(map(_key, parts))]
    if len(marked) > len(rest) or all(text.endswith(";") for text in sample):
        return "semicolon"
    starts, ends = {parts[0] for parts in rest}, {name for parts in rest for name in parts[1:]}
    if starts & ends:
        return "both"
    if any("," in texts[code] for code in marked) and all(len(parts) == 2 for parts in rest):
        return "semicolon"
    name = ", ".join(rest[0])
    raise columns[0].table.source.ask(
        f"Names are parted by a semicolon here, so {name!r} could be one name or several.",
        {
            f"{name!r} is several names": {"separator": "both"},
            f"{name!r} is one name": {"separator": "semicolon"},
            "The semicolon is part of a name": {"separator": "comma"},
        },
        first(columns, marked)[2],
    )


def _also_at_commas(cells: Cells, declared: set[str]) -> Cells:
    """Where people typed either separator, a comma beside a name known elsewhere is one."""
    typed = {name for names in cells.values() for name in names}
    known = {_key(name) for name in typed if "," not in name} | declared
    pieces = {name: _split(name, "comma") for name in typed if _key(name) not in declared}
    split = {name: parts for name, parts in pieces.items() if known.intersection(map(_key, parts))}
    return {c: [p for name in names for p in split.get(name, [name])] for c, names in cells.items()}


def _other_separator(columns: list[Column], cells: Cells, declared: set[str]) -> str | None:
    """With no comma anywhere, something else may part the names."""
    if any(len(names) > 1 for names in islice(cells.values(), _SAMPLE)):
        return None
    sample = {c: names[0] for c, names in islice(cells.items(), _SAMPLE) if names}
    whole = set(map(_key, sample.values()))
    for separator, sign in (
        ("bar", r"\S ?\| ?\S"),
        ("arrow", r"\S ?[>→] ?[^\s\d]|\d ?> ?\d"),
        ("slash", r"\w ?/ ?\w"),
        ("space", " "),
    ):
        joined = {
            code: _split(text, separator)
            for code, text in sample.items()
            if re.search(sign, text) and _key(text) not in declared and not words.is_nothing(text)
        }
        starts = {parts[0] for parts in joined.values()}
        ends = {part for parts in joined.values() for part in parts[1:]}
        if separator == "space":
            _question_joined(columns, cells, declared)
        if separator in ("slash", "space"):
            loose = " / " in "".join(sample.values()) and separator == "slash"
            known = sum(whole.issuperset(map(_key, parts)) for parts in joined.values())
            if not (loose or known or 2 * len(starts & ends) >= max(len(starts), 3)):
                continue
        elif starts & ends or not whole.isdisjoint(map(_key, ends)):
            # The parts of one name, as in "Food > Pizza", would keep their places.
            return separator
        if len(joined) > 1:
            _, text, place = first(columns, joined)
            raise columns[0].table.source.ask(
                f"{text[:60]!r} would be one name.",
                {"It is several": {"separator": separator}, "It is one": {"separator": "comma"}},
                place,
            )
    return None


def _unjoined(name: str, declared: set[str]) -> list[str]:
    """The names in "Ann and Bo" or "Ann/Bo"."""
    if _key(name) in declared or words.is_nothing(name) or not _JOINS.search(name):
        return [name]
    return _split(_broken(name, _JOINS), "line")


def _run_together(cells: Cells, declared: set[str]) -> dict[str, list[str]]:
    """The names such as "Ann Bo" or "Ann. Bo" that one list has, where others have Ann and Bo."""
    sample = list(islice(cells.values(), _SAMPLE))
    uses = Counter(_key(name) for own in sample for name in own)
    listed = {_key(name) for own in sample if own[1:] for name in own}
    found = {}
    for name in {name for own in sample for name in own if uses[_key(name)] == 1}:
        for gap in re.finditer(r"\. ?| ", name[:200]) if _key(name) not in declared else ():
            parts = [name[: gap.start()], name[gap.end() :]]
            if all(_key(part) in uses for part in parts) and listed.intersection(map(_key, parts)):
                found[name] = parts
    return found


def _question_joined(columns: list[Column], cells: Cells, declared: set[str]) -> None:
    """People who type a list join names in any way. "Fish and chips" has no part that recurs."""
    if columns[0].table.source.role == "roster":
        return
    names = sorted({name for own in islice(cells.values(), _SAMPLE) for name in own})
    joined = {name: parts for name in names if (parts := _unjoined(name, declared)) != [name]}
    joined |= sorted(_run_together(cells, declared).items())
    ends = {_key(part) for parts in joined.values() for part in parts[1:]}
    known = {_key(name) for name in names if name not in joined} | declared
    known |= ends.intersection(_key(parts[0]) for parts in joined.values() if parts)

    uses = Counter(name for own in islice(cells.values(), _SAMPLE) for name in own)

    def recurs(name: str, parts: list[str]) -> bool:
        found = [_key(part) in known for part in parts]
        # "Health & Safety" beside "Health" is one option if it comes in several lists.
        typed = uses[name] == 1 and any(found) and all(part[0].isupper() for part in parts)
        return all(found) or typed or len(parts) == 1

    if doubtful := [name for name, parts in joined.items() if parts and recurs(name, parts)][:50]:
        choices: Choices = {
            "It is several": {"separator": "any"},
            "It is one": {"candidates": doubtful},
        }
        place = first(columns, [code for code, own in cells.items() if doubtful[0] in own])[2]
        raise columns[0].table.source.ask(
            f"{doubtful[0][:60]!r} would be one name.", choices, place
        )


def choices(columns: list[Column]) -> Cells:
    """The name in each distinct cell of the choice columns, or with a separator the tied names."""
    table = columns[0].table
    texts = {code: table.texts[code] for column in columns for code in column.counts}
    if table.source.separator:
        return lists(columns, table.source.candidates)
    known = set(map(_key, texts.values())) - words.NOTHING
    for code, text in texts.items():
        for separator in ("comma", "semicolon", "bar", "any"):
            parts = _unjoined(text, set()) if separator == "any" else _split(text, separator)
            if len(parts) > 1 and known.issuperset(map(_key, parts)):
                raise table.source.ask(
                    f"{text[:60]!r} names several candidates.",
                    {
                        "They are tied": {"separator": separator},
                        "It is one name": {"separator": "line"},
                    },
                    first(columns, [code])[2],
                )
    return {code: [text] for code, text in texts.items()}
