"""Fits the rates of each `sce.CostModel` to measured times, and rewrites their files."""

import json
import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import numpy as np
from lab import Timing
from numpy.typing import NDArray
from scipy.optimize import least_squares

import sce_core as sce

Steps = Mapping[str, Sequence[float]]
Floats = NDArray[np.float64]

# A run that was stopped counts against any estimate below so many times its length.
STOPPED = 4
# How strongly rates are drawn to their first guess and powers to 0, in errors of a factor e.
PULLS = 0.2, 1.0
POWERS = -0.8, 4.0


def fit(runs: Sequence[tuple[Steps, float, bool]]) -> dict[str, list[float]]:
    """The rates under which the (steps, seconds, finished) have the least error in logarithms."""
    times = np.log([seconds * (1 if finished else STOPPED) for _, seconds, finished in runs])
    ended = np.array([finished for *_, finished in runs])
    names = sorted({name for steps, *_ in runs for name in steps if steps[name][0]})
    guess: list[float] = []
    parts, pulls = [], []
    for name in names:
        rows = np.array([i for i, (steps, *_) in enumerate(runs) if steps.get(name, [0])[0]])
        logs = np.log(np.array([runs[i][0][name] for i in rows], dtype=float))
        centre = np.median(logs[:, 1:], axis=0)
        columns = slice(len(guess), len(guess) + logs.shape[1])
        features = np.column_stack([np.ones(len(rows)), logs[:, 1:] - centre])
        parts.append((rows, logs[:, 0], features, columns, centre))
        # No step takes longer than its whole run, so start near the lowest ratio.
        ratios = (times[rows] - logs[:, 0])[ended[rows] | ~ended[rows].any()]
        guess += [np.quantile(ratios, 0.1) - 1, *[0] * len(centre)]
        pulls += [PULLS[0], *[PULLS[1]] * len(centre)]

    def errors(rates: Floats) -> Floats:
        total = np.full(len(runs), -np.inf)
        for rows, counts, features, columns, _ in parts:
            total[rows] = np.logaddexp(total[rows], counts + features @ rates[columns])
        error = np.where(ended, total - times, np.minimum(total - times, 0))
        return np.concatenate([error, (rates - guess) * pulls])

    power = np.array(pulls) == PULLS[1]
    bounds = np.where(power, POWERS[0], -np.inf), np.where(power, POWERS[1], np.inf)
    best = least_squares(errors, guess, bounds=bounds, loss="soft_l1").x
    fitted = {}
    for name, (*_, columns, centre) in zip(names, parts, strict=True):
        powers = best[columns][1:].round(2) + 0.0
        rate = math.exp(best[columns][0] - powers @ centre)
        fitted[name] = [float(f"{rate:.3g}"), *powers.tolist()]
    return fitted


def refit(timings: Iterable[Timing]) -> list[Path]:
    """Rewrite the files of rates. A step that no run took keeps its rate."""
    files: dict[Path, list[tuple[Steps, float, bool]]] = defaultdict(list)
    for timing in timings:
        if isinstance(model := timing.algorithm.estimate, sce.CostModel):
            steps = model.steps(timing.problem, **timing.algorithm.arguments)
            files[model.rates].append((steps, timing.seconds, timing.finished))
    for path, runs in files.items():
        rates = json.loads(path.read_text(encoding="utf-8")) | fit(runs)
        lines = (f"  {json.dumps(name)}: {json.dumps(rates[name])}" for name in sorted(rates))
        path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
    return list(files)
