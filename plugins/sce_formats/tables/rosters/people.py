"""Where a roster names its people, and which candidate each of them is."""

import difflib
import functools
import re
import unicodedata
from collections.abc import Mapping
from itertools import compress
from typing import Any

import attrs
import numpy as np

from sce_core import Election, name_key

from .. import calendar, header, headings, totals, words
from ..cast import Cast, last_answers
from ..rows import answers
from ..table import ABOVE, Choices, Column, Table, skipping, some
from . import wishes

_SAMPLE = 300
_FIRST = re.compile(r"(first|given|vor)name|prénom")
_LAST = re.compile(r"(last|family|sur|nach)name|nom")


class People:
    """Looks up the candidates of an election, heeding what the user said that a name means."""

    def __init__(self, election: Election, means: Mapping[str, Any]) -> None:
        self.election = election
        # A candidate's number may be a mark as well.
        marks = {
            word for word, to in means.items() if to in list(wishes.WISHES) and words.is_vote(word)
        }
        self._means = {name_key(word): to for word, to in means.items() if word not in marks}
        self.matches = functools.cache(self._matches)

    def meant(self, text: str) -> str:
        return str(self._means.get(name_key(text), text))

    def _matches(self, text: str) -> list[str]:
        return self.election.matches(self.meant(text)) if text else []

    def resembling(self, text: str) -> list[str]:
        """The candidates whose names are most like this one, if any is close."""
        return _closest(
            text, {label: _Spelling.of(label) for label in self.election.labels.values()}
        )

    def score(self, texts: list[str]) -> tuple[int, int]:
        """How many candidates these name, and then how many they give as a number."""
        found = {text for text in texts[:_SAMPLE] if self.matches(text)}
        numbers = sum(words.kind(text) == "number" for text in found)
        return len(found) - numbers, numbers


def is_seats(table: Table, text: str) -> bool:
    return name_key(table.means.get(name_key(text), text)) == "seats"


def orient(table: Table, people: People) -> tuple[Table, int | None, int | None]:
    """The table with a row a person, a row that is in its header, and one that is below that."""
    top = table.only(slice(_SAMPLE), slice(_SAMPLE))
    rows = [top.row(row) for row in range(len(top.rows))]
    down = [people.score(list(cells)) for cells in zip(*rows, strict=True)]
    across = [people.score(row) for row in rows[:30]]
    headed = [
        r for r, row in enumerate(rows) if {"candidate", "candidates"} & set(map(name_key, row))
    ]
    turned = table.source.arguments.get("transpose")
    if turned is None and not (headed and "limit" in map(name_key, rows[headed[0]])):
        turned = max(across) > max(down) and (max(across)[0] > max(down)[0] or not headed)
        # One candidate fills a row as well as a column.
        if max(across)[0] == max(down)[0] == 1 and not headed:
            turned = across.index(max(across)) == 0 and down.index(max(down)) > 0
        # Nobody is named where it only lists the terms and their seats.
        if not any(max(across) + max(down)):
            turned = any(is_seats(table, text) for text in rows[0][1:])
    if turned:
        given = table.source.header_row
        start = int(np.searchsorted(table.rows, given)) if given else across.index(max(across))
        for row in range(min(start, len(table.rows))):
            table.pass_over(row, ABOVE)
        table = table.only(slice(start, None)).trimmed().transposed()
        if not table.codes.size:
            raise table.source.error(f"There is nothing from row {given} down.")
        names = [table.texts[code] for code in table.codes[:_SAMPLE, 0].tolist()]
        body = next((row for row, text in enumerate(names) if people.matches(text)), None)
        return _headed(table, 0, 0, body)
    anchor = headed[0] if headed else None
    body = _first(rows, down, people, headed[0] + 1 if headed else 0)
    return _headed(table, down.index(max(down)), anchor, body)


