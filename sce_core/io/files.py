"""Putting a file on disk without ever leaving half of it, or harming an input."""

import itertools
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ..base.errors import InputError
from ..base.words import cause
from .reading import File


def require_writable(path: File, inputs: Iterable[File] = ()) -> None:
    """Refuse now what could not be written later."""
    name = os.fspath(path)
    if os.path.isdir(name):
        raise InputError(f"{name} is a folder. Give the name of a file in it.")
    if os.path.exists(name):
        status = os.stat(name)
        for given in inputs:
            with suppress(OSError):
                if os.path.samestat(status, os.stat(0 if given == "-" else given)):
                    raise InputError(f"{name} is an input. Write to another file.")
        if not stat.S_ISREG(status.st_mode) or not os.access(name, os.W_OK):
            raise InputError(f"{name} cannot be replaced. Write to another file.")
    with _draft(name) as (_, target), suppress(FileNotFoundError):
        try:
            # It changes nothing, and Windows refuses it if another program holds the file.
            os.rename(target, target)
        except PermissionError as error:
            raise InputError(
                f"{name} cannot be replaced: {cause(error)}. Close it, or write to another file."
            ) from None


def write_file(path: File, data: bytes) -> None:
    """Write a file so that it is the old one or the new one, whenever the process ends.

    Args:
        path: The file.
        data: All of its bytes.

    Raises:
        InputError: If it cannot be written, with the cause.

    Example:
        >>> write_file("notes.txt", b"Ann is away in May.")
    """
    with _draft(os.fspath(path)) as (stream, target):
        stream.write(data)
        stream.flush()
        os.fsync(stream.fileno())
        stream.close()
        with suppress(FileNotFoundError):
            os.chmod(stream.name, stat.S_IMODE(target.stat().st_mode))
        try:
            os.replace(stream.name, target)
        except PermissionError as error:
            spare = _free_name(target)
            os.rename(stream.name, spare)
            raise InputError(
                f"{path} cannot be replaced: {cause(error)}. The result is in {spare} instead."
            ) from None


def _free_name(taken: Path) -> Path:
    nearby = (taken.with_stem(f"{taken.stem}-{number}") for number in itertools.count(2))
    return next(path for path in nearby if not os.path.lexists(path))


@contextmanager
def _draft(name: str) -> Iterator[tuple[BinaryIO, Path]]:
    """A new file beside the real target, so that renaming it is atomic. It is never left over."""
    try:
        target = Path(os.path.realpath(name))
        with suppress(FileNotFoundError):
            target.stat()
        draft = target.with_name(f".sce-{os.urandom(6).hex()}.tmp")
        try:
            with open(draft, "xb") as stream:
                yield stream, target
        finally:
            with suppress(OSError):
                draft.unlink()
    except FileNotFoundError:
        raise InputError(f"{name} cannot be written: its folder does not exist.") from None
    except (OSError, ValueError) as error:
        why = cause(error)
        raise InputError(f"{name} cannot be written: {why}. Write to another place.") from None
