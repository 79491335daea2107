"""Finds the header of a table. It may stand under a title, and may span rows."""

import re
from collections import Counter

import attrs
import numpy as np

from sce_core import name_key

from . import calendar, headings, spans, words
from .headings import Heading
from .table import ABOVE, Choices, Table
from .vocabulary import keys

_DEEPEST = 30
_SAMPLE = 200
_COLUMNS = 300
_ENDS = keys("header-labels")

Rows = list[list[str]]


def of_ballots(table: Table) -> tuple[Table, list[Heading]]:
    """As `from_header`, for a table that may be nothing but rows of names."""
    source = table.source
    if source.arguments.get("header") is False:
        if source.header_row or source.transpose:
            raise source.error("--no-header goes with neither --header-row nor --transpose.")
        table = headed(table, [f"Names {number}" for number in table.columns.tolist()])
        return table, plain(table)
    if source.header_row or "header" in source.arguments:
        return from_header(table)
    top = table.only(slice(_SAMPLE), slice(_COLUMNS))
    # A contest's name may stand over the first of its columns.
    if not top.codes[0, 1:].any() and len(top.rows) > 2 and _has_none(top.only(slice(1, None))):
        return table, plain(table)
    if _has_none(top):
        raise source.ask(
            "The first row holds names that come again below, so it could be a ballot.",
            {"There is no header": {"header": False}, "There is a header": {"header": True}},
            table.place(0, 0),
        )
    _question_bundles(top)
    return from_header(table)


def headed(table: Table, names: list[str]) -> Table:
    """The table under headings that the file does not have."""
    row = np.arange(len(names), dtype=np.int32) + len(table.texts)
    codes, rows = np.vstack([row, table.codes]), np.r_[table.rows[0], table.rows]
    return attrs.evolve(table, texts=table.texts + names, codes=codes, rows=rows)


def _question_bundles(top: Table) -> None:
    """Equal papers may be typed as their number and their names, with only comments above."""
    start = next((r for r in range(len(top.rows)) if not top.row(r)[0].startswith("#")), 0)
    counts = [top.texts[code] for code in top.codes[start:, 0].tolist()]
    names = top.only(slice(start, None), slice(1, None))
    if all(map(str.isdecimal, counts)) and names.codes.size and _are_moving_names(names):
        first = top.transposed().line(0)
        rest = {"header": False, "weight": first} | (
            {"ignore": top.lines(0, start)} if start else {}
        )
        every = [names.transposed().line(column) for column in range(len(names.columns))]
        choices: Choices = {
            "It counts the voters who approve these names": rest | {"layout": "list", "use": every},
            "It counts the voters who rank them so": rest | {"layout": "choices"},
        }
        question = f"There seems to be no header. What is {counts[0]} before the names?"
        raise top.source.ask(question, choices, top.place(start, 0))


def _has_none(top: Table) -> bool:
    """Is it all names that move between columns, and do those of the first row come again?"""
    codes = {c: top.codes[0, c] for c, text in enumerate(top.row(0)) if not words.is_nothing(text)}
    again = [c for c, code in codes.items() if (top.codes[1:] == code).any()]
    # Voters in the first column may be candidates as well.
    return 2 * len(again) >= len(codes) and _are_moving_names(top, int(0 not in again))


def _are_moving_names(top: Table, start: int = 0) -> bool:
    """Is it all names, the first row too, of which one stands in two columns from `start` on?"""
    first = top.row(0)
    texts = (top.texts[code] for code in np.unique(top.codes[:20]).tolist())
    if any(words.kind(text) not in ("text", "none") for text in texts):
        return False
    if words.is_nothing(first[0]) or any(map(headings.is_heading, filter(None, first))):
        return False
    uses = Counter(code for cells in top.codes[:, start:].T.tolist() for code in set(cells))
    return any(n > 1 and not words.is_nothing(top.texts[code]) for code, n in uses.items())


