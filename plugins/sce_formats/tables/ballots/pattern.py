"""Which columns of a grid are candidates, where the headings are bare names.

Those that are candidates beyond doubt set the pattern. Each of the others is held against it.
"""

import re
from functools import cached_property

import attrs

from sce_core import name_key

from .. import headings, words
from ..table import Choices, Column
from . import numbers
from .candidates import SURNAMES, asks_voter, has_votes, is_no_candidate, is_suspect, is_ticked


@attrs.frozen
class _Pattern:
    """What the evident candidates have in common."""

    columns: list[Column]

    @cached_property
    def keys(self) -> set[str]:
        return set(map(name_key, set().union(*(column.cells for column in self.columns))))

    @cached_property
    def graded(self) -> bool:
        return any(map(numbers.is_graded, self.columns))

    @cached_property
    def full(self) -> bool:
        """Is every cell answered, so that a blank column was never put to the voters?"""
        size = len(self.columns[0].codes)
        return size > 2 and len(self.columns) > 1 and all(c.is_full for c in self.columns)

    @cached_property
    def styles(self) -> set[tuple[bool, bool]]:
        return {_style(column.heading) for column in self.columns}

    def surrounds(self, column: Column) -> bool:
        return self.columns[0].index < column.index < self.columns[-1].index

    def fits(self, column: Column) -> bool:
        """Are its cells like theirs?"""
        strange = not self.keys.issuperset(map(name_key, column.odd))
        if strange or not column.counts or (self.full and not column.is_full):
            return False
        if self.graded or numbers.is_graded(column):
            if not column.kinds.isdisjoint(("yes", "cross")):
                return False
            like = self.keys.issuperset(map(name_key, column.cells))
            inside = self.surrounds(column) and numbers.gain(self.columns, [column]) == 0
            harmless = like and (inside or (not is_suspect(column) and column.heading.istitle()))
            return harmless or numbers.belong(self.columns, [column])
        if column.kinds == {"no"} and column.headed(headings.TRAIT):
            return self.keys.issuperset(map(name_key, column.cells))
        chosen = {name_key(t) for t in column.cells if column.kind(t) not in ("no", "none")} - {"0"}
        return any(map(column.echoes, column.cells)) or (bool(chosen) and chosen <= self.keys)


def candidates(free: list[Column], sure: list[Column], used: list[Column]) -> list[Column]:
    """The candidates, given the `sure` ones. Text among the votes is never dropped in silence."""
    names = [column for column in sure if not asks_voter(column)]
    core = names if names and len(sure) - len(names) < max(len(names), 2) else sure
    if len(core) > 2 and len(core[0].codes) > 2 and not core[0].table.source.numbers:
        ends = [c for c in (core[0], core[-1]) if c not in used and not _keeps_to(c, core)]
        core = [column for column in core if column not in ends]
    pattern, taken, voted = _Pattern(core), {*core, *used}, set(sure)
    found = {c.index: c for c in free if c in taken or _belongs(c, c in voted, pattern)}
    for column in found.values():
        if not column.heading:
            text, place = column.first(column.counts)
            raise column.table.source.ask(
                f"{text[:60]!r} is in a column with no heading. Name the candidate, or put quotes "
                "round a cell that holds the separator.",
                column.ignored(),
                place,
            )
    _question_flags([column for column in found.values() if column.counts], used, pattern)
    low, high = core[0].index, core[-1].index
    while low - 1 in found:
        low -= 1
    while high + 1 in found:
        high += 1
    return [
        column
        for index, column in found.items()
        if column.counts
        or column in taken
        or (low <= index <= high and _is_unchosen(column, pattern, free))
    ]


def _question_flags(found: list[Column], used: list[Column], pattern: _Pattern) -> None:
    """Beside the candidates, "Paid" or "Consent" may have the same marks as they."""
    coded = sum("_" in column.heading for column in found)

    def is_flag(column: Column) -> bool:
        if column.key in SURNAMES or column in used or any(map(column.echoes, column.cells)):
            return False
        headed = column.headed(headings.FLAG, headings.BOOKKEEPING)
        return headed or ("_" in column.heading and 3 * coded < len(found))

    names = [column.index for column in found if not is_flag(column)]
    for column in found if len(names) > 1 and not pattern.graded else ():
        if not names[0] <= column.index <= names[-1]:
            question = f"{column.label} could be a candidate, or say something of the voter."
            raise column.ask(question, _choices(column))


