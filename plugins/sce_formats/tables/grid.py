"""The grid layout: a row a voter, a column a candidate, and a mark or a rank in each cell."""

import functools
import re
from collections import Counter, defaultdict
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sce_core import Source, name_key

from . import numbers, vocabulary
from .table import Column
from .votes import Votes

# Forms head each column of a grid question "The question [Ann]".
_BRACKETED = re.compile(r"(.*?)\s*\[([^\[\]]+)\]")
_is_vote = functools.lru_cache(maxsize=2**15)(vocabulary.is_vote)


def _odd(column: Column) -> list[int]:
    """The codes that are not votes. Some forms mark a cell by repeating its heading."""
    texts = column.table.texts
    return [c for c in column.counts if not (_is_vote(texts[c]) or _echoes(column, texts[c]))]


def _echoes(column: Column, text: str) -> bool:
    return bool(column.key) and name_key(text) == column.key


def holds_votes(column: Column) -> bool:
    return bool(column.counts) and not _odd(column)


def mostly_votes(column: Column) -> bool:
    odd = sum(column.counts[code] for code in _odd(column))
    return bool(column.counts) and 2 * odd <= sum(column.counts.values())


def is_damaged(column: Column) -> bool:
    """Is this a column of votes with something else in a cell?"""
    return mostly_votes(column) and not holds_votes(column)


def marks_alike(column: Column) -> bool:
    """Does it approve with a cross, a tick, or a word that other columns use too?"""
    chosen = [c for c in column.counts if name_key(column.table.texts[c]) not in vocabulary.NO]
    if any(name_key(column.table.texts[c]) in ("x", *vocabulary.TICKS) for c in chosen):
        return True
    users = np.isin(column.table.codes[1:1000], chosen).any(axis=0)
    return bool(users.sum() > 1)


def read(source: Source, free: list[Column]) -> Votes:
    columns, headings = _one_question(_candidates(source, free))
    source.check_size(len(columns))
    matrix, what = _cells(source, columns)
    for column in columns:
        same = list(column.counts.values()) == [len(matrix)] and len(matrix) > 2
        if same and matrix.dtype == np.bool_ and matrix[0, columns.index(column)]:
            if marks_alike(column):
                continue
            source.warn(
                f"{column.label} is read as a candidate whom everyone approves. If it is not one, "
                f"give {column.ignore}.",
                column.place(-1),
            )
    spellings: dict[str, list[int]] = defaultdict(list)
    for place, heading in enumerate(headings):
        spellings[name_key(heading)].append(place)
    names, merged = [], []
    for first, *others in spellings.values():
        names.append(Counter(headings[place] for place in (first, *others)).most_common(1)[0][0])
        merged.append(first)
        for other in others:
            ours, theirs = matrix[:, first], matrix[:, other]
            matrix[:, first] = np.where(
                (ours == 0) | ((theirs > 0) & (theirs < ours)), theirs, ours
            )
            source.warn(
                f"A second column is headed {headings[other]!r}, and the two are read as one "
                "candidate. If they are two, rename one.",
                columns[other].place(-1),
            )
    if len(merged) < len(columns):
        matrix = matrix[:, merged]
    for name in map(vocabulary.tidy, source.candidates):
        if name_key(name) not in map(name_key, names):
            names.append(name)
            matrix = np.pad(matrix, ((0, 0), (0, 1)))
    return Votes(f"a grid of {what}", names, matrix, columns, in_cells=False)


def _candidates(source: Source, free: list[Column]) -> list[Column]:
    """The columns that are candidates. Text among their votes is never passed over in silence."""
    if free and free[0].index == 0 and _numbers_the_rows(free[0], free[1:]):
        free = free[1:]
    odd = {column: _odd(column) for column in free}
    voted = [column.index for column in free if column.counts and not odd[column]]
    found = []
    for column in free:
        if not odd[column]:
            if not column.heading:
                text, place = column.first(column.counts)
                raise source.error(
                    f"{text!r} is in a column with no heading. Name the candidate, put quotes "
                    f"round a cell that holds the separator, or give {column.ignore}.",
                    place,
                )
            found.append(column)
            continue
        text, place = column.first(odd[column])
        among = not voted or voted[0] < column.index < voted[-1]
        if column.index:
            names_voters = column.is_label and len(column.codes) > 2 and not among
        else:
            names_voters = column.is_label or len(odd[column]) > 1
        if names_voters and not mostly_votes(column):
            continue
        symbols = all(len(name_key(cell)) <= 2 for cell in column.cells)
        if among or symbols or len(odd[column]) < len(column.counts):
            raise source.error(
                f"{text[:60]!r} under {column.label} is neither a mark (x, 1, yes; blank, 0, no) "
                f"nor a rank. Correct it, or give {column.ignore} if this is not a candidate.",
                place,
            )
        source.warn(
            f"{column.label} is not taken as a candidate, because {text[:60]!r} is neither a mark "
            f"nor a rank. If that is right, {column.ignore} says so.",
            place,
        )
    if not any(column.counts for column in found):
        raise source.error(
            "No column holds votes: marks or ranks under candidates' names, or the names "
            "themselves. Give --layout, or --header-row N if the header was missed."
        )
    return found


