"""What term limits cost, what egal costs against util, and what overlapping committees gain."""

import statistics
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple

import elections
import report
from lab import Lab
from matplotlib.figure import Figure
from matplotlib.patches import Patch

import sce_core as sce

CANDIDATES, VOTERS, SEEDS = 40, 500, range(4)
# Seconds on the wall clock: for every question, and again for those that are not yet proved.
LIMITS = (2, 20)


class Shape(NamedTuple):
    size: int = 3
    terms: int = 5
    frequency: int = 2


AXES = {
    "committee size k": {k: Shape(size=k) for k in (2, 3, 4, 6)},
    "terms τ": {terms: Shape(terms=terms) for terms in (3, 5, 7, 9)},
    "frequency f": {f: Shape(frequency=f) for f in (1, 2, 3, 4)},
}
MEASURES = ("Term limits cost", "egal costs", "Overlaps gain")


class Span(NamedTuple):
    """A figure from the best series found, and the least and most that it can truly be."""

    found: Fraction
    least: Fraction
    most: Fraction

    def times(self, factor: int) -> "Span":
        return Span(*(factor * value for value in self))

    def over(self, other: "Span") -> "Span":
        """The ratio to a quality that is known to be at least as great, so at most 1."""
        pairs = (self.found, other.found), (self.least, other.most), (self.most, other.least)
        return Span(
            *(min(top / bottom, Fraction(1)) if bottom else Fraction(1) for top, bottom in pairs)
        )

    def shortfall(self) -> "Span":
        return Span(1 - self.found, 1 - self.most, 1 - self.least)


# The three measures of each election that has enough candidates.
Measured = dict[str, tuple[Span, Span, Span]]


def optima(
    lab: Lab, pool: Mapping[str, sce.Election], shape: Shape, aggregator: str
) -> dict[str, Span]:
    found: dict[str, Span] = {}
    name = "-".join(map(str, ["welfare", aggregator.partition(":")[0], *shape]))
    asked = dict(pool)
    for limit in LIMITS:
        grid = shape._asdict() | {"aggregator": aggregator, "time_limit": limit}
        for row in lab.sweep(name, asked, memory_limit=4, **grid):
            if row["aggregator"] == aggregator and row["time_limit"] == limit:
                if row["quality"] is None or row["bound"] is None:
                    raise sce.SceError(f"{row['file']} has no answer in {name}. {row['reason']}")
                quality = Fraction(row["quality"])
                found[row["file"]] = Span(quality, quality, Fraction(row["bound"]))
        asked = {key: e for key, e in asked.items() if found[key].least < found[key].most}
    return found


def measure(lab: Lab, pool: Mapping[str, sce.Election], shape: Shape) -> Measured:
    k, terms, f = shape
    q, r = divmod(terms, f)
    pool = {key: e for key, e in pool.items() if len(e.candidates) >= k * (q + bool(r))}
    single = optima(lab, pool, Shape(k, 1, 1), "util")
    util, egal = optima(lab, pool, shape, "util"), optima(lab, pool, shape, "egal")
    # By the fold, overlaps gain nothing when f divides τ.
    gains = dict.fromkeys(pool, Span(Fraction(0), Fraction(0), Fraction(0)))
    if r:
        blocks = optima(lab, pool, Shape(k, q + 1, 1), f"blocks:last={Fraction(r, f)}")
        gains = {key: blocks[key].times(f).over(util[key]).shortfall() for key in pool}
    return {
        key: (
            util[key].over(single[key].times(terms)).shortfall(),
            egal[key].times(terms).over(util[key]).shortfall(),
            gains[key],
        )
        for key in pool
    }


def _percents(measured: Measured, which: int) -> list[float]:
    return [100 * float(spans[which].found) for spans in measured.values()]


def _alike(by_shape: Mapping[Shape, Measured], shapes: Iterable[Shape]) -> list[Measured]:
    """The measures for each shape, of the elections that have a series in all of them."""
    some = [by_shape[shape] for shape in shapes]
    return [{k: v for k, v in each.items() if all(k in other for other in some)} for each in some]


def _spread(values: list[float]) -> str:
    if len(values) < 2:
        return "".join(f"{value:.2f}" for value in values)
    low, middle, high = statistics.quantiles(values, n=4, method="inclusive")
    digits = 1 if middle >= 1 else 2
    return f"{middle:.{digits}f} ({low:.{digits}f}–{high:.{digits}f})"


