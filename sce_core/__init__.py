"""Successive committee elections. The names here, and `sce_core.testing`, are the public API."""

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
from .sweeps import read_sweep, sweep
from .version import __version__
from .writing import write_result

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
