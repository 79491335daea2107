"""What each word in a roster's cells means: yes, no, must, avoid or want."""

import re

import numpy as np

from sce_core import Reading, name_key

from .. import headings, words
from ..cast import held, with_marks
from ..table import ABOVE, Choices, Column, first, refuse_errors
from ..vocabulary import keys, word

WISHES = {
    "yes": "can serve",
    "no": "cannot serve",
    "must": "must serve",
    "avoid": "would rather not serve",
    "want": "would like to serve",
}
# The part of a `Roster` that holds each.
PARTS = {"no": "unavailable", "must": "must", "avoid": "avoid", "want": "want"}
_OWN = {
    **dict.fromkeys(keys("available"), "yes"),
    **dict.fromkeys(keys("unavailable"), "no"),
    **dict.fromkeys(keys("must"), "must"),
    "avoid": "avoid",
    "want": "want",
}
NEGATION = word("cannot-serve")


def _wish(text: str) -> str | None:
    kind = words.kind(text)
    if kind == "number":
        value = words.number(text)
        return "yes" if value == 1 else "no" if value == 0 else None
    return _OWN.get(name_key(text), kind if kind in ("yes", "no") else None)


def is_known(column: Column, text: str) -> bool:
    said = column.table.means.get(name_key(text)) in WISHES
    return said or bool(_wish(text)) or words.is_mark(text) or column.echoes(text)


def refuses(column: Column) -> bool:
    """Does a cell say no?"""
    return any(_wish(text) == "no" for text in column.cells)


def tallies(columns: list[Column]) -> list[list[int]]:
    """For each row, how many of its cells say yes, and how many hold any mark."""
    if not (marked := [c for c in columns if c.counts and all(is_known(c, t) for t in c.cells)]):
        return []
    texts = marked[0].table.texts
    rows = [
        [texts[code] for code in row]
        for row in zip(*(c.codes.tolist() for c in marked), strict=True)
    ]
    yes = [sum(_wish(text) == "yes" for text in row) for row in rows]
    return [yes, [sum(bool(text) and _wish(text) != "no" for text in row) for row in rows]]


def proposed(
    columns: list[Column], rows: list[int], reading: Reading, native: bool, title: str
) -> Reading:
    """The reading with a wish for each word in these rows. In a `native` roster a blank is none."""
    table = columns[0].table
    if table.told.words:
        return held(columns, reading)
    codes = np.unique(table.codes[1:, [column.index for column in columns]][rows]).tolist()
    head = columns[0].head
    title = head.question or title or "".join(head.parts[-1:]).replace(head.name, "")
    refuse_errors(columns, codes)
    texts = {code: table.texts[code] for code in codes}
    meanings = {code: _meaning(columns, text) for code, text in texts.items()}
    kinds = {words.kind(text): code for code, text in texts.items()}
    # ○ and × are yes and no, while the letters o and x may be either.
    if "ring" in kinds and "cross" in kinds and not texts[kinds["cross"]].isalpha():
        meanings[kinds["ring"]] = meanings[kinds["ring"]] or "yes"
    said = {meaning for code, meaning in meanings.items() if code}
    for code, text in texts.items() if "yes" in said and "no" not in said else ():
        # Beside a yes, a cross refuses. So does an x or a dash, where no cell is left blank.
        plain = name_key(text) in words.EXES or text in ("-", "–", "—")
        if 0 not in codes if plain else words.kind(text) == "cross":
            meanings[code] = meanings[code] or "no"
    for code in codes:
        if code and meanings[code] is None:
            raise _unknown(columns, code, meanings)
    yes = [code for code in codes if code and meanings[code] == "yes"]
    no = [code for code in codes if code and meanings[code] == "no"]
    unsaid = [code for code in yes if name_key(texts[code]) not in table.means]
    # "Available" says what it means, whatever the question.
    unsaid = [code for code in unsaid if name_key(texts[code]) not in _OWN]
    for text in [title, *_legends(columns, [texts[code] for code in unsaid])] if unsaid else ():
        if NEGATION.search(text):
            raise _reversed(columns, unsaid, no, 0 in codes, text)
    if 0 in codes and meanings[0] is None:
        meanings[0] = _blank(columns, yes, bool(no), native or "must" in said)
    found = {code: meaning or "yes" for code, meaning in meanings.items()}
    firm = [code for code in yes if words.kind(texts[code]) != "maybe"]
    if len(firm) > 1 and table.means and set(found.values()) == {"yes"} and 0 not in codes:
        raise table.source.error("With these meanings, both answers mean yes.")
    return with_marks(reading, columns, {texts[code]: found[code] for code in codes})


