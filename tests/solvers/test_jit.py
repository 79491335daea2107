"""Kernels: their cache, and a first run. The probes here compile in a moment."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

ROOT = Path(__file__).parents[2]

KERNELS = {
    "__init__.py": "",
    "steps.py": """
from sce_solvers.shared.jit.kernels import leaf
STEP = 1

@leaf
def after(n: int) -> int:
    return n + STEP
""",
    "first.py": """
import os, sys, time
from sce_solvers.shared.jit.kernels import kernel
from .steps import after

# A gate keeps the compiler busy for as long as a test needs.
while "SOLVING" not in sys.argv and os.path.exists("gate"):
    open("compiling", "w").close()
    time.sleep(0.02)

@kernel
def second(n: int) -> int:
    return after(n)
""",
    "other.py": """
from sce_solvers.shared.jit.kernels import kernel

@kernel
def double(n: int) -> int:
    return 2 * n
""",
}
SOLVE = """
import os, sys, time
import sce_core as sce
from sce_solvers.shared.jit.waiting import loaded
sys.argv.append("SOLVING")

def meanwhile(problem, control):
    control.offer([[2]])
    while not os.path.exists("compiling") and os.path.exists("gate"):
        time.sleep(0.01)
    os.write(1, b"waiting\\n")

def run(problem, control):
    with loaded(problem, control, meanwhile, "probes"):
        from probes.first import second
        os.write(1, b"cached\\n" * len(second.stats.cache_hits))
        control.offer([[second(0)]])
    return sce.Outcome()

def solve(**options):
    result = sce.solve(
        sce.Election.from_approvals([["a", "b", "c"], ["b", "c"], ["d"]]), 1, 1,
        algorithm=sce.Algorithm("probe", run, regimes=sce.Regime()),
        progress=lambda state: state.notice and os.write(1, f"{state.notice[:9]}\\n".encode()),
        **options,
    )
    print(*result.committees[0], flush=True)
"""
COLD, WARM = ["Compiling", "b", "cached", "waiting"], ["b", "cached"]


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

    def sealed(self):
        """The folders of the cache, once both modules have one."""
        while len(found := list(self.root.glob("cache/sce/*/checksum"))) < 2:
            time.sleep(0.1)
        return [path.parent for path in found]


@pytest.fixture
def cold(tmp_path):
    (tmp_path / "probes").mkdir()
    for name, text in KERNELS.items():
        (tmp_path / "probes" / name).write_text(text)
    yield Project(tmp_path)
    (tmp_path / "gate").unlink(missing_ok=True)


def test_a_time_limit_leaves_the_compiler_to_finish(cold):
    (cold.root / "gate").touch()
    assert cold.solve("solve(time_limit=2)")[:2] == ["Compiling", "c"]
    (cold.root / "gate").unlink()
    cold.sealed()
    assert cold.solve() == WARM


def test_damage_costs_only_time_even_to_two_processes_at_once(cold):
    assert cold.solve() == COLD
    (code,) = cold.root.glob("cache/sce/*/*/first.second*.nbc")
    data = bytearray(code.read_bytes())
    data[len(data) // 4] ^= 1
    code.write_bytes(data)
    next(cold.root.glob("cache/sce/*/*/other.double*.nbi")).unlink()
    said = list(map(cold.said, [cold.start(SOLVE + "solve()") for _ in range(2)]))
    # The held series ties with the kernel's, and must not displace it.
    assert COLD in said
    assert all(each in (COLD, WARM) for each in said)
    assert cold.solve() == WARM


def test_a_cache_that_cannot_be_written_is_still_read(cold):
    cold.solve()
    # Permissions would not stop root.
    code = "from sce_solvers.shared.jit import cache; cache.writable = lambda _: False; solve()"
    assert cold.solve(code) == WARM


def test_a_child_forked_during_the_compilation_solves(cold):
    (cold.root / "gate").touch()
    code = """
import multiprocessing
solve(time_limit=2)
child = multiprocessing.get_context("fork").Process(target=solve)
child.start()
os.remove("gate")
child.join()
assert child.exitcode == 0
"""
    assert {"b", "c"} <= set(cold.solve(code))


def test_ctrl_c_ends_the_compiler_and_keeps_the_series(cold):
    (cold.root / "gate").touch()
    code = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler); solve()"
    process = cold.start(SOLVE + code)
    assert {process.stdout.readline().strip() for _ in range(2)} == {"Compiling", "waiting"}
    compilers = psutil.Process(process.pid).children()
    process.send_signal(signal.SIGINT)
    assert cold.said(process) == ["c"]
    assert compilers
    assert not any(compiler.is_running() for compiler in compilers)


def test_kernels_run_where_no_cache_can_be_written(cold):
    # A file in a folder's place stops root too, which permissions would not.
    (cold.root / "cache").touch()
    assert cold.solve() == ["Compiling", "b", "waiting"]


def test_an_edit_to_a_callee_in_another_file_compiles_only_what_it_reaches(cold):
    cold.solve()
    steps = cold.root / "probes" / "steps.py"
    steps.write_text(KERNELS["steps.py"].replace("STEP = 1", "STEP = 2"))
    assert cold.solve() == ["Compiling", "c", "cached", "waiting"]
    assert len(cold.sealed()) == 3


def test_the_hosts_own_settings_of_numba_stay(cold):
    code = "solve(); import numba; assert numba.config.CACHE_DIR == os.environ['NUMBA_CACHE_DIR']"
    assert cold.solve(code) == COLD


def test_a_small_question_needs_no_numba():
    code = """
import sys, sce_core as sce
election = sce.read_election("examples/workshop.csv")
roster = sce.read_roster("examples/workshop-roster.csv", election)
for given in (None, roster):
    assert sce.solve(election, 3, 3, 2, roster=given).status == "optimal"
assert not {"numba", "llvmlite"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)
