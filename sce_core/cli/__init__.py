"""The `sce` command."""

from .app import main

__all__ = ["main"]
