"""The memory limit is measured, so it holds for algorithms that reserve nothing."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import psutil
import pytest

import sce_core as sce
from sce_core.base import limits, memory

EXAMPLE = Path(__file__).parents[2] / "examples" / "workshop.csv"
ELECTION = sce.Election.from_approvals([["a", "b"], ["b"]])
REASON = "reached the 100 MB of memory allowed (--memory-limit)"
MEGABYTE = 125_000


def solve(function):
    algorithm = sce.Algorithm("probe", function, regimes=sce.Regime())
    return sce.solve(ELECTION, 1, 1, algorithm=algorithm, memory_limit=0.1)


@pytest.mark.parametrize("heeds", [True, False])
def test_a_growing_algorithm_is_stopped_with_its_series(heeds):
    steps = []

    def run(problem, control):
        control.offer([[0]])
        held = []
        while len(held) < 15 and not (heeds and control.stopped):
            held.append(np.ones(40 * MEGABYTE))
            steps.append(len(held))
            time.sleep(0.05)
        return sce.Outcome([[1]] if len(held) == 15 else None)

    result = solve(run)
    assert (result.status, result.quality) == ("feasible", 1)
    assert REASON in result.reason
    assert 3 <= len(steps) < 15


def test_what_the_host_holds_and_runs_already_does_not_count():
    held = np.ones(150 * MEGABYTE)
    code = "held = b'x' * 150_000_000; print(flush=True); input()"

    def run(problem, control):
        time.sleep(0.1)
        control.checkpoint()
        return sce.Outcome([[1]])

    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", code], **pipes) as child:
        child.stdout.readline()
        result = solve(run)
        child.communicate(b"\n")
    assert (result.status, held[-1]) == ("optimal", 1)


def test_a_child_counts_where_the_system_tells_as_little_as_macos(monkeypatch):
    def denied(process):
        raise psutil.AccessDenied(process.pid)

    monkeypatch.setattr(psutil.Process, "memory_full_info", denied)
    monkeypatch.delattr(os, "waitid", raising=False)
    gauge = memory.Gauge()
    code = "held = b'x' * 150_000_000; print(flush=True); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", code], **pipes) as child:
        child.stdout.readline()
        used = gauge.used(matters=1e6)
        child.communicate(b"\n")
    assert used > 140e6


def test_the_machine_is_measured_without_sysconf_or_affinity(monkeypatch):
    spare = limits.spare_memory()
    monkeypatch.delattr(os, "sysconf")
    monkeypatch.delattr(os, "sched_getaffinity", raising=False)
    assert (
        limits.spare_memory.__wrapped__(cgroups=()) == psutil.virtual_memory().total // 2 >= spare
    )
    assert limits.cores() == os.cpu_count()


PLUGIN = """
import subprocess, sys
import sce_core as sce

INNER = "import time; held = b'x' * 200_000_000; time.sleep(60)"
OUTER = f"import subprocess, sys; subprocess.run([sys.executable, '-c', {INNER!r}])"

def run(problem, control):
    control.offer([[0]])
    subprocess.run([sys.executable, "-c", OUTER], check=True)
    open("survived", "w").close()

@sce.hookimpl
def sce_algorithms():
    return [sce.Algorithm("parent", run, regimes=sce.Regime())]
"""


def test_the_command_counts_and_ends_a_grandchild(tmp_path):
    (tmp_path / "parent.py").write_text(PLUGIN)
    options = "-k 1 -t 1 --plugin parent.py --algorithm parent --memory-limit 0.2 --json"
    command = [sys.executable, "-m", "sce_core", "solve", EXAMPLE, *options.split()]
    # The output ends only when the grandchild, which shares it, has ended.
    done = subprocess.run(command, cwd=tmp_path, stdout=subprocess.PIPE, check=True, timeout=50)
    result = json.loads(done.stdout)
    assert result["status"] == "feasible"
    assert "--memory-limit" in result["reason"]
    assert not (tmp_path / "survived").exists()
