"""From a cell to the names in it. The catch is that a name may have a comma of its own."""

import functools
import re
from collections import Counter
from collections.abc import Iterable
from itertools import islice, pairwise

from sce_core import name_key

from . import calendar, words
from .table import Choices, Column, first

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
}
# What stands in brackets or quotes belongs to the name.
_ENCLOSED = r'\([^()\n]{0,200}\)|\[[^\[\]\n]{0,200}\]|(?<![^ ,;\[])"[^"\n]{0,200}"'
_SUFFIX = re.compile(r"(jr|sr|ii|iii|iv|phd|msc|bsc|mba|md|esq|inc|ltd|llc|gmbh)")
_SAMPLE = 2000
_key = functools.lru_cache(maxsize=2**15)(name_key)


@functools.cache
def _patterns(separator: str) -> tuple[re.Pattern[str], re.Pattern[str]]:
    marks = _SEPARATORS[separator]
    return re.compile(f"[{marks}]"), re.compile(f"(?:{_ENCLOSED}|[^{marks}])+")


def _split(text: str, separator: str) -> list[str]:
    simple, careful = _patterns(separator)
    if "(" not in text and "[" not in text and '"' not in text:
        return [part for part in map(str.strip, simple.split(text)) if part]
    # A program writes a list as ["Ann", "Bo"].
    if re.fullmatch(r"\[[^\[\]]*\]", text):
        quoted = re.findall(r""""([^"]*)"|'([^']*)'""", text) if text[1] in "\"'" else []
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
        cells = {code: _rejoined(names, known) for code, names in cells.items()}
    if given:
        return cells
    if separator == "semicolon":
        return _also_at_commas(cells, known)
    if separator != "line":
        cells = _with_suffixes(cells, known)
        _question_pairs(columns, cells, known)
        _question_others(columns, cells, known)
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


def _with_suffixes(cells: Cells, declared: set[str]) -> Cells:
    """Join "Ann, PhD" and "Mon, 5 Oct, 2026" again, whose second parts never start a cell."""
    starts = {names[0] for names in cells.values() if names}
    later = set().union(*cells.values()) - starts
    dated = any(
        calendar.is_date(name) and not re.match(r"\d+(:|$)", name) for name in islice(starts, 50)
    )
    tails = {name for name in later if _SUFFIX.fullmatch(_key(name).replace(".", ""))}
    if dated:
        tails |= {name for name in later if re.fullmatch(r"20\d\d|\d\d?:\d\d.*", name)}
        if all(calendar.weekday(name) is not None for name in starts if not words.is_nothing(name)):
            tails |= {
                n for n in later if re.search(r"\d", n) and calendar.weekday(n.split()[0]) is None
            }
    tails = {name for name in tails if _key(name) not in declared}
    if not tails:
        return cells
    joined: Cells = {}
    for code, parts in cells.items():
        names = joined[code] = []
        for part in parts:
            names.append(f"{names.pop()}, {part}" if part in tails else part)
    return joined


def _also_at_commas(cells: Cells, declared: set[str]) -> Cells:
    """Where people typed either separator, a comma beside a name known elsewhere is one."""
    typed = {name for names in cells.values() for name in names}
    known = {_key(name) for name in typed if "," not in name} | declared
    pieces = {name: _split(name, "comma") for name in typed if _key(name) not in declared}
    split = {name: parts for name, parts in pieces.items() if known.intersection(map(_key, parts))}
    return {c: [p for name in names for p in split.get(name, [name])] for c, names in cells.items()}


