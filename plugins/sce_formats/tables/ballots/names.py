"""Proposes the names that stand in the cells, and a meaning for each other text there."""

import difflib
import re
from collections import Counter, defaultdict
from itertools import chain

import attrs
import numpy as np

from sce_core import Reading, name_key

from .. import pieces, splitting, words
from ..cast import Cast, with_words
from ..pieces import Cells
from ..table import Choices, Column, first, some
from . import nobody

NUMBERED = re.compile(r"(\d{1,3})[.):] ?(\D.*)")


def proposed(cast: Cast, reading: Reading) -> Reading:
    columns = cast.having("names", "ranking", "choice", "name")
    table = cast.table
    if cast.having("name"):
        parting = splitting.Parting(None, pieces.of(columns, None))
    elif cast.having("choice") or (len(columns) > 1 and not _have_lists(columns)):
        parting = splitting.choices(columns)
        nobody.question_fillers(columns)
    else:
        parting = splitting.lists(columns)
    if parting.separator == "arrow":
        parting = parting._replace(cells=pieces.untied(parting.cells))
    parting = parting._replace(several={**parting.several, **_unnumbered(parting.cells)})
    cells = parting.parted()
    if not cast.having("name"):
        nobody.question_all(columns, cells)
    meanings, names = _meanings(columns, cells)
    found: dict[str, str | list[str]] = dict(meanings)
    for text, parts in parting.several.items():
        own = [meanings.get(part, part) for part in parts if meanings.get(part) != "no"]
        found[text] = own[0] if len(own) == 1 else own or "no"
    keys = set(map(name_key, names))
    old = [name for name in reading.names if name_key(name) not in {*keys, *table.said}]
    options = dict(reading.options) | (
        {"separator": parting.separator} if parting.separator else {}
    )
    return attrs.evolve(with_words(reading, found), names=(*sorted(names), *old), options=options)


def _have_lists(columns: list[Column]) -> bool:
    """Several columns mostly hold a name each, which may have a comma."""
    cells = [text for column in columns for text in column.cells]
    return any(re.search("[,;]", t) for t in cells) and not all(
        "," in t or words.is_vote(t) for t in cells
    )


def _unnumbered(cells: Cells) -> dict[str, list[str]]:
    """In "1. Bo, 2. Ann" the numbers are ranks, unless each name always has the same one."""
    found = {}
    for parts in cells.values():
        for place, part in enumerate(parts, 1):
            if not (match := NUMBERED.fullmatch(part)) or int(match[1]) != place:
                return {}
            found[part] = [match[2]]
    return found if len(found) > len({name for (name,) in found.values()}) else {}


def _meanings(columns: list[Column], cells: Cells) -> tuple[dict[str, str], list[str]]:
    """What the texts mean that are no names, and the names, each in its commonest spelling."""
    table = columns[0].table
    typed: Counter[str] = Counter()
    for column in columns:
        typed.update(chain.from_iterable(cells[c] for c, n in column.counts.items() if n == 1))
        for code, times in column.counts.items():
            if times > 1:
                typed.update(dict.fromkeys(cells[code], times))

    def place(text: str) -> str:
        return first(columns, [code for code, parts in cells.items() if text in parts])[2]

    spellings: dict[str, Counter[str]] = defaultdict(Counter)
    meanings: dict[str, str] = {}
    listed = set(table.told.names)
    for text, times in typed.items():
        said = (table.said if text in listed else table.means).get(name_key(text))
        # A list that was typed may end in a full stop.
        name = said or (text[:-1] if text.endswith(".") and text[:-1] in typed else text)
        if words.ERROR.fullmatch(name):
            raise table.source.error(f"{text!r} {words.FAULTY}", place(text))
        if (
            re.match(r'\W?"[^"]*": ?[\[{"]', text)
            and not said
            and name_key(text) not in table.known
        ):
            fault = (
                "It holds JSON with several answers. Export a column for each question, or give "
                "each such cell its names among the words of a reading."
            )
            raise table.source.error(fault, place(text))
        doubted = name_key(name) not in table.known
        spoilt = doubted and bool(words.NO_CANDIDATE.fullmatch(name))
        if spoilt and not words.is_nothing(name):
            message = f'{text!r} is not taken as a name. If it is one, give --candidate "{text}".'
            table.warn(message, place(text))
        if said in ("no", "yes") or spoilt or (doubted and words.is_nothing(name)):
            meanings[text] = "yes" if said == "yes" else "no"
            continue
        meanings |= {text: name} if name != text else {}
        spellings[name_key(name)][words.tidy(name)] += times
    # Among equally common spellings, "Bo" goes before "BO" and "bo".
    shown = {
        key: min(found, key=lambda s: (-found[s], s.isupper(), s))
        for key, found in spellings.items()
    }
    shown |= {key: name for name in listed if (key := name_key(name)) in shown}
    votes = {key: found.total() for key, found in spellings.items()}
    _question_slips(columns, cells, shown, votes)
    if listed and (new := [name for key, name in shown.items() if key not in table.known]):
        table.warn(f"Not among the reading's names, and taken as candidates: {some(new)}.", "")
    return meanings, list(shown.values())


def _question_slips(
    columns: list[Column], cells: Cells, shown: dict[str, str], votes: dict[str, int]
) -> None:
    """Names typed by hand get misspelt, or joined with "and". Each would be a candidate."""
    table = columns[0].table
    rare = sorted((votes[key], key) for key in votes if key not in table.known)
    slips: dict[str, tuple[str, str]] = {}
    for times, key in rare[: 20_000 // max(len(shown), 1)]:
        parts = re.split(r" and | ?[&/|>+] ?| ", shown[key])
        if len(parts) > 1 and all(name_key(part) in votes for part in parts):
            table.warn(f"{shown[key]!r} is read as one name. Separate names with commas.", "")
            continue
        usual = [other for other in votes if votes[other] > 2 * times and len(other) < 80]
        meant = [shown[o] for o in votes if times == 1 < votes[o] and words.is_slip(key, shown[o])]
        if len(meant) == 1 < len(votes) - 1 and (
            place := _apart(columns, cells, shown[key], meant[0])
        ):
            slips[shown[key]] = meant[0], place
            continue
        close = difflib.get_close_matches(key[:80], usual, n=1, cutoff=0.8)
        if close and re.sub(r"\d", "", key) != re.sub(r"\d", "", close[0]):
            pair = f"{shown[key]!r} and {shown[close[0]]!r}"
            place = _apart(columns, cells, shown[key], "")
            mend = "If they are one, correct the spelling."
            table.warn(f"{pair} are read as two candidates. {mend}", place)
    for typed, (name, place) in slips.items():
        choices: Choices = {
            some([f"{text!r} is {own}" for text, (own, _) in slips.items()], 5): {
                "means": [f"{text}={own}" for text, (own, _) in slips.items()]
            },
            f"{some(list(map(repr, slips)), 5)}: as written": {"candidates": list(slips)},
        }
        raise table.source.ask(f"{typed!r} stands only here, and could be {name}.", choices, place)


def _apart(columns: list[Column], cells: Cells, typed: str, name: str) -> str:
    """The place of a text, unless its row has that name too."""
    codes = [code for code, parts in cells.items() if typed in parts]
    if not codes:
        return ""
    column, _, place = first(columns, codes)
    row = int(np.argmax(np.isin(column.codes, codes)))
    beside = (part for other in columns for part in cells.get(int(other.codes[row]), ()))
    return "" if name_key(name) in map(name_key, beside) else place
