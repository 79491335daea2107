"""A file on its way to a reader: its bytes, its text, and the user's options for it."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Self, TypeAlias

import attrs

from ...base import decoding, limits
from ...base.errors import InputError, SceWarning, TooLargeError
from ...base.messages import joined, said
from ...base.names import name_key
from ...base.words import listing, quoted, texts
from ..elections.reading import letters
from .ambiguity import Ambiguity, AmbiguityError, Choice, Role
from .parameter import Parameter, flag

Rows: TypeAlias = Iterable[Sequence[str]]
Sheets: TypeAlias = Mapping[str, Rows]

MAX_BYTES = 300_000_000
MAX_LINES = 20_000_000


@attrs.frozen(eq=False, kw_only=True)
class _Fields:
    """The arguments that a reader may also take as attributes, and name in `Format.options`.

    This is kept for compatibility, and never grows: a format declares what its options mean.
    """

    sheet: str | None = None
    header_row: int | None = None
    transpose: bool = False
    layout: str | None = None
    ignore: tuple[str, ...] = attrs.field(default=(), converter=texts)
    numbers: str | None = None
    separator: str | None = None
    candidates: tuple[str, ...] = attrs.field(default=(), converter=texts)
    decimal: str | None = None
    categories: int | None = None


OPTIONS = ("encoding", *attrs.fields_dict(_Fields))


def field_parameter(name: str) -> Parameter:
    """How to parse a name in `Format.options` that no loaded format declares."""
    field = attrs.fields_dict(_Fields)[name]
    if field.type == int | None:
        return Parameter(int, least=1)
    return Parameter(bool if field.type is bool else str, repeatable=field.default == ())


@attrs.frozen(eq=False, kw_only=True)
class Source(_Fields):
    """What a format's `read` and `sheets` are given.

    Attributes:
        name: What messages call the file.
        data: Its bytes.
        encoding: The code page that the user named, if any. `text` heeds it.
        role: "ballots" or "roster", which decides how a question spells its options.
        arguments: The parsed value of each option that was given. Those below are attributes too.
        sheet: The sheet of a workbook to read.
        header_row: The row that holds the headings, from 1.
        transpose: Whether voters are columns.
        layout: How the table holds the votes.
        ignore: The columns to pass over.
        numbers: What the numbers in the cells mean.
        separator: What stands between names in a cell.
        candidates: Candidates who stand, even if no ballot names them.
        decimal: The decimal mark.
        categories: How many of the first categories approve.

    Example:
        >>> Source(name="votes.txt", data=b"Ann,Bo").text()
        'Ann,Bo'
    """

    name: str
    data: bytes = attrs.field(repr=False)
    encoding: str | None = None
    role: Role = "ballots"
    arguments: Mapping[str, Any] = attrs.field(factory=dict)

    def configure(self, /, **arguments: Any) -> Self:
        """A copy with arguments set, as if the user had given them.

        Args:
            **arguments: Parsed values.

        Returns:
            The copy.

        Example:
            >>> Source(name="a", data=b"").configure(skip=2).arguments
            {'skip': 2}
        """
        fields = {key: value for key, value in arguments.items() if key in OPTIONS}
        return attrs.evolve(self, arguments={**self.arguments, **arguments}, **fields)

    def flag(self, option: str) -> str:
        """How the command line spells an option for this file.

        Args:
            option: Its keyword.

        Returns:
            The flag.

        Example:
            >>> Source(name="a", data=b"", role="roster").flag("header_row")
            '--roster-header-row'
        """
        return flag(option, self.role)

    def ask(
        self, question: str, choices: Mapping[str, Mapping[str, Any]], place: str = ""
    ) -> AmbiguityError:
        """The error to raise where the file can be read in several ways.

        Args:
            question: What is not known, as whole sentences.
            choices: For the label of each reading, the options that select it. A list adds to the
                values that a repeatable option already has.
            place: Where in the file, such as "column C".

        Returns:
            An `InputError` that carries the `Ambiguity`.

        Example:
            >>> choices = {"It is a remark": {"ignore": ["My view"]}}
            >>> print(Source(name="a.csv", data=b"").ask("What is it?", choices, "column C"))
            a.csv, column C: What is it? Add one of these:
              --ignore 'My view'  # It is a remark
        """
        offered = tuple(self._choice(label, options) for label, options in choices.items())
        return AmbiguityError(
            Ambiguity(
                file=self.name, role=self.role, place=place, question=question, choices=offered
            )
        )

    def _choice(self, label: str, options: Mapping[str, Any]) -> Choice:
        keywords = dict(options)
        words = []
        for key, value in options.items():
            if isinstance(value, bool):
                words.append(self.flag(key if value else f"no_{key}"))
                continue
            words += [word for text in texts(value) for word in (self.flag(key), text)]
            if isinstance(value, list | tuple):
                keywords[key] = [*texts(self.arguments.get(key)), *texts(value)]
            elif not isinstance(value, int):
                keywords[key] = str(value)
        return Choice(label, keywords, " ".join(map(quoted, words)))

    def text(self) -> str:
        """Decode the file.

        Returns:
            Its text, with every line ending in a plain newline.

        Raises:
            AmbiguityError: If its code page cannot be told.
            InputError: If it is no text in its encoding.
            TooLargeError: If it has too many lines.
        """
        try:
            text, doubt = decoding.decode(self.data, self.encoding)
        except InputError as error:
            raise self.error(said(error)) from None
        except decoding.Undecided as found:
            choices = {words: {"encoding": page} for words, page in found.spellings.items()}
            question = "It is not UTF-8, and its code page cannot be told. Which spelling is right?"
            raise self.ask(question, choices) from None
        if doubt:
            self.warn(f"{doubt} {self.flag('encoding')}, such as cp1250, cp1251 or gbk.")
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        if text.count("\n") > MAX_LINES:
            raise TooLargeError(self._at("", f"It is past the limit of {MAX_LINES:,} lines."))
        return text

    def rows(self, sheets: Sheets, usual: str) -> Rows:
        """Choose the sheet to read.

        Args:
            sheets: The rows of each, by name.
            usual: The name to look for, if the user gave none.

        Returns:
            The sheet that the user named, or else the one called `usual`, or else the first.

        Raises:
            InputError: If there is none, or none of the name that the user gave.

        Example:
            >>> Source(name="a", data=b"").rows({"Notes": [], "Ballots": [["Ann"]]}, "Ballots")
            [['Ann']]
        """
        wanted = name_key(self.sheet or usual)
        for name, rows in sheets.items():
            if name_key(name) == wanted:
                return rows
        if not sheets:
            raise self.error("It is empty. Check that the whole file was saved.")
        first, *others = sheets
        if self.sheet and first:
            known = listing(map(repr, sheets))
            raise self.error(f"It has no sheet {self.sheet!r} with anything on it, only {known}.")
        if others:
            option = f" or give {self.flag('sheet')}" * (usual in ("Ballots", "Roster"))
            self.warn(
                f"The sheet {first!r} is read, and not {listing(map(repr, others), 'or')}. To "
                f"read another, name it {usual!r}{option}."
            )
        return sheets[first]

    @staticmethod
    def cell(row: int, column: int) -> str:
        """Name a cell as a spreadsheet does.

        Args:
            row: From 1.
            column: From 1.

        Returns:
            A place for `error`, `warn` or `ask`.

        Example:
            >>> Source.cell(3, 28)
            'cell AB3'
        """
        return f"cell {letters(column)}{row}"

    def error(self, message: str, place: str = "") -> InputError:
        """Word a fault in the file.

        Args:
            message: What is wrong, as whole sentences.
            place: Where, such as "line 3".

        Returns:
            The error to raise.

        Example:
            >>> print(Source(name="a.txt", data=b"").error("A name is missing.", "line 3"))
            a.txt, line 3: A name is missing.
        """
        return InputError(self._at(place, message))

    def warn(self, message: str, place: str = "") -> None:
        """Report something odd that does not stop the reading, as an `SceWarning`.

        Args:
            message: What is odd, as whole sentences.
            place: Where, such as "line 3".

        Example:
            >>> import warnings
            >>> with warnings.catch_warnings(record=True, action="always") as caught:
            ...     Source(name="a.txt", data=b"").warn("It is blank.", "line 3")
            >>> print(caught[0].message)
            a.txt, line 3: It is blank.
        """
        warnings.warn(self._at(place, message), SceWarning, stacklevel=2)

    def check_size(self, candidates: int, ballots: int = 0, place: str = "") -> None:
        """Refuse an election past the stated limits, before memory is spent on it.

        Args:
            candidates: How many there are.
            ballots: How many distinct ones there are.
            place: Where the file says so.

        Raises:
            TooLargeError: If they are too many.

        Example:
            >>> Source(name="a.txt", data=b"").check_size(10**6)
            Traceback (most recent call last):
            sce_core.base.errors.TooLargeError: a.txt: ...
        """
        try:
            limits.check_shape(candidates, ballots)
        except TooLargeError as error:
            raise TooLargeError(self._at(place, str(error))) from None

    def _at(self, place: str, message: str) -> str:
        return joined([f"{self.name}, {place}" if place else self.name, message], ": ")
