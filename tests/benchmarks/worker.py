"""One measurement in a process of its own: `python -m tests.benchmarks.worker JOB_AS_JSON`."""

import contextlib
import json
import resource
import subprocess
import sys
import time
import warnings
from pathlib import Path

import attrs

import sce_core as sce
from sce_core.base.exact import to_json
from sce_core.engine.question import pose
from sce_core.engine.runner import has_stragglers
from sce_core.model.legality import violations

from . import peers, synthetic
from .rosters import seeded_roster


def measure(question, solver, limit):
    """Run `solver` (a peer, `auto` or `named`) on a question, in a new process."""
    job = json.dumps({"question": question, "solver": solver, "limit": limit})
    command = [sys.executable, "-m", "tests.benchmarks.worker", job]
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=3 * limit + 120)
    except subprocess.TimeoutExpired:
        return {"status": "unknown", "value": None, "seconds": limit, "memory": None}
    if done.returncode:
        raise RuntimeError(f"{solver} failed on {question['name']}:\n{done.stderr}")
    return json.loads(done.stdout.splitlines()[-1])


def peak_memory():
    # On Linux, ru_maxrss starts from the peak of the parent.
    status = Path("/proc/self/status")
    if status.exists():
        return 1024 * int(status.read_text().split("VmHWM:")[1].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def load(question):
    if "file" in question:
        return sce.read_election(question["file"])
    return getattr(synthetic, question["model"])(**question["settings"])


def arguments(question, election):
    found = {key: int(question[key]) for key in ("size", "terms", "frequency")}
    seed = question.get("roster")
    roster = None if seed is None else seeded_roster(election, found["terms"], seed)
    return found | {
        "score": question["score"],
        "aggregator": question["aggregator"],
        "roster": roster,
    }


def run_peer(peer, question, limit):
    election = load(question)
    problem = pose(election, **arguments(question, election), quality=None, registry=sce.Registry())
    try:
        series, proved, seconds = peers.solve(peer, problem, limit)
    except NotImplementedError:
        return {"status": "no model", "value": None, "seconds": limit}
    if series and list(violations(problem, series)):
        raise AssertionError(f"{peer} gave an illegal series")
    status = "optimal" if proved else "feasible" if series else "unknown"
    return {
        "status": status,
        "value": to_json(series and problem.evaluate(series)),
        "seconds": seconds,
    }


def warm_up(algorithm="price-and-search"):
    """Load the kernels, on an election that is in no benchmark."""
    sce.solve(
        synthetic.skewed_approvals(7, 30, seed=0, length=2),
        2,
        2,
        aggregator="egal",
        algorithm=algorithm,
    )


def timed(election, options):
    """One run, or the median of five short ones. Each has a copy, so nothing is remembered."""
    runs = [sce.solve(attrs.evolve(election), **options)]
    if runs[0].seconds < 0.5 and runs[0].status == "optimal":
        runs += [sce.solve(attrs.evolve(election), **options) for _ in range(4)]
    while has_stragglers():
        time.sleep(0.05)
    return sorted(runs, key=lambda result: result.seconds)[len(runs) // 2]


def run_auto(question, limit):
    warm_up()
    if question.get("roster") is not None:
        warm_up("local-search")
    before, started = peak_memory(), time.perf_counter()
    election = load(question)
    reading = time.perf_counter() - started
    result = timed(election, arguments(question, election) | {"time_limit": limit})
    keys = ("status", "bound", "seconds", "gap", "algorithm")
    report = {key: result.to_json()[key] for key in keys}
    report |= {"candidates": len(election.candidates), "ballots": len(election.weights)}
    return report | {"value": to_json(result.quality), "reading": reading, "memory_before": before}


def run_named(question, limit):
    """The seconds of `auto` and of every algorithm that proves the optimum within the limit."""
    election, times = load(question), {}
    for name in ["auto", *sce.Registry().algorithms]:
        with contextlib.suppress(sce.RegimeError):
            warm_up("price-and-search" if name == "auto" else name)
        try:
            options = {"algorithm": name, "time_limit": limit, "memory_limit": 4}
            result = timed(election, arguments(question, election) | options)
        except (sce.RegimeError, sce.TooLargeError):
            continue
        if result.status == "optimal":
            times[name] = result.seconds
    return {"times": times}


def main(question, solver, limit):
    warnings.simplefilter("ignore", sce.SceWarning)
    if solver in peers.PEERS:
        report = run_peer(solver, question, limit)
    else:
        report = {"auto": run_auto, "named": run_named}[solver](question, limit)
    print(json.dumps(report | {"memory": peak_memory()}))


if __name__ == "__main__":
    main(**json.loads(sys.argv[1]))
