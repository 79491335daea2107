"""The study's plots and tables."""

import math
import statistics
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from experiments import LIMIT, Curves, Gains
from matplotlib.figure import Figure

MARKERS = "osD^v<>PX*hp"


def times(panels: Mapping[str, Curves], label: str, path: Path, *, log: bool) -> None:
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    names = sorted({name for curves in panels.values() for name in curves})
    lines = {}
    row = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    for axes, (title, curves) in zip(row, panels.items(), strict=True):
        for name, curve in curves.items():
            index = names.index(name)
            style = {"color": f"C{index}", "marker": MARKERS[index % len(MARKERS)], "markersize": 4}
            seconds = [value if value < math.inf else math.nan for value in curve.values()]
            (lines[name],) = axes.plot(list(curve), seconds, **style)
        axes.axhline(LIMIT, color="grey", linestyle=":")
        axes.set(title=title, xlabel=label, yscale="log", xscale="log" if log else "linear")
        ticks = sorted({x for curve in curves.values() for x in curve})
        axes.set_xticks(ticks, map(str, ticks))
        axes.minorticks_off()
    row[0].set_ylabel("seconds")
    figure.legend([lines[name] for name in names], names, loc="outside right center", frameon=False)
    _save(figure, path)


def _wins(gains: list[float | None]) -> tuple[int, list[float]]:
    """How many elections were compared, and the gains above zero, in per cent."""
    known = [gain for gain in gains if gain is not None]
    return len(known), [100 * gain for gain in known if gain > 0]


def gains(groups: Mapping[str, Gains], path: Path) -> None:
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    often, much = figure.subplots(1, 2, sharey=True)
    for place, by_terms in enumerate(groups.values()):
        for index, (terms, values) in enumerate(by_terms.items()):
            compared, wins = _wins(values)
            y, label = place + 0.36 * index - 0.18, None if place else f"τ = {terms}"
            often.barh(y, 100 * len(wins) / max(compared, 1), 0.34, color=f"C{index}", label=label)
            much.plot(wins, [y] * len(wins), "|", color=f"C{index}", alpha=0.7)
    often.set_yticks(range(len(groups)), groups)
    often.invert_yaxis()
    often.set(title="How often", xlabel="elections where the best series wins, %")
    much.set(title="By how much (a mark an election)", xlabel="gain in quality, %", xlim=(0, None))
    figure.legend(loc="outside right center", frameon=False)
    _save(figure, path)


def _save(figure: Any, path: Path) -> None:
    figure.savefig(path, dpi=90, metadata={"Software": None})


def gain_table(groups: Mapping[str, Gains]) -> list[str]:
    lines = [
        "| Elections | τ | Compared | Left out | Best series wins | Median gain | Largest gain |",
        "|---|--:|--:|--:|--:|--:|--:|",
    ]
    for name, by_terms in groups.items():
        for terms, values in by_terms.items():
            compared, wins = _wins(values)
            sizes = [f"{pick(wins):.2f}%" if wins else "" for pick in (statistics.median, max)]
            cells = [name, terms, compared, len(values) - compared, len(wins), *sizes]
            lines.append(f"| {' | '.join(map(str, cells))} |")
    return lines
