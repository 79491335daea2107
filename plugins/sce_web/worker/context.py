"""What every task is given."""

from collections.abc import Callable
from typing import Any, TypeAlias

import attrs

import sce_core as sce

from ..store import Store

Json: TypeAlias = dict[str, Any]


@attrs.frozen(eq=False)
class Context:
    """`plugin_flags` are the options that give a command the same plugins."""

    store: Store
    registry: sce.Registry
    plugin_flags: tuple[str, ...]
    send: Callable[[Json], None]

    def report(self, state: sce.Progress) -> None:
        """A progress callback for the page."""
        figures = {"best": figure(state.quality), "bound": figure(state.bound)}
        self.send({"progress": {"notice": state.notice} if state.notice else figures})


def figure(value: sce.Quality | None) -> str | None:
    """As text, since a browser would round a long number."""
    return None if value is None else sce.Report.text(value)