def _draw(results: Mapping[str, Mapping[Shape, Measured]], lab: Lab) -> None:
    figure = Figure(figsize=(11, 7.5), layout="constrained")
    panels = figure.subplots(len(MEASURES), len(AXES), sharex="col", sharey="row")
    for which, row in enumerate(panels):
        for axes, (label, shapes) in zip(row, AXES.items(), strict=True):
            for place, by_shape in enumerate(results.values()):
                line = {"color": f"C{place}"}
                axes.boxplot(
                    [_percents(each, which) for each in _alike(by_shape, shapes.values())],
                    positions=[x + 0.36 * place - 0.18 for x in range(len(shapes))],
                    widths=0.3,
                    whis=(0, 100),
                    **dict.fromkeys(["boxprops", "whiskerprops", "capprops"], line),
                    medianprops=line | {"linewidth": 2.5},
                )
            axes.set_xticks(range(len(shapes)), shapes)
            axes.set_xlabel(label * (which == len(MEASURES) - 1))
        row[0].set_ylabel(f"{MEASURES[which]}, %")
    marks = [Patch(color=f"C{place}", label=name) for place, name in enumerate(results)]
    figure.legend(handles=marks, loc="outside upper center", ncols=2, frameon=False)
    report.save(figure, lab.figures / "welfare.png")


def _findings(kind: str, by_shape: Mapping[Shape, Measured]) -> str:
    limits, egal, gains = (_percents(by_shape[Shape()], which) for which in range(3))
    alike = _alike(by_shape, AXES["frequency f"].values())
    by_frequency = ", ".join(
        f"{statistics.median(_percents(each, 0) or [0]):.1f}%" for each in alike
    )
    largest = max(gain for measured in by_shape.values() for gain in _percents(measured, 2))
    return (
        f"**Term limits.** On {len(limits)} {kind.lower()} elections, with five "
        f"committees of 3 and at most two terms a member, the best series loses a median of "
        f"{statistics.median(limits):.1f}% against repeating the best committee, and at most "
        f"{max(limits):.0f}%. On the {len(alike[0])} that allow any limit, the medians for limits "
        f"of 1 to 4 terms are {by_frequency}.\n\n"
        f"**`egal` against `util`.** In the same setting, the worst term under `egal` "
        f"is a median of {statistics.median(egal):.1f}% below the mean term under `util`, and at "
        f"most {max(egal):.0f}%.\n\n"
        f"**Overlapping committees.** In the same setting they beat every "
        f"series of repeated disjoint committees in {sum(gain > 0 for gain in gains)} of those "
        f"elections, by a median of {statistics.median([g for g in gains if g] or [0]):.1f}% of "
        f"the optimum. In no setting did they gain more than {largest:.1f}% on such an election."
    )


def run(lab: Lab) -> report.Blocks:
    real, unread = elections.real(lab.real)
    synthetic: dict[str, sce.Election] = {}
    for model in (*elections.RANKINGS, *elections.APPROVALS):
        for seed in SEEDS:
            synthetic |= elections.sample(model, CANDIDATES, VOTERS, seed)
    pools = {name: pool for name, pool in (("Real", real), ("Synthetic", synthetic)) if pool}
    shapes = dict.fromkeys(shape for axis in AXES.values() for shape in axis.values())
    both = {shape: measure(lab, real | synthetic, shape) for shape in shapes}
    results = {
        name: {shape: {k: v for k, v in both[shape].items() if k in pool} for shape in shapes}
        for name, pool in pools.items()
    }
    _draw(results, lab)
    rows, doubts = [], [Fraction(0)]
    for name, by_shape in results.items():
        for shape, measured in by_shape.items():
            widths = [max(s.most - s.least for s in spans) for spans in measured.values()]
            doubts += widths
            spreads = [_spread(_percents(measured, which)) for which in range(3)]
            wins = sum(gain > 0 for gain in _percents(measured, 2))
            rows.append([name, *shape, len(measured), sum(map(bool, widths)), *spreads, wins])
    head = ["Elections", "k", "τ", "f", "Cases", "Open", *(f"{m}, %" for m in MEASURES), "Gain > 0"]
    doubt = f"None of their figures is off by more than {100 * float(max(doubts)):.2f} points."
    summary = (
        f"There are {len(real)} distinct real elections and {len(synthetic)} synthetic ones. "
        f"Files that could not be read: {', '.join(unread) or 'none'}. Of the {len(doubts) - 1} "
        f"cases, {sum(map(bool, doubts))} are open. {doubt * any(doubts)}"
    ).strip()
    kind = next(name for name in pools if results[name][Shape()])
    return {
        "welfare finding": _findings(kind, results[kind]),
        "welfare": f"{report.table(head, rows)}\n\n{summary}",
    }