def _headed(
    table: Table, names: int, anchor: int | None, body: int | None
) -> tuple[Table, int | None, int | None]:
    """A roster with no headings has numbers for its terms."""
    said = table.source.arguments.get("header")
    if said is False:
        terms = [f"Term {n}" for n in range(1, len(table.columns))]
        return header.headed(table, [*terms[:names], "name", *terms[names:]]), 0, 1
    if body == 0 and not said:
        raise table.source.ask(
            "Its terms have no names. A roster starts with the heading 'candidate' or 'name' and "
            "the terms, as in: candidate,Mon,Tue,limit,served.",
            {"There are no headings, and the terms are numbered": {"header": False}},
            table.place(0, names),
        )
    return table, anchor, body or None


def _first(
    rows: list[list[str]], down: list[tuple[int, int]], people: People, start: int
) -> int | None:
    column = down.index(max(down))
    found = (r for r in range(start, len(rows)) if people.matches(rows[r][column]))
    return next(found, None) if max(down)[0] or start else None


def column_of(columns: list[Column], people: People) -> list[Column]:
    """The column of names, or the two that hold a first and a last name."""
    for column in columns:
        if column.key in ("candidate", "candidates"):
            return [column]

    def merit(column: Column) -> tuple[int, bool, bool, int, bool]:
        named, numbered = people.score(list(column.cells))
        headed = column.headed(headings.PERSON, headings.CANDIDATE) and bool(column.counts)
        mail = any("@" in text for text in column.cells)
        return named, headed, not column.index and column.kinds != {"stamp"}, numbered, mail

    best = max(columns[:_SAMPLE], key=merit)
    parts = [next((c for c in columns if c.headed(part)), None) for part in (_FIRST, _LAST)]
    if parts[0] and parts[1]:
        both = [parts[0], parts[1]]
        if people.score(names_in(both))[0] >= merit(best)[0]:
            return both
    return [best]


def names_in(who: list[Column]) -> list[str]:
    texts = who[0].table.texts
    rows = zip(*(column.codes.tolist() for column in who), strict=True)
    return [" ".join(texts[code] for code in codes).strip() for codes in rows]


def listed(table: Table) -> list[str]:
    """The people of a roster, by its headings alone: down a column, or else across the header."""
    directory = People(Election.without_ballots(["\0"]), table.means)
    top = table.only(slice(30), slice(_SAMPLE))
    keys = ({name_key(text) for text in top.row(row)} for row in range(len(top.rows)))
    anchor = next((row for row, own in enumerate(keys) if own & {"candidate", "candidates"}), None)
    given = table.source.arguments.get("transpose")
    body = None
    if table.source.arguments.get("header") is False:
        table, anchor, body = _headed(table.transposed() if given else table, 0, 0, 1)
        given = False
    table, heads = header.from_header(table, anchor, body)
    columns = [Column(table, index, head) for index, head in enumerate(heads)]
    who = column_of(columns, directory)
    dated = 2 * sum(map(calendar.is_time, who[0].cells)) > len(who[0].cells)
    if dated and not who[0].headed(headings.PERSON, headings.CANDIDATE) if given is None else given:
        found = [c.heading for c in columns if c not in who and not headings.is_known(c.heading)]
    else:
        table = answers(table)
        found = names_in([Column(table, column.index, column.head) for column in who])
    return found


def distinct(table: Table, found: list[str]) -> list[str]:
    names = {
        name_key(name): words.tidy(name)
        for name in reversed(found)
        if name and not is_seats(table, name) and not totals.TOTAL.fullmatch(name)
    }
    if not names:
        raise table.source.error(
            "It names nobody. Give each person a row, under the heading 'name'."
        )
    # The reading proper says all this again.
    table.warnings.clear()
    return list(reversed(names.values()))


