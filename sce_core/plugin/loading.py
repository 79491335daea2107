"""Finding plugins, and collecting what their hooks return."""

import importlib.metadata
import inspect
import runpy
import traceback
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import pluggy

from ..base.errors import InputError, PluginError
from ..base.words import listing, nearest
from ..model.files.format import Format
from ..model.rules.aggregator import Aggregator
from ..model.rules.algorithm import Algorithm
from ..model.rules.command import Command
from ..model.rules.constraint import Constraint
from ..model.rules.records import Record, Score, label
from . import hookspecs

HOOKS: dict[str, type[Record]] = {
    "sce_scores": Score,
    "sce_aggregators": Aggregator,
    "sce_constraints": Constraint,
    "sce_algorithms": Algorithm,
    "sce_formats": Format,
}
COMMAND_HOOKS: dict[str, type[Record]] = {"sce_commands": Command}
_KNOWN = HOOKS | COMMAND_HOOKS
_MACHINERY = {"sce_core", "attr", "importlib", "runpy.py"}


def entry_points(group: str = "sce") -> dict[str, importlib.metadata.EntryPoint]:
    """The installed plugins by name. Two of one name become NAME@DISTRIBUTION."""
    points = importlib.metadata.entry_points(group=group)
    times = Counter(point.name for point in points)
    named = {}
    for point in points:
        suffix = f"@{point.dist.name}" if times[point.name] > 1 and point.dist else ""
        named[point.name + suffix] = point
    return dict(sorted(named.items()))


def cause(error: BaseException) -> str:
    """An exception in one line, with the last place in the plugin's own code that it passed."""
    text = f"{type(error).__name__}: {error}".removesuffix(".")
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith("<") and _MACHINERY.isdisjoint(Path(frame.filename).parts)
    ]
    if isinstance(error, SyntaxError) or not frames:
        return text
    return f"{text} ({frames[-1].filename}, line {frames[-1].lineno})"


def run_file(path: Path) -> object:
    """The names that a plugin file defines. It is left out of `sys.modules`."""
    if not path.is_file():
        what = "is a folder" if path.is_dir() else "does not exist"
        raise InputError(f"The plugin file {path} {what}. Give the path of a Python file.")
    try:
        return SimpleNamespace(**runpy.run_path(str(path), run_name="sce_plugin_file"))
    except (Exception, SystemExit) as error:
        raise PluginError(f"Plugin {str(path)!r} failed to import: {cause(error)}.") from error


def collect(plugin: object, name: str, hooks: Mapping[str, type[Record]] = HOOKS) -> list[Record]:
    """Every record that these hooks of `plugin` return."""
    manager = pluggy.PluginManager("sce")
    manager.add_hookspecs(hookspecs)
    _check_names(manager, plugin, name)
    try:
        manager.register(plugin, name)
    except pluggy.PluginValidationError as error:
        raise PluginError(
            f"Plugin {name!r} has a hook that cannot be called. Hooks take no arguments. {error}"
        ) from error
    # One by one, as pluggy would pass over a hook that forgets to return.
    calls = [(hook, i) for hook in hooks for i in getattr(manager.hook, hook).get_hookimpls()]
    return [record for hook, impl in calls for record in _call(impl, hook, name)]


def empty(name: str) -> str:
    return (
        f"Plugin {name!r} adds nothing. Return records from {listing(HOOKS, 'or')}, "
        "marked with @sce.hookimpl."
    )


def _check_names(manager: pluggy.PluginManager, plugin: object, name: str) -> None:
    for attribute in dir(plugin):
        options = manager.parse_hookimpl_opts(plugin, attribute)
        if options is not None:
            hook = options.get("specname") or attribute
            if hook in _KNOWN or options.get("optionalhook"):
                continue
        elif attribute in _KNOWN:
            raise PluginError(
                f"Plugin {name!r} defines {attribute}, which is not marked as a hook. "
                "Make it a function with @sce.hookimpl above it."
            )
        elif attribute.startswith("sce_") and inspect.isroutine(getattr(plugin, attribute, None)):
            hook = attribute
        else:
            continue
        raise PluginError(
            f"Plugin {name!r} has the unknown hook {hook!r}.{nearest(hook, _KNOWN)} "
            f"The hooks are {listing(_KNOWN)}, each marked with @sce.hookimpl."
        )


def _call(impl: pluggy.HookImpl, hook: str, name: str) -> list[Record]:
    try:
        given: Any = impl.function()
        many = isinstance(given, Iterable) and not isinstance(given, str)
        records: list[Any] = list(given) if many else [given]
    except (Exception, SystemExit) as error:
        raise PluginError(f"Plugin {name!r} failed in {hook}: {cause(error)}.") from error
    kind = _KNOWN[hook]
    for record in records:
        if not (many and isinstance(record, kind)):
            what = f"the {label(record)}" if isinstance(record, Record) else repr(record)
            raise PluginError(
                f"Plugin {name!r} gave {what} from "
                f"{hook}, which must return a list of sce.{kind.__name__} records."
            )
    return records
