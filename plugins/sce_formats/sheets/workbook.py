"""The sheets of a table, whether the file is a workbook or text. Its content decides."""

import datetime
import io
from collections.abc import Iterable, Iterator
from decimal import Decimal

from sce_core import SceError, Source, name_key

from . import delimited

ERROR = "#ERROR"


def sheets(source: Source) -> dict[str, Iterable[list[str]]]:
    if source.data.startswith(b"\xd0\xcf\x11\xe0"):
        raise source.error(
            "It is an old .xls workbook, or has a password. Save it as xlsx, with no password."
        )
    if not source.data.startswith(b"PK\x03\x04"):
        return {"": delimited.rows(source)}
    try:
        return _workbook(source)
    except (SceError, KeyboardInterrupt, SystemExit):
        raise
    # A panic in the Rust library is not an Exception.
    except BaseException as error:
        raise source.error(
            f"It is not a sound xlsx or ods workbook ({error}). Open it and save it again."
        ) from None


def _workbook(source: Source) -> dict[str, Iterable[list[str]]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    from .unpacking import faulty_cells

    faults = faulty_cells(source)
    found: dict[str, Iterable[list[str]]] = {}
    with CalamineWorkbook.from_filelike(io.BytesIO(source.data)) as book:
        for about in book.sheets_metadata:
            asked = name_key(about.name) == name_key(source.sheet or "")
            shown = about.visible == SheetVisibleEnum.Visible
            if about.typ == SheetTypeEnum.WorkSheet and (shown or asked):
                cells = book.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
                if any(cell != "" for row in cells for cell in row):
                    found[about.name] = _rows(cells, faults.get(about.name, []))
    return found


def _rows(cells: Iterable[Iterable[object]], faults: list[tuple[int, int]]) -> Iterator[list[str]]:
    by_row: dict[int, list[int]] = {}
    for number, column in faults:
        by_row.setdefault(number, []).append(column)
    for number, values in enumerate(cells, 1):
        row = [value if isinstance(value, str) else _text(value) for value in values]
        for column in by_row.get(number, ()):
            if 1 <= column <= len(row):
                row[column - 1] = ERROR
        yield row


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
