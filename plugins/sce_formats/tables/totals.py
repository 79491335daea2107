"""Rows of figures: what they are called, and whether they are the sums of the other rows."""

import re

import numpy as np
from numpy.typing import NDArray

from . import headings, words
from .table import Table
from .vocabulary import either

TOTAL = re.compile(rf"(grand |sub-?)?{either('total')}\b", re.IGNORECASE)
FIGURE = re.compile(
    rf"((final|overall|weighted) )?{either('figure')}"
    r"( (of )?(votes|ballots|yes|count|total|score|rank))?:?",
    re.IGNORECASE,
)


def is_share(table: Table, row: int) -> bool:
    return table.texts[int(table.codes[row, -1])].endswith("%")


def is_summary(label: str) -> bool:
    return bool(TOTAL.match(label) or FIGURE.fullmatch(label))


def names_voters(table: Table, always: bool = False) -> bool:
    """Does the first column tell the rows apart, and if `always`, in most of them?"""
    sample = table.codes[1:200, 0]
    texts = [table.texts[code] for code in sample[sample != 0].tolist()]
    if all(map(words.is_mark, texts)) or (always and 2 * len(texts) < len(sample)):
        return False
    ranks = all(map(words.is_vote, texts)) and len(set(texts)) < len(texts)
    return (
        2 * len(set(texts)) > len(texts)
        and not ranks
        and not (always and table.codes.shape[1] == 1)
    )


def adds_up(
    table: Table, others: NDArray[np.bool_], row: int, filled: list[int], least: int
) -> bool:
    """Is each number the sum of its column, and the largest at `least` this?"""
    cells = {c: table.texts[table.codes[row, c]] for c in filled}
    numbers = {c: words.number(t) or 0 for c, t in cells.items() if words.kind(t) == "number"}
    # The first column may number the rows.
    if len(numbers) > 2:
        numbers.pop(0, None)
    if len(numbers) < 2 or len(cells) - len(numbers) > 2 or max(numbers.values()) < least:
        return False
    if others.sum() < 2:
        return False
    graded = False
    for column, claimed in numbers.items():
        total, largest = _sum(table, others, column)
        if total != claimed:
            return False
        graded |= largest > 1
    # A few short rankings can add up to another by chance.
    labels = [
        re.sub(r"\d+", "0", table.texts[code]) for code in table.codes[others, 0][:3].tolist()
    ]
    if (
        "0" in labels[0]
        and {re.sub(r"\d+", "0", cells.get(0, ""))} == set(labels)
        and names_voters(table)
    ):
        return False
    return not graded or max(numbers.values()) > table.codes.shape[1]


def counts_firsts(table: Table, others: NDArray[np.bool_], row: int) -> bool:
    """Is each cell the number of first places in its column?"""
    if "1" not in table.texts or others.sum() < 4 or table.codes.shape[1] < 3:
        return False
    firsts = (table.codes[others, 1:] == table.texts.index("1")).sum(axis=0).tolist()
    return max(firsts) > 1 and [text or "0" for text in table.row(row)[1:]] == list(
        map(str, firsts)
    )


def sums_weights(table: Table, others: NDArray[np.bool_], row: int) -> bool:
    """Does it hold the sum of the weights, and at most a label?"""
    cells = {c: text for c, text in enumerate(table.row(row)) if text and not is_summary(text)}
    if len(cells) != 1 or others.sum() < 2:
        return False
    ((column, text),) = cells.items()
    key = headings.key(table.row(0)[column])
    weighs = headings.WEIGHT.fullmatch(key) or headings.AMOUNT.fullmatch(key)
    return bool(weighs) and _sum(table, others, column)[0] == words.number(text)


def _sum(table: Table, rows: NDArray[np.bool_], column: int) -> tuple[float, float]:
    """The sum of a column in these rows, and its largest value."""
    codes, times = np.unique(table.codes[rows, column], return_counts=True)
    values = [_worth(table.texts[code]) for code in codes.tolist()]
    return sum(value * n for value, n in zip(values, times.tolist(), strict=True)), max(values)


def _worth(text: str) -> float:
    kind = words.kind(text)
    if kind == "number":
        return float(words.number(text) or 0)
    return kind not in ("no", "none", "maybe")
