"""The benchmark's sections. Each prints a table."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from sce_core.base.words import duration, memory

from . import questions, report, synthetic
from .peers import PEERS
from .worker import measure


def _against_peers(question, limit):
    runs = {solver: measure(question, solver, limit) for solver in ("auto", *PEERS)}
    proved = {str(run["value"]) for run in runs.values() if run["status"] == "optimal"}
    if question.get("roster") is None and question.get("optimum", "unknown") != "unknown":
        proved.add(question["optimum"])
    if len(proved) > 1:
        raise AssertionError(f"{question['name']} has two optima: {runs}")
    return runs


def suite(asked, limit, plot):
    columns = "Question", "m", "Ballots", "Score, aggregator, k/τ/f", "sce", "HiGHS", "CP-SAT"
    report.heading("Against the peers", *columns, "Ratio")
    rows, ratios = {}, []
    for question in asked:
        runs = rows[question["name"]] = _against_peers(question, limit)
        ours, *theirs = (report.charged(run, limit) for run in runs.values())
        ratios.append(min(theirs) / ours)
        size = runs["auto"]["candidates"], runs["auto"]["ballots"]
        cells = map(report.outcome, runs.values())
        report.row(question["name"], *size, report.shape(question), *cells, f"{ratios[-1]:.0f}×")
    proofs = {s: sum(r[s]["status"] == "optimal" for r in rows.values()) for s in ("auto", *PEERS)}
    print(f"\nProved, of {len(rows)}: {proofs}.")
    print(f"Geometric mean {report.geometric_mean(ratios):.0f}×, least {min(ratios):.1f}×.")
    if plot:
        report.plot(rows, limit, plot)


def alone(title, asked, limit):
    columns = "Question", "m", "Ballots", "Score, aggregator, k/τ/f", "Quality", "Bound", "Gap"
    report.heading(title, *columns, "Time", "Memory")
    for question in asked:
        run = measure(question, "auto", limit)
        gap = "proved" if run["status"] == "optimal" else f"{run['gap']:.2%}"
        size = run["candidates"], run["ballots"], report.shape(question)
        cost = duration(run["seconds"]), memory(run["memory"])
        report.row(question["name"], *size, run["value"], run["bound"], gap, *cost)


def rosters(asked, limit):
    report.heading("With a roster", "Question", "sce", "Gap", "HiGHS", "CP-SAT")
    for question in asked:
        runs = _against_peers(question | {"roster": 1}, limit)
        ours, *theirs = map(report.outcome, runs.values())
        report.row(question["name"], ours, f"{runs['auto']['gap']:.2%}", *theirs)


def choice(asked):
    report.heading("The choice of auto", "Question", "auto", "Fastest by name", "Its time", "Ratio")
    for question in asked:
        times = measure(question, "named", 1)["times"]
        ours = times.pop("auto", None)
        if ours is None or not times:
            report.row(question["name"], "over 1 s" if ours is None else duration(ours), "", "", "")
            continue
        best = min(times, key=times.get)
        cells = duration(ours), best, duration(times[best]), f"{ours / times[best]:.1f}×"
        report.row(question["name"], *cells)


def _write_pabulib(election, path):
    projects = [f"{candidate};1" for candidate in election.candidates]
    votes = [",".join(map(str, row.nonzero()[0])) for row in election.approvals]
    lines = ["META", "key;value", "vote_type;approval", "PROJECTS", "project_id;cost", *projects]
    lines += ["VOTES", "voter_id;vote", *(f"{i};{vote}" for i, vote in enumerate(votes))]
    path.write_text("\n".join(lines))


def scaling():
    report.heading(
        "Scaling", "Distinct ballots", "k/τ/f", "Status", "Reading", "Solving", "Added memory"
    )
    with tempfile.TemporaryDirectory() as folder:
        for voters, terms, frequency in ((20_000, 7, 2), (200_000, 7, 2), (20_000, 70, 20)):
            path = Path(folder) / f"{voters}.pb"
            _write_pabulib(synthetic.skewed_approvals(100, voters, seed=1), path)
            values = "app-cc", "util", 5, terms, frequency
            question = {"name": "scaling", "file": str(path)} | dict(
                zip(questions.KEYS, values, strict=True)
            )
            run = measure(question, "auto", 60)
            cost = (
                duration(run["reading"]),
                duration(run["seconds"]),
                memory(run["memory"] - run["memory_before"]),
            )
            report.row(run["ballots"], f"5/{terms}/{frequency}", run["status"], *cost)


def startup():
    example = "solve examples/workshop.csv -k 3 -t 3 -f 2"
    commands = {
        'python -c "import numpy, typer, rich.table"': [
            sys.executable,
            "-c",
            "import numpy, typer, rich.table",
        ],
        f"sce {example}": [Path(sys.executable).with_name("sce"), *example.split()],
    }
    # Both sides run from bytecode, as after an install.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    times = {name: [] for name in commands}
    for _ in range(15):
        for name, command in commands.items():
            started = time.perf_counter()
            subprocess.run(command, check=True, capture_output=True, env=environment)
            times[name].append(time.perf_counter() - started)
    medians = {name: statistics.median(runs) for name, runs in times.items()}
    report.heading("Start-up", "Process", "Median of 15", "Ratio")
    for name, median in medians.items():
        report.row(f"`{name}`", duration(median), f"{median / next(iter(medians.values())):.2f}×")
