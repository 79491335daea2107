"""The options that pose a question, and those that limit its search, and the files they name."""

import functools
import inspect
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from ..base.errors import InputError
from ..engine.posing import constraints_for
from ..engine.recalling import absent_from
from ..io.reading import ROSTER_PREFIX, read_question
from ..io.saved import read_saved, with_roster
from ..model.elections.election import Election
from ..model.fields import Field
from ..model.files.parameter import flag
from ..model.files.saved import Saved
from ..model.questions.question import asked_by, limits_of
from ..model.rules.constraint import named_columns
from ..plugin.registry import Registry
from .options import option_for
from .reading import Command, read_ballots, read_wishes
from .wording import in_their_words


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
    """Before any file is read. A roster may have the seats."""
    if question.keys().isdisjoint({"size", "seats", "roster"}):
        raise InputError("Missing option '--size' / '-k': the members of each committee.")


def is_whole(question: Mapping[str, Any]) -> bool:
    """With --size the options are the whole question, and without it they amend a saved one."""
    return "size" in question


def paired(file: str | None, result: str | None) -> tuple[str | None, str]:
    """The ballots and a saved result. One file alone is a result that was made with no ballots."""
    if file is None:
        raise InputError("Missing argument 'RESULT'.")
    return (None, file) if result is None else (file, result)


def inputs_of(
    files: Iterable[str | None],
    question: Mapping[str, Any],
    reading: Mapping[str, Any],
    plugin_files: Iterable[Path] | None,
) -> list[str]:
    """Every file that a command reads, and so must not write over."""
    named = [question.get("roster"), question.get("keep")]
    named += [reading.get("reading"), reading.get(f"{ROSTER_PREFIX}reading")]
    return [str(path) for path in (*files, *named, *(plugin_files or ())) if path]


def _warn_of_replaced(saved: Saved, key: str, given: list[str], registry: Registry) -> None:
    """--constraint replaces all that were saved, which surprises someone who meant to add one."""
    specs = {rule.spec for rule in constraints_for(given, registry)}
    told = saved.question.get(key)
    if isinstance(told, list) and (lost := [str(spec) for spec in told if str(spec) not in specs]):
        saved.source.warn(
            f"--{key} replaces its {'wishes' if key == 'wish' else 'constraints'}, so these no "
            f"longer hold: {'; '.join(lost)}. Give them again to keep them."
        )


@in_their_words
def read_inputs(
    question: dict[str, Any],
    file: str | None,
    schedule: str | None,
    reading: dict[str, Any],
    registry: Registry,
    *,
    verb: str = "solve",
    limits: dict[str, Any] | None = None,
) -> tuple[Election, dict[str, Any], Saved | None]:
    """The ballots, the question with its roster read, and a saved schedule.

    The schedule comes first, as its constraints may name columns of the roster. A file that
    holds its own question adds to the options of the `verb`, and to its `limits`.
    """
    if file == schedule == "-":
        raise InputError("Only one of FILE and RESULT can be standard input.")
    saved = None if schedule is None else read_saved(schedule, registry, reading.get("encoding"))
    history = saved is not None and bool(question.get("start") or saved.facts.get("start"))
    gone = saved.withdraw if saved else []
    if history or file is None:
        # One who leaves may be on no ballot. `solve` knows more people, and refuses a stranger.
        gone = [*gone, *reading.get("withdraw", ())]
        reading = {key: value for key, value in reading.items() if key != "withdraw"}
    told: dict[str, Any] = {}
    if file and (whole := read_question(file, registry)):
        for key in reading:
            if key != "withdraw" and not key.startswith(ROSTER_PREFIX):
                raise InputError(f"{file} holds its own reading, so {flag(key)} has no effect.")
        election: Election | None = whole[0].withdraw([*gone, *reading.get("withdraw", ())])
        # A saved schedule has a question of its own.
        told = {} if saved else whole[1]
    else:
        if saved is None:
            require_size(question)
        election = read_ballots(file, question.get("roster"), reading, registry, gone=gone)
    saved = saved and with_roster(saved, election, registry, history)
    for key in ("constraint", "wish"):
        if saved is not None and key in question:
            _warn_of_replaced(saved, key, question[key], registry)
    if "roster" in question:
        asked = {**saved.question, **question} if saved and not is_whole(question) else question
        asked = told | asked
        rules = [*asked.get("constraint", ()), *asked.get("wish", ())]
        columns = named_columns(constraints_for(rules, registry))
        past = absent_from(election, saved) if election and saved and history else []
        roster = read_wishes(question["roster"], election, reading, registry, columns, past=past)
        question = question | {"roster": roster}
    if election is None:
        listing = question.get("roster") or (saved.roster if saved else None)
        if not (listing and listing.candidates):
            made = f"{saved.source.name} was made from ballots. " if saved else ""
            raise InputError(f"{made}Give the ballots' FILE, or --roster FILE if nobody voted.")
        election = Election.without_ballots(listing.candidates)
        election = election.withdraw([who for who in gone if election.matches(who)])
    for field in limits_of(verb):
        if limits is not None and field.name in told:
            limits.setdefault(field.name, told[field.name])
    own = {field.name: told[field.name] for field in asked_by(verb) if field.name in told}
    return election, own | question, saved
