"""The survey of an .xls workbook: a stream of records, as [MS-XLS] specifies them."""

import io
from collections.abc import Iterator
from struct import iter_unpack, unpack_from

import olefile

from .survey import Area, CellCount, Sheet

_BOF = 0x809
_EOF = 0xA
_CONTINUE = 0x3C
_FILE_PASS = 0x2F
_BOUND_SHEET = 0x85
_SST = 0xFC
_DIMENSIONS = 0x200
_ROW = 0x208
_COL_INFO = 0x7D
_MERGE_CELLS = 0xE5
_UNCALCED = 0x5E
_LABEL_SST = 0xFD
_FORMULA = 0x6
_BOOL_ERR = 0x205
_MUL_RK = 0xBD
# With Number, Label, RString and RK, these are the records that start with a row and a column.
_CELLS = {_LABEL_SST, _FORMULA, _BOOL_ERR, _MUL_RK, 0x203, 0x204, 0xD6, 0x27E}


def survey(budget: CellCount) -> list[Sheet]:
    """Each sheet, in the workbook's order."""
    stream = _stream(budget)
    starts = []
    last = 0
    shared: list[bytes] = []
    for kind, data in _records(stream, 0):
        if kind == _FILE_PASS:
            raise _locked(budget)
        if kind == _BOUND_SHEET:
            starts.append(unpack_from("<I", data)[0])
        last = last if kind == _CONTINUE else kind
        if kind == _SST:
            shared.clear()
        if last == _SST:
            shared.append(data)
    lengths = _lengths(shared, budget)
    sheets = []
    unread = len(stream)
    for start in starts:
        sheet, size = _sheet(_records(stream, start), lengths, budget)
        sheets.append(sheet)
        if (unread := unread - size) < 0:
            raise ValueError("two sheets have the same cells")
    return sheets


def _locked(budget: CellCount) -> Exception:
    return budget.source.error("It has a password. Save it again with none.")


def _stream(budget: CellCount) -> bytes:
    with olefile.OleFileIO(io.BytesIO(budget.source.data)) as file:
        if file.exists("EncryptedPackage"):
            raise _locked(budget)
        for name in filter(file.exists, ("Workbook", "Book")):
            if file.get_size(name) > len(budget.source.data):
                raise ValueError("it is cut short")
            return bytes(file.openstream(name).read())
    raise ValueError("it is another kind of Office file")


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of one part, less those of a chart inside it."""
    depth = 0
    while True:
        if at + 4 > len(stream):
            raise ValueError("it is cut short")
        kind, size = unpack_from("<HH", stream, at)
        at += 4 + size
        depth += (kind == _BOF) - (kind == _EOF)
        if kind == _EOF and depth <= 0:
            return
        # An inner record still counts towards the size of its part.
        yield kind if depth <= 1 else 0, stream[at - size : at]


def _lengths(parts: list[bytes], budget: CellCount) -> list[int]:
    """The most bytes that each shared text can take. One may run on from part to part."""
    if not parts:
        return []
    budget.check_cells(unpack_from("<I", parts[0], 4)[0])
    lengths: list[int] = []
    at = 8
    letters = 0
    extra = 0
    for data in parts:
        # Letters that run on say again how wide they are.
        if letters:
            width = 1 + (data[0] & 1)
            at = 1
        while at < len(data):
            if letters:
                taken = min(letters, (len(data) - at + width - 1) // width)
                letters = letters - taken
                at = at + taken * width
                lengths[-1] += taken * (width + 1)
            elif extra:
                taken = min(extra, len(data) - at)
                extra = extra - taken
                at = at + taken
            else:
                letters, flags = unpack_from("<HB", data, at)
                width = 1 + (flags & 1)
                at = at + 3
                if flags & 8:
                    extra = 4 * unpack_from("<H", data, at)[0]
                    at = at + 2
                if flags & 4:
                    extra = extra + unpack_from("<I", data, at)[0]
                    at = at + 4
                lengths.append(0)
        at = 0
    return lengths


def _sheet(
    records: Iterator[tuple[int, bytes]], lengths: list[int], budget: CellCount
) -> tuple[Sheet, int]:
    sheet = Sheet()
    size = 0
    pending = False
    for kind, data in records:
        size += 4 + len(data)
        if kind in _CELLS:
            row, column = unpack_from("<HH", data)
            more = max(len(data) - 12, 0) // 6 if kind == _MUL_RK else 0
            budget.occupy(sheet, row + 1, column + 1 + more)
            if kind == _LABEL_SST and (index := unpack_from("<I", data, 6)[0]) < len(lengths):
                budget.add_text(lengths[index])
            elif kind == _BOOL_ERR and data[7]:
                sheet.faults.append(Area.at(row + 1, column + 1))
            elif kind == _FORMULA:
                _formula(sheet, Area.at(row + 1, column + 1), data, pending)
        elif kind == _DIMENSIONS:
            # Room for these cells is set aside, whether or not they come.
            top, bottom, left, right = unpack_from("<IIHH" if len(data) > 10 else "<4H", data)
            if bottom and right:
                budget.check_cells((bottom - top) % 2**32 * ((right - left) % 2**32))
        elif kind == _ROW and data[12] & 0x20:
            row = unpack_from("<H", data)[0]
            sheet.hidden_rows.append(range(row + 1, row + 2))
        elif kind == _COL_INFO and data[8] & 1:
            left, right = unpack_from("<HH", data)
            sheet.hidden_columns.append(range(left + 1, right + 2))
        elif kind == _MERGE_CELLS:
            for top, bottom, left, right in iter_unpack("<4H", data[2:]):
                sheet.merged.append(Area(top + 1, left + 1, bottom + 1, right + 1))
        pending |= kind == _UNCALCED
    return sheet, size


def _formula(sheet: Sheet, cell: Area, data: bytes, pending: bool) -> None:
    """A value that is no number ends in FF FF, and starts with 2 for an error or 3 for a blank."""
    value = data[6:14]
    to_compute = pending or data[14] & 3
    special = value[0] if value.endswith(b"\xff\xff") else None
    if special == 2:
        sheet.faults.append(cell)
    elif special == 3 or (to_compute and not any(value)):
        sheet.placeholders.append(cell)
    else:
        sheet.computed = True