def _legends(columns: list[Column], marks: list[str]) -> list[str]:
    """What every heading says, and the clauses above and below the table that name a mark."""
    around = columns[0].table.passed_over(ABOVE, "a note")
    clauses = [clause for text in around for clause in re.split("[,;.]", text[:500])]
    keys = set(map(name_key, marks))
    named = [c for c in clauses if keys.intersection(map(name_key, re.split(r"[ =:'\"]", c)))]
    return [headings.shared([column.heading for column in columns]), *named]


def _meaning(columns: list[Column], text: str) -> str | None:
    table, key = columns[0].table, name_key(text)
    if (given := table.means.get(key)) is not None:
        if given not in WISHES:
            raise table.source.error(
                f"{text!r} can mean yes, no, must, avoid or want, and not {given!r}."
            )
        return given
    if wish := _wish(text):
        return wish
    return "yes" if text and any(c.echoes(text) for c in columns if text in c.cells) else None


def _unknown(columns: list[Column], code: int, meanings: dict[int, str | None]) -> Exception:
    column, text, place = first(columns, [code])
    source = column.table.source
    choices: Choices = {
        f"{text!r} is {wish}: they {WISHES[wish]}": {"means": [f"{text}={wish}"]}
        for wish in ("yes", "no", *["avoid"] * (words.kind(text) == "maybe"))
    }
    # A lone mark says the opposite of a blank.
    if len(meanings) == 2 and meanings.get(0, "") is None:
        choices = {
            f"{text!r} {WISHES[wish]}, and a blank {WISHES[other]}": {
                "means": [f"{text}={wish}", f"blank={other}"]
            }
            for wish, other in (("yes", "no"), ("no", "yes"))
        }
    alone = sum(code in other.counts for other in columns) == 1
    if alone and not any(is_known(column, cell) for cell in column.cells):
        choices |= column.ignored()
    question = (
        f"Under {column.label} write yes, no, must, avoid, want or nothing, or say what "
        f"{text[:60]!r} means."
    )
    return source.ask(question, choices, place)


def _reversed(
    columns: list[Column], yes: list[int], no: list[int], blanks: bool, title: str
) -> Exception:
    texts = columns[0].table.texts
    choices: Choices = {}
    for wish, other in (("no", "yes"), ("yes", "no")):
        means = [f"{texts[code]}={wish}" for code in yes]
        means += [f"{texts[code] or 'blank'}={other}" for code in no or [0] * blanks]
        choices[f"{texts[yes[0]]!r} means that they {WISHES[wish]}"] = {"means": means}
    question = f"{title[:80]!r} could ask when people cannot serve."
    return columns[0].table.source.ask(question, choices, first(columns, yes)[2])


def _blank(columns: list[Column], yes: list[int], refusals: bool, native: bool) -> str:
    """A blank is free where people say when they cannot, and taken where a poll marks the rest."""
    table = columns[0].table
    if not yes or native:
        return "yes"
    column, text, _ = first(columns, yes)
    # Doodle writes OK, and a form repeats the heading of a ticked box.
    polled = name_key(text) == "ok" or column.echoes(text) or column.head.question
    if polled and not refusals:
        return "no"
    blank = next(column for column in columns if not column.is_full)
    choices: Choices = {
        f"A blank {WISHES[wish]}": {"means": [f"blank={wish}"]} for wish in ("no", "yes")
    }
    if len(yes) == 1 and not refusals and name_key(text) not in {*_OWN, *table.means}:
        choices[f"{text!r} marks when they cannot"] = {"means": [f"{text}=no", "blank=yes"]}
    raise table.source.ask(
        f"Some cells hold {text!r} and some are blank. Can people serve where it is blank?",
        choices,
        blank.first([0])[1],
    )
