"""Breaks of the premises behind proofs, each with the tests that must notice.

Every other module here lists `MUTATIONS`, and in `UNBROKEN` the premises that have none.
"""

import importlib
import pkgutil
import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True)
class Mutation:
    """`premise` is words quoted from a `Premise:` comment in `file`, which holds `old` once.

    `tests` are pytest's arguments, as on a command line.
    """

    premise: str
    file: str
    old: str
    new: str
    tests: str


@dataclass(frozen=True)
class Unbroken:
    """A premise, quoted as for a mutation, and the reason why no mutation breaks it."""

    premise: str
    file: str
    reason: str


def listed(name):
    """Each entry of the lists with this name, with the name of its module."""
    names = [m.name for m in pkgutil.iter_modules(__path__) if not m.name.startswith(("_", "test"))]
    modules = {each: importlib.import_module(f"{__name__}.{each}") for each in names}
    return [(each, entry) for each in names for entry in getattr(modules[each], name, [])]


def premises(file):
    """The text of each `Premise:` comment in a file, on one line."""
    text = (ROOT / file).read_text()
    found = re.findall(r"# Premise:.*(?:\n *#(?! Premise:).*)*|(?<!# )Premise:.*(?:\n.+)*", text)
    return [" ".join(comment.replace("#", " ").split()) for comment in found]
