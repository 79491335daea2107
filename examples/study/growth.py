"""Each theorem's running time against its own parameter, with the base that fits."""

import math
import statistics
from collections.abc import Callable, Iterator
from typing import NamedTuple

import elections
import report
from lab import REGISTRY, Lab, Timing
from matplotlib.figure import Figure

SIZES = (2, 3, 4)
SEEDS = range(3)
# A curve ends once its median passes ENOUGH. One run may take LIMIT. Both are CPU seconds.
ENOUGH, LIMIT = 0.3, 4.0
# Shorter runs are mostly overhead, so they are fitted only where there are not two longer ones.
SHORT = 0.02

# Steps of (the parameter, m, τ, f), for one k.
Ladder = Iterator[tuple[int, int, int, int]]


def candidates(first: int, frequency: int) -> Callable[[int], Ladder]:
    def ladder(k: int) -> Ladder:
        terms = frequency + 1 if frequency > 1 else 3
        return ((m, m, terms, frequency) for m in range(max(first, 3 * k // frequency), 25, 2))

    return ladder


def everyone_serves(k: int) -> Ladder:
    return ((m, m, 2 * (m // k) - 1, 2) for m in range(2 * k, 61, 4))


def seats(spare: int) -> Callable[[int], Ladder]:
    def ladder(k: int) -> Ladder:
        return ((k * p, k * p + spare, p, 1) for p in range(2, 24 // k + 1))

    return ladder


class Theorem(NamedTuple):
    """`paper` and `here` are the proved bounds in the parameter, without polynomial factors."""

    title: str
    algorithm: str
    aggregator: str
    parameter: str
    ladder: Callable[[int], Ladder]
    paper: str
    here: str


THEOREMS = [
    Theorem("1", "hamming-fft", "util", "m", candidates(12, 1), "2", "2"),
    Theorem("2", "hamming-fft", "egal", "m", candidates(14, 1), "2", "2"),
    Theorem("3, 4", "frontier-dp", "util", "m", candidates(9, 2), "16", "2"),
    Theorem("5", "division", "util", "m", everyone_serves, "m!·(k + 1)^m", "the same"),
    Theorem("6", "sieve", "util", "kp", seats(6), "2.14, 2.35, 2.47", "2"),
    Theorem("9", "sieve", "egal", "kp", seats(6), "2.14, 2.35, 2.47", "2"),
    Theorem("6", "set-packing", "util", "kp", seats(6), "2.14, 2.35, 2.47", "4.24, 5.40, 6.02"),
    Theorem("9", "set-packing", "egal", "kp", seats(6), "2.14, 2.35, 2.47", "4.24, 5.40, 6.02"),
    Theorem("7", "perfect-hash", "util", "kτ", seats(4), "21.7", "5.44"),
    Theorem("8", "color-coding", "util", "kτ", seats(4), "21.7", "5.44"),
]

Curve = dict[int, list[Timing]]


def measure(lab: Lab, theorem: Theorem, k: int) -> Curve:
    algorithm = REGISTRY.algorithms[theorem.algorithm]
    if theorem.algorithm == "color-coding":
        algorithm = algorithm.configure(failure="1/2")
    curve: Curve = {}
    for x, m, terms, frequency in theorem.ladder(k):
        # Few voters keep the scores small, as Theorems 1 and 6 assume.
        sampled = [elections.sample("mallows", m, 20, seed) for seed in SEEDS]
        timings = lab.times(
            f"growth-{theorem.algorithm}-{theorem.aggregator}-k{k}-{x}",
            {name: election for one in sampled for name, election in one.items()},
            [algorithm],
            LIMIT,
            score="cc",
            aggregator=theorem.aggregator,
            size=k,
            terms=terms,
            frequency=frequency,
        )
        if timings:
            curve[x] = timings
        if not timings or _median(timings) > ENOUGH:
            break
    return curve


def timings(lab: Lab) -> list[Timing]:
    curves = (measure(lab, theorem, k) for theorem in THEOREMS for k in SIZES)
    return [timing for curve in curves for some in curve.values() for timing in some]


def _median(timings: list[Timing]) -> float:
    return statistics.median(t.seconds if t.finished else math.inf for t in timings)


def base(curve: Curve) -> tuple[str, list[int]]:
    """The b of the best c·b^x through the upper medians, and their x.

    A run that was stopped enters at the limit, which makes b a lower bound.
    """
    medians = {x: _median(timings) for x, timings in curve.items()}
    long = sum(y > SHORT for y in medians.values())
    xs = list(medians)[-max(2, min(long, 3), long // 2) :]
    if len(xs) < 2:
        return "unknown", xs
    slope = statistics.linear_regression(xs, [math.log(min(medians[x], LIMIT)) for x in xs]).slope
    return "over " * (medians[xs[-1]] > LIMIT) + f"{math.exp(slope):.2f}", xs


def _cell(curve: Curve) -> str:
    fitted, xs = base(curve)
    return f"{fitted} ({xs[0]}–{xs[-1]})" if xs else fitted


def run(lab: Lab) -> report.Blocks:
    curves = {theorem: {k: measure(lab, theorem, k) for k in SIZES} for theorem in THEOREMS}
    figure = Figure(figsize=(11, 5.4), layout="constrained")
    panels = figure.subplots(2, 5, sharey=True).flat
    for axes, (theorem, by_size) in zip(panels, curves.items(), strict=True):
        for colour, (k, curve) in enumerate(by_size.items()):
            medians = [min(_median(timings), LIMIT) for timings in curve.values()]
            axes.plot(list(curve), medians, color=f"C{colour}", label=f"k = {k}")
            for x, timings in curve.items():
                for timing in timings:
                    y, mark = (timing.seconds, ".") if timing.finished else (LIMIT, "x")
                    axes.plot(x, y, mark, color=f"C{colour}")
        axes.axhline(LIMIT, color="grey", linestyle=":")
        axes.set(xlabel=theorem.parameter, yscale="log")
        axes.locator_params(axis="x", integer=True, nbins=5)
        axes.set_title(
            f"Theorem {theorem.title}\n{theorem.algorithm}, {theorem.aggregator}", size=10
        )
    figure.supylabel("CPU seconds", size=10)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    report.save(figure, lab.figures / "growth.png")

    head = ["Theorem", "Algorithm", "In", "Paper", "Proved here", *(f"k = {k}" for k in SIZES)]
    rows = [
        [t.title, f"`{t.algorithm}`, `{t.aggregator}`", t.parameter, t.paper, t.here]
        + [_cell(curve) for curve in by_size.values()]
        for t, by_size in curves.items()
    ]
    at_3 = {(t.algorithm, t.aggregator): base(by_size[3])[0] for t, by_size in curves.items()}
    finding = (
        f"**Growth.** With committees of 3, one more candidate multiplies the time of "
        f"`hamming-fft` by {at_3['hamming-fft', 'egal']} (proved: 2) and that of `division` by "
        f"{at_3['division', 'util']}, although its bound is factorial. One more seat multiplies "
        f"that of `sieve` by {at_3['sieve', 'egal']} (proved: 2) and that of colour coding by "
        f"{at_3['color-coding', 'util']} (proved: 2e)."
    )
    return {"growth finding": finding, "growth": report.table(head, rows, 5)}
