"""From the cells of a table to an election: the header, the rows, the columns, then the words."""

import re
from collections import Counter, defaultdict
from typing import Any

import attrs
import numpy as np

from sce_core import Election, Finding, Source, name_key

from ...shared.groups import tells_groups
from ...shared.tally import amounts, assemble, counted
from ...sheets import workbook
from .. import header, headings, rows, stems, totals, words
from ..doubts import opened, settle
from ..headings import Heading
from ..parameters import BALLOTS
from ..table import Column, Table, named, some
from . import candidates, grid, lists, long, numbers, pattern, questions, weights
from .votes import Votes

_NUMBERED_VOTER = re.compile(r"(voter|ballot|judge|reviewer|respondent)[_#]?\d+")


def read(source: Source) -> Election:
    votes, table = settle(opened(source, _open, _read), _read)
    names = {name: name for name in votes.names}
    ratings = amounts(votes.scale)[votes.matrix] if votes.scale else None
    told = votes.what, votes.notes, votes.title
    more: dict[str, Any] = {"ratings": ratings, "attends": votes.attends, "groups": votes.groups}
    election = assemble(source, votes.matrix, votes.weights, names, *told, **more)
    return attrs.evolve(election, findings=tuple(table.findings))


def _open(source: Source) -> Table:
    return Table.of(source, source.rows(workbook.sheets(source), "Ballots"))


def _columns(table: Table, heads: list[Heading]) -> list[Column]:
    return [Column(table, index, head) for index, head in enumerate(heads)]


def _read(table: Table) -> Votes:
    source = table.source
    table, heads, above = header.of_ballots(table)
    dropped: list[str] = []
    if source.transpose:
        table, dropped = _turned_round(_columns(table, heads))
        heads = header.plain(table)
    table = rows.answers(table)
    if len(table.codes) < 2:
        raise source.error("It has no ballots, only a header. Check that the whole file was saved.")
    source.check_size(max(table.codes.shape[1] - 100, 0))
    for index, text in enumerate(table.row(0)):
        if words.ERROR.fullmatch(text):
            raise source.error(f"{text!r} {words.FAULTY}", table.place(0, index))
    columns = [c for c in _columns(table, stems.of_ballots(heads)) if c.heading or c.counts]
    ignored = set(named(columns, "ignore", strict=not source.transpose))
    used = named(columns, "use", strict=not source.transpose)
    attending = named(columns, "attends")
    no_groups = source.arguments.get("groups") == "none"
    grouping = [] if no_groups else named(columns, "groups")[:1]
    free = [c for c in columns if c not in ignored and c not in attending + grouping]
    weight = next(iter(named(columns, "weight")), None) or weights.headed(
        [c for c in free if c not in used]
    )
    free = [column for column in free if column is not weight]
    if not free:
        raise source.error("No column is left to hold the votes.")
    title = words.tidy(above[0]) if above else ""
    votes = _votes(free, used, title)
    if not source.header_row:
        votes.check_header()
    # Some choices that a question could offer leave nothing to count.
    if not votes.matrix.any() and source.arguments.keys() & BALLOTS.keys():
        raise source.error("With these options, no ballot approves anyone.")
    voted = {column.index for column in votes.used}
    others = [column for column in free if column.index not in voted]
    if weight is None:
        weights.question_others(others, votes)
    else:
        weights.question_place(weight, votes)
    counts = weights.read(weight, votes) if weight else [1] * len(votes.matrix)
    _warn_of_losses(others)
    if not (grouping or no_groups):
        grouping = [c for c in others if tells_groups(c.heading, c.cells, int(sum(counts, 0)))][:1]
    for column in columns:
        role = _role(column, votes, column.index in voted, column is weight, column in ignored)
        role = "terms attended" if column in attending else "group" if column in grouping else role
        table.findings.append(Finding("column", column.heading, role, column.where))
    # Turned round, the first column is the file's header.
    unused = [
        c.label
        for c in columns[source.transpose :]
        if c.index not in voted and c is not weight and c not in attending + grouping
    ]
    notes = [f"Candidates: {some(votes.names)}."]
    if weight:
        notes.append(f"Weights: column {weight.label}.")
    if votes.scale:
        notes.append("Only the scores rating and rating-cc count the amounts of the ratings.")
    if attending:
        notes.append(f"Terms attended: {some([column.label for column in attending])}.")
    if grouping:
        notes.append(f"Groups of voters: {grouping[0].label}.")
    if unused:
        notes.append(f"Ignored {'rows' if table.turned else 'columns'}: {some(unused)}.")
    if dropped:
        notes.append(f"Ignored columns: {some(dropped)}.")
    if above:
        notes.append(f"Ignored above the header: {some([repr(text[:60]) for text in above])}.")
    if blank := len(votes.matrix) - int(votes.matrix.any(axis=1).sum()):
        notes.append(f"Counted as voters who chose nobody: {counted(blank, 'row')}.")
    what = votes.what + ", turned round" * source.transpose
    attends = _attends(attending, votes) if attending else None
    votes = attrs.evolve(
        votes, what=what, weights=counts, notes=notes, title=title, attends=attends
    )
    return attrs.evolve(votes, groups=_groups(grouping[0], votes)) if grouping else votes


def _groups(column: Column, votes: Votes) -> list[str]:
    """A voter is in the group of their first row. One voter is no group, whatever their weight."""
    codes = column.codes if votes.rows is None else column.codes[votes.rows]
    labels = [column.table.texts[code] for code in codes.tolist()]
    keys = {label: name_key(label) for label in set(labels)}
    sizes = Counter(map(keys.__getitem__, labels))
    return [label * (sizes[keys[label]] > 1) for label in labels]


