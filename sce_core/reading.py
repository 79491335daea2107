"""From a file to an election."""

from pathlib import Path

from .election import Election
from .errors import InputError
from .registry import Registry, installed


def read_election(path: str | Path, *, registry: Registry | None = None) -> Election:
    """Read a file with the format that claims its extension."""
    for known in (registry or installed()).formats.values():
        if known.read is not None and Path(path).suffix.lower() in known.extensions:
            election: Election = known.read(Path(path))
            return election
    raise InputError(f"No format reads {path}.")
