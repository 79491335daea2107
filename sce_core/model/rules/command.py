"""The record for a command that a plugin adds to `sce`."""

from collections.abc import Callable

import attrs
from attrs.validators import is_callable

from .records import Record


@attrs.frozen
class Command(Record):
    """A command of `sce`, which lists it under `--help` with its `summary`.

    Its plugin is named in the entry point group `sce.commands`, which the library and the
    built-in commands never load.

    Attributes:
        name: What users type after `sce`.
        summary: Its line in `sce --help`.
        source: Where its method comes from, if anywhere.
        provider: Not used for a command.
        function: Runs it. Typer makes the arguments and options from its signature. An `SceError`
            that it raises is printed, and the exit code is then 2.

    Example:
        >>> def greet(name: str) -> None:
        ...     print(f"Hello, {name}.")
        >>> Command("greet", greet, summary="Say hello.").name
        'greet'
    """

    noun = "command"

    function: Callable[..., None] = attrs.field(validator=is_callable())
