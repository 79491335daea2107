"""The names of a grid's candidates: one may have several columns, and two may share a heading."""

import re
from collections import Counter, defaultdict
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sce_core import Line, Reading, name_key

from .. import words
from ..cast import Cast, role
from ..table import Column
from . import layouts, marks

# A column for each candidate and answer, as in "Ann(2)" or "Ann - Yes".
_ANSWER = re.compile(r"(.+?)(?: ?[(\[]([^()\[\]]+)[)\]]|(?: -|:) ([^-:]+))")


def roles(cast: Cast, reading: Reading) -> dict[Column, Line]:
    """Any change to the roles of the candidates' columns, now that their words are known."""
    if not (columns := cast.having("candidate")):
        return {}
    lookup = layouts.worths(columns, reading)[0]
    if lookup.dtype == np.bool_:
        _warn_of_constants(columns, lookup)
        if answers := _answers([column.heading for column in columns]):
            return {
                column: role("candidate", name=name, rank=0 if answer is True else answer)
                if answer
                else role("detail", note="as it gives no vote")
                for column, (name, answer) in zip(columns, answers, strict=True)
            }
    return _merged(columns, lookup)


def renamed(cast: Cast) -> dict[Column, Line]:
    """The columns whose heading is said to mean another name."""
    said = cast.table.said
    own = (c for c in cast.having("candidate") if marks.is_name(said.get(c.key, "no")))
    return {c: role("candidate", name=said[c.key], rank=cast.roles[c].rank) for c in own}


def _warn_of_constants(columns: list[Column], lookup: NDArray[np.bool_]) -> None:
    uses = Counter(code for column in columns for code in column.counts)
    size = len(columns[0].codes)
    for column in columns:
        if list(column.counts.values()) == [size] and size > 2 and lookup[column.codes[0]]:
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


def _merged(columns: list[Column], lookup: NDArray[Any]) -> dict[Column, Line]:
    """Two columns with one heading are one candidate, unless a ballot tells them apart."""
    spellings: dict[str, list[Column]] = defaultdict(list)
    for column in columns:
        spellings[column.key].append(column)
    found = {}
    for first, *others in (own for own in spellings.values() if own[1:]):
        name = Counter(column.heading for column in (first, *others)).most_common(1)[0][0]
        found[first] = role("candidate", name=name)
        voted = lookup[list(first.counts)].any()
        for column in others:
            theirs = lookup[list(column.counts)].any()
            if voted and theirs and _are_two(column):
                found[column] = role("candidate", name=f"{name} ({column.where})")
                continue
            voted |= theirs
            column.table.warn(
                f"A second column is headed {column.heading!r}, and the two are read as one "
                "candidate. If they are two, rename one.",
                column.place(-1),
            )
    return found


def _are_two(column: Column) -> bool:
    way = column.table.source.arguments.get("namesakes")
    if way is None:
        raise column.ask(
            f"A second column is headed {column.label}, and both have votes.",
            {"They are two candidates": {"namesakes": True}, "They are one": {"namesakes": False}},
        )
    return bool(way)
