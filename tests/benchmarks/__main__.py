"""`make bench`. Run it on a machine that is doing nothing else."""

import argparse
from pathlib import Path

from . import questions, sections

SECTIONS = ("suite", "frontier", "streaming", "rosters", "choice", "scaling", "startup")
WITH_ROSTERS = ("french-util", "zurich", "budapest-util", "zipf-small", "plane-cc")
BESIDE = Path(__file__).resolve().parents[3] / "shared"


def parse():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(SECTIONS))
    parser.add_argument("--elections", type=Path, metavar="FOLDER", help="election files")
    parser.add_argument("--suite", type=Path, metavar="TSV", help="questions about those files")
    parser.add_argument("--frontier", type=Path, metavar="TSV", help="harder questions")
    parser.add_argument("--synthetic", action="store_true", help="use only seeded elections")
    parser.add_argument("--only", action="append", metavar="NAME", help="just this question")
    parser.add_argument("--limit", type=float, default=30, help="seconds for each solver")
    parser.add_argument("--plot", type=Path, metavar="FILE", help="draw the suite's times")
    options = parser.parse_args()
    if unknown := set(options.sections) - set(SECTIONS):
        parser.error(f"no section {unknown.pop()}; the sections are {', '.join(SECTIONS)}")
    if options.elections is None and (options.suite or options.frontier):
        parser.error("a table of questions needs --elections")
    if options.elections is None and not options.synthetic and (BESIDE / "reference").is_dir():
        options.elections = BESIDE / "elections"
        options.suite, options.frontier = (BESIDE / "reference" / f"{n}.tsv" for n in SECTIONS[:2])
    return options


def main():
    options = parse()
    suite, frontier, folder = questions.SUITE, questions.FRONTIER, options.elections
    if folder and not options.synthetic:
        suite = (
            questions.from_table(options.suite, folder)
            if options.suite
            else questions.for_folder(folder)
        )
        frontier = questions.from_table(options.frontier, folder) if options.frontier else []
    if options.only:
        suite, frontier = (
            [q for q in part if q["name"] in options.only] for part in (suite, frontier)
        )
    runs = {
        "suite": lambda: suite and sections.suite(suite, options.limit, options.plot),
        "frontier": lambda: sections.alone("Harder questions", frontier, 2 * options.limit),
        "streaming": lambda: sections.alone("Streaming", questions.STREAMING, 10),
        "rosters": lambda: sections.rosters(
            [q for q in suite if q["name"] in WITH_ROSTERS], options.limit
        ),
        "choice": lambda: sections.choice(suite),
        "scaling": sections.scaling,
        "startup": sections.startup,
    }
    for name in options.sections or SECTIONS:
        runs[name]()


if __name__ == "__main__":
    main()
