"""Finds the header of a table, under any title or export details."""

import re
from collections import Counter

import numpy as np

from sce_core import name_key

from . import vocabulary
from .table import Table

_DEEPEST = 30
_SAMPLE = 200
_COLUMNS = 300


def from_header(table: Table, given: int | None) -> tuple[Table, list[str]]:
    """The table from its header down, and the first cell of each row above that."""
    if not table.codes.size:
        raise table.source.error("It is empty. Check that the whole file was saved.")
    if given is None:
        row = _likeliest(table)
    elif given in table.rows:
        row = int(np.searchsorted(table.rows, given))
    else:
        raise table.source.error(f"--header-row is {given}, and that row is empty.")
    above = [next(filter(None, table.row(earlier))) for earlier in range(row)]
    return (table.only(slice(row, None)).trimmed() if row else table), above


def _likeliest(table: Table) -> int:
    """The first row with the most cells that could only be headings."""
    top = table.only(slice(_SAMPLE), slice(_COLUMNS))
    rows = [top.row(row) for row in range(len(top.codes))]
    words = {text: _words(text) for text in set().union(*rows)}
    uses = Counter((c, word) for row in rows for c, text in enumerate(row) for word in words[text])
    best, best_score = 0, (-1, False, 0, False, 0)
    for number, row in enumerate(rows[:_DEEPEST]):
        repeated = {c for c, text in enumerate(row) if any(uses[c, w] > 1 for w in words[text])}
        if number and row == rows[best]:
            continue
        # Two exports joined end to end repeat their header, which is no sign against it.
        if rows.count(row) > 1 and any(map(vocabulary.is_heading, row)):
            repeated = set()
        # Nor is it that a form marks a cell by repeating its heading.
        if vocabulary.BOOKKEEPING.fullmatch(name_key(row[0])):
            repeated = set()
        if repeated and best_score[0] > 0:
            break
        # The first column tells nothing: titles stand there, and its heading is often blank.
        fresh = {text for c, text in enumerate(row) if c and c not in repeated and _is_name(text)}
        last = number + 1 == len(rows)
        alone = sum(map(bool, row)) == 1 and (last or top.rows[number + 1] > top.rows[number] + 1)
        known = sum(map(vocabulary.is_heading, row))
        clean = not repeated and vocabulary.MARKS.isdisjoint(map(name_key, filter(None, row)))
        score = len(fresh), clean, sum(map(bool, row[1:])), not alone, known
        if score > best_score:
            best, best_score = number, score
    return best


def _words(text: str) -> set[str]:
    keys = {name_key(part) for part in re.split(r"[,;\n]", text[:2000])}
    return {key for key in keys if key and vocabulary.number(key) is None}


def _is_name(text: str) -> bool:
    key = name_key(text)
    vote = key in vocabulary.MARKS or vocabulary.number(key) is not None
    return not vote and not vocabulary.STAMP.match(key)
