"""From a file to an election."""

from pathlib import Path
from typing import Any

from .election import Election
from .errors import InputError
from .registry import Registry, installed
from .source import Source


def read_election(
    path: str | Path,
    *,
    approve_top: int | None = None,
    registry: Registry | None = None,
    **options: Any,
) -> Election:
    """Read a file with the format that claims its extension."""
    for known in (registry or installed()).formats.values():
        if known.read is not None and Path(path).suffix.lower() in known.extensions:
            source = Source(name=str(path), data=Path(path).read_bytes(), **options)
            election: Election = known.read(source)
            return election if approve_top is None else election.approve_top(approve_top)
    raise InputError(f"No format reads {path}.")
