"""Which columns of a grid are candidates, where the headings are bare names.

Columns that are plainly candidates set the pattern. Each of the others is held against it.
"""

from collections import Counter
from functools import cached_property

import attrs
import numpy as np

from sce_core import name_key

from .. import headings, words
from ..table import Choices, Column
from . import numbers

_SAMPLE = 2000
_SURNAMES = words.keys("judge,ward,row")


def holds_votes(column: Column) -> bool:
    return bool(column.counts) and not column.odd


def has_votes(column: Column) -> bool:
    """Does a cell say more than no?"""
    return any(t not in column.odd and column.kind(t) not in ("no", "none") for t in column.cells)


def mostly_votes(column: Column) -> bool:
    if not column.odd:
        return bool(column.counts)
    return 2 * sum(column.odd.values()) <= sum(column.cells.values()) and has_votes(column)


def is_ticked(column: Column) -> bool:
    marked = words.TICKS | words.EXES
    keys = set(map(name_key, column.cells))
    return not column.odd and (bool(keys & marked) or column.key in keys)


def is_detail(column: Column) -> bool:
    """Is this about the voter, by its heading or by its dates and addresses?"""
    if column.headed(headings.BOOKKEEPING, headings.DETAIL, headings.WEIGHT):
        return True
    return bool(column.cells) and all(words.kind(text) == "stamp" for text in column.cells)


def asks_voter(column: Column) -> bool:
    return column.heading.endswith(("?", "？")) or (
        " " in column.heading and bool(headings.YOU.search(column.title))
    )


def is_no_candidate(column: Column) -> bool:
    """Forms offer "Other" and "None of the above" beside the candidates."""
    if any(column.key == name_key(name) for name in column.table.source.candidates):
        return False
    other = column.headed(headings.OTHER) and (not column.counts or bool(column.odd))
    nobody = (len(column.key) > 5 and column.key in words.NOTHING) or column.key == "none"
    return other or nobody or bool(words.NO_CANDIDATE.fullmatch(column.heading))


def _is_suspect(column: Column) -> bool:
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
    texts = found[0].table.texts
    block = np.sort(np.stack([column.codes[:_SAMPLE] for column in found], axis=1), axis=1)
    said = list({code for c in found for code in c.counts if not words.is_nothing(texts[code])})
    repeats = ((block[:, 1:] == block[:, :-1]) & np.isin(block[:, 1:], said)).any(axis=1)
    size = len(said)
    asked = all(headings.ELECTS.search(column.heading) for column in found)
    small = size <= (3 if len(found) == 2 else 8) and 4 * repeats.sum() >= len(repeats)
    return found if size == 1 or (small and not asked) else []


def evident(columns: list[Column], used: list[Column], forced: bool) -> list[Column]:
    """The columns that hold votes beyond doubt."""
    plain = [c for c in columns if not _is_suspect(c) and not is_no_candidate(c)]
    plain = [column for column in plain if column.heading or has_votes(column)]
    if plain and plain[0].index == 0 and plain[0] not in used:
        voted = [column for column in plain[1:] if holds_votes(column)]
        plain = plain[numbers.count_the_rows(plain[0], voted) :]
    found = {*filter(mostly_votes, plain), *alike([c for c in plain if c.index or not c.is_label])}
    found |= {c for c in columns if _is_suspect(c) and is_ticked(c)}
    found |= {c for c in used if c in columns and (forced or not c.odd)}
    # Ranks make sense only when all the candidates are there.
    surnames = [c for c in columns if c.key in _SURNAMES and holds_votes(c)]
    if surnames and found and numbers.gain(list(found), surnames) > 0:
        found.update(surnames)
    # Headings such as Language and Location are candidates if all the others are like them.
    if sum(map(has_votes, found)) < 2:
        traits = [c for c in columns if c.headed(headings.TRAIT) and holds_votes(c)]
        marks = [
            c
            for c in traits
            if "yes" in c.kinds
            or set(c.cells) == {"0", "1"}
            or (c.key in _SURNAMES and c.index and found)
        ]
        found |= set(marks if len(marks) + len(found) > 1 else ())
    return [column for column in columns if column in found]


