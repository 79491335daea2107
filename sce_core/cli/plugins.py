"""The options that choose which plugins are loaded."""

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


def registry_for(disabled: list[str] | None, files: list[Path] | None = None) -> Registry:
    return Registry(disabled=disabled or (), files=files or ())
