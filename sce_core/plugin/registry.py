"""The registry: every record on offer, by name."""

import functools
import os
import warnings
from collections.abc import Iterable, Mapping
from importlib.metadata import EntryPoint
from pathlib import Path
from types import MappingProxyType
from typing import Any

import attrs

from ..base.errors import InputError, PluginError, SceWarning
from ..base.messages import option
from ..base.words import listing, nearest
from ..model.files.format import Format
from ..model.rules.aggregator import Aggregator
from ..model.rules.algorithm import Algorithm
from ..model.rules.constraint import Constraint
from ..model.rules.records import Record, Score
from . import loading

_VARIABLE = "SCE_DISABLE_PLUGINS"


class Registry:
    """Every record on offer, by name: those of the installed plugins, and any that are added.

    Args:
        disabled: Plugins to switch off, besides those in SCE_DISABLE_PLUGINS. They are not even
            imported.
        files: Python files to load as plugins.

    Raises:
        InputError: If `disabled` names no plugin.
        PluginError: If a plugin has a faulty hook, or takes a name that is in use.

    Example:
        >>> class Plugin:
        ...     @hookimpl
        ...     def sce_aggregators(self):
        ...         return [Aggregator("best", max)]
        >>> registry = Registry(disabled=["theorems"])
        >>> registry.register(Plugin(), "mine")
        >>> registry.add(Score("one", lambda election, committee: 1))
        >>> registry.aggregators["best"].provider, registry.scores["one"].provider
        ('mine', 'script')
    """

    def __init__(
        self, *, disabled: Iterable[str] = (), files: str | Path | Iterable[str | Path] = ()
    ) -> None:
        self._records: dict[type[Record], dict[str, Any]] = {k: {} for k in loading.HOOKS.values()}
        points = loading.entry_points()
        off = _switched_off([disabled] if isinstance(disabled, str) else list(disabled), points)
        self._installed = [name for name in points if name not in off]
        for name in self._installed:
            self._load(name, points[name])
        paths = map(Path, [files] if isinstance(files, str | Path) else files)
        for path in {path.resolve(): path for path in paths}.values():
            self.register(loading.run_file(path), str(path))

    def _load(self, name: str, point: EntryPoint) -> None:
        try:
            plugin = point.load()
        except (Exception, SystemExit) as error:
            problem = f"Plugin {name!r} failed to import and is skipped: {loading.cause(error)}."
            warnings.warn(f"{problem} {_mend([name])}", SceWarning, stacklevel=3)
            return
        try:
            records = loading.collect(plugin, name)
        except PluginError as error:
            raise PluginError(f"{error} {_mend([name])}") from error.__cause__
        if not records:
            warnings.warn(f"{loading.empty(name)} {_mend([name])}", SceWarning, stacklevel=3)
        self.add(*records, provider=name)

    def register(self, plugin: object, name: str) -> None:
        """Add all that a module or object returns from its hooks.

        Args:
            plugin: The module or object.
            name: What messages call it.

        Raises:
            PluginError: If a hook is faulty, it adds nothing, or a name is in use.
        """
        records = loading.collect(plugin, name)
        if not records:
            raise PluginError(loading.empty(name))
        self.add(*records, provider=name)

    def add(self, *records: Record, provider: str = "script") -> None:
        """Add records without a plugin around them. If one is refused, none is added.

        Args:
            *records: Scores, aggregators, constraints, algorithms and formats.
            provider: What messages call their origin.

        Raises:
            InputError: If one is no record.
            PluginError: If a name is in use.
        """
        grown = {kind: dict(known) for kind, known in self._records.items()}
        for record in records:
            known = next((grown[kind] for kind in grown if isinstance(record, kind)), None)
            if known is None:
                raise InputError(
                    f"A registry takes {listing(kind.__name__ for kind in grown)} records, not "
                    f"{record!r}. Wrap a function, as in sce.Score('name', function)."
                )
            if isinstance(record, Algorithm) and record.name == "auto":
                raise PluginError(
                    f"Plugin {provider!r} names an algorithm 'auto', which stands for the "
                    f"engine's own choice. Rename it. {self._way_out(provider)}".strip()
                )
            if record.name in known:
                raise self._clash(known[record.name], provider)
            known[record.name] = attrs.evolve(record, provider=provider)
        self._records = grown

    def _clash(self, taken: Record, provider: str) -> PluginError:
        first, second = sorted([taken.provider, provider])
        what = f"the {taken.noun} {taken.name!r}"
        problem = f"Plugins {first!r} and {second!r} both define {what}."
        if first == second:
            problem = f"Plugin {first!r} defines {what} twice."
        return PluginError(f"{problem} Rename one. {self._way_out(first, second)}".strip())

    def _way_out(self, *providers: str) -> str:
        names = [name for name in self._installed if name in providers]
        return _mend(names) if names else ""

    def _view(self, kind: type[Record]) -> Mapping[str, Any]:
        return MappingProxyType(dict(sorted(self._records[kind].items())))

    @property
    def scores(self) -> Mapping[str, Score]:
        """The scores, by name."""
        return self._view(Score)

    @property
    def aggregators(self) -> Mapping[str, Aggregator]:
        """The aggregators, by name."""
        return self._view(Aggregator)

    @property
    def constraints(self) -> Mapping[str, Constraint]:
        """The constraints, by name."""
        return self._view(Constraint)

    @property
    def algorithms(self) -> Mapping[str, Algorithm]:
        """The algorithms, by name."""
        return self._view(Algorithm)

    @property
    def formats(self) -> Mapping[str, Format]:
        """The formats, by name."""
        return self._view(Format)


def _mend(names: list[str]) -> str:
    options = listing((f"{option('disable_plugin')} {name}" for name in names), "or")
    return f"To switch {'it' if len(names) == 1 else 'one'} off, use {options}, or set {_VARIABLE}."


def _switched_off(asked: list[str], points: Mapping[str, EntryPoint]) -> set[str]:
    standing = os.environ.get(_VARIABLE, "").replace(",", " ").split()
    for name in [*asked, *standing]:
        if name in points:
            continue
        message = (
            f"There is no plugin {name!r} to switch off.{nearest(str(name), points)} "
            f"The installed plugins are {listing(points)}."
        )
        if name in asked:
            raise InputError(message)
        # One shell serves many environments, so a stale name there must not stop the work.
        warnings.warn(f"{_VARIABLE}: {message}", SceWarning, stacklevel=3)
    return {*asked, *standing}


@functools.cache
def installed() -> Registry:
    """The registry used when none is passed. It is not public, so nobody can change it."""
    return Registry()
