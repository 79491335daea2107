"""The options that say how ballots are read, defined once for every command that reads them."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from ..base.words import count, listing
from ..io.reading import read_election
from ..io.roster_file import read_roster
from ..model.election import Election
from ..model.roster import Roster
from ..model.source import flag
from ..plugin.registry import Registry
from . import terminal

Ballots = Annotated[
    str, typer.Argument(metavar="FILE", help="The ballots, or - for standard input.")
]

# The keyword of `read_election`, its type, its placeholder and its help.
_OPTIONS: list[tuple[str, Any, str | None, str]] = [
    ("format", str, "NAME", "Read as csv, xlsx, ods, preflib, pabulib or blt."),
    ("encoding", str, "NAME", "The code page of a text file, such as cp1250."),
    ("approve_top", int, "N", "Turn rankings into approvals of the top N."),
    ("categories", int, "N", "Approve the first N PrefLib categories.  [default: 1]"),
    ("layout", str, "NAME", "Read a table as grid, list, ranked-list or choices."),
    ("transpose", bool, None, "A row is a candidate and a column a voter."),
    ("sheet", str, "NAME", "The sheet of a workbook that holds the ballots."),
    ("header_row", int, "N", "The row that holds the headings."),
    ("ignore", list[str], "COLUMN", "Pass over a column, by heading or letter. Repeatable."),
    ("numbers", str, "KIND", "Numbers in a grid are ranks, ratings or marks."),
    ("separator", str, "NAME", "Names in one cell are split at a comma or semicolon."),
    ("candidates", list[str], "NAME", "Also a candidate, even if nobody chose them. Repeatable."),
    ("decimal", str, "MARK", "Weights use a decimal point or comma, and may be fractions."),
]


def with_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command every reading option.

    The command declares a parameter `reading: dict[str, Any]`. It receives there the options that
    were given, as keywords for `read_election`.
    """

    @functools.wraps(command)
    def wrapper(**arguments: Any) -> None:
        given = {name: arguments.pop(name) for name, *_ in _OPTIONS}
        reading = {k: v for k, v in given.items() if v is not None and v is not False and v != []}
        command(**arguments, reading=reading)

    parameters = [p for p in inspect.signature(command).parameters.values() if p.name != "reading"]
    for name, kind, metavar, text in _OPTIONS:
        option = typer.Option(flag(name), metavar=metavar, help=text)
        parameters.append(
            inspect.Parameter(
                name,
                inspect.Parameter.KEYWORD_ONLY,
                default=False if kind is bool else None,
                annotation=Annotated[kind if kind is bool else kind | None, option],
            )
        )
    # Typer reads both.
    wrapper.__dict__["__signature__"] = inspect.Signature(parameters)
    wrapper.__annotations__ = {p.name: p.annotation for p in parameters}
    return wrapper


def inputs(
    file: str, roster_file: Path | None, reading: dict[str, Any], registry: Registry
) -> tuple[Election, Roster | None]:
    """Read the ballots and the roster, and say on standard error what they hold."""
    election = read_election(file, registry=registry, **reading)
    for note in election.notes:
        terminal.tell(note)
    if roster_file is None:
        return election, None
    roster = read_roster(roster_file, election, encoding=reading.get("encoding"), registry=registry)
    terms = roster.terms
    shown = f"{terms[0]} to {terms[-1]}" if len(terms) > 8 else listing(terms)
    people = {*roster.unavailable, *roster.must, *roster.limit, *roster.served}
    terminal.tell(
        f"Read {roster_file}: a roster with {count(len(terms), 'term')}"
        + f" ({shown})" * bool(terms)
        + f" and wishes for {count(len(people), 'candidate')}."
    )
    return election, roster
