"""What a process loads."""

import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
COMMAND = """
import sys
from sce_core.cli import main
try:
    main(sys.argv[1:])
except SystemExit as ending:
    assert not ending.code, ending
assert not {"numba", "llvmlite", "highspy", "hypothesis", "dask"} & set(sys.modules)
"""


def python(*arguments):
    done = subprocess.run(
        [sys.executable, *arguments],
        cwd=ROOT,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize(
    "arguments", ["rules", "--help", "solve examples/workshop.csv -k 3 -t 3 -f 2"]
)
def test_light_commands_load_no_solver(arguments):
    assert python("-c", COMMAND, *arguments.split())
