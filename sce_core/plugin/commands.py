"""The commands that plugins add. Their own entry point group keeps them off every other run."""

import warnings
from collections.abc import Collection

from ..base.errors import PluginError, SceWarning
from ..model.rules.command import Command
from . import loading


def added_commands(taken: Collection[str]) -> list[Command]:
    """A faulty plugin costs a warning and its own commands, so that `sce --help` always works."""
    found: dict[str, Command] = {}
    for name, point in loading.entry_points("sce.commands").items():
        try:
            records = loading.collect(point.load(), name, loading.COMMAND_HOOKS)
        except PluginError as error:
            warnings.warn(f"{error} Its commands are skipped.", SceWarning, stacklevel=2)
            continue
        except (Exception, SystemExit) as error:
            problem = f"Plugin {name!r} failed to import and is skipped: {loading.cause(error)}."
            warnings.warn(problem, SceWarning, stacklevel=2)
            continue
        for command in records:
            assert isinstance(command, Command)
            if command.name in taken or command.name in found:
                problem = f"Plugin {name!r} adds the command {command.name!r}, which exists."
                warnings.warn(f"{problem} Rename it.", SceWarning, stacklevel=2)
            else:
                found[command.name] = command
    return list(found.values())
