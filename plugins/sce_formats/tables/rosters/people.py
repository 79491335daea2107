"""Where a roster names its people, and which candidate each of them is."""

import difflib
import functools
import re
import unicodedata

import attrs
import numpy as np

from sce_core import Election, Finding, name_key

from .. import calendar, header, headings, totals, words
from ..rows import answers
from ..table import Choices, Column, Table, some

_SAMPLE = 300
_FIRST = re.compile(r"(first|given|vor)name|prénom")
_LAST = re.compile(r"(last|family|sur|nach)name|nom")


class People:
    """Looks up the candidates of an election, heeding what the user said that a name means."""

    def __init__(self, election: Election, table: Table) -> None:
        self.election, self._means = election, table.means
        self.matches = functools.cache(self._matches)

    def _matches(self, text: str) -> list[str]:
        return self.election.matches(self._means.get(name_key(text), text)) if text else []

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
            table.pass_over(row, "above the header")
        table = table.only(slice(start, None)).trimmed().transposed()
        if not table.codes.size:
            raise table.source.error(f"There is nothing from row {given} down.")
        names = [table.texts[code] for code in table.codes[:_SAMPLE, 0].tolist()]
        return (
            table,
            0,
            next((r for r, text in enumerate(names) if r and people.matches(text)), None),
        )
    if headed:
        return table, headed[0], _first(rows, down, people, headed[0] + 1)
    body = _first(rows, down, people, 0)
    if body == 0:
        raise table.source.error(
            "It has no header. A roster starts with the heading 'candidate' or 'name' and the "
            "terms, as in: candidate,Mon,Tue,limit,served"
        )
    return table, None, body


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
        if people.score(_names(both))[0] >= merit(best)[0]:
            return both
    return [best]


def _names(who: list[Column]) -> list[str]:
    texts = who[0].table.texts
    rows = zip(*(column.codes.tolist() for column in who), strict=True)
    return [" ".join(texts[code] for code in codes).strip() for codes in rows]


def listed(table: Table) -> list[str]:
    """The people of a roster, by its headings alone: down a column, or else across the header."""
    directory = People(Election.without_ballots(["\0"]), table)
    top = table.only(slice(30), slice(_SAMPLE))
    keys = ({name_key(text) for text in top.row(row)} for row in range(len(top.rows)))
    anchor = next((row for row, own in enumerate(keys) if own & {"candidate", "candidates"}), None)
    given = table.source.arguments.get("transpose")
    table, heads, _ = header.from_header(table, anchor)
    columns = [Column(table, index, head) for index, head in enumerate(heads)]
    who = column_of(columns, directory)
    dated = 2 * sum(map(calendar.is_time, who[0].cells)) > len(who[0].cells)
    if dated and not who[0].headed(headings.PERSON, headings.CANDIDATE) if given is None else given:
        found = [c.heading for c in columns if c not in who and not headings.is_known(c.heading)]
    else:
        table = answers(table)
        passed = set(map(name_key, table.given("ignore")))
        texts = _names([Column(table, column.index, column.head) for column in who])
        found = [t for row, t in enumerate(texts, 1) if name_key(table.line(row)) not in passed]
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


def rows_of(who: list[Column], people: People, strict: bool) -> dict[int, str]:
    """The candidate in each row. Others are passed over, unless the roster is `strict`."""
    column, election = who[0], people.election
    table, source = column.table, column.table.source
    found: dict[int, str] = {}
    seen: dict[str, int] = {}
    strangers: dict[int, str] = {}
    for row, text in enumerate(_names(who)):
        line, ids = table.line(row + 1), people.matches(text)
        if not text:
            raise source.ask("This row names no candidate.", _without([line]), line)
        if len(ids) > 1:
            labels = [election.labels[key] for key in ids]
            raise source.ask(
                f"{text!r} could be several candidates. Write {' or '.join(map(repr, labels))}.",
                {f"{text!r} is {label}": {"means": [f"{text}={label}"]} for label in labels},
                line,
            )
        if not ids and election.has_withdrawn(table.means.get(name_key(text), text)):
            table.pass_over(row + 1, "withdrawn")
        elif not ids:
            if name_key(text) in table.means:
                raise source.error(f"{table.means[name_key(text)]!r} is not a candidate.", line)
            strangers[row] = text
        elif seen.setdefault(ids[0], row) == row:
            found[row] = ids[0]
        else:
            earlier = table.line(seen[ids[0]] + 1)
            raise source.ask(
                f"{election.labels[ids[0]]} is in {earlier} as well.",
                _without([earlier]) | _without([line]),
                line,
            )
    absent = {key: label for key, label in election.labels.items() if key not in seen}
    if strangers:
        _question_strangers(table, strangers, absent, strict)
        if not found:
            raise source.error(
                f"No name is a candidate's: it has {some(list(strangers.values()), 5)}, and the "
                f"candidates are {some(list(absent.values()), 5)}."
            )
        table.warn(
            f"Passed over, as they match no candidate: {some(list(strangers.values()))}.",
            "",
        )
    table.findings.extend(
        Finding("unmatched", t, place=table.line(r + 1)) for r, t in strangers.items()
    )
    table.findings.extend(Finding("no row", label) for label in absent.values())
    return found


def _without(lines: list[str]) -> Choices:
    return {f"Pass over {some(lines, 5)}": {"ignore": lines}}


def _question_strangers(
    table: Table, strangers: dict[int, str], absent: dict[str, str], strict: bool
) -> None:
    """A name that is nearly that of a candidate with no row is likely theirs."""
    spellings = {label: _Spelling.of(label) for label in absent.values()}
    likely: dict[int, list[str]] = {}
    for row in list(strangers)[: max(50_000 // max(len(absent), 1), 1)]:
        if close := _closest(strangers[row], spellings):
            likely[row] = close
    if not (likely or strict):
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
        choices | _without([table.line(r + 1) for r in rows]),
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
