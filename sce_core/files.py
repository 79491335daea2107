"""The record for a file format."""

from collections.abc import Callable
from typing import Any

import attrs

from .records import Record


@attrs.frozen
class Format(Record):
    """Reads or writes one kind of file."""

    noun = "format"

    extensions: tuple[str, ...] = attrs.field(default=(), kw_only=True)
    read: Callable[..., Any] | None = attrs.field(default=None, kw_only=True)
    write: Callable[..., Any] | None = attrs.field(default=None, kw_only=True)
