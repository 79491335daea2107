"""The command line's commands, and how it ends."""

import atexit
import gc
import io
import os
import sys
import warnings
from typing import Annotated

import typer

from ..errors import SceError
from ..runner import has_stragglers
from ..version import __version__
from . import check, rules, solve, sweep, terminal

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command("solve", help="Elect the best series of committees.")(solve.command)
app.command("plan", help="Show which algorithms apply, and why not the others.")(solve.command)
app.command("check")(check.command)
app.command("rules")(rules.command)
app.command("sweep")(sweep.command)


def _version(asked: bool) -> None:
    if asked:
        print(f"sce {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Elect a series of committees, each member for one unbroken run, and prove it best."""


def main(arguments: list[str] | None = None) -> None:
    """Run the command. It always ends by raising SystemExit."""
    atexit.register(gc.freeze)  # Collecting at exit would take a sixth of a short run.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = terminal.show_warning
            app(arguments, prog_name="sce")
    except SceError as error:
        terminal.tell(f"Error: {error}")
        raise SystemExit(2) from None
    except SystemExit as ending:
        if arguments is None and has_stragglers():
            # The answer is out. Do not wait for an algorithm that ignores the stop.
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(ending.code if isinstance(ending.code, int) else 0)
        raise
