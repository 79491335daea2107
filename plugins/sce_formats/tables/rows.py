"""Which rows under the header are no ballots: totals, notes, rules and the header again."""

import re
from collections.abc import Container

import numpy as np
from numpy.typing import NDArray

from sce_core import name_key

from . import headings, words
from .table import Table

_ENDS = 300
TOTAL = re.compile(
    r"(grand |sub-?)?(totals?|totaal|totale|summe|gesamt\w*|итого|合計|合计)\b", re.I
)
# These could also be a voter, or an answer.
_FIGURE = re.compile(
    r"((final|overall|weighted) )?"
    r"(position|place|points|borda|stimmen|platz|punkte|voix|votos|count|sum|average|avg|mean|median|tally|results?|score|votes|approvals|percent\w*|%|rank|"
    r"number|yes|no|maybe|available|anzahl|somme|nombre|suma|aantal)"
    r"( (of )?(votes|ballots|yes|count|total|score|rank))?:?",
    re.IGNORECASE,
)
_OUTCOME = words.keys("elected,winner,winners,result,chosen,selected,gewählt,élus")
_NOTE = re.compile(
    r"(exported|generated|downloaded|created|printed|counted|last updated|source|notes?|legend|"
    r"key|end of)(:|\b.*\s)|(exported|generated|comments|notes)$|https?://|[*©#] ?\D",
    re.IGNORECASE,
)
_COMMENTS = words.keys("comments,comments:,kommentare,commentaires,comentarios")
_TRIAL = words.keys("survey preview,survey test,spam,example,e.g.")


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
        for row in same[(table.codes[same] == table.codes[0]).all(axis=1)].tolist():
            if keep.all():
                table.warn("The header is repeated here, and passed over.", table.place(row, 0))
            keep[row] = False
            table.pass_over(row, "the header again")
    _question_trials(table)
    size = len(keep)
    # Labels are looked for where they stand in practice. Elsewhere their figures raise a question.
    ends = [*range(size - 1, max(size - _ENDS, 0), -1), *range(min(size - _ENDS, 3), 0, -1)]
    last = size - 1
    for row in ends:
        known = not keep[row] or row in people or table.names_row("use", row)
        if reason := None if known else _reason(table, keep, row, row == last):
            keep[row] = False
            table.pass_over(row, reason)
            if reason != "an empty rule":
                text = table.findings[-1].text
                column = int(np.argmax(table.codes[row] != 0))
                table.warn(
                    f"{text[:60]!r} is not counted: it is {reason}.", table.place(row, column)
                )
        if row == last and not keep[row]:
            last -= 1
    return table if keep.all() else table.only(keep)


def _question_trials(table: Table) -> None:
    """Qualtrics exports the author's previews with the answers, and a template has an example."""
    for column, heading in enumerate(table.row(0)[:20]):
        if column and headings.key(heading) not in ("status", "responsetype"):
            continue
        cells = table.codes[1 : None if column else 2, column]
        trials = [c for c in np.unique(cells)[:50].tolist() if name_key(table.texts[c]) in _TRIAL]
        rows = [r + 1 for r in np.flatnonzero(np.isin(cells, trials))[:200].tolist()]
        if rows := [row for row in rows if not table.names_row("use", row)]:
            _ask(table, rows, column, "could be a trial, and no answer")


