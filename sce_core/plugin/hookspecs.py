"""The hooks. Each only collects records; a plugin implements any of them."""

from collections.abc import Iterable

import pluggy

from ..model.files.format import Format
from ..model.rules.aggregator import Aggregator
from ..model.rules.algorithm import Algorithm
from ..model.rules.command import Command
from ..model.rules.constraint import Constraint
from ..model.rules.records import Score

hookspec = pluggy.HookspecMarker("sce")
hookimpl = pluggy.HookimplMarker("sce")


@hookspec
def sce_scores() -> Iterable[Score]:
    """Return the scores that this plugin adds."""
    return ()


@hookspec
def sce_aggregators() -> Iterable[Aggregator]:
    """Return the aggregators that this plugin adds."""
    return ()


@hookspec
def sce_constraints() -> Iterable[Constraint]:
    """Return the constraints that this plugin adds."""
    return ()


@hookspec
def sce_algorithms() -> Iterable[Algorithm]:
    """Return the algorithms that this plugin adds."""
    return ()


@hookspec
def sce_formats() -> Iterable[Format]:
    """Return the file formats that this plugin reads or writes."""
    return ()


@hookspec
def sce_commands() -> Iterable[Command]:
    """Return the commands that this plugin adds, if it is in the group `sce.commands`."""
    return ()
