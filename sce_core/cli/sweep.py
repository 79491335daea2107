"""`sce sweep`: many elections times many settings."""

import sys
import time
from pathlib import Path
from typing import Annotated, Any

import typer

from ..base.words import count, duration, listing
from ..sweeps import sweep
from ..sweeps.plan import SETTINGS
from . import plugins, terminal
from .question import grouped, require_size
from .reading import with_options

_INTERRUPTED = 130
# Seconds between reports: redrawn on a terminal, and a line each in a log.
_REDRAW = 0.1
_LOG = 10


@with_options
@grouped("question", SETTINGS)
def command(
    paths: Annotated[
        list[Path], typer.Argument(metavar="FILES_OR_FOLDERS...", help="The elections.")
    ],
    *,
    question: dict[str, Any],
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", metavar="FILE", help="A .jsonl or .csv file to add rows to."
        ),
    ],
    jobs: Annotated[
        int | None,
        typer.Option("--jobs", "-j", metavar="N", help="Questions at once.  [default: every core]"),
    ] = None,
    scheduler: Annotated[
        str | None,
        typer.Option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler."),
    ] = None,
    threads: Annotated[
        int, typer.Option("--threads", metavar="N", help="Cores for each question.")
    ] = 1,
    memory_limit: Annotated[
        float | None,
        typer.Option(
            "--memory-limit",
            metavar="GB",
            help="Memory for each question.  [default: half of it, shared among the jobs]",
        ),
    ] = None,
    retry: Annotated[
        bool, typer.Option("--retry", help="Ask again where a row is `error` or `skipped`.")
    ] = False,
    files: plugins.Files = None,
    disabled: plugins.Disabled = None,
    reading: dict[str, Any],
) -> None:
    """Solve many elections under many settings, a row each.

    Repeated options form a grid, except that all constraints and wishes hold in every question.
    The same command run again does only what is missing.
    """
    require_size(question)
    meter = _Meter()
    try:
        try:
            tally = sweep(
                paths,
                **question,
                output=output,
                jobs=jobs,
                scheduler=scheduler,
                threads=threads,
                memory_limit=memory_limit,
                retry=retry,
                progress=meter.show,
                registry=plugins.registry_for(disabled, files),
                **reading,
            )
        finally:
            meter.erase()
    except KeyboardInterrupt:
        terminal.tell(
            f"Stopped. {output} has gained {count(meter.written, 'row')}; "
            "run the same command again to go on."
        )
        raise typer.Exit(_INTERRUPTED) from None
    asked = sum(tally.values())
    statuses = listing(f"{number:,} {status}" for status, number in tally.items() if number)
    terminal.tell(
        f"{count(asked, 'question')}: {statuses}. {output} gained {count(meter.written, 'row')} "
        f"in {duration(time.monotonic() - meter.started)}"
        + (f", and had {asked - meter.written:,} already." if asked > meter.written else ".")
    )


class _Meter:
    """Progress on standard error, with each different fault told once as it comes."""

    _MOST_NOTES = 5

    def __init__(self) -> None:
        self.started = time.monotonic()
        self.written = 0
        self._live = sys.stderr.isatty()
        self._due = 0.0
        self._told: dict[str, set[str]] = {}

    def erase(self) -> None:
        if self._live:
            terminal.redraw()

    def show(self, row: dict[str, Any], done: int, total: int) -> None:
        self.written += 1
        for warning in row["warnings"]:
            self._tell("Warning", warning)
        if row["status"] == "skipped":
            self._tell("Skipped", row["reason"])
        elif row["status"] == "error":
            place = "" if row["file"] in row["reason"] else f"{row['file']}: "
            self._tell("Error", place + row["reason"])
        now = time.monotonic()
        if now < self._due:
            return
        self._due = now + (_REDRAW if self._live else _LOG)
        line = f"{done:,} of {total:,} done ({done * 100 // total}%)"
        if done < total and self.written >= 5:
            line += f", about {duration((now - self.started) / self.written * (total - done))} left"
        self.erase()
        terminal.write(line if self._live else f"{line}\n")

    def _tell(self, kind: str, note: str) -> None:
        told = self._told.setdefault(kind, set())
        if note in told or len(told) > self._MOST_NOTES:
            return
        told.add(note)
        self.erase()
        shown = note if len(told) <= self._MOST_NOTES else "there are more like these in the rows."
        terminal.tell(f"{kind}: {shown}")
        if self._live:
            self._due = 0.0
