"""All that a worker needs for a sweep besides the questions, so that it needs no shared disk."""

import platform
import warnings
from collections.abc import Mapping
from typing import Any, Self

import attrs

from ..base.errors import InputError, PluginError
from ..base.messages import option
from ..model.elections.roster import Roster
from ..model.rules.records import Record
from ..plugin import loading
from ..plugin.registry import Registry
from .plan import GivenRule

_NOUNS = {"asked_score": "score", "aggregator": "aggregator", "asked_algorithm": "algorithm"}


@attrs.frozen(kw_only=True)
class Manifest:
    """Installed `plugins` travel by name. `records` from scripts and plugin files travel whole."""

    plugins: frozenset[str]
    records: tuple[Record, ...]
    axes: Mapping[str, Mapping[str, GivenRule]]
    constraints: tuple[GivenRule, ...] = ()
    wishes: tuple[GivenRule, ...] = ()
    roster: bytes | Roster | None = None

    @classmethod
    def of(cls, registry: Registry, axes: Mapping[str, Mapping[str, GivenRule]]) -> Self:
        groups = [getattr(registry, hook.removeprefix("sce_")) for hook in loading.HOOKS]
        records = [record for group in groups for record in group.values()]
        plugins = frozenset(loading.entry_points()) & {record.provider for record in records}
        loose = tuple(record for record in records if record.provider not in plugins)
        return cls(plugins=plugins, records=loose, axes=axes)

    def packed(self) -> bytes:
        import cloudpickle

        try:
            return bytes(cloudpickle.dumps(self))
        except Exception as error:
            raise InputError(
                f"A rule cannot be sent to the sweep's processes: {error}. Open files and "
                "connections inside its function, or install it as a plugin."
            ) from error

    def unpacked(self) -> "Loaded":
        """Rebuild the driver's registry here, as far as this machine allows."""
        with warnings.catch_warnings(record=True) as heard:
            warnings.simplefilter("always")
            registry = Registry(disabled=loading.entry_points().keys() - self.plugins)
        lacking = self.plugins - self.of(registry, {}).plugins
        for record in self.records:
            registry.add(record, provider=record.provider)
        causes = {p: [str(w.message) for w in heard if repr(p) in str(w.message)] for p in lacking}
        return Loaded(self, registry, causes)


@attrs.frozen
class Loaded:
    """A manifest on a worker. `lacking` has the plugins that are not there, with what is known."""

    manifest: Manifest
    registry: Registry
    lacking: Mapping[str, list[str]]

    def rules(self, question: Mapping[str, Any]) -> dict[str, Any]:
        """The score, aggregator, algorithm, constraints and wishes for `solve`."""
        chosen = {noun: self.manifest.axes[key][question[key]] for key, noun in _NOUNS.items()}
        lists = {"constraint": self.manifest.constraints, "wish": self.manifest.wishes}
        constraints = [each for given in lists.values() for each in given]
        for noun, choice in [*chosen.items(), *(("constraint", each) for each in constraints)]:
            if choice.provider in self.lacking:
                raise PluginError(f"The {noun} {choice.name!r} is not on offer.")
        rules = {noun: choice.given for noun, choice in chosen.items()}
        return rules | {key: [choice.given for choice in given] for key, given in lists.items()}

    def remarks(self) -> list[str]:
        return [
            " ".join(
                [
                    f"The worker on {platform.node()} lacks the plugin {plugin!r}.",
                    *causes,
                    f"Install it there, and run the sweep again with {option('retry')}.",
                ]
            )
            for plugin, causes in sorted(self.lacking.items())
        ]
