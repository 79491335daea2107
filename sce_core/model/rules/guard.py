"""Turns whatever a plugin raises into an error that names the plugin."""

from collections.abc import Iterator
from contextlib import contextmanager

from ...base.errors import PluginError, SceError, SceWarning
from .records import Record, label


def fault(record: Record, what: str) -> PluginError:
    return PluginError(f"The {label(record)} {what}.")


@contextmanager
def blamed(record: Record, what: str = "failed") -> Iterator[None]:
    try:
        yield
    # An SceWarning arrives here only if the caller has made warnings errors.
    except (SceError, SceWarning, MemoryError):
        raise
    except (Exception, SystemExit) as error:
        raise fault(record, f"{what}: {type(error).__name__}: {error}") from error
