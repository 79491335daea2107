"""The cells of a loaded sheet as text, with what its survey found put back."""

import datetime
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cache

from sce_core import Source

from ..shared.tally import counted
from .survey import Area, Sheet

ERROR = "#ERROR"

Rows = list[list[str]]


def rows(source: Source, values: Iterable[Sequence[object]], sheet: Sheet) -> Iterator[list[str]]:
    """Each row from the first. `values` start at A1."""
    texts = ([v if isinstance(v, str) else _text(v) for v in row] for row in values)
    faults = sheet.faults + ([] if sheet.computed else sheet.placeholders)
    if not (
        faults or sheet.placeholders or sheet.merged or sheet.hidden_rows + sheet.hidden_columns
    ):
        yield from texts
        return
    # A formula with no value may lie beyond the last cell that has one.
    table = [row + [""] * (sheet.width - len(row)) for row in texts]
    table += [[""] * sheet.width for _ in range(sheet.height - len(table))]
    for area in faults:
        for row in table[area.top - 1 : area.bottom]:
            row[area.left - 1 : area.right] = [ERROR] * (area.right - area.left + 1)
    if sheet.computed and (zeros := [a for a in sheet.placeholders if _first(table, a)]):
        source.warn(
            "The workbook asks to be computed again, so this formula's 0 may not be its value. "
            "Open it and save it again to be sure.",
            source.cell(zeros[0].top, zeros[0].left),
        )
    _spread(source, table, sheet.merged)
    _hidden(source, table, sheet)
    yield from table


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, float):
        # A spreadsheet shows 15 digits; the rest is rounding noise.
        text = str(int(value)) if value.is_integer() else f"{Decimal(f'{value:.15g}'):f}"
        # The extra zero keeps 1.125 from being read as a thousand and more.
        return text + "0" * (len(text.partition(".")[2]) == 3)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    return str(value)


def _first(table: Rows, area: Area) -> str:
    inside = 1 <= area.top <= len(table) and 1 <= area.left <= len(table[0])
    return table[area.top - 1][area.left - 1] if inside else ""


def _spread(source: Source, table: Rows, merged: list[Area]) -> None:
    """Copy a merged cell into the cells that it covers, unless it is a title, heading or remark."""
    areas = [
        Area(a.top, a.left, min(a.bottom, len(table)), min(a.right, len(table[0])))
        for a in sorted(merged)
        if _first(table, a) and a.top <= a.bottom and a.left <= a.right
    ]
    if not areas:
        return
    if sum((a.bottom - a.top + 1) * (a.right - a.left + 1) for a in areas) > len(table) * len(
        table[0]
    ):
        raise source.error("Its merged cells overlap. Open it and save it again.")
    texts = [_first(table, area) for area in areas]
    for area in areas:
        # A covered cell may keep a value that nobody sees.
        for row in table[area.top - 1 : area.bottom]:
            row[area.left - 1 : area.right] = [""] * (area.right - area.left + 1)
    for area, text in zip(areas, texts, strict=True):
        table[area.top - 1][area.left - 1] = text
    wide = {(area.top, area.left) for area in areas if area.right > area.left}
    # For each column, the first row with a cell of its own.
    headed: dict[int, int] = {}
    for number, row in enumerate(table[: areas[-1].top], 1):
        for column, text in enumerate(row, 1):
            if text and (number, column) not in wide:
                headed.setdefault(column, number)

    @cache
    def own(column: int) -> set[str]:
        return {row[column - 1] for n, row in enumerate(table, 1) if (n, column) not in wide}

    margin = min([*headed, *(area.left for area in areas)])
    # A row with nothing of its own only makes the one above it taller.
    used = [any(row) for row in table]
    told = []
    for area, text in zip(areas, texts, strict=True):
        columns = range(area.left, area.right + 1)
        in_body = all(headed.get(column, area.top) < area.top for column in columns)
        if len(columns) > 1 and not in_body:
            continue
        is_label = (
            len(columns) > 1 and area.left == margin and all(text not in own(c) for c in columns)
        )
        width = 1 if is_label else len(columns)
        down = [n for n in range(area.top - 1, area.bottom) if used[n]]
        for number in down:
            table[number][area.left - 1 : area.left - 1 + width] = [text] * width
        if in_body and width * len(down) > 1:
            told.append((area, text))
    if told:
        area, text = told[0]
        more = f" The same goes for {len(told) - 1:,} more." * (len(told) > 1)
        source.warn(
            f"The merged cell {text[:40]!r} counts in each cell that it covers.{more}",
            source.cell(area.top, area.left),
        )


def _hidden(source: Source, table: Rows, sheet: Sheet) -> None:
    """Hidden rows and columns are read unless the user says otherwise: a filter hides them too."""
    asked = source.arguments.get("hidden")
    down = [n for n in _within(sheet.hidden_rows, len(table)) if any(table[n])]
    across = _within(sheet.hidden_columns, len(table[0]) if table else 0)
    across = [n for n in across if any(row[n] for row in table)]
    if asked == "skip":
        for number in down:
            table[number] = [""] * len(table[number])
        for row in table:
            for number in across:
                row[number] = ""
    elif asked is None and (down or across):
        letters = [source.cell(0, n + 1)[5:-1] for n in across]
        found = [
            f"{counted(len(places), f'hidden {noun}')} ({', '.join(places[:5])}"
            + (", …)" if places[5:] else ")")
            for noun, places in (("row", [str(n + 1) for n in down]), ("column", letters))
            if places
        ]
        source.warn(
            f"What is read includes {' and '.join(found)}. To leave out what is hidden, give "
            f"{source.flag('hidden')} skip."
        )


def _within(spans: list[range], size: int) -> list[int]:
    """The places, from 0, that some span covers."""
    found: list[int] = []
    for span in sorted(spans, key=lambda span: span.start):
        found += range(max(span.start - 1, found[-1] + 1 if found else 0), min(span.stop - 1, size))
    return found
