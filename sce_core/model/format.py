"""The record for a file format, and the choice of one for a file."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import PurePath
from typing import TYPE_CHECKING

import attrs
from attrs.validators import deep_iterable, in_, is_callable, optional

from ..base.errors import InputError
from ..base.words import listing, nearest
from .election import Election
from .records import Record
from .source import OPTIONS, Sheets, Source

if TYPE_CHECKING:
    from .report import Report


def _extensions(given: str | Iterable[str]) -> tuple[str, ...]:
    parts = [given] if isinstance(given, str) else given
    return tuple("." + part.lower().removeprefix(".") for part in parts)


_JOB = optional(is_callable())


@attrs.frozen
class Format(Record):
    """Reads or writes one kind of file. It does any of three jobs:

    - `read(source)` gives the `Election` in a `Source`. `options` names the fields of the source
      that it heeds, besides `encoding`.
    - `sheets(source)` gives the cells of a table as text, as rows by sheet name. Rosters and
      edited schedules are read through it.
    - `write(report)` gives the bytes of a file for a `Report`, or None if the format has nothing
      to show for it. The engine puts them on disk.
    """

    noun = "format"

    extensions: tuple[str, ...] = attrs.field(default=(), kw_only=True, converter=_extensions)
    read: Callable[[Source], Election] | None = attrs.field(
        default=None, kw_only=True, validator=_JOB
    )
    sheets: Callable[[Source], Sheets] | None = attrs.field(
        default=None, kw_only=True, validator=_JOB
    )
    write: "Callable[[Report], bytes | None] | None" = attrs.field(
        default=None, kw_only=True, validator=_JOB
    )
    options: tuple[str, ...] = attrs.field(
        default=(), kw_only=True, validator=deep_iterable(in_(OPTIONS))
    )


_VERBS = {"read": "reads ballots from", "sheets": "reads a table from", "write": "writes"}


def format_for(formats: Mapping[str, Format], job: str, file: str, name: str | None) -> Format:
    """The format called `name`, or else the one that does `job` for the extension of `file`."""
    able = {key: known for key, known in formats.items() if getattr(known, job) is not None}
    if name in able:
        return able[name]
    ending = file if name is None else "." + name.removeprefix(".")
    found = [known for known in able.values() if ending.lower().endswith(known.extensions)]
    if len(found) == 1:
        return found[0]
    if found:
        mend = "Give --format, or switch" if job == "read" else "Switch"
        raise InputError(
            f"{file}: The formats {listing(known.name for known in found)} all claim this "
            f"extension. {mend} a plugin off with --disable-plugin."
        )
    if name is not None:
        raise InputError(
            f"There is no format {name!r} that {_VERBS[job]} a file.{nearest(name, able)} "
            f"The formats are {listing(able)}."
        )
    suffix = PurePath(file).suffix
    kind = f"{suffix} files" if suffix else "a file with no extension"
    known = listing(sorted({e for each in able.values() for e in each.extensions}), "or")
    mend = f", or give --format {listing(able, 'or')}" if job == "read" else ""
    raise InputError(f"{file}: No format {_VERBS[job]} {kind}. Use {known}{mend}.")
