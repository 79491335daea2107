"""The options that pose a question, and those that limit its search, and the files they name."""

import functools
import inspect
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ..base.errors import InputError
from ..engine.posing import constraints_for
from ..io.saved import read_saved, with_roster
from ..model.elections.election import Election
from ..model.fields import Field
from ..model.files.saved import Saved
from ..model.questions.question import asked_by, limits_of
from ..model.rules.constraint import named_columns
from ..plugin.registry import Registry
from .options import option_for
from .reading import Command, read_ballots, read_wishes


def grouped(name: str, fields: Iterable[Field]) -> Callable[[Command], Command]:
    """Give a command these options. Those that are given reach it in the dict called `name`."""
    group = {field.name: option_for(field) for field in fields if field.typed is not None}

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


def with_question(verb: str) -> Callable[[Command], Command]:
    """The options of a verb, which reach the command in the dicts `question` and `limits`."""

    def extended(command: Command) -> Command:
        if limits := limits_of(verb):
            command = grouped("limits", limits)(command)
        return grouped("question", asked_by(verb))(command)

    return extended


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
    question: dict[str, Any],
    file: str,
    schedule: str | None,
    reading: dict[str, Any],
    registry: Registry,
) -> tuple[Election, dict[str, Any], Saved | None]:
    """The ballots, the question with its roster read, and a saved schedule.

    The schedule comes first, as its constraints may name columns of the roster.
    """
    if file == schedule == "-":
        raise InputError("Only one of FILE and RESULT can be standard input.")
    saved = None if schedule is None else read_saved(schedule, registry, reading.get("encoding"))
    if saved is not None and saved.withdraw:
        reading = reading | {"withdraw": [*saved.withdraw, *reading.get("withdraw", ())]}
    election = read_ballots(file, question.get("roster"), reading, registry)
    saved = saved and with_roster(saved, election, registry)
    if saved is not None and "constraint" in question:
        _warn_of_replaced(saved, question["constraint"], registry)
    if "roster" not in question:
        return election, question, saved
    asked = {**saved.question, **question} if saved and "size" not in question else question
    columns = named_columns(constraints_for(asked.get("constraint"), registry))
    roster = read_wishes(question["roster"], election, reading, registry, columns)
    return election, question | {"roster": roster}, saved
