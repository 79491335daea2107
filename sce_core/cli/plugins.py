"""The options that choose which plugins are loaded."""

from typing import Annotated

import typer

from ..registry import Registry

Disabled = Annotated[
    list[str] | None,
    typer.Option("--disable-plugin", metavar="NAME", help="Switch an installed plugin off."),
]


def registry_for(disabled: list[str] | None) -> Registry:
    return Registry(disabled=disabled or ())
