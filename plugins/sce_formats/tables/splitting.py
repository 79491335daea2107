"""Proposes what parts the names in a cell."""

import functools
import re
from collections import Counter
from collections.abc import Mapping
from itertools import islice
from typing import NamedTuple

from sce_core import name_key

from . import commas, pieces, words
from .pieces import Cells, broken, split
from .table import Choices, Column, first

_JOINS = re.compile(r"(?:^| )(?:and|und|et|och) | [-–] |(?<=[\w.)]) ?[&+/|=] ?(?=\w)")
_SAMPLE = 2000
_key = functools.lru_cache(maxsize=2**15)(name_key)


class Parting(NamedTuple):
    """The pieces of each cell at a separator, or at none, and those that hold several names."""

    separator: str | None
    cells: Cells
    several: Mapping[str, list[str]] = {}

    def parted(self) -> Cells:
        if not self.several:
            return self.cells
        get = self.several.get
        return {c: [p for name in own for p in get(name, [name])] for c, own in self.cells.items()}


def lists(columns: list[Column]) -> Parting:
    """Names that are known are kept whole."""
    table = columns[0].table
    texts = {code: table.texts[code] for column in columns for code in column.counts}
    several = {word: list(to) for word, to in table.told.words.items() if not isinstance(to, str)}
    known = table.known | {key for key in map(name_key, table.told.words) if "," in key}
    given = table.source.separator
    separator = given or _separator(columns, texts, known)
    found = Parting(separator, pieces.of(columns, separator, known), several)
    if given == "any":
        several |= {name: _unjoined(name, known) for name in _all(found.cells)}
        run = _run_together(found.parted(), known)
        several = {name: [p for n in own for p in run.get(n, [n])] for name, own in several.items()}
        return found._replace(several={n: own for n, own in several.items() if own != [n]})
    if separator == "semicolon" and (not given or table.told.names):
        several |= _also_at_commas(_all(found.cells), known)
    if given:
        return found
    if separator not in ("semicolon", "line"):
        found = found._replace(cells=commas.with_suffixes(found.cells, known))
        commas.question_pairs(columns, found.cells, known)
        if other := _other_separator(columns, found.cells, known):
            return Parting(other, pieces.of(columns, other))
    _question_joined(columns, found.parted(), known)
    return found


def _all(cells: Cells) -> set[str]:
    return set().union(*cells.values())


def _separator(columns: list[Column], texts: dict[int, str], known: set[str]) -> str:
    """Semicolons or line breaks part the names if there are any, as names have commas."""
    marked = [code for code, text in texts.items() if ";" in text or "；" in text]
    if not marked:
        lines = [text for text in islice(texts.values(), _SAMPLE) if "\n" in text]
        pairs = lines and all(line.count(",") == 1 for text in lines for line in text.split("\n"))
        return "line" if pairs and not any(",\n" in text for text in lines) else "comma"
    sample = list(islice(texts.values(), _SAMPLE))
    parted = {name for text in sample if ";" in text for name in split(text, "semicolon")}
    whole = known | {_key(name) for name in (*parted, *sample) if "," not in name}
    # The cells with commas that nothing else accounts for.
    rest = [
        split(t, "comma")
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


def _also_at_commas(typed: set[str], declared: set[str]) -> dict[str, list[str]]:
    """Where people typed either separator, a comma beside a name known elsewhere is one."""
    known = {_key(name) for name in typed if "," not in name} | declared
    parted = {name: split(name, "comma") for name in typed if _key(name) not in declared}
    return {
        n: own for n, own in parted.items() if own != [n] and known.intersection(map(_key, own))
    }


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
            code: split(text, separator)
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
    return split(broken(name, _JOINS), "line")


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


def choices(columns: list[Column]) -> Parting:
    """The name in each distinct cell of the choice columns, or with a separator the tied names."""
    table = columns[0].table
    texts = {code: table.texts[code] for column in columns for code in column.counts}
    if table.source.separator:
        return lists(columns)
    known = set(map(_key, texts.values())) - words.NOTHING
    for code, text in texts.items():
        for separator in ("comma", "semicolon", "bar", "any"):
            parts = _unjoined(text, set()) if separator == "any" else split(text, separator)
            if len(parts) > 1 and known.issuperset(map(_key, parts)):
                raise table.source.ask(
                    f"{text[:60]!r} names several candidates.",
                    {
                        "They are tied": {"separator": separator},
                        "It is one name": {"separator": "line"},
                    },
                    first(columns, [code])[2],
                )
    return Parting(None, pieces.of(columns, None))
