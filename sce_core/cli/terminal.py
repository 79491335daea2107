"""What the command says on standard error: notices, warnings and progress."""

import os
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import PurePath
from typing import TextIO

import attrs

from ..base.exact import to_text
from ..base.words import printable
from ..engine.running.control import Progress


@attrs.define
class _Voice:
    """How this run words what it tells, and what waits until that is known."""

    say: Callable[[str], str] = str
    files: list[str] = attrs.Factory(list)
    held: list[str] | None = None


voice = _Voice()


def begin(arguments: list[str]) -> None:
    """Forget the words of an earlier run. A file's name may hold spaces, and must stay whole."""
    paths = [word.removeprefix("--").partition("=")[2] or word for word in arguments]
    voice.files = [name for path in paths if "." in path for name in (path, PurePath(path).name)]
    voice.say = str


@contextmanager
def holding() -> Iterator[None]:
    held = voice.held = list[str]()
    try:
        yield
    finally:
        voice.held = None
        for message in held:
            tell(message)


def width() -> int:
    return shutil.get_terminal_size((100, 24)).columns


def redraw(line: str = "") -> None:
    """Replace the current line. Spaces erase it, as an old Windows console prints control codes."""
    room = width() - 1
    write(f"\r{' ' * room}\r{line[:room]}")


def write(text: str, stream: TextIO | None = None) -> None:
    """Write now, by default to standard error. A stream that is gone costs only the text."""
    stream = stream or sys.stderr
    try:
        print(text, end="", file=stream, flush=True)
    except OSError:
        # Or else what is left in the buffer would fail again at exit, and change the exit code.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())


def tell(message: str) -> None:
    if voice.held is not None:
        voice.held.append(message)
        return
    write("\n".join(map(printable, voice.say(message).split("\n"))) + "\n")


def show_warning(message: object, *_: object, **__: object) -> None:
    tell(f"Warning: {message}")


@contextmanager
def progress() -> Iterator[Callable[[Progress], None]]:
    """A callback that keeps one line up to date on a terminal, once a run is long."""
    drawn = False

    def erase() -> None:
        nonlocal drawn
        if drawn:
            redraw()
        drawn = False

    def show(state: Progress) -> None:
        nonlocal drawn
        if state.notice:
            erase()
            tell(state.notice)
        elif state.seconds >= 1 and sys.stderr.isatty():
            best, bound = (
                "none" if x is None else to_text(x) for x in (state.quality, state.bound)
            )
            line = f"{state.seconds:.0f} s  best {best}  bound {bound}  ({state.algorithm})"
            redraw(line)
            drawn = True

    try:
        yield show
    finally:
        erase()