def _attends(columns: list[Column], votes: Votes) -> list[str]:
    """A form's question with a column for each answer lists them all. So do a voter's rows."""
    table = columns[0].table
    ticked = len(columns) > 1

    def said(column: Column, code: int) -> str:
        text = table.texts[code]
        if ticked and words.is_vote(text):
            return column.heading * (words.kind(text) not in ("no", "none") and text != "0")
        return text

    cells = zip(*([said(c, code) for code in c.codes.tolist()] for c in columns), strict=True)
    listed = [";".join(filter(None, row)) for row in cells]
    if votes.rows is None:
        return listed
    voters = votes.used[0].codes.tolist()
    own: dict[int, dict[str, None]] = defaultdict(dict)
    for voter, text in zip(voters, listed, strict=True):
        own[voter][text] = None
    return [";".join(filter(None, own[voters[row]])) for row in votes.rows.tolist()]


def _votes(free: list[Column], used: list[Column], title: str) -> Votes:
    if found := long.find(free, used):
        return long.read(found)
    lead, source = free[0], free[0].table.source
    question = questions.choose(free, used)
    if question.layout != "grid":
        return lists.read(question.columns, question.layout)
    voters = all(_NUMBERED_VOTER.fullmatch(column.key) for column in question.columns)
    unsaid = "transpose" not in source.arguments and not source.layout
    labels = lead not in question.columns and lead.is_label and not candidates.is_detail(lead)
    turned = labels and (lead.headed(headings.OPTION) or numbers.rank_down(question.columns))
    turned |= voters and lead not in question.columns
    if unsaid and (turned or lead.headed(headings.CANDIDATE)):
        raise lead.ask(
            f"The rows under {lead.label} seem to be candidates.",
            {"A row is a candidate": {"transpose": True}, "A row is a voter": {"transpose": False}},
        )
    if question.title:
        columns = [c for c in question.columns if c in used or not candidates.is_no_candidate(c)]
    else:
        columns = pattern.candidates(free, question.columns, used)
    if not columns:
        raise lead.error("No column is a candidate.")
    return grid.read(columns, question.title or title)


def _role(column: Column, votes: Votes, voted: bool, weight: bool, ignored: bool) -> str:
    if voted and votes.rows is not None:
        return ("voter", "candidate", "vote")[[c.index for c in votes.used].index(column.index)]
    if voted and votes.what == "choice columns":
        return f"choice {votes.used.index(column) + 1}"
    if voted:
        return "names chosen" if votes.in_cells else "candidate"
    if weight:
        return "weight"
    if ignored:
        return "passed over, as asked"
    if column.head.question:
        return f"passed over: part of {column.head.question[:60]!r}"
    return "detail" if column.counts else "detail (empty)"


def _warn_of_losses(others: list[Column]) -> None:
    for column in others:
        table = column.table
        if candidates.is_no_candidate(column) and any(map(_says_something, column.cells)):
            mend = f"If it is one, give --use {column.option}."
            table.warn(f"{column.label} is not taken as a candidate. {mend}", column.place(-1))
        # A form lets people answer twice, which shows in their address.
        counts = column.counts if any("@" in text for text in column.cells) else {}
        if twice := [c for c, n in counts.items() if n > 1 and "@" in table.texts[c]]:
            text, place = column.first(twice)
            table.warn(f"{text!r} has more than one row, and each is counted.", place)


def _says_something(text: str) -> bool:
    return text != "0" and words.kind(text) != "no"


def _turned_round(across: list[Column]) -> tuple[Table, list[str]]:
    """The table with its column of names as the header, and the columns that are not voters."""
    table = across[0].table
    gone: list[Column] = []
    if table.source.ignore:
        turned = table.transposed()
        gone = named(across + _columns(turned, header.plain(turned)), "ignore")
    across, dropped = [c for c in across if c not in gone], [c for c in across if c in gone]
    if not across or len(table.rows) < 2:
        raise table.source.error("It has no candidates. Check that the whole file was saved.")
    texts = [column for column in across if column.counts and not candidates.mostly_votes(column)]
    headed = [column for column in across if column.headed(headings.CANDIDATE)]
    names = (headed or [column for column in texts if column.is_label] or texts or across)[0]
    # Here "Topic 1" or "Name" may head a voter, so a heading alone does not rule a column out.
    dropped += [c for c in across if c is not names and _describes_candidates(c, c in texts)]
    voters = [column.index for column in across if column is not names and column not in dropped]
    table.findings.extend(Finding("passed over", c.heading, "no voter", c.where) for c in dropped)
    return table.only(columns=[names.index, *voters]).transposed(), [c.label for c in dropped]


def _describes_candidates(column: Column, is_text: bool) -> bool:
    if totals.TOTAL.match(column.heading) or column.key in ("id", "#", "no.", "sum", "average"):
        return True
    if (
        column.headed(headings.DETAIL)
        and not candidates.is_ticked(column)
        and (
            not column.counts
            or not np.isin(column.codes, column.table.codes[1:1000, : column.index]).all()
        )
    ):
        return not is_text or min(map(len, column.cells)) > 2
    wordy = all(len(text) > 2 and not words.is_vote(text) for text in column.cells)
    return (
        is_text
        and wordy
        and (column.is_label or candidates.is_detail(column) or len(column.counts) > 1)
    )
