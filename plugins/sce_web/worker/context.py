"""What every task is given."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

import attrs

import sce_core as sce

from ..store import Store

Json: TypeAlias = dict[str, Any]


@attrs.frozen(eq=False)
class Context:
    """`plugin_flags` give a command the same plugins. `home` is the server's own work file."""

    store: Store
    registry: sce.Registry
    send: Callable[[Json], None]
    plugin_flags: tuple[str, ...] = ()
    home: Path | None = None

    def report(self, state: sce.Progress) -> None:
        """A progress callback for the page."""
        figures = {"best": figure(state.quality), "bound": figure(state.bound)}
        self.send({"progress": {"notice": state.notice} if state.notice else figures})


def figure(value: sce.Quality | None) -> str | None:
    """As text, since a browser would round a long number."""
    return None if value is None else sce.Report.text(value)
