"""Successive committee elections. The names here, and `sce_core.testing`, are the public API."""

from typing import TYPE_CHECKING

from .api.checking import check
from .api.defending import explain, ties
from .api.description import describe
from .api.solving import solve
from .base.cells import csv_line
from .base.errors import InputError, PluginError, RegimeError, SceError, SceWarning, TooLargeError
from .base.exact import Number, Quality
from .base.names import name_key
from .base.version import __version__
from .engine.checking import Findings
from .engine.control import Control, Progress
from .io.reading import read_election
from .io.roster_file import read_roster
from .io.writing import write_result
from .model.aggregator import Aggregator, AggregatorForm
from .model.algorithm import Algorithm, Estimate, Outcome
from .model.ambiguity import Ambiguity, AmbiguityError, Choice
from .model.constraint import Constraint, ConstraintForm, LinearRow, Violation
from .model.cost import CostModel
from .model.election import Election
from .model.explanation import Alternative, Explanation, Why
from .model.finding import Finding
from .model.format import Format
from .model.forms import Form, FormData
from .model.parameter import Parameter
from .model.problem import Problem, Table
from .model.records import Committee, Score, Series
from .model.regime import Regime
from .model.report import Report
from .model.result import Change, Result
from .model.roster import Restrictions, Roster, Wish
from .model.source import Source
from .model.tenure import Automaton, Tenure
from .model.ties import Ties
from .plugin import hookspecs as hookspecs
from .plugin.hookspecs import hookimpl
from .plugin.registry import Registry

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
    "AggregatorForm",
    "Algorithm",
    "Alternative",
    "Ambiguity",
    "AmbiguityError",
    "Automaton",
    "Change",
    "Choice",
    "Committee",
    "Constraint",
    "ConstraintForm",
    "Control",
    "CostModel",
    "Election",
    "Estimate",
    "Explanation",
    "Finding",
    "Findings",
    "Form",
    "FormData",
    "Format",
    "InputError",
    "LinearRow",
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
    "Tenure",
    "Ties",
    "TooLargeError",
    "Violation",
    "Why",
    "Wish",
    "__version__",
    "check",
    "csv_line",
    "describe",
    "explain",
    "hookimpl",
    "name_key",
    "read_election",
    "read_roster",
    "read_sweep",
    "solve",
    "sweep",
    "ties",
    "write_result",
]
