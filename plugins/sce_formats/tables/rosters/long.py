"""A roster with a row for each person and term, as a database keeps one."""

import attrs
import numpy as np
from numpy.typing import NDArray

from .. import calendar, headings, words
from ..headings import Heading
from ..table import Column
from . import terms

_TERM = words.keys("term,day,date,shift,slot,session")


def widened(who: Column, free: list[Column]) -> list[Column] | None:
    """The columns of the same roster with a row a person, if people have a row a term."""
    table = who.table
    if (
        len(who.counts) > 0.75 * len(who.codes)
        or not who.is_full
        or any(map(terms.is_timed, [c for c in free if terms.holds_wishes(c)]))
    ):
        return None
    single = [c for c in free if c.is_full and not c.is_label and not terms.holds_wishes(c)]
    dated = [
        c
        for c in single
        if all(map(calendar.is_time, c.cells)) and not c.headed(headings.BOOKKEEPING)
    ]
    term = next((c for c in single if c.key in _TERM), None) or next(iter(dated), None)
    values = list(filter(terms.holds_wishes, free))
    if term is None or len(values) > 1:
        return None
    (rows, down), (columns, across) = _in_order(who), _in_order(term)
    if len(np.unique(down * len(columns) + across)) < len(down):
        return None
    table.source.check_size(min(len(columns), 20_000), len(rows))
    codes = np.zeros((len(rows) + 1, len(columns) + 1), np.int32)
    codes[0] = [table.codes[0, who.index], *term.codes[columns]]
    codes[1:, 0] = who.codes[rows]
    # With no column of answers, what a row says is asked as the meaning of this word.
    codes[down + 1, across + 1] = values[0].codes if values else len(table.texts)
    answers = table.columns[(values or [term])[0].index]
    wide = attrs.evolve(
        table,
        texts=[*table.texts, "listed"],
        codes=codes,
        rows=table.rows[np.r_[0, rows + 1]],
        columns=np.array([table.columns[who.index], *[answers] * len(columns)]),
    )
    heads = [
        who.head,
        *(
            Heading(words.tidy(text), values[0].heading if values else "")
            for text in wide.row(0)[1:]
        ),
    ]
    return [Column(wide, index, head) for index, head in enumerate(heads)]


def _in_order(column: Column) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The row in which each distinct cell first stands, and for each row which of those it has."""
    _, starts, which = np.unique(column.codes, return_index=True, return_inverse=True)
    return np.sort(starts), np.argsort(np.argsort(starts))[which]
