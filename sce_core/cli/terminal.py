"""What the command says on standard error: notices, warnings and progress."""

import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..base.exact import to_text
from ..base.words import printable
from ..engine.control import Progress

_CLEAR = "\r\x1b[K"


def width() -> int:
    return shutil.get_terminal_size((100, 24)).columns


def tell(message: str) -> None:
    print("\n".join(map(printable, message.split("\n"))), file=sys.stderr)


def show_warning(message: object, *_: object, **__: object) -> None:
    tell(f"Warning: {message}")


@contextmanager
def progress() -> Iterator[Callable[[Progress], None]]:
    """A callback that keeps one line up to date on a terminal, once a run is long."""
    drawn = False

    def erase() -> None:
        nonlocal drawn
        if drawn:
            print(_CLEAR, end="", file=sys.stderr, flush=True)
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
            print(_CLEAR + line[: width() - 1], end="", file=sys.stderr, flush=True)
            drawn = True

    try:
        yield show
    finally:
        erase()
