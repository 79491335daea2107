"""SIGTERM and SIGHUP end the command as Ctrl-C does."""

import json
import os
import pty
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import sce_core as sce

pytestmark = pytest.mark.usefixtures("default_signals")

EXAMPLE = Path(__file__).parents[2] / "examples" / "workshop.csv"
PLUGIN = """
import os, signal, time
import sce_core as sce

def run(problem, control):
    control.offer([[0]])
    os.write(int(os.environ["READY"]), str(int(signal.getsignal(signal.SIGHUP) == 1)).encode())
    while not control.stopped:
        control.announce("Still here.")
        time.sleep(0.02)
    time.sleep(0.1)
    return sce.Outcome()

@sce.hookimpl
def sce_algorithms():
    return [sce.Algorithm("endless", run, regimes=sce.Regime())]
"""


def started(folder, *launcher, plugin=PLUGIN, **streams):
    """The command once it has a series, and whether it ignores SIGHUP."""
    (folder / "endless.py").write_text(plugin)
    options = "-k 1 -t 1 --plugin endless.py --algorithm endless -o out.json"
    command = [*launcher, sys.executable, "-m", "sce_core", "solve", EXAMPLE, *options.split()]
    reading, writing = os.pipe()
    environment = os.environ | {"READY": str(writing), "PYTHONUNBUFFERED": ""}
    process = subprocess.Popen(command, cwd=folder, env=environment, pass_fds=[writing], **streams)
    os.close(writing)
    with open(reading) as ready:
        return process, ready.read(1) == "1"


def assert_written(folder):
    result = json.loads((folder / "out.json").read_text())
    assert (result["status"], result["interrupted"]) == ("feasible", True)


def test_sigterm_gives_the_best_series_and_nohup_still_holds(tmp_path):
    process, ignores_hangup = started(tmp_path, "nohup", stdout=subprocess.PIPE)
    process.terminate()
    assert b"interrupted" in process.communicate(timeout=60)[0]
    assert (process.returncode, ignores_hangup) == (0, True)
    assert_written(tmp_path)


def test_an_interrupt_that_falls_in_generated_code_leaves_the_exit_code(tmp_path):
    plugin = PLUGIN.replace('control.announce("Still here.")', 'exec("raise KeyboardInterrupt")')
    plugin = plugin.replace("    while", "    time.sleep(0.5)\n    while")
    process, _ = started(tmp_path, plugin=plugin, stdout=subprocess.DEVNULL)
    assert process.wait(60) == 0
    assert_written(tmp_path)


def test_the_file_is_written_when_the_terminal_is_gone(tmp_path):
    outer, inner = pty.openpty()
    process, _ = started(tmp_path, stdout=inner, stderr=inner)
    os.close(inner)
    os.close(outer)
    for number in (signal.SIGHUP, signal.SIGTERM):
        process.send_signal(number)
    assert process.wait(60) == 2
    assert_written(tmp_path)


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP])
def test_the_library_installs_no_handler(number):
    before, during = signal.getsignal(number), []

    def run(problem, control):
        during.append(signal.getsignal(number))
        return sce.Outcome([[0]])

    algorithm = sce.Algorithm("probe", run, regimes=sce.Regime())
    sce.solve(sce.Election.from_approvals([["a"]]), 1, 1, algorithm=algorithm)
    assert during == [before]
