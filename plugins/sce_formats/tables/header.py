"""Finds the header of a table. It may stand under a title, and may span rows."""

import re
from collections import Counter
from itertools import pairwise

import numpy as np

from sce_core import name_key

from . import calendar, headings, words
from .headings import Heading
from .table import Table

_DEEPEST = 30
_SAMPLE = 200
_COLUMNS = 300
_IMPORT = re.compile(r"""\{["']ImportId""")
_CODE = re.compile(r"[A-Za-z]{1,3}\d+\w*|[^\W_]+(_\w+)+")
# SurveyMonkey's second row, under a question that has one column.
_FILLER = words.keys("response,open-ended response")
_ENDS = words.keys("from,to,von,bis,de,à,start,end,month,week,day,date,time,datum,uhrzeit,heure")

Rows = list[list[str]]


def from_header(
    table: Table, anchor: int | None = None, body: int | None = None
) -> tuple[Table, list[Heading], list[str]]:
    """The table under one header row, its headings, and the first cell of each row above them.

    `anchor` is a row that is known to be in the header, and `body` one that is known to be below.
    """
    top = table.only(slice(_SAMPLE), slice(_COLUMNS))
    given = table.source.header_row if not table.turned else None
    if given is not None:
        if given not in table.rows:
            flag = table.source.flag("header_row")
            raise table.source.error(f"{flag} is {given}, and that row is empty.")
        anchor = int(np.searchsorted(table.rows, given))
    elif anchor is None:
        anchor = _likeliest(top, [_once(top.row(r)) for r in range(len(top.codes))], body)
    start = max(anchor - 4, 0)
    near = table.only(slice(start, anchor + 60), slice(_COLUMNS))
    rows = [near.row(row) for row in range(len(near.codes))]
    first = last = anchor - start
    while last + 1 < len(rows) and last + 1 + start != body and last < anchor - start + 4:
        if near.names_row("use", last + 1) or not _continues(rows[last], rows[last + 1 :]):
            break
        last += 1
    while first and _leads(_once(rows[first - 1]), rows[first:]):
        first -= 1
    first, last = first + start, last + start
    row, found = _headings(table, range(first, last + 1), anchor if given else None)
    for earlier in range(first):
        table.pass_over(earlier, "above the header")
    above = [next(filter(None, table.row(earlier))) for earlier in range(first)]
    if not last:
        return table, found, above
    table = table.only(np.r_[row, last + 1 : len(table.rows)])
    used = np.logical_or(table.codes.any(axis=0), [bool(heading.name) for heading in found])
    kept = [heading for heading, keep in zip(found, used.tolist(), strict=True) if keep]
    return (table if used.all() else table.only(columns=used)), kept, above


def plain(table: Table) -> list[Heading]:
    """The headings in a table's first row."""
    return [Heading(words.tidy(text)) for text in table.row(0)]


def _once(row: list[str]) -> list[str]:
    """A title that is merged across the table stands in every cell."""
    merged = row[0] and words.kind(row[0]) == "text" and set(row) <= {row[0], ""}
    return [row[0], *[""] * (len(row) - 1)] if merged else row


def _likeliest(top: Table, rows: Rows, body: int | None) -> int:
    """The first row with the most cells that could only be headings."""
    parts = {text: _parts(text) for text in set().union(*rows)}
    uses = Counter((c, part) for row in rows for c, text in enumerate(row) for part in parts[text])
    stamps = Counter(c for row in rows for c, t in enumerate(row) if words.kind(t) == "stamp")
    anywhere = Counter(text for row in rows for text in row if text)
    voted = {
        c
        for row in rows
        for c, t in enumerate(row)
        if words.kind(t) in ("yes", "no", "cross", "number")
    }
    best, best_score = 0, (-1, False, 0, False, 0)
    for number, row in enumerate(rows[: min(body or _DEEPEST, _DEEPEST)]):
        repeated = {c for c, text in enumerate(row) if any(uses[c, p] > 1 for p in parts[text])}
        # In choice columns a name comes again in another column.
        moved = {c for c, text in enumerate(row) if c and c not in voted and anywhere[text] > 1}
        if (
            number
            and 2 * len(moved) >= sum(map(bool, row))
            and not any(map(headings.is_heading, row))
        ):
            repeated |= moved
        if number and row == rows[best]:
            continue
        # Two exports joined end to end repeat their header, which is no sign against it.
        if rows.count(row) > 1 and any(map(headings.is_heading, row)):
            repeated = set()
        # Nor is it that a form marks a cell by repeating its heading.
        labelled = bool(headings.BOOKKEEPING.fullmatch(headings.key(row[0])))
        if labelled:
            repeated = set()
        marks = [c for c, text in enumerate(row) if text and words.is_mark(text)]
        headed = 2 * best_score[0] >= len(row) - 1 and all(rows[best][c] for c in marks)
        if best_score[0] > 0 and (repeated or (marks and marks[-1] and headed and not labelled)):
            break
        # The first column tells nothing: titles stand there, and its heading is often blank.
        fresh = {
            text
            for c, text in enumerate(row)
            if c and text and c not in repeated
            if words.kind(text) in ("text", "place")
            or (words.kind(text) == "stamp" and stamps[c] < 3 and c in voted)
            or (labelled and headings.ASKS.search(text[:500]))
        }
        last = number + 1 == len(rows)
        alone = sum(map(bool, row)) == 1 and (last or top.rows[number + 1] > top.rows[number] + 1)
        known = sum(map(headings.is_heading, row))
        clean = not repeated and (labelled or not marks)
        score = len(fresh), clean, sum(map(bool, row[1:])), not alone, known
        if score > best_score:
            best, best_score = number, score
    return best


