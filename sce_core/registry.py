"""The registry: every score, aggregator, algorithm and format on offer, by name."""

import functools
import importlib.metadata
import os
import runpy
import warnings
from collections.abc import Iterable, Mapping
from types import MappingProxyType, SimpleNamespace
from typing import Any

import attrs
import pluggy

from . import hookspecs
from .errors import PluginError, SceWarning
from .files import Format
from .records import Aggregator, Algorithm, Record, Score

_HOOKS: dict[str, type[Record]] = {
    "sce_scores": Score,
    "sce_aggregators": Aggregator,
    "sce_algorithms": Algorithm,
    "sce_formats": Format,
}


class Registry:
    """The installed plugins, less those named in `disabled` or in SCE_DISABLE_PLUGINS."""

    def __init__(self, *, disabled: Iterable[str] = (), files: Iterable[Any] = ()) -> None:
        self._records: dict[type[Record], dict[str, Any]] = {kind: {} for kind in _HOOKS.values()}
        off = {*disabled, *os.environ.get("SCE_DISABLE_PLUGINS", "").replace(",", " ").split()}
        for point in sorted(importlib.metadata.entry_points(group="sce"), key=lambda p: p.name):
            if point.name in off:
                continue
            try:
                plugin = point.load()
            except Exception as error:
                message = f"Plugin {point.name!r} failed to import and is skipped: {error!r}"
                warnings.warn(message, SceWarning, stacklevel=2)
                continue
            self.register(plugin, point.name)
        for file in files:
            self.register(SimpleNamespace(**runpy.run_path(str(file))), str(file))

    def register(self, plugin: object, name: str) -> None:
        """Add all that a module or object returns from its hooks."""
        manager = pluggy.PluginManager("sce")
        manager.add_hookspecs(hookspecs)
        try:
            manager.register(plugin, name)
            manager.check_pending()
            found = [r for hook in _HOOKS for part in getattr(manager.hook, hook)() for r in part]
        except Exception as error:
            raise PluginError(f"Plugin {name!r} is faulty: {error}") from error
        self.add(*found, provider=name)

    def add(self, *records: Record, provider: str = "script") -> None:
        """Add records without a plugin around them."""
        for record in records:
            known = self._records[type(record)]
            if record.name in known:
                raise PluginError(
                    f"Plugins {known[record.name].provider!r} and {provider!r} both define the "
                    f"{record.noun} {record.name!r}."
                )
            known[record.name] = attrs.evolve(record, provider=provider)

    def _view(self, kind: type[Record]) -> Mapping[str, Any]:
        return MappingProxyType(dict(sorted(self._records[kind].items())))

    @property
    def scores(self) -> Mapping[str, Score]:
        return self._view(Score)

    @property
    def aggregators(self) -> Mapping[str, Aggregator]:
        return self._view(Aggregator)

    @property
    def algorithms(self) -> Mapping[str, Algorithm]:
        return self._view(Algorithm)

    @property
    def formats(self) -> Mapping[str, Format]:
        return self._view(Format)


@functools.cache
def installed() -> Registry:
    """The registry used when none is passed. It is not public, so nobody can change it."""
    return Registry()
