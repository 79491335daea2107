"""The grid layout: a row a voter, a column a candidate, and a mark or a rank in each cell."""

import re
from collections import Counter, defaultdict
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sce_core import name_key

from .. import headings, words
from ..table import Column
from . import marks
from .votes import Votes

# A column for each candidate and answer, as in "Ann(2)" or "Ann - Yes".
_ANSWER = re.compile(r"(.+?)(?: ?[(\[]([^()\[\]]+)[)\]]|(?: -|:) ([^-:]+))")


def read(columns: list[Column], title: str) -> Votes:
    table = columns[0].table
    table.source.check_size(len(columns))
    codes = table.codes[1:, [column.index for column in columns]]
    names = [column.heading for column in columns]
    around = table.passed_over("above the header", "a note", "a total")
    said = "; ".join(text[:500] for text in [title, headings.shared(names), *around[:40]])
    matrix, what, scale = marks.read(columns, codes, said)
    if matrix.dtype == np.bool_:
        _warn_of_constants(columns, matrix)
        if answers := _answers(names):
            return _by_answer(columns, matrix, answers)
    names, matrix = _merged(columns, names, matrix)
    return Votes(f"a grid of {what}", names, matrix, columns, scale=scale).with_declared()


def _warn_of_constants(columns: list[Column], matrix: NDArray[np.bool_]) -> None:
    uses = Counter(code for column in columns for code in column.counts)
    for place, column in enumerate(columns):
        if list(column.counts.values()) == [len(matrix)] and len(matrix) > 2 and matrix[0, place]:
            (text,) = column.cells
            usual = name_key(text) in words.TICKS | words.EXES or column.echoes(text)
            if not usual and uses[int(column.codes[0])] == 1:
                column.table.warn(
                    f"{column.label} is read as a candidate whom everyone approves. If it is not "
                    f"one, give {column.ignore}.",
                    column.place(-1),
                )


def _answers(texts: list[str]) -> list[tuple[str, int | bool]]:
    """The name and the rank or mark in each heading, if every name has every answer."""
    found: list[tuple[str, int | bool]] = []
    for heading in texts:
        if not (match := _ANSWER.fullmatch(heading[:300])):
            return []
        text = match[2] or match[3]
        rank = int(text) if text.isdecimal() else words.place_in(text)
        if rank is None and words.kind(text) not in ("yes", "no", "none"):
            return []
        found.append((match[1], words.kind(text) == "yes" if rank is None else rank))
    names, answers = Counter(name for name, _ in found), {answer for _, answer in found}
    ranks = {answer for _, answer in found if not isinstance(answer, bool)}
    whole = len(names) > 1 and len(answers) > 1 and len(set(names.values())) == 1
    whole &= len(set(found)) == len(names) * len(answers)
    return found if whole and (not ranks or answers - {0} == set(range(1, len(ranks) + 1))) else []


def _by_answer(
    columns: list[Column], marked: NDArray[np.bool_], answers: list[tuple[str, int | bool]]
) -> Votes:
    places = {name: place for place, name in enumerate(dict(answers))}
    ranked = not all(isinstance(answer, bool) for _, answer in answers)
    matrix: NDArray[Any] = np.zeros((len(marked), len(places)), np.int16 if ranked else np.bool_)
    # The best answer is written last, so that it is the one that counts.
    for at in sorted(range(len(answers)), key=lambda at: -answers[at][1]):
        name, answer = answers[at]
        if answer:
            matrix[marked[:, at], places[name]] = answer
    what = f"a grid with a column for each candidate and {'rank' if ranked else 'answer'}"
    return Votes(what, list(places), matrix, columns).with_declared()


def _merged(
    columns: list[Column], texts: list[str], matrix: NDArray[Any]
) -> tuple[list[str], NDArray[Any]]:
    """Two columns with one heading are one candidate, unless a ballot tells them apart."""
    spellings: dict[str, list[int]] = defaultdict(list)
    for place, heading in enumerate(texts):
        spellings[name_key(heading)].append(place)
    names, kept = [], []
    for first, *others in spellings.values():
        name = Counter(texts[place] for place in (first, *others)).most_common(1)[0][0]
        names.append(name)
        kept.append(first)
        for other in others:
            ours, theirs, column = matrix[:, first], matrix[:, other], columns[other]
            if ours.any() and theirs.any() and _are_two(column):
                names.append(f"{name} ({column.where})")
                kept.append(other)
                continue
            matrix[:, first] = np.where(
                (ours == 0) | ((theirs > 0) & (theirs < ours)), theirs, ours
            )
            column.table.warn(
                f"A second column is headed {texts[other]!r}, and the two are read as one "
                "candidate. If they are two, rename one.",
                column.place(-1),
            )
    return names, (matrix if kept == list(range(len(columns))) else matrix[:, kept])


def _are_two(column: Column) -> bool:
    way = column.table.source.arguments.get("namesakes")
    if way is None:
        raise column.ask(
            f"A second column is headed {column.label}, and both have votes.",
            {"They are two candidates": {"namesakes": True}, "They are one": {"namesakes": False}},
        )
    return bool(way)
