"""Successive committee elections. The names here, and `sce_core.testing`, are the public API."""

from typing import TYPE_CHECKING

from .control import Control, Progress
from .election import Election
from .engine import solve
from .errors import InputError, PluginError, RegimeError, SceError, SceWarning, TooLargeError
from .exact import Number, Quality
from .files import Format
from .forms import Form, FormData
from .hookspecs import hookimpl
from .names import name_key
from .problem import Problem, Table
from .reading import read_election
from .records import Aggregator, Algorithm, Committee, Estimate, Outcome, Score, Series
from .regime import Regime
from .registry import Registry
from .report import Report
from .result import Result
from .roster import Restrictions, Roster
from .roster_file import read_roster
from .source import Source
from .version import __version__
from .writing import write_result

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
    "Committee",
    "Control",
    "Election",
    "Estimate",
    "Form",
    "FormData",
    "Format",
    "InputError",
    "Number",
    "Outcome",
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
    "hookimpl",
    "name_key",
    "read_election",
    "read_roster",
    "read_sweep",
    "solve",
    "sweep",
    "write_result",
]
