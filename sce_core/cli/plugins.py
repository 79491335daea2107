"""The options that choose which plugins are loaded."""

from itertools import islice
from pathlib import Path
from typing import Annotated

import typer

from ..plugin.registry import Registry

Disabled = Annotated[
    list[str] | None,
    typer.Option("--disable-plugin", metavar="NAME", help="Switch an installed plugin off."),
]
Files = Annotated[
    list[Path] | None,
    typer.Option("--plugin", metavar="FILE", help="Also load this Python file as a plugin."),
]


# The registry that `preload` made, until the command takes it: a plugin must load only once.
_loaded: dict[tuple[tuple[str, ...], tuple[Path, ...]], Registry] = {}


def preload(arguments: list[str]) -> Registry:
    """The registry for a command line that is not yet parsed, as its formats add options."""
    given: dict[str, list[str]] = {"--disable-plugin": [], "--plugin": []}
    words = iter(arguments)
    for word in words:
        name, joined, value = word.partition("=")
        if word == "--":
            break
        if name in given:
            given[name] += [value] if joined else islice(words, 1)
    disabled, files = tuple(given["--disable-plugin"]), tuple(map(Path, given["--plugin"]))
    _loaded.clear()
    _loaded[disabled, files] = Registry(disabled=disabled, files=files)
    return _loaded[disabled, files]


def registry_for(disabled: list[str] | None, files: list[Path] | None = None) -> Registry:
    key = tuple(disabled or ()), tuple(files or ())
    return _loaded.pop(key, None) or Registry(disabled=key[0], files=key[1])