@attrs.frozen
class _Pattern:
    """What the evident candidates have in common."""

    columns: list[Column]

    @cached_property
    def keys(self) -> set[str]:
        return {name_key(text) for column in self.columns for text in column.cells}

    @cached_property
    def graded(self) -> bool:
        return any(map(numbers.is_graded, self.columns))

    @cached_property
    def full(self) -> bool:
        """Is every cell answered, so that a blank column was never put to the voters?"""
        size = len(self.columns[0].codes)
        return size > 2 and len(self.columns) > 1 and all(c.is_full for c in self.columns)

    def surrounds(self, column: Column) -> bool:
        return self.columns[0].index < column.index < self.columns[-1].index

    def fits(self, column: Column) -> bool:
        """Are its cells like theirs?"""
        strange = not self.keys.issuperset(map(name_key, column.odd))
        if strange or not column.counts or (self.full and not column.is_full):
            return False
        if self.graded:
            gain = numbers.gain(self.columns, [column])
            like = set(map(name_key, column.cells)) <= self.keys
            like &= self.surrounds(column) or not _is_suspect(column)
            return gain > 0 or (
                gain == 0 and (like or numbers.are_rankings([*self.columns, column]))
            )
        if any(map(column.echoes, column.cells)):
            return True
        chosen = {name_key(t) for t in column.cells if column.kind(t) not in ("no", "none")}
        return bool(chosen - {"0"}) and chosen - {"0"} <= self.keys


def among(free: list[Column], sure: list[Column], used: list[Column]) -> list[Column]:
    """The candidates, given the `sure` ones. Text among the votes is never dropped in silence."""
    names = [c for c in sure if not asks_voter(c)]
    core = names if 2 * len(names) > len(sure) else sure
    core = [column for column in core if _stays(column, core, used)] or core
    pattern, evidently = _Pattern(core), set(core)
    found = [c for c in free if c in evidently or c in used or _belongs(c, c in sure, pattern)]
    for column in found:
        if not column.heading:
            text, place = column.first(column.counts)
            raise column.table.source.ask(
                f"{text[:60]!r} is in a column with no heading. Name the candidate, or put quotes "
                "round a cell that holds the separator.",
                column.ignored(),
                place,
            )
    empty = [column for column in found if not column.counts and column not in used]
    return [column for column in found if column not in empty or _adjoins(column, found, pattern)]


def _choices(column: Column) -> Choices:
    return column.ignored() | {f"{column.label} is a candidate": {"use": [column.option]}}


def _stays(column: Column, sure: list[Column], used: list[Column]) -> bool:
    """A column at either end that breaks the pattern of the others may be no candidate."""
    if column in used or column not in (sure[0], sure[-1]) or len(sure) < 3 or not column.heading:
        return True
    others = [other for other in sure if other is not column]
    pattern, size = _Pattern(others), len(column.codes)
    if size < 3 or column.odd or column.table.source.numbers:
        return True
    if pattern.graded:
        apart = numbers.are_rankings(others) and numbers.gain(others, [column]) <= -size / 2
    elif numbers.is_graded(column):
        return not numbers.is_tally(column, others)
    else:
        own = {name_key(text) for text in column.cells if not column.echoes(text)}
        chosen = pattern.keys - {"0"}
        usual = sum(words.kind(key) not in ("no", "none") for key in chosen) == 1
        echoed = all(c.echoes(text) for c in others[:50] for text in c.cells)
        apart = (
            has_votes(column) and bool(own) and own.isdisjoint(pattern.keys) and (usual or echoed)
        )
        apart &= echoed or column.is_full or column.kinds != {"maybe"}
    if apart:
        weight = {f"{column.label} is the weight": {"weight": column.option}}
        raise column.ask(
            f"The cells under {column.label} are unlike those of the candidates.",
            _choices(column) | (weight if column.kinds == {"number"} else {}),
        )
    return True


