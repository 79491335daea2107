"""A roster with a row for each person and term, as a database keeps one."""

import attrs
import numpy as np
from numpy.typing import NDArray

from sce_core import Line

from .. import calendar, headings, words
from ..cast import Cast, role
from ..headings import Heading
from ..table import Choices, Column, skipping
from . import terms

_TERM = ("term", "day", "date", "shift", "slot", "session")


def find(who: Column, free: list[Column]) -> dict[Column, Line]:
    """The roles `when` and `wish`, if people have a row a term."""
    if len(who.counts) > 0.75 * np.count_nonzero(who.codes) or any(
        terms.is_timed(column) for column in free if terms.holds_wishes(column)
    ):
        return {}
    single = [c for c in free if c.is_full and not c.is_label and not terms.holds_wishes(c)]
    dated = [
        c
        for c in single
        if all(map(calendar.is_time, c.cells)) and not c.headed(headings.BOOKKEEPING)
    ]
    term = next((c for c in single if c.key in _TERM), None) or next(iter(dated), None)
    values = list(filter(terms.holds_wishes, free))
    if term is None or len(values) > 1:
        return {}
    return {term: role("when")} | dict.fromkeys(values, role("wish"))


def widened(cast: Cast) -> Cast:
    """The same roster with a row a person."""
    table, who, term, wish = cast.table, cast.one("person"), cast.one("when"), cast.one("wish")
    if not (who and term):
        raise table.source.error("The role when needs a column with the role person.")
    for column in cast.having("limit", "served", "total", "min-total", "fact"):
        raise column.error("With a row for each term, a person can have nothing else of their own.")
    for column in (column for column in (who, term) if not column.is_full):
        raise column.ask("This cell is blank.", skipping(table, column.hole + 1), column.hole)
    (rows, down), (columns, across) = _in_order(who), _in_order(term)
    table.source.check_size(min(len(columns), 20_000), len(rows))
    codes = np.zeros((len(rows) + 1, len(columns) + 1), np.int32)
    codes[1:, 0] = who.codes[rows]
    # With no column of answers, what a row says is asked as the meaning of this word.
    said = wish.codes if wish else np.full(len(down), len(table.texts))
    order = slice(None, None, -1 if table.source.arguments.get("repeats") == "first" else 1)
    codes[down[order] + 1, across[order] + 1] = said[order]
    if (
        clash := codes[down + 1, across + 1] != said
    ).any() and "repeats" not in table.source.arguments:
        choices: Choices = {"The last answer counts": {"repeats": "last"}}
        raise who.ask("This person answers twice for this term.", choices, int(np.argmax(clash)))
    wide = attrs.evolve(
        table,
        texts=[*table.texts, "listed"],
        codes=codes,
        rows=table.rows[np.r_[0, rows + 1]],
        columns=np.array([who.number, *[(wish or term).number] * len(columns)]),
    )
    roles = {Column(wide, 0, who.head): role("person")}
    for index, code in enumerate(term.codes[columns].tolist(), 1):
        head = Heading(words.tidy(table.texts[code]), wish.heading if wish else "")
        roles[Column(wide, index, head)] = role("term")
    return Cast(wide, roles)


def _in_order(column: Column) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The row in which each distinct cell first stands, and for each row which of those it has."""
    _, starts, which = np.unique(column.codes, return_index=True, return_inverse=True)
    return np.sort(starts), np.argsort(np.argsort(starts))[which]
