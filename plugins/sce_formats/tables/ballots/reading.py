"""From a file to an election: a reading is proposed or given, completed, and then applied."""

from typing import Any

import attrs

from sce_core import Election, Reading, Source

from ...shared.tally import amounts, assemble
from ...sheets import workbook
from .. import fitting, headings, rows
from ..cast import Cast, described, warn_of_unused
from ..doubts import opened, settle, shown
from ..parameters import BALLOTS
from ..table import ABOVE, Table
from ..vocabulary import keys
from . import audit, grid, layouts, marks, names, recognising
from .apply import NO_BALLOTS, Votes, apply

_RECORD = keys("record")


def read(source: Source) -> Election:
    votes, table = settle(opened(source, _open, _read), _read)
    named = {name: name for name in votes.names}
    ratings = amounts(votes.scale)[votes.matrix] if votes.scale else None
    told = votes.what, votes.notes, votes.title
    more: dict[str, Any] = {"ratings": ratings, "attends": votes.attends, "groups": votes.groups}
    election = assemble(source, votes.matrix, votes.weights, named, *told, **more)
    return attrs.evolve(
        election, findings=tuple(table.findings), reading=shown(table, votes.reading)
    )


def _open(source: Source) -> Table:
    return Table.of(source, source.rows(workbook.sheets(source), "Ballots"))


def _read(whole: Table) -> Votes:
    source = whole.source
    if given := "reading" in source.arguments:
        cast = fitting.fitted(whole)
        cast = cast.on(rows.answers(cast.table))
    else:
        cast = recognising.roles(whole)
    reading = described(whole, cast)
    if len(cast.table.rows) < 2:
        raise source.error(NO_BALLOTS)
    reading = _completed(layouts.shaped(cast, reading), reading)
    if not given:
        cast = recognising.refined(cast, reading)
        reading = _with_blank_rows(cast, reading)
    cast = cast.with_roles(grid.renamed(cast))
    final = described(whole, cast)
    votes = apply(whole, attrs.evolve(reading, rows=final.rows, columns=final.columns))
    if not given:
        audit.question(cast, votes)
    # Some choices that a question could offer leave nothing to count.
    if not votes.matrix.any() and source.arguments.keys() & BALLOTS.keys():
        raise source.error("With these options, no ballot approves anyone.")
    warn_of_unused(cast, reading)
    return votes


def _completed(cast: Cast, reading: Reading) -> Reading:
    """The reading with a meaning for each word."""
    table = cast.table
    if columns := cast.having("candidate"):
        head = columns[0].head
        question = head.question or "".join(head.parts[-1:]).replace(head.name, "")
        around = table.passed_over(ABOVE, "a note", "a total")[:40]
        said = [question, headings.shared([column.heading for column in columns]), *around]
        codes = table.codes[1:, [column.index for column in columns]]
        return marks.proposed(columns, codes, "; ".join(text[:500] for text in said), reading)
    reading = names.proposed(cast, reading)
    if vote := cast.one("vote"):
        codes = layouts.pivoted(cast.on(attrs.evolve(table, findings=[])), reading).matrix
        return marks.proposed([vote], codes, vote.heading, reading)
    return reading


def _with_blank_rows(cast: Cast, reading: Reading) -> Reading:
    """A cast vote record fills every cell of a contest that was on the ballot."""
    table = cast.table
    voting = [column.index for column in cast.having("candidate", "names", "choice")]
    if "blank_rows" in reading.options or not voting:
        return reading
    filled = table.codes[1:, voting] != 0
    asked = filled.any(axis=1)
    if asked.all() or not filled[asked].all():
        return reading
    record = cast.having("candidate")[1:] and not _RECORD.isdisjoint(c.key for c in cast.roles)
    if record or not {"undervote", "Undervote", "UNDERVOTE"}.isdisjoint(table.texts):
        return attrs.evolve(reading, options={**reading.options, "blank_rows": "skip"})
    return reading
