"""Whole commands, timed from the start of the process to its end."""

import json
import shlex
import subprocess
import sys
import time
from pathlib import Path

from .workers import ENVIRONMENT, ROOT

_KEPT = "status", "quality", "bound", "committees", "goals"


def of_sce(question, limit, threads=None):
    options = shlex.split(question.get("options", ""))
    flags = {
        "-k": None if "--seats" in options else question["size"],
        "-t": question["terms"],
        "-f": question["frequency"],
        **{f"--{key}": question.get(key) for key in ("score", "aggregator", "roster")},
        "--threads": threads,
        "--time-limit": limit,
    }
    given = [str(word) for pair in flags.items() if pair[1] for word in pair]
    program = str(Path(sys.executable).with_name("sce"))
    return [program, "solve", question["file"], *given, *options, "--json"]


def of_peer(peer, question, limit):
    return [sys.executable, "-m", "tests.benchmarks.script", peer, json.dumps(question), str(limit)]


def timed(command, patience):
    """The run that the command prints, with the wall time as its seconds."""
    started = time.perf_counter()
    try:
        done = subprocess.run(
            command, capture_output=True, text=True, env=ENVIRONMENT, cwd=ROOT, timeout=patience
        )
    except subprocess.TimeoutExpired:
        return {"status": "overran", "seconds": patience}
    run = {"status": "crashed", "seconds": time.perf_counter() - started}
    try:
        printed = json.loads(done.stdout)
    except ValueError:
        printed = {}
    if printed.get("status") not in ("optimal", "feasible", "infeasible", "unknown"):
        print(done.stdout, done.stderr, file=sys.stderr)
        return run
    return run | {key: printed[key] for key in _KEPT if key in printed}
