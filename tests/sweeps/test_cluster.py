"""A real Dask scheduler and workers, started as a user would, on 127.0.0.1 alone."""

import json
import os
import socket
import subprocess
import sys
from contextlib import suppress

import dask
import distributed
import pytest

import sce_core as sce
from tests.plugin.kit import install, offering, run
from tests.sweeps.kit import SCE, answers, by_file, ended, held, until, write_gate

# Left to its defaults, Dask listens everywhere and looks up the route to a public address.
LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


class Cluster:
    """Its processes run in an empty folder, so no relative path of the driver means anything."""

    def __init__(self, start, folder):
        folder.mkdir()
        self.start, self.folder, self.workers = start, folder, {}
        self.scheduler = self.dask("scheduler", "--port", 0, "--scheduler-file", "scheduler.json")
        self.address = until(self.announced)

    def announced(self):
        with suppress(OSError, ValueError):
            return json.loads((self.folder / "scheduler.json").read_text())["address"]

    def dask(self, *arguments):
        environment = os.environ | {"DASK_TEMPORARY_DIRECTORY": str(self.folder)}
        command = (sys.executable, "-m", "dask", *arguments, *LOOPBACK)
        return self.start(*command, cwd=self.folder, env=environment, stderr=subprocess.DEVNULL)

    def grow(self, number):
        for _ in range(number):
            worker = self.dask("worker", self.address, "--nthreads", 1, "--no-nanny")
            self.workers[worker.pid] = worker
        with distributed.Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(len(self.workers), timeout=90)


@pytest.fixture
def cluster(start, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Cluster(start, tmp_path / "cluster")


def test_the_same_answers_as_the_local_run_also_when_a_worker_is_killed(
    cluster, votes, tmp_path, start, capsys
):
    cluster.grow(2)
    (votes / "bad.soc").write_text("nonsense")
    command = ["sweep", "votes", "-k1", "-k2", "-t3", "-f2", "--score", "gated", "--score", "borda"]
    command += ["--score", "app", "--plugin", write_gate(tmp_path, voters=2).name]
    remote = ["--scheduler", cluster.address, "-o", "remote.jsonl"]
    driver = start(*SCE, *command, *remote, stderr=subprocess.PIPE, text=True)
    child, worker = held(tmp_path)
    cluster.workers[worker].kill()
    until(lambda: ended(child))
    (tmp_path / "open").touch()
    assert "30 questions: 16 optimal, 8 skipped and 6 error" in driver.communicate()[1]
    run(capsys, *command, "-o", "local.jsonl")
    assert answers("remote.jsonl") == answers("local.jsonl")


def test_a_missing_plugin_and_a_crash_give_rows(cluster, votes, tmp_path, monkeypatch):
    cluster.grow(1)
    module = install(tmp_path / "site", "mine", offering("sce.Score('one', lambda e, c: 1)"))
    monkeypatch.syspath_prepend(tmp_path / "site")
    registry = sce.Registry()
    del sys.modules[module]

    def crash(election, committee):
        with open(tmp_path / "tries", "a") as tries:
            tries.write("x")
        os._exit(5)

    options = {"scheduler": cluster.address, "registry": registry, "output": "rows.csv"}
    sce.sweep(votes / "e0.soc", 1, 1, score=["one", crash, "borda"], **options)
    rows = {row["score"]: row for row in sce.read_sweep("rows.csv")}
    assert [rows[name]["status"] for name in ("one", "crash", "borda")] == ["error"] * 2 + [
        "optimal"
    ]
    assert "lacks the plugin 'mine'. Install it there" in rows["one"]["reason"]
    assert "exit code 5" in rows["crash"]["reason"]
    assert (tmp_path / "tries").read_text() == "xxx"


def test_a_lost_scheduler_stops_the_sweep_and_loses_no_row(cluster, votes, tmp_path, start):
    command = [*SCE, "sweep", "votes", "-k1", "-t2", "--score", "gated", "-o", "rows.jsonl", "-j1"]
    command += ["--plugin", write_gate(tmp_path, voters=3)]
    driver = start(*command, "--scheduler", cluster.address, stderr=subprocess.PIPE, text=True)
    assert "has no workers" in driver.stderr.readline()
    cluster.grow(1)
    held(tmp_path)
    cluster.scheduler.kill()
    said = driver.stderr.read()
    assert (driver.wait(), "Traceback" in said) == (2, False), said
    assert "was lost. The rows so far are saved" in said
    assert sorted(by_file("rows.jsonl")) == ["e0.soc", "e1.soc"]


def test_no_scheduler_at_the_address(votes, tmp_path):
    with socket.socket() as silent, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(sce.InputError, match=f"No Dask scheduler answers at {address}"):
            sce.sweep(votes, 1, 1, scheduler=address, output=tmp_path / "rows.csv")
    assert not (tmp_path / "rows.csv").exists()
