"""Elections, traps and waits for the sweep tests."""

import random
import subprocess
import sys
import time
from pathlib import Path

import sce_core as sce
from tests.plugin.kit import write_plugin

SCE = (sys.executable, "-m", "sce_core")


def write_elections(folder, number):
    """Rankings of 5 candidates. Election i has i + 1 voters, so a score can tell which it is."""
    folder.mkdir(exist_ok=True)
    for index in range(number):
        rng = random.Random(index)
        lines = [f"# ALTERNATIVE NAME {c}: c{c}" for c in range(1, 6)]
        head = ["# DATA TYPE: soc", "# NUMBER ALTERNATIVES: 5", f"# NUMBER VOTERS: {index + 1}"]
        orders = set()
        while len(orders) <= index:
            orders.add(",".join(map(str, rng.sample(range(1, 6), 5))))
        lines += [f"# NUMBER UNIQUE ORDERS: {index + 1}", *(f"1: {o}" for o in sorted(orders))]
        (folder / f"e{index}.soc").write_text("\n".join([*head, *lines]) + "\n")
    return folder


def write_gate(folder, voters):
    """A plugin whose score `gated` waits, on the election of `voters`, for the file `open`.

    While it waits, a file `waiting-PID-PARENT` says which processes hold the question.
    """
    source = f"""
        import os, pathlib, time

        def gated(election, committee):
            folder = pathlib.Path({str(folder)!r})
            if election.voters == {voters} and not (folder / "open").exists():
                (folder / f"waiting-{{os.getpid()}}-{{os.getppid()}}").touch()
                for _ in range(6000):
                    if (folder / "open").exists():
                        break
                    time.sleep(0.02)
            return election.total(election.positions[:, committee].min(axis=1))

        @sce.hookimpl
        def sce_scores():
            return [sce.Score("gated", gated)]
        """
    return write_plugin(folder / "gate.py", source)


def until(condition):
    deadline = time.monotonic() + 90
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return value


def held(folder):
    """Wait for the gate to hold a question. Returns its process and that one's parent."""
    marker = until(lambda: next(folder.glob("waiting-*"), None))
    return tuple(map(int, marker.name.split("-")[1:]))


def ended(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True)
    return state.stdout.strip()[:1] in ("", "Z")


def answers(path):
    """The rows in a fixed order, without what differs from run to run."""
    rows = [row | {"seconds": None} for row in sce.read_sweep(path)]
    keys = ("file", "size", "terms", "frequency", "asked_score", "aggregator", "asked_algorithm")
    return sorted(rows, key=lambda row: [row[key] for key in keys])


def by_file(path):
    return {Path(row["file"]).name: row for row in sce.read_sweep(path)}
