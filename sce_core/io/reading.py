"""From a file to an election, or to the cells of a table."""

import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, BinaryIO, TypeAlias

import attrs

from ..base import decoding
from ..base.errors import InputError, TooLargeError
from ..base.messages import Message
from ..base.words import cause, listing, nearest
from ..model.elections.election import Election
from ..model.elections.reading import Reading
from ..model.files.format import Format, format_for, parameters_of, split_spec
from ..model.files.parameter import Parameter
from ..model.files.source import MAX_BYTES, Rows, Sheets, Source
from ..model.rules.guard import blamed, fault
from ..plugin.registry import Registry, installed

ROSTER_PREFIX = "roster_"

File: TypeAlias = str | os.PathLike[str]
# A row's number, and its cells that hold something, by column number.
Row: TypeAlias = tuple[int, dict[int, str]]


def read_election(
    path: File,
    *,
    format: str | None = None,
    approve_top: int | None = None,
    withdraw: str | Iterable[str] = (),
    registry: Registry | None = None,
    **options: Any,
) -> Election:
    """Read the ballots in a file.

    What was read is told in `Election.notes`, and anything odd in an `SceWarning`.

    Args:
        path: The file, or "-" for standard input.
        format: The name of a format, if the extension does not give it. Settings may follow, as
            in "preflib:categories=2".
        approve_top: Turn rankings into approvals of this many first places.
        withdraw: Candidates, by id or name, to count as if they had never stood.
        registry: The plugins to use. The default is those installed.
        **options: `encoding`, and the parameters of the format, which `sce rules` lists.

    Returns:
        The election.

    Raises:
        AmbiguityError: If the file can be read in several ways. Its choices hold the options.
        InputError: If the file or an option cannot be used.
        TooLargeError: If the file is past a stated limit.

    Example:
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "votes.csv")
        ...     _ = path.write_text("Ann,Bo\\nyes,no\\nyes,yes\\n")
        ...     read_election(path).voters
        2
    """
    formats = (registry or installed()).formats
    format, settings = split_spec(format)
    options = settings | {key: value for key, value in options.items() if value is not None}
    check_keywords(
        "read_election", options, ["format", "approve_top", "withdraw", *parameters_of(formats)]
    )
    if path == "-" and format is None:
        words = "Standard input has no extension. Give {@format}, such as {@format} csv."
        raise InputError(Message("no-format", words))
    source = load(path)
    chosen = format_for(formats, "read", source.name, format)
    source = configured(source, options, chosen, formats)
    own = {key: value for key, value in source.arguments.items() if key in chosen.parameters}
    assert chosen.read is not None
    with blamed(chosen, f"failed on {source.name}"):
        election = chosen.read(source, **own)
    if not isinstance(election, Election):
        raise fault(chosen, f"must read an Election, not a {type(election).__name__}")
    title = election.title or ("" if path == "-" else Path(path).stem)
    election = attrs.evolve(election, title=title, path=origin(path)).withdraw(withdraw)
    if approve_top is not None:
        election = election.approve_top(approve_top)
    _require_a_choice(source, election)
    return election


def read_question(path: str, registry: Registry) -> tuple[Election, dict[str, Any]] | None:
    """The ballots and the keywords of `solve`, if this is a kind of file that holds both."""
    for known in registry.formats.values():
        if known.question and path.lower().endswith(known.extensions):
            with blamed(known, f"failed on {path}"):
                election, keywords = known.question(load(path), registry)
            return attrs.evolve(election, path=origin(path)), keywords
    return None


def _require_a_choice(source: Source, election: Election) -> None:
    """Ballots that choose nobody make every series best, and are likelier misread than meant."""
    total = len(election.candidates)
    if election.kind == "approval" and not election.approvals.any():
        raise source.error(
            "No ballot approves anyone. Check that this is the right file, and that its votes "
            "were saved."
        )
    # A blank ranking cannot be told from one that ties everybody, which is a choice of sorts.
    if election.kind == "ranked" and total > 1 and election.positions.min() == total:
        source.warn("No ballot prefers anyone to anyone, so every series is as good as any other.")


def origin(path: File) -> str:
    """Where a file is, whatever the working folder becomes."""
    return "" if path == "-" else os.path.realpath(path)


def check_keywords(function: str, options: Mapping[str, Any], known: list[str]) -> None:
    """Refuse an option that is neither `encoding` nor `known`."""
    known = [*known, "encoding"]
    for option in sorted(options.keys() - known):
        raise InputError(
            f"{function} has no option {option!r}.{nearest(option, known)} "
            f"It takes {listing(known)}."
        )


