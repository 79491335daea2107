"""Runs the study's sweeps. Each keeps its rows in a file, so a second run asks only what is new."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import attrs
import cloudpickle
import stopwatch

import sce_core as sce

# A cluster's workers do not have this folder.
cloudpickle.register_pickle_by_value(stopwatch)

REGISTRY = sce.Registry(files=Path(__file__).with_name("rules.py"))
MEMORY = 1.0
# A timed question also ends after so many times its CPU limit on the wall clock.
_PATIENCE = 20


@attrs.frozen(eq=False)
class Timing:
    """One algorithm on one question. If it did not finish, `seconds` is a lower bound."""

    election: str
    problem: sce.Problem
    algorithm: sce.Algorithm
    seconds: float
    finished: bool
    quality: Any

    @property
    def estimate(self) -> sce.Estimate:
        assert self.algorithm.estimate is not None
        return self.algorithm.estimate(self.problem, **self.algorithm.arguments)

    @property
    def guarantee(self) -> str:
        return next(r.guarantee for r in self.algorithm.regimes if not r.objections(self.problem))


@attrs.frozen
class Lab:
    """`rows` and `figures` are folders, `real` one of election files, and `options` for `sweep`."""

    rows: Path
    figures: Path
    real: Path | None
    options: Mapping[str, Any] = attrs.field(hash=False)

    def sweep(
        self, name: str, elections: Mapping[str, sce.Election], **grid: Any
    ) -> list[dict[str, Any]]:
        output = self.rows / f"{name}.jsonl"
        if not elections:
            return []
        grid = {"memory_limit": MEMORY, **self.options, **grid}
        tally = sce.sweep(elections, output=output, registry=REGISTRY, **grid)
        print(
            f"{name}: {', '.join(f'{n} {status}' for status, n in tally.items() if n)}", flush=True
        )
        rows = [row for row in sce.read_sweep(output) if row["file"] in elections]
        for row in rows:
            if row["status"] == "error":
                raise sce.SceError(f"{output}: {row['reason']}")
        return rows

    def times(
        self,
        name: str,
        elections: Mapping[str, sce.Election],
        algorithms: Iterable[sce.Algorithm],
        limit: float,
        *,
        score: str,
        aggregator: str,
        **shape: Any,
    ) -> list[Timing]:
        """One question on each election, for each algorithm that takes it within the memory."""
        named = {algorithm.spec: algorithm for algorithm in algorithms}
        rows = self.sweep(
            name,
            elections,
            algorithm=[stopwatch.timed(algorithm, limit) for algorithm in named.values()],
            time_limit=_PATIENCE * limit,
            score=score,
            aggregator=aggregator,
            **shape,
        )
        rules: dict[str, Any] = {
            "score": REGISTRY.scores[score],
            "aggregator": REGISTRY.aggregators[aggregator],
        }
        problems = {key: sce.Problem(election=e, **rules, **shape) for key, e in elections.items()}
        found = []
        for row in rows:
            if row["status"] != "skipped" and row["asked_algorithm"] in named:
                seconds = stopwatch.seconds(row)
                algorithm, problem = named[row["asked_algorithm"]], problems[row["file"]]
                timing = Timing(
                    row["file"], problem, algorithm, seconds or limit, False, row["quality"]
                )
                ended = row["status"] == "optimal" or timing.guarantee != "exact"
                in_time = (
                    seconds is not None and seconds <= limit and "Time ran out" not in row["reason"]
                )
                found.append(attrs.evolve(timing, finished=ended and in_time))
        return found
