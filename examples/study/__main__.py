"""A seeded study of the algorithms' times, and of what term limits, egal and overlaps are worth."""

import argparse
import os
import platform
import re
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import estimates
import fairness
import fastest
import fitting
import growth
import questions
import report
import welfare
from lab import Lab

import sce_core as sce

PARTS = ("growth", "estimates", "fastest", "welfare", "fairness")
PLUGINS = ("theorems", "solvers")


def machine() -> str:
    details = Path("/proc/cpuinfo")
    match = re.search(r"model name\s*: (.*)", details.read_text() if details.exists() else "")
    return (
        f"The figures are from a machine with {os.cpu_count()} cores "
        f"({match[1] if match else platform.machine()}), Python {platform.python_version()} and "
        f"sce {sce.__version__}."
    )


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python examples/study", description=__doc__)
    add = parser.add_argument
    add("folder", nargs="?", type=Path, help="real election files to add")
    add("--output", type=Path, default=Path("study"), help="a folder for the plots")
    add("--page", type=Path, help="a Markdown page to put the findings and tables in")
    add("--rows", type=Path, help="keep the rows in this folder, and resume")
    add("--part", action="append", choices=PARTS, help="only this part; can be repeated")
    add("--only", action="append", choices=PLUGINS, help="estimate only this plugin's algorithms")
    add("--fit", action="store_true", help="rewrite the rates of the estimates, and do no more")
    add("--jobs", type=int)
    add("--scheduler", help="the address of a Dask scheduler")
    given = parser.parse_args()
    if given.folder and not given.folder.is_dir():
        parser.error(f"{given.folder} is not a folder")
    return given


def main() -> None:
    given = arguments()
    plugins = tuple(given.only or PLUGINS)
    parts: dict[str, Callable[[Lab], report.Blocks]] = {
        "growth": growth.run,
        "estimates": lambda lab: estimates.run(lab, plugins),
        "fastest": lambda lab: fastest.run(lab, plugins),
        "welfare": welfare.run,
        "fairness": fairness.run,
    }
    with tempfile.TemporaryDirectory() as scratch:
        options = {"jobs": given.jobs, "scheduler": given.scheduler}
        lab = Lab(given.rows or Path(scratch), given.output, given.folder, options)
        lab.rows.mkdir(parents=True, exist_ok=True)
        if given.fit:
            batches = questions.timings(lab, plugins)
            timings = [timing for batch, some in batches if batch.fits for timing in some]
            timings += growth.timings(lab) if "theorems" in plugins else []
            print("Rewrote", *fitting.refit(timings), sep="\n")
            return
        lab.figures.mkdir(parents=True, exist_ok=True)
        blocks = {"machine": machine()}
        for name in given.part or PARTS:
            blocks |= parts[name](lab)
            if given.page:
                report.fill(given.page, blocks)
    print("", *blocks.values(), f"The plots are in {given.output}.", sep="\n\n")


if __name__ == "__main__":
    try:
        main()
    except (sce.SceError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
