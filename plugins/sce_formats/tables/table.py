"""A table in memory. Each cell is a code for its text, so equal cells are judged once."""

import re
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import count, islice
from typing import Any, Self

import attrs
import numpy as np
from numpy.typing import NDArray

from sce_core import AmbiguityError, Finding, InputError, Reading, Source, TooLargeError, name_key

from . import headings, words
from .headings import Heading

MAX_CELLS = 100_000_000
ROWS = re.compile(r"rows?([0-9]{1,11})(?:-([0-9]{1,11}))?")
_BLANKS = " \t\n\r\0\xa0\u200b\u2009\u202f\u3000"
# Why a row is passed over, where that matters later.
ABOVE = "above the header"
COMMENT = "a comment"
# The words of a reading that stand for no text of their own.
BLANK = "(blank)"
ECHO = "(heading)"

Choices = dict[str, Mapping[str, Any]]


@attrs.frozen(eq=False)
class Table:
    """Code 0 is a blank. `rows` and `columns` hold the numbers that they have in the file.

    What is learnt waits here, since a reading that is only being tried says nothing. `aside` has
    the first cell of each row that is no answer and the reason, and `drafts` the reading so far.
    `pieces` keeps the cells as they are split, by the way of splitting.
    """

    source: Source
    texts: list[str]
    codes: NDArray[np.int32]
    rows: NDArray[np.intp]
    columns: NDArray[np.intp]
    turned: bool = False
    findings: list[Finding] = attrs.Factory(list)
    warnings: list[tuple[str, str]] = attrs.Factory(list)
    aside: dict[tuple[bool, int], tuple[str, str]] = attrs.Factory(dict)
    drafts: list[Reading] = attrs.Factory(list)
    pieces: dict[Any, dict[int, list[str]]] = attrs.Factory(dict)

    @classmethod
    def of(cls, source: Source, rows: Iterable[Sequence[str]]) -> Self:
        known: dict[str, int] = defaultdict(count(1).__next__, {"": 0})
        flat, widths, numbers = array("i"), array("i"), array("i")
        width = 0
        for number, row in enumerate(rows, 1):
            if any(row):
                flat.fromlist(list(map(known.__getitem__, row)))
                widths.append(len(row))
                numbers.append(number)
                width = max(width, len(row))
                if width * len(widths) > MAX_CELLS:
                    raise TooLargeError(f"{source.name} is past the limit of {MAX_CELLS:,} cells.")
        stripped: dict[str, int] = defaultdict(count(1).__next__, {"": 0})
        recode = np.array([stripped[text.strip(_BLANKS)] for text in known], np.int32)
        codes = np.zeros((len(widths), width), np.int32)
        codes[np.arange(width) < np.asarray(widths)[:, None]] = recode[np.asarray(flat)]
        table = cls(source, list(stripped), codes, np.array(numbers), np.arange(1, width + 1))
        return table.trimmed()

    def trimmed(self) -> Self:
        return self.only(self.codes.any(axis=1), self.codes.any(axis=0))

    def only(self, rows: Any = slice(None), columns: Any = slice(None)) -> Self:
        return attrs.evolve(
            self,
            codes=self.codes[rows][:, columns],
            rows=self.rows[rows],
            columns=self.columns[columns],
        )

    def transposed(self) -> Self:
        return attrs.evolve(
            self, codes=self.codes.T, rows=self.columns, columns=self.rows, turned=not self.turned
        )

    def row(self, row: int) -> list[str]:
        return [self.texts[code] for code in self.codes[row].tolist()]

    def place(self, row: int, column: int) -> str:
        spot = int(self.rows[row]), int(self.columns[column])
        return self.source.cell(*(spot[::-1] if self.turned else spot))

    def line(self, row: int) -> str:
        """What the file calls this row: "row 7" or, if the table was turned, "column G"."""
        return _line(int(self.rows[row]), across=not self.turned)

    def given(self, option: str) -> tuple[str, ...]:
        return tuple(self.source.arguments.get(option, ()))

    def reason(self, row: int) -> str:
        """Why this row is set aside, or "answer" if the user said that it is one."""
        return self.aside.get((self.turned, int(self.rows[row])), ("", ""))[1]

    def counts_row(self, row: int) -> bool:
        return self.reason(row) == "answer"

    def marked(self, answers: bool) -> NDArray[np.bool_]:
        """The rows that are said to be answers, or else those that are set aside."""
        own = (key for key, (_, why) in self.aside.items() if (why == "answer") == answers)
        return np.isin(self.rows, [number for turned, number in own if turned == self.turned])

    def remaining(self) -> Self:
        gone = self.marked(answers=False)
        return self.only(~gone).trimmed() if gone.any() else self

    def lines(self, start: int, stop: int) -> list[str]:
        """What an option calls these rows together."""
        if self.turned or stop - start < 2:
            return [self.line(row) for row in range(start, stop)]
        return [f"rows {self.rows[start]}-{self.rows[stop - 1]}"]

    @property
    def told(self) -> Reading:
        """The reading that the user gave, or an empty one."""
        return self.source.arguments.get("reading") or Reading()

    @cached_property
    def said(self) -> dict[str, str]:
        """What the options say that each word means, by its key."""
        pairs = (given.rpartition("=") for given in self.given("means"))
        return {name_key(word): meaning.strip() for word, _, meaning in pairs}

    @cached_property
    def means(self) -> dict[str, str]:
        """The same, over the words of a reading. A blank has the empty key."""
        own = self.told.words.items()
        told = {name_key(w) * (w != BLANK): to for w, to in own if isinstance(to, str)}
        return told | self.said | ({"": self.said["blank"]} if "blank" in self.said else {})

    @cached_property
    def known(self) -> set[str]:
        """The keys of the names that are beyond doubt."""
        return set(
            map(name_key, (*self.given("candidates"), *self.given("terms"), *self.told.names))
        )

    @cached_property
    def header_keys(self) -> set[str]:
        return set(map(name_key, self.row(0)))

    def warn(self, message: str, place: str) -> None:
        self.warnings.append((message, place))

    def passed_over(self, *reasons: str) -> list[str]:
        """The rows that were passed over for these reasons. They may say what the cells mean."""
        return [text for text, reason in self.aside.values() if reason in reasons]

    def pass_over(self, row: int, reason: str) -> None:
        self.aside[self.turned, int(self.rows[row])] = self.label(row), reason

    def label(self, row: int) -> str:
        return words.tidy(self.texts[self.codes[row, np.argmax(self.codes[row] != 0)]])


