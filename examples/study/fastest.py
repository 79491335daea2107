"""Which exact algorithm is the fastest where, and what `auto` makes of it."""

import statistics
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import questions
import report
from lab import Lab, Timing
from matplotlib import colormaps
from matplotlib.figure import Figure

import sce_core as sce

# A choice that costs no more than so many further seconds is as good as the best.
NEAR = 0.005


class Race(NamedTuple):
    """One question: the fastest run that finished, if any, and the run that `auto` picks."""

    batch: questions.Batch
    problem: sce.Problem
    winner: Timing | None
    pick: Timing


def races(lab: Lab, plugins: tuple[str, ...]) -> Iterator[Race]:
    for batch, timings in questions.timings(lab, plugins):
        for name in batch.elections:
            runs = [t for t in timings if t.election == name and t.guarantee == "exact"]
            if len({str(t.quality) for t in runs if t.finished}) > 1:
                raise sce.SceError(f"The exact algorithms disagree on {name}, {batch.setting}.")
            if runs and batch.group == "map":
                winner = min((t for t in runs if t.finished), key=lambda t: t.seconds, default=None)
                # This is the planner's rule.
                pick = min(runs, key=lambda t: (t.estimate.seconds, t.algorithm.name))
                yield Race(batch, pick.problem, winner, pick)


def _name(timing: Timing | None) -> str:
    return timing.algorithm.name if timing else "none in time"


def _draw(every: list[Race], lab: Lab) -> None:
    cells: dict[tuple[bool, int, int], Counter[str]] = defaultdict(Counter)
    for race in every:
        problem = race.problem
        x = questions.CANDIDATES.index(len(problem.election.candidates))
        y = questions.PACKINGS.index(-(-problem.terms // problem.frequency))
        cells[problem.form is None, x, y][_name(race.winner)] += 1
    names = [name for name, _ in Counter(_name(race.winner) for race in every).most_common()]
    palette = (colour for place, colour in enumerate(colormaps["tab10"].colors) if place != 7)
    colours = {name: "0.8" if name == _name(None) else next(palette) for name in names}
    figure, bars = Figure(figsize=(11, 4), layout="constrained"), {}
    panels = figure.subplots(1, 2, sharey=True)
    for (opaque, x, y), counts in cells.items():
        left = x - 0.45
        for name in sorted(counts, key=names.index):
            width = 0.9 * counts[name] / counts.total()
            bars[name] = panels[int(opaque)].barh(y, width, 0.85, left, color=colours[name])
            left += width
    for axes, title in zip(panels, ["Scores with a form", "Opaque scores"], strict=True):
        axes.set(title=title, xlabel="candidates m")
        axes.set_xticks(range(len(questions.CANDIDATES)), questions.CANDIDATES)
        axes.set_yticks(range(len(questions.PACKINGS)), questions.PACKINGS)
    panels[0].set_ylabel("disjoint committees p")
    figure.legend([bars[name] for name in names], names, loc="outside right center", frameon=False)
    report.save(figure, lab.figures / "fastest.png")


def run(lab: Lab, plugins: tuple[str, ...]) -> report.Blocks:
    every = list(races(lab, plugins))
    _draw(every, lab)
    wins, picks = Counter(_name(r.winner) for r in every), Counter(_name(r.pick) for r in every)
    runs = [t for b, some in questions.timings(lab, plugins) if b.group == "map" for t in some]
    ran = Counter(_name(t) for t in runs if t.guarantee == "exact")
    ended = Counter(_name(t) for t in runs if t.finished)
    rows = [
        [f"`{name}`", ran[name], ran[name] - ended[name], wins[name], picks[name]]
        for name in sorted(ran, key=lambda name: (-wins[name], name))
    ]
    tested = [(r.winner, r.pick) for r in every if r.winner and not r.batch.fits]
    same = sum(winner is pick for winner, pick in tested)
    losses = [pick.seconds - winner.seconds for winner, pick in tested if pick.finished]
    close = sum(loss <= NEAR for loss in losses)
    top = [(name, count) for name, count in wins.most_common() if name != _name(None)][:3]
    finding = (
        f"**The fastest algorithm.** Of {len(every)} questions with up to "
        f"{questions.CANDIDATES[-1]} candidates, "
        + ", ".join(f"`{name}` is the fastest on {count}" for name, count in top)
        + f". `auto` picks the fastest in {report.share(same, len(tested))} of those that were not "
        f"used to fit its estimates, and is within {1000 * NEAR:g} ms of it in "
        f"{report.share(close, len(tested))}. Its median loss is "
        f"{1000 * statistics.median(losses):.0f} ms."
    )
    summary = (
        f"No exact algorithm finished on {wins[_name(None)]} of the {len(every)} questions. Of the "
        f"others, {len(tested)} were not used to fit. There, the pick of `auto` was stopped at the "
        f"limit {len(tested) - len(losses)} times. Otherwise it lost at most "
        f"{1000 * max(losses):.0f} ms to the fastest."
    )
    head = ["Algorithm", "Ran", "Stopped", "Fastest", "Picked by `auto`"]
    return {"fastest finding": finding, "fastest": f"{report.table(head, rows)}\n\n{summary}"}
