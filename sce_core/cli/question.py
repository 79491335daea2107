"""The options that pose a question, and those that limit its search, each defined once."""

import functools
import inspect
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from ..base.errors import InputError
from ..engine.question import constraints_for
from ..io.saved import read_saved, with_roster
from ..model.constraint import named_columns
from ..model.election import Election
from ..model.roster import Roster
from ..model.saved import Saved
from ..plugin.registry import Registry
from . import options
from .reading import Command, read_ballots, read_wishes


def _grouped(name: str, group: Mapping[str, Any]) -> Callable[[Command], Command]:
    """Give a command these options. Those that are given reach it in the dict called `name`."""

    def extended(command: Command) -> Command:
        @functools.wraps(command)
        def wrapper(**arguments: Any) -> None:
            given = {key: arguments.pop(key) for key in group}
            command(**arguments, **{name: {k: v for k, v in given.items() if v not in (None, [])}})

        parameters = []
        for own in inspect.signature(command).parameters.values():
            added = [own.replace(name=k, default=None, annotation=v) for k, v in group.items()]
            parameters += added if own.name == name else [own]
        # Typer reads both.
        wrapper.__dict__["__signature__"] = inspect.Signature(parameters)
        wrapper.__annotations__ = {p.name: p.annotation for p in parameters}
        return wrapper

    return extended


with_question = _grouped(
    "question",
    {
        "size": options.Size,
        "terms": options.Terms,
        "frequency": options.Frequency,
        "rest": options.Rest,
        "total": options.Total,
        "min_run": options.MinRun,
        "constraint": options.Constraints,
        "score": options.Score,
        "aggregator": options.Aggregator,
    },
)
with_limits = _grouped(
    "limits",
    {
        "algorithm": options.Algorithm,
        "time_limit": options.TimeLimit,
        "seed": options.Seed,
        "threads": options.Threads,
        "memory_limit": options.MemoryLimit,
    },
)


def require_size(question: Mapping[str, Any]) -> None:
    if "size" not in question:
        raise InputError("Missing option '--size' / '-k': the members of each committee.")


def _warn_of_replaced(saved: Saved, given: list[str], registry: Registry) -> None:
    """--constraint replaces all that were saved, which surprises someone who meant to add one."""
    specs = {rule.spec for rule in constraints_for(given, registry)}
    told = saved.question.get("constraint")
    if isinstance(told, list) and (lost := [str(spec) for spec in told if str(spec) not in specs]):
        saved.source.warn(
            f"--constraint replaces its constraints, so these no longer hold: {'; '.join(lost)}. "
            "Give them again to keep them."
        )


def read_inputs(
    question: Mapping[str, Any],
    file: str,
    roster_file: Path | None,
    schedule: str | None,
    reading: dict[str, Any],
    registry: Registry,
) -> tuple[Election, Roster | None, Saved | None]:
    """The ballots, the roster and a saved schedule, whose constraints may name roster columns."""
    if file == schedule == "-":
        raise InputError("Only one of FILE and RESULT can be standard input.")
    saved = None if schedule is None else read_saved(schedule, registry, reading.get("encoding"))
    if saved is not None and saved.withdraw:
        reading = reading | {"withdraw": [*saved.withdraw, *reading.get("withdraw", ())]}
    election = read_ballots(file, roster_file, reading, registry)
    saved = saved and with_roster(saved, election, registry)
    if saved is not None and "constraint" in question:
        _warn_of_replaced(saved, question["constraint"], registry)
    if roster_file is None:
        return election, None, saved
    asked = {**saved.question, **question} if saved and "size" not in question else question
    columns = named_columns(constraints_for(asked.get("constraint"), registry))
    return election, read_wishes(roster_file, election, reading, registry, columns), saved
