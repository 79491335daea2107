"""The sheets of a table, whether the file is a workbook or text. Its content decides."""

import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import TYPE_CHECKING

from sce_core import SceError, SceWarning, Source, name_key

from . import cells, delimited
from .cells import ERROR
from .survey import CellCount, Sheet

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

__all__ = ["ERROR", "sheets"]

_ZIPPED = b"PK\x03\x04"
_BINARY = b"\xd0\xcf\x11\xe0"
# The names that say which sheet is meant. A schedule is opened as ballots are.
_USUAL = {"ballots": ("ballots", "schedule"), "roster": ("roster",)}


def sheets(source: Source) -> dict[str, Iterable[list[str]]]:
    """The rows of each sheet that has any, by name. A hidden sheet must be asked for."""
    if not source.data.startswith((_ZIPPED, _BINARY)):
        return {"": delimited.rows(source)}
    with _sound(source):
        shown, hidden = _load(source)
        if hidden and not source.sheet:
            _mention(source, shown, hidden)
    return {name: _rows(source, data, sheet) for name, (data, sheet) in shown.items()}


def _rows(source: Source, data: "CalamineSheet", sheet: Sheet) -> Iterator[list[str]]:
    with _sound(source):
        yield from cells.rows(source, _values(data), sheet)


@contextmanager
def _sound(source: Source) -> Iterator[None]:
    try:
        yield
    except (SceError, SceWarning, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    # A panic in the Rust library is not an Exception.
    except BaseException as error:
        raise source.error(
            f"It is not a sound xlsx, xls or ods workbook ({error}). Open it and save it again."
        ) from None


Loaded = dict[str, tuple["CalamineSheet", Sheet]]


def _load(source: Source) -> tuple[Loaded, Loaded]:
    """The sheets with content that are visible or asked for, and the others."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    surveyed: dict[str, Sheet] | list[Sheet]
    if source.data.startswith(_ZIPPED):
        from . import zipped

        surveyed = zipped.survey(CellCount(source))
    else:
        from . import binary

        surveyed = binary.survey(CellCount(source))
    shown: Loaded = {}
    hidden: Loaded = {}
    with CalamineWorkbook.from_filelike(io.BytesIO(source.data)) as book:
        if len(set(book.sheet_names)) < len(book.sheet_names):
            raise ValueError("two sheets have the same name")
        for number, about in enumerate(book.sheets_metadata):
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            sheet = surveyed[number] if isinstance(surveyed, list) else surveyed[about.name]
            # The survey has the merged cells, and for an ods too.
            data = book.get_sheet_by_name(about.name, load_merged_cells=False)
            asked = name_key(about.name) == name_key(source.sheet or "")
            if sheet.faults or any(cell != "" for row in _values(data) for cell in row):
                visible = about.visible == SheetVisibleEnum.Visible
                (shown if visible or asked else hidden)[about.name] = data, sheet
    return shown, hidden


def _values(data: "CalamineSheet") -> Iterator[Sequence[object]]:
    """A row at a time, so that Python never holds a copy of each cell's text."""
    if data.end is not None:
        width = data.end[1] + 1
        for row in data.iter_rows():
            yield row if len(row) == width else [*[""] * (width - len(row)), *row]


def _mention(source: Source, shown: Loaded, hidden: Loaded) -> None:
    """Ask if a hidden sheet could be the one that is meant. A list for a menu could not."""
    usual = _USUAL[source.role]
    if any(name_key(name) in usual for name in shown):
        return
    first = _openings(next(iter(shown.values()))[0]) if shown else []
    # A sheet with one column may only give instructions.
    narrow = all(len(row) < 2 for row in first)
    rivals = [
        name
        for name, (data, _) in hidden.items()
        if name_key(name) in usual
        or not shown
        or (narrow and any(len(row) > 2 for row in _openings(data)))
        or any(len(ours & theirs) > 1 for ours in first for theirs in _openings(data))
    ]
    if rivals:
        choices = {f"The sheet {name!r}": {"sheet": name} for name in islice(shown, 1)}
        choices |= {f"The hidden sheet {name!r}": {"sheet": name} for name in rivals}
        raise source.ask(
            f"The sheet {rivals[0]!r} is hidden. Which holds the {source.role}?", choices
        )
    source.warn(
        f"Hidden, and not read: {', '.join(map(repr, hidden))}. To read a hidden sheet, give "
        f"{source.flag('sheet')}."
    )


def _openings(data: "CalamineSheet") -> list[set[str]]:
    """The words in each of the first rows, where the headings are."""
    rows = ({name_key(c) for c in row if isinstance(c, str) and c} for row in _values(data))
    return list(islice(filter(None, rows), 4))
