"""A table with a role for each column, and the way from there to a `Reading` and back."""

from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any, Self

import attrs
import numpy as np
from numpy.typing import NDArray

from sce_core import Finding, Line, Reading, Source, name_key

from . import words
from .headings import Heading
from .table import BLANK, COMMENT, ECHO, Column, Table, named

# The options that a reading keeps as they are. The others become its roles and words.
_OPENING = ("sheet", "encoding", "quotes", "hidden", "delimiter")
_KEPT = (
    "numbers",
    "separator",
    "decimal",
    "candidates",
    "terms",
    "repeats",
    "blank_rows",
    "fill_down",
)
# More rows than this that are passed over for one reason are given as a run.
_RUN = 20
_OWN = ("header", "answer", "seats")


def role(name: str, /, **more: Any) -> Line:
    """A role for a column, whose place and text `described` fills in."""
    return Line(0, name, **more)


@attrs.frozen(eq=False)
class Cast:
    """The answers of a table under one header row. A column that has no role is a detail."""

    table: Table
    roles: Mapping[Column, Line]

    @classmethod
    def of(cls, table: Table, lines: Mapping[int, Line]) -> Self:
        """`lines` go by the columns' numbers in the file."""
        own = ((i, lines[n]) for i, n in enumerate(table.columns.tolist()) if n in lines)
        return cls(table, {Column(table, index, _head(line)): line for index, line in own})

    def having(self, *roles: str) -> list[Column]:
        return [column for column, line in self.roles.items() if line.role in roles]

    def one(self, role: str) -> Column | None:
        found = self.having(role)
        if found[1:]:
            raise found[1].error(f"Only one column can be the {role}, and {found[0].label} is.")
        return found[0] if found else None

    def on(self, table: Table) -> Self:
        """The same roles over other rows."""
        own = {Column(table, c.index, c.head): line for c, line in self.roles.items()}
        return self if table is self.table else type(self)(table, own)

    def where(self, kept: Any) -> Self:
        """Those of the answers that a mask keeps."""
        return self if kept.all() else self.on(self.table.only(np.r_[True, kept]))

    def with_roles(self, roles: Mapping[Column, Line]) -> Self:
        return attrs.evolve(self, roles={**self.roles, **roles})


def _head(line: Line) -> Heading:
    return Heading(line.name or line.text or "", parts=(line.text,) if line.text else ())


def upright(whole: Table, reading: Reading) -> tuple[Table, tuple[Line, ...], tuple[Line, ...]]:
    """The table with a row an answer, the lines for its rows, and those for its columns."""
    if reading.turned:
        return whole.transposed(), reading.columns, reading.rows
    return whole, reading.rows, reading.columns


def texts_over(sheet: Table, header: list[int]) -> list[str]:
    """For each column, all that the header says of it."""
    return [_joined(cells) for cells in zip(*map(sheet.row, header), strict=True)]


def text_of(sheet: Table, row: int) -> str:
    return _joined(sheet.texts[code] for code in sheet.codes[row, :200].tolist())[:200]


def _joined(cells: Any) -> str:
    return " | ".join(words.tidy(text) for text in cells if text)


def span(sheet: Table, line: Line) -> slice:
    """The rows that a line speaks of."""
    last = 2**31 if line.to < 0 else line.to or line.at
    return slice(*np.searchsorted(sheet.rows, [line.at, last + 1]).tolist())


def described(whole: Table, cast: Cast) -> Reading:
    """The reading that gives this cast, so far without words. It is left as the table's draft."""
    body, source = cast.table, whole.source
    sheet = whole.transposed() if body.turned else whole
    kept = np.isin(sheet.rows, body.rows[1:])
    records = tuple(_records(sheet, kept, int(body.rows[0])))
    header = [span(sheet, line).start for line in records if line.role == "header"]
    fields = tuple(_fields(sheet, cast, header, kept))
    reading = attrs.evolve(
        whole.told,
        holds=source.role,
        turned=body.turned,
        rows=fields if body.turned else records,
        columns=records if body.turned else fields,
        options=options_of(source),
    )
    whole.drafts.append(reading)
    return reading


def with_words(reading: Reading, found: Mapping[str, Any]) -> Reading:
    """A word that the table no longer has is kept, as the next export may have it again."""
    keys = set(map(name_key, found)) if reading.words else ()
    old = {word: meaning for word, meaning in reading.words.items() if name_key(word) not in keys}
    return attrs.evolve(reading, words=old | dict(found))


def held(columns: list[Column], reading: Reading) -> Reading:
    """A reading that has words is held to them, in any letter case. Only the options add any."""
    table = columns[0].table
    texts = ["", *(table.texts[code] for column in columns for code in column.counts)]
    known = {t or BLANK: table.means[name_key(t)] for t in texts if name_key(t) in table.means}
    return with_words(reading, known)


def with_marks(reading: Reading, columns: list[Column], found: Mapping[str, str]) -> Reading:
    """Cells that repeat their heading are one word, so a column with none so far has it too."""
    marks = [
        (c, t) for c in columns for t in c.cells if found.get(t) == "yes" and not words.is_vote(t)
    ]
    echoes = {text for _, text in marks} - {text for c, text in marks if not c.echoes(text)}
    rest = {text or BLANK: meaning for text, meaning in found.items() if text not in echoes}
    return with_words(reading, rest | ({ECHO: "yes"} if echoes else {}))