def configured(
    source: Source, options: Mapping[str, Any], chosen: Format, formats: Mapping[str, Format]
) -> Source:
    """`source` with the options parsed, and a warning for each that `chosen` does not heed."""
    own = chosen.roster_parameters if source.role == "roster" else chosen.parameters
    parameters = parameters_of(formats, source.role) | dict(own)
    arguments = {}
    for key, given in options.items():
        if given is None:
            continue
        value = given if key == "encoding" else parameters[key].value(given, source.flag(key))
        if value != ():
            arguments[key] = value
        if value and key not in ("encoding", *own, *chosen.options):
            source.warn(f"{source.flag(key)} has no effect on the format {chosen.name}.")
    if isinstance(reading := arguments.get("reading"), Reading) and "reading" in own:
        arguments = _under(reading, arguments, {"sheet": Parameter()} | parameters, source)
    return source.configure(**arguments)


def _under(
    reading: Reading, arguments: dict[str, Any], known: Mapping[str, Parameter], source: Source
) -> dict[str, Any]:
    """The options of a reading, with those that were given laid over them."""
    own = {}
    for key, given in reading.options.items():
        if key == "reading" or key not in (*known, "encoding"):
            raise source.error(f"Its reading has no option {key!r}.{nearest(key, known)}")
        parameter = known.get(key, Parameter())
        value = parameter.value(given, f"The reading's {key}")
        if parameter.repeatable:
            arguments = arguments | {key: tuple(dict.fromkeys(value + arguments.get(key, ())))}
        elif not (key in ("sheet", "encoding") and getattr(source, key)):
            own[key] = value
    return own | arguments


def load(path: File, **options: Any) -> Source:
    """The bytes of a file, if they are within the limit."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"A file is given by its path, not by {path!r}.")
    name = "standard input" if path == "-" else os.fspath(path)
    try:
        if path == "-":
            data = _limited(name, sys.stdin.buffer, 0)
        else:
            with open(path, "rb") as stream:
                data = _limited(name, stream, os.fstat(stream.fileno()).st_size)
    except FileNotFoundError:
        raise InputError(f"{name}: There is no such file.{_neighbour(Path(path))}") from None
    except (OSError, ValueError) as error:
        why = "It is a folder" if os.path.isdir(name) else cause(error)
        raise InputError(f"{name} cannot be read: {why}.") from None
    source = Source(name=name, data=data, **options)
    if not data or data.isspace():
        raise source.error("It is empty. Check that the whole file was saved.")
    return source


def _limited(name: str, stream: BinaryIO, size: int) -> bytes:
    # A pipe does not know its size, so count as well.
    blocks: list[bytes] = []
    total = 0
    while max(size, total) <= MAX_BYTES:
        if not (block := stream.read(2**22)):
            return b"".join(blocks)
        blocks.append(block)
        total += len(block)
    raise TooLargeError(
        f"{name} is past the limit of {MAX_BYTES // 10**6} MB. Write equal ballots once, with a "
        "weight."
    )


def _neighbour(path: Path) -> str:
    try:
        return nearest(path.name, os.listdir(path.parent)[:2000], cutoff=0.75)
    except OSError:
        return ""


def open_sheets(source: Source, registry: Registry) -> Sheets:
    """The tables in a file that holds a roster or a schedule."""
    chosen = format_for(registry.formats, "sheets", source.name, None)
    assert chosen.sheets is not None
    with blamed(chosen, f"failed on {source.name}"):
        return chosen.sheets(source)


def with_code_page(source: Source, encoding: str | None) -> Source:
    """Apply the ballots' `encoding` to a file that goes with them, unless that is Unicode."""
    return source if decoding.is_unicode(source.data) else attrs.evolve(source, encoding=encoding)


def filled(rows: Rows) -> Iterator[Row]:
    """The rows that are not empty."""
    for number, row in enumerate(rows, 1):
        if cells := {column: text.strip() for column, text in enumerate(row, 1) if text.strip()}:
            yield number, cells


def reading_options(reading: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The keywords for `read_election`, and those for `read_roster`."""
    ballots = {k: v for k, v in reading.items() if not k.startswith(ROSTER_PREFIX)}
    roster = {k.removeprefix(ROSTER_PREFIX): v for k, v in reading.items() if k not in ballots}
    return ballots, {"encoding": ballots.get("encoding")} | roster
