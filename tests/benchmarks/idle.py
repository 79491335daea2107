"""Tells how much CPU time went to processes that are not the benchmark's."""

import contextlib
import time

import psutil

# In cores, on average.
_TOLERATED = 0.1
# The clocks tick in hundredths of a second, too coarsely for a shorter span than this.
_SHORTEST = 2
# The seconds of those whose parent was killed, which no living process answers for.
_orphaned = []


def _spent(processes):
    """Their own CPU time, and that of the children they have reaped."""
    seconds = 0.0
    for process in processes:
        with contextlib.suppress(psutil.NoSuchProcess):
            seconds += sum(process.cpu_times()[:4])
    return seconds


def kill(child):
    """End a child process and its descendants, whose time stays on our account."""
    family = []
    with contextlib.suppress(psutil.NoSuchProcess):
        family = psutil.Process(child.pid).children(recursive=True)
    _orphaned.append(_spent(family))
    child.kill()
    for process in family:
        with contextlib.suppress(psutil.NoSuchProcess):
            process.kill()


def own_time():
    this = psutil.Process()
    return _spent([this, *this.children(recursive=True)]) + sum(_orphaned)


def reading():
    """The clock, and the CPU seconds of all others, both from an arbitrary start."""
    machine = psutil.cpu_times()
    busy = machine.user + machine.system + getattr(machine, "nice", 0)
    return time.perf_counter(), busy - own_time()


def remark(before, after):
    """A sentence if others were busy between two readings, or else nothing."""
    seconds, others = after[0] - before[0], after[1] - before[1]
    if seconds < _SHORTEST or others <= _TOLERATED * seconds:
        return ""
    cores = round(others / seconds, 1)
    taken = f"{cores} of a core" if cores < 1 else f"{cores} cores"
    return f"The machine was not idle: other work took {taken}."
