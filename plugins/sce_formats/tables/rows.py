"""Which rows under the header are no ballots: totals, notes, rules and the header again."""

import re
from collections.abc import Container

import numpy as np
from numpy.typing import NDArray

from sce_core import name_key

from . import headings, totals, words
from .table import COMMENT, Choices, Table
from .vocabulary import cell, keys

_ENDS = 300
_OUTCOME = keys("outcome")
_NOTE = cell("note")
_COMMENTS = keys("comments")
_TRIAL = keys("trial")


def answers(table: Table, people: Container[int] = ()) -> Table:
    """The header and the rows that are ballots. `people` are rows that are known to be."""
    table = _without_comments(table)
    keep = np.ones(len(table.rows), np.bool_)
    header = table.row(0)
    # Under the headings 1, 2, 3 the same row is a ranking.
    # So it is a ballot where each mark repeats its heading.
    echoes = np.isin(table.codes[1:200, 0], (0, table.codes[0, 0])).all()
    if any(map(headings.is_heading, header)) and not all(map(words.is_vote, header)) and not echoes:
        same = np.flatnonzero(table.codes[:, 0] == table.codes[0, 0])[1:]
        again = same[(table.codes[same] == table.codes[0]).all(axis=1)].tolist()
        for row in (row for row in again if not table.counts_row(row)):
            if keep.all():
                table.warn("The header is repeated here, and passed over.", table.place(row, 0))
            keep[row] = False
            table.pass_over(row, "the header again")
    _question_trials(table)
    _question_second_table(table, keep)
    size = len(keep)
    # Labels are looked for where they stand in practice. Elsewhere their figures raise a question.
    ends = [*range(size - 1, max(size - _ENDS, 0), -1), *range(min(size - _ENDS, 3), 0, -1)]
    last, sums = size - 1, []
    for row in ends:
        known = not keep[row] or row in people or table.counts_row(row)
        if reason := None if known else _reason(table, keep, row, row == last):
            keep[row] = False
            table.pass_over(row, reason)
            sums += [row] * (reason == "a total")
            if reason != "an empty rule":
                text = table.label(row)
                column = int(np.argmax(table.codes[row] != 0))
                table.warn(
                    f"{text[:60]!r} is not counted: it is {reason}.", table.place(row, column)
                )
        if row == last and not keep[row]:
            last -= 1
    if not people and size < 10_000:
        _question_strays(table, keep, max(sums, default=size))
    return table if keep.all() else table.only(keep)


def _question_second_table(table: Table, keep: NDArray[np.bool_]) -> None:
    """A row that starts as the header does, and goes on otherwise, heads another table."""
    again = np.flatnonzero(keep & (table.codes[:, 0] == table.codes[0, 0]))[1:].tolist()
    if not again or table.turned or not headings.is_known(table.row(0)[0]):
        return
    row = again[0]
    cells = [text for text in table.row(row)[1:] if text]
    if row < 2 or len(cells) < 2 or any(map(words.is_vote, cells)) or table.counts_row(row):
        return
    titled = row > 2 and not table.codes[row - 1, 1:].any()
    start = row - int(titled and table.rows[row - 1] > table.rows[row - 2] + 1)
    choices: Choices = {
        "Read the table above": {"ignore": table.lines(start, len(keep))},
        "Read the table below": {"ignore": [f"rows 1-{table.rows[start - 1]}"]},
    }
    raise table.source.ask("Another table seems to start here.", choices, table.place(row, 0))


def _question_strays(table: Table, keep: NDArray[np.bool_], total: int) -> None:
    """A few rows under the total, and labels that head or sign a part, may be no ballots."""
    kept = np.flatnonzero(keep)[1:]
    below = kept[kept > total].tolist()
    subtotal = below and name_key(table.row(total)[0]).startswith("sub")
    if len(below) < min(4, len(kept) - len(below)) and not subtotal:
        _ask(table, below, 0, "stands under the total, and could be no answer")
    if table.codes.shape[1] < 2 or not totals.names_voters(table, always=True):
        return
    bare = ~table.codes[kept, 1:].any(axis=1)
    labels = {row: table.texts[table.codes[row, 0]] for row in kept.tolist()}

    def is_caption(row: int) -> bool:
        return words.is_phrase(labels[row]) or labels[row].endswith(":")

    if not any(map(is_caption, kept[~bare][:200].tolist())):
        captions = list(filter(is_caption, kept[bare][:200].tolist()))
        _ask(table, captions, 0, "could head a part of the table, and be no answer")
    gaps = np.flatnonzero(np.diff(table.rows[kept]) > 1) + 1
    last = kept[gaps[0] :].tolist() if len(gaps) == 1 else []
    if 1 < len(last) < min(4, len(kept) - len(last)) and kept[bare].tolist() == last:
        _ask(table, last, 0, "could be a note, and no answer")


def _question_trials(table: Table) -> None:
    """Qualtrics exports the author's previews with the answers, and a template has an example."""
    for column, heading in enumerate(table.row(0)[:20]):
        if column and headings.key(heading) not in ("status", "responsetype"):
            continue
        cells = table.codes[1 : None if column else 2, column]
        trials = [c for c in np.unique(cells)[:50].tolist() if name_key(table.texts[c]) in _TRIAL]
        rows = [r + 1 for r in np.flatnonzero(np.isin(cells, trials))[:200].tolist()]
        _ask(table, rows, column, "could be a trial, and no answer")


