"""An option that a format declares for its reader."""

from collections.abc import Callable, Mapping
from os import PathLike
from typing import Any

import attrs
from attrs.validators import is_callable

from ...base.errors import InputError
from ...base.messages import joined, option
from ...base.words import listing, texts


def flag(keyword: str, role: str = "ballots") -> str:
    """The option for a keyword of `read_election` or `read_roster`."""
    word = "candidate" if keyword == "candidates" else keyword
    return option(f"roster_{word}" if role == "roster" else word)


@attrs.frozen
class Parameter:
    """An option of a reader. Where only `parse` matters, a format may give that alone.

    Attributes:
        parse: Turns the text that was typed into the value, or raises `ValueError`. `bool` makes
            a switch, which the command line spells `--name` and `--no-name`.
        summary: The line that `--help` and `sce rules` show.
        metavar: The placeholder in `--help`.
        choices: The only texts allowed, if there are any.
        least: The least value allowed, for a number.
        repeatable: Whether it may be given many times. Its value is then a tuple.
        raw: Whether `parse` takes what the library was given as it is, such as a path or a record.

    Example:
        >>> Parameter(int, summary="Lines to pass over.", least=0).value("2", "--skip")
        2
    """

    parse: Callable[[Any], Any] = attrs.field(default=str, validator=is_callable())
    summary: str = attrs.field(default="", kw_only=True)
    metavar: str = attrs.field(default="VALUE", kw_only=True)
    choices: tuple[str, ...] = attrs.field(default=(), kw_only=True, converter=texts)
    least: int | None = attrs.field(default=None, kw_only=True)
    repeatable: bool = attrs.field(default=False, kw_only=True)
    raw: bool = attrs.field(default=False, kw_only=True)

    def value(self, given: object, name: str) -> Any:
        """Parse what a user gave.

        Args:
            given: The text, or a value that is parsed from its text.
            name: What an error calls the option.

        Returns:
            The value that the reader receives.

        Raises:
            InputError: If it is not valid.
        """
        if self.raw:
            try:
                return self.parse(given)
            except InputError as error:
                shown = f" {given}" if isinstance(given, str | PathLike) else ""
                raise InputError(joined([name, f"{shown}: {error}"])) from None
        if self.repeatable:
            return tuple(self._one(text, name) for text in texts(given))
        if self.parse is bool and not isinstance(given, str):
            return bool(given)
        return self._one(",".join(texts(given)), name)

    def _one(self, text: str, name: str) -> Any:
        choices = ("true", "false") if self.parse is bool else self.choices
        if choices and text not in choices:
            raise InputError(f"{name} must be {listing(choices, 'or')}, not {text!r}.")
        bound = "" if self.least is None else f" of at least {self.least}"
        try:
            value = text == "true" if self.parse is bool else self.parse(text)
            if self.least is not None and value < self.least:
                raise ValueError(f"it must be a number{bound}")
        except Exception as error:
            if self.parse is int:
                raise InputError(f"{name} must be a whole number{bound}, not {text}.") from None
            raise InputError(f"{name} {text} is not valid: {error}.") from None
        return value


Declared = Mapping[str, Parameter | Callable[[str], Any]]
_TAKEN = ("path", "election", "source", "format", "encoding", "approve_top", "registry")


def declared(given: Declared) -> dict[str, Parameter]:
    """A format's parameters, each as a record."""
    for name in given:
        if not (isinstance(name, str) and name.isidentifier() and name.islower()):
            raise ValueError(f"a parameter needs a name such as 'first_row', not {name!r}")
        if name in _TAKEN or name.startswith(("_", "roster_")):
            raise ValueError(f"a format's parameter cannot be called {name!r}")
    return {k: v if isinstance(v, Parameter) else Parameter(v) for k, v in given.items()}