def _keeps_to(column: Column, sure: list[Column]) -> bool:
    """A column at either end that breaks the pattern of the others may be no candidate."""
    others = [other for other in sure if other is not column]
    pattern = _Pattern(others)
    if column.odd:
        return True
    counts = not pattern.graded and numbers.is_graded(column)
    if counts and numbers.is_tally(column, others):
        return False
    if not column.heading:
        return True
    if pattern.graded:
        spoilt = -numbers.gain(others, [column])
        apart = 2 * spoilt >= min(len(column.codes), numbers.SAMPLE) and numbers.are_rankings(
            others
        )
        flags = column.is_full and column.kinds == {"no"}
        apart |= flags and pattern.keys.isdisjoint(map(name_key, column.cells))
    elif counts:
        ones = all(other.kinds <= {"number"} for other in others)
        apart = ones and column.is_full and numbers.marks_several(others)
    else:
        own = {name_key(text) for text in column.cells if not column.echoes(text)}
        marks = sum(words.kind(key) not in ("no", "none") for key in pattern.keys - {"0"})
        echoed = all(other.echoes(text) for other in others[:50] for text in other.cells)
        apart = bool(own) and (has_votes(column) or column.is_full) and own.isdisjoint(pattern.keys)
        apart &= echoed or (marks == 1 and column.kinds != {"maybe"})
    if apart:
        weight = {f"{column.label} is the weight": {"weight": column.option}}
        raise column.ask(
            f"The cells under {column.label} are unlike those of the candidates.",
            _choices(column) | (weight if column.kinds == {"number"} else {}),
        )
    return True


def _is_unchosen(column: Column, pattern: _Pattern, free: list[Column]) -> bool:
    """Is an empty column beside the candidates one whom nobody chose?"""
    if pattern.surrounds(column):
        return True
    if pattern.full and not pattern.graded and len(pattern.keys) > 1:
        return False
    uniform = len(pattern.styles) == 1 < len(pattern.columns)
    unlike = uniform and _style(column.heading) not in pattern.styles
    if column.headed(headings.FLAG) or headings.PAPERWORK.search(column.heading):
        unlike |= not any(headings.PAPERWORK.search(other.heading) for other in pattern.columns)
    # A tool puts the details that it did not collect side by side.
    before = [c for c in free if c.index == column.index - 1 < pattern.columns[0].index]
    unlike |= any(not other.counts and is_suspect(other) for other in before)
    if unlike or (pattern.full and pattern.graded):
        raise column.ask(f"{column.label} is empty, and could be no candidate.", _choices(column))
    return True


def _choices(column: Column) -> Choices:
    return column.ignored() | {f"{column.label} is a candidate": {"use": [column.option]}}


def _belongs(column: Column, sure: bool, pattern: _Pattern) -> bool:
    inside = pattern.surrounds(column)
    if column.head.question or is_no_candidate(column):
        return False
    if is_suspect(column):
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
        if column.key in SURNAMES and not inside and not pattern.full and column.index:
            raise column.ask(f"{column.label} is empty, and could be a name.", _choices(column))
        beside = column.index in (pattern.columns[0].index - 1, pattern.columns[-1].index + 1)
        if trait and beside and column.heading.istitle() and not pattern.full:
            # Language may be an option where Location is one.
            if any(c.headed(headings.TRAIT) and c.key not in SURNAMES for c in pattern.columns):
                question = f"{column.label} is empty, and could be a name."
                raise column.ask(question, _choices(column))
            _warn_of_detail(column)
        return inside and trait
    if not pattern.fits(column) or asks_voter(column) or column.headed(headings.WEIGHT):
        return False
    if inside or column.key in SURNAMES:
        return bool(column.index) or not column.is_label or pattern.graded
    if column.headed(headings.BOOKKEEPING, headings.AMOUNT):
        if column.index and len(column.codes) > 2 and not column.headed(headings.AMOUNT):
            _warn_of_detail(column)
        return False
    if column.is_full and len(column.counts) == 1 and not pattern.graded:
        raise column.ask(f"{column.label} could be a candidate whom all approve.", _choices(column))
    return True


def _warn_of_detail(column: Column) -> None:
    message = f"{column.label} is taken for a detail. If it is a name, give --use {column.option}."
    column.table.warn(message, column.place(-1))


def _is_title(column: Column, pattern: _Pattern) -> bool:
    """Is a heading that reads like a question a name, as "Who Am I?" is?"""
    if not pattern.fits(column):
        return False
    rest = [word for word in column.heading.split()[1:] if word[0].isalpha() and word != "I"]
    capitals = bool(rest) and 2 * sum(word[0].isupper() for word in rest) >= len(rest)
    # A mark is no answer to "What is life?".
    open_ = re.match(r"(what|who|where|when|why|how)\b", column.heading, re.IGNORECASE)
    if capitals or open_ or pattern.surrounds(column) or pattern.graded:
        return True
    if headings.YOU.search(column.heading) and not is_ticked(column):
        return False
    phrases = any(len(other.heading.split()) > 2 for other in pattern.columns)
    if rest and (phrases or is_ticked(column)) and not headings.YOU.search(column.heading):
        raise column.ask(f"{column.label} could be a name or a question.", _choices(column))
    message = f"{column.label} is taken for a question. If it is a name, give --use"
    column.table.warn(f"{message} {column.option}.", column.place(-1))
    return False


def _style(heading: str) -> tuple[bool, bool]:
    return heading[:1].islower(), "_" in heading