def _parts(text: str) -> set[str]:
    """The names in a cell. Dates share their parts, so a date counts whole."""
    dated = bool(re.search(r"\d", text[:200])) and len(calendar.moment(text) or ()) > 1
    parts = [text[:2000]] if dated else re.split(r"[,;\n]", text[:2000])
    return {key for part in parts if (key := name_key(part)) and words.kind(part) != "number"}


def _sort(text: str) -> str:
    return "mark" if words.is_mark(text) else words.kind(text).replace("place", "number")


def _continues(upper: list[str], rest: Rows) -> bool:
    """Is the first of `rest` one more row of the header, and no ballot?"""
    row, *below = rest
    if any(map(_is_import, rest[:2])):
        return True
    if not below or row == upper:
        return False
    # Later rows are a better guide, as the next ones may be in the header too.
    below = below[min(2, len(below) // 2) :]
    leads = 2 * sum(bool(other[0]) for other in below) > len(below)
    unlabelled = (leads and not row[0]) or _labels_row(row[0])
    filled = [c for c, text in enumerate(row) if text and (c or not unlabelled)]
    misfits = []
    for c in filled:
        sorts = Counter(_sort(other[c]) for other in below if other[c])
        usual, own = max(sorts, key=sorts.__getitem__, default="text"), _sort(row[c])
        day = unlabelled and own == "number" and usual == "mark" and sorts["number"] < 2
        if (words.is_vote(row[c]) and not day) or usual == own == "stamp":
            return False
        if usual != "text":
            misfits.append(c)
    opens = bool(upper[0]) and any(not upper[c] for c in filled) and not headings.is_known(upper[0])
    if not unlabelled and not opens:
        whole = all(c in misfits or headings.is_heading(row[c]) for c in filled)
        coded = (_CODE.fullmatch(upper[c]) or upper[c] in ("", upper[c - 1]) for c in misfits[1:])
        return len(misfits) > 1 and whole and all(coded)
    if (misfits and (unlabelled or 0 in misfits)) or all(
        name_key(row[c]) in _FILLER for c in filled
    ):
        return True
    # A heading does not come again below, unless it is the mark of its own column.
    uses = Counter(part for other in below for text in other[unlabelled:] for part in _parts(text))
    for c in filled:
        cells = [other[c] for other in below if other[c]]
        echoes = cells.count(row[c]) if cells.count(row[c]) >= len(cells) - 1 else 0
        if any(uses[part] > echoes for part in _parts(row[c])):
            return False
    return len(filled) > 1 or headings.is_known(row[0])


def _is_import(row: list[str]) -> bool:
    """Qualtrics ends its header with a row of JSON."""
    return any(map(_IMPORT.match, row))


def _labels_row(text: str) -> bool:
    return headings.is_known(text) or name_key(text) in _ENDS


def _leads(row: list[str], lower: Rows) -> bool:
    """Does this row belong to the header below it, and is no title or line of details?"""
    if any(map(_is_import, lower[:2])):
        return True
    filled, next_ = [text for text in row[1:] if text], lower[0]
    if not filled or any(map(words.is_mark, filled)):
        return False
    if not row[0]:
        return True
    if next_[0] and headings.is_question(row[0]) and not row[1]:
        return any(a and not b for a, b in zip(row, next_, strict=True))
    if next_[0]:
        alike = len(filled) > 1 and list(map(bool, row)) == list(map(bool, next_))
        return alike and _labels_row(row[0]) and _labels_row(next_[0])
    asks = _labels_row(row[0]) or headings.is_question(filled[-1])
    return asks and (len(filled) > 1 or words.kind(filled[0]) != "stamp")


def _headings(table: Table, block: range, given: int | None) -> tuple[int, list[Heading]]:
    """The row that holds the names, and each column's heading."""
    rows = {r: [words.tidy(text) for text in table.row(r)] for r in block}
    if len(rows) == 1:
        return block[0], [Heading(text) for text in rows[block[0]]]
    imports = [r for r in block if _is_import(rows[r])]
    for r in block[1:]:
        rows[r] = ["" if name_key(text) in _FILLER else text for text in rows[r]]
    rows = {r: row for r, row in rows.items() if r not in imports} or rows
    spread = _spread(rows)
    parts = [
        tuple(dict.fromkeys(filter(None, cells))) for cells in zip(*spread.values(), strict=True)
    ]
    deep = [
        c for c, own in enumerate(parts) if c and len(own) > 1
        if not any(map(headings.is_known, own))
    ]  # fmt: skip
    coded = {r for r in rows if deep and all(_CODE.fullmatch(spread[r][c]) for c in deep)}
    if imports:
        coded = set(rows) - {max(rows)}
    timed = any(all(calendar.is_time(spread[r][c]) for c in deep) for r in rows.keys() - coded)
    timed = timed and not imports and all(calendar.is_time(parts[c][-1]) for c in deep)
    row = (
        max(rows) if imports or timed or not deep else _name_row(table, spread, deep, coded, given)
    )
    found = []
    for c, own in enumerate(parts):
        over = [
            r for r in rows if r < row and r not in coded and spread[r][c] not in ("", rows[row][c])
        ]
        # Over a header that is whole by itself, a spanning label may only group the candidates.
        firm = [
            spread[r][c] for r in over
            if c or spread[r][:2].count(spread[r][0]) == 2
            if not rows[row][0] or headings.is_question(spread[r][c])
        ]  # fmt: skip
        known = [rows[r][c] for r in sorted(coded) if headings.is_known(rows[r][c])]
        if known and not headings.is_known(rows[row][c]):
            # A tool's own name for a column is the same in every language.
            found.append(Heading(known[0], "", own))
        elif timed and c in deep:
            asked = [part for part in own if not calendar.is_time(part) and part in firm]
            found.append(Heading(" ".join(p for p in own if p not in asked), " ".join(asked), own))
        elif rows[row][c]:
            found.append(Heading(rows[row][c], " ".join(firm), own))
        else:
            found.append(Heading(own[-1] if own else "", "", own))
    return row, found


def _spread(rows: dict[int, list[str]]) -> dict[int, list[str]]:
    """Each label repeated over the columns that it spans."""
    spread = {r: list(row) for r, row in rows.items()}
    for r, row in spread.items():
        lower = [other for s, other in rows.items() if s > r]
        higher = [other for s, other in rows.items() if s < r]
        for c in range(2 if headings.is_known(row[0]) else 1, len(row)):
            spanned = all(any(other[at] for other in lower) for at in (c - 1, c))
            # The party of one candidate is not that of the next.
            if not row[c] and spanned and not any(other[c] for other in higher):
                row[c] = row[c - 1]
    return spread


def _name_row(
    table: Table, rows: dict[int, list[str]], deep: list[int], coded: set[int], given: int | None
) -> int:
    """Of several header rows, the one that tells the candidates apart."""
    cells = {r: [row[c] for c in deep] for r, row in rows.items()}

    def repeats(r: int) -> int:
        return sum(not a or not b or a == b for a, b in pairwise(cells[r]))

    def parties(r: int) -> bool:
        return all(re.fullmatch(r"[A-Z]{0,4}", text) for text in cells[r])

    best = [r for r in rows if r not in coded] or list(rows)
    fewest = min(map(repeats, best))
    best = [r for r in best if repeats(r) == fewest]
    if given in best:
        return given
    best = [r for r in best if not parties(r)] or best
    # Under the contest come the names, and then what is said of each.
    if len(best) > 1 and min(rows) not in best and min(rows) not in coded:
        return best[0]
    best = [r for r in best if rows[r][0]] or best
    if len(best) > 1 and len(deep) > 1 and not rows[best[0]][0]:
        raise table.source.ask(
            "Either of two rows could hold the names.",
            {f"{cells[r][0]!r} is a name": {"header_row": int(table.rows[r])} for r in best},
            table.place(best[0], deep[0]),
        )
    return best[-1]
