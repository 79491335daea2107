"""Tables in Markdown, their places in a page, and the plot."""

import math
import platform
import re
import statistics
from importlib.metadata import distributions
from pathlib import Path

import psutil

from sce_core.base import limits, words

from . import verdicts


def table(columns, rows):
    lines = [columns, ["---"] * len(columns), *rows]
    return "\n".join(f"| {' | '.join(map(str, cells))} |" for cells in lines)


def shape(question):
    return "{score}, {aggregator}, {size}/{terms}/{frequency}".format(**question)


def share(gap):
    return f"{100 * gap:.2g}%" if gap < 0.995 else "100%"


def outcome(question, run):
    """The time to a proof, or else the gap."""
    if verdicts.proved(run):
        return words.duration(run["seconds"])
    if run["status"] != "feasible":
        return run["status"]
    if goal := verdicts.open_goal(run):
        return f"`{goal}` not proved"
    gap = verdicts.gap(question, run)
    return f"gap {share(gap)}" if gap < math.inf else "no bound" if "bound" in run else "no proof"


def line(question, runs):
    """Print one question's runs as they come."""
    cells = [f"{solver} {outcome(question, run)}" for solver, run in runs.items()]
    ours = runs["sce"]
    if "cpu" in ours:
        cells[0] += f" (CPU {words.duration(ours['cpu'])}, {ours['algorithm']})"
    extras = "roster" if question.get("roster") else "", question.get("options")
    said = question["name"], shape(question), *extras, *cells, ours.get("reason")
    print(*filter(None, said), sep="  ", flush=True)


def machine():
    facts = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", facts.read_text()) if facts.exists() else None
    names = "numba", "highspy", "ortools"
    known = [f"{name} {found.version}" for name in names for found in distributions(name=name)]
    return (
        f"Measured on {limits.cores()} cores of {model[1] if model else platform.machine()} with "
        f"{words.memory(psutil.virtual_memory().total)}, {platform.system()}, "
        f"Python {platform.python_version()}, {words.listing(dict.fromkeys(known))}."
    )


def publish(page, section, text):
    """Replace what stands between the section's two markers in the page."""
    start, end = f"<!-- {section} -->", f"<!-- /{section} -->"
    old = page.read_text(encoding="utf-8")
    new, count = re.subn(
        f"{start}.*?{end}", lambda _: f"{start}\n\n{text}\n\n{end}", old, flags=re.S
    )
    if not count:
        print(f"{page} has no markers {start} and {end}, so that part is not written.")
    page.write_text(new, encoding="utf-8")


def plot(curves, limit, path):
    """`curves` maps a label to the times of its proofs."""
    import matplotlib

    matplotlib.use("Agg")
    from matplotlib import pyplot

    figure, axes = pyplot.subplots(figsize=(7, 4), layout="constrained")
    for label, times in curves.items():
        steps = [*range(1, len(times) + 1), len(times)]
        axes.step([*sorted(times), max(limit, *times, 0)], steps, where="post", label=label)
    axes.set(xscale="log", xlabel="Seconds", ylabel="Questions proved")
    axes.grid(color="0.9")
    axes.legend(frameon=False)
    figure.savefig(path, dpi=100)


def comparison(pairs):
    """A sentence on pairs of runs, of this checkout and of the other."""
    proofs = [[verdicts.proved(run) for run in pair] for pair in pairs]
    ours, others = map(sum, zip(*proofs, strict=True))
    said = f"This checkout proves {ours}, and the other {others}."
    if both := [pair for pair, proved in zip(pairs, proofs, strict=True) if all(proved)]:
        warm, new = (
            statistics.geometric_mean(own[key] / other[key] for own, other in both)
            for key in ("seconds", "first")
        )
        said += (
            f" On the {len(both)} that both prove, it takes {warm:.2f} times as long by the "
            f"geometric mean, and {new:.2f} times in a new process."
        )
    return said
