"""From a file to a roster: one format gives the cells, and one says what they mean."""

import warnings
from collections.abc import Iterable, Sequence
from typing import Any

import attrs

from ..base.cells import unguarded
from ..base.errors import InputError, SceWarning
from ..base.words import texts
from ..model.elections.election import Election
from ..model.elections.roster import Roster
from ..model.files.ambiguity import AmbiguityError
from ..model.files.format import Format, format_for, parameters_of
from ..model.files.source import Rows, Source
from ..model.rules.guard import blamed, fault
from ..plugin.registry import Registry, installed
from .reading import File, check_keywords, configured, load, open_sheets, origin, with_code_page

_OPENING = frozenset({"sheet", "quotes", "delimiter"})


def read_roster(
    path: File,
    election: Election | None = None,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    columns: Iterable[str] = (),
    registry: Registry | None = None,
    **options: Any,
) -> Roster:
    """Read a roster, or an availability poll, from a CSV file or a spreadsheet.

    Args:
        path: The file.
        election: The election whose candidates it names. With none, its people are the roster's
            `candidates`.
        sheet: The sheet of a workbook. By default it is the one called Roster, or else the first.
        encoding: The code page of a text file that is not in Unicode.
        columns: Headings that are never terms, whatever they hold. They go to `Roster.columns`,
            as does any other column of text.
        registry: Where formats are looked up. By default, the installed plugins.
        **options: The format's options for a roster, such as `transpose` or `means`.

    Returns:
        The roster. `describe` tells how it was understood.

    Raises:
        AmbiguityError: If the file can be read in several ways. Its choices hold the options.
        InputError: If the file or an option cannot be used.

    Example:
        >>> election = read_election("examples/workshop.csv")
        >>> read_roster("examples/workshop-roster.csv", election).unavailable["Amara"]
        ('Tue',)
    """
    if not isinstance(election, Election | None):
        raise InputError(f"election must be an Election (see read_election), not {election!r}.")
    registry = registry or installed()
    formats = registry.formats
    check_keywords("read_roster", options, list(parameters_of(formats, "roster")))
    source = with_code_page(load(path, role="roster", sheet=sheet), encoding)
    opener = format_for(formats, "sheets", source.name, None)
    heeded = {**_reader(source, registry).roster_parameters, **opener.roster_parameters}
    source = configured(source, options, attrs.evolve(opener, roster_parameters=heeded), formats)
    source = source.configure(columns=texts(columns))
    try:
        return attrs.evolve(_read(source, election, registry), path=origin(path))
    except AmbiguityError as error:
        if all(_OPENING.isdisjoint(choice.options) for choice in error.ambiguity.choices):
            raise
        asked = error.ambiguity
    # The reader of the cells tries its own choices, and cannot open another sheet.
    alive = tuple(
        choice
        for choice in asked.choices
        if _OPENING.isdisjoint(choice.options)
        or _leads_on(source.configure(**choice.options), election, registry)
    )
    raise AmbiguityError(attrs.evolve(asked, choices=alive or asked.choices))


def _read(source: Source, election: Election | None, registry: Registry) -> Roster:
    rows = source.rows(open_sheets(source, registry), "Roster")
    # A CSV file guards a term such as "+1 week" with an apostrophe.
    rows = ([unguarded(cell) if "'" in cell else cell for cell in row] for row in rows)
    return roster_from(source, rows, election, registry)


def _leads_on(source: Source, election: Election | None, registry: Registry) -> bool:
    try:
        with warnings.catch_warnings(action="ignore", category=SceWarning):
            _read(source, election, registry)
    except InputError as error:
        return isinstance(error, AmbiguityError)
    return True


def roster_from(
    source: Source, rows: Rows, election: Election | None, registry: Registry
) -> Roster:
    """What the rows of a roster's table mean."""
    reader = _reader(source, registry)
    assert reader.roster is not None
    source = attrs.evolve(source, role="roster")
    if election is None:
        rows = list(rows)
        election = Election.without_ballots(_people(source, rows, reader))
    with blamed(reader, f"failed on {source.name}"):
        roster = reader.roster(source, rows, election)
    if not isinstance(roster, Roster):
        raise fault(reader, f"must read a Roster, not a {type(roster).__name__}")
    return roster if election.voted else attrs.evolve(roster, candidates=election.candidates)


def _people(source: Source, rows: Rows, reader: Format) -> Sequence[str]:
    if reader.people is None:
        raise source.error(f"The format {reader.name} needs the ballots to tell who is in it.")
    with blamed(reader, f"failed on {source.name}"):
        return reader.people(source, rows)


def _reader(source: Source, registry: Registry) -> Format:
    """The file's own format if it reads rosters, and else the one that does so for CSV."""
    own = format_for(registry.formats, "sheets", source.name, None)
    for known in (own, registry.formats.get("csv"), *registry.formats.values()):
        if known and known.roster:
            return known
    raise source.error("No format that is switched on reads a roster.")