def _numbers_the_rows(column: Column, others: list[Column]) -> bool:
    """Are these the voters' own numbers? They are if no ballot could hold them."""
    if not column.is_label or not all(text.isdigit() for text in column.cells):
        return False
    values = [vocabulary.number(text) or 0 for text in column.cells]
    if not column.heading:
        return True
    highest = max((vocabulary.number(t) or 0 for c in others[:50] for t in c.cells), default=0)
    if len(values) > 2 and max(values) > max(highest + 1, len(others) + 1):
        return True
    texts = column.table.texts
    if [texts[code] for code in column.codes] != [str(n + 1) for n in range(len(values))]:
        return len(values) > 2 and highest <= 1
    # 1, 2, 3, … may be a candidate's ranks. See whether the rows make sense with it or without.
    cells = [[texts[code] for code in other.codes] for other in others]
    rows = [[text for text in row if text.isdigit()] for row in zip(*cells, strict=True)]
    if len(rows) < 2 or all(_is_strict([*row, str(n)]) for n, row in enumerate(rows, 1)):
        return False
    if highest > 1 and not all(map(_is_strict, rows)):
        return False
    if highest and len(values) <= len(others) + 1:
        column.table.source.warn(
            f"{column.label} is taken to number the voters. If it is a candidate, move the column.",
            column.place(-1),
        )
    return True


def _is_strict(ranks: list[str]) -> bool:
    return sorted(ranks) == sorted(str(rank + 1) for rank in range(len(ranks)))


def _one_question(columns: list[Column]) -> tuple[list[Column], list[str]]:
    """Keep the columns of the form's grid question, and the names in their headings."""
    parts = {column: _BRACKETED.fullmatch(column.heading[-500:]) for column in columns}
    asked = Counter(match[1] for match in parts.values() if match)
    questions = [question for question, times in asked.items() if times > 1]
    if len(questions) > 1:
        second = next(c for c, match in parts.items() if match and match[1] == questions[1])
        raise second.error(
            f"There are two questions, {questions[0]!r} and {questions[1]!r}. Delete the columns "
            "of one, or pass over each with --ignore."
        )
    inside = {c: match[2].strip() for c, match in parts.items() if match and match[1] in questions}
    # "Lee [4]" and "Lee [9]" among plain names are namesakes, not a question.
    if inside and (" " in questions[0] or 2 * len(inside) > len(columns)):
        return list(inside), list(inside.values())
    plain = [column for column in columns if not column.heading.endswith("?")]
    if 2 * len(plain) > len(columns):
        columns = plain
    return columns, [column.heading for column in columns]


def _cells(source: Source, columns: list[Column]) -> tuple[NDArray[Any], str]:
    texts = columns[0].table.texts
    keys = {code: name_key(texts[code]) for code in set().union(*(c.counts for c in columns))}
    seen = set(keys.values())
    values = {c: value for c, key in keys.items() if (value := vocabulary.number(key)) is not None}
    places = {c: n for c in keys if (n := vocabulary.place_in(texts[c])) and _is_vote(texts[c])}
    yes = vocabulary.YES
    if not seen & (yes - {"x"}):
        yes |= vocabulary.CROSSES
    no = {c for c, key in keys.items() if key in vocabulary.MARKS - yes or values.get(c) == 0}
    marks = keys.keys() - no - values.keys() - places.keys()
    graded = [code for code, value in values.items() if value not in (0, 1)] + list(places)
    codes = np.stack([column.codes for column in columns], axis=1)
    if source.numbers != "marks" and (graded or source.numbers):
        if marks:
            raise _mixed(source, columns, marks, graded)
        return numbers.ranks(source, columns, codes, values | places, certain=not values)
    lookup = np.zeros(len(texts), np.bool_)
    lookup[[*marks, *places, *(code for code, value in values.items() if value > 0)]] = True
    if "x" in seen and seen & vocabulary.TICKS:
        text, place = _first(columns, {code for code, key in keys.items() if key == "x"})
        if lookup[codes].all():
            raise source.error(f"{text!r} is a vote, so all approve all. Write no for no.", place)
        source.warn(f"{text!r} counts as a vote, like the ticks. Write no for no.", place)
    return lookup[codes], "marks"


def _first(columns: list[Column], codes: set[int]) -> tuple[str, str]:
    return next(column for column in columns if codes & column.counts.keys()).first(codes)


def _mixed(source: Source, columns: list[Column], marks: set[int], graded: list[int]) -> Exception:
    mark, place = _first(columns, marks)
    if not graded:
        return source.error(f"{mark!r} is a mark, and --numbers is {source.numbers}.", place)
    column = next(column for column in columns if column.counts.keys() & set(graded))
    text, spot = column.first(graded)
    return source.error(
        f"{text!r} is a number, but {place} holds the mark {mark!r}. Correct one of them, head a "
        f"column of weights 'weight', give {column.ignore}, or give --numbers marks to approve "
        "all above 0.",
        spot,
    )