def rows_of(cast: Cast, people: People) -> tuple[dict[int, str], dict[int, str]]:
    """The candidate in each row that counts, and the names in the rows of strangers."""
    table, election, source = cast.table, people.election, cast.table.source
    if not (who := cast.having("person")):
        raise source.error("No column names the people. Give one the role person.")
    found: dict[int, str] = {}
    strangers: dict[int, str] = {}
    for row, text in enumerate(names_in(who)):
        line, ids = table.line(row + 1), people.matches(text)
        if not text:
            raise source.ask("This row names no candidate.", skipping(table, row + 1), line)
        if len(ids) > 1:
            labels = [election.labels[key] for key in ids]
            raise source.ask(
                f"{text!r} could be several candidates. Write {' or '.join(map(repr, labels))}.",
                {f"{text!r} is {label}": {"means": [f"{text}={label}"]} for label in labels},
                line,
            )
        if ids:
            found[row] = ids[0]
        elif not election.has_withdrawn(people.meant(text)):
            if name_key(text) in table.said:
                raise source.error(f"{people.meant(text)!r} is not a candidate.", line)
            strangers[row] = text
    kept = last_answers(list(found.values()), source.arguments.get("repeats", "first"))
    for row in () if "repeats" in source.arguments else compress(found, ~kept):
        earlier = next(other for other in found if found[other] == found[row])
        raise source.ask(
            f"{election.labels[found[row]]} is in {table.line(earlier + 1)} as well.",
            {"Everyone's last answer counts": {"repeats": "last"}}
            | skipping(table, earlier + 1)
            | skipping(table, row + 1),
            table.line(row + 1),
        )
    return dict(compress(found.items(), kept)), strangers


def question_strangers(
    table: Table, strangers: dict[int, str], absent: list[str], strict: bool
) -> None:
    """A name that is nearly that of a candidate with no row is likely theirs."""
    spellings = {label: _Spelling.of(label) for label in absent}
    likely: dict[int, list[str]] = {}
    for row in list(strangers)[: max(50_000 // max(len(absent), 1), 1)]:
        if close := _closest(strangers[row], spellings):
            likely[row] = close
    if not (likely or (strict and strangers)):
        return
    row = next(iter(likely or strangers))
    text, choices = strangers[row], Choices()
    for label in likely.get(row, ()):
        choices[f"{text!r} is {label}"] = {"means": [f"{text}={label}"]}
    sure = {strangers[r]: labels[0] for r, labels in likely.items() if len(labels) == 1}
    # Where many wrote their names otherwise, one answer settles them all.
    rows = [row] if likely else list(strangers)
    if len(sure) > 2 and text in sure and len(set(sure.values())) == len(sure):
        label = some([f"{typed!r} is {name}" for typed, name in sure.items()], 5)
        choices = {label: {"means": [f"{typed}={name}" for typed, name in sure.items()]}}
        rows = list(likely)
    hint = f" Did you mean {likely[row][0]!r}?" if likely else ""
    raise table.source.ask(
        f"{text!r} is not a candidate in this election.{hint}",
        choices | skipping(table, *(r + 1 for r in rows)),
        table.line(row + 1),
    )


def _closest(text: str, spellings: dict[str, "_Spelling"]) -> list[str]:
    typed = _Spelling.of(text)
    near = {label: typed.likeness(other) for label, other in spellings.items()}
    best = max(near.values(), default=0)
    return [label for label in near if near[label] == best >= 0.75][:5]


@attrs.frozen
class _Spelling:
    """The words of a name, without accents or the domain of an address."""

    parts: tuple[str, ...]

    @classmethod
    def of(cls, name: str) -> "_Spelling":
        bare = unicodedata.normalize("NFKD", name[:100].partition("@")[0].casefold())
        return cls(tuple(re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", bare))))

    def likeness(self, other: "_Spelling") -> float:
        """From 0 to 1. "Ann" and "Ann L." are much like "Ann Lee"."""
        short, long = sorted((self.parts, other.parts), key=lambda p: (len(p), len("".join(p))))
        if not short or [p for p in short if p.isdigit()] != [p for p in long if p.isdigit()]:
            return 0
        if sorted(short) == sorted(long):
            return 1
        begins = all(any(word.startswith(part) for word in long) for part in short)
        if begins and any(part in long or len(part) > 2 for part in short):
            return 0.9
        match = difflib.SequenceMatcher(None, "".join(short), "".join(long))
        return match.ratio() if match.quick_ratio() >= 0.75 else 0
