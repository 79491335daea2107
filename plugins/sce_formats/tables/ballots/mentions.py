"""A first look at a column of text: could it hold the names that voters chose?"""

import re

from .. import headings
from ..table import Column


def recur(column: Column) -> bool:
    counts = column.mentions
    return 2 * sum(times for times in counts.values() if times > 1) >= max(counts.total(), 1)


def holds_lists(column: Column) -> bool:
    """Do its cells have several names each, and the same names again and again?"""
    several = any(re.search(r"[,;\n，；、|>]\s*\S", text) for text in column.cells)
    return several and recur(column) and not (column.index == 0 and _is_surname_first(column))


def recombine(column: Column) -> bool:
    """Are some cells lists of what other cells hold? Then even numbers and dates are names."""
    cells = [[part.strip() for part in re.split("[,;]", text) if part] for text in column.odd]
    if any(re.fullmatch(r"\d+((; ?|, )\d+)+", text) for text in column.odd):
        return True
    later = {part for parts in cells for part in parts[1:]}
    starts = {parts[0] for parts in cells if len(parts) > 1}
    return not later.isdisjoint({*starts, *column.cells}) or not starts.isdisjoint(column.cells)


def has_names(column: Column) -> bool:
    return sum(len(key) > 1 for key in column.mentions) > 1 and recur(column)


def names_voters(column: Column) -> bool:
    who = column.key in ("who", "wer", "qui") and column.table.codes.shape[1] > 1
    asks = headings.ASKS.search(column.title) and not who
    return column.is_label and not holds_lists(column) and not asks


def _is_surname_first(column: Column) -> bool:
    pairs = all(text.count(",") == 1 for text in column.cells)
    return pairs and column.is_label and not headings.ASKS.search(column.heading)
