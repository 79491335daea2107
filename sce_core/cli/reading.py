"""The options that say how ballots are read, defined once for every command that reads them."""

import functools
import inspect
import json
from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from ..base.errors import InputError, SceError
from ..base.names import name_key
from ..base.words import count, listing
from ..io.reading import ROSTER_PREFIX, read_election, reading_options
from ..io.roster_file import read_roster
from ..model.elections.election import Election, joined_by
from ..model.elections.roster import Roster, mentioned
from ..model.files.ambiguity import AmbiguityError
from ..model.files.format import parameters_of
from ..model.files.parameter import Parameter, flag
from ..plugin.registry import Registry
from . import plugins, terminal

Ballots = Annotated[
    str | None,
    typer.Argument(
        metavar="[FILE]",
        help="The ballots, or - for standard input. With none, the roster has the candidates.",
        show_default=False,
    ),
]

_BALLOTS = {
    "format": Parameter(metavar="NAME", summary="Read as this format of `sce rules`."),
    "encoding": Parameter(metavar="NAME", summary="The code page of a text file, such as cp1250."),
    "approve_top": Parameter(
        int, metavar="N", summary="Turn rankings into approvals of the top N."
    ),
    "withdraw": Parameter(
        metavar="NAME", repeatable=True, summary="Count as if this candidate had never stood."
    ),
}
_ROSTER = {
    "encoding": Parameter(metavar="NAME", summary="Its code page.  [default: --encoding]"),
    "sheet": Parameter(metavar="NAME", summary="The sheet of a workbook that holds the roster."),
}

Command = Callable[..., None]


def with_options(command: Command) -> Command:
    """Give a command every reading option, and the roster's too if it takes a `roster`.

    The command declares a parameter `reading: dict[str, Any]`. It receives there the options that
    were given, as keywords for `read_election`, and the roster's with `roster_` before them.
    """
    plain = _extended(command, None)
    plain.__dict__["for_arguments"] = functools.partial(_for_arguments, command)
    return plain


def _for_arguments(command: Command, arguments: list[str]) -> Command:
    """The command with the options of the plugins that this command line loads."""
    try:
        return _extended(command, plugins.preload(arguments))
    except SceError:
        if {"-h", "--help"}.isdisjoint(arguments):
            raise
        return _extended(command, None)


def _extended(command: Command, registry: Registry | None) -> Command:
    own = inspect.signature(command).parameters
    formats = registry.formats if registry else {}
    offered = _BALLOTS | parameters_of(formats)
    if "roster" in own:
        offered |= {
            ROSTER_PREFIX + k: v for k, v in (_ROSTER | parameters_of(formats, "roster")).items()
        }
    parameters = [p for p in own.values() if p.name != "reading"]
    taken = {"--help", *(word for p in parameters for word in _flags(p))}
    # A parameter that is named like one of the command's own is set through --format.
    offered = {key: parameter for key, parameter in offered.items() if _flag(key) not in taken}

    @functools.wraps(command)
    def wrapper(**arguments: Any) -> None:
        given = {key: arguments.pop(f"reading_{key}") for key in offered}
        try:
            command(**arguments, reading={k: v for k, v in given.items() if v not in (None, [])})
        except AmbiguityError as error:
            if arguments.get("as_json"):
                asked = error.ambiguity.to_json()
                print(json.dumps({"format": 1, "status": "ambiguous", "ambiguity": asked}))
            raise

    parameters += [_option(key, parameter) for key, parameter in offered.items()]
    # Typer reads both.
    wrapper.__dict__["__signature__"] = inspect.Signature(parameters)
    wrapper.__annotations__ = {p.name: p.annotation for p in parameters}
    return wrapper


def _flags(parameter: inspect.Parameter) -> list[str]:
    found = [flag(parameter.name)]
    for option in getattr(parameter.annotation, "__metadata__", ()):
        # Inside Annotated, Typer keeps the first flag as the default.
        found += [option.default, *(option.param_decls or ())]
    return [word for word in found if isinstance(word, str)]


def _flag(key: str, prefix: str = "") -> str:
    role = "roster" if key.startswith(ROSTER_PREFIX) else "ballots"
    return flag(prefix + key.removeprefix(ROSTER_PREFIX), role)


def _option(key: str, parameter: Parameter) -> inspect.Parameter:
    kind: Any = list[str] if parameter.repeatable else int if key == "approve_top" else str
    text = parameter.summary + " Repeatable." * parameter.repeatable
    option = typer.Option(_flag(key), metavar=parameter.metavar, help=text)
    if parameter.parse is bool:
        both = f"{_flag(key)}/{_flag(key, 'no_')}"
        kind = bool
        option = typer.Option(both, help=text, show_default=False)
    return inspect.Parameter(
        f"reading_{key}",
        inspect.Parameter.KEYWORD_ONLY,
        default=None,
        annotation=Annotated[kind | None, option],
    )


def read_ballots(
    file: str | None,
    roster_file: Path | None,
    reading: dict[str, Any],
    registry: Registry,
    quiet: bool = False,
    gone: Sequence[str] = (),
) -> Election | None:
    """Those who are `gone` withdraw if they are on the ballots."""
    for key in reading:
        if roster_file is None and key.startswith(ROSTER_PREFIX):
            raise InputError(f"{_flag(key)} says how to read a roster. Give --roster FILE too.")
        if (
            file is None
            and not key.startswith(ROSTER_PREFIX)
            and key not in ("encoding", "withdraw")
        ):
            raise InputError(f"{_flag(key)} says how to read the ballots. Give their FILE too.")
    if file is None:
        return None
    options = reading_options(reading)[0]
    # Rankings close up before their top is approved.
    top = options.pop("approve_top", None) if gone else None
    election = read_election(file, registry=registry, **options)
    election = election.withdraw(
        [who for who in gone if who in election.names or election.matches(who)]
    )
    election = election if top is None else election.approve_top(top)
    for note in () if quiet else election.notes:
        terminal.tell(note)
    return election


def read_wishes(
    roster_file: Path,
    election: Election | None,
    reading: dict[str, Any],
    registry: Registry,
    columns: Sequence[str] = (),
    quiet: bool = False,
    past: Collection[str] = (),
) -> Roster:
    """It may have rows for the people of the `past`, who are on no ballot."""
    options = reading_options(reading)[1]
    known = election and joined_by(election, list(past))
    roster = read_roster(roster_file, known, columns=columns, registry=registry, **options)
    if quiet:
        return roster
    terms = roster.terms
    shown = f"{terms[0]} to {terms[-1]}" if len(terms) > 8 else listing(terms)
    people = mentioned(roster)
    terminal.tell(
        f"Read {roster_file}: a roster with "
        + f"{count(len(roster.candidates), 'candidate')}, " * (election is None)
        + count(len(terms), "term")
        + f" ({shown})" * bool(terms)
        + f" and wishes for {count(len(people), 'candidate')}."
    )
    read = set(map(name_key, columns))
    if unread := [heading for heading in roster.columns if name_key(heading) not in read]:
        counts = any("".join(roster.columns[heading].values()).isdigit() for heading in unread)
        hint = " A column of each person's most terms is headed total." * counts
        terminal.tell(f"Columns that no rule reads: {listing(map(repr, unread))}.{hint}")
    unlisted = [found.text for found in roster.findings if found.kind == "no row"]
    if people and (absent := [name for name in unlisted if name not in past]):
        more = [f"{len(absent) - 20:,} more"] * (len(absent) > 20)
        terminal.tell(f"Not in the roster, so free in every term: {listing(absent[:20] + more)}.")
    return roster
