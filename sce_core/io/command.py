"""The command that repeats a result. It is handed round, so it names files and no folders."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import PurePath
from typing import Any

from ..base.exact import to_text
from ..base.words import quoted, texts
from ..model.answers.result import Result
from ..model.elections.election import Election
from ..model.files.parameter import flag
from ..model.questions.question import asked_by
from .reading import ROSTER_PREFIX

_FLAGS = {field.name: field.flag for field in asked_by("solve")}
_FILES = ("roster", "keep", "reading", "roster_reading", "plugin")


def command_line(verb: str, files: Iterable[str | None], options: Mapping[str, Any]) -> str:
    """`options` are by keyword, with a list for one that is repeated."""
    names = [PurePath(file).name for file in files if file]
    flags = [word for key, value in options.items() for word in _words(key, value)]
    return " ".join(map(quoted, ["sce", verb, *names, *flags]))


def _words(key: str, value: Any) -> Iterator[str]:
    role = "roster" if key.startswith(ROSTER_PREFIX) else "ballots"
    name = _FLAGS.get(key, key).removeprefix(ROSTER_PREFIX)
    if isinstance(value, bool):
        yield flag(name if value else f"no_{name}", role)
        return
    for text in texts(value):
        yield from (flag(name, role), PurePath(text).name if key in _FILES else text)


def command_for(result: Result, election: Election) -> str:
    """From the question alone. A word in capitals stands for what a result does not tell."""
    roster = result.roster
    known = {field.name: getattr(result, field.key) for field in asked_by("solve")}
    known |= {
        "size": None if result.seats else result.size,
        "terms": None if result.seats or (roster and roster.terms) else result.terms,
        "seats": result.seats and ",".join(map(str, result.seats)),
        "priority": ",".join(result.priority) or None,
        "quality": None if result.target is None else to_text(result.target),
        "roster": roster and (roster.path or "ROSTER"),
        "keep": result.keep and "EARLIER",
        "attends": "COLUMN" if result.attendance else None,
        "seed": result.seed or None,
    }
    options = {key: value for key, value in known.items() if value is not False}
    if not result.voted:
        options |= {"even": result.even and None, "score": None, "aggregator": None}
    return command_line("solve", [election.path or "FILE"] * result.voted, options)
