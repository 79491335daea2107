"""Times sce in a worker process. It uses only the public API, so any checkout can run it."""

import functools
import json
import os
import re
import resource
import sys
import time
import warnings
from numbers import Rational
from pathlib import Path

import attrs

import sce_core as sce

from . import synthetic
from .rules import keywords

# A proof that comes sooner is repeated, as loading was a good part of it.
_SHORT = 2.5


def peak_memory():
    # On Linux, ru_maxrss starts from the peak of the parent.
    status = Path("/proc/self/status")
    if status.exists():
        return 1024 * int(status.read_text().split("VmHWM:")[1].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


_read = functools.cache(sce.read_election)


def load(question):
    if "file" in question:
        return _read(question["file"])
    return getattr(synthetic, question["model"])(**question["settings"])


def standing(states, result, seconds):
    """The quality and bound after so many seconds, from the reports of progress up to then."""
    if result.seconds <= seconds:
        return {key: result.to_json()[key] for key in ("status", "quality", "bound")}
    found = {"status": "feasible"}
    for state in states:
        # A side question reports no figures, and a quality above the last is a relaxation's.
        known = state.quality is not None and result.quality is not None
        if known and state.seconds <= seconds and state.quality <= result.quality:
            found |= {"quality": _text(state.quality), "bound": _text(state.bound)}
    return found


def near(states, result):
    """The seconds until a quality that is a number came within 1% of the bound, or None."""
    told = [state for state in (*states, result) if isinstance(state.quality, Rational)]
    return next((s.seconds for s in told if s.bound and 100 * s.quality >= 99 * s.bound), None)


def _text(value):
    return [*map(str, value)] if isinstance(value, tuple) else None if value is None else str(value)


def timed(election, question, **options):
    """One `solve` on a copy of the election, so that nothing about it is remembered."""
    options |= keywords(question) | {key: question[key] for key in ("score", "aggregator")}
    shape = [int(question[key]) for key in ("size", "terms", "frequency")]
    if question.get("roster"):
        columns = re.findall(r"quota\S*:by=([^:\s]+)", question.get("options", ""))
        named = {"columns": columns} if columns else {}
        options["roster"] = sce.read_roster(question["roster"], election, **named)
    election, states, started = attrs.evolve(election), [], time.process_time()
    result = sce.solve(election, *shape, **options, progress=states.append)
    told = result.to_json()
    keys = "status", "quality", "bound", "seconds", "algorithm", "committees"
    spent = {"cpu": time.process_time() - started, "goals": told.get("goals", [])}
    early = [standing(states, result, seconds) for seconds in (1, 2)]
    return {key: told[key] for key in keys} | spent | {"early": early, "near": near(states, result)}


def why(question, **options):
    """The seconds of a solve, and of a `--why` for a member and for the most popular loser."""
    election = load(question)
    shape = [int(question[key]) for key in ("size", "terms", "frequency")]
    rules = {key: question[key] for key in ("score", "aggregator")}
    result = [sce.solve(election, *shape, **rules, **options) for _ in range(2)][-1]
    members = {key for committee in result.committees for key in committee}
    counts = election.weights @ (
        election.approvals if election.kind == "approval" else -election.positions
    )
    liked = [election.candidates[c] for c in (-counts).argsort(kind="stable")]
    asked = {
        "member": [c for c in liked if c in members],
        "loser": [c for c in liked if c not in members],
    }
    found = {"solve": result.seconds}
    for role, (who, *_) in ((role, people) for role, people in asked.items() if people):
        for _ in range(2):
            started = time.perf_counter()
            sides = sce.explain(election, result, who, **options).candidates[who]
            seconds = time.perf_counter() - started
            if seconds > _SHORT:
                break
        statuses = {sides.with_them.status, sides.without_them.status}
        found[role] = seconds if statuses <= {"optimal", "infeasible"} else None
    return found


def measure(question, repeats=3, explain=False, loaded=False, **options):
    """The first run, which in a new process includes loading, and the median of `repeats` more."""
    if explain:
        return why(question, **options)
    if loaded:
        warm_up()
    before, started = peak_memory(), time.perf_counter()
    election = load(question)
    facts = {"reading": time.perf_counter() - started, "memory_before": before}
    facts |= {"candidates": len(election.candidates), "ballots": len(election.weights)}
    try:
        run = first = timed(election, question, **options)
    except sce.SceError as error:
        status = "crashed" if isinstance(error, sce.PluginError) else "refused"
        return facts | {"status": status, "reason": str(error)}
    if repeats and first["status"] in ("optimal", "infeasible") and first["seconds"] < _SHORT:
        runs = [timed(election, question, **options) for _ in range(repeats)]
        run = sorted(runs, key=lambda again: again["seconds"])[repeats // 2]
    return run | facts | {"first": first["seconds"], "memory": peak_memory()}


def warm_up():
    """Have the kernels compiled, on an election that is in no benchmark."""
    election = synthetic.skewed_approvals(30, 200, seed=0, length=3)
    for aggregator in ("util", "egal"):
        for algorithm in ("price-and-search", "branch-and-price"):
            sce.solve(election, 3, 5, 2, aggregator=aggregator, algorithm=algorithm)
    return {}


def serve(answer):
    """Answer each line of input, which holds arguments in JSON, with a line of output."""
    warnings.simplefilter("ignore", sce.SceWarning)
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    for line in sys.stdin:
        print(json.dumps(answer(**json.loads(line))), file=replies, flush=True)


if __name__ == "__main__":
    serve(lambda **job: measure(**job) if job else warm_up())
