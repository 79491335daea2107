"""From the cells of a table to an election: what each column is, and which layout they form."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import islice

import numpy as np

from sce_core import Election, Source, name_key

from ..shared.tally import assemble, counted
from ..shared.weights import parse_weight
from ..sheets import workbook
from . import grid, lists, vocabulary
from .header import from_header
from .table import Column, Table


def read(source: Source) -> Election:
    table = Table.of(source, source.rows(workbook.sheets(source), "Ballots"))
    table, above = from_header(table, source.header_row)
    dropped: list[str] = []
    if source.transpose:
        table, dropped = _turned_round(table)
    table = _without_summaries(table)
    if len(table.codes) < 2:
        raise source.error("It has no ballots, only a header. Check that the whole file was saved.")
    source.check_size(max(table.codes.shape[1] - 100, 0))
    columns = [Column(table, index) for index in range(table.codes.shape[1])]
    ignored = _ignored(columns, strict=not source.transpose)
    weight = _weight_column([column for column in columns if column not in ignored])
    free = [c for c in columns if c not in ignored and c is not weight and not _is_detail(c)]
    layout = source.layout or _layout(source, columns, free)
    found = grid.read(source, free) if layout == "grid" else lists.read(source, free, layout)
    if not source.header_row:
        found.check_header()
    # Turned round, the first column is the file's header.
    used = {*found.used, *columns[: source.transpose]}
    _warn_of_repeats(source, [c for c in columns if c not in used and c not in ignored])
    notes = [f"Candidates: {_some(found.names)}."]
    if weight:
        notes.append(f"Weights: column {weight.label}.")
    if unused := [c.label for c in columns if c not in used and c is not weight]:
        notes.append(f"Ignored {'rows' if table.turned else 'columns'}: {_some(unused)}.")
    if dropped:
        notes.append(f"Ignored columns: {_some(dropped)}.")
    if above:
        notes.append(f"Ignored above the header: {_some([repr(text[:60]) for text in above])}.")
    chosen = np.count_nonzero(found.matrix, axis=1)
    if blank := int((chosen == 0).sum()):
        notes.append(f"Counted as voters who chose nobody: {counted(blank, 'row')}.")
    weights = _weights(source, weight, chosen.tolist()) if weight else [1] * len(chosen)
    what = found.what + ", turned round" * source.transpose
    names = {name: name for name in found.names}
    title = vocabulary.tidy(above[0]) if above else ""
    return assemble(source, found.matrix, weights, names, what, notes, title)


def _some(items: Sequence[str], most: int = 20) -> str:
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more


def _ignored(columns: list[Column], strict: bool) -> set[Column]:
    """The columns that `--ignore` names, by heading or else by letter."""
    source, found = columns[0].table.source, set()
    for given in source.ignore:
        matches = [column for column in columns if column.key == name_key(given)]
        matches = matches or [c for c in columns if c.table.letter(c.index) == given.upper()]
        if strict and not matches:
            known = _some([column.label for column in columns])
            raise source.error(f"--ignore {given!r} is not a column. They are {known}.")
        found.update(matches)
    return found


def _turned_round(table: Table) -> tuple[Table, list[str]]:
    """The table with its column of names as the header, and the columns that are not voters."""
    across = [Column(table, index) for index in range(table.codes.shape[1])]
    gone: set[Column] = set()
    if table.source.ignore:
        turned = table.transposed()
        gone = _ignored(across + [Column(turned, n) for n in range(len(table.rows))], strict=True)
    across, dropped = [c for c in across if c not in gone], [c for c in across if c in gone]
    if not across or len(table.rows) < 2:
        raise table.source.error("It has no candidates. Check that the whole file was saved.")
    texts = [column for column in across if column.counts and not grid.mostly_votes(column)]
    headed = [column for column in across if vocabulary.CANDIDATE.fullmatch(column.key)]
    names = (headed or [column for column in texts if column.is_label] or texts or across)[0]
    # Here "Topic 1" or "Name" may head a voter, so a heading alone does not rule a column out.
    dropped += [c for c in across if c is not names and _describes_candidates(c, c in texts)]
    voters = [column.index for column in across if column is not names and column not in dropped]
    return table.only(columns=[names.index, *voters]).transposed(), [c.label for c in dropped]


def _describes_candidates(column: Column, is_text: bool) -> bool:
    if vocabulary.TOTAL.fullmatch(column.key) or column.key in ("id", "#", "no."):
        return True
    if vocabulary.DETAIL.fullmatch(column.key) and column.counts and _is_detail(column):
        return not is_text or min(map(len, column.cells)) > 2
    wordy = all(len(text) > 2 and not vocabulary.is_vote(text) for text in column.cells)
    return is_text and wordy and (column.is_label or _is_detail(column) or len(column.counts) > 1)


def _without_summaries(table: Table) -> Table:
    """Leave out a row of totals, and the header where it is repeated."""
    keep = ~(table.codes == table.codes[0]).all(axis=1)
    header = table.row(0)
    # Under the headings 1, 2, 3 the same row is a ranking.
    if all(map(vocabulary.is_vote, header)) or not any(map(vocabulary.is_heading, header)):
        keep[:] = True
    keep[0] = True
    for row in np.flatnonzero(~keep)[:1]:
        table.source.warn("The header is repeated here, and passed over.", table.place(row, 0))
    last = len(keep) - 1
    for column, text in enumerate(table.row(last) if last else []):
        if vocabulary.TOTAL.fullmatch(name_key(text)) and table.codes[last].astype(bool).sum() > 1:
            keep[last] = False
            table.source.warn(f"{text!r} is not counted as a ballot.", table.place(last, column))
            break
    return table if keep.all() else table.only(keep).trimmed()


def _is_detail(column: Column) -> bool:
    """Is this about the voter, and not part of the vote?"""
    if vocabulary.BOOKKEEPING.fullmatch(column.key) or vocabulary.WEIGHT.fullmatch(column.key):
        # Judge and Row are surnames too.
        keys = set(map(name_key, islice(column.cells, 50)))
        return not (keys <= vocabulary.MARKS and keys & {"x", *vocabulary.TICKS})
    if vocabulary.DETAIL.fullmatch(column.key):
        if vocabulary.ADDRESSES_VOTER.search(column.heading) or not grid.holds_votes(column):
            return True
        highest = max(vocabulary.number(text) or 0 for text in column.cells)
        return highest > column.table.codes.shape[1] or not (highest or grid.marks_alike(column))
    return bool(column.cells) and all(map(vocabulary.STAMP.match, column.cells))


def _weight_column(columns: list[Column]) -> Column | None:
    found = [c for c in columns if vocabulary.WEIGHT.fullmatch(c.key) and c.counts]
    if len(found) > 1:
        raise found[1].error(
            f"Both {found[0].label} and {found[1].label} could be the weight. Pass over one, as "
            f"with {found[1].ignore}."
        )
    return found[0] if found else None


def _weights(source: Source, column: Column, chosen: list[int]) -> list[int | Fraction]:
    known: dict[int, int | Fraction] = {}
    codes = column.codes.tolist()
    for row, code in enumerate(codes):
        if not code:
            raise column.error("The weight is blank. Write 1 for one voter, or 0 for none.", row)
        if code not in known:
            known[code] = parse_weight(source, column.table.texts[code], column.place(row))
    weights = [known[code] for code in codes]
    if weights == chosen and len(known) > 1 and len(weights) > 3:
        source.warn(
            f"In every row {column.label} is the number of candidates chosen. If it is a tally "
            f"and not a weight, give {column.ignore}.",
            column.place(-1),
        )
    return weights


def _layout(source: Source, columns: list[Column], free: list[Column]) -> str:
    votes = [column for column in free if grid.holds_votes(column)]
    ranks = [column for column in free if vocabulary.place_in(column.heading) and column.counts]
    if any(column not in votes for column in ranks) and not all(map(grid.mostly_votes, ranks)):
        return "choices"
    if ranks and all(text.isdigit() for column in ranks for text in column.cells):
        raise ranks[0].error(
            f"The numbers under {ranks[0].label} could be candidates (--layout choices) or "
            "their ranks (--layout grid). Give one of the two."
        )
    listed = [column for column in free if column not in votes and lists.holds_lists(column)]
    if len(votes) > 1 and listed:
        raise listed[0].error(
            f"The votes could be the names under {listed[0].label} (--layout list) or the marks "
            f"under {votes[0].label} and others (--layout grid). Give one of the two."
        )
    texts = [c for c in free if c.counts and not grid.mostly_votes(c)]
    asked = any(
        vocabulary.ASKS.search(c.heading) or (not c.is_label and lists.has_names(c, bool(votes)))
        for c in texts
    )
    if listed or (len(votes) < 2 and asked and not any(map(grid.is_damaged, free))):
        return "list"
    if not any(map(grid.mostly_votes, free)) and len(texts) == 1 and texts[0].index:
        return "list"
    if vocabulary.CANDIDATE.fullmatch(columns[0].key) and not source.transpose:
        raise columns[0].error(
            f"The rows under {columns[0].label} seem to be candidates. Give --transpose if so, "
            "or --layout grid if they are voters."
        )
    return "grid"


def _warn_of_repeats(source: Source, details: list[Column]) -> None:
    """A form lets people answer twice, which shows in their address."""
    for column in details:
        if twice := [c for c, n in column.counts.items() if n > 1 and "@" in column.table.texts[c]]:
            text, place = column.first(twice)
            source.warn(f"{text!r} has more than one row, and each is counted.", place)
