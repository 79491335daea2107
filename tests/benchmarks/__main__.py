"""`make bench`. Run it on a machine that is doing nothing else."""

import argparse
import contextlib
import functools
import sys
from pathlib import Path

from . import blind, idle, questions, report, sections
from .bench import PEERS, Bench

TABLES = Path(__file__).with_name("tables")
ELECTIONS = Path(__file__).resolve().parents[3] / "shared" / "elections"
# Each section's function, its table, the seeded questions that stand in, and its time limit.
SECTIONS = {
    "survey": (blind.run, "survey", [], 5),
    "rules": (blind.run, "rules", [], 5),
    "plans": (blind.run, "plans", [], 5),
    "goals": (blind.run, "goals", [], 5),
    "suite": (sections.suite, "suite", questions.SUITE, 30),
    "why": (sections.why, "suite", questions.SUITE, 5),
    "startup": (sections.startup, None, None, None),
    "streaming": (sections.alone, None, questions.STREAMING, 10),
    "frontier": (sections.alone, "frontier", questions.FRONTIER, 60),
    "rotas": (sections.rotas, None, None, 10),
    "scaling": (sections.scaling, None, None, 60),
    "choice": (sections.choice, "suite", questions.SUITE, 1),
}
# The tables that --draw makes, and what it divides --count by.
DRAWN = {"survey": 1, "rules": 3, "plans": 2, "goals": 3}
USUAL = [name for name in SECTIONS if name != "choice"]


def parse(arguments):
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    add = parser.add_argument
    add("sections", nargs="*", metavar="SECTION", help=f"{', '.join(USUAL)}; choice only if named")
    add("--elections", type=Path, metavar="FOLDER", help="election files")
    add("--tables", type=Path, metavar="FOLDER", help="survey.tsv, rules.tsv, suite.tsv and so on")
    add("--draw", metavar="SEED", help="first draw the sections' tables afresh, into --tables")
    add("--count", type=int, default=120, help="survey rows; half for plans, else a third")
    add("--synthetic", action="store_true", help="use only seeded elections")
    filters = "COLUMN=PATTERN[,PATTERN], COLUMN!=PATTERN, COLUMN<N or COLUMN>N; repeatable"
    add(
        "--where",
        action="append",
        default=[],
        type=questions.condition,
        metavar="TEST",
        help=filters,
    )
    add("--limit", type=float, metavar="SECONDS", help="in place of each section's time limit")
    add("--threads", type=int, help="for sce")
    add("--alone", action="store_true", help="run no peers")
    add("--quick", action="store_true", help="no peers, one process, and one run of each question")
    add("--against", type=Path, metavar="CHECKOUT", help="also time this checkout, by its .venv")
    add("--results", type=Path, metavar="FILE", help="keep each run here, and skip those it holds")
    solvers = "sce", "other", *PEERS
    add("--again", action="append", default=[], choices=solvers, help="ignore its kept runs")
    add("--page", type=Path, metavar="FILE", help="write each section between its markers here")
    add("--plot", type=Path, metavar="FILE", help="draw the survey's proofs by time")
    options = parser.parse_args(arguments)
    if unknown := set(options.sections) - set(SECTIONS):
        parser.error(f"no section {unknown.pop()}; the sections are {', '.join(SECTIONS)}")
    if options.draw and not options.tables:
        parser.error("--draw needs --tables, the folder to write to")
    if options.draw:
        options.sections = options.sections or list(DRAWN)
        if not (named := [name for name in options.sections if name in DRAWN]):
            parser.error(f"--draw makes tables only for {', '.join(DRAWN)}")
        for path in (options.tables / f"{name}.tsv" for name in named):
            if path.exists():
                parser.error(f"{path} exists already; leave out --draw to run it")
    if options.page and (options.where or options.quick):
        parser.error("--page takes whole sections, so neither --where nor --quick")
    if not (options.elections or options.synthetic) and ELECTIONS.is_dir():
        options.elections = ELECTIONS
    if options.tables and not options.elections:
        parser.error("--tables needs --elections")
    options.against = options.against and options.against.resolve()
    if options.against and not (options.against / ".venv/bin/sce").exists():
        parser.error(f"{options.against} has no .venv with sce installed; run `make demo` there")
    return options


def asked(options, table, seeded):
    """The section's questions, or None if it has its own."""
    if table and options.elections:
        path = (options.tables or TABLES) / f"{table}.tsv"
        seeded = questions.from_table(path, options.elections) if path.exists() else []
    chosen = seeded and [q for q in seeded if all(test(q) for test in options.where)]
    for question in chosen or ():
        if "file" in question and not Path(question["file"]).exists():
            sys.exit(f"There is no {question['file']}. For other elections, use --draw.")
    return chosen


def main(arguments=None):
    """Returns 1 if anything was contradicted."""
    options = parse(arguments)
    if options.draw:
        from .draw import draw

        counts = {name: options.count // DRAWN[name] for name in DRAWN if name in options.sections}
        draw(options.draw, options.elections, options.tables, counts)
    with contextlib.closing(Bench(options)) as bench:
        for name in options.sections or USUAL:
            section, table, seeded, limit = SECTIONS[name]
            if name == "survey":
                section = functools.partial(section, plot=options.plot)
            print(f"\n## {name}\n", flush=True)
            if (chosen := asked(options, table, seeded)) == []:
                print("No questions. See --elections, --tables and --where.")
                continue
            before = idle.reading()
            text = section(bench, chosen, options.limit or limit)
            if remark := idle.remark(before, idle.reading()):
                text += f"\n\n{remark}"
            print(f"\n{text}", flush=True)
            if options.page:
                report.publish(options.page, name, text)
                report.publish(options.page, "machine", report.machine())
    print("\nContradictions:", *bench.faults or ["none"], sep="\n")
    return int(bool(bench.faults))


if __name__ == "__main__":
    sys.exit(main())