@attrs.frozen(eq=False)
class Column:
    """One column of a table whose first row is the header. Its rows count from the one below."""

    table: Table
    index: int
    head: Heading

    @property
    def heading(self) -> str:
        return self.head.name

    @cached_property
    def key(self) -> str:
        return name_key(self.heading)

    @cached_property
    def _folded(self) -> str:
        return headings.key(self.heading)

    def headed(self, *patterns: re.Pattern[str]) -> bool:
        return any(pattern.fullmatch(self._folded) for pattern in patterns)

    @property
    def title(self) -> str:
        """The heading with its question."""
        return f"{self.head.question} {self.heading}".strip()[-500:]

    @property
    def number(self) -> int:
        return int(self.table.columns[self.index])

    @property
    def where(self) -> str:
        return _line(self.number, across=self.table.turned)

    @property
    def label(self) -> str:
        return repr(self.heading[:60]) if self.heading else self.where.split()[1]

    @property
    def option(self) -> str:
        """How an option names this column: by its letter, unless that is a heading too."""
        letter = self.where.split()[1]
        return self.where if letter.lower() in self.table.header_keys else letter

    @property
    def ignore(self) -> str:
        return f"{self.table.source.flag('ignore')} {self.option}"

    @property
    def codes(self) -> NDArray[np.int32]:
        return self.table.codes[1:, self.index]

    @cached_property
    def counts(self) -> dict[int, int]:
        """How often each code occurs, blanks aside."""
        if len(self.codes) < 100:
            found = dict(Counter(sorted(self.codes.tolist())))
        else:
            codes, times = np.unique(self.codes, return_counts=True)
            found = dict(zip(codes.tolist(), times.tolist(), strict=True))
        found.pop(0, None)
        return found

    @cached_property
    def cells(self) -> dict[str, int]:
        """The same by text, for as many texts as it takes to judge the column."""
        return {self.table.texts[code]: n for code, n in islice(self.counts.items(), 1000)}

    def kind(self, text: str) -> words.Kind:
        """The kind of a word, or of what the user said that it means."""
        return words.kind(self.table.means.get(name_key(text), text) if self.table.means else text)

    @cached_property
    def kinds(self) -> set[words.Kind]:
        return set(map(words.kind, self.cells))

    @cached_property
    def mentions(self) -> Counter[str]:
        """How often each name occurs in `cells`, if they are lists of names."""
        found: Counter[str] = Counter()
        for text, times in islice(self.cells.items(), 500):
            parts = {part.strip(" []'\"") for part in re.split(r"[,;\n，；、|>]", text)}
            found.update({name_key(part): times for part in parts if not words.is_nothing(part)})
        return found

    @property
    def is_label(self) -> bool:
        """Does every row have a cell of its own?"""
        return len(self.counts) == len(self.codes)

    @cached_property
    def is_full(self) -> bool:
        return bool(self.codes.all())

    def echoes(self, text: str) -> bool:
        """Some forms mark a cell by repeating its heading, or the name at the end of that."""
        key = name_key(text)
        ends = len(key) > 1 and re.search(rf"[-:|\[] ?{re.escape(text)}\]?$", self.heading)
        return bool(key) and (key == self.key or bool(ends))

    @cached_property
    def odd(self) -> dict[str, int]:
        """Those of `cells` that are not known as votes."""
        rated = self.table.source.numbers == "ratings"
        return {
            text: times
            for text, times in self.cells.items()
            if not words.is_vote(text) and name_key(text) not in self.table.means
            if len(self.cells) > 20 or not self.echoes(text)
            if not (rated and re.fullmatch(r"[0-9]{1,9},[0-9]{1,9}", text))
        }

    @property
    def hole(self) -> int:
        """The first row in which it is blank."""
        return int(np.argmin(self.codes != 0))

    def first(self, codes: Iterable[int]) -> tuple[str, str]:
        """The text and the place of the first cell with one of these codes."""
        row = int(np.argmax(np.isin(self.codes, list(codes))))
        return self.table.texts[self.codes[row]], self.place(row)

    def place(self, row: int) -> str:
        return self.table.place(row + 1, self.index)

    def error(self, message: str, row: int = -1) -> InputError:
        return self.table.source.error(message, self.place(row))

    def ask(self, question: str, choices: Choices, row: int = -1) -> AmbiguityError:
        return self.table.source.ask(question, choices, self.place(row))

    def ignored(self) -> Choices:
        """The choice that passes over this column."""
        return {f"{self.label} is passed over": {"ignore": [self.option]}}


