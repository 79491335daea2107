"""What a column looks like by itself, and which are candidates beyond doubt."""

import re
from collections import Counter

import numpy as np

from sce_core import name_key

from .. import headings, words
from ..table import Column, said
from . import mentions, numbers

_SAMPLE = 2000
_LETTER = re.compile("[A-Fa-f]")
SURNAMES = {"judge", "ward", "row"}


def holds_votes(column: Column) -> bool:
    return bool(column.counts) and not column.odd


def has_votes(column: Column) -> bool:
    """Does a cell say more than no?"""
    return any(t not in column.odd and column.kind(t) not in ("no", "none") for t in column.cells)


def mostly_votes(column: Column) -> bool:
    if not column.odd:
        return bool(column.counts)
    few = 2 * sum(column.odd.values()) <= sum(column.cells.values())
    return few and has_votes(column) and not mentions.recombine(column)


def is_ticked(column: Column) -> bool:
    marked = words.TICKS | words.EXES
    keys = set(map(name_key, column.cells))
    return not column.odd and (bool(keys & marked) or column.key in keys)


def is_detail(column: Column) -> bool:
    """Is this about the voter, by its heading or by its dates and addresses?"""
    if column.headed(headings.BOOKKEEPING, headings.DETAIL, headings.WEIGHT):
        return True
    stamps = column.kinds == {"stamp"} and not headings.ASKS.search(column.heading)
    return stamps and not mentions.recombine(column)


def asks_voter(column: Column) -> bool:
    return column.heading.endswith(("?", "？")) or bool(headings.CONSENT.match(column.heading))


def is_no_candidate(column: Column) -> bool:
    """Forms offer "Other" and "None of the above" beside the candidates."""
    if any(column.key == name_key(name) for name in column.table.source.candidates):
        return False
    other = column.headed(headings.OTHER) and (not column.counts or bool(column.odd))
    nobody = (len(column.key) > 5 and column.key in words.NOTHING) or column.key == "none"
    # What is written in has a column of its own.
    bare = re.sub(r"(?i) ?[-_] ?text$", "", column.heading)
    return other or nobody or bool(words.NO_CANDIDATE.fullmatch(bare))


def is_suspect(column: Column) -> bool:
    return is_detail(column) or column.headed(headings.TRAIT, headings.AMOUNT)


def alike(columns: list[Column]) -> list[Column]:
    """The columns that share a few words which are not known, as the columns of a grid do.

    Names in choice columns are shared too, but a ballot does not repeat them.
    """
    few = [
        c for c in columns if c.heading and c.odd and len(c.counts) < 9 and "stamp" not in c.kinds
    ]
    uses = Counter(text for c in few for text in c.cells if not words.is_nothing(text))
    found = [c for c in few if any(uses[text] > 1 for text in c.cells)]
    if len(found) < 2:
        return []
    # Letters may as well be names.
    if words.graded(grades := said(found)) and not all(map(_LETTER.fullmatch, grades)):
        return found
    texts = found[0].table.texts
    block = np.sort(np.stack([column.codes[:_SAMPLE] for column in found], axis=1), axis=1)
    answers = list({code for c in found for code in c.counts if texts[code] in c.odd})
    repeats = ((block[:, 1:] == block[:, :-1]) & np.isin(block[:, 1:], answers)).any(axis=1)
    size = len(answers)
    asked = all(headings.ELECTS.search(column.heading) for column in found)
    small = size <= (3 if len(found) == 2 else 8) and 4 * repeats.sum() >= len(repeats)
    return found if size == 1 or (small and not asked) else []


def evident(columns: list[Column], used: list[Column], forced: bool) -> list[Column]:
    """The columns that hold votes beyond doubt."""
    suspects = set(filter(is_suspect, columns))
    plain = [c for c in columns if c not in suspects and (c.heading or has_votes(c))]
    plain = [column for column in plain if column.counts and not is_no_candidate(column)]
    if plain and plain[0].index == 0 and plain[0] not in used:
        voted = [column for column in plain[1:] if holds_votes(column)]
        plain = plain[numbers.count_the_rows(plain[0], voted) :]
    found = {*filter(mostly_votes, plain), *alike([c for c in plain if c.index or not c.is_label])}
    found |= {*filter(is_ticked, suspects), *(c for c in used if forced or not c.odd)}
    traits = [c for c in columns if c in suspects and c.headed(headings.TRAIT) and holds_votes(c)]
    surnames = [column for column in traits if column.key in SURNAMES and column.index]
    # Ranks make sense only when all the candidates are there.
    for more in (traits, surnames):
        ranked = [column for column in found if "yes" not in column.kinds] if more else []
        if ranked and found.isdisjoint(more) and numbers.belong(ranked, more):
            found.update(more)
    # Headings such as Language and Location are candidates if there are hardly any others.
    if sum(map(has_votes, found)) < 2:
        bits = [
            c
            for c in traits
            if c.cells.keys() <= {"0", "1"} and (traits[1:] or c.cells.keys() > {"1"})
        ]
        marks = {*bits, *(c for c in traits if "yes" in c.kinds), *(surnames if found else ())}
        found |= marks if len(marks | found) > 1 else set()
    return [column for column in columns if column in found]
