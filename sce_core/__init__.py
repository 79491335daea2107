"""Successive committee elections. The names here, and `sce_core.testing`, are the public API."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from .api.solving import solve
from .base.cells import csv_line
from .base.errors import InputError, PluginError, RegimeError, SceError, SceWarning, TooLargeError
from .base.exact import Number, Quality
from .base.messages import Message
from .base.names import name_key
from .base.version import __version__
from .base.wording import Words
from .engine.checking import Findings
from .engine.running.control import Control, Progress
from .io.files import write_file
from .io.reading import read_election
from .io.roster_file import read_roster
from .io.writing import write_result
from .model.answers.goals import GoalValue
from .model.answers.report import Report
from .model.answers.representation import Representation
from .model.answers.result import Change, Result
from .model.elections.election import Election
from .model.elections.finding import Finding
from .model.elections.reading import Line, Reading
from .model.elections.roster import Restrictions, Roster, Wish
from .model.files.ambiguity import Ambiguity, AmbiguityError, Choice
from .model.files.format import Format
from .model.files.parameter import Parameter
from .model.files.source import Source
from .model.questions.cost import CostModel
from .model.questions.problem import Problem, Table
from .model.questions.question import question_fields
from .model.questions.voters import Voters
from .model.rules.aggregator import Aggregator, AggregatorForm
from .model.rules.algorithm import Algorithm, Estimate, Outcome
from .model.rules.automaton import Automaton
from .model.rules.command import Command
from .model.rules.constraint import Allowance, Constraint, ConstraintForm, LinearRow, Violation
from .model.rules.forms import Form, FormData
from .model.rules.history import History
from .model.rules.records import Committee, Score, Series, Wording
from .model.rules.regime import Regime
from .model.rules.tenure import Tenure
from .plugin import hookspecs as hookspecs
from .plugin.hookspecs import hookimpl
from .plugin.registry import Registry

if TYPE_CHECKING:
    from .api.checking import check
    from .api.defending import explain, ties
    from .api.description import describe
    from .api.modelling import write_model
    from .base.worker import Worker
    from .model.answers.explanation import Alternative, Explanation, Why
    from .model.answers.ties import Ties
    from .sweeps import read_sweep, sweep
else:
    # What a plain solve does not need loads on first use, which keeps it quick to start.
    _LATER = {
        "check": "api.checking",
        "describe": "api.description",
        "write_model": "api.modelling",
        **dict.fromkeys(["explain", "ties"], "api.defending"),
        **dict.fromkeys(["Alternative", "Explanation", "Why"], "model.answers.explanation"),
        "Worker": "base.worker",
        "Ties": "model.answers.ties",
        **dict.fromkeys(["read_sweep", "sweep"], "sweeps"),
    }

    def __getattr__(name: str) -> object:
        if name not in _LATER:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(_import_module(f".{_LATER[name]}", __name__), name)

    def __dir__() -> list[str]:
        return [*globals(), *_LATER]


__all__ = [
    "Aggregator",
    "AggregatorForm",
    "Algorithm",
    "Allowance",
    "Alternative",
    "Ambiguity",
    "AmbiguityError",
    "Automaton",
    "Change",
    "Choice",
    "Command",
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
    "GoalValue",
    "History",
    "InputError",
    "Line",
    "LinearRow",
    "Message",
    "Number",
    "Outcome",
    "Parameter",
    "PluginError",
    "Problem",
    "Progress",
    "Quality",
    "Reading",
    "Regime",
    "RegimeError",
    "Registry",
    "Report",
    "Representation",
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
    "Voters",
    "Why",
    "Wish",
    "Wording",
    "Words",
    "Worker",
    "__version__",
    "check",
    "csv_line",
    "describe",
    "explain",
    "hookimpl",
    "name_key",
    "question_fields",
    "read_election",
    "read_roster",
    "read_sweep",
    "solve",
    "sweep",
    "ties",
    "write_file",
    "write_model",
    "write_result",
]