def _ask(table: Table, rows: list[int], column: int, doubt: str) -> None:
    """Ask about those of these rows that the user has not said to count."""
    if not (rows := [row for row in rows if not table.counts_row(row)]):
        return
    cells = table.row(rows[0])
    lines, text = list(map(table.line, rows)), (cells[column] or max(cells))[:60]
    raise table.source.ask(
        f"{text!r} {doubt}.",
        {f"{text!r} is passed over": {"ignore": lines}, f"{text!r} is counted": {"use": lines}},
        table.place(rows[0], column),
    )


def _reason(table: Table, keep: NDArray[np.bool_], row: int, last: bool) -> str | None:
    """Why this row is no ballot, if it is none."""
    filled = np.flatnonzero(table.codes[row])[:2000]
    start = int(filled[0])
    label = table.texts[table.codes[row, start]]
    edge = last or row == 1
    if not (
        edge or totals.is_summary(label) or label[0] in "-–—=_.…" or totals.is_share(table, row)
    ):
        return None
    cells = [table.texts[code] for code in table.codes[row, filled].tolist()]
    if all(re.fullmatch(r"[-–—=_]+|[.…]{3,}", text) for text in cells):
        return (
            "an empty rule" if len(label) > 2 or totals.names_voters(table, always=True) else None
        )
    if row == 1 and (start or headings.is_known(label)) and totals.names_voters(table, always=True):
        numbers = cells if start else cells[1:]
        if len(numbers) > 2 and numbers == [str(n + 1) for n in range(len(numbers))]:
            _ask(table, [row], start, "could number the candidates, and be no answer")
    others = keep.copy()
    others[[0, row]] = False
    figures = len(cells) > 1 and all(re.search(r"\d|^#|^-$", text) for text in cells[1:])
    shares = figures and all(text.endswith("%") for text in cells[1:])
    shares = shares and not any(t.endswith("%") for t in table.row(int(np.argmax(others))))
    # Sums of 1 look like a ballot, and need a label or a gap as well.
    apart = last and table.rows[row] > table.rows[row - 1] + 1 and bool(start)
    least = 1 if apart or (figures and totals.is_summary(label)) else 2
    if (
        shares
        or (figures and totals.TOTAL.match(label))
        or totals.adds_up(table, others, row, filled.tolist(), least)
    ):
        return "a total"
    if last and words.is_phrase(label) and totals.counts_firsts(table, others, row):
        return "a total"
    if last and totals.sums_weights(table, others, row):
        if len(cells) > 1:
            return "a total"
        _ask(table, [row], start, "could be the sum of the weights")
    once = not (table.codes[others, start] == table.codes[row, start]).any()
    if (
        figures
        and once
        and totals.FIGURE.fullmatch(label)
        and (start or totals.names_voters(table))
    ):
        # A voter may be called Count, and then has cells like those of the others.
        body = table.codes[np.flatnonzero(others)[:1000]]
        body = body[[not totals.is_summary(table.texts[code]) for code in body[:, start].tolist()]]
        if not np.isin(table.codes[row, filled[1:]], body[:, filled[1:]]).all():
            return "a total"
        _ask(table, [row], start, "could be a total")
    if (
        last
        and len(cells) > 1
        and name_key(label).rstrip("?:") in _OUTCOME
        and totals.names_voters(table)
        and not start
    ):
        _ask(table, [row], start, "could be the result, and no answer")
    if last and once and not start and len(cells) < 3 and others.any():
        return _note(table, others, row, cells)
    return None


def _without_comments(table: Table) -> Table:
    """A poll prints its comments below the table, under a heading of their own."""
    for row in range(len(table.rows) - 2, max(len(table.rows) - _ENDS, 1), -1):
        apart = table.rows[row] > table.rows[row - 1] + 1
        if (
            apart
            and not table.counts_row(row)
            and name_key(table.texts[table.codes[row, 0]]) in _COMMENTS
            and not table.codes[row, 1:].any()
        ):
            for later in range(row, len(table.rows)):
                table.pass_over(later, COMMENT)
            table.warn("The comments from here on are not counted.", table.place(row, 0))
            return table.only(slice(row))
    return table


def _note(table: Table, others: NDArray[np.bool_], row: int, cells: list[str]) -> str | None:
    """A line of text under the table would be a voter who chose nobody, or a candidate."""
    if len(cells) > 1 and words.is_vote(cells[1]):
        return None
    above = [table.texts[code] for code in table.codes[others, 0][-200:].tolist() if code]
    if not above or words.kind(cells[0]) != "text":
        return None
    if _NOTE.match(cells[0]) and not any(map(_NOTE.match, above)):
        return "a note"
    if len(cells) > 1 or any(name in cells[0] for name in above if len(name) > 2):
        return None
    if len(above) > 1 and {words.kind(text) for text in above} == {"stamp"}:
        return "a note"
    gaps = np.diff(table.rows[1 : row + 1]) > 1
    apart = len(gaps) > 1 and gaps[-1] and gaps.sum() == 1 and table.codes.shape[1] > 1
    long = len(cells[0].split()) > max(3, 2 * max(len(text.split()) for text in above))
    if (apart and " " in cells[0]) or (long and not re.search("[,;]", cells[0])):
        _ask(table, [row], 0, "could be a note, and no answer")
    return None
