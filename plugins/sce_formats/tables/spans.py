"""From a header of several rows to one heading a column."""

import re
from itertools import pairwise

from sce_core import name_key

from . import calendar, headings, words
from .headings import Heading
from .table import Table

# A tool's own name for a question, such as Q1_2.
CODE = re.compile(r"[A-Za-z]{1,3}\d+\w*|[^\W_]+(_\w+)+")
# SurveyMonkey's second row, under a question that has one column.
FILLER = {"response", "open-endedresponse"}


def is_import(row: list[str]) -> bool:
    """Qualtrics ends its header with a row of JSON."""
    return any(text.startswith(('{"ImportId', "{'ImportId")) for text in row)


def merge(table: Table, block: range, given: int | None) -> tuple[int, list[Heading]]:
    """The row of `block` that holds the names, and each column's heading."""
    rows = {r: [words.tidy(text) for text in table.row(r)] for r in block}
    if len(rows) == 1:
        return block[0], [Heading(text) for text in rows[block[0]]]
    imported = any(map(is_import, rows.values()))
    for r in block[1:]:
        rows[r] = ["" if name_key(text) in FILLER else text for text in rows[r]]
    rows = {r: row for r, row in rows.items() if not is_import(row)} or rows
    spread = _spread(rows)
    parts = [tuple(dict.fromkeys(filter(None, own))) for own in zip(*spread.values(), strict=True)]
    # The columns that have more than one thing to say, details apart.
    deep = [c for c in range(1, len(parts)) if parts[c][1:]]
    deep = [c for c in deep if not any(map(headings.is_known, parts[c]))]
    coded = {r for r in rows if deep and all(CODE.fullmatch(spread[r][c]) for c in deep)}
    # Codes are the names if nothing else tells the columns apart.
    others = {tuple(spread[r][c] for r in rows if r not in coded) for c in deep}
    coded = set(rows) - {max(rows)} if imported else coded if len(others) == len(deep) else set()
    # Under its dates, a poll may call the times of day anything.
    slots = table.source.role == "roster" and len(rows) == 2
    slots = slots and all(calendar.is_day(parts[c][0]) for c in deep)
    timed = {c for c, own in enumerate(parts) if c and own[1:] and calendar.is_date(own[-1])}
    timed.update(deep if slots else ())
    dates = len(timed.intersection(deep))
    dated = not imported and (dates == len(deep) or 3 * dates >= 2 * len(deep) + 1)
    # The same hint under each name, such as "(1-4)", is no time of day.
    if len(deep) > 1 and len({parts[c][-1] for c in deep}) == 1:
        dated &= any(calendar.is_time(parts[c][0]) for c in deep)
    row = max(rows) if imported or dated else _name_row(table, spread, deep, coded, given)
    lone = len({spread[r][c] for r in rows if r < row for c in deep} - {""}) < 2
    lone &= len(rows) == 2
    found = []
    for c, own in enumerate(parts):
        name = rows[row][c]
        over = [spread[r] for r in rows if r < row and r not in coded]
        labels = [o[c] for o in over if o[c] not in ("", name) and (c or o[:1] == o[1:2])]
        # Over a header that is whole by itself, a spanning label may only group the candidates.
        asked = [label for label in labels if not rows[row][0] or headings.is_question(label)]
        # A label that seems to span on over Total or Remarks does not, and one label alone over
        # such a header is its title.
        beyond = headings.is_known(name) or headings.AMOUNT.fullmatch(headings.key(name))
        if (dated and not calendar.is_date(name)) or (rows[row][0] and (beyond or lone)):
            asked = []
        known = [rows[r][c] for r in sorted(coded) if headings.is_known(rows[r][c])]
        if known and not headings.is_known(name):
            # A tool's own name for a column is the same in every language.
            name, asked = known[0], []
        elif dated and c in timed:
            asked = [label for label in asked if not _is_part_of_date(label)]
            name = " ".join(part for part in own if part not in asked)
        elif not name:
            name, asked = (own[-1] if own else ""), []
        found.append(Heading(name, " ".join(asked), own))
    return row, found


def _is_part_of_date(label: str) -> bool:
    """Days that no list knows still have their numbers."""
    return calendar.is_date(label) or (calendar.is_time(label) and len(label) < 9)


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
