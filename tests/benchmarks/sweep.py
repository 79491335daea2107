"""How a sweep scales: `python -m tests.benchmarks.sweep`. Run it on an idle machine."""

import argparse
import random
import resource
import statistics
import sys
import tempfile
import time
from pathlib import Path

import sce_core as sce


def opaque_cc(election, committee):
    return election.total(len(election.candidates) - election.positions[:, committee].min(axis=1))


# Scoring every committee takes a time that grows smoothly, so it can be tuned to a second.
SHAPE = {"size": 3, "terms": 1, "score": opaque_cc, "algorithm": "exhaustive"}


def election(seed, candidates, voters):
    rng = random.Random(seed)
    return sce.Election.from_rankings(
        rng.sample(range(candidates), candidates) for _ in range(voters)
    )


def driver_memory(folder, questions):
    """The driver's peak resident memory in MB, after each tenth of the rows."""
    elections = {f"small-{seed}": election(seed, 6, 10) for seed in range(100)}
    peaks = {}

    def sample(row, done, total):
        if done % (total // 10) == 0:
            peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
            peaks[done] = peak / (1e6 if sys.platform == "darwin" else 1e3)

    started = time.perf_counter()
    options = {"score": "borda", "seed": range(questions // 100), "jobs": 2, "progress": sample}
    tally = sce.sweep(elections, 2, 3, 2, output=folder / "small.jsonl", **options)
    seconds = time.perf_counter() - started
    assert tally["optimal"] == questions, tally
    print(f"{questions:,} small questions, 2 jobs: {seconds:.1f} s")
    for done, peak in peaks.items():
        print(f"  driver's peak memory after {done:>6,} rows: {peak:.1f} MB")


def second_long():
    """An election that takes about a second on this machine."""
    candidates = 40
    while True:
        trial = election(0, candidates, 100)
        if sce.solve(trial, **SHAPE, threads=1).seconds >= 0.8:
            return trial
        candidates += max(1, candidates // 12)


def speed_up(folder, questions):
    elections = {"second": second_long()}
    walls = {}
    for jobs in (1, 2):
        output, started = folder / f"jobs-{jobs}.jsonl", time.perf_counter()
        tally = sce.sweep(elections, **SHAPE, seed=range(questions), jobs=jobs, output=output)
        walls[jobs] = time.perf_counter() - started
        assert tally["optimal"] == questions, tally
        each = statistics.median(row["seconds"] for row in sce.read_sweep(output))
        print(f"{questions} questions of {each:.2f} s, --jobs {jobs}: {walls[jobs]:.1f} s")
    print(f"  two jobs are {walls[1] / walls[2]:.2f} times as fast as one")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--small", type=int, default=10_000, help="a multiple of 100")
    parser.add_argument("--long", type=int, default=20)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        # Memory first, while the peak is still the sweep's own.
        driver_memory(Path(folder), arguments.small)
        speed_up(Path(folder), arguments.long)


if __name__ == "__main__":
    main()
