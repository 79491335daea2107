"""The sections on chosen questions, and on start-up. Each returns its text in Markdown."""

import math
import random
import statistics
import subprocess
import tempfile
import time
from itertools import product
from pathlib import Path

import sce_core as sce
from sce_core.base.words import duration, memory

from . import draw, questions, report, synthetic
from .verdicts import gap, proved
from .workers import ENVIRONMENT, ROOT

_ABOUT = "Question", "m", "Ballots", "Score, aggregator, k/τ/f"
_STARTS = 11


def _about(question, run):
    return question["name"], run.get("candidates"), run.get("ballots"), report.shape(question)


def suite(bench, asked, limit):
    """The time to each proof, warm and as a whole command, and that of any other checkout."""
    rows = []
    for question in asked:
        runs = {solver: bench.ours(question, limit, solver) for solver in bench.checkouts}
        if whole := bench.command(question, limit):
            runs["command"] = whole
        report.line(question, runs)
        bench.judge(question, runs)
        rows.append((question, runs))
    said = f"sce proves {sum(proved(runs['sce']) for _, runs in rows)} of {len(rows)}."
    columns = {"sce": "Time"} | ({"command": "Whole command"} if "command" in rows[0][1] else {})
    if bench.options.against:
        said += " " + report.comparison([(runs["sce"], runs["other"]) for _, runs in rows])
        columns["other"] = f"Time, {_other(bench)}"
    lines = []
    for question, runs in rows:
        times = (report.outcome(question, runs[solver]) for solver in columns)
        lines.append((*_about(question, runs["sce"]), runs["sce"].get("quality"), *times))
    return f"{said}\n\n{report.table((*_ABOUT, 'Quality', *columns.values()), lines)}"


def _other(bench):
    command = ["git", "-C", bench.options.against, "rev-parse", "--short", "HEAD"]
    return subprocess.run(command, capture_output=True, text=True).stdout.strip() or "the other"


def alone(bench, asked, limit):
    lines, proofs = [], 0
    for question in asked:
        run = bench.ours(question, limit)
        report.line(question, {"sce": run})
        bench.judge(question, {"sce": run})
        proofs += proved(run)
        found = run.get("quality"), run.get("bound"), report.outcome(question, run)
        lines.append((*_about(question, run), *found, memory(run.get("memory", 0))))
    table = report.table((*_ABOUT, "Quality", "Bound", "Time or gap", "Peak memory"), lines)
    return f"Within {limit:g} s, sce proves {proofs} of {len(lines)}.\n\n{table}"


def why(bench, asked, limit):
    """One `--why`, with the solve that it repeats, as a multiple of one solve."""
    lines, ratios = [], {"member": [], "loser": []}
    for question in asked:
        run, cells = bench.ours(question, limit, explain=True), []
        for role, known in ratios.items():
            seconds = run.get(role)
            if role in run:
                known.append((seconds or limit) / run["solve"])
            cells.append(duration(seconds) if seconds else "not proved" * (role in run))
        lines.append((question["name"], duration(run["solve"]), *cells))
        print(*lines[-1], sep="\t", flush=True)
    member, loser = (statistics.geometric_mean(known or [1]) for known in ratios.values())
    said = (
        f"By the geometric mean, one `--why` costs {member:.1f} solves for a member and "
        f"{loser:.1f} for a loser. One that is not proved counts as {limit:g} s."
    )
    return f"{said}\n\n{report.table(('Question', 'Solve', 'A member', 'A loser'), lines)}"


def choice(bench, asked, limit):
    """`auto` against every algorithm that proves the optimum within the limit."""
    lines = []
    for question in asked:
        names = "auto", *sce.Registry().algorithms
        runs = {name: bench.ours(question, limit, algorithm=name, memory_limit=4) for name in names}
        bench.judge(question, runs)
        times = {name: run["seconds"] for name, run in runs.items() if proved(run)}
        ours = times.pop("auto", limit)
        if best := min(times, key=times.get, default=None):
            cells = duration(ours), f"`{best}`", duration(times[best]), f"{ours / times[best]:.1f}×"
            lines.append((question["name"], *cells))
    return report.table(("Question", "`auto`", "Fastest by name", "Its time", "Ratio"), lines)


