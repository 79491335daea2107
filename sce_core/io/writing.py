"""From a result to a file."""

import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import attrs

from ..base.errors import InputError, SceError
from ..base.messages import Message, joined, option
from ..base.names import Directory
from ..engine.posing import constraints_for, election_for, pose
from ..engine.running.budget import Budget
from ..engine.solving import answer
from ..model.answers.report import Report
from ..model.answers.result import Result
from ..model.elections.election import Election, fits
from ..model.fields import filled
from ..model.files.format import Format, format_for
from ..model.questions.question import Limits, Question
from ..model.rules.constraint import in_words
from ..model.rules.guard import blamed, fault
from ..model.rules.records import Score
from ..plugin.registry import Registry, installed
from .command import command_for
from .files import require_writable, write_file
from .reading import File

if TYPE_CHECKING:
    from ..model.answers.explanation import Explanation
    from ..model.answers.ties import Ties

SINGLE_SECONDS = 5


def write_result(
    path: File,
    result: Result,
    election: Election | None,
    *,
    score: Score | Callable[..., Any] | None = None,
    ties: "Ties | None" = None,
    explanation: "Explanation | None" = None,
    person: str | None = None,
    command: str | None = None,
    registry: Registry | None = None,
) -> bool:
    """Write a result to a file.

    Args:
        path: The file, whose extension gives the format.
        result: The answer.
        election: The ballots that it answers, or None if there were none.
        score: The score that was used, if it is not in the registry. The page needs it to find the
            best single committee.
        ties: The series that tie, for a format that shows them.
        explanation: The reasons, for a format that shows them.
        person: For a calendar, the id or name of the one whose own terms it is to hold.
        command: The line that the page gives for repeating the result. By default, one is made
            from the result's question.
        registry: The plugins. By default, the installed ones.

    Returns:
        False if the format has nothing to show for it, and so nothing was written.

    Raises:
        InputError: If no format takes the extension, the file cannot be written or is one that was
            read, the result belongs to another election, or a calendar lacks its dates or person.

    Example:
        >>> election = Election.from_approvals([["ann"], ["bo"]])
        >>> write_result("schedule.csv", sce.solve(election, size=1, terms=2), election)
        True
    """
    if not isinstance(result, Result) or not isinstance(election, Election | None):
        raise InputError("write_result takes a path, a Result and an Election, in that order.")
    election = election_for(election, result.roster)
    if not fits(election, result.digest):
        election = election.withdraw([key for key in result.withdraw if key in election.names])
    others = [each.result.digest for each in (ties, explanation) if each is not None]
    if not all(fits(election, digest) for digest in [result.digest, *others]):
        raise InputError("This result belongs to another election.")
    registry = registry or installed()
    inputs = [read.path for read in (election, result.roster) if read and read.path]
    chosen = writer_for(path, registry, inputs)
    person = person_for(person, {**election.withdrawn, **result.names}, [chosen])
    report = report_on(result, election, [chosen], registry, score)
    line = command or command_for(result, election)
    more: dict[str, Any] = {"ties": ties, "explanation": explanation, "person": person}
    return write(path, chosen, attrs.evolve(report, command=line, **more))


def person_for(who: str | None, names: Mapping[str, str], formats: Iterable[Format]) -> str | None:
    """The id of the one whose own calendar is asked for."""
    if who is None:
        return None
    if not any(".ics" in chosen.extensions for chosen in formats):
        words = "{@person} chooses whose calendar is written. Write an .ics file, or leave it out."
        raise InputError(Message("no-calendar", words))
    try:
        return who if who in names else Directory(names).find(str(who))
    except InputError as error:
        raise InputError(joined([option("person"), str(error)], ": ")) from None


def report_on(
    result: Result,
    election: Election,
    formats: Iterable[Format],
    registry: Registry,
    score: Score | Callable[..., Any] | None = None,
    seconds: float = SINGLE_SECONDS,
    **resources: Any,
) -> Report:
    """All that these formats show, worked out before any of them writes."""
    single = None
    alike = election.voted and not election.has_attendance
    if alike and any(chosen.best_single for chosen in formats):
        budget = Budget.of(filled(Limits, resources | {"time_limit": seconds}), registry=registry)
        # The series is worth handing round even without this figure.
        with suppress(SceError):
            one = Question(size=result.size, terms=1, score=score or result.score)
            single = answer(pose(election, one, registry), budget)[1]
    rules = {}
    for spec in (*result.constraints, *result.wishes):
        # One that was given as a function is not in the registry.
        with suppress(InputError):
            (constraint,) = constraints_for(spec, registry)
            if words := in_words(constraint, election):
                rules[spec] = f"{words[0].upper()}{words[1:]}."
    return Report(result=result, election=election, elect_one=lambda: single, rules=rules)


def writer_for(path: File, registry: Registry, inputs: Iterable[File] = ()) -> Format:
    """The format that writes `path`, once it is known that writing there will work."""
    require_writable(path, inputs)
    return format_for(registry.formats, "write", os.fspath(path), None)


def write(path: File, chosen: Format, report: Report) -> bool:
    assert chosen.write is not None
    with blamed(chosen, f"failed on {path}"):
        data = chosen.write(report)
    if data is None:
        return False
    if not isinstance(data, bytes):
        raise fault(chosen, f"must write bytes, not a {type(data).__name__}")
    write_file(path, data)
    return True