def skipping(table: Table, *rows: int) -> Choices:
    """The choice that passes over these rows, which count from the header."""
    lines = list(map(table.line, rows))
    return {f"Pass over {some(lines, 5)}": {"ignore": lines}}


def _line(number: int, across: bool) -> str:
    return f"row {number}" if across else f"column {Source.cell(0, number)[5:-1]}"


def first(columns: Iterable[Column], codes: Iterable[int]) -> tuple[Column, str, str]:
    """The first column that has one of these codes, and the text and place of that cell."""
    wanted = set(codes)
    column = next(c for c in columns if not wanted.isdisjoint(c.counts))
    return column, *column.first(wanted)


def said(columns: Iterable[Column]) -> set[str]:
    """The texts in these columns that are answers."""
    return {text for column in columns for text in column.cells if not words.is_nothing(text)}


def refuse_errors(columns: list[Column], codes: Iterable[int]) -> None:
    """A spreadsheet's error says nothing, so no question is asked about it."""
    table = columns[0].table
    if faulty := [code for code in codes if words.ERROR.fullmatch(table.texts[code])]:
        _, text, place = first(columns, faulty)
        raise table.source.error(f"{text!r} {words.FAULTY}", place)


def named(columns: list[Column], option: str, strict: bool = True, given: Any = "") -> list[Column]:
    """The columns that an option names: by heading, by their question, or else by letter."""
    found: dict[Column, None] = {}
    table = columns[0].table
    given = given or table.source.arguments.get(option, ())
    for text in (given,) if isinstance(given, str) else given:
        key = name_key(text)
        matches = [c for c in columns if key in map(name_key, (c.heading, *c.head.parts))]
        matches = matches or [c for c in columns if key == name_key(c.head.question)]
        matches = matches or [
            c for c in columns if name_key(c.where) in (key, f"column{key}", f"row{key}")
        ]
        if strict and not matches and not ROWS.fullmatch(key):
            known = some([column.label for column in columns])
            flag = table.source.flag(option)
            raise table.source.error(f"{flag} {text!r} is not a column. They are {known}.")
        found |= dict.fromkeys(matches)
    return sorted(found, key=lambda column: column.index)


def some(items: Sequence[str], most: int = 20) -> str:
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more
