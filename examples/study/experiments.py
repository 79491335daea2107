"""The study's sweeps, boiled down to the numbers that are plotted."""

import math
import statistics
from collections import defaultdict
from collections.abc import Callable, Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any

from blocks import FINISHED
from prefsampling import approval, ordinal
from prefsampling.core.euclidean import EuclideanSpace

import sce_core as sce

VOTERS = 50
LIMIT = 1.0
SEEDS = range(3)
SAMPLES = 100
SQUARE = (2, EuclideanSpace.UNIFORM_CUBE, EuclideanSpace.UNIFORM_CUBE)

RANKINGS: dict[str, Callable[[int, int], Any]] = {
    "Impartial": lambda m, seed: ordinal.impartial(VOTERS, m, seed=seed),
    "Mallows": lambda m, seed: ordinal.norm_mallows(VOTERS, m, 0.75, seed=seed),
    "Urn": lambda m, seed: ordinal.urn(VOTERS, m, 0.1, seed=seed),
    "Euclidean": lambda m, seed: ordinal.euclidean(VOTERS, m, *SQUARE, seed=seed),
}
APPROVALS: dict[str, Callable[[int, int], Any]] = {
    "Impartial approval": lambda m, seed: approval.impartial(VOTERS, m, 0.25, seed=seed),
    "Resampling": lambda m, seed: approval.resampling(VOTERS, m, 0.75, 0.25, seed=seed),
}

# Seconds by algorithm and x. Infinity stands for no answer within the limit.
Curves = dict[str, dict[int, float]]
# The gain on each election by τ, as a share of the baseline. None if either side did not finish.
Gains = dict[int, list[float | None]]


def sample(model: str, m: int, seed: int) -> sce.Election:
    if model in RANKINGS:
        return sce.Election.from_rankings(RANKINGS[model](m, seed), range(m))
    return sce.Election.from_approvals(APPROVALS[model](m, seed), range(m))


class Study:
    """Each experiment keeps its rows in `folder`, so a second run does only what is missing."""

    def __init__(self, folder: Path, **options: Any) -> None:
        self.folder = folder
        self.algorithms = list(sce.Registry().algorithms)
        self.options: dict[str, Any] = options | {
            "registry": sce.Registry(files=Path(__file__).parent / "blocks.py")
        }

    def sweep(self, name: str, files: Any, **grid: Any) -> list[dict[str, Any]]:
        output = self.folder / f"{name}.jsonl"
        tally = sce.sweep(files, output=output, **grid, **self.options)
        print(
            f"{name}: {', '.join(f'{n} {status}' for status, n in tally.items() if n)}", flush=True
        )
        return list(sce.read_sweep(output))

    def warm_up(self) -> None:
        """Compile the kernels, so that no timed question pays for it."""
        shape = {"size": 3, "terms": 3, "frequency": 2}
        models = ("Mallows", "Resampling")
        self.sweep("warm-up", {model: sample(model, 30, 0) for model in models}, **shape)
        small = {"small": sample("Mallows", 7, 0)}
        self.sweep("warm-up", small, algorithm=self.algorithms, time_limit=60, **shape)

    def times(self, frequency: int, candidates: list[int], terms: list[int]) -> Curves:
        """The median seconds for Chamberlin-Courant, against whichever list has several values."""
        elections = {f"m{m}-{s}": sample("Mallows", m, s) for s in SEEDS for m in candidates}
        axis = "m" if len(candidates) > 1 else "terms"
        grid = {"size": 2, "terms": terms, "frequency": frequency, "algorithm": self.algorithms}
        seconds: dict[tuple[str, int], list[float]] = defaultdict(list)
        for row in self.sweep(f"time-{axis}-f{frequency}", elections, time_limit=LIMIT, **grid):
            if row["status"] == "error":
                raise sce.SceError(row["reason"])
            x = len(elections[row["file"]].candidates) if axis == "m" else row["terms"]
            ended = row["status"] in ("optimal", "feasible") and row["seconds"] < LIMIT
            seconds[row["asked_algorithm"], x].append(row["seconds"] if ended else math.inf)
        curves: Curves = defaultdict(dict)
        for (algorithm, x), runs in sorted(seconds.items()):
            curves[algorithm][x] = statistics.median(runs)
        return {name: curve for name, curve in curves.items() if min(curve.values()) < math.inf}

    def gains(self, name: str, files: Path | Mapping[str, sce.Election], **limits: float) -> Gains:
        grid = {"size": 3, "terms": [3, 5], "frequency": 2, "algorithm": ["auto", "blocks"]}
        pairs: dict[tuple[int, str], dict[str, Any]] = defaultdict(dict)
        for row in self.sweep(name, files, **limits, **grid):
            pairs[row["terms"], row["file"]][row["asked_algorithm"]] = row
        gains: Gains = defaultdict(list)
        for (terms, _), pair in sorted(pairs.items()):
            gains[terms].append(_gain(pair["auto"], pair["blocks"]))
        return gains

    def synthetic_gains(self) -> dict[str, Gains]:
        return {
            model: self.gains(
                f"gain-{model.lower().replace(' ', '-')}",
                {str(seed): sample(model, 10, seed) for seed in range(SAMPLES)},
            )
            for model in (*RANKINGS, *APPROVALS)
        }


def _gain(best: dict[str, Any], baseline: dict[str, Any]) -> float | None:
    finished = baseline["status"] == "optimal" or baseline["reason"].startswith(FINISHED)
    if best["status"] != "optimal" or not finished:
        return None
    quality = Fraction(baseline["quality"])
    return float(Fraction(best["quality"]) / quality - 1) if quality else 0.0
