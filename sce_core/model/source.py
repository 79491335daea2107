"""A file on its way to a reader: its bytes, its text, and the user's options for it."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias, get_args

import attrs

from ..base import decoding, limits
from ..base.errors import InputError, SceWarning, TooLargeError
from ..base.exact import whole
from ..base.names import name_key
from ..base.words import listing

Layout: TypeAlias = Literal["grid", "list", "ranked-list", "choices"]
Numbers: TypeAlias = Literal["ranks", "ratings", "marks"]
Decimal: TypeAlias = Literal["point", "comma"]
Separator: TypeAlias = Literal["comma", "semicolon"]
Rows: TypeAlias = Iterable[Sequence[str]]
Sheets: TypeAlias = Mapping[str, Rows]

MAX_BYTES = 300_000_000
MAX_LINES = 20_000_000


def flag(option: str) -> str:
    """How the command line spells a keyword of `read_election`."""
    return "--candidate" if option == "candidates" else "--" + option.replace("_", "-")


def _one_of(choices: Any) -> Any:
    def check(_: Any, field: Any, value: Any) -> None:
        if value is not None and value not in get_args(choices):
            known = listing(get_args(choices), "or")
            raise InputError(f"{flag(field.name)} must be {known}, not {value!r}.")

    return check


def _positive(_: Any, field: Any, value: Any) -> None:
    if value is not None:
        whole(value, flag(field.name))


def _texts(given: str | Iterable[str] | None) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(map(str, given or ()))


@attrs.frozen(eq=False, kw_only=True)
class Source:
    """What a format's `read` and `sheets` are given. `name` is what messages call the file.

    The other fields are the keywords of `read_election`; docs/input.md describes them.
    """

    name: str
    data: bytes = attrs.field(repr=False)
    encoding: str | None = None
    sheet: str | None = None
    header_row: int | None = attrs.field(default=None, validator=_positive)
    transpose: bool = False
    layout: Layout | None = attrs.field(default=None, validator=_one_of(Layout))
    ignore: tuple[str, ...] = attrs.field(default=(), converter=_texts)
    numbers: Numbers | None = attrs.field(default=None, validator=_one_of(Numbers))
    separator: Separator | None = attrs.field(default=None, validator=_one_of(Separator))
    candidates: tuple[str, ...] = attrs.field(default=(), converter=_texts)
    decimal: Decimal | None = attrs.field(default=None, validator=_one_of(Decimal))
    categories: int | None = attrs.field(default=None, validator=_positive)

    def text(self) -> str:
        """The file decoded, with every line ending in a plain newline."""
        try:
            text, doubt = decoding.decode(self.data, self.encoding)
        except InputError as error:
            raise self.error(str(error)) from None
        if doubt:
            self.warn(doubt)
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        if text.count("\n") > MAX_LINES:
            raise TooLargeError(self._at("", f"It is past the limit of {MAX_LINES:,} lines."))
        return text

    def rows(self, sheets: Sheets, usual: str) -> Rows:
        """The sheet that the user named, or else the one called `usual`, or else the first."""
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
            option = " or give --sheet" * (usual == "Ballots")
            self.warn(
                f"The sheet {first!r} is read, and not {listing(map(repr, others), 'or')}. To "
                f"read another, name it {usual!r}{option}."
            )
        return sheets[first]

    @staticmethod
    def cell(row: int, column: int) -> str:
        """The place of a cell as a spreadsheet shows it. Both count from 1.

        >>> Source.cell(3, 28)
        'cell AB3'
        """
        letters = ""
        while column:
            column, letter = divmod(column - 1, 26)
            letters = chr(65 + letter) + letters
        return f"cell {letters}{row}"

    def error(self, message: str, place: str = "") -> InputError:
        """The error to raise for a fault at `place`, such as "line 3"."""
        return InputError(self._at(place, message))

    def warn(self, message: str, place: str = "") -> None:
        """Report something odd that does not stop the reading."""
        warnings.warn(self._at(place, message), SceWarning, stacklevel=2)

    def check_size(self, candidates: int, ballots: int = 0, place: str = "") -> None:
        """Refuse an election past the stated limits, before memory is spent on it."""
        try:
            limits.check_shape(candidates, ballots)
        except TooLargeError as error:
            raise TooLargeError(self._at(place, str(error))) from None

    def _at(self, place: str, message: str) -> str:
        return f"{self.name}, {place}: {message}" if place else f"{self.name}: {message}"


OPTIONS = tuple(field.name for field in attrs.fields(Source) if field.name not in ("name", "data"))
