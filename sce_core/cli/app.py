"""The command line's commands, and how it ends."""

import atexit
import errno
import gc
import io
import os
import sys
import warnings
from contextlib import suppress
from importlib import import_module
from typing import Annotated

import typer

from ..base import memory
from ..base.errors import SceError
from ..base.version import __version__
from ..engine.running.runner import has_stragglers
from . import signals, terminal

# Each command's module, and its help where that is not the docstring.
_COMMANDS = {
    "solve": ("solve", "Elect the best series of committees."),
    "plan": ("solve", "Show which algorithms apply, and why not the others."),
    "read": ("read", None),
    "check": ("check", None),
    "ties": ("ties", None),
    "explain": ("explain", None),
    "model": ("model", None),
    "rules": ("rules", None),
    "sweep": ("sweep", None),
}
_BY_HAND = "To say yourself what each row and column is, see sce read --save-reading FILE."
# A full disk, and a terminal that has gone. Windows reports that, and a closed pipe, as EINVAL.
_OUTPUT_FAULTS = errno.ENOSPC, errno.EINVAL if sys.platform == "win32" else errno.EIO


def _app(arguments: list[str]) -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    # Loading the commands that were not asked for would slow every run down.
    asked = [name for name in arguments[:1] if name in _COMMANDS]
    for name in asked or _COMMANDS:
        module, summary = _COMMANDS[name]
        command = import_module(f".{module}", __package__).command
        if arguments[:1] == [name] and hasattr(command, "for_arguments"):
            command = command.for_arguments(arguments)
        app.command(name, help=summary)(command)
    if not asked and arguments[:1] != ["--version"]:
        from ..plugin.commands import added_commands

        for added in added_commands(_COMMANDS):
            app.command(added.name, help=added.summary or None)(added.function)
    return app


def _version(asked: bool) -> None:
    if asked:
        print(f"sce {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Elect a series of committees, each member for one unbroken run, and prove it best."""


def _run(arguments: list[str] | None) -> None:
    words = sys.argv[1:] if arguments is None else arguments
    terminal.begin(words)
    try:
        # Typer expands even a quoted * on Windows, and only a sweep takes many files.
        _app(words)(arguments, prog_name="sce", windows_expand_args=words[:1] == ["sweep"])
    finally:
        with suppress(BrokenPipeError):
            print(end="", flush=True)


def main(arguments: list[str] | None = None) -> None:
    """Run the command. It always ends by raising SystemExit."""
    if arguments is None:
        # Searching the modules for garbage, as they load and at exit, is a fifth of a short run.
        gc.set_threshold(100_000)
        atexit.register(gc.freeze)
        memory.dedicate()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    ending = SystemExit(0)
    try:
        with warnings.catch_warnings(), signals.as_interrupts():
            warnings.showwarning = terminal.show_warning
            _run(arguments)
    except SceError as error:
        if getattr(error, "reading", None) and "--save-reading" not in (arguments or sys.argv):
            terminal.tell(_BY_HAND)
        terminal.tell(f"Error: {error}")
        ending = SystemExit(2)
    except OSError as error:
        if error.errno not in _OUTPUT_FAULTS:
            raise
        terminal.tell(f"Error: The output cannot be written: {error.strerror}.")
        ending = SystemExit(2)
    except SystemExit as raised:
        ending = raised
    terminal.write("", sys.stdout)
    if arguments is None and has_stragglers():
        # The answer is out. Do not wait for an algorithm that ignores the stop.
        os._exit(ending.code if isinstance(ending.code, int) else 0)
    raise ending