def from_header(
    table: Table, anchor: int | None = None, body: int | None = None
) -> tuple[Table, list[Heading]]:
    """The table under one header row, and its headings.

    `anchor` is a row that is known to be in the header, and `body` one that is known to be below.
    """
    if table.source.arguments.get("header") is False:
        return table, plain(table)
    top = table.only(slice(_SAMPLE), slice(_COLUMNS))
    given = table.source.header_row if not table.turned else None
    if given is not None:
        if given not in table.rows:
            flag = table.source.flag("header_row")
            raise table.source.error(f"{flag} is {given}, and that row is empty.")
        anchor = int(np.searchsorted(table.rows, given))
    elif imports := [r for r in range(1, min(len(top.rows), 10)) if spans.is_import(top.row(r))]:
        anchor = imports[0] - 1
    elif anchor is None:
        anchor = _likeliest(top, [_once(top.row(r)) for r in range(len(top.codes))], body)
    start = max(anchor - 4, 0)
    near = table.only(slice(start, anchor + 60), slice(_COLUMNS))
    rows = [near.row(row) for row in range(len(near.codes))]
    first = last = anchor - start
    while last + 1 < len(rows) and last + 1 + start != body and last < anchor - start + 4:
        if near.counts_row(last + 1) or not _continues(rows[last], rows[last + 1 :]):
            break
        last += 1
    while first and _leads(_once(rows[first - 1]), rows[first:]):
        first -= 1
    first, last = first + start, last + start
    row, found = spans.merge(table, range(first, last + 1), anchor if given else None)
    for earlier in range(last + 1):
        table.pass_over(earlier, ABOVE if earlier < first else "header")
    if not last:
        return table, found
    table = table.only(np.r_[row, last + 1 : len(table.rows)])
    used = np.logical_or(table.codes.any(axis=0), [bool(heading.name) for heading in found])
    kept = [heading for heading, keep in zip(found, used.tolist(), strict=True) if keep]
    return (table if used.all() else table.only(columns=used)), kept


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
    anywhere = Counter(text for row in rows for text in row if text)
    kinds = Counter((c, words.kind(text)) for row in rows for c, text in enumerate(row))
    # A column of names may be headed with a number.
    below = (pair for row in rows[1:] for pair in enumerate(row))
    voted = {c for c, text in below if words.kind(text) in ("yes", "no", "cross", "number")}
    best, best_score = 0, (-1, False, 0, False, 0)
    for number, row in enumerate(rows[: min(body or _DEEPEST, _DEEPEST)]):
        if number and row == rows[best]:
            continue
        known, filled = sum(map(headings.is_heading, row)), sum(map(bool, row))
        repeated = {c for c, text in enumerate(row) if any(uses[c, p] > 1 for p in parts[text])}
        # A form may mark a cell by repeating its heading.
        echoed = {c for c in repeated if c and _is_echoed(rows, number, c)}
        repeated -= echoed if len(echoed) > 1 and not best_score[0] > len(echoed) else set()
        # In choice columns a name comes again in another column.
        moved = {
            c for c, text in enumerate(row) if c and c not in voted and anywhere[text] > 1
        } - echoed
        if number and not known and 2 * len(moved) >= filled:
            repeated |= moved
        # Two exports joined end to end repeat their header, which is no sign against it.
        labelled = headings.labels_voters(row[0])
        lone = len(row) == 1 and number > 0 and not row[0].endswith("?")
        if labelled or (known and not lone and rows.count(row) > 1):
            repeated = set()
        if lone and repeated:
            break
        # "Approved" is a heading as well as a mark.
        marks = [c for c, text in enumerate(row) if text and words.is_mark(text)]
        marks = [c for c in marks if c in repeated or not headings.ASKS.search(row[c])]
        # So is any mark beside the voters' heading, over a column that has no marks.
        marks = [c for c in marks if c in voted or not labelled or best_score[0] > 0]
        # Under a row that names the voter, "1st choice" is a vote too.
        votes = marks + [
            c
            for c, t in enumerate(row)
            if headings.is_known(rows[best][0]) and words.kind(t) == "place"
        ]
        headed = 2 * best_score[0] >= len(row) - 1 and all(rows[best][c] for c in votes)
        if best_score[0] > 0 and (repeated or (any(votes) and headed and not labelled)):
            break
        # The first column tells nothing: titles stand there, and its heading is often blank.
        fresh = {
            text
            for c, text in enumerate(row)
            if c and text and c not in repeated and c not in marks and words.kind(text) != "number"
            if words.kind(text) != "stamp" or (c in voted and kinds[c, "stamp"] < 3)
        }
        last = number + 1 == len(rows)
        alone = filled == 1 and (last or top.rows[number + 1] > top.rows[number] + 1)
        # A blank ballot or a row of totals has nothing against it, and nothing for it.
        bare = all(not text or words.kind(text) == "number" for text in row[1:])
        bare &= sum(words.kind(text) == "text" for text in rows[best][1:]) > 1
        clean = not repeated and not bare and (labelled or not marks)
        score = len(fresh), clean, sum(map(bool, row[1:])), not alone, known
        if score > best_score:
            best, best_score = number, score
    return best


