"""Kernels: their border, their cache, and a first run. The probes here compile in a moment."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from sce_solvers.shared.jit import cache

KERNELS = {
    "__init__.py": "",
    "steps.py": """
from sce_solvers.shared.jit import leaf
STEP = 1

@leaf
def after(n: int) -> int:
    return n + STEP
""",
    "first.py": """
import os, sys, time
from sce_solvers.shared.jit import kernel
from .steps import after

# A gate keeps the compiler busy for as long as a test needs.
while sys.argv[0].endswith("__main__.py") and os.path.exists("gate"):
    open("compiling", "w").close()
    time.sleep(0.02)

@kernel
def second(n: int) -> int:
    return after(n)
""",
    "other.py": """
from sce_solvers.shared.jit import kernel

@kernel
def double(n: int) -> int:
    return 2 * n
""",
}
SOLVE = """
import os, sys, time
import sce_core as sce
from probes.first import second
from sce_solvers.shared import jit

def meanwhile(problem, control):
    control.offer([[2]])
    while not os.path.exists("compiling") and os.path.exists("gate"):
        time.sleep(0.01)
    os.write(1, b"waiting\\n")

def run(problem, control):
    with jit.loaded(problem, control, meanwhile):
        control.offer([[second(0)]])
    return sce.Outcome()

def solve(**options):
    result = sce.solve(
        sce.Election.from_approvals([["a", "b", "c"], ["b", "c"], ["d"]]), 1, 1,
        algorithm=sce.Algorithm("probe", run, regimes=sce.Regime()),
        progress=lambda state: state.notice and os.write(1, f"{state.notice[:9]}\\n".encode()),
        **options,
    )
    assert "numba" not in sys.modules
    print(*result.committees[0], flush=True)
"""
COLD, WARM = ["Compiling", "b", "waiting"], ["b"]


class Project:
    def __init__(self, root):
        self.root = root
        self.environment = {"NUMBA_CACHE_DIR": str(root / "cache"), "PYTHONDONTWRITEBYTECODE": "1"}

    def start(self, code):
        return subprocess.Popen(
            [sys.executable, "-c", code],
            cwd=self.root,
            env=os.environ | self.environment,
            stdout=subprocess.PIPE,
            text=True,
        )

    def said(self, process):
        output = process.communicate(timeout=120)[0]
        assert process.returncode == 0
        return sorted(output.split())

    def solve(self, code="solve()"):
        return self.said(self.start(SOLVE + code))

    def kept(self):
        """The cache's files by kernel, once no compiler has its turn."""
        for lock in self.root.glob("cache/sce/*.lock"):
            with lock.open() as file:
                cache._lock(file.fileno())
        files = self.root.glob("cache/sce/*.kernel")
        return {path.name.split(".")[2].split("-")[0]: path for path in files}


@pytest.fixture
def cold(tmp_path):
    (tmp_path / "probes").mkdir()
    for name, text in KERNELS.items():
        (tmp_path / "probes" / name).write_text(text)
    yield Project(tmp_path)
    (tmp_path / "gate").unlink(missing_ok=True)


def test_a_time_limit_leaves_the_compiler_to_finish_and_damage_costs_only_time(cold):
    (cold.root / "gate").touch()
    assert cold.solve("solve(time_limit=1)")[:2] == ["Compiling", "c"]
    for _ in range(600):
        if not (cold.root / "compiling").exists():
            time.sleep(0.1)
    (cold.root / "gate").unlink()
    kept = cold.kept()
    assert set(kept) == {"second", "double"}
    assert cold.solve() == WARM

    whole = kept["second"].read_bytes()
    kept["second"].write_bytes(b"")
    pair = [cold.start(SOLVE + "solve()") for _ in range(2)]
    # The held series ties with the kernel's, and must not displace it.
    assert [said for said in map(cold.said, pair) if said not in (COLD, WARM)] == []
    assert cold.kept()["second"].read_bytes() == whole


