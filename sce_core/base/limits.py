"""The stated limits on a question, and what this machine can spare for one."""

import functools
import os
from pathlib import Path

from .errors import TooLargeError

MAX_CANDIDATES = 20_000
MAX_BALLOTS = 5_000_000
MAX_CELLS = 1_000_000_000
MAX_VOTERS = 2**53
MAX_TERMS = 100_000
# The entries of a quality that is a list.
MAX_LISTED = 2_000_000
# Leaves a 64-bit kernel room to add prices and bounds to a total.
MAX_TOTAL = 2**58

_CGROUP_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def check_shape(candidates: int, ballots: int = 0) -> None:
    """Refuse an election of this many candidates and distinct ballots before it is built."""
    for count, limit, what in (
        (candidates, MAX_CANDIDATES, "candidates"),
        (ballots, MAX_BALLOTS, "distinct ballots"),
        (candidates * ballots, MAX_CELLS, "candidates × distinct ballots"),
    ):
        if count > limit:
            raise TooLargeError(f"{count:,} {what} is past the limit of {limit:,}.")


def check_total(total: int) -> None:
    """Refuse a total that 64-bit arithmetic could not be trusted with."""
    if total > MAX_TOTAL:
        raise TooLargeError(
            f"Totals could reach 2^{total.bit_length() - 1} or more, too large to handle exactly "
            "(the limit is 2^58). Use smaller weights or points, or fewer terms."
        )


@functools.cache
def spare_memory(cgroups: tuple[str, ...] = _CGROUP_LIMITS) -> int:
    """Half the memory of this machine or container, in bytes."""
    try:
        total = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, ValueError, OSError):
        # Only Windows pays for the import.
        import psutil

        total = int(psutil.virtual_memory().total)
    for name in cgroups:
        try:
            total = min(total, int(Path(name).read_bytes()))
        except (OSError, ValueError):
            continue
    return total // 2


def cores() -> int:
    """The cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
