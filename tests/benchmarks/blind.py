"""The sections on questions drawn blind: the survey, and those with further rules."""

import math
import re
from statistics import geometric_mean

from sce_core.base.words import listing

from . import report
from .bench import PEERS
from .verdicts import beaten, gap, proved


def _with(word):
    return lambda question: word in question.get("options", "")


GROUPS = {
    "All": lambda q: True,
    "`util` or `egal`, no roster or rule, k under 12": lambda q: (
        q["aggregator"] in ("util", "egal")
        and int(q["size"]) < 12
        and not (q["roster"] or q.get("options"))
    ),
    "`nash`": lambda q: q["aggregator"] == "nash",
    "`leximin`": lambda q: q["aggregator"] == "leximin",
    "`voter-pav`": lambda q: q["aggregator"] == "voter-pav",
    "With a roster": lambda q: q["roster"],
    "k of 12 or more": lambda q: int(q["size"]) >= 12,
    **{f"`{word}`": _with(word) for word in ("--rest", "--total", "--min-run", "quota")},
    "`apart` and `together`": _with("apart"),
    "`turnover`": _with("turnover"),
    **{f"`{word}`": _with(word) for word in ("--even", "--mandate", "--min-total")},
}


def peer_time(runs):
    """The seconds to the faster peer's proof, or None."""
    times = [runs[peer]["seconds"] for peer in PEERS if peer in runs and proved(runs[peer])]
    return min(times, default=None)


def run(bench, asked, limit, plot=None):
    rows = []
    for question in asked:
        runs = {"sce": bench.ours(question, limit)} | bench.peers(question, limit)
        if bench.options.against:
            runs["other"] = bench.ours(question, limit, "other")
        report.line(question, runs)
        bench.judge(question, runs)
        rows.append((question, runs))
    if plot:
        report.plot(_curves(rows), limit, plot)
    parts = _headline(rows, limit), _groups(rows), _open(rows), _against(rows)
    return "\n\n".join(filter(None, parts))


def _against(rows):
    pairs = [(runs["sce"], runs["other"]) for _, runs in rows if "other" in runs]
    return pairs and report.comparison(pairs)


def _curves(rows):
    """Only the questions for which the peers have a model."""
    shared = [runs for _, runs in rows if PEERS[0] in runs]
    ours = [runs["sce"] for runs in shared if proved(runs["sce"])]
    return {
        "sce": [run["seconds"] for run in ours],
        "sce in a new process": [run["first"] for run in ours],
        "the faster of HiGHS and CP-SAT": list(filter(None, map(peer_time, shared))),
    }


def _leads(rows):
    """(peer's seconds, our run) where both prove, and whether the peers ran or the table spoke."""
    ran = any(PEERS[0] in runs for _, runs in rows)
    times = [peer_time(runs) if ran else float(q.get("peer_s") or 0) for q, runs in rows]
    pairs = zip(times, (runs["sce"] for _, runs in rows), strict=True)
    return [(time, ours) for time, ours in pairs if time and proved(ours)], ran


def _headline(rows, limit):
    count = sum(proved(runs["sce"]) for _, runs in rows)
    said = [f"Within {limit:g} s, sce proves **{count} of {len(rows)}**."]
    both, ran = _leads(rows)
    if ran:
        taken = [peer_time(runs) for _, runs in rows if PEERS[0] in runs]
        said.append(f"The peers take {len(taken)} and prove {sum(map(bool, taken))}.")
    if both:
        warm, new = ([time / run[key] for time, run in both] for key in ("seconds", "first"))
        source = "" if ran else " (by the times in the table)"
        said.append(
            f"On the {len(both)} that both sides prove{source}, "
            f"the geometric mean of sce's lead is **{geometric_mean(warm):.3g}×**, and "
            f"**{geometric_mean(new):.3g}×** in a new process. A peer is faster on "
            f"{sum(x < 1 for x in warm)}, or {sum(x < 1 for x in new)} in a new process."
        )
    return "\n".join(said)


def _groups(rows):
    lines = []
    for name, belongs in GROUPS.items():
        if group := [(q, runs) for q, runs in rows if belongs(q)]:
            taken = [peer_time(runs) for _, runs in group if PEERS[0] in runs]
            widest = max(gap(q, runs["sce"]) for q, runs in group)
            ours = sum(proved(runs["sce"]) for _, runs in group)
            peers = f"{sum(map(bool, taken))} of {len(taken)}" if taken else "–"
            lines.append((name, f"{ours} of {len(group)}", peers, report.share(widest)))
    return report.table(("Questions", "sce proves", "A peer proves", "sce's widest gap"), lines)


def _open(rows):
    left = [(q, runs) for q, runs in rows if not proved(runs["sce"])]
    if not left:
        return ""
    lines, widest, lost = [], {}, []
    worse = [question["name"] for question, runs in left if set(beaten(question, runs)) & {*PEERS}]
    for question, runs in left:
        if others := [peer for peer in PEERS if peer in runs and proved(runs[peer])]:
            lost.append(f"{question['name']} ({'+'.join(others)})")
        size = "up to 9" if int(question["size"]) <= 9 else "above 9"
        widest[size] = max(widest.get(size, -math.inf), gap(question, runs["sce"]))
        extras = "roster" if question["roster"] else "", question.get("options")
        cells = runs["sce"].get("candidates", ""), report.shape(question)
        rules = re.sub(r"(--seats) \S+|(:candidates=\S+)", r"\1", " ".join(filter(None, extras)))
        lines.append((question["name"], *cells, rules, report.outcome(question, runs["sce"])))
    gaps = (f"{report.share(gap)} for k {size}" for size, gap in sorted(widest.items())[::-1])
    return (
        f"These stay open. The widest gap is {listing(gaps)}.\n"
        f"Proved by a peer: {listing(lost)}. A peer has a better series: {listing(worse)}.\n\n"
    ) + report.table(("Question", "m", "Score, aggregator, k/τ/f", "Rules", "Result"), lines)
