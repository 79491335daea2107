"""The record for a file format, and the choice of one for a file."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import PurePath
from typing import Any

import attrs
from attrs.validators import deep_iterable, in_, is_callable, optional

from ...base.errors import InputError
from ...base.messages import Message
from ...base.words import listing, nearest
from ..answers.report import Report
from ..elections.election import Election
from ..elections.roster import Roster
from ..rules.records import Record
from .parameter import Parameter, declared
from .source import OPTIONS, Rows, Sheets, Source, field_parameter


def _extensions(given: str | Iterable[str]) -> tuple[str, ...]:
    parts = [given] if isinstance(given, str) else given
    return tuple("." + part.lower().removeprefix(".") for part in parts)


_JOB = optional(is_callable())


@attrs.frozen
class Format(Record):
    """Reads or writes one kind of file.

    Attributes:
        name: What `--format` calls it, with no space, `:` or `=`.
        summary: A sentence for `sce rules`.
        source: The specification behind it.
        provider: The plugin's name, which the registry fills in.
        extensions: The endings of the files that it takes.
        read: `read(source, **arguments)` gives the `Election` in a `Source`. It receives those of
            its `parameters` that were given, which `source.arguments` holds too.
        question: `question(source, registry)` gives the `Election` and the keywords of `solve` in a
            file that holds both. A command takes such a file in place of the ballots.
        sheets: `sheets(source)` gives the cells of a table as text, as rows by sheet name. Rosters
            and edited schedules are read through it.
        best_single: Whether `write` reads `Report.best_single`. False spares the search for it.
        roster: `roster(source, rows, election)` gives the `Roster` in the rows of a sheet. The
            headings in `source.arguments["columns"]` are no terms. Without it, the rows are
            understood as those of a CSV file are.
        people: `people(source, rows)` gives the names in a roster, for a question with no ballots.
        write: `write(report)` gives the bytes of a file for a `Report`, or None if the format has
            nothing to show for it. The engine puts them on disk.
        accepts: `accepts(term_names)` raises an `InputError` if `write` could not use these terms.
            A command asks before it searches.
        model: `model(problem, notes, goal, control)` gives the bytes of a file that states a
            `Problem` for another solver, with the sentences in `notes` as comments, or raises a
            `RegimeError`. It maximises the quality if `goal` is None. Otherwise that is a constant
            and a price for each of `problem.allowances`, and it minimises the constant plus each
            one's cost at its price. The `Control` is for `reserve`.
        parameters: Each option of `read`, with its parser or its `Parameter`. `first_row` becomes
            a keyword of `read_election` and `sweep`, the flag `--first-row`, and a setting as in
            `--format NAME:first_row=2`.
        roster_parameters: The same for a roster: a keyword of `read_roster`, and the flag
            `--roster-first-row`.
        options: The attributes of `Source` that `read` heeds, without declaring them itself.

    Example:
        >>> def read(source, mark=","):
        ...     return Election.from_approvals(x.split(mark) for x in source.text().split())
        >>> lines = Format("lines", extensions=".lines", read=read, parameters={"mark": str})
        >>> list(lines.parameters)
        ['mark']
    """

    noun = "format"

    extensions: tuple[str, ...] = attrs.field(default=(), kw_only=True, converter=_extensions)
    read: Callable[..., Election] | None = attrs.field(default=None, kw_only=True, validator=_JOB)
    question: Callable[..., tuple[Election, dict[str, Any]]] | None = attrs.field(
        default=None, kw_only=True, validator=_JOB
    )
    sheets: Callable[[Source], Sheets] | None = attrs.field(
        default=None, kw_only=True, validator=_JOB
    )
    best_single: bool = attrs.field(default=True, kw_only=True)
    roster: Callable[[Source, Rows, Election], Roster] | None = attrs.field(
        default=None, kw_only=True, validator=_JOB
    )
    people: Callable[[Source, Rows], Sequence[str]] | None = attrs.field(
        default=None, kw_only=True, validator=_JOB
    )
    write: Callable[[Report], bytes | None] | None = attrs.field(
        default=None, kw_only=True, validator=_JOB
    )
    accepts: Callable[[Sequence[str]], object] | None = attrs.field(
        default=None, kw_only=True, validator=_JOB
    )
    model: Callable[..., bytes] | None = attrs.field(default=None, kw_only=True, validator=_JOB)
    options: tuple[str, ...] = attrs.field(
        default=(), kw_only=True, validator=deep_iterable(in_(OPTIONS))
    )
    parameters: Mapping[str, Parameter] = attrs.field(
        factory=dict, kw_only=True, hash=False, converter=declared
    )
    roster_parameters: Mapping[str, Parameter] = attrs.field(
        factory=dict, kw_only=True, hash=False, converter=declared
    )


def parameters_of(formats: Mapping[str, Format], role: str = "ballots") -> dict[str, Parameter]:
    """Every option that some format takes. Of two with one name, the first stands for both."""
    found: dict[str, Parameter] = {}
    for known in formats.values():
        own = known.roster_parameters if role == "roster" else known.parameters
        found |= {name: parameter for name, parameter in own.items() if name not in found}
    if role == "ballots":
        named = {name for known in formats.values() for name in known.options}
        found |= {name: field_parameter(name) for name in sorted(named - {"encoding", *found})}
    return found


def split_spec(spec: str | None) -> tuple[str | None, dict[str, str]]:
    """The name and the settings in `NAME:key=value`."""
    if spec is None:
        return None, {}
    name, *settings = str(spec).split(":")
    for setting in settings:
        if "=" not in setting:
            words = "{@format} {spec} is not valid. Write {name}:key=value."
            raise InputError(Message("bad-format", words, spec=spec, name=name))
    return name, dict(setting.split("=", 1) for setting in settings)


_VERBS = {
    "read": "reads ballots from",
    "sheets": "reads a table from",
    "write": "writes",
    "model": "writes a model to",
}


def format_for(formats: Mapping[str, Format], job: str, file: str, name: str | None) -> Format:
    """The format called `name`, or else the one that does `job` for the extension of `file`."""
    able = {key: known for key, known in formats.items() if getattr(known, job) is not None}
    if name in able:
        return able[name]
    ending = file if name is None else "." + name.removeprefix(".")
    found = [known for known in able.values() if ending.lower().endswith(known.extensions)]
    if len(found) == 1:
        return found[0]
    if found:
        words = "{file}: The formats {names} all claim this extension. "
        words += "Give {@format}, or switch" if job == "read" else "Switch"
        words += " a plugin off with {@disable_plugin}."
        names = listing(known.name for known in found)
        raise InputError(Message("rival-formats", words, file=file, names=names))
    if name is not None:
        raise InputError(
            f"There is no format {name!r} that {_VERBS[job]} a file.{nearest(name, able)} "
            f"The formats are {listing(able)}."
        )
    suffix = PurePath(file).suffix
    kind = f"{suffix} files" if suffix else "a file with no extension"
    known = listing(sorted({e for each in able.values() for e in each.extensions}), "or")
    words = "{file}: No format {verb} {kind}. Use {extensions}"
    words += ", or give {@format} {names}." if job == "read" else "."
    facts = {"verb": _VERBS[job], "kind": kind, "extensions": known, "names": listing(able, "or")}
    raise InputError(Message("no-format", words, file=file, **facts))
