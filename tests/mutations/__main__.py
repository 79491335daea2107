"""Apply each mutation to a copy of the tree, and report whether its tests notice."""

import argparse
import os
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from . import ROOT, listed


def run_tests(copy, tests, seconds):
    """pytest's exit code, or None if it ran out of time."""
    paths = os.pathsep.join([str(copy), str(copy / "plugins")])
    # Python would take a cached module for an edit of the same length in the same second.
    environment = os.environ | {"PYTHONPATH": paths, "PYTHONDONTWRITEBYTECODE": "1"}
    command = [sys.executable, "-m", "pytest", "-qx", "-pno:cacheprovider", *shlex.split(tests)]
    # One failure is enough, so none is shrunk.
    environment["HYPOTHESIS_PROFILE"] = "mutations"
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    child = subprocess.Popen(command, cwd=copy, env=environment, start_new_session=True, **quiet)
    try:
        return child.wait(seconds)
    except subprocess.TimeoutExpired:
        return None
    finally:
        with suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGKILL)
        child.wait()


def verdict(copy, mutation, seconds):
    path = copy / mutation.file
    text = path.read_text()
    if text.count(mutation.old) != 1:
        return "stale"
    path.write_text(text.replace(mutation.old, mutation.new))
    try:
        code = run_tests(copy, mutation.tests, seconds)
    finally:
        path.write_text(text)
    return {0: "survived", 1: "caught", None: "timed out"}.get(code, "did not run")


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.mutations", description=__doc__)
    parser.add_argument("words", nargs="*", help="only where the list, file or premise has one")
    parser.add_argument("--seconds", type=float, default=600, help="the time for one run of tests")
    parser.add_argument("--trust", action="store_true", help="do not run the tests unmutated first")
    options = parser.parse_args()
    chosen = [
        mutation
        for name, mutation in listed("MUTATIONS")
        if any(w in f"{name} {mutation.file} {mutation.premise}" for w in options.words or [""])
    ]
    if not chosen:
        parser.error("no mutation matches")
    caught, passes = 0, {}
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "tree"
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__", "build"))
        for mutation in chosen:
            tests = mutation.tests
            if tests not in passes:
                passes[tests] = options.trust or run_tests(copy, tests, options.seconds) == 0
            found = verdict(copy, mutation, options.seconds) if passes[tests] else "fails unmutated"
            caught += found == "caught"
            print(f"{found:15} {mutation.file}: {mutation.premise}", flush=True)
    print(f"{caught} of {len(chosen)} caught.")
    return int(caught < len(chosen))


if __name__ == "__main__":
    sys.exit(main())