@pytest.mark.parametrize("damage", ["empty", "cut", "flipped", "another's", "folder"])
def test_damaged_code_is_never_loaded(damage, tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    assert cache.write("a-1", b"code")
    assert cache.write("b-1", b"else")
    assert cache.read("a-1") == b"code"
    path, other = (tmp_path / "sce" / f"{name}-1.kernel" for name in "ab")
    data = path.read_bytes()
    path.unlink()
    if damage == "folder":
        path.mkdir()
    else:
        spoilt = {"cut": data[:-1], "flipped": data[:-1] + b"f", "another's": other.read_bytes()}
        path.write_bytes(spoilt.get(damage, b""))
    assert cache.read("a-1") is None


def test_a_child_forked_during_the_compilation_solves(cold):
    (cold.root / "gate").touch()
    code = """
import multiprocessing
solve(time_limit=1)
child = multiprocessing.get_context("fork").Process(target=solve)
child.start()
os.remove("gate")
child.join()
assert child.exitcode == 0
"""
    assert {"b", "c"} <= set(cold.solve(code))


def test_ctrl_c_ends_the_compiler_and_keeps_the_series(cold):
    (cold.root / "gate").touch()
    process = cold.start(SOLVE + "solve()")
    assert {process.stdout.readline().strip() for _ in range(2)} == {"Compiling", "waiting"}
    (compiler,) = psutil.Process(process.pid).children()
    process.send_signal(signal.SIGINT)
    assert cold.said(process) == ["c"]
    assert not compiler.is_running() or compiler.status() == psutil.STATUS_ZOMBIE


def test_kernels_run_where_no_cache_can_be_written(cold):
    # A file in a folder's place stops root too, which permissions would not.
    (cold.root / "cache").touch()
    assert cold.solve() == COLD


def test_a_kernel_is_renamed_by_what_it_depends_on_and_nothing_else(cold):
    def names(old="", new=""):
        (cold.root / "probes" / "steps.py").write_text(KERNELS["steps.py"].replace(old, new))
        code = "from probes import first, other; print(first.second.name, other.double.name)"
        return cold.said(cold.start(code))

    second, double = names()
    assert names("@leaf", "# A comment.\n@leaf") == [second, double]
    for edit in (("STEP = 1", "STEP = 2"), ("n + STEP", "n - STEP")):
        changed, same = names(*edit)
        assert (changed != second, same) == (True, double)


BORDER = """
import math
from typing import NamedTuple
import numpy as np
from sce_solvers.shared.arrays import Bools1, Floats2, NarrowInts1
from sce_solvers.shared.jit import kernel

class Job(NamedTuple):
    grid: Floats2
    options: tuple[float, bool]

@kernel
def mixed(job: Job, picks: NarrowInts1, marks: Bools1, room: int) -> tuple[float, int, bool]:
    spare = np.empty(room, np.int64)
    spare[picks[0]] = picks[1]
    marks[1] = job.options[1]
    job.grid[1, 0] = math.log(job.options[0])
    return job.grid[0, 2], spare[picks[1] - 6], marks[0]

@kernel
def untyped(n: int) -> int:
    return n.nothing
"""
CALLS = """
import numpy as np, pytest
from border import Job, mixed, untyped
from sce_solvers.shared.jit import linking

picks = np.array([1, 7], np.int32)
for link in (None, linking.by_llvm):
    if link:
        mixed._entry = link(mixed.code)
    for grid in (np.arange(6.0).reshape(2, 3), np.asfortranarray(np.arange(6.0).reshape(2, 3))):
        marks = np.array([True, False])
        assert mixed(Job(grid, (np.e, np.True_)), picks, marks, np.int64(2)) == (2.0, 7, True)
        assert grid[1].tolist() == [1, 4, 5] and marks[1]
    with pytest.raises(MemoryError):
        mixed(Job(grid, (1, True)), picks, marks, 2**58)
with pytest.raises(TypeError, match="mixed.*int32"):
    mixed(Job(grid, (1, True)), picks.astype(np.int64), marks, 2)
with pytest.raises(TypeError, match="mixed"):
    mixed(Job(grid, (1, True)), picks, marks, 2.5)
with pytest.raises(RuntimeError, match="(?s)could not be compiled.*nothing"):
    untyped(1)
print("done")
"""


def test_values_cross_the_border_by_either_linker(cold):
    (cold.root / "border.py").write_text(BORDER)
    assert cold.said(cold.start(CALLS)) == ["done"]


@pytest.mark.skipif(os.uname()[::4] != ("Linux", "x86_64"), reason="LLVM links elsewhere")
def test_a_search_loads_neither_numba_nor_llvm():
    code = """
import sys, sce_core as sce
election = sce.read_election("examples/workshop.csv")
assert sce.solve(election, 3, 3, 2, algorithm="price-and-search").status == "optimal"
from sce_solvers.shared.jit import kernels, linking
assert all(linking.by_hand(kernel.code) for kernel in kernels.IMPORTED)
assert not {"numba", "llvmlite"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[2], check=True)
