"""How far the paper's algorithms reach: python -m tests.benchmarks.reach [FOLDER]

FOLDER holds PrefLib files under preflib/. Without it, seeded random elections of the same shapes
stand in. Each case runs in its own process. The exit status is 1 if any case misses its target.
"""

import argparse
import random
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

import sce_core as sce

SECONDS = 60
GIGABYTES = 4


class Case(NamedTuple):
    algorithm: str
    file: str
    candidates: int
    voters: int
    score: str
    aggregator: str
    size: int
    terms: int
    frequency: int


CASES = (
    Case("hamming-fft", "00052-00000069.soc", 20, 21, "cc", "egal", 4, 10, 2),
    Case("frontier-dp", "00026-00000001.cat", 16, 365, "app-cc", "util", 3, 7, 2),
    Case("division", "00009-00000001.soc", 9, 146, "cc", "util", 3, 5, 2),
    Case("set-packing", "00045-00000001.soc", 61, 53, "cc", "util", 3, 3, 1),
    Case("color-coding", "00006-00000001.toc", 30, 9, "cc", "util", 3, 3, 2),
    Case("perfect-hash", "00052-00000069.soc", 20, 21, "cc", "util", 2, 3, 2),
)


def stand_in(case: Case) -> sce.Election:
    rng, everyone = random.Random(0), range(case.candidates)
    rankings = [rng.sample(everyone, case.candidates) for _ in range(case.voters)]
    if case.score == "cc":
        return sce.Election.from_rankings(rankings, everyone)
    return sce.Election.from_approvals([r[: rng.randint(1, 5)] for r in rankings], everyone)


def measure(case: Case, folder: Path | None) -> tuple[str, str, float, float]:
    """The status, quality, seconds and peak megabytes of one case."""
    election = sce.read_election(folder / "preflib" / case.file) if folder else stand_in(case)
    result = sce.solve(
        election,
        case.size,
        case.terms,
        case.frequency,
        score=case.score,
        aggregator=case.aggregator,
        algorithm=case.algorithm,
        time_limit=SECONDS,
        memory_limit=GIGABYTES,
    )
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak * (1 if sys.platform == "darwin" else 1024) / 1e6
    return result.status, str(result.quality), result.seconds, megabytes


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks.reach", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, metavar="FOLDER")
    folder = parser.parse_args().folder
    print(
        "| Algorithm | Election | m | Question | k, τ, f | Status | Quality | Seconds | Peak MB |"
    )
    print("|---" * 9 + "|")
    missed = False
    for case in CASES:
        with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as process:
            try:
                status, quality, seconds, megabytes = process.submit(measure, case, folder).result()
            except sce.SceError as error:
                print(f"{case.algorithm}: {error}", file=sys.stderr)
                missed = True
                continue
        enough = ("optimal", "feasible") if case.algorithm == "color-coding" else ("optimal",)
        missed |= status not in enough or seconds >= SECONDS or megabytes > GIGABYTES * 1000
        print(
            f"| `{case.algorithm}` | {case.file if folder else 'random'} | {case.candidates} "
            f"| {case.score}, {case.aggregator} | {case.size}, {case.terms}, {case.frequency} "
            f"| {status} | {quality} | {seconds:.2f} | {megabytes:.0f} |",
            flush=True,
        )
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