def _question_pairs(columns: list[Column], cells: Cells, declared: set[str]) -> None:
    """Parts that are never seen apart may be one name, as in "Lee, Ann"."""
    counts: Counter[int] = Counter()
    for column in columns:
        counts.update(dict(islice(column.counts.items(), _SAMPLE)))
    sample = {
        code: [
            name
            for name in cells[code]
            if _key(name) not in declared and not words.is_nothing(name)
        ]
        for code in counts
    }
    alone: Counter[str] = Counter()
    together: Counter[tuple[str, str]] = Counter()
    for code, names in sample.items():
        for _ in range(min(counts[code], 3)):
            alone.update(names)
            together.update(pairwise(names))
    texts = columns[0].table.texts
    fixed = [(a, b) for (a, b), times in together.items() if times == alone[a] == alone[b]]
    pairs = [(a, b) for a, b in fixed if alone[a] > 1]
    # An answer that always stands alone, such as "None of these", is no half of a name.
    paired = {name for pair in together for name in pair}
    doubtful = _in_twos([own for own in sample.values() if paired.issuperset(own)], len(pairs))
    varied = Counter(pair for own in sample.values() for pair in pairwise(own))
    if not doubtful and len(apart := [pair for pair in pairs if varied[pair] > 2]) > 1:
        doubtful = apart
    if not doubtful:
        tight = any(re.search(r",\S", texts[code]) for code in sample)
        loose = (
            [(a, b) for a, b in fixed if any(f"{a}, {b}" in texts[code] for code in sample)]
            if tight and len(fixed) < 50
            else []
        )
        others = [name for name in alone if not any(name in pair for pair in fixed[:50])]
        spaced = len(others) > 1 and all(" " in name for name in others)
        capitals = bool(others) and all(name[0].isupper() for name in others)
        doubtful = [
            (a, b)
            for a, b in fixed
            if (capitals and a[0].isupper() and b[0].islower())
            or (spaced and " " not in a + b)
            or ((a, b) in loose and alone[a] > 1)
        ]
    if not (doubtful or pairs):
        return
    names = [", ".join(run) for run in _runs(doubtful or pairs, fixed if len(fixed) < 200 else [])]
    _, _, place = first(
        columns, [c for c, parts in sample.items() if (doubtful or pairs)[0][0] in parts]
    )
    table = columns[0].table
    option = "terms" if table.source.role == "roster" else "candidates"
    if doubtful:
        choices: Choices = {
            f"{names[0]!r} is one name": {option: names},
            "Every comma parts two names": {"separator": "comma"},
        }
        raise table.source.ask(f"{names[0]!r} could be one name or two.", choices, place)
    if alone[pairs[0][0]] > 2 and option == "candidates":
        table.warn(
            f"{names[0]!r} could be one name or two, and is read as two. If one, give --candidate "
            f"{names[0]!r}; if two, --separator comma says so.",
            place,
        )


def _in_twos(cells: list[list[str]], repeated: int) -> list[tuple[str, str]]:
    """The pairs, if every cell is made of pairs whose halves never change places."""
    if any(len(names) % 2 for names in cells):
        return []
    pairs = list(
        dict.fromkeys(p for names in cells for p in zip(names[::2], names[1::2], strict=True))
    )
    heads, tails = {a for a, _ in pairs}, {b for _, b in pairs}
    several = (
        any(len(names) > 2 for names in cells) and len(pairs) <= max(len(heads), len(tails)) + 1
    )
    return pairs if len(pairs) > 1 and not heads & tails and (several or repeated > 1) else []


def _runs(pairs: list[tuple[str, str]], fixed: list[tuple[str, str]]) -> list[list[str]]:
    """A name may have several commas: "Parks, trees, lakes"."""
    after = {a: b for a, b in fixed if b[0].islower()}
    runs = [list(pair) for pair in pairs]
    for run in runs:
        while run[-1] in after and after[run[-1]] not in run:
            run.append(after[run[-1]])
    return runs


def _question_others(columns: list[Column], cells: Cells, declared: set[str]) -> None:
    """With no comma anywhere, something else may part the names."""
    sample = {c: names[0] for c, names in islice(cells.items(), _SAMPLE) if len(names) == 1}
    if any(len(names) > 1 for names in islice(cells.values(), _SAMPLE)):
        return
    whole = set(map(_key, sample.values()))
    for separator, sign in (
        ("bar", r"\w ?\| ?\w"),
        ("arrow", r"\w ?> ?\w"),
        ("slash", r"\w ?/ ?\w"),
        ("space", " "),
    ):
        joined = {
            c: _split(t, separator)
            for c, t in sample.items()
            if re.search(sign, t) and _key(t) not in declared
        }
        joined = {
            code: parts for code, parts in joined.items() if not words.is_nothing(sample[code])
        }
        if separator in ("slash", "space"):
            starts = {parts[0] for parts in joined.values()}
            ends = {part for parts in joined.values() for part in parts[1:]}
            loose = " / " in "".join(sample.values()) and separator == "slash"
            known = sum(whole.issuperset(map(_key, parts)) for parts in joined.values())
            if not (loose or known or 2 * len(starts & ends) >= max(len(starts), 3)):
                continue
        if len(joined) > 1:
            _, text, place = first(columns, joined)
            raise columns[0].table.source.ask(
                f"{text[:60]!r} would be one name.",
                {"It is several": {"separator": separator}, "It is one": {"separator": "comma"}},
                place,
            )


def choices(columns: list[Column]) -> Cells:
    """The name in each distinct cell of the choice columns, or with a separator the tied names."""
    table = columns[0].table
    texts = {code: table.texts[code] for column in columns for code in column.counts}
    if table.source.separator:
        return {code: _split(text, table.source.separator) for code, text in texts.items()}
    known = set(map(_key, texts.values())) - words.NOTHING
    for code, text in texts.items():
        for separator in ("comma", "semicolon", "bar"):
            parts = _split(text, separator)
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
