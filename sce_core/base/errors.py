"""Everything the library raises or warns about."""

from typing import Any


class SceError(Exception):
    """Base of every error that sce raises on purpose.

    Example:
        >>> issubclass(InputError, SceError)
        True
    """


class InputError(SceError):
    """A file, an election or an argument cannot be used as given.

    Attributes:
        reading: For a table that could not be read, a `Reading` of it to mend. Otherwise None.

    Example:
        >>> sce.solve(Election.from_approvals([["a"]]), size=0, terms=1)
        Traceback (most recent call last):
        sce_core.base.errors.InputError: --size must be ...
    """

    reading: Any = None


class RegimeError(SceError):
    """A score, aggregator or algorithm was asked for outside the regime it declares.

    Example:
        >>> sce.solve(Election.from_approvals([["a"]]), 1, 1, score="borda")
        Traceback (most recent call last):
        sce_core.base.errors.RegimeError: The score borda needs ranked ballots, ...
    """


class TooLargeError(SceError):
    """The question is past a stated limit, the memory allowed, or exact 64-bit arithmetic.

    Example:
        >>> sce.solve(Election.from_approvals([["a"]]), size=1, terms=10**6)
        Traceback (most recent call last):
        sce_core.base.errors.TooLargeError: 1,000,000 terms is past the limit of 100,000.
    """


class PluginError(SceError):
    """A plugin broke its contract. The message names it.

    Example:
        >>> sce.solve(Election.from_approvals([["a"]]), 1, 1, score=Score("half", lambda *_: 0.5))
        Traceback (most recent call last):
        sce_core.base.errors.PluginError: The score 'half' must be exact: ...
    """


class SceWarning(UserWarning):
    """Something was odd, and the work went on.

    Example:
        >>> import warnings
        >>> with warnings.catch_warnings(action="error", category=SceWarning):
        ...     Source(name="votes.csv", data=b"").warn("A voter is listed twice.")
        Traceback (most recent call last):
        sce_core.base.errors.SceWarning: votes.csv: A voter is listed twice.
    """
