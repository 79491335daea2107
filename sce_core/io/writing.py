"""From a result to a file, without ever leaving half a file or harming an input."""

import itertools
import os
import stat
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

import attrs

from ..base.errors import InputError, SceError
from ..base.words import cause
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
        registry: The plugins. By default, the installed ones.

    Returns:
        False if the format has nothing to show for it, and so nothing was written.

    Raises:
        InputError: If no format takes the extension, the file cannot be written or is one that was
            read, or the result belongs to another election.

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
    report = report_on(result, election, [chosen], registry, score)
    return write(path, chosen, attrs.evolve(report, ties=ties, explanation=explanation))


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
    name = os.fspath(path)
    if os.path.isdir(name):
        raise InputError(f"{name} is a folder. Give the name of a file in it.")
    chosen = format_for(registry.formats, "write", name, None)
    if os.path.exists(name):
        status = os.stat(name)
        for given in inputs:
            with suppress(OSError):
                if os.path.samestat(status, os.stat(0 if given == "-" else given)):
                    raise InputError(f"{name} is an input. Write to another file.")
        if not stat.S_ISREG(status.st_mode) or not os.access(name, os.W_OK):
            raise InputError(f"{name} cannot be replaced. Write to another file.")
    with _draft(name) as (_, target), suppress(FileNotFoundError):
        try:
            # It changes nothing, and Windows refuses it if another program holds the file.
            os.rename(target, target)
        except PermissionError as error:
            raise InputError(
                f"{name} cannot be replaced: {cause(error)}. Close it, or write to another file."
            ) from None
    return chosen


def write(path: File, chosen: Format, report: Report) -> bool:
    assert chosen.write is not None
    with blamed(chosen, f"failed on {path}"):
        data = chosen.write(report)
    if data is None:
        return False
    if not isinstance(data, bytes):
        raise fault(chosen, f"must write bytes, not a {type(data).__name__}")
    with _draft(os.fspath(path)) as (stream, target):
        stream.write(data)
        stream.flush()
        os.fsync(stream.fileno())
        stream.close()
        with suppress(FileNotFoundError):
            os.chmod(stream.name, stat.S_IMODE(target.stat().st_mode))
        try:
            os.replace(stream.name, target)
        except PermissionError as error:
            spare = _free_name(target)
            os.rename(stream.name, spare)
            raise InputError(
                f"{path} cannot be replaced: {cause(error)}. The result is in {spare} instead."
            ) from None
    return True


def _free_name(taken: Path) -> Path:
    nearby = (taken.with_stem(f"{taken.stem}-{number}") for number in itertools.count(2))
    return next(path for path in nearby if not os.path.lexists(path))


@contextmanager
def _draft(name: str) -> Iterator[tuple[BinaryIO, Path]]:
    """A new file beside the real target, so that renaming it is atomic. It is never left over."""
    try:
        target = Path(os.path.realpath(name))
        with suppress(FileNotFoundError):
            target.stat()
        draft = target.with_name(f".sce-{os.urandom(6).hex()}.tmp")
        try:
            with open(draft, "xb") as stream:
                yield stream, target
        finally:
            with suppress(OSError):
                draft.unlink()
    except FileNotFoundError:
        raise InputError(f"{name} cannot be written: its folder does not exist.") from None
    except (OSError, ValueError) as error:
        why = cause(error)
        raise InputError(f"{name} cannot be written: {why}. Write to another place.") from None