def _belongs(column: Column, sure: bool, pattern: _Pattern) -> bool:
    inside = pattern.surrounds(column)
    if column.head.question or is_no_candidate(column):
        return False
    if _is_suspect(column):
        return _despite_heading(column, pattern)
    if not column.counts:
        return not asks_voter(column) or (inside and column.heading.istitle())
    if sure:
        return asks_voter(column) and _is_title(column, pattern)
    if not column.odd:
        return False
    if asks_voter(column) and pattern.fits(column):
        return _is_title(column, pattern)
    several = column.is_label and len(column.codes) > 2
    if (not column.index and (column.is_label or len(column.odd) > 1)) or (several and not inside):
        return False
    symbols = all(len(name_key(text)) <= 2 and not text.isalpha() for text in column.odd)
    faulty = any(map(words.ERROR.fullmatch, column.odd))
    shared = not pattern.keys.isdisjoint(map(name_key, column.cells)) and not asks_voter(column)
    if inside or symbols or shared or faulty:
        return True
    text, place = column.first(column.counts)
    if not asks_voter(column):
        column.table.warn(
            f"{column.label} is not taken as a candidate, because {text[:60]!r} is neither a mark "
            f"nor a rank. If that is right, {column.ignore} says so.",
            place,
        )
    return False


def _despite_heading(column: Column, pattern: _Pattern) -> bool:
    """Judge and Ward are surnames too."""
    inside, trait = pattern.surrounds(column), column.headed(headings.TRAIT)
    if not column.counts:
        if column.key in _SURNAMES and not inside and not pattern.full and column.index:
            raise column.ask(f"{column.label} is empty, and could be a name.", _choices(column))
        return inside and trait
    if not pattern.fits(column) or asks_voter(column) or column.headed(headings.WEIGHT):
        return False
    if inside or column.key in _SURNAMES:
        return bool(column.index) or not column.is_label or pattern.graded
    if column.headed(headings.BOOKKEEPING, headings.AMOUNT):
        return False
    if column.is_full and len(column.counts) == 1 and not pattern.graded:
        raise column.ask(f"{column.label} could be a candidate whom all approve.", _choices(column))
    return True


def _is_title(column: Column, pattern: _Pattern) -> bool:
    """Is a heading that reads like a question a name, as "Who Am I?" is?"""
    if not pattern.fits(column):
        return False
    rest = [word for word in column.heading.split()[1:] if word[0].isalpha() and word != "I"]
    capitals = bool(rest) and 2 * sum(word[0].isupper() for word in rest) >= len(rest)
    if pattern.surrounds(column) or pattern.graded or capitals or (is_ticked(column) and rest):
        if capitals or pattern.surrounds(column) or pattern.graded or "?" not in column.heading:
            return True
        raise column.ask(f"{column.label} could be a name or a question.", _choices(column))
    if not headings.YOU.search(column.heading):
        column.table.warn(
            f"{column.label} is taken for a question. If it is a name, give --use {column.option}.",
            column.place(-1),
        )
    return False


def _adjoins(column: Column, found: list[Column], pattern: _Pattern) -> bool:
    """An empty column is a candidate whom nobody chose only if it stands with the others."""
    if pattern.surrounds(column):
        return True
    low, high = sorted(
        (column.index, min(pattern.columns, key=lambda c: abs(c.index - column.index)).index)
    )
    if sum(low <= other.index <= high for other in found) <= high - low:
        return False
    if pattern.full and not pattern.graded and len(pattern.keys) > 1:
        return False
    styles = {_style(other.heading) for other in pattern.columns}
    if pattern.full or (
        len(styles) == 1 < len(pattern.columns) and _style(column.heading) not in styles
    ):
        raise column.ask(f"{column.label} is empty, and could be no candidate.", _choices(column))
    return True


def _style(heading: str) -> tuple[bool, bool]:
    return heading[:1].islower(), "_" in heading
