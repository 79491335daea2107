"""Messages that point to an option, which each interface calls by a name of its own."""

from collections.abc import Iterable, Iterator, Mapping
from string import Formatter
from typing import Any, Self


class Message(str):
    """A code with data, and words that may point to options. As text it has the command's flags.

    A result's `reason` and an error's first argument are one wherever they point to an option.

    Args:
        code: Names the kind of message, whatever its words.
        template: The words. `{name}` is a value of `data`, which may be a message. `{@keyword}` is
            an option, and `{@keyword:aside}` one in brackets, which `worded` leaves out.
        **data: The values.

    Attributes:
        code: As given.
        data: As given.

    Example:
        >>> message = Message("too-few", "Only {people} stand. Lower {@size}.", people=2)
        >>> message
        'Only 2 stand. Lower --size.'
        >>> message.worded({"size": "the seats"})
        'Only 2 stand. Lower the seats.'
    """

    code: str
    data: Mapping[str, Any]
    _template: str

    def __new__(cls, code: str, template: str, /, **data: Any) -> Self:
        message = super().__new__(cls, "".join(_pieces(template, data, {})))
        message.code = code
        message.data = data
        message._template = template
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[str, str], dict[str, Any]]:
        return (self.code, self._template), dict(self.data)

    def worded(self, names: Mapping[str, str]) -> str:
        """Word it for an interface that has no flags.

        Args:
            names: What it calls each option, by keyword. Any other stays a flag.

        Returns:
            Plain text.
        """
        return "".join(_pieces(self._template, self.data, names))


def _pieces(template: str, data: Mapping[str, Any], names: Mapping[str, str]) -> Iterator[str]:
    formatter = Formatter()
    for text, key, style, conversion in formatter.parse(template):
        yield text
        if key is None:
            continue
        if key.startswith("@"):
            yield _name(key[1:], names, aside=style == "aside")
        elif isinstance(value := data[key], Message):
            yield value.worded(names)
        else:
            yield format(formatter.convert_field(value, conversion), style or "")


def _name(keyword: str, names: Mapping[str, str], aside: bool) -> str:
    if keyword in names:
        return "" if aside else names[keyword]
    flag = f"--{keyword.replace('_', '-')}"
    return f" ({flag})" if aside else flag


def option(keyword: str, *, aside: bool = False) -> Message:
    """The name of one option, as a part of other messages."""
    return Message("option", f"{{@{keyword}{':aside' * aside}}}")


def joined(parts: Iterable[str], joint: str = "") -> str:
    """As `str.join`, but messages stay messages. The whole takes the code of the first."""
    parts = list(parts)
    first = next((part for part in parts if isinstance(part, Message)), None)
    if first is None:
        return joint.join(parts)
    if len(parts) == 1:
        return first
    data = {f"part{number}": part for number, part in enumerate(parts)}
    return Message(first.code, joint.join(f"{{{key}}}" for key in data), **data)


def sentences(*parts: str) -> str:
    """Those that are not empty, one after the other."""
    return joined(filter(None, parts), " ")


def said(error: BaseException) -> str:
    """What an error says, as a message if it is one."""
    return error.args[0] if error.args and isinstance(error.args[0], Message) else str(error)
