"""What a process loads, and where its kernels are kept."""

import os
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
KERNEL = """
import sce_core as sce
from sce_solvers.shared import jit

@jit.kernel
def second(n):
    return n + 1

def run(problem, control):
    with jit.announced(control):
        return sce.Outcome([[second(0)]])

result = sce.solve(
    sce.Election.from_approvals([["a", "b"]]), 1, 1,
    algorithm=sce.Algorithm("probe", run, regimes=sce.Regime()),
    progress=lambda state: state.notice and print(state.notice),
)
print(result.committees)
"""


def python(*arguments, **environment):
    done = subprocess.run(
        [sys.executable, *arguments],
        cwd=ROOT,
        env=os.environ | environment,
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


def test_compilation_is_announced_and_happens_once(tmp_path):
    script = tmp_path / "probe.py"
    script.write_text(KERNEL)
    first, second = python(script), python(script)
    assert first.startswith("Compiling")
    assert second == "(('b',),)\n"


def test_kernels_run_where_no_cache_can_be_written(tmp_path):
    script = tmp_path / "probe.py"
    script.write_text(KERNEL)
    # A file in a folder's place stops root too, which permissions would not.
    (tmp_path / "__pycache__").touch()
    blocked = {name: str(script) for name in ("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR")}
    assert python(script, **blocked).endswith("(('b',),)\n")
    assert not list(tmp_path.rglob("*.nbi"))
