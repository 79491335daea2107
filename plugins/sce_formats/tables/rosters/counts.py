"""Recognises a roster's numbers: each person's own, and the row of seats."""

import difflib
import re

import numpy as np

from sce_core import name_key

from ..table import Column, Table
from . import wishes
from .apply import WHOLE
from .people import People, is_seats

# The role under each heading.
PARTS = {"limit": "limit", "served": "served", "total": "total", "mintotal": "min-total"}


def columns_in(columns: list[Column], native: bool) -> dict[str, Column]:
    """By their roles. A `native` roster is in the product's own form."""
    found: dict[str, Column] = {}
    keys = {column: re.sub("[-_–]", "", column.key) for column in columns}
    native = native or any(key in PARTS.keys() - {"total"} for key in keys.values())
    for column, key in keys.items():
        if key == "total" and not _is_a_limit(column, columns, native):
            continue
        if key in PARTS:
            if found.setdefault(PARTS[key], column) is not column:
                raise column.error(f"A second column is headed {column.label}. Rename one.")
        elif key.isalpha() and len(key) < 10 and column.kinds <= {"number"}:
            known = ("limit", "served", "min-total")
            for close in difflib.get_close_matches(key, known, n=1, cutoff=0.8):
                fault = f"{column.label} is no known heading. Did you mean {close!r}? Correct it."
                raise column.ask(fault, column.ignored())
    return found


def _is_a_limit(column: Column, columns: list[Column], native: bool) -> bool:
    """A poll adds up each person's answers under Total, and sets no limit by that."""
    if not column.kinds <= {"number"}:
        return False
    texts = column.table.texts
    others = [other for other in columns if other is not column]
    sums = [texts[code] for code in column.codes.tolist()]
    adds_up = any(sums == list(map(str, marks)) for marks in wishes.tallies(others))
    if adds_up and column.heading == "total":
        message = "'total' adds up the marks in each row, and so is no limit. It is passed over."
        column.table.warn(message, column.place(-1))
    return not adds_up and (native or column.heading == "total")


def without_seats(table: Table, people: People) -> Table:
    labels = [code for code, text in enumerate(table.texts) if is_seats(table, text)]
    found = np.flatnonzero(np.isin(table.codes, labels).any(axis=1)).tolist()
    # In a person's row it is only a fact about them.
    named = [any(t[:1].isalpha() and people.matches(t) for t in table.row(row)) for row in found]
    for row in (row for row, own in zip(found, named, strict=True) if row and not own):
        table.pass_over(row, "seats")
    return table.only(np.r_[True, ~table.marked(answers=False)[1:]])


def doubt_the_people(terms: list[Column], ids: dict[int, str]) -> None:
    """With no ballots, a row of numbers would pass for a person, whatever it is called."""
    table = terms[0].table
    rows = {row: [table.texts[column.codes[row]] for column in terms] for row in ids}
    numbered = [row for row, cells in rows.items() if any(map(WHOLE.fullmatch, cells))]
    for row in numbered:
        alone = len(numbered) == 1 < len(rows) and all(map(WHOLE.fullmatch, rows[row]))
        beyond = any((found := WHOLE.fullmatch(text)) and int(found[1]) > 1 for text in rows[row])
        sole = beyond and not any(set(rows[r]) - {"", "0", "1"} for r in numbered if r != row)
        if (alone or sole) and name_key(name := ids[row]) not in table.means:
            line = table.line(row + 1)
            choices = {
                "It gives the seats of each term": {"means": [f"{name}=seats"]},
                "It is a person": {"means": [f"{name}={name}"]},
                f"Pass over {line}": {"ignore": [line]},
            }
            raise table.source.ask(f"{name!r} has numbers unlike the others'.", choices, line)
