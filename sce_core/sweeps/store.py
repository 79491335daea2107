"""The file of a sweep: read, mended after a kill, and added to a row at a time."""

import os
import shutil
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ..base.errors import InputError, SceWarning
from ..base.messages import Message
from ..base.words import cause
from . import rows
from .lines import LineLayout, Newer
from .rows import Row


def read_sweep(path: str | Path) -> Iterator[Row]:
    """The rows of a sweep's file, as in JSON. `Result.from_json` opens those with a result.

    Args:
        path: The file that `sweep` wrote.

    Returns:
        The rows, one at a time. An unfinished last line is left out, with a warning.

    Raises:
        InputError: If the file cannot be read, or is not a sweep's.

    Example:
        >>> _ = sce.sweep("examples/workshop.csv", size=1, terms=1, output="rows.jsonl", jobs=1)
        >>> [row["status"] for row in read_sweep("rows.jsonl")]
        ['optimal']
    """
    path = Path(path)
    with _reported(path, "read"), path.open("rb") as file:
        scan = _Scan(path, file)
        yield from (row for row, _ in scan)
    if scan.torn:
        message = f"{path}: the last line is unfinished and is left out. Run the sweep again."
        warnings.warn(message, SceWarning, stacklevel=2)


@contextmanager
def _reported(path: Path, verb: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot {verb} {path}: {cause(error)}.") from None


class _Scan:
    """One pass over a file. Then `torn` is the length of a last line that a kill cut short."""

    def __init__(self, path: Path, file: BinaryIO) -> None:
        self.path = path
        self.file = file
        self.torn = 0
        self.layout = LineLayout(rows.COLUMNS if path.suffix.lower() == ".csv" else ())

    def __iter__(self) -> Iterator[tuple[Row, bytes]]:
        self.file.seek(0)
        ours = False
        for number, line in enumerate(self.file, 1):
            if not line.strip():
                continue
            openings = self.layout.openings()
            ended = line.endswith(b"\n")
            if not ours and not ended and any(opening.startswith(line) for opening in openings):
                self.torn = len(line)
                return
            try:
                if self.layout.columns and not ours:
                    self.layout = LineLayout.of_header(line)
                    row = None
                else:
                    row = self.layout.decode(line)
            except ValueError as error:
                if isinstance(error, Newer) or ended or not (ours or line.startswith(openings)):
                    raise self._refusal(number, error, ours) from None
                self.torn = len(line)
                return
            ours = True
            if row is not None:
                yield row, line

    def _refusal(self, number: int, error: ValueError, ours: bool) -> InputError:
        mend = "Delete the line, and the sweep asks its question again."
        if isinstance(error, Newer):
            mend = "Upgrade sce."
        elif not ours:
            mend = "The file is left as it is. Give the sweep a file of its own."
        return InputError(f"{self.path}, line {number}, is not a row of a sweep: {error}. {mend}")


class RowFile:
    """The file, locked against a second sweep. `earlier` has the status of each old row."""

    def __init__(self, path: Path) -> None:
        if path.suffix.lower() not in (".jsonl", ".ndjson", ".csv"):
            words = "A sweep writes .jsonl or .csv, not {file}. Change {@output}."
            raise InputError(Message("bad-output", words, file=str(path)))
        self.path = path
        self.earlier: dict[bytes, str] = {}
        with _reported(path, "write"):
            self._file = _locked(path, path)
            try:
                self._resume()
            except BaseException:
                self.close()
                raise

    def _resume(self) -> None:
        scan = _Scan(self.path, self._file)
        self.earlier = {rows.identity(row): sys.intern(row["status"]) for row, _ in scan}
        self._layout = scan.layout
        end = self._file.truncate(self._file.seek(0, os.SEEK_END) - scan.torn)
        self._file.seek(0)
        if not any(line.strip() for line in self._file):
            self._file.truncate(0)
            self._append(self._layout.header())
            return
        self._file.seek(end - 1)
        if self._file.read(1) != b"\n":
            self._append(b"\n")

    def _append(self, line: bytes) -> None:
        self._file.write(line)
        self._file.flush()

    def add(self, row: Row) -> None:
        if self._layout.columns and (row.keys() & rows.OPTIONAL).difference(self._layout.columns):
            self._rewrite(self._layout.widened(), lambda _: False)
        with _reported(self.path, "write"):
            self._append(self._layout.encode(row))

    def drop(self, unwanted: Callable[[bytes], bool]) -> None:
        """Take out the rows with these identities."""
        self._rewrite(self._layout, unwanted)

    def _rewrite(self, layout: LineLayout, unwanted: Callable[[bytes], bool]) -> None:
        """A kill leaves the old file or the new."""
        real = self.path.resolve()
        spare = real.with_name(f".{real.name}.new")
        with _reported(self.path, "write"):
            fresh = _locked(spare, self.path)
            try:
                fresh.truncate(0)
                fresh.write(layout.header())
                scan = _Scan(self.path, self._file)
                fresh.writelines(
                    line if layout == self._layout else layout.encode(row)
                    for row, line in scan
                    if not unwanted(rows.identity(row))
                )
                fresh.flush()
                os.fsync(fresh.fileno())
                shutil.copymode(real, spare)
                if sys.platform == "win32":
                    # Windows will not move an open file.
                    fresh.close()
                    self._file.close()
                spare.replace(real)
            except BaseException:
                with suppress(OSError):
                    fresh.close()
                spare.unlink(missing_ok=True)
                raise
            self._file.close()
            self._file = _locked(real, self.path) if fresh.closed else fresh
        self._layout = layout
        self.earlier = {key: status for key, status in self.earlier.items() if not unwanted(key)}

    def close(self) -> None:
        # Every row was flushed, or its failure reported, when it was added.
        with suppress(OSError):
            self._file.close()


def _locked(path: Path, shown: Path) -> BinaryIO:
    file = path.open("a+b")
    try:
        _lock(file)
    except (BlockingIOError, PermissionError):
        file.close()
        words = "Another sweep is writing {file}. Wait for it, or change {@output}."
        raise InputError(Message("output-in-use", words, file=str(shown))) from None
    except OSError:
        # Some network disks have no locks.
        pass
    file.seek(0)
    return file


def _lock(file: BinaryIO) -> None:
    if sys.platform == "win32":
        import msvcrt

        # Nobody else can read a locked byte, so it lies far beyond the rows.
        file.seek(2**40)
        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
