"""The built-in file formats. Each module is imported when its format is first used."""

import importlib
from collections.abc import Callable
from typing import Any

from sce_core import Format, hookimpl


def _later(module: str, function: str) -> Callable[..., Any]:
    def call(argument: Any) -> Any:
        return getattr(importlib.import_module(f"{__name__}.{module}"), function)(argument)

    return call


@hookimpl
def sce_formats() -> list[Format]:
    return [
        Format(
            "preflib",
            extensions=(".soc", ".soi", ".toc", ".toi", ".cat"),
            read=_later("preflib", "read"),
        ),
        Format("pabulib", extensions=(".pb",), read=_later("pabulib", "read")),
        Format("csv", extensions=(".csv",), read=_later("layouts", "read")),
    ]
