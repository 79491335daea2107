"""The work file: a ZIP archive of `work.json` and the files to which that refers by token."""

import io
import json
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import attrs

import sce_core as sce

from .store import MAX_REQUEST, MAX_UPLOAD, TOKEN, Store

FORMAT = 1
_INDEX = "work.json"
_MOST_FILES = 100
_MOST_UNPACKED = 1_000_000_000
_PARTS = {"document": dict, "asked": dict, "needs": list}
# What JSON of another shape leads to.
MALFORMED = (AttributeError, LookupError, TypeError, ValueError)


@attrs.frozen
class Work:
    """All that the page holds.

    Attributes:
        document: The page's layers, which only the page reads.
        asked: The request that gives its schedule, which `sce solve` reads.
        needs: The `kind`, `name` and `plugin` of each rule and format that it uses.
        files: By token, a file's name and bytes.
    """

    document: dict[str, Any]
    asked: dict[str, Any]
    needs: list[dict[str, str]]
    files: dict[str, tuple[str, bytes]]

    def restore(self, store: Store) -> None:
        for token, (name, data) in self.files.items():
            store.restore(token, name, data)


def _tokens(part: object) -> Iterator[str]:
    if isinstance(part, dict):
        if isinstance(token := part.get("token"), str) and TOKEN.fullmatch(token):
            yield token
        part = list(part.values())
    if isinstance(part, list):
        for each in part:
            yield from _tokens(each)


def pack(parts: dict[str, Any], store: Store) -> bytes:
    """The file for a `document`, `asked` and `needs`. One that would not open is refused."""
    index = {"format": FORMAT, **{key: parts[key] for key in _PARTS}}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(_INDEX, json.dumps(index))
        for token in dict.fromkeys(_tokens(index)):
            path = store.find(token)
            archive.writestr(f"{token}/{path.name}", path.read_bytes())
        _require_within_limits("The work", archive, buffer.tell())
    return buffer.getvalue()


def _require_within_limits(name: str, archive: zipfile.ZipFile, size: int) -> None:
    members = archive.infolist()
    if (
        size > MAX_UPLOAD
        or len(members) > _MOST_FILES
        or sum(member.file_size for member in members) > _MOST_UNPACKED
        or archive.getinfo(_INDEX).file_size > 2 * MAX_REQUEST
    ):
        raise sce.TooLargeError(
            f"{name} is past the limits of a work file: {MAX_UPLOAD // 10**6} MB, and inside it "
            f"{_MOST_FILES} files of {_MOST_UNPACKED // 10**6:,} MB in all."
        )


def read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MAX_UPLOAD + 1)
    except OSError as error:
        raise sce.InputError(f"{path.name} cannot be read: {error.strerror}.") from None


def unpack(name: str, data: bytes) -> Work:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _require_within_limits(name, archive, len(data))
            index = json.loads(archive.read(_INDEX))
            later = index["format"] > FORMAT
            inside = {member.partition("/")[0]: member for member in archive.namelist()}
            files = {
                token: (inside[token].partition("/")[2], archive.read(inside[token]))
                for token in ([] if later else _tokens(index))
            }
        whole = later or (
            all(isinstance(index[key], kind) for key, kind in _PARTS.items())
            and all(need.keys() == {"kind", "name", "plugin"} for need in index["needs"])
        )
    except sce.SceError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, *MALFORMED):
        whole = False
    if not whole:
        raise sce.InputError(f"{name} is damaged, or is no work file of sce.")
    if later:
        raise sce.InputError(f"{name} has format {index['format']}, which needs a later sce.")
    return Work(**{key: index[key] for key in _PARTS}, files=files)
