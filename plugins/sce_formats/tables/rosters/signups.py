"""A sign-up sheet, which lists people under or beside each term."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, islice

from sce_core import name_key

from .. import calendar, header, headings, totals, words
from ..cast import Cast, role
from ..headings import Heading
from ..table import ABOVE, Choices, Column, Table, named
from . import wishes
from .people import People

_SAMPLE = 200


def find(table: Table, people: People) -> list[Column]:
    """A column for each term, or none if this is no sign-up sheet."""
    top = table.only(slice(_SAMPLE), slice(_SAMPLE))
    rows = [top.row(row) for row in range(len(top.rows))]
    named_in = {text: _candidates(text, people) for text in set().union(*rows)}
    start = next((r for r, row in enumerate(rows) if any(map(named_in.get, row))), None)
    if start is None:
        return []
    above, body = rows[start - 1] if start else [], rows[start:]
    labelled = not any(named_in[row[0]] for row in body)
    if not _lists_people([row[labelled:] for row in body], named_in, people):
        return []
    down = labelled and _are_dates([row[0] for row in body])
    across = _are_dates(above[labelled:])
    # With dates both ways, a term is neither a row nor a column.
    if (down and across) or not (above or down) or _is_poll(above, body, named_in):
        return []
    turned = table.source.arguments.get("transpose")
    if turned is None and labelled and not (down or across) and len(above) > 2:
        choices: Choices = {
            "Each row is a term": {"transpose": True},
            "Each column is a term": {"transpose": False},
        }
        raise table.source.ask("The terms could be the rows or the columns.", choices)
    if (labelled and not across) if turned is None else turned:
        terms = table.only(slice(start, None)).transposed()
        first, heads = start, header.plain(terms)
    else:
        table = table.only(columns=slice(int(labelled), None))
        first, heads = _header(table, max(start - 1, 0))
        terms = table.only(slice(max(start - 1, 0), None))
    for row in range(start):
        table.pass_over(row, ABOVE if row < first else "header")
    return [Column(terms, index, head) for index, head in enumerate(heads)]


def _lists_people(body: list[list[str]], named_in: dict[str, list[str]], people: People) -> bool:
    """Do nearly all the cells name candidates, several in a row and some again and again?"""
    cells = [text for row in body for text in row if text]
    uses = Counter(name for text in cells for name in named_in[text])
    if max(uses.values()) < 2 or any(words.kind(t) in ("yes", "no", "cross") for t in cells):
        return False
    several = any(len({name for text in row for name in named_in[text]}) > 1 for row in body)
    return several and 3 * uses.total() >= 2 * sum(len(names_in(text, people)) for text in cells)


def _is_poll(above: list[str], body: list[list[str]], named_in: dict[str, list[str]]) -> bool:
    """A poll has a column for who answers, or heads a column with each name and repeats it."""
    columns = list(zip(*body, strict=True))
    for heading, cells in zip(above, columns, strict=False):
        who = any(p.fullmatch(headings.key(heading)) for p in (headings.PERSON, headings.CANDIDATE))
        if who and all(len(named_in[text]) < 2 for text in cells):
            return True
    echoed = all(set(cells) <= {cells[0], ""} for cells in columns[1:])
    return echoed and len(columns) > 2 and len(body) > 1 and not calendar.moment(body[0][0])


def _header(table: Table, row: int) -> tuple[int, list[Heading]]:
    """The header's first row, and the terms. Times that come again have their days above them."""
    names = [words.tidy(text) for text in table.row(row)]
    filled = list(filter(None, names))
    if not row or len(set(filled)) == len(filled):
        return row, list(map(Heading, names))
    days: Iterator[str] = accumulate(table.row(row - 1), lambda day, text: text or day)
    pairs = zip(days, names, strict=True)
    return row - 1, [Heading(name and words.tidy(f"{day} {name}")) for day, name in pairs]


def roles(columns: list[Column], people: People) -> Cast:
    ignored = named(columns, "ignore")
    listed = people_in(columns, people)[0]
    found = {}
    for column in columns:
        own = any(names_in(text, people) for text in column.cells)
        detail = not listed[column] and not calendar.is_time(column.heading)
        detail &= own or not column.heading
        passed = column in ignored or detail or totals.TOTAL.match(column.heading)
        found[column] = role("detail" if passed else "people")
    if not (cast := Cast(columns[0].table, found)).having("people"):
        raise cast.table.source.error("Every term is passed over.")
    return cast


def people_in(
    columns: list[Column], people: People
) -> tuple[dict[Column, set[str]], dict[str, Column]]:
    """The candidates under each term, and where each other name first stands."""
    listed: dict[Column, set[str]] = {}
    strangers: dict[str, Column] = {}
    for column in columns:
        own = [
            name for code in column.counts for name in names_in(column.table.texts[code], people)
        ]
        listed[column] = {key for name in own for key in people.matches(name)}
        for name in own:
            if len(people.matches(name)) != 1 and not people.election.has_withdrawn(name):
                strangers.setdefault(name, column)
    return listed, strangers


def question(columns: list[Column], people: People) -> list[str]:
    """Ask about strangers, and about what it says to be listed. Gives all the words."""
    table = columns[0].table
    strangers = people_in(columns, people)[1]
    for name, column in islice(
        strangers.items(), max(50_000 // len(people.election.candidates), 1)
    ):
        _question_stranger(name, column, people)
    if table.means.get("listed") not in wishes.WISHES:
        choices: Choices = {
            f"They {wishes.WISHES[key]} then": {"means": [f"listed={key}"]}
            for key in ("yes", "no", "must")
        }
        raise columns[0].ask("People are listed by term. What does that say of them?", choices)
    cells = (table.texts[code] for column in columns for code in column.counts)
    return ["listed", *(name for text in cells for name in names_in(text, people))]


def names_in(text: str, people: People) -> list[str]:
    parts = [text] if people.matches(text) else re.split(r"[,;\n&/]| and ", text)
    return [part for part in map(str.strip, parts) if not words.is_nothing(part)]


def _candidates(text: str, people: People) -> list[str]:
    """A mark or a number may be a candidate's id by chance."""
    return [
        n for n in names_in(text[:2000], people) if words.kind(n) == "text" and people.matches(n)
    ]


def _are_dates(texts: list[str]) -> bool:
    return 2 * sum(calendar.is_date(t) and not t.rstrip(".").isdigit() for t in texts) > len(texts)


def _question_stranger(name: str, column: Column, people: People) -> None:
    """Any candidate may have signed once more in another spelling."""
    close = [people.election.labels[key] for key in people.matches(name)] or people.resembling(name)
    if close and name_key(name) not in column.table.means:
        choices: Choices = {f"{name!r} is {c}": {"means": [f"{name}={c}"]} for c in close}
        choices[f"{name!r} is no candidate"] = {"means": [f"{name}=no"]}
        raise column.ask(f"{name!r} could be {' or '.join(close)}.", choices)
