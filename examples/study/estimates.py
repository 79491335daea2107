"""How near the estimates are to the times of questions that were not used to fit them."""

import math
import statistics
from collections import defaultdict

import questions
import report
from lab import Lab, Timing
from matplotlib.figure import Figure


def near(timing: Timing, estimate: float) -> bool:
    """Is it within 10×? For a run that was stopped: is it no less than the time that was spent?"""
    ratio = estimate / timing.seconds
    return 0.1 <= ratio <= 10 if timing.finished else ratio >= 1


def run(lab: Lab, plugins: tuple[str, ...]) -> report.Blocks:
    held_out: dict[str, list[tuple[Timing, float]]] = defaultdict(list)
    fitted: dict[str, list[float]] = defaultdict(list)
    for batch, timings in questions.timings(lab, plugins):
        for timing in timings:
            if batch.fits:
                fitted[timing.algorithm.name].append(timing.seconds)
            elif timing.algorithm.estimate:
                held_out[timing.algorithm.name].append((timing, timing.estimate.seconds))
    figure = Figure(figsize=(11, 2.7 * math.ceil(len(held_out) / 4)), layout="constrained")
    panels = figure.subplots(math.ceil(len(held_out) / 4), 4, sharex=True, sharey=True).flat
    rows, hits = [], []
    for name, pairs in sorted(held_out.items()):
        done = [(t, estimate) for t, estimate in pairs if t.finished]
        stopped = [(t, estimate) for t, estimate in pairs if not t.finished]
        constant = statistics.median(fitted[name] or [1])
        errors = [abs(math.log(estimate / t.seconds)) for t, estimate in done]
        hits += [near(*pair) for pair in done]
        rows.append(
            [
                f"`{name}`",
                len(done),
                report.share(sum(near(*pair) for pair in done), len(done)),
                report.share(sum(near(t, constant) for t, _ in done), len(done)),
                f"{math.exp(statistics.median(errors)):.1f}×" if errors else "",
                len(stopped),
                report.share(sum(near(*pair) for pair in stopped), len(stopped)),
            ]
        )
        axes, ends = next(panels), [1e-4, 1e3]
        axes.fill_between(ends, [x / 10 for x in ends], [x * 10 for x in ends], color="0.9")
        for some, mark, colour in (done, ".", "C0"), (stopped, "^", "C3"):
            xs = [min(max(estimate, ends[0]), ends[1]) for _, estimate in some]
            axes.plot(xs, [t.seconds for t, _ in some], mark, color=colour, markersize=4)
        axes.set(title=name, xscale="log", yscale="log", ylim=(1e-4, 10))
    for axes in panels:
        axes.set_visible(False)
    figure.supxlabel("estimate, seconds (at most 1,000 is shown)", size=10)
    figure.supylabel("CPU seconds", size=10)
    report.save(figure, lab.figures / "estimates.png")
    head = ["Algorithm", "Finished", "Within 10×", "A constant would be", "Median error"]
    finding = (
        f"**Estimates.** On questions that were not used to fit them, {sum(hits) / len(hits):.0%} "
        f"of the {len(hits):,} runs that finished were within 10× of the estimate of `sce plan`."
    )
    return {
        "estimates finding": finding,
        "estimates": report.table([*head, "Stopped", "Foreseen"], rows),
    }
