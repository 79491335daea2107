"""Texts among the names that may stand for nobody, or for everyone."""

import re
from collections import Counter
from itertools import islice, pairwise

import numpy as np

from sce_core import name_key

from .. import words
from ..pieces import Cells
from ..table import Choices, Column, Table, first

_SAMPLE = 2000


def _is_open(table: Table, name: str) -> bool:
    """Is it neither known nor said what this text stands for?"""
    key = name_key(name)
    said = key in table.means or key in table.known
    return not (said or words.is_nothing(name) or words.NO_CANDIDATE.fullmatch(name))


def _name_or_nobody(text: str) -> Choices:
    return {
        f"{text!r} stands for nobody": {"means": [f"{text}=no"]},
        f"{text!r} is a candidate": {"candidates": [text]},
    }


def question_fillers(columns: list[Column]) -> None:
    """A word that fills up unused places comes twice on a ballot, and no name follows it."""
    table = columns[0].table
    block = np.stack([column.codes[:_SAMPLE] for column in columns], axis=1)
    counts = Counter(block[block != 0].tolist())
    real = {code: table.texts[code] for code in counts if _is_open(table, table.texts[code])}
    spellings = Counter(map(name_key, real.values()))
    plain = [
        c
        for c, t in real.items()
        if (t.islower() and t[0].isalpha()) or not re.search(r"[^\W\d]", t)
    ]
    for code in sorted(real, key=lambda code: -counts[code])[:20]:
        text, here = real[code], block == code
        followed = here[:, :-1] & ~here[:, 1:] & np.isin(block[:, 1:], list(real))
        trailing = not followed.any() and not (here[:, 0] & ~here.all(axis=1)).any()
        twice, rows = (here.sum(axis=1) > 1).sum(), here.any(axis=1).sum()
        # It may also be written unlike the names: in small letters, or as a number.
        unlike = (
            code in plain and len(plain) <= min(2, len(real) / 3) and spellings[name_key(text)] == 1
        )
        if (twice > 1 and 3 * twice >= rows) or sum(map(bool, (trailing, twice, unlike))) > 1:
            question = f"{text[:60]!r} could be a name, or fill a place that was not used."
            raise table.source.ask(question, _name_or_nobody(text), first(columns, [code])[2])


def question_all(columns: list[Column], cells: Cells) -> None:
    _question_denials(columns, cells)
    _question_remarks(columns, cells)
    _question_stand_ins(columns, cells)
    _question_names(columns, cells)


def _question_names(columns: list[Column], cells: Cells) -> None:
    """A word for nobody, such as Skip, may be a name if other names stand on both sides of it."""
    table = columns[0].table
    steps = {step for parts in islice(cells.values(), _SAMPLE) for step in pairwise(parts)}
    leading = {a for a, b in steps if a.isalpha() and a.istitle() and _is_open(table, b)}
    for text in sorted(leading & {b for a, b in steps if _is_open(table, a)}):
        if words.is_nothing(text) and name_key(text) not in {*table.means, *table.known}:
            place = first(columns, [code for code, own in cells.items() if text in own])[2]
            question = f"{text!r} could be a name, or a vote for nobody."
            raise table.source.ask(question, _name_or_nobody(text), place)


def _question_denials(columns: list[Column], cells: Cells) -> None:
    """An answer such as "No strong view" stands alone in its cell."""
    table = columns[0].table
    alone = {parts[0]: code for code, parts in cells.items() if len(parts) == 1}
    # It may also be the only phrase among names that go together.
    names = {name for parts in islice(cells.values(), _SAMPLE) for name in parts if parts[1:]}
    people = len(names) > 2 and not any(map(words.is_phrase, names))
    denials = [t for t in alone if words.DENIAL.match(t) or (people and words.is_phrase(t))]
    denials = [text for text in denials[:200] if _is_open(table, text)]
    # A referendum has the candidates Yes and No.
    if not denials or any(words.kind(other) == "yes" for other in alone):
        return
    for text in denials[:20]:
        title = " " in text and all(word[0].isupper() for word in text.split() if word[3:])
        title = title and text.split()[-1][0].isupper()
        listed = any(text in parts for parts in cells.values() if len(parts) > 1)
        if not title and not listed and not _stands_with_names(columns, alone[text]):
            question = f"{text[:60]!r} could be a name, or a vote for nobody."
            raise table.source.ask(
                question, _name_or_nobody(text), first(columns, [alone[text]])[2]
            )


def _question_remarks(columns: list[Column], cells: Cells) -> None:
    """In "None, thanks" what follows the refusal is on no other ballot."""
    table = columns[0].table
    starts = {parts[0] for parts in islice(cells.values(), _SAMPLE) if parts[1:]}
    refusals = {t for t in starts if words.kind(t) in ("no", "none") or words.DENIAL.match(t)}
    refusals = {text for text in refusals if name_key(text) not in table.known}
    if not refusals:
        return
    refusing = {code: parts for code, parts in cells.items() if parts and parts[0] in refusals}
    names = {name for code, parts in cells.items() if code not in refusing for name in parts}
    for code, parts in refusing.items():
        rest = [name for name in parts[1:] if _is_open(table, name)]
        if rest and names.isdisjoint(rest) and not all(map(str.istitle, rest)):
            text, place = first(columns, [code])[1:]
            choices: Choices = {
                "It is a vote for nobody": {"means": [f"{part}=no" for part in parts]},
                f"{rest[0]!r} is a candidate": {"candidates": rest},
            }
            raise table.source.ask(f"{text[:60]!r} could name nobody.", choices, place)


def _question_stand_ins(columns: list[Column], cells: Cells) -> None:
    """Forms offer "All of the above" and "Other" beside the names."""
    table = columns[0].table
    for text in sorted(filter(words.STAND_IN.fullmatch, set().union(*cells.values()))):
        if _is_open(table, text):
            choices = _name_or_nobody(text)
            if not text.lower().startswith("other"):
                choices = {f"{text!r} stands for everyone": {"means": [f"{text}=yes"]}} | choices
            place = first(columns, [code for code, own in cells.items() if text in own])[2]
            raise table.source.ask(f"{text!r} could be no name.", choices, place)


def _stands_with_names(columns: list[Column], code: int) -> bool:
    """Does a name follow it in a later column?"""
    table = columns[0].table
    after = (b.codes[a.codes == code][:50].tolist() for a, b in pairwise(columns))
    return any(c != code and _is_open(table, table.texts[c]) for codes in after for c in codes)
