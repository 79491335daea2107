"""A row as one line of JSON or CSV, and back."""

import csv
import json
from collections.abc import Iterable, Sequence
from typing import Any

import attrs

from ..base.cells import csv_line, unguarded
from ..model.questions.question import FORMAT
from . import rows
from .rows import Row

_TEXT = frozenset(
    {"file", "file_digest", "asked_score", "aggregator", "asked_algorithm"}
    | {"status", "score", "algorithm", "reason", "digest"}
    | {"asked_quality", "roster_file", "roster_digest"}
)


class Newer(ValueError):
    """The row is from a later release, in a format that this one does not know."""


@attrs.frozen
class LineLayout:
    """JSON lines, or CSV with these `columns`. Reading raises ValueError for a bad line."""

    columns: Sequence[str] = ()

    @classmethod
    def of_header(cls, line: bytes) -> "LineLayout":
        columns = _cells(line)
        if not {*rows.QUESTION, "status", "format"}.issubset(columns):
            raise ValueError("it is not the header of a sweep")
        return cls(columns)

    def header(self) -> bytes:
        return _line(self.columns) if self.columns else b""

    def widened(self) -> "LineLayout":
        """With a column for each optional key. `format` stays last."""
        if not self.columns or set(rows.OPTIONAL) <= set(self.columns):
            return self
        own = [column for column in self.columns if column != "format"]
        return LineLayout([*own, *(key for key in rows.OPTIONAL if key not in own), "format"])

    def openings(self) -> tuple[bytes, ...]:
        """The ways in which a file in this layout begins."""
        if self.columns:
            return self.header(), self.widened().header()
        return tuple(json.dumps({"format": n + 1, "file": ""})[:-2].encode() for n in range(FORMAT))

    def encode(self, row: Row) -> bytes:
        if not self.columns:
            return json.dumps(row).encode() + b"\n"
        return _line(_cell(row.get(column)) for column in self.columns)

    def decode(self, line: bytes) -> Row:
        if self.columns:
            cells = _cells(line)
            if len(cells) != len(self.columns):
                raise ValueError(f"it has {len(cells)} cells, not {len(self.columns)}")
            pairs = zip(self.columns, cells, strict=True)
            row = {k: _value(k, cell) for k, cell in pairs if cell or k not in rows.OPTIONAL}
        else:
            try:
                row = json.loads(line)
            except ValueError:
                raise ValueError("it is not JSON") from None
        if not isinstance(row, dict) or not isinstance(row.get("format"), int):
            raise ValueError("it has no format number")
        if row["format"] not in range(1, FORMAT + 1):
            raise Newer(f"it has format {row['format']}, and this sce reads up to {FORMAT}")
        if missing := [key for key in rows.QUESTION if key not in row]:
            raise ValueError(f"it lacks the key {missing[0]!r}")
        if row.get("status") not in rows.STATUSES or not isinstance(row["file"], str):
            raise ValueError("its status or its file is not one that sce writes")
        return row


def _cell(value: Any) -> str | int:
    if isinstance(value, str):
        return " ".join(value.splitlines())
    if type(value) is int:
        return value
    # Escaped, a semicolon needs no apostrophe after it, which would change a name.
    return "" if value is None else json.dumps(value).replace(";", r"\u003b")


def _value(key: str, cell: str) -> Any:
    cell = unguarded(cell)
    if key in _TEXT:
        return cell
    try:
        return json.loads(cell) if cell else None
    except ValueError:
        # A fraction.
        return cell


def _line(cells: Iterable[str | int]) -> bytes:
    return (csv_line(cells) + "\n").encode(errors="backslashreplace")


def _cells(line: bytes) -> list[str]:
    # One cell holds every candidate's name, which can pass the csv module's limit.
    before = csv.field_size_limit(max(len(line), csv.field_size_limit()))
    try:
        return next(csv.reader([line.decode("utf-8-sig")], strict=True))
    except (csv.Error, UnicodeDecodeError):
        raise ValueError("it is not a line of CSV in UTF-8") from None
    finally:
        csv.field_size_limit(before)
