"""A seeded study of sce's algorithms, and of what overlapping committees gain."""

import argparse
import os
import platform
import re
import sys
import tempfile
import time
from pathlib import Path

import plots
from experiments import Study

import sce_core as sce

MARK = "<!-- The study writes what follows. -->"
REAL_LIMITS = {"time_limit": 2, "memory_limit": 0.5}


def run(study: Study, real: Path | None, output: Path) -> list[str]:
    """Write the plots, and return the table."""
    found = {"Real files": study.gains("gain-real", real, **REAL_LIMITS)} if real else {}
    groups = study.synthetic_gains() | found
    plots.gains(groups, output / "gains.png")
    by_m = {
        "τ = 3, f = 1": study.times(1, [6, 10, 16, 32, 64, 128], [3]),
        "τ = 3, f = 2": study.times(2, [6, 10, 16, 32, 64, 128], [3]),
    }
    plots.times(by_m, "candidates m", output / "time-by-candidates.png", log=True)
    by_terms = {
        "m = 12, f = 1": study.times(1, [12], [1, 2, 3, 4, 5, 6]),
        "m = 12, f = 2": study.times(2, [12], [1, 3, 5, 7, 9, 11]),
    }
    plots.times(by_terms, "terms τ", output / "time-by-terms.png", log=False)
    return plots.gain_table(groups)


def processor() -> str:
    details = Path("/proc/cpuinfo")
    match = re.search(r"model name\s*: (.*)", details.read_text() if details.exists() else "")
    return match[1] if match else platform.machine()


def main() -> None:
    parser = argparse.ArgumentParser(prog="python examples/study", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="real election files to add")
    parser.add_argument("--output", type=Path, default=Path("study"), help="a folder for the plots")
    parser.add_argument("--page", type=Path, help="a Markdown page to put the table in")
    parser.add_argument("--rows", type=Path, help="keep the rows in this folder, and resume")
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--scheduler", help="the address of a Dask scheduler")
    given = parser.parse_args()
    started = time.monotonic()
    with tempfile.TemporaryDirectory() as scratch:
        rows = given.rows or Path(scratch)
        for folder in (rows, given.output):
            folder.mkdir(parents=True, exist_ok=True)
        study = Study(rows, jobs=given.jobs, scheduler=given.scheduler)
        study.warm_up()
        table = run(study, given.folder, given.output)
    machine = (
        f"Run in {time.monotonic() - started:.0f} s from a machine with {os.cpu_count()} cores "
        f"({processor()}), Python {platform.python_version()} and sce {sce.__version__}."
    )
    figures = "\n".join([*table, "", machine, ""])
    print(f"\n{figures}The plots are in {given.output}.")
    if given.page:
        kept = given.page.read_text().partition(MARK)[0] if given.page.exists() else ""
        given.page.write_text(f"{kept}{MARK}\n\n{figures}")


if __name__ == "__main__":
    try:
        main()
    except (sce.SceError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
