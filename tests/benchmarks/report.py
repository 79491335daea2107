"""Tables in Markdown, printed a row at a time, and the plot."""

import math

from sce_core.base import words


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(title, *columns):
    print(f"\n## {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def shape(question):
    return "{score}, {aggregator}, {size}/{terms}/{frequency}".format(**question)


def outcome(run):
    """Value, status, time and peak memory in one cell."""
    if run["value"] is None:
        return "no series"
    proof = words.duration(run["seconds"]) if run["status"] == "optimal" else "no proof"
    return f"{run['value']}, {proof}, {words.memory(run['memory'])}"


def charged(run, limit):
    """A run with no proof counts as the whole time limit."""
    return min(run["seconds"], limit) if run["status"] == "optimal" else limit


def geometric_mean(values):
    return math.exp(sum(map(math.log, values)) / len(values))


def plot(rows, limit, path):
    """`rows` maps a question's name to its runs by solver."""
    import matplotlib

    matplotlib.use("Agg")
    from matplotlib import pyplot

    figure, axes = pyplot.subplots(figsize=(8, 1.2 + 0.26 * len(rows)), layout="constrained")
    for solver, label, marker in (
        ("auto", "sce", "o"),
        ("highs", "HiGHS", "s"),
        ("cp-sat", "CP-SAT", "x"),
    ):
        times = [charged(runs[solver], limit) for runs in rows.values()]
        axes.scatter(times, list(rows), label=label, marker=marker, zorder=2)
    axes.axvline(limit, color="grey", linestyle=":", label=f"no proof in {limit:g} s")
    axes.set(xscale="log", xlabel="Seconds to a proved optimum")
    axes.invert_yaxis()
    axes.grid(color="0.9")
    figure.legend(loc="outside upper center", ncols=4, frameon=False)
    figure.savefig(path, dpi=100)