def _write_pabulib(election, path):
    projects = [f"{candidate};1" for candidate in election.candidates]
    votes = [",".join(map(str, row.nonzero()[0])) for row in election.approvals]
    lines = ["META", "key;value", "vote_type;approval", "PROJECTS", "project_id;cost", *projects]
    lines += ["VOTES", "voter_id;vote", *(f"{i};{vote}" for i, vote in enumerate(votes))]
    path.write_text("\n".join(lines))


def scaling(bench, _, limit):
    lines = []
    with tempfile.TemporaryDirectory() as folder:
        for voters, terms, frequency in ((20_000, 7, 2), (200_000, 7, 2), (20_000, 70, 20)):
            path = Path(folder) / f"{voters}.pb"
            _write_pabulib(synthetic.skewed_approvals(100, voters, seed=1), path)
            values = zip(questions.KEYS, ("app-cc", "util", 5, terms, frequency), strict=True)
            question = {"name": "scaling", "file": str(path)} | dict(values)
            run = bench.ours(question, limit)
            times = duration(run["reading"]), report.outcome(question, run)
            added = memory(run["memory"] - run["memory_before"])
            lines.append((run["ballots"], f"5/{terms}/{frequency}", *times, added))
    return report.table(("Distinct ballots", "k/τ/f", "Reading", "Solving", "Added memory"), lines)


def rotas(bench, _, limit):
    """Five seats a week, with absences, and totals that leave a tenth of the seats to spare."""
    lines = []
    with tempfile.TemporaryDirectory() as folder:
        ballots, roster = Path(folder) / "ballots.pb", Path(folder) / "roster.csv"
        shapes = (24, 52), (24, 104), (60, 52)
        for (m, terms), score, aggregator in product(shapes, ("app-cc", "pav"), ("util", "egal")):
            _write_pabulib(election := synthetic.skewed_approvals(m, 300, seed=2), ballots)
            rng = random.Random(terms + m)
            draw.scatter_roster(roster, rng, election, terms, shares={"no": 0.1}, groups=False)
            question = dict(zip(questions.KEYS, (score, aggregator, 5, terms, 1), strict=True))
            question |= {"name": f"rota {m}", "file": str(ballots), "roster": str(roster)}
            question["options"] = f"--rest 2 --total {math.ceil(5.5 * terms / m)}"
            run = bench.ours(question, limit, loaded=True)
            bench.judge(question, {"sce": run})
            near = duration(run["near"]) if run["near"] else "–"
            early = report.share(gap(question, run["early"][1]))
            outcome = report.outcome(question, run)
            lines.append((m, report.shape(question), near, early, outcome))
    columns = "m", "Score, aggregator, k/τ/f", "Within 1%", "Gap at 2 s", "Time or gap"
    return report.table(columns, lines)


def startup(bench, *_):
    """Whole processes, taken in turns so that a change in the machine's speed hits all alike."""
    example = "sce solve examples/workshop.csv -k 3 -t 3 -f 2"
    commands = {'python -c "import numpy, typer"': ["python", "-c", "import numpy, typer"]}
    commands |= {
        text: text.split() for text in (example, f"{example} --algorithm price-and-search")
    }
    folders = [Path(python).parent for _, python in bench.checkouts.values()]

    def measure():
        assert bench.warm
        times = [[[] for _ in folders] for _ in commands]
        for _ in range(_STARTS):
            for row, (program, *arguments) in zip(times, commands.values(), strict=True):
                for cell, folder in zip(row, folders, strict=True):
                    started, command = time.perf_counter(), [folder / program, *arguments]
                    subprocess.run(
                        command, check=True, capture_output=True, env=ENVIRONMENT, cwd=ROOT
                    )
                    cell.append(time.perf_counter() - started)
        return [list(map(statistics.median, row)) for row in times]

    medians = zip(commands, bench.once("sce", ["startup", len(folders)], measure), strict=True)
    columns = "Process", f"Median of {_STARTS}", *([_other(bench)] if folders[1:] else [])
    return report.table(columns, [(f"`{name}`", *map(duration, row)) for name, row in medians])
