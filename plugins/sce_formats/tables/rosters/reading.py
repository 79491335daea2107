"""From the cells of a table to a roster, by the same steps as for ballots."""

import functools
from collections.abc import Iterable, Sequence

import attrs

from sce_core import Election, Reading, Roster, Source, name_key

from .. import fitting, rows
from ..cast import Cast, described, warn_of_unused, with_words
from ..doubts import settle, shown
from ..table import Table
from . import counts, lists, people, recognising, signups, wishes
from .apply import apply, shaped
from .recognising import Proposal


def read(source: Source, cells: Iterable[Sequence[str]], election: Election) -> Roster:
    roster, table = settle(Table.of(source, cells), functools.partial(_read, election))
    assert roster.reading
    return attrs.evolve(
        roster, findings=tuple(table.findings), reading=shown(table, roster.reading)
    )


def names(source: Source, cells: Iterable[Sequence[str]]) -> list[str]:
    """Who is in a roster, where there are no ballots to tell."""
    return settle(Table.of(source, cells), _listed)[0]


def _listed(whole: Table) -> list[str]:
    if "reading" not in whole.source.arguments:
        return people.distinct(whole, people.listed(whole.remaining()))
    cast = fitting.fitted(whole)
    directory = people.People(Election.without_ballots(["\0"]), whole.means)
    cells = (whole.texts[code] for column in cast.having("people") for code in column.counts)
    found = [name for text in cells for name in signups.names_in(text, directory)]
    if who := cast.on(rows.answers(cast.table)).having("person"):
        found = people.names_in(who)
    return people.distinct(whole, found)


def _read(election: Election, whole: Table) -> Roster:
    directory = people.People(election, whole.means)
    if "reading" in whole.source.arguments:
        cast = fitting.fitted(whole)
        if not cast.having("people"):
            cast = cast.on(recognising.answers(cast.table, directory))
        proposal = Proposal(cast)
    else:
        proposal = recognising.roles(whole, directory)
    reading = described(whole, proposal.cast)
    reading = _completed(proposal._replace(cast=shaped(proposal.cast)), reading, directory)
    warn_of_unused(proposal.cast, reading)
    return apply(whole, reading, election)


def _completed(proposal: Proposal, reading: Reading, directory: people.People) -> Reading:
    """The reading with a meaning for each word."""
    cast, election = proposal.cast, directory.election
    if columns := cast.having("people"):
        typed = signups.question(columns, directory)
    else:
        ids, strangers = people.rows_of(cast, directory)
        present = set(ids.values())
        absent = [label for key, label in election.labels.items() if key not in present]
        people.question_strangers(cast.table, strangers, absent, proposal.own)
        typed = people.names_in(cast.having("person"))
        if (grid := cast.having("term")) and ids:
            if not (election.voted or cast.table.told.words):
                counts.doubt_the_people(grid, ids)
            reading = wishes.proposed(grid, list(ids), reading, proposal.free_blank, proposal.title)
        if listing := cast.having("free", "away"):
            reading = lists.proposed(listing, reading, bool(cast.having("free")))
    return _with_names(cast, reading, [*typed, *cast.table.passed_over("seats")])


def _with_names(cast: Cast, reading: Reading, typed: list[str]) -> Reading:
    said = cast.table.said
    return with_words(
        reading, {text: said[name_key(text)] for text in typed if name_key(text) in said}
    )