def meaning_in(column: Column, text: str, reading: Reading) -> Any:
    """What a reading says of a cell, or None."""
    if (meaning := reading.words.get(text or BLANK)) is None and ECHO in reading.words:
        # The name may have been changed in the reading, and not in the table.
        others = (attrs.evolve(column, head=Heading(part)) for part in column.head.parts[-1:])
        return reading.words[ECHO] if any(c.echoes(text) for c in (column, *others)) else None
    return meaning


def warn_of_unused(cast: Cast, reading: Reading) -> None:
    """A meaning for a word that no cell has is likely misspelt."""
    if said := cast.table.said.keys() - {"blank", "0", "listed"}:
        said -= {*map(name_key, reading.words), *(column.key for column in cast.roles)}
    for given in cast.table.given("means"):
        if name_key(word := given.rpartition("=")[0]) in said:
            cast.table.warn(f"No cell holds {word!r}, so its meaning is not used.", "")


def options_of(source: Source) -> dict[str, Any]:
    given = {"sheet": source.sheet, "encoding": source.encoding, **source.arguments}
    return {key: given[key] for key in _OPENING + _KEPT if given.get(key) is not None}


def _records(sheet: Table, kept: Any, top: int) -> Iterator[Line]:
    def reason(row: int) -> str:
        if kept[row]:
            return "answer"
        return "header" if sheet.rows[row] == top else sheet.reason(row) or "empty"

    # An answer is listed where it would be doubted, or taken for a title.
    listed = np.flatnonzero(~kept | (sheet.rows < top) | sheet.marked(answers=True)).tolist()
    for (why, _), run in groupby(enumerate(listed), lambda e: (reason(e[1]), e[1] - e[0])):
        rows = [row for _, row in run]
        own = why in _OWN
        to = 0 if own or len(rows) <= _RUN else int(sheet.rows[rows[-1]])
        to = -1 if why == COMMENT else to
        for row in rows[:1] if to else rows:
            text = None if why == "header" else text_of(sheet, row)
            at = int(sheet.rows[row])
            yield Line(at, why if own else "skip", text=text, to=to, note="" if own else why)


def _fields(sheet: Table, cast: Cast, header: list[int], kept: Any) -> Iterator[Line]:
    cast_as = {column.number: (column, line) for column, line in cast.roles.items()}
    texts = texts_over(sheet, header) if header else [None] * len(sheet.columns)
    for index, (number, text) in enumerate(zip(sheet.columns.tolist(), texts, strict=True)):
        if number in cast_as:
            column, line = cast_as[number]
            name = line.name or column.heading
            yield attrs.evolve(
                line, at=number, text=text, name=name * (name != text or line.role == "only")
            )
        elif text or sheet.codes[kept, index].any() or sheet.turned:
            note = sheet.transposed().reason(index)
            yield Line(number, "detail", text=text, note="" if note in _OWN else note)


def cast_by(whole: Table, reading: Reading) -> Cast:
    """The answers and the roles that a reading gives, by the places of its lines alone."""
    sheet, records, fields = upright(whole, reading)
    kept = np.ones(len(sheet.rows), np.bool_)
    for line in records:
        kept[span(sheet, line)] &= line.role == "answer"
    top = max((span(sheet, line).start for line in records if line.role == "header"), default=0)
    rows = np.r_[top, np.flatnonzero(kept)]
    body = sheet if np.array_equal(rows, np.arange(len(kept))) else sheet.only(rows)
    return Cast.of(body, {line.at: line for line in fields})


def selecting(columns: list[Column]) -> dict[Column, Line]:
    """The role that `--only` gives."""
    source = columns[0].table.source
    heading, _, text = source.arguments.get("only", "").partition("=")
    if heading and not text.strip():
        raise source.error(f"Write {source.flag('only')} COLUMN=TEXT, as in contest=Board.")
    own = named(columns, "only", given=heading) if heading else []
    return {column: role("only", name=text.strip()) for column in own}


def selected(cast: Cast) -> Cast:
    """The answers that hold what each column with the role `only` asks for."""
    kept = np.ones(len(cast.table.rows) - 1, np.bool_)
    for column in cast.having("only"):
        wanted = cast.roles[column].name
        codes = [c for c in column.counts if name_key(cast.table.texts[c]) == name_key(wanted)]
        if not codes:
            raise column.error(f"No row holds {wanted!r} here.")
        kept &= np.isin(column.codes, codes)
    return cast.where(kept)


def last_answers(people: list[str | None], which: str) -> NDArray[np.bool_]:
    """The rows that are someone's `first` or `last`. Those of nobody in particular all count."""
    rows = list(enumerate(people))
    chosen = {who: row for row, who in (rows if which == "last" else reversed(rows))}
    return np.array([who is None or chosen[who] == row for row, who in rows], np.bool_)


def passed_over(whole: Table, reading: Reading) -> Iterator[Finding]:
    sheet, records, _ = upright(whole, reading)
    for line in records:
        if line.role == "skip":
            rows = span(sheet, line)
            place = " to ".join(dict.fromkeys(map(sheet.line, (rows.start, rows.stop - 1))))
            yield Finding("passed over", sheet.label(rows.start), line.note or "as asked", place)
