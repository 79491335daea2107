"""Successive committee elections. The names here, and `sce_core.testing`, are the public API."""

from typing import TYPE_CHECKING

from .base.cells import csv_line
from .base.errors import InputError, PluginError, RegimeError, SceError, SceWarning, TooLargeError
from .base.exact import Number, Quality
from .base.names import name_key
from .base.version import __version__
from .engine.control import Control, Progress
from .engine.solving import solve
from .io.reading import read_election
from .io.roster_file import read_roster
from .io.writing import write_result
from .model.ambiguity import Ambiguity, AmbiguityError, Choice
from .model.election import Election
from .model.finding import Finding
from .model.format import Format
from .model.forms import Form, FormData
from .model.parameter import Parameter
from .model.problem import Problem, Table
from .model.records import Aggregator, Algorithm, Committee, Estimate, Outcome, Score, Series
from .model.regime import Regime
from .model.report import Report
from .model.result import Result
from .model.roster import Restrictions, Roster
from .model.source import Source
from .plugin.hookspecs import hookimpl
from .plugin.registry import Registry
from .render.description import describe

if TYPE_CHECKING:
    from .sweeps import read_sweep, sweep
else:

    def __getattr__(name: str) -> object:
        # Sweeps load on first use, which keeps every other command quick to start.
        if name not in ("read_sweep", "sweep"):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from . import sweeps

        return getattr(sweeps, name)


__all__ = [
    "Aggregator",
    "Algorithm",
    "Ambiguity",
    "AmbiguityError",
    "Choice",
    "Committee",
    "Control",
    "Election",
    "Estimate",
    "Finding",
    "Form",
    "FormData",
    "Format",
    "InputError",
    "Number",
    "Outcome",
    "Parameter",
    "PluginError",
    "Problem",
    "Progress",
    "Quality",
    "Regime",
    "RegimeError",
    "Registry",
    "Report",
    "Restrictions",
    "Result",
    "Roster",
    "SceError",
    "SceWarning",
    "Score",
    "Series",
    "Source",
    "Table",
    "TooLargeError",
    "__version__",
    "csv_line",
    "describe",
    "hookimpl",
    "name_key",
    "read_election",
    "read_roster",
    "read_sweep",
    "solve",
    "sweep",
    "write_result",
]
