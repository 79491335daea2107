"""The word lists, which are data. They only suggest: a reading that is applied uses none."""

import re
import tomllib
from importlib.resources import files
from typing import Any

from sce_core import name_key

WORDS, PATTERNS = (
    tomllib.loads(files(__package__).joinpath(name).read_text("utf-8"))
    for name in ("words.toml", "patterns.toml")
)


def keys(*lists: str) -> frozenset[str]:
    return frozenset(name_key(word) for name in lists for word in WORDS[name])


def either(*lists: str) -> str:
    return _group([entry for name in lists for entry in PATTERNS[name]])


def _group(entries: list[Any]) -> str:
    sequences = ([entry] if isinstance(entry, str) else entry for entry in entries)
    joined = ("".join(p if isinstance(p, str) else _group(p) for p in parts) for parts in sequences)
    return f"(?:{'|'.join(joined)})"


def heading(*lists: str) -> re.Pattern[str]:
    """To match the whole of a heading's key."""
    return re.compile(either(*lists))


def cell(*lists: str) -> re.Pattern[str]:
    return re.compile(either(*lists), re.IGNORECASE)


def word(*lists: str) -> re.Pattern[str]:
    """To search for whole words, or Frank would be a ranking."""
    return re.compile(rf"(?<![^\W_]){either(*lists)}(?![^\W_])", re.IGNORECASE)