def _ask(table: Table, rows: list[int], column: int, doubt: str) -> None:
    lines, text = [table.line(row) for row in rows], table.row(rows[0])[column][:60]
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
    if not (edge or _is_summary(label) or label[0] in "-–—=_"):
        return None
    cells = [table.texts[code] for code in table.codes[row, filled].tolist()]
    if all(re.fullmatch(r"[-–—=_]+", text) for text in cells):
        return "an empty rule" if len(label) > 2 or _names_voters(table, always=True) else None
    if row == 1 and (start or headings.is_known(label)) and _names_voters(table, always=True):
        numbers = cells if start else cells[1:]
        if len(numbers) > 2 and numbers == [str(n + 1) for n in range(len(numbers))]:
            _ask(table, [row], start, "could number the candidates, and be no answer")
    others = keep.copy()
    others[[0, row]] = False
    figures = len(cells) > 1 and all(re.search(r"\d|^#|^-$", text) for text in cells[1:])
    if (figures and TOTAL.match(label)) or _adds_up(table, others, row, filled.tolist()):
        return "a total"
    once = not (table.codes[others, start] == table.codes[row, start]).any()
    if figures and once and _FIGURE.fullmatch(label) and (start or _names_voters(table)):
        # A voter may be called Count, and then has cells like those of the others.
        body = table.codes[np.flatnonzero(others)[:1000]]
        body = body[[not _is_summary(table.texts[code]) for code in body[:, start].tolist()]]
        if not np.isin(table.codes[row, filled[1:]], body[:, filled[1:]]).all():
            return "a total"
        _ask(table, [row], start, "could be a total")
    if (
        last
        and len(cells) > 1
        and name_key(label) in _OUTCOME
        and _names_voters(table)
        and not start
    ):
        _ask(table, [row], start, "could be the result, and no answer")
    if last and once and not start and len(cells) < 3 and others.any():
        return _note(table, others, row, cells)
    return None


def _is_summary(label: str) -> bool:
    return bool(TOTAL.match(label) or _FIGURE.fullmatch(label))


def _without_comments(table: Table) -> Table:
    """A poll prints its comments below the table, under a heading of their own."""
    for row in range(len(table.rows) - 2, max(len(table.rows) - _ENDS, 1), -1):
        apart = table.rows[row] > table.rows[row - 1] + 1
        if (
            apart
            and name_key(table.texts[table.codes[row, 0]]) in _COMMENTS
            and not table.codes[row, 1:].any()
        ):
            for later in range(row, len(table.rows)):
                table.pass_over(later, "a comment")
            table.warn("The comments from here on are not counted.", table.place(row, 0))
            return table.only(slice(row))
    return table


def _names_voters(table: Table, always: bool = False) -> bool:
    """Does the first column tell the rows apart, and if `always`, in most of them?"""
    sample = table.codes[1:200, 0]
    texts = [table.texts[code] for code in sample[sample != 0].tolist()]
    if all(map(words.is_mark, texts)) or (always and 2 * len(texts) < len(sample)):
        return False
    ranks = all(map(words.is_vote, texts)) and len(set(texts)) < len(texts)
    return (
        2 * len(set(texts)) > len(texts)
        and not ranks
        and not (always and table.codes.shape[1] == 1)
    )


def _adds_up(table: Table, others: NDArray[np.bool_], row: int, filled: list[int]) -> bool:
    """Is each number the sum of its column, and one too large to be a vote?"""
    cells = {c: table.texts[table.codes[row, c]] for c in filled}
    numbers = {c: words.number(t) or 0 for c, t in cells.items() if words.kind(t) == "number"}
    # The first column may number the rows.
    if len(numbers) > 2:
        numbers.pop(0, None)
    if len(numbers) < 2 or len(cells) - len(numbers) > 2 or max(numbers.values()) < 2:
        return False
    if others.sum() < 2:
        return False
    graded = False
    for column, claimed in numbers.items():
        codes, times = np.unique(table.codes[others, column], return_counts=True)
        values = [_worth(table.texts[code]) for code in codes.tolist()]
        if sum(value * n for value, n in zip(values, times.tolist(), strict=True)) != claimed:
            return False
        graded |= max(values) > 1
    # A few short rankings can add up to another by chance.
    labels = [
        re.sub(r"\d+", "0", table.texts[code]) for code in table.codes[others, 0][:3].tolist()
    ]
    if (
        "0" in labels[0]
        and {re.sub(r"\d+", "0", cells.get(0, ""))} == set(labels)
        and _names_voters(table)
    ):
        return False
    return not graded or max(numbers.values()) > table.codes.shape[1]


def _worth(text: str) -> float:
    kind = words.kind(text)
    if kind == "number":
        return float(words.number(text) or 0)
    return kind not in ("no", "none", "maybe")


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
