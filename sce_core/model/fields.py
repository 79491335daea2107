"""A field of a question is declared once. Every way of asking for it is made from that."""

import functools
import inspect
import textwrap
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

import attrs

from ..base.errors import InputError
from ..base.exact import whole
from ..base.messages import option
from ..base.words import listing, nearest

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])

_DECLARED = "declared"


@attrs.frozen(kw_only=True)
class Field:
    """How a field is asked for and saved. Its name gives the keyword and the flag.

    Attributes:
        help: A sentence for the command's help and the library's docstrings.
        doc: What the library says in its place, where it takes more than text.
        usual: The default in words, where its value does not speak for itself.
        typed: What a command reads: `int`, `bool`, `float`, `str` or `Path`. None for no option.
        least: The least value of an `int`.
        many: Whether the option may be repeated.
        metavar: The placeholder in the help.
        flag: The name of its flag, where that is not its own.
        short: The letter of its short flag.
        label: The name of its box on the page, if it has one.
        key: Its key in a saved result, where that is not its name.
        format: The first format of saved files that can hold it. A reader of an earlier one would
            take the file for the answer to a plainer question.
        verbs: The functions and commands that take it.
        name: `fields_of` fills this in from the record, like the next two.
        default: The value if none is given.
        annotation: The type in the library.
    """

    help: str
    doc: str = ""
    usual: str = ""
    typed: type | None = int
    least: int = 1
    many: bool = False
    metavar: str = "N"
    flag: str = ""
    short: str = ""
    label: str = ""
    key: str = ""
    format: int = 1
    verbs: tuple[str, ...] = ("solve", "ties", "check", "explain", "sweep")
    name: str = ""
    default: Any = None
    annotation: Any = None

    @property
    def shown_default(self) -> str:
        plain = type(self.default) in (int, str)
        return self.usual or (str(self.default) if plain else "")

    def checked(self, value: Any) -> Any:
        """A whole number or a switch is checked here. Others need the election or the plugins."""
        if self.typed is bool and not isinstance(value, bool | None):
            raise InputError(f"{self.name} must be True or False, not {value!r}.")
        if self.typed is not int or (value is None and self.default is None):
            return value
        return whole(value, option(self.name), self.least)


def declared(field: Field) -> dict[str, Field]:
    """The metadata of an attrs field."""
    return {_DECLARED: field}


def declare(default: Any, **declaration: Any) -> Any:
    """An attrs field with this default and this `Field`."""
    return attrs.field(default=default, metadata=declared(Field(**declaration)))


@functools.cache
def fields_of(record: type, verb: str | None = None) -> tuple[Field, ...]:
    """What a record declares, or the part that one verb takes. Those with a short flag lead."""
    found = [
        attrs.evolve(
            field,
            name=own.name,
            key=field.key or own.name,
            flag=field.flag or own.name,
            default=own.default,
            annotation=own.type,
        )
        for own in attrs.fields(record)
        if (field := own.metadata.get(_DECLARED)) and verb in (None, *field.verbs)
    ]
    return tuple(sorted(found, key=lambda field: not field.short))


def filled(record: Callable[..., T], keywords: Mapping[str, Any]) -> T:
    """The record of those keywords that are its own, checked."""
    given = [field for field in fields_of(record) if field.name in keywords]
    return record(**{field.name: field.checked(keywords[field.name]) for field in given})


def takes(*fields: Field) -> Callable[[F], F]:
    """Give a function these keywords, in its signature and at "(the keywords)" in its docstring.

    They reach it in `**asked`, and any other is refused. Under another name, that takes others too.
    """

    def extended(verb: F) -> F:
        signature = inspect.signature(verb)
        *own, rest = signature.parameters.values()
        added = [_keyword(field) for field in fields if field.name not in signature.parameters]
        known = [parameter.name for parameter in (*own, *added)]
        others = [] if rest.name == "asked" else [rest]

        @functools.wraps(verb)
        def wrapper(*arguments: Any, **keywords: Any) -> Any:
            for key in () if others else sorted(keywords.keys() - known):
                raise InputError(
                    f"{verb.__name__} has no option {key!r}.{nearest(key, known)} "
                    f"It takes {listing(known)}."
                )
            return verb(*arguments, **keywords)

        wrapper.__dict__["__signature__"] = signature.replace(parameters=[*own, *added, *others])
        wrapper.__doc__ = with_entries(verb.__doc__, "(the keywords)", fields)
        return wrapper  # type: ignore[return-value]

    return extended


def _keyword(field: Field) -> inspect.Parameter:
    kind = inspect.Parameter.KEYWORD_ONLY
    return inspect.Parameter(field.name, kind, default=field.default, annotation=field.annotation)


def with_entries(docstring: str | None, place: str, fields: Iterable[Field]) -> str:
    """A docstring with an entry for each field that it lacks, in place of the line `place`."""
    lines = []
    docstring = docstring or ""
    fields = [field for field in fields if f"  {field.name}: " not in docstring]
    for line in docstring.splitlines():
        if line.strip() != place:
            lines.append(line)
            continue
        indent = line[: line.index(place)]
        for field in fields:
            usual = f" By default, {field.usual}." if field.usual else ""
            entry = f"{field.name}: {field.doc or field.help}{usual}"
            lines += textwrap.wrap(
                entry, 100, initial_indent=indent, subsequent_indent=f"{indent}    "
            )
    return "\n".join(lines)