def _is_echoed(rows: Rows, number: int, column: int) -> bool:
    """Does this text stand here first, and hardly anything else below it?"""
    text, cells = rows[number][column], [row[column] for row in rows]
    others = sum(cell not in ("", text) for cell in cells[number:])
    return (
        words.kind(text) == "text"
        and cells.index(text) == number
        and others < 2
        and not any(cells[:number])
    )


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
    if any(map(spans.is_import, rest[:2])):
        return True
    if not below or row == upper:
        return False
    # A cast vote record heads its details last, under the contests and the candidates.
    if not row[0] and any(other != upper and _is_details(other) for other in below[:2]):
        return True
    # Later rows are a better guide, as the next ones may be in the header too.
    below = below[min(2, len(below) // 2) :]
    leads = 2 * sum(bool(other[0]) for other in below) > len(below)
    unlabelled = (leads and not row[0]) or _labels_row(row[0])
    filled = [c for c, text in enumerate(row) if text and (c or not unlabelled)]
    misfits: list[int] = []
    for c in filled:
        sorts = Counter(_sort(other[c]) for other in below if other[c])
        usual, own = max(sorts, key=sorts.__getitem__, default="text"), _sort(row[c])
        day = unlabelled and own == "number" and usual == "mark" and sorts["number"] < 2
        echo = (
            upper[c].rstrip("]").endswith(row[c])
            and not headings.is_known(row[c])
            and usual == "text"
        )
        if (words.is_vote(row[c]) and not day) or usual == own == "stamp" or echo:
            return False
        if usual != "text":
            misfits.append(c)
    if not filled:
        return False
    spanning = upper[0] and not headings.is_known(upper[0]) and any(not upper[c] for c in filled)
    if not unlabelled and not spanning:
        # Then it can only spell out the codes in the row above.
        whole = all(c in misfits or headings.is_heading(row[c]) or "?" in row[c] for c in filled)
        later = [c for c in filled[1:] if not headings.is_known(row[c])]
        coded = all(spans.CODE.fullmatch(upper[c]) or upper[c] == upper[c - 1] for c in later)
        return bool(misfits and later) and whole and coded
    fillers = all(name_key(row[c]) in spans.FILLER for c in filled)
    if fillers or (misfits and (unlabelled or 0 in misfits)):
        return True
    return (len(filled) > 1 or headings.is_known(row[0])) and _is_fresh(row, filled, below)


def _is_fresh(row: list[str], filled: list[int], below: Rows) -> bool:
    """A heading does not come again below, unless it is the mark of its own column."""
    uses = Counter(part for other in below for text in other[filled[0] :] for part in _parts(text))
    for c in filled:
        cells = [name_key(other[c]) for other in below if other[c]]
        same = cells.count(name_key(row[c]))
        echoes = same if same >= len(cells) - 1 else 0
        if any(uses[part] > echoes for part in _parts(row[c])):
            return False
    return True


def _is_details(row: list[str]) -> bool:
    return len(row) > 3 and all(map(headings.is_known, row[:3]))


def _labels_row(text: str) -> bool:
    return headings.is_known(text) or name_key(text) in _ENDS


def _leads(row: list[str], lower: Rows) -> bool:
    """Does this row belong to the header below it, and is no title or line of details?"""
    if any(map(spans.is_import, lower[:2])):
        return True
    filled, under = [text for text in row[1:] if text], lower[0]
    if all(map(words.is_mark, filled)):
        return False
    if not row[0]:
        return True
    if under[0] and headings.is_question(row[0]) and not row[1]:
        return any(a and not b for a, b in zip(row, under, strict=True))
    if under[0]:
        alike = len(filled) > 1 and list(map(bool, row)) == list(map(bool, under))
        return alike and _labels_row(row[0]) and _labels_row(under[0])
    asks = _labels_row(row[0]) or headings.is_question(filled[-1])
    return asks and (len(filled) > 1 or words.kind(filled[0]) != "stamp")
